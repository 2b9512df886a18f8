"""The stretch of days in which some rates differ most from the other days' rates.

A stretch that reaches the first or the last day is one change. One in the middle is a change and
a return, which no single cut shows well. This is the statistic of circular binary segmentation
(Olshen and others, 2004), as a binomial log-likelihood ratio that is summed over several series.
"""

import math
from typing import Any, NamedTuple

import numpy as np
from scipy import special

from .._support.compile import compiled, compiled_part
from .._support.random_stream import below
from .rules import DAYS_OF_A_REALIGNMENT, FEWEST_VOTES, LEAST_CHANGE

_FOR_TWO_CHANGES = 0.75
"""Discounts a stretch in the middle, of which there are many more to choose from."""
_FINE_UP_TO = 400
"""Days. With more, the stretches lie on a coarser grid, and a change is dated exactly later."""


class Series(NamedTuple):
    """Counts by day and series, such as a pair of blocs' agreements among their shared votes.

    The counts are weighted, and so need not be whole.
    """

    days: np.ndarray
    hits: np.ndarray
    trials: np.ndarray
    weights: np.ndarray
    most_gain: np.ndarray
    """In log-likelihood, if every day had a rate of its own."""
    n_days: np.ndarray
    """On which each series has a trial."""
    fewest_days: int
    """On each side of a change."""

    @classmethod
    def of(
        cls, days: np.ndarray, hits: np.ndarray, trials: np.ndarray, sizes: Any, fewest_days: int
    ) -> "Series | None":
        """Takes series x days. Returns None if no series has enough votes to show a change."""
        n_hits, n_trials = hits.sum(axis=1), trials.sum(axis=1)
        is_long = (n_trials >= 2 * FEWEST_VOTES) & ((trials > 0).sum(axis=1) >= 2 * fewest_days)
        can_change = is_long & (
            np.minimum(n_hits, n_trials - n_hits) >= LEAST_CHANGE * FEWEST_VOTES
        )
        if not can_change.any():
            return None
        is_used = trials[can_change].any(axis=0)
        hits, trials = (
            np.ascontiguousarray(own[can_change][:, is_used].T, dtype=float)
            for own in (hits, trials)
        )
        totals = hits.sum(axis=0), trials.sum(axis=0)
        most_gain = _log_chances(hits, trials).sum(axis=0) - _log_chances(*totals)
        weights = np.broadcast_to(sizes, can_change.shape)[can_change]
        n_days = (trials > 0).sum(axis=0, dtype=float)
        return cls(days[is_used], hits, trials, weights, most_gain, n_days, fewest_days)

    def best_stretch(self) -> list[int]:
        """The one or two days on which it begins or ends, if some rate differs enough there."""
        stretches = self._stretches()
        scores, changes = self._scores(stretches)
        best = int(scores.argmax())
        if changes[best] < LEAST_CHANGE:
            return []
        return [int(self.days[at]) for at in stretches[best] if 0 < at < self.days.size]

    def best_cut(self) -> int:
        """The first day after the likeliest single change."""
        cuts = np.arange(self.fewest_days, self.days.size - self.fewest_days + 1)
        scores, _ = self._scores(np.column_stack([np.zeros_like(cuts), cuts]))
        return int(self.days[cuts[scores.argmax()]])

    def score(self) -> float:
        return float(self._scores(self._stretches())[0].max())

    def statistics(self, n_shuffles: int, stream: np.ndarray) -> np.ndarray:
        """The best score of the days as they are, and then of so many random orders."""
        best = np.empty(1 + n_shuffles)
        stretches, order = self._stretches(), np.arange(self.days.size)
        _shuffle_and_score(self, stretches, self._room(stretches), order, stream, best)
        return best

    def _scores(self, stretches: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """For each stretch its score, and the largest gap between a rate in it and outside."""
        room, order = self._room(stretches), np.arange(self.days.size)
        _shuffle_and_score(self, stretches, room, order, np.zeros(1, np.uint64), np.empty(1))
        return room.scores, room.changes

    def _room(self, stretches: np.ndarray) -> "_Room":
        counts = np.arange(self.trials.sum(axis=0).max() + 3.0)
        sums = np.zeros((2, self.days.size + 1, self.weights.size), dtype=np.int32)
        return _Room(special.xlogy(counts, counts), sums, *np.empty((2, len(stretches))))

    def _stretches(self) -> np.ndarray:
        """Rows of a first and a stop: all that begin on the first day, and a grid of the others."""
        n_days, fewest = self.days.size, self.fewest_days
        growth, overlap = (1.4, 5) if n_days <= _FINE_UP_TO else (2.0, 2)
        stops = np.arange(fewest, n_days - fewest + 1)
        is_kept = np.minimum(stops, n_days - stops) < _FINE_UP_TO // 8
        stops = stops[is_kept | (stops % math.ceil(n_days / _FINE_UP_TO) == 0)]
        found, length = [np.column_stack([np.zeros_like(stops), stops])], DAYS_OF_A_REALIGNMENT
        while length <= n_days - 2 * fewest:
            firsts = np.arange(fewest, n_days - fewest - length + 1, math.ceil(length / overlap))
            found.append(np.column_stack([firsts, firsts + length]))
            length = math.ceil(growth * length)
        return np.concatenate(found)


def _log_chances(hits: np.ndarray, trials: np.ndarray) -> np.ndarray:
    misses = np.maximum(trials - hits, 0)
    return special.xlogy(hits, hits) + special.xlogy(misses, misses) - special.xlogy(trials, trials)


class _Room(NamedTuple):
    x_log_x: np.ndarray
    """For every count."""
    sums: np.ndarray
    """Of the hits and of the trials, before each day. Whole numbers, to look up in the table."""
    scores: np.ndarray
    changes: np.ndarray


@compiled
def _shuffle_and_score(
    series: Series,
    stretches: np.ndarray,
    room: _Room,
    order: np.ndarray,
    stream: np.ndarray,
    best: np.ndarray,
) -> None:
    for draw in range(best.size):
        for at in range(order.size - 1 if draw else 0):
            other = at + below(stream, order.size - at)
            order[at], order[other] = order[other], order[at]
        for own in range(series.weights.size):
            hits = misses = 0.5
            for at in range(order.size):
                hits += series.hits[order[at], own]
                misses += max(series.trials[order[at], own] - series.hits[order[at], own], 0.0)
                room.sums[0, at + 1, own] = int(hits)
                room.sums[1, at + 1, own] = int(hits) + int(misses)
        best[draw] = _score_stretches(series, stretches, room, best.size == 1)


@compiled_part
def _score_stretches(
    series: Series, stretches: np.ndarray, room: _Room, with_changes: bool
) -> float:
    hits, trials, last, best = room.sums[0], room.sums[1], room.sums.shape[1] - 1, 0.0
    for at in range(stretches.shape[0]):
        first, stop = np.uint64(stretches[at, 0]), np.uint64(stretches[at, 1])
        score = change = 0.0
        for own in range(series.weights.size):
            k, n = hits[stop, own] - hits[first, own], trials[stop, own] - trials[first, own]
            all_k, all_n = hits[last, own], trials[last, own]
            if min(n, all_n - n) < FEWEST_VOTES:
                continue
            apart = _log_chance(k, n, room.x_log_x) + _log_chance(
                all_k - k, all_n - n, room.x_log_x
            )
            gain = apart - _log_chance(all_k, all_n, room.x_log_x)
            # One day's votes share a subject. A series that this makes erratic counts for less.
            spread = 2 * (series.most_gain[own] - gain)
            n_days = series.n_days[own]
            score += series.weights[own] * gain * n_days / max(spread, n_days)
            if with_changes:
                change = max(change, abs(k / n - (all_k - k) / (all_n - n)))
        score *= _FOR_TWO_CHANGES if first else 1.0
        room.scores[at], room.changes[at], best = score, change, max(best, score)
    return best


@compiled_part
def _log_chance(k: int, n: int, x_log_x: np.ndarray) -> float:
    """Of k hits in n trials, at the rate k / n."""
    return x_log_x[np.uint64(k)] + x_log_x[np.uint64(n - k)] - x_log_x[np.uint64(n)]
