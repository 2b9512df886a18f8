"""Counts the small p-values of draws from the null, in memory that ignores their number."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from .._nulls.null import Shuffler
from .._nulls.trials import EqualTrials, TieTrials
from .._support.progress import progress_bar
from .draw_bits import DRAWS_IN_A_WORD
from .job import Job, RowTester
from .many_draws import WORDS_IN_A_BATCH, Batch, Layout, Room, Thresholds, count_p_values
from .p_values import Rule
from .shared_items import TieChances
from .sweep import ROUNDING_MARGIN
from .tally import Limits
from .ties import Ties, index_ties
from .workers import Workers

_DRAWS_IN_A_BYTE = 8
_DRAWS_IN_A_BATCH = WORDS_IN_A_BATCH * DRAWS_IN_A_WORD
_TASK_NANOSECONDS = 3e7
_NANOSECONDS_PER_TIE = 200
_NANOSECONDS_PER_THRESHOLD = 300
"""A task returns a count for each threshold, and works this long for each to make that pay."""
_FEWEST_TASKS = 8


@dataclass(frozen=True, eq=False)
class Draws:
    """They all set out from one draw away from the data.

    Since a draw is reversible, that makes them exchangeable with the data under the null, however
    well the sampler mixes (Besag and Clifford).
    """

    shuffler: Shuffler
    start: sparse.csr_array
    seed: int

    @classmethod
    def around(cls, matrix: sparse.csr_array, shuffler: Shuffler, seed: int) -> "Draws":
        return cls(shuffler, shuffler.draw(matrix, _generator(seed, 0)), seed)

    def draw(self, number: int) -> sparse.csr_array:
        return self.shuffler.draw(self.start, _generator(self.seed, number + 1))


def _generator(seed: int, number: int) -> np.random.Generator:
    """Each draw has its own, so it does not matter who makes it."""
    return np.random.default_rng([abs(seed), seed < 0, number])


def count_null_p_values(
    job: Job, draws: Draws, n_draws: int, log_p: np.ndarray, team: Workers, progress: bool | None
) -> np.ndarray:
    """Count each p-value of the draws under the first of the ascending `log_p` not below it."""
    keeps_ties = isinstance(job.model, TieChances | EqualTrials)
    count = _count_in_batches if keeps_ties else _count_one_by_one
    return count(job, draws, range(n_draws), log_p, team, progress)


def _cut(numbers: range, size: int) -> list[range]:
    return [numbers[start : start + size] for start in range(0, len(numbers), size)]


def _count_in_batches(
    job: Job, draws: Draws, numbers: range, log_p: np.ndarray, team: Workers, progress: bool | None
) -> np.ndarray:
    thresholds, layout = Thresholds.of(log_p), Layout.of(job.ties, *_tie_chances(job))
    blocks = job.blocks(0)
    worthwhile = int(job.cost.sum() / (_NANOSECONDS_PER_THRESHOLD * log_p.size))
    n_tasks = min(len(blocks), max(_FEWEST_TASKS, worthwhile))
    tasks = [blocks[first::n_tasks] for first in range(n_tasks)]
    starts = range(0, len(numbers), _DRAWS_IN_A_BATCH)
    n_steps = math.ceil(len(numbers) / _DRAWS_IN_A_BYTE) + len(starts) * n_tasks
    counts = np.zeros(log_p.size, dtype=np.int64)
    with progress_bar("Calibrating", n_steps, progress) as advance:
        for start in starts:
            own = numbers[start : start + _DRAWS_IN_A_BATCH]
            n_words = math.ceil(len(own) / DRAWS_IN_A_WORD)
            signs = np.zeros((job.ties.items.size, n_words), dtype=np.uint64)
            for byte, bits in enumerate(team.map(_draw_bits, draws, _cut(own, _DRAWS_IN_A_BYTE))):
                signs.view(np.uint8)[job.ties.position, byte] = bits
                advance()
            shared = job.ties, layout, Batch(signs, len(own)), job.rule, thresholds
            for more in team.map(_count_blocks, shared, tasks):
                counts += more
                advance()
            del signs, shared
    return counts


def _tie_chances(job: Job) -> TieTrials:
    if isinstance(job.model, TieChances):
        return TieTrials(job.model.first, job.model.second, job.model.dependence)
    repeats = job.ties.items.size, 1
    return TieTrials(np.tile(job.model, repeats), np.tile([1.0, 0.0], repeats))


def _draw_bits(draws: Draws, numbers: range, is_abandoned: Callable[[], bool]) -> np.ndarray:
    """A byte for each tie, with its signs in up to eight draws."""
    bits = np.zeros(draws.start.nnz, dtype=np.uint8)
    for bit, number in enumerate(numbers):
        if is_abandoned():
            raise InterruptedError
        bits += (draws.draw(number).data > 0) * np.uint8(1 << bit)
    return bits


def _count_blocks(
    shared: tuple[Ties, Layout, Batch, Rule, Thresholds],
    blocks: list[range],
    is_abandoned: Callable[[], bool],
) -> np.ndarray:
    ties, layout, batch, rule, thresholds = shared
    room, counts = Room.of(ties, layout, batch), np.zeros(thresholds.values.size, dtype=np.int64)
    for rows in blocks:
        if is_abandoned():
            raise InterruptedError
        count_p_values(ties, layout, batch, (rows.start, rows.stop), rule, thresholds, room, counts)
    return counts


def _count_one_by_one(
    job: Job, draws: Draws, numbers: range, log_p: np.ndarray, team: Workers, progress: bool | None
) -> np.ndarray:
    cost = float(job.cost.sum()) + _NANOSECONDS_PER_TIE * job.ties.items.size + 2e5
    at_once = math.ceil(min(_TASK_NANOSECONDS / cost, len(numbers) / _FEWEST_TASKS))
    shared, tasks = (job, draws, numbers, at_once, log_p), range(0, len(numbers), at_once)
    counts = np.zeros(log_p.size, dtype=np.int64)
    with progress_bar("Calibrating", len(tasks), progress) as advance:
        for more in team.map(_sweep_draws, shared, tasks):
            counts += more
            advance()
    return counts


def _sweep_draws(
    shared: tuple[Job, Draws, range, int, np.ndarray], start: int, is_abandoned: Callable[[], bool]
) -> np.ndarray:
    job, draws, numbers, at_once, log_p = shared
    cutoff = max(math.exp(log_p[-1]) * ROUNDING_MARGIN, 1e-300)
    tester, blocks = RowTester(job, Limits(cutoff, cutoff, -math.inf)), job.blocks(0)
    counts = np.zeros(log_p.size + 1, dtype=np.int64)
    for number in numbers[start : start + at_once]:
        ties = index_ties(draws.draw(number))
        for rows in blocks:
            if is_abandoned():
                raise InterruptedError
            for pairs in tester.kept_pairs(ties, rows):
                np.add.at(counts, np.searchsorted(log_p, np.sort(pairs["log_p"])), 1)
    return counts[:-1]
