"""The calibrated correction: count how many small p-values the null really gives.

The draws keep the null's constraints exactly, so the fit serves them all.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from .._nulls.null import Shuffler
from .corrections import Correction, Verdict, distinct_levels, probability
from .job import Job
from .null_counts import Draws, count_null_p_values
from .tally import BIN_BOTTOMS, BIN_TOPS, Tested
from .workers import Workers

_EQUAL_LOG_P = 1e-8
"""P-values this close count as equal. Their own error is below 1e-9."""
_DEFAULT_SIZE = 2e10
"""Of all draws together. Beyond it the default number of samples starts to fall."""


def false_share(n_null: np.ndarray, n_observed: np.ndarray, n_samples: int) -> np.ndarray:
    """Estimate it for thresholds with so many p-values at or below them.

    The 1 keeps a lucky run of draws from passing for proof. Without the half, simulations put the
    true share right at alpha where only a link or two pass, and some above it.
    """
    return (n_null / (n_observed - 0.5) + 1 / n_observed) / n_samples


def default_samples(job: Job, alpha: float) -> int:
    """From 10 / alpha for small data down to 2 / alpha, by their size and not by any clock."""
    size = float(job.cost.sum()) + 200 * job.ties.items.size + 2e5
    return math.ceil(round(min(10 / alpha, max(2 / alpha, _DEFAULT_SIZE / size)), 6))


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
        draws = Draws.around(self.matrix, self.shuffler, self.correction.seed)
        ascending = np.sort(thresholds)
        counts = count_null_p_values(
            self.job, draws, n_samples, ascending, self.team, self.progress
        )
        return np.cumsum(counts)[np.searchsorted(ascending, thresholds)]
