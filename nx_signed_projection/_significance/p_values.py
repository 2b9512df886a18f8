"""Two-sided p-values from tails, under each rule."""

import math
from typing import NamedTuple

import numpy as np

from .._support.compile import compiled_part
from .tails import log_upper_tail

INCLUSIVE, PAPER, NORMAL, UNTESTED = range(4)
"""Exact with either tail convention, the Gaussian, and the naive projection's mere side."""


class Rule(NamedTuple):
    tails: int
    min_shared: int


_LOG_TWO = math.log(2)
_ROUNDING = 1e-11
"""A p-value this close to 1 is 1, and its pair lies on neither side."""


@compiled_part
def surely_above(
    cutoff: float, c: int, mean: float, doubt: float, variance: float, rule: int
) -> bool:
    """Whether the Berry-Esseen bound proves an exact p-value to be above `cutoff`.

    The true mean may be off by `doubt`, and the true variance larger.
    """
    if rule == NORMAL or cutoff >= 1 or variance < 1.3:
        return False
    sd = math.sqrt(variance)
    # The distribution function is flat between whole numbers, so each tail may be compared
    # with the Gaussian's at the far end of its step.
    first_of_upper = c + 1 if rule == PAPER else c
    distance = max(max(first_of_upper - 1 - mean, mean - c - 1) + doubt, 0.0)
    # 0.56 is Shevtsova's constant (2010) for independent, unequal summands.
    return math.erfc(distance / (sd * math.sqrt(2))) - 2 * 0.56 / sd > cutoff


@compiled_part
def two_sided(
    q: np.ndarray,
    r: np.ndarray,
    weight: np.ndarray,
    n: int,
    c: int,
    mean: float,
    variance: float,
    rule: int,
    scratch: np.ndarray,
) -> tuple[float, int]:
    """Return ln p for c concordant trials among n, and the side of the deviation."""
    side = 1 if c > mean else -1
    if rule == UNTESTED:
        return (np.inf, 0) if c == mean else (0.0, side)
    if rule == NORMAL:
        log_p = _log_erfc(abs(c - mean) / math.sqrt(2 * variance)) if variance > 0 else 0.0
    elif rule == INCLUSIVE and abs(c - mean) < 1e-9:
        log_p = 0.0
    else:
        # The median lies between the whole numbers around the mean, so the tail that leads
        # away from the mean is the smaller.
        log_p = 0.0
        if side < 0:
            log_p = _LOG_TWO + log_upper_tail(r, q, weight, n, n - c, scratch)
        # The paper's upper tail leaves c out, so it can be the smaller from just below the mean.
        if side > 0 or (rule == PAPER and log_p > 0):
            side = 1
            log_p = _LOG_TWO + log_upper_tail(q, r, weight, n, c + (rule == PAPER), scratch)
    return (0.0, 0) if log_p > -_ROUNDING else (log_p, side)


@compiled_part
def _log_erfc(x: float) -> float:
    if x < 25:
        return math.log(math.erfc(x))
    u = 1 / (2 * x * x)  # erfc underflows near 27; its asymptotic series is good to 1e-16 here.
    series = 1 - u * (1 - 3 * u * (1 - 5 * u * (1 - 7 * u * (1 - 9 * u * (1 - 11 * u)))))
    return -x * x - math.log(x * math.sqrt(math.pi) / series)
