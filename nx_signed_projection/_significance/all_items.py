"""Compiled tests under the zero-inflated scheme, of some rows against all later rows."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from .._nulls.class_table import ClassTable, fill_probabilities
from .._support.compile import compiled, compiled_part
from .p_values import Rule, surely_above, two_sided
from .sketch import Sketch, sketched_moments
from .tails import moments
from .tally import Limits, Progress, bin_of, memo_slot, record, record_known, remember
from .ties import Ties, begin_row, count_shared, next_tile, take_counts
from .workspace import Workspace


class Listed(NamedTuple):
    """Trials in the form that the tails take."""

    q: np.ndarray
    r: np.ndarray
    weight: np.ndarray


class Classes(NamedTuple):
    """BiSCM, with a column class listed once for each bit of its size."""

    table: ClassTable
    row_class: np.ndarray
    weight: np.ndarray
    sketch: Sketch


class ByRow(NamedTuple):
    """`RowTrials`, with the classes of items to list: once for each bit of their size."""

    with_later_rows: Callable[[int], np.ndarray]
    listed: np.ndarray
    weight: np.ndarray


@compiled
def same_for_every_pair(
    ties: Ties, trials: Listed, rows: tuple[int, int], rule: Rule, limits: Limits, work: Workspace
) -> Progress:
    """One distribution serves all pairs, so each concordant count is tested once."""
    log_cutoff, log_ceiling = math.log(limits.cutoff), math.log(limits.ceiling)
    out, bins, counts, memo = work.out, work.bins, work.counts, work.memo
    n, n_rows = ties.item_starts.size - 1, ties.next_tied.size
    q, r, weight = trials
    mean, variance = moments(q, r, weight)
    kept, tested, least = 0, 0, limits.least_log_p
    for i in range(*rows):
        if kept + n_rows - i > out.size:
            return i, kept, tested, least
        _count_all_partners(ties, i, work)
        tested, j = tested + n_rows - i - 1, i + 1
        while j < n_rows:
            c, run_end = _concordant_items(ties, counts, i, j)
            known = memo[memo_slot(c + 1)]
            if known["key"] != c + 1:
                log_p, sign = two_sided(
                    q, r, weight, n, c, mean, variance, rule.tails, work.scratch
                )
                remember(known, c + 1, log_p, sign, mean, variance)
                least = min(least, log_p)
            if known["log_p"] <= log_cutoff:
                for partner in range(j, run_end):
                    record_known(out[kept], i, partner, n, c, known)
                    kept += 1
            elif known["log_p"] <= log_ceiling:
                bins[bin_of(known["log_p"])] += run_end - j
            j = run_end
    return rows[1], kept, tested, least


@compiled
def by_class(
    ties: Ties, classes: Classes, rows: tuple[int, int], rule: Rule, limits: Limits, work: Workspace
) -> Progress:
    """A test depends on the two row classes and the count. Rows of a class should be adjacent."""
    cutoff, ceiling, least = limits
    log_cutoff, log_ceiling = math.log(cutoff), math.log(ceiling)
    out, bins, counts, memo, q, r = work.out, work.bins, work.counts, work.memo, work.q, work.r
    table, row_class, weight, sketch = classes
    n, n_rows, n_classes = ties.item_starts.size - 1, ties.next_tied.size, table.allowed.shape[0]
    first, second = work.chances[0], work.chances[1]
    kept = tested = 0
    screen, mean, variance = max(ceiling, math.exp(least)), 0.0, 0.0
    loaded_a = loaded_b = -1
    for i in range(*rows):
        if kept + n_rows - i > out.size:
            return i, kept, tested, least
        _count_all_partners(ties, i, work)
        tested, j, a = tested + n_rows - i - 1, i + 1, row_class[i]
        while j < n_rows:
            (c, run_end), b = _concordant_items(ties, counts, i, j), row_class[j]
            start, j = j, run_end
            near, doubt, least_variance = sketched_moments(sketch, a, b, n)
            if surely_above(screen, c, near, doubt, least_variance, rule.tails):
                continue
            key = (a * n_classes + b) * (n + 1) + c + 1
            known = memo[memo_slot(key)]
            if known["key"] != key:
                if loaded_a != a:
                    loaded_a, loaded_b = a, -1
                    fill_probabilities(table, a, first)
                if loaded_b != b:
                    loaded_b = b
                    fill_probabilities(table, b, second)
                    _fill_trials(first, second, q, r)
                    mean, variance = moments(q, r, weight)
                log_p, sign = np.inf, 0
                if not surely_above(screen, c, mean, 0.0, variance, rule.tails):
                    log_p, sign = two_sided(
                        q, r, weight, n, c, mean, variance, rule.tails, work.scratch
                    )
                remember(known, key, log_p, sign, mean, variance)
                if log_p < least:
                    least, screen = log_p, max(ceiling, math.exp(log_p))
            if known["log_p"] <= log_cutoff:
                for partner in range(start, run_end):
                    record_known(out[kept], i, partner, n, c, known)
                    kept += 1
            elif known["log_p"] <= log_ceiling:
                bins[bin_of(known["log_p"])] += run_end - start
    return rows[1], kept, tested, least


def row_by_row(
    ties: Ties, model: ByRow, rows: tuple[int, int], rule: Rule, limits: Limits, work: Workspace
) -> Progress:
    """Test the first of the rows, whose chances take long to work out, and stop there."""
    i = rows[0]
    if i == rows[1]:
        # No row is asked for only to have the kernel compiled.
        nothing = np.empty((0, 2, model.weight.size))
        return i, *_test_row(
            ties, nothing, model.weight, ties.next_tied.size - 1, rule, limits, work
        )
    chances = model.with_later_rows(i).take(model.listed, axis=2)
    return i + 1, *_test_row(ties, chances, model.weight, i, rule, limits, work)


@compiled
def _test_row(
    ties: Ties,
    chances: np.ndarray,
    weight: np.ndarray,
    i: int,
    rule: Rule,
    limits: Limits,
    work: Workspace,
) -> tuple[int, int, float]:
    n, kept, least = ties.item_starts.size - 1, 0, limits.least_log_p
    _count_all_partners(ties, i, work)
    for later in range(chances.shape[0]):
        j, q, r = i + 1 + later, chances[later, 0], chances[later, 1]
        c = _concordant_items(ties, work.counts, i, j)[0]
        mean, variance = moments(q, r, weight)
        log_p, sign = two_sided(q, r, weight, n, c, mean, variance, rule.tails, work.scratch)
        least = min(least, log_p)
        if log_p <= math.log(limits.cutoff):
            record(work.out[kept], i, j, n, c, log_p, sign, mean, variance)
            kept += 1
        elif log_p <= math.log(limits.ceiling):
            work.bins[bin_of(log_p)] += 1
    return kept, chances.shape[0], least


@compiled_part
def _count_all_partners(ties: Ties, i: int, work: Workspace) -> None:
    begin_row(ties, i, work.spans)
    next_tile(ties, i, ties.next_tied.size, work.spans)
    count_shared(ties, i, ties.row_starts[0], work.spans, work.counts)


@compiled_part
def _concordant_items(ties: Ties, counts: np.ndarray, i: int, j: int) -> tuple[int, int]:
    """Count the items with the same sign from both rows, or a tie to neither.

    Also return up to which row that holds, since a run of empty rows is one test.
    """
    starts, at = ties.row_starts, np.uint64(j)
    shared, agreeing = take_counts(counts, j)
    either = starts[i + 1] - starts[i] + starts[at + np.uint64(1)] - starts[at] - shared
    run_end = j + 1
    if starts[at + np.uint64(1)] == starts[at]:
        run_end = ties.next_tied[at]
    return int(ties.item_starts.size - 1 - either + agreeing), run_end


@compiled_part
def _fill_trials(first: np.ndarray, second: np.ndarray, q: np.ndarray, r: np.ndarray) -> None:
    for a in range(q.size):
        plus, minus, zero = second[0, a], second[1, a], second[2, a]
        q[a] = first[0, a] * plus + first[1, a] * minus + first[2, a] * zero
        r[a] = (
            first[0, a] * (minus + zero)
            + first[1, a] * (plus + zero)
            + first[2, a] * (plus + minus)
        )
