"""Everything a worker needs to test rows against all later rows, and the object that does so."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from scipy import sparse

from .._nulls.class_table import class_table
from .._nulls.trials import ClassTrials, EqualTrials, ItemTrials, RowTrials, TieTrials, Trials
from . import all_items, shared_items
from .p_values import NORMAL, Rule
from .row_bits import ITEMS_IN_A_WORD, NO_BITS, RowBits, as_bits
from .sketch import sketch_of
from .tally import PAIR, Limits, Progress, Tested, join
from .ties import TILE, Ties, index_ties, wedges
from .workspace import new_workspace

_KERNELS: dict[type, Callable[..., Progress]] = {
    shared_items.TieChances: shared_items.unequal_trials,
    EqualTrials: shared_items.equal_trials,
    all_items.Listed: all_items.same_for_every_pair,
    all_items.Classes: all_items.by_class,
    all_items.ByRow: all_items.row_by_row,
}
"""Looked up on the worker, which so uses its own cached machine code."""

_BLOCK_NANOSECONDS = 5e6, 1.5e8
"""Long enough to hide the overhead, short enough for Ctrl-C."""
_BLOCK_PAIRS = 1_000_000
_BLOCKS_WANTED = 24
_MOST_TRIALS_FOR_WINDOWS = 64
"""In items that the average pair shares."""


@dataclass(frozen=True, eq=False)
class Job:
    ties: Ties
    model: Any
    """The trials, as one of the kernels takes them."""
    rule: Rule
    original_row: np.ndarray | None
    """Set when the rows were reordered for the kernel."""
    longest: int
    """The most trials listed for one test."""
    n_trials: int
    """The most trials held at once."""
    most_pairs: np.ndarray
    """For each row, a bound on its tests."""
    cost: np.ndarray
    """For each row, a rough guess at its time in nanoseconds."""

    def blocks(self, kept_share: float = 1.0) -> list[range]:
        """Cut the rows into tasks, given the share of the tests that will be kept."""
        each = np.clip(self.cost.sum() / _BLOCKS_WANTED, *_BLOCK_NANOSECONDS)
        load = np.maximum(self.cost / each, kept_share * self.most_pairs / _BLOCK_PAIRS)
        starts = np.flatnonzero(np.diff((np.cumsum(load) - load).astype(np.int64), prepend=-1))
        return [range(start, stop) for start, stop in pairwise([*starts.tolist(), load.size])]


def make_job(matrix: sparse.csr_array, trials: Trials, rule: Rule) -> Job:
    original_row = None
    if isinstance(trials, ClassTrials):
        original_row = np.argsort(trials.row_class, kind="stable").astype(np.int32)
        matrix = matrix[original_row]
    ties = index_ties(matrix)
    n_wedges, degrees = wedges(ties), np.diff(ties.row_starts)
    most_pairs = np.arange(degrees.size, dtype=np.int64)[::-1]
    cost = 2.0 * n_wedges + 100
    if isinstance(trials, TieTrials | EqualTrials):
        cost += 3.0 * np.minimum(most_pairs, n_wedges * (degrees + 2.0))
        met = most_pairs = np.minimum(most_pairs, n_wedges)
    else:
        met = np.minimum(most_pairs, 2 * np.cumsum(degrees[::-1] > 0)[::-1] + 1)
    cost += 10.0 * met

    model: Any = trials
    longest = n_trials = 31
    if isinstance(trials, TieTrials):
        shared = n_wedges.sum() / max(met.sum(), 1)
        are_few, are_independent = shared <= _MOST_TRIALS_FOR_WINDOWS, trials.dependence is None
        model = _by_column(trials, ties, are_few and are_independent and rule.tails != NORMAL)
        longest = int(degrees.max())
        n_trials = int(np.minimum(n_wedges, TILE * degrees).max())
        cost += 5.0 * n_wedges + 30.0 * met
        # Bits pay once a word holds two shared items, on average over all pairs.
        n_words = degrees.size**2 / 2 * matrix.shape[1] / ITEMS_IN_A_WORD
        bits_pay = not are_few and n_wedges.sum() > 2 * n_words
        if bits_pay and are_independent and matrix.has_sorted_indices:
            model, n_trials = model._replace(bits=RowBits.of(matrix, trials)), longest
            ties = ties._replace(positive=as_bits(matrix, matrix.data > 0))
    elif isinstance(trials, ItemTrials):
        listed, weight = _once_for_each_bit(trials.repeats)
        model = all_items.Listed(trials.agree[listed], trials.differ[listed], weight)
        longest = weight.size
    elif isinstance(trials, ClassTrials):
        model = _classes(trials)
        longest = n_trials = model.weight.size
        # The sketch settles most pairs, except where they share many items.
        cost += 50.0 * met + np.minimum(met, n_wedges / 30) * (1500.0 + 6 * longest)
    elif isinstance(trials, RowTrials):
        model = all_items.ByRow(trials.with_later_rows, *_once_for_each_bit(trials.repeats))
        longest = model.weight.size
        cost += 1e6 + most_pairs * (degrees.size**2 + 50.0 * longest)
    return Job(ties, model, rule, original_row, longest, n_trials, most_pairs, cost)


def _by_column(trials: TieTrials, ties: Ties, use_windows: bool) -> shared_items.TieChances:
    order = np.empty_like(ties.position)
    order[ties.position] = np.arange(order.size)
    first = trials.first.take(order, axis=0)
    second = first if trials.second is trials.first else trials.second.take(order, axis=0)
    rounded = second[: None if use_windows else 0].astype(np.float32)
    dependence = trials.dependence
    if dependence is not None:
        dependence = dependence.of_ties(order)
    return shared_items.TieChances(first, second, rounded, dependence, NO_BITS)


def _once_for_each_bit(repeats: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Which trials to list, and with which powers of two as their weights."""
    powers = 1 << np.arange(30, -1, -1)
    bit, listed = np.nonzero(repeats & powers[:, None])
    return listed, powers[bit].astype(float)


def _classes(trials: ClassTrials) -> all_items.Classes:
    table, sizes = trials.table, np.bincount(trials.column_class)
    listed, weight = _once_for_each_bit(sizes)
    return all_items.Classes(
        class_table(table.allowed[:, listed], table.row_logs, table.column_logs[:, listed]),
        np.sort(trials.row_class).astype(np.int64),
        weight,
        sketch_of(table, sizes),
    )


class RowTester:
    """One worker's memory. A pair's result depends on nothing but the pair."""

    def __init__(self, job: Job, limits: Limits) -> None:
        self._job, self._limits = job, limits
        self._work = new_workspace(job.ties, job.longest, job.n_trials)
        self._n_tests = 0

    def kept_pairs(self, ties: Ties, rows: range) -> Iterator[np.ndarray]:
        """Yield the kept pairs in batches, each valid until the next."""
        job, kernel, row = self._job, _KERNELS[type(self._job.model)], rows.start
        while True:
            row, kept, n_tests, least = kernel(
                ties, job.model, (row, rows.stop), job.rule, self._limits, self._work
            )
            self._n_tests += n_tests
            self._limits = self._limits._replace(least_log_p=least)
            yield self._work.out[:kept]
            if row == rows.stop:
                return

    def test(self, rows: range) -> Tested:
        job = self._job
        batches = self.kept_pairs(job.ties, rows)
        pairs = join([{name: b[name].copy() for name in PAIR.names or ()} for b in batches])
        if job.original_row is not None:
            u, v = job.original_row[pairs["u"]], job.original_row[pairs["v"]]
            pairs["u"], pairs["v"] = np.minimum(u, v), np.maximum(u, v)
        return Tested(pairs, self._work.bins, self._n_tests, self._limits.least_log_p)


def run_block(job: Job, task: tuple[range, Limits], _: Callable[[], bool]) -> Tested:
    rows, limits = task
    return RowTester(job, limits).test(rows)


def compile_kernel(job: Job) -> None:
    RowTester(job, Limits(1.0, 1.0)).test(range(0))
