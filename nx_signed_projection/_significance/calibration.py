"""The calibrated correction: count how many small p-values the null really gives.

The draws keep the null's constraints exactly, so the fit serves them all and only the sweep is
repeated. They all set out from one draw away from the data. Since a draw is reversible, that makes
them exchangeable with the data under the null, however well the sampler mixes (Besag and Clifford).
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from .._nulls.null import Shuffler
from .._support.progress import progress_bar
from .corrections import Correction, Verdict, distinct_levels, probability
from .job import Job, RowTester
from .tally import BIN_BOTTOMS, BIN_TOPS, Limits, Tested
from .ties import index_ties
from .workers import Workers

_EQUAL_LOG_P = 1e-8
"""P-values this close count as equal. Their own error is below 1e-9."""
_DEFAULT_NANOSECONDS = 2e10
"""The guessed work after which the default number of samples starts to fall."""
_TASK_NANOSECONDS = 3e7
_NANOSECONDS_PER_TIE = 200


def false_share(n_null: np.ndarray, n_observed: np.ndarray, n_samples: int) -> np.ndarray:
    """Estimate it for thresholds with so many p-values at or below them.

    The 1 keeps a lucky run of draws from passing for proof. Without the half, simulations put the
    true share right at alpha where only a link or two pass, and some above it.
    """
    return (n_null / (n_observed - 0.5) + 1 / n_observed) / n_samples


def default_samples(job: Job, alpha: float) -> int:
    """From 10 / alpha for small data down to 2 / alpha, by their size and not by any clock."""
    affordable = _DEFAULT_NANOSECONDS / _cost_of_a_draw(job)
    return math.ceil(round(min(10 / alpha, max(2 / alpha, affordable)), 6))


def _cost_of_a_draw(job: Job) -> float:
    return float(job.cost.sum()) + _NANOSECONDS_PER_TIE * job.ties.items.size + 2e5


@dataclass(frozen=True, eq=False)
class _Draws:
    job: Job
    shuffler: Shuffler
    start: sparse.csr_array
    seed: int
    thresholds: np.ndarray
    """Of ln p, ascending."""
    n_samples: int
    at_once: int
    """How many draws make one task."""


def _generator(seed: int, number: int) -> np.random.Generator:
    """Each draw has its own, so it does not matter who makes it."""
    return np.random.default_rng([abs(seed), seed < 0, number])


def _count_draws(draws: _Draws, first: int, is_abandoned: Callable[[], bool]) -> np.ndarray:
    """Count the p-values of some draws under the first threshold that is not below them."""
    job, thresholds = draws.job, draws.thresholds
    cutoff = max(math.exp(thresholds[-1] + _EQUAL_LOG_P), 1e-300)
    tester, blocks = RowTester(job, Limits(cutoff, cutoff, -math.inf)), job.blocks(0)
    counts = np.zeros(thresholds.size + 1, dtype=np.int64)
    for number in range(first, min(first + draws.at_once, draws.n_samples + 1)):
        ties = index_ties(draws.shuffler.draw(draws.start, _generator(draws.seed, number)))
        for rows in blocks:
            if is_abandoned():
                raise InterruptedError
            for pairs in tester.kept_pairs(ties, rows):
                np.add.at(counts, np.searchsorted(thresholds, np.sort(pairs["log_p"])), 1)
    return counts[:-1]


@dataclass(frozen=True, eq=False)
class Calibration:
    job: Job
    matrix: sparse.csr_array
    shuffler: Shuffler
    correction: Correction
    """With its number of samples settled."""
    team: Workers
    progress: bool | None

    def judge(self, tested: Tested) -> Verdict:
        alpha, log_p = self.correction.alpha, tested.pairs["log_p"]
        levels, level_of, repeats = distinct_levels(log_p)
        # A link's own p-value is at most alpha, as under every other correction.
        levels = levels[levels <= math.log(alpha) + _EQUAL_LOG_P]
        tops = levels + _EQUAL_LOG_P
        n_observed = np.cumsum(repeats)[np.searchsorted(levels, tops, side="right") - 1]

        # Beyond the kept pairs, a bin's most p-values are set against the draws' fewest.
        n_unkept = np.cumsum(tested.bins[::-1])[::-1]
        is_open = (n_unkept > 0) & (alpha > BIN_BOTTOMS)
        bottoms = np.log(np.maximum(BIN_BOTTOMS[is_open], 1e-300))
        n_samples = self.correction.n_samples or 0
        n_null = self._null_counts(np.concatenate([tops, bottoms]), n_samples)
        at_best = false_share(n_null[tops.size :], log_p.size + n_unkept[is_open], n_samples)
        reach = min(alpha, BIN_TOPS[is_open].max(where=at_best <= alpha, initial=0))

        shares = false_share(n_null[: tops.size], n_observed, n_samples)
        adjusted = np.minimum.accumulate(shares[::-1])[::-1]
        n_levels = np.count_nonzero(adjusted <= alpha)
        accepted = level_of < n_levels
        threshold = probability(levels[:n_levels]).max(initial=0)
        least = float(adjusted.min(initial=math.inf))
        return Verdict(accepted, adjusted[level_of[accepted]], float(threshold), reach, least)

    def _null_counts(self, thresholds: np.ndarray, n_samples: int) -> np.ndarray:
        """How many p-values of all the draws are at most each threshold of ln p."""
        if not thresholds.size:
            return np.zeros(0, dtype=np.int64)
        seed, ascending = self.correction.seed, np.sort(thresholds)
        start = self.shuffler.draw(self.matrix, _generator(seed, 0))
        at_once = math.ceil(min(_TASK_NANOSECONDS / _cost_of_a_draw(self.job), n_samples / 8))
        draws = _Draws(self.job, self.shuffler, start, seed, ascending, n_samples, at_once)
        tasks = range(1, n_samples + 1, at_once)
        counts = np.zeros(thresholds.size, dtype=np.int64)
        with progress_bar("Calibrating", len(tasks), self.progress) as advance:
            for more in self.team.map(_count_draws, draws, tasks):
                counts += more
                advance()
        return np.cumsum(counts)[np.searchsorted(ascending, thresholds)]
