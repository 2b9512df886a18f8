"""Who says yes to an item, given how many do, by sums over roots of unity.

Let the voters say yes independently, with odds scaled so that the item's count k is typical. The
chance of k is then the mean of ``w ** -k * prod(1 - p + p w)`` over enough roots of unity w.
Dividing one or two voters' factors out of each term gives their chances alone or together.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from .._support.compile import compiled, compiled_part

_MOST_ROOTS = 40
"""Of one item. With a large variance there are more roots, but only the first ones matter."""
_NEGLIGIBLE_LOG = 42.0
_LARGEST_LOGIT = 150.0
_LEAST_GAP, _LEAST_AGREEMENT = 2e-3, 1e-2
"""Below these, the short formula for a pair would lose more than three digits."""


class ItemTerms(NamedTuple):
    """The terms of each item's sum. Only voters whose sign is free count."""

    n_yes: np.ndarray
    n_no: np.ndarray
    starts: np.ndarray
    stops: np.ndarray
    terms: np.ndarray
    """Four rows: the real and imaginary parts of each root, and of its term. Terms sum to 1."""

    @classmethod
    def empty(cls, n_yes: np.ndarray, n_no: np.ndarray) -> "ItemTerms":
        room = np.minimum((np.maximum(n_yes, n_no) + 3) // 2, _MOST_ROOTS) * (n_yes > 0)
        starts = np.cumsum(room) - room
        return cls(n_yes, n_no, starts, starts.copy(), np.zeros((4, room.sum())))


@compiled
def fill_chances(
    habits: np.ndarray, items: ItemTerms, shifts: np.ndarray, room: np.ndarray, out: np.ndarray
) -> float:
    """Fill `items`, and write each tie's chances of yes and no and its scaled odds to `out`.

    `habits` has the log-odds of each tie's node, item by item. `shifts` has a guess at what to add
    to them for each item, and is corrected. Returns the sum of ln P(k) over the items.
    """
    first, log_chance = 0, 0.0
    for item in range(shifts.size):
        k = items.n_yes[item]
        last = first + k + items.n_no[item]
        if k:
            odds, p, q = out[2, first:last], room[0, : last - first], room[1, : last - first]
            shifts[item], variance = _centre(habits[first:last], k, shifts[item], odds)
            for at in range(odds.size):
                q[at] = 1 / (1 + odds[at])
                p[at] = odds[at] * q[at]
            log_chance += _fill_terms(p, q, variance, items, item)
            _leave_each_out(p, q, items, item, out[0, first:last], out[1, first:last])
        first = last
    return log_chance


@compiled_part
def _centre(habits: np.ndarray, k: int, shift: float, odds: np.ndarray) -> tuple[float, float]:
    """Find a shift under which about k say yes, by Newton's method within a bracket."""
    low, high, variance = -np.inf, np.inf, 0.0
    for attempt in range(200):
        excess, variance = -1.0 * k, 0.0
        for at in range(habits.size):
            odds[at] = math.exp(min(max(habits[at] + shift, -_LARGEST_LOGIT), _LARGEST_LOGIT))
            no = 1 / (1 + odds[at])
            excess, variance = excess + odds[at] * no, variance + odds[at] * no * no
        if abs(excess) <= 0.25 * min(variance, 1.0) + 1e-12 or attempt == 199:
            break
        low, high = (low, shift) if excess > 0 else (shift, high)
        shift -= min(max(excess / variance, -2.0 - attempt), 2.0 + attempt)
        if not low < shift < high:
            shift = (low + high) / 2
    return shift, variance


@compiled_part
def _fill_terms(
    p: np.ndarray, q: np.ndarray, variance: float, items: ItemTerms, item: int
) -> float:
    """Write one item's terms, and return ln P(k). Conjugate roots are listed once."""
    k = items.n_yes[item]
    # Counts a whole number of turns away are taken for k. They are impossible, or by Bernstein's
    # inequality negligible. An odd number of roots avoids -1, where a factor can be 0.
    n_roots = min(max(k, items.n_no[item]) + 1, int(9.2 * math.sqrt(variance)) + 28) | 1
    n_terms, spacing = n_roots // 2 + 1, 2 * math.pi / n_roots
    rest = variance - 0.5  # Without any two voters, at the least.
    if 2 * rest > _NEGLIGIBLE_LOG:
        n_terms = min(n_terms, int(math.acos(1 - _NEGLIGIBLE_LOG / rest) / spacing) + 1)
    start = items.starts[item]
    stop = items.stops[item] = start + n_terms
    cosine, sine = items.terms[0, start:stop], items.terms[1, start:stop]
    real, imaginary = items.terms[2, start:stop], items.terms[3, start:stop]
    for m in range(n_terms):
        cosine[m], sine[m] = math.cos(spacing * m), math.sin(spacing * m)
        angle, times = -spacing * (m * k % n_roots), 2.0 if m else 1.0
        real[m], imaginary[m] = times * math.cos(angle), times * math.sin(angle)
    for at in range(p.size):
        yes, no = p[at], q[at]
        for m in range(n_terms):
            a, b = no + yes * cosine[m], yes * sine[m]
            real[m], imaginary[m] = real[m] * a - imaginary[m] * b, real[m] * b + imaginary[m] * a
    total = 0.0
    for m in range(n_terms):
        total += real[m]
    for m in range(n_terms):
        real[m], imaginary[m] = real[m] / total, imaginary[m] / total
    return math.log(total / n_roots)


@compiled_part
def _leave_each_out(
    p: np.ndarray, q: np.ndarray, items: ItemTerms, item: int, yes: np.ndarray, no: np.ndarray
) -> None:
    for at in range(p.size):
        yes[at] = no[at] = 0.0
    for m in range(items.starts[item], items.stops[item]):
        cosine, sine = items.terms[0, m], items.terms[1, m]
        term = complex(items.terms[2, m], items.terms[3, m])
        turned = term * complex(cosine, sine)
        for at in range(p.size):
            a, b = q[at] + p[at] * cosine, p[at] * sine
            scale = 1 / (a * a + b * b)
            yes[at] += (turned.real * a + turned.imag * b) * scale
            no[at] += (term.real * a + term.imag * b) * scale
    for at in range(p.size):
        says_yes, says_no = max(p[at] * yes[at], 0.0), max(q[at] * no[at], 0.0)
        yes[at], no[at] = says_yes / (says_yes + says_no), says_no / (says_yes + says_no)


class Dependence(NamedTuple):
    """What it takes to get two ties' joint chances from their own."""

    odds: np.ndarray
    """For each tie its scaled odds, or 0 if its sign is forced."""
    items: ItemTerms
    columns: np.ndarray = np.empty(0, dtype=np.int32)
    """Where counts are kept for each group: for each tie, which of `items` it counts toward."""

    def of_ties(self, ties: np.ndarray) -> "Dependence":
        columns = self.columns.take(ties) if self.columns.size else self.columns
        return Dependence(self.odds.take(ties), self.items, columns)


@compiled_part
def joint_chances(
    chances: np.ndarray, dependence: Dependence, item: int, own: Any, other: Any
) -> tuple[float, float]:
    """The chances that two ties of an item agree and differ. `chances` is ties x (yes, no)."""
    a, b = dependence.odds[own], dependence.odds[other]
    only_own, only_other = chances[own, 0] * chances[other, 1], chances[own, 1] * chances[other, 0]
    are_independent = a == 0 or b == 0
    if dependence.columns.size:
        item = dependence.columns[own]
        are_independent |= item != dependence.columns[other]
    if are_independent:
        alike = chances[own, 0] * chances[other, 0] + chances[own, 1] * chances[other, 1]
        return alike, only_own + only_other
    # The two ways to differ are as likely as a to b, and their gap is that of the two chances.
    differ = (only_own - only_other) * (a + b) / (a - b)
    is_apart = abs(only_own - only_other) > _LEAST_GAP * (only_own + only_other)
    if is_apart and 0 < differ < 1 - _LEAST_AGREEMENT:
        return 1 - differ, differ
    return _leave_both_out(dependence.items, item, a, b)


@compiled_part
def _leave_both_out(items: ItemTerms, item: int, a: float, b: float) -> tuple[float, float]:
    neither = one = both = 0.0
    for m in range(np.uint64(items.starts[item]), np.uint64(items.stops[item])):
        root = complex(items.terms[0, m], items.terms[1, m])
        factors = (1 + a * root) * (1 + b * root)
        rest = complex(items.terms[2, m], items.terms[3, m]) * factors.conjugate()
        rest *= 1 / (factors.real**2 + factors.imag**2)
        neither += rest.real
        one += (rest * root).real
        both += (rest * root * root).real
    # What the counts rule out is exactly 0, where the sums would leave their rounding.
    agree = max(neither, 0.0) * (items.n_no[item] > 1)
    agree += a * b * max(both, 0.0) * (items.n_yes[item] > 1)
    differ = (a + b) * max(one, 0.0)
    return agree / (agree + differ), differ / (agree + differ)


@compiled
def fill_pair(
    chances: np.ndarray, dependence: Dependence, shared: np.ndarray, out: np.ndarray
) -> None:
    """`shared` has rows of an item and two of its ties. `out` is (agree, differ) x items."""
    for at in range(shared.shape[0]):
        item = shared[at, 0]
        out[0, item], out[1, item] = joint_chances(
            chances, dependence, item, shared[at, 1], shared[at, 2]
        )
