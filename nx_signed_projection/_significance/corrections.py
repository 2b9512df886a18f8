"""Corrections for multiple testing, from the smallest p-values alone.

No correction accepts a p-value above alpha, and the larger ones cannot lower an adjusted
p-value to alpha. So they matter only through the number of tests.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from .._arguments import choice, is_real
from .._errors import InputError


class Verdict(NamedTuple):
    accepted: np.ndarray
    p_adjusted: np.ndarray
    """For the accepted pairs only."""
    p_threshold: float
    """A pair is accepted exactly when its p-value is at most this."""


class Correction(NamedTuple):
    name: str
    alpha: float

    @classmethod
    def checked(cls, correction: object, alpha: Any) -> "Correction":
        name = choice("correction", correction, ("fdr_bh", "fdr_by", "holm", "bonferroni", "none"))
        if not is_real(alpha) or not 0 < alpha < 1:
            raise InputError(f"alpha={alpha!r} must be a number between 0 and 1, such as 0.05.")
        return cls(name, float(alpha))

    def apply(self, log_p: np.ndarray, n_tests: int) -> Verdict:
        """Judge the pairs in `log_p`, which must include all those with p <= alpha."""
        n_tests = max(n_tests, 1)
        order = np.argsort(log_p)
        ranked = np.exp(log_p[order])
        # Rounding in exp could break the order, and with it the run of accepted pairs.
        np.maximum.accumulate(ranked, out=ranked)
        adjusted = self._factor(np.arange(1.0, ranked.size + 1), n_tests) * ranked
        if self.name == "holm":
            np.maximum.accumulate(adjusted, out=adjusted)
        else:
            np.minimum.accumulate(adjusted[::-1], out=adjusted[::-1])
        count = int(np.searchsorted(adjusted, self.alpha, side="right"))
        threshold = float(self.alpha / self._factor(max(count, 1), n_tests))
        if count:
            threshold = max(threshold, float(ranked[count - 1]))
        ranked[order] = adjusted  # Reused, as these arrays can take gigabytes.
        del order, adjusted
        accepted = ranked <= self.alpha
        return Verdict(accepted, ranked[accepted], threshold)

    def _factor(self, rank: Any, n_tests: int) -> Any:
        """What the p-value of each rank is multiplied by."""
        match self.name:
            case "fdr_bh":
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
