"""Days on which pairs of blocs change how often they take the same side."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from .blocs import Views
from .history import History
from .rules import DAYS_OF_A_REALIGNMENT, FEW_VOTES, FEWEST_IN_A_SPELL, FEWEST_VOTES, LEAST_CHANGE
from .scan import Series

_LEAST_Z = 2.0
"""A pair is listed only if its own change stands so far above what shuffled days give."""


class Shift(NamedTuple):
    """One pair's part in a realignment. Pickles hold it, so it must not move."""

    day: int
    bloc: int
    other: int
    before: tuple[int, int]
    """The contested items on which they agreed, and those on which both had a view."""
    after: tuple[int, int]
    p_value: float


def rate(counts: tuple[float, float]) -> float:
    return counts[0] / max(counts[1], 1)


def rise(counts: Sequence[tuple[float, float]], is_spell: tuple[bool, bool]) -> float:
    """Of a rate, from the counts before a cut to those after; 0 if either has too few votes."""
    for (_, n_votes), own in zip(counts, is_spell, strict=True):
        if n_votes < (FEWEST_IN_A_SPELL if own else FEWEST_VOTES):
            return 0.0
    return rate(counts[1]) - rate(counts[0])


def pair_counts(sides: np.ndarray, starts: np.ndarray, weights: Any = 1) -> np.ndarray:
    """2 x pairs x spans: the agreements and the shared views. Spans begin at these columns."""
    n_pairs = len(sides) * (len(sides) - 1) // 2
    found = np.zeros((2, n_pairs, starts.size), dtype=np.result_type(weights, np.int64))
    for pair, (bloc, other) in enumerate(zip(*np.triu_indices(len(sides), 1), strict=True)):
        product = sides[bloc] * sides[other]
        counted = np.array([product > 0, product != 0]) * weights
        found[:, pair] = np.add.reduceat(counted, starts, axis=1)
    return found


@dataclass(frozen=True, eq=False)
class Alignment:
    """The record of all pairs of blocs."""

    history: History
    blocs: list[np.ndarray]
    views: Views

    @cached_property
    def _pairs(self) -> np.ndarray:
        return np.column_stack(np.triu_indices(len(self.blocs), 1))

    @cached_property
    def _sides(self) -> np.ndarray:
        return self.views.sides * self.views.is_contested

    @cached_property
    def _counts(self) -> np.ndarray:
        return pair_counts(self._sides, self.history.day_starts[:-1])

    @cached_property
    def _weighted(self) -> np.ndarray:
        weights = self.history.weights(self.views.is_contested)
        return pair_counts(self._sides, self.history.day_starts[:-1], weights)

    def series(
        self, first: int, stop: int, cut: int | None = None, *, is_weighted: bool = True
    ) -> Series | None:
        hits, trials = (self._weighted if is_weighted else self._counts)[:, :, first:stop]
        sizes = self.views.shares[self._pairs].prod(axis=1) ** 0.25
        return Series.of(np.arange(first, stop), hits, trials, sizes, DAYS_OF_A_REALIGNMENT)

    def change(self, first: int, cut: int, stop: int, p_value: float) -> list[Shift] | None:
        """It must show in the weighted votes and in the plain ones, which are reported."""
        shifts, is_spell = [], (first > 0, stop < self.history.days.size)
        for at, pair in enumerate(self._pairs.tolist()):
            plain, weighted = (
                [
                    tuple(own[:, at, a:b].sum(axis=1).tolist())
                    for a, b in ((first, cut), (cut, stop))
                ]
                for own in (self._counts, self._weighted)
            )
            change = rise(plain, is_spell)
            if (
                min(abs(change), np.sign(change) * rise(weighted, is_spell)) >= LEAST_CHANGE
                and _stands_out(self._weighted[:, at, first:stop], cut - first)
                and self._change_among_stayers(pair, first, cut, stop) / change >= 0.5
            ):
                shifts.append(Shift(cut, pair[0], pair[1], plain[0], plain[1], p_value))
        return shifts or None

    def _change_among_stayers(self, pair: list[int], first: int, cut: int, stop: int) -> float:
        """Turnover changes what a bloc is, so ask only those who voted on both sides."""
        start, middle, end = self.history.day_starts[[first, cut, stop]]
        stayers = []
        for bloc in pair:
            rows = self.blocs[bloc]
            columns = (self.history.ties_of([row])[0] for row in rows.tolist())
            n_votes = np.diff([np.searchsorted(own, [start, middle, end]) for own in columns])
            stayers.append(rows[n_votes.min(axis=1) >= FEW_VOTES])
        sides = Views.of(self.history.votes, stayers).sides * self.views.is_contested
        hits, trials = pair_counts(sides[:, start:end], np.array([0, middle - start]))
        return float(np.diff(hits[0] / trials[0])[0]) if trials.all() else 0.0


def _stands_out(counts: np.ndarray, cut: int) -> bool:
    hits, trials = counts
    residuals, n_before = hits - trials * hits.sum() / trials.sum(), np.count_nonzero(trials[:cut])
    n_days = np.count_nonzero(trials)
    variance = (residuals**2).sum() * n_before * (n_days - n_before) / (n_days * (n_days - 1))
    return bool(residuals[:cut].sum() ** 2 >= _LEAST_Z**2 * variance)
