"""Tails of the Poisson-binomial distribution, to full relative precision at any depth.

Trials come as three arrays: the chance of success `q`, the chance of failure `r` (computed on
its own, not as 1 - q) and `weight`, how many times the trial is repeated. Weights are powers of
two in descending order. A binomial is one trial listed once for each bit of n.
"""

import math

import numpy as np

from .._support.compile import compiled_part, int64
from .._support.simd import LANES, product, weighted_sums
from .characteristic import (
    COSINES,
    IMAGINARY,
    LANE_SPACE,
    REAL,
    SINES,
    characteristic_function,
    end_of_weight,
)

_NEGLIGIBLE = 1e-280
"""A chance below this counts as 0, which keeps every product in the range of a double."""
_MAX_TILT = 680.0
_STEPS_PER_ENTRY, _STEPS_TO_START = 12, 2000
"""What tilting costs, in steps of the recurrence."""

_Complex = tuple[float, float]
"""Numba's own complex numbers are slow to compile."""


def scratch_space(n_entries: int) -> np.ndarray:
    """Working memory for tails over up to `n_entries` listed trials."""
    return np.empty(LANE_SPACE + 3 * n_entries + _STEPS_PER_ENTRY * n_entries + _STEPS_TO_START)


@compiled_part
def log_upper_tail(
    q: np.ndarray, r: np.ndarray, weight: np.ndarray, n: int, c: int, scratch: np.ndarray
) -> float:
    """Return ln P(C >= c) over n trials, for c above the mean. Swap q and r for lower tails."""
    if c > n:
        return -np.inf
    if (c + 4) * (n - c + 5) <= _STEPS_PER_ENTRY * q.size + _STEPS_TO_START:
        tail = _recurrence(q, r, weight, n, c, scratch)
        if tail > _NEGLIGIBLE:
            return math.log(tail)
    return _log_tilted_tail(q, r, weight, n, c, scratch)


@compiled_part
def _recurrence(
    q: np.ndarray, r: np.ndarray, weight: np.ndarray, n: int, c: int, mass: np.ndarray
) -> float:
    """Sum the chance that each trial brings the c-th success, tracking only counts that can."""
    # mass[k + left] is the chance of k successes with `left` trials to go. That layout makes
    # the update a forward loop in place, over the positions from c to c - 1 + left.
    for position in range(n + 2):
        mass[position] = 0.0
    mass[n] = 1.0
    tail, left = 0.0, n
    for trial in range(q.size):
        success, failure = q[trial], r[trial]
        for _ in range(int(weight[trial])):
            if c - 1 + left <= n:
                tail += success * mass[c - 1 + left]
            left -= 1
            for at in range(np.uint64(max(c, left)), np.uint64(min(n + 1, c + left))):
                mass[at] = success * mass[at] + failure * mass[at + np.uint64(1)]
    return tail


@compiled_part
def _log_tilted_tail(
    q: np.ndarray, r: np.ndarray, weight: np.ndarray, n: int, c: int, scratch: np.ndarray
) -> float:
    """Tilt the trials until c is typical, sum the tail there, and undo the tilt in logs."""
    possible = 0
    for trial in range(q.size):
        possible += np.int32(weight[trial]) * (q[trial] > _NEGLIGIBLE)
    if c > possible:
        return -np.inf

    tilted = scratch[LANE_SPACE:]
    tilted_q, tilted_r = tilted[: q.size], tilted[q.size : 2 * q.size]
    norm = tilted[2 * q.size : 3 * q.size]
    target = min(1.0 * c, possible - 0.1)
    mean, rest, variance = _sums(q, r, weight)
    tilt, low, high = 0.0, 0.0, _MAX_TILT
    for _ in range(200):
        low, high = (tilt, high) if mean < c or tilt == 0 else (low, tilt)
        # Newton's step on the log-odds of the mean, which is exact for a binomial.
        gap = math.log(target / (n - target)) - math.log(mean / rest)
        tilt += min(gap / (variance / mean + variance / rest), tilt + 8)
        if not low < tilt < high:
            tilt = (low + high) / 2 if high < _MAX_TILT else min(2 * low + 0.01, high)
        _tilt(q, r, math.exp(-tilt), tilted_q, tilted_r, norm)
        mean, rest, variance = _sums(tilted_q, tilted_r, weight)
        if abs(mean - c) <= 0.25 + 0.5 * math.sqrt(variance):
            break
    else:
        raise FloatingPointError("No tilt centres the distribution on the observed count.")

    # By Bennett's inequality, the mass beyond u spreads is below exp(-u**2 / 2). Cut off or
    # aliased, it is also discounted by the tilt, and the two together must reach exp(-30).
    spread = math.sqrt(variance) + 1.75
    steepness = tilt * spread
    reach = int(max(math.sqrt(steepness**2 + 60) - steepness, 4.5) * spread + abs(mean - c)) + 1
    weighted = _discounted_tail(tilted_q, tilted_r, weight, c, tilt, variance, reach, scratch)
    return _log_product(norm, weight) + (n - c) * tilt + math.log(weighted)


@compiled_part
def moments(q: np.ndarray, r: np.ndarray, weight: np.ndarray) -> tuple[float, float]:
    """The mean and variance of the concordant count."""
    mean, _, variance = _sums(q, r, weight)
    return mean, variance


@compiled_part
def _sums(q: np.ndarray, r: np.ndarray, weight: np.ndarray) -> tuple[float, float, float]:
    """The expected successes, the expected failures, and the variance of either."""
    return weighted_sums((weight, q, r))


@compiled_part
def _tilt(
    q: np.ndarray,
    r: np.ndarray,
    discount: float,
    tilted_q: np.ndarray,
    tilted_r: np.ndarray,
    norm: np.ndarray,
) -> None:
    """Discount every failure, and normalise each trial again."""
    for trial in range(q.size):
        success, failure = q[trial] * (q[trial] > _NEGLIGIBLE), r[trial] * discount
        total = success + failure
        scale = 1 / total
        success, failure = success * scale, failure * scale
        tilted_q[trial], tilted_r[trial], norm[trial] = success, failure, total


@compiled_part
def _log_product(factors: np.ndarray, weight: np.ndarray) -> float:
    """The sum of weight * ln(factor), for factors up to 1, with one logarithm for many."""
    total, start, length = 0.0, int64(0), 256
    while start < factors.size:
        end = min(start + length, end_of_weight(weight, start))
        together = product((factors[start:end],))
        if together < _NEGLIGIBLE and length > 1:
            length //= 4
        else:
            total += weight[start] * math.log(together)
            start = end
    return total


@compiled_part
def _discounted_tail(
    q: np.ndarray,
    r: np.ndarray,
    weight: np.ndarray,
    c: int,
    tilt: float,
    variance: float,
    reach: int,
    lanes: np.ndarray,
) -> float:
    """Sum exp(-tilt k) P(C = c + k) over 0 <= k < reach, by the trapezoid rule in Fourier space."""
    spacing = math.pi / reach
    # |phi(angle)| <= exp(-variance (1 - cos angle)), so only the first points matter.
    last = reach
    if variance > 15:
        last = min(reach, int(math.acos(1 - 30 / variance) / spacing))
    discount, end_discount = math.exp(-tilt), math.exp(-tilt * reach)
    total = math.expm1(-tilt * reach) / math.expm1(-tilt)
    for first in range(1, last + 1, LANES):
        for lane in range(LANES):
            lanes[COSINES + lane] = math.cos(spacing * (first + lane))
            lanes[SINES + lane] = math.sin(spacing * (first + lane))
        offset = c - characteristic_function(q, r, weight, lanes)
        shift, turn = _unit_root(-offset * first, reach), _unit_root(-offset, reach)
        for lane in range(min(LANES, last + 1 - first)):
            point = first + lane
            # Shift phi to c, and multiply it by the sum of the geometric series.
            real, imaginary = _times((lanes[REAL + lane], lanes[IMAGINARY + lane]), shift)
            a, b = 1 - discount * lanes[COSINES + lane], discount * lanes[SINES + lane]
            term = (real * a + imaginary * b) / (a * a + b * b)
            term *= 1 + end_discount if point % 2 else 1 - end_discount
            total += term if point == reach else 2 * term
            shift = _times(shift, turn)
    return total / (2 * reach)


@compiled_part
def _unit_root(k: int, reach: int) -> _Complex:
    """exp(i pi k / reach), with whole turns taken out exactly."""
    angle = math.pi * (k % (2 * reach)) / reach
    return math.cos(angle), math.sin(angle)


@compiled_part
def _times(a: _Complex, b: _Complex) -> _Complex:
    return a[0] * b[0] - a[1] * b[1], a[0] * b[1] + a[1] * b[0]
