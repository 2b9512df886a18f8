"""Corrections for multiple testing, from the smallest p-values alone.

No correction accepts a p-value above alpha, and the larger ones cannot lower an adjusted
p-value to alpha. So they matter only through the number of tests.
"""

import math
import sys
from typing import Any, NamedTuple

import numpy as np

from .._support.arguments import choice, is_real
from .._support.errors import InputError


def probability(log_p: np.ndarray) -> np.ndarray:
    """exp, with 0 for subnormal numbers: they have lost digits, and igraph cannot parse them."""
    p: np.ndarray = np.exp(log_p)
    p[p < sys.float_info.min] = 0
    return p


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
        # In logs, since an adjusted p-value can be in range when the p-value is not.
        adjusted = np.log(self._factor(np.arange(1.0, order.size + 1), n_tests)) + log_p[order]
        if self.name == "holm":
            np.maximum.accumulate(adjusted, out=adjusted)
        else:
            np.minimum.accumulate(adjusted[::-1], out=adjusted[::-1])
        p_adjusted = np.empty_like(adjusted)
        p_adjusted[order] = probability(adjusted)
        del order, adjusted  # They can take gigabytes.
        accepted = p_adjusted <= self.alpha
        threshold = self.alpha / self._factor(max(np.count_nonzero(accepted), 1), n_tests)
        largest = probability(log_p.max(where=accepted, initial=-np.inf, keepdims=True))
        return Verdict(accepted, p_adjusted[accepted], float(max(threshold, largest[0])))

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
