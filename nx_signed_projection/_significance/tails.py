"""Tails of the Poisson-binomial distribution, to full relative precision at any depth.

Trials come as three arrays: the chance of success `q`, the chance of failure `r` (computed on
its own, not as 1 - q) and `weight`, how many times the trial is repeated. Weights are powers of
two in descending order. A binomial is one trial listed once for each bit of n.
"""

import math

import numpy as np

from .._compile import compiled, compiled_simd

_LANES = 32
"""Points of the characteristic function that are evaluated side by side."""
_REAL, _IMAGINARY, _COSINES, _SINES = 0, _LANES, 2 * _LANES, 6 * _LANES
_LANE_SPACE = 10 * _LANES

_NEGLIGIBLE = 1e-280
"""A chance below this counts as 0, which keeps every product in the range of a double."""
_MAX_TILT = 680.0


def scratch_space(n_entries: int) -> np.ndarray:
    """Working memory for tails over up to `n_entries` listed trials."""
    return np.empty(_LANE_SPACE + 3 * n_entries + 24 * n_entries + 3000)


@compiled
def log_upper_tail(
    q: np.ndarray, r: np.ndarray, weight: np.ndarray, n: int, c: int, scratch: np.ndarray
) -> float:
    """Return ln P(C >= c) over n trials, for c above the mean. Swap q and r for lower tails."""
    if c > n:
        return -np.inf
    # The recurrence's steps, against the cost of tilting in the same unit.
    if (c + 4) * (n - c + 5) <= 24 * q.size + 3000:
        tail = _recurrence(q, r, weight, n, c, scratch)
        if tail > _NEGLIGIBLE:
            return math.log(tail)
    return _log_tilted_tail(q, r, weight, n, c, scratch)


@compiled_simd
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


@compiled
def _log_tilted_tail(
    q: np.ndarray, r: np.ndarray, weight: np.ndarray, n: int, c: int, scratch: np.ndarray
) -> float:
    """Tilt the trials until c is typical, sum the tail there, and undo the tilt in logs."""
    possible = 0.0
    for trial in range(q.size):
        possible += weight[trial] * (q[trial] > _NEGLIGIBLE)
    if c > possible:
        return -np.inf

    tilted = scratch[_LANE_SPACE:]
    tilted_q, tilted_r = tilted[: q.size], tilted[q.size : 2 * q.size]
    norm = tilted[2 * q.size : 3 * q.size]
    target = min(1.0 * c, possible - 0.1)
    tilt, low, high = 0.0, 0.0, _MAX_TILT
    for _ in range(200):
        mean, rest, variance = _tilt(q, r, weight, math.exp(-tilt), tilted_q, tilted_r, norm)
        if abs(mean - c) <= 0.25 + 0.4 * math.sqrt(variance):
            break
        low, high = (tilt, high) if mean < c else (low, tilt)
        # Newton's step on the log-odds of the mean, which is exact for a binomial.
        gap = math.log(target / (n - target)) - math.log(mean / rest)
        tilt += min(gap / (variance / mean + variance / rest), tilt + 8)
        if not low < tilt < high:
            tilt = (low + high) / 2
    else:
        raise FloatingPointError("No tilt centres the distribution on the observed count.")

    # Bennett's inequality leaves under 1e-12 of the tilted mass beyond this distance from c.
    reach = int(7.5 * math.sqrt(variance) + abs(mean - c)) + 13
    weighted = _discounted_tail(tilted_q, tilted_r, weight, c, tilt, variance, reach, scratch)
    return _log_product(norm, weight) + (n - c) * tilt + math.log(weighted)


@compiled_simd
def _tilt(
    q: np.ndarray,
    r: np.ndarray,
    weight: np.ndarray,
    discount: float,
    tilted_q: np.ndarray,
    tilted_r: np.ndarray,
    norm: np.ndarray,
) -> tuple[float, float, float]:
    """Discount every failure; return the mean successes, mean failures and variance."""
    mean = rest = variance = 0.0
    for trial in range(q.size):
        success, failure = q[trial] * (q[trial] > _NEGLIGIBLE), r[trial] * discount
        total = success + failure
        success, failure = success / total, failure / total
        tilted_q[trial], tilted_r[trial], norm[trial] = success, failure, total
        mean += weight[trial] * success
        rest += weight[trial] * failure
        variance += weight[trial] * success * failure
    return mean, rest, variance


@compiled
def _log_product(factors: np.ndarray, weight: np.ndarray) -> float:
    """The sum of weight * ln(factor), with one logarithm for many factors."""
    total, product = 0.0, 1.0
    for at in range(factors.size):
        product *= factors[at]
        if product < 1e-12 or at + 1 == factors.size or weight[at + 1] != weight[at]:
            total += weight[at] * math.log(product)
            product = 1.0
    return total


@compiled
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
    total = math.expm1(-tilt * reach) / math.expm1(-tilt) if tilt > 0 else 1.0 * reach
    for first in range(1, last + 1, _LANES):
        for lane in range(_LANES):
            lanes[_COSINES + lane] = math.cos(spacing * (first + lane))
            lanes[_SINES + lane] = math.sin(spacing * (first + lane))
        _characteristic_function(q, r, weight, lanes)
        for lane in range(min(_LANES, last + 1 - first)):
            point = first + lane
            # Divide phi by the geometric series' denominator, then shift it to c.
            a, b = 1 - discount * lanes[_COSINES + lane], discount * lanes[_SINES + lane]
            real = lanes[_REAL + lane] * a + lanes[_IMAGINARY + lane] * b
            imaginary = lanes[_IMAGINARY + lane] * a - lanes[_REAL + lane] * b
            shift = spacing * (c * point % (2 * reach))
            term = (real * math.cos(shift) + imaginary * math.sin(shift)) / (a * a + b * b)
            term *= 1 + end_discount if point % 2 else 1 - end_discount
            total += term if point == reach else 2 * term
    return total / (2 * reach)


@compiled_simd
def _characteristic_function(
    q: np.ndarray, r: np.ndarray, weight: np.ndarray, lanes: np.ndarray
) -> None:
    """Multiply (r + q z) ** weight over the trials, at the points z given in `lanes`.

    All lanes live at constant offsets in one array, so the compiler can see that they do not
    overlap.
    """
    for lane in range(_LANES):
        lanes[_REAL + lane], lanes[_IMAGINARY + lane] = 1.0, 0.0
    for at in range(_LANES, 4 * _LANES):  # z**2 to z**4
        x, y = lanes[_COSINES + at - _LANES], lanes[_SINES + at - _LANES]
        cosine, sine = lanes[_COSINES + at % _LANES], lanes[_SINES + at % _LANES]
        lanes[_COSINES + at], lanes[_SINES + at] = x * cosine - y * sine, x * sine + y * cosine

    trial, power = 0, weight[0]
    while True:
        while trial < q.size and weight[trial] == power:
            # Four trials make one real polynomial, which halves the complex arithmetic.
            p0, p1, p2, p3, p4 = r[trial], q[trial], 0.0, 0.0, 0.0
            trial += 1
            for _ in range(3):
                if trial < q.size and weight[trial] == power:
                    s, f = q[trial], r[trial]
                    p4, p3, p2 = p3 * s, p3 * f + p2 * s, p2 * f + p1 * s
                    p1, p0 = p1 * f + p0 * s, p0 * f
                    trial += 1
            for lane in range(_LANES):
                c, d = _COSINES + lane, _SINES + lane
                x = p0 + p1 * lanes[c] + p2 * lanes[c + _LANES]
                x += p3 * lanes[c + 2 * _LANES] + p4 * lanes[c + 3 * _LANES]
                y = p1 * lanes[d] + p2 * lanes[d + _LANES]
                y += p3 * lanes[d + 2 * _LANES] + p4 * lanes[d + 3 * _LANES]
                a, b = lanes[_REAL + lane], lanes[_IMAGINARY + lane]
                lanes[_REAL + lane], lanes[_IMAGINARY + lane] = a * x - b * y, a * y + b * x
        if power <= 1:
            return
        power /= 2
        for lane in range(_LANES):
            a, b = lanes[_REAL + lane], lanes[_IMAGINARY + lane]
            lanes[_REAL + lane], lanes[_IMAGINARY + lane] = a * a - b * b, 2 * a * b
