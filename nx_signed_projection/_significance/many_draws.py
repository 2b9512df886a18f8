"""Tests many draws in one visit to each pair, where the draws keep the ties.

A pair's distribution is then the same in every draw, and only its count differs. So each tie holds
its signs in all the draws as bits, and a pair's distribution is worked out once.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy import special

from .._nulls.conditional.fourier import Dependence, joint_chances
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
"""About so many make a tile: enough to pay for finding them, and few enough for the cache."""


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
    """Ascending p-values, with a guide to where each of as many equal steps begins among them."""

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
    """The kernel's working memory."""

    spans: np.ndarray
    counts: np.ndarray
    ends: np.ndarray
    """For each partner in a tile, where its trials end in the next three."""
    q: np.ndarray
    r: np.ndarray
    agreeing: np.ndarray
    """For each trial, a bit for each draw."""
    by_count: np.ndarray
    """A pair's distribution, with p-values in place of the chances at its two ends."""
    concordant: np.ndarray
    """The pair's count in each draw of a word."""
    found: np.ndarray
    """Its p-values that may be within the cutoff."""

    @classmethod
    def of(cls, ties: Ties, layout: Layout, batch: Batch) -> "Room":
        tile, longest = min(TILE, ties.next_tied.size), int(np.diff(ties.row_starts).max())
        n_trials = layout.most_trials + GROUP * tile
        return cls(
            spans=np.empty((longest, 3), dtype=np.int64),
            counts=np.zeros(tile, dtype=np.int64),
            ends=np.empty(tile, dtype=np.int64),
            q=np.empty(n_trials),
            r=np.empty(n_trials),
            agreeing=np.empty((n_trials, batch.signs.shape[1]), dtype=np.uint64),
            by_count=np.zeros(longest + SPARE),
            concordant=np.empty(DRAWS_IN_A_WORD, dtype=np.uint32),
            found=np.empty(batch.n_draws),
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
            count_shared(ties, i, low, room.spans, room.counts)
            end = 0
            for at in range(high - low):
                room.ends[at] = end
                end += whole_groups(room.counts[at] & 0xFFFFFFFF)
            _gather_trials(ties, layout, layout.dependence, batch.signs, i, low, room)
            for at in range(high - low):
                n = take_counts(room.counts, at)[0]
                if n < rule.min_shared:
                    continue
                start = room.ends[at] - n
                if rule.tails == NORMAL:
                    n_found = _gaussian_p_values(start, n, batch.n_draws, thresholds.least_z, room)
                else:
                    n_found = _exact_p_values(
                        start, n, batch.n_draws, thresholds.cutoff, rule, room
                    )
                for number in range(n_found):
                    if room.found[number] <= thresholds.cutoff:
                        tally[_place_among(thresholds, room.found[number])] += 1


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
    """Write each partner's trials side by side, advancing its place in `ends`."""
    spans, ends, q, r, agreeing = room.spans, room.ends, room.q, room.r, room.agreeing
    rows, first, second = ties.rows, ties.row_starts[i], layout.second
    for t in range(ties.row_starts[i + 1] - first):
        own, item = np.uint64(ties.position[first + t]), ties.items[first + t]
        a, b = layout.first[own, 0], layout.first[own, 1]
        for other in range(np.uint64(spans[t, 0]), np.uint64(spans[t, 1])):
            partner = np.uint64(rows[other] - low)
            trial, c, d = np.uint64(ends[partner]), second[other, 0], second[other, 1]
            ends[partner] += 1
            if dependence is None:
                q[trial], r[trial] = a * c + b * d, a * d + b * c
            else:
                q[trial], r[trial] = joint_chances(second, dependence, item, own, other)
            for word in range(WORDS_IN_A_BATCH):  # A fixed length is unrolled.
                if word < signs.shape[1]:
                    agreeing[trial, word] = ~(signs[own, word] ^ signs[other, word])


@compiled_part
def _exact_p_values(start: int, n: int, n_draws: int, cutoff: float, rule: Rule, room: Room) -> int:
    """Put the p-values up to the cutoff in `room.found`, and return their number."""
    by_count, found, depth = room.by_count, room.found, _USUAL_DEPTH
    while True:
        low, high = fill_bulk(room.q, room.r, start, n, depth * _CUT_BELOW_DEPTH, by_count)
        fewest, tail = low, 0.0
        while fewest < high:
            tail += 2 * by_count[np.uint64(GROUP + fewest)]
            if tail > cutoff:
                break
            by_count[np.uint64(GROUP + fewest)] = tail
            fewest += 1
        most, tail = high - 1, 0.0
        while most >= fewest:
            beyond, tail = tail, tail + 2 * by_count[np.uint64(GROUP + most)]
            p = beyond if rule.tails == PAPER else tail
            if p > cutoff:
                break
            by_count[np.uint64(GROUP + most)] = p
            most -= 1

        n_found, least = _find_counts_outside(fewest, most, start, n, n_draws, room), 1.0
        for number in range(n_found):
            found[number] = by_count[np.uint64(GROUP + found[number])]
            least = min(least, found[number])
        for count in range(np.uint64(GROUP + low), np.uint64(GROUP + high)):
            by_count[count] = 0.0
        if least >= depth or depth == _FULL_DEPTH:
            return n_found
        depth = _FULL_DEPTH


@compiled_part
def _gaussian_p_values(start: int, n: int, n_draws: int, least_z: float, room: Room) -> int:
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
        room.found[number] = math.erfc(abs(room.found[number] - mean) / math.sqrt(2 * variance))
    return n_found


@compiled_part
def _find_counts_outside(
    fewest: int, most: int, start: int, n: int, n_draws: int, room: Room
) -> int:
    """Put the draws' concordant counts outside a range in `room.found`, and return their number."""
    n_found = 0
    for word in range(room.agreeing.shape[1] if fewest > 0 or most < n else 0):
        count_bits(room.agreeing, word, start, start + n, room.concordant)
        draws = counts_outside(room.concordant, fewest, most, n_draws - DRAWS_IN_A_WORD * word)
        while draws:
            room.found[n_found] = room.concordant[lowest_bit(draws)]
            n_found, draws = n_found + 1, draws & (draws - np.uint64(1))
    return n_found


@compiled_part
def _place_among(thresholds: Thresholds, p: float) -> np.uint64:
    """The first threshold that is not below p. Null p-values are even, so a step holds few."""
    step = np.uint64(p * thresholds.steps_per_unit)
    low, high = thresholds.guide[step], thresholds.guide[step + np.uint64(1)]
    while low < high:
        middle = (low + high) >> 1
        if thresholds.values[np.uint64(middle)] < p:
            low = middle + 1
        else:
            high = middle
    return np.uint64(low)
