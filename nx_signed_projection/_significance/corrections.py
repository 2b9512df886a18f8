"""Corrections for multiple testing, from the smallest p-values alone.

A p-value above a correction's threshold cannot lower an adjusted p-value to alpha. So the large
ones matter only through their number, and coarse counts of them can bound the threshold.
"""

import math
import sys
from typing import Any, NamedTuple

import numpy as np

from .._support.arguments import Seed, choice, recordable_seed, require_level, whole_number
from .._support.errors import InputError
from .tally import BIN_BOTTOMS, BIN_TOPS, N_BINS, Tested

CALIBRATED = "fdr_calibrated"
_NAMES = ("fdr_bh", CALIBRATED, "fdr_by", "holm", "bonferroni", "none")
_SAMPLED_LEVELS = 50_000
_LEAST_CALIBRATED_ALPHA = 1e-5


def probability(log_p: np.ndarray) -> np.ndarray:
    """exp, with 0 for subnormal numbers: they have lost digits, and igraph cannot parse them."""
    p: np.ndarray = np.exp(log_p)
    p[p < sys.float_info.min] = 0
    return p


def distinct_levels(log_p: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return the distinct values in order, each value's place among them, and their counts."""
    sample = log_p[:: log_p.size // _SAMPLED_LEVELS + 1]
    if 4 * np.unique(sample).size > sample.size:
        return np.unique(log_p, return_inverse=True, return_counts=True)
    # Where they are few, as under the global nulls, a search is much quicker than an argsort.
    levels, repeats = np.unique(log_p, return_counts=True)
    return levels, np.searchsorted(levels, log_p), repeats


class Verdict(NamedTuple):
    accepted: np.ndarray
    p_adjusted: np.ndarray
    """For the accepted pairs only."""
    p_threshold: float
    """A pair is accepted exactly when its p-value is at most this."""
    reach: float
    """No pair with a larger p-value can be accepted. The verdict holds if all below were kept."""
    least_adjusted: float = math.inf
    """Under calibration, the least false share of any threshold."""


class Correction(NamedTuple):
    name: str
    alpha: float
    n_samples: int | None = None
    seed: int = 0

    @classmethod
    def checked(cls, correction: object, alpha: Any, n_samples: Any, seed: Seed) -> "Correction":
        name = choice("correction", correction, _NAMES)
        require_level(alpha)
        if name != CALIBRATED:
            if n_samples is not None:
                raise InputError(
                    f"n_samples={n_samples!r} does not apply to correction={correction!r}, which "
                    f"draws no samples. Leave it out, or pass correction={CALIBRATED!r}."
                )
            return cls(name, float(alpha))
        if alpha < _LEAST_CALIBRATED_ALPHA:
            raise InputError(
                f"alpha={alpha:g} is too small to calibrate: that takes 1 / alpha draws or more. "
                "Pass correction='fdr_bh'."
            )
        if n_samples is not None:
            n_samples = whole_number("n_samples", n_samples)
            if n_samples < (fewest := math.ceil(round(1 / alpha, 6))):
                raise InputError(
                    f"n_samples={n_samples} is too few to reach alpha={alpha:g}. "
                    f"Pass n_samples={fewest} or more, or leave it out."
                )
        return cls(name, float(alpha), n_samples, recordable_seed(seed))

    @property
    def is_calibrated(self) -> bool:
        return self.name == CALIBRATED

    def reach(self, bins: np.ndarray, n_kept: int, n_tests: int) -> float:
        """The largest p-value that a pair counted in `bins` could be accepted with.

        Bins hold lower bounds, so they can only overstate a rank, and so its threshold.
        """
        n_unkept = np.cumsum(bins[::-1])[::-1]
        thresholds = self.alpha / self._factor(np.clip(n_kept + n_unkept, 1, n_tests), n_tests)
        is_open = (n_unkept > 0) & (thresholds >= BIN_BOTTOMS)
        return float(np.minimum(thresholds, BIN_TOPS).max(where=is_open, initial=0))

    def judge(self, tested: Tested) -> Verdict:
        log_p, n_tests = tested.pairs["log_p"], max(tested.n_tests, 1)
        levels, level_of, repeats = distinct_levels(log_p)
        # Equal p-values share their first rank under Holm's rule, and their last otherwise.
        ranks = np.cumsum(repeats, dtype=float) - (repeats - 1) * (self.name == "holm")
        # In logs, since an adjusted p-value can be in range when the p-value is not.
        adjusted = np.log(self._factor(ranks, n_tests)) + levels
        if self.name == "holm":
            np.maximum.accumulate(adjusted, out=adjusted)
        else:
            np.minimum.accumulate(adjusted[::-1], out=adjusted[::-1])
        del ranks, repeats  # They can take gigabytes.
        adjusted = probability(adjusted)
        n_levels = np.count_nonzero(adjusted <= self.alpha)
        accepted = level_of < n_levels
        threshold = self.alpha / self._factor(max(np.count_nonzero(accepted), 1), n_tests)
        threshold = float(probability(levels[:n_levels][-1:]).max(initial=threshold))
        reach = self.reach(tested.bins, log_p.size, n_tests)
        return Verdict(accepted, adjusted[level_of[accepted]], threshold, reach)

    def judge_all(self, log_p: np.ndarray, n_tests: int) -> Verdict:
        """Judge plain p-values. The other tests count as having p = 1."""
        return self.judge(Tested({"log_p": log_p}, np.zeros(N_BINS, dtype=np.int64), n_tests, 0.0))

    def _factor(self, rank: Any, n_tests: int) -> Any:
        """What the p-value of each rank is multiplied by."""
        match self.name:
            case "fdr_bh" | "fdr_calibrated":  # For the latter, only the pilot's guess.
                return n_tests / rank
            case "fdr_by":
                return n_tests * _harmonic_number(n_tests) / rank
            case "holm":
                return n_tests + 1 - rank
            case "bonferroni":
                return n_tests
        return 1


def _harmonic_number(n: int) -> float:
    if n < 1000:
        return math.fsum(1 / k for k in range(1, n + 1))
    return math.log(n) + float(np.euler_gamma) + 1 / (2 * n) - 1 / (12 * n**2) + 1 / (120 * n**4)
