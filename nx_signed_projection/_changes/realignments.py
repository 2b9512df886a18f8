"""Days on which pairs of blocs change how often they take the same side."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from .._camps.groups import group_words
from .blocs import Bloc, Views
from .history import History
from .scan import FEWEST_VOTES, LEAST_CHANGE, Series

FEWEST_DAYS = 10
"""On each side."""
_SMALL = 0.1
"""Of the votes."""
_LEAST_Z = 2.0
"""A pair is listed only if its own change stands so far above what shuffled days give."""
_FEWEST_OWN_VOTES = 10
"""On each side, for a member to count as having sat through a change."""


class Shift(NamedTuple):
    """One pair's part in a realignment. Pickles hold it, so it must not move."""

    day: int
    bloc: int
    other: int
    before: tuple[int, int]
    """The contested items on which they agreed, and those on which both had a view."""
    after: tuple[int, int]
    p_value: float


def rate(counts: tuple[int, int]) -> float:
    return counts[0] / max(counts[1], 1)


def pair_counts(sides: np.ndarray, starts: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Pairs x spans: the agreements and the shared views, in spans that begin at these columns."""
    found = np.zeros((2, len(sides) * (len(sides) - 1) // 2, starts.size), dtype=np.int32)
    for pair, (bloc, other) in enumerate(zip(*np.triu_indices(len(sides), 1), strict=True)):
        product = sides[bloc] * sides[other]
        found[:, pair] = np.add.reduceat(
            [product > 0, product != 0], starts, axis=1, dtype=np.int32
        )
    return found[0], found[1]


@dataclass(frozen=True, eq=False)
class Alignment:
    """The record of all pairs of blocs."""

    history: History
    blocs: list[Bloc]
    views: Views

    @cached_property
    def _pairs(self) -> np.ndarray:
        return np.column_stack(np.triu_indices(len(self.blocs), 1))

    @cached_property
    def _counts(self) -> tuple[np.ndarray, np.ndarray]:
        sides = self.views.sides * self.views.is_contested
        return pair_counts(sides, self.history.day_starts[:-1])

    @cached_property
    def _is_a_wing(self) -> np.ndarray:
        """Small, and no party. One bill can turn such a group, so more votes are asked of it."""
        are_known = any(bloc.party for bloc in self.blocs)
        is_faction = np.array(
            [are_known and bloc.label.endswith(group_words(bloc.name)) for bloc in self.blocs]
        )
        return is_faction & (self.views.shares < _SMALL)

    def series(self, first: int, stop: int, cut: int | None = None) -> Series | None:
        hits, trials = (own[:, first:stop] for own in self._counts)
        sizes = self.views.shares[self._pairs].prod(axis=1) ** 0.25
        return Series.of(np.arange(first, stop), hits, trials, sizes, FEWEST_DAYS)

    def change(self, first: int, cut: int, stop: int, p_value: float) -> list[Shift] | None:
        shifts = []
        for pair, hits, trials in zip(self._pairs.tolist(), *self._counts, strict=True):
            before, after = (
                (int(hits[side].sum()), int(trials[side].sum()))
                for side in (slice(first, cut), slice(cut, stop))
            )
            change = rate(after) - rate(before)
            fewest = FEWEST_VOTES * (2 if self._is_a_wing[pair].any() else 1)
            if min(before[1], after[1]) < fewest or abs(change) < LEAST_CHANGE:
                continue
            is_sure = _stands_out(hits[first:stop], trials[first:stop], cut - first)
            if is_sure and self._change_among_stayers(pair, first, cut, stop) / change >= 0.5:
                shifts.append(Shift(cut, pair[0], pair[1], before, after, p_value))
        return shifts or None

    def _change_among_stayers(self, pair: list[int], first: int, cut: int, stop: int) -> float:
        """Turnover changes what a bloc is, so ask only those who voted on both sides."""
        start, middle, end = self.history.day_starts[[first, cut, stop]]
        stayers = []
        for bloc in pair:
            rows = self.blocs[bloc].rows
            columns = (self.history.ties_of([row])[0] for row in rows.tolist())
            n_votes = np.diff([np.searchsorted(own, [start, middle, end]) for own in columns])
            stayers.append(rows[n_votes.min(axis=1) >= _FEWEST_OWN_VOTES])
        sides = Views.of(self.history.votes, stayers).sides * self.views.is_contested
        hits, trials = pair_counts(sides[:, start:end], np.array([0, middle - start]))
        return float(np.diff(hits[0] / trials[0])[0]) if trials.all() else 0.0


def _stands_out(hits: np.ndarray, trials: np.ndarray, cut: int) -> bool:
    residuals, n_before = hits - trials * hits.sum() / trials.sum(), np.count_nonzero(trials[:cut])
    n_days = np.count_nonzero(trials)
    variance = (residuals**2).sum() * n_before * (n_days - n_before) / (n_days * (n_days - 1))
    return bool(residuals[:cut].sum() ** 2 >= _LEAST_Z**2 * variance)
