"""Tests many draws in one visit to each pair, where the draws keep the ties.

A pair's distribution is then the same in every draw, and only its count differs. So each tie holds
its signs in all the draws as bits, and a pair's distribution is worked out once.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy import special

from .._nulls.fourier import Dependence, joint_chances
from .._support.compile import compiled, compiled_part
from .bulk import GROUP, SPARE, fill_bulk, whole_groups
from .draw_bits import DRAWS_IN_A_WORD, count_bits, counts_outside, lowest_bit
from .p_values import NORMAL, PAPER, Rule
from .ties import TILE, Ties, begin_row, count_shared, next_tile, take_counts, wedges

WORDS_IN_A_BATCH = 4

_USUAL_DEPTH, _FULL_DEPTH = 1e-12, 1e-280
"""P-values are right down to the first. A pair with a smaller one is done again to the second."""
_CUT_BELOW_DEPTH = 1e-14
_TRIALS_FOR_EACH_TIE = 48
"""A tile, the partners handled together, has about this many trials for each of the row's ties.

Fewer would not repay the search for them, and more would not fit in the cache."""


class Layout(NamedTuple):
    """What all batches have in common."""

    first: np.ndarray
    second: np.ndarray
    dependence: Dependence | None
    """As in `TieTrials`, but in column order."""
    tile_widths: np.ndarray
    most_trials: int
    """In one tile."""

    @classmethod
    def of(
        cls, ties: Ties, first: np.ndarray, second: np.ndarray, dependence: Dependence | None
    ) -> "Layout":
        n_wedges, degrees = wedges(ties), np.diff(ties.row_starts)
        n_later = np.arange(degrees.size, dtype=np.int64)[::-1]
        widths = _TRIALS_FOR_EACH_TIE * degrees * n_later // np.maximum(n_wedges, 1)
        widths = np.clip(widths, 1, TILE)
        return cls(
            first, second, dependence, widths, int(np.minimum(n_wedges, widths * degrees).max())
        )


class Batch(NamedTuple):
    signs: np.ndarray
    """For each tie in column order, words with a bit for each draw."""
    n_draws: int


class Thresholds(NamedTuple):
    """The ascending p-values at which to count, with an index for finding a place among them.

    The range up to `cutoff` is cut into equal steps, and `guide` holds each step's first threshold.
    """

    values: np.ndarray
    cutoff: float
    steps_per_unit: float
    guide: np.ndarray
    least_z: float
    """Within this many standard deviations, a Gaussian p-value is above the cutoff."""

    @classmethod
    def of(cls, log_p: np.ndarray) -> "Thresholds":
        values = np.maximum(np.exp(log_p), _FULL_DEPTH)
        cutoff = float(values[-1])
        steps_per_unit = values.size / cutoff
        steps = (values * steps_per_unit).astype(np.int64)
        guide = np.searchsorted(steps, np.arange(values.size + 2))
        return cls(values, cutoff, steps_per_unit, guide, float(-special.ndtri(cutoff / 2) - 1e-9))


class Room(NamedTuple):
    """The kernel's working memory. A trial is an item that the two nodes of a pair share."""

    spans: np.ndarray
    """For each of the row's ties, where its item's ties with the tile's partners lie."""
    shared: np.ndarray
    """For each partner in the tile, what `count_shared` counted."""
    next_trial: np.ndarray
    """For each partner, the next free place in `q`, `r` and `agreeing`."""
    q: np.ndarray
    r: np.ndarray
    """For each trial, the chances that the pair agrees, and that it disagrees."""
    agreeing: np.ndarray
    """For each trial, a bit for each draw: whether the pair agrees in it."""
    chances: np.ndarray
    """The chance of each number of agreements, from place `GROUP` on. All 0 between pairs."""
    tail_p_values: np.ndarray
    """The p-value of each number of agreements that lies in a tail."""
    concordant: np.ndarray
    """The pair's number of agreements in each draw of a word."""
    extreme_counts: np.ndarray
    """Those numbers, for the draws in which they lie in a tail."""
    p_values: np.ndarray
    """The p-value of each of the `extreme_counts`."""

    @classmethod
    def of(cls, ties: Ties, layout: Layout, batch: Batch) -> "Room":
        tile, longest = min(TILE, ties.next_tied.size), int(np.diff(ties.row_starts).max())
        n_trials = layout.most_trials + GROUP * tile
        return cls(
            spans=np.empty((longest, 3), dtype=np.int64),
            shared=np.zeros(tile, dtype=np.int64),
            next_trial=np.empty(tile, dtype=np.int64),
            q=np.empty(n_trials),
            r=np.empty(n_trials),
            agreeing=np.empty((n_trials, batch.signs.shape[1]), dtype=np.uint64),
            chances=np.zeros(longest + SPARE),
            tail_p_values=np.empty(longest + 1),
            concordant=np.empty(DRAWS_IN_A_WORD, dtype=np.uint32),
            extreme_counts=np.empty(batch.n_draws, dtype=np.uint32),
            p_values=np.empty(batch.n_draws),
        )


@compiled
def count_p_values(
    ties: Ties,
    layout: Layout,
    batch: Batch,
    rows: tuple[int, int],
    rule: Rule,
    thresholds: Thresholds,
    room: Room,
    tally: np.ndarray,
) -> None:
    """Add each draw's p-value of each pair to `tally`, at the first threshold not below it."""
    for i in range(*rows):
        width = min(begin_row(ties, i, room.spans), layout.tile_widths[i])
        while True:
            low, high = next_tile(ties, i, width, room.spans)
            if low == high:
                break
            count_shared(ties, i, low, room.spans, room.shared)
            end = 0  # Reserve room for each partner's trials, whose number is in the low 32 bits.
            for at in range(high - low):
                room.next_trial[at] = end
                end += whole_groups(room.shared[at] & 0xFFFFFFFF)
            _gather_trials(ties, layout, layout.dependence, batch.signs, i, low, room)
            for at in range(high - low):
                n = take_counts(room.shared, at)[0]
                if n < rule.min_shared:
                    continue
                start = room.next_trial[at] - n
                if rule.tails == NORMAL:
                    n_found = _gaussian_p_values(start, n, batch.n_draws, thresholds.least_z, room)
                else:
                    n_found = _exact_p_values(
                        start, n, batch.n_draws, thresholds.cutoff, rule, room
                    )
                for number in range(n_found):
                    if room.p_values[number] <= thresholds.cutoff:
                        tally[_place_among(thresholds, room.p_values[number])] += 1


@compiled_part
def _gather_trials(
    ties: Ties,
    layout: Layout,
    dependence: Dependence | None,
    signs: np.ndarray,
    i: int,
    low: int,
    room: Room,
) -> None:
    """Write each partner's trials side by side, advancing its place in `room.next_trial`."""
    spans, next_trial = room.spans, room.next_trial
    q, r, agreeing = room.q, room.r, room.agreeing
    rows, first_tie, second = ties.rows, ties.row_starts[i], layout.second
    for t in range(ties.row_starts[i + 1] - first_tie):
        own, item = np.uint64(ties.position[first_tie + t]), ties.items[first_tie + t]
        a, b = layout.first[own, 0], layout.first[own, 1]
        for other in range(np.uint64(spans[t, 0]), np.uint64(spans[t, 1])):
            partner = np.uint64(rows[other] - low)
            trial, c, d = np.uint64(next_trial[partner]), second[other, 0], second[other, 1]
            next_trial[partner] += 1
            if dependence is None:
                q[trial], r[trial] = a * c + b * d, a * d + b * c
            else:
                q[trial], r[trial] = joint_chances(second, dependence, item, own, other)
            for word in range(WORDS_IN_A_BATCH):  # A fixed length is unrolled.
                if word < signs.shape[1]:
                    agreeing[trial, word] = ~(signs[own, word] ^ signs[other, word])


@compiled_part
def _exact_p_values(start: int, n: int, n_draws: int, cutoff: float, rule: Rule, room: Room) -> int:
    """Put the p-values up to the cutoff in `room.p_values`, and return their number."""
    chances, depth = room.chances, _USUAL_DEPTH
    while True:
        low, high = fill_bulk(room.q, room.r, start, n, depth * _CUT_BELOW_DEPTH, chances)
        fewest, most = _fill_tails(chances, low, high, cutoff, rule, room.tail_p_values)
        for place in range(np.uint64(GROUP + low), np.uint64(GROUP + high)):
            chances[place] = 0.0

        n_found, least = _find_counts_outside(fewest, most, start, n, n_draws, room), 1.0
        for number in range(n_found):
            count = room.extreme_counts[number]
            # Beyond the range that was worked out, the chances are negligible at this depth.
            p = room.tail_p_values[count] if low <= count < high else 0.0
            room.p_values[number], least = p, min(least, p)
        if least >= depth or depth == _FULL_DEPTH:
            return n_found
        depth = _FULL_DEPTH


@compiled_part
def _fill_tails(
    chances: np.ndarray, low: int, high: int, cutoff: float, rule: Rule, p_values: np.ndarray
) -> tuple[int, int]:
    """Write the p-values from both ends inwards, until they pass the cutoff.

    Return the first and the last number of agreements whose p-value is above it.
    """
    fewest, tail = low, 0.0
    while fewest < high:
        tail += 2 * chances[np.uint64(GROUP + fewest)]
        if tail > cutoff:
            break
        p_values[np.uint64(fewest)] = tail
        fewest += 1
    most, tail = high - 1, 0.0
    while most >= fewest:
        beyond, tail = tail, tail + 2 * chances[np.uint64(GROUP + most)]
        p = beyond if rule.tails == PAPER else tail
        if p > cutoff:
            break
        p_values[np.uint64(most)] = p
        most -= 1
    return fewest, most


@compiled_part
def _gaussian_p_values(start: int, n: int, n_draws: int, least_z: float, room: Room) -> int:
    """As `_exact_p_values`, but a few of the p-values may be just above the cutoff."""
    mean = variance = 0.0
    for trial in range(start, start + n):
        mean, variance = mean + room.q[trial], variance + room.q[trial] * room.r[trial]
    if variance <= 0:
        return 0
    reach = least_z * math.sqrt(variance)
    n_found = _find_counts_outside(
        math.ceil(mean - reach), math.floor(mean + reach), start, n, n_draws, room
    )
    for number in range(n_found):
        distance = abs(room.extreme_counts[number] - mean)
        room.p_values[number] = math.erfc(distance / math.sqrt(2 * variance))
    return n_found


@compiled_part
def _find_counts_outside(
    fewest: int, most: int, start: int, n: int, n_draws: int, room: Room
) -> int:
    """Put the draws' counts outside a range in `room.extreme_counts`, and return their number."""
    n_found = 0
    for word in range(room.agreeing.shape[1] if fewest > 0 or most < n else 0):
        count_bits(room.agreeing, word, start, start + n, room.concordant)
        draws = counts_outside(room.concordant, fewest, most, n_draws - DRAWS_IN_A_WORD * word)
        while draws:
            room.extreme_counts[n_found] = room.concordant[lowest_bit(draws)]
            n_found, draws = n_found + 1, draws & (draws - np.uint64(1))
    return n_found


@compiled_part
def _place_among(thresholds: Thresholds, p: float) -> np.uint64:
    """The first threshold that is not below p, by bisection within p's step."""
    step = np.uint64(p * thresholds.steps_per_unit)
    low, high = thresholds.guide[step], thresholds.guide[step + np.uint64(1)]
    while low < high:
        middle = (low + high) >> 1
        if thresholds.values[np.uint64(middle)] < p:
            low = middle + 1
        else:
            high = middle
    return np.uint64(low)
