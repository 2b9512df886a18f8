"""Days on which one person changes sides between two blocs."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from .._camps.findings.dissent import view_of
from .blocs import Views
from .history import History
from .realignments import rate, rise
from .rules import DAYS_OF_A_MOVE, FEWEST_VOTES, LEAST_CHANGE, LEAST_SWITCH, TOGETHER
from .scan import Series

SWITCH, DRIFT, EPISODE = "switch", "drift", "episode"
_LEAST_APPROACH = 0.08
"""By which a move changes the agreement with each of the two blocs, over all contested votes."""
_NEARLY_AS_CLOSE = 0.05
"""Of a person's contested votes. Within it their own bloc is their home, so that they do not seem
to move when their whole bloc does."""


Counts = tuple[int, int]


class Move(NamedTuple):
    """Pickles hold it, so it must not move."""

    day: int
    rows: tuple[int, int]
    """The person's node before the move and after it."""
    kind: str
    left: int
    joined: int
    before: tuple[int, int]
    """The votes with the bloc joined, and all votes on which the two blocs were opposed."""
    after: tuple[int, int]
    p_value: float


@dataclass(frozen=True, eq=False)
class Career:
    """One person's record: their votes on contested items, beside each bloc's view without them."""

    columns: np.ndarray
    days: np.ndarray
    rows: np.ndarray
    with_bloc: np.ndarray
    """Blocs x votes: +1 with the bloc, -1 against it, and 0 where it has no view."""
    weights: np.ndarray
    own_bloc: int
    """Or -1."""

    def span(self, first: int, stop: int) -> slice:
        return slice(*np.searchsorted(self.days, [first, stop]).tolist())

    def home(self, votes: slice) -> int:
        """The bloc that the person agrees with most."""
        scores = self.with_bloc[:, votes].sum(axis=1, dtype=np.int32).astype(float)
        if self.own_bloc >= 0:
            scores[self.own_bloc] += _NEARLY_AS_CLOSE * (votes.stop - votes.start)
        return int(scores.argmax())

    def choices(self, home: int, votes: slice) -> list[tuple[int, int]]:
        """The pairs of blocs between which the person is seen to choose."""
        n_opposed = (self.with_bloc[:, votes] * self.with_bloc[home, votes] < 0).sum(axis=1)
        return [(home, other) for other in np.flatnonzero(n_opposed >= 2 * FEWEST_VOTES).tolist()]

    def series(
        self, first: int, stop: int, cut: int | None = None, *, is_weighted: bool = True
    ) -> Series | None:
        votes = self.span(first, stop)
        if cut is None:
            pairs = self.choices(self.home(votes), votes)
        else:
            pairs = list(self._changed_pairs(first, cut, stop))
        if not pairs:
            return None
        own, theirs = (self.with_bloc[blocs, votes] for blocs in np.transpose(pairs))
        starts = np.flatnonzero(np.diff(self.days[votes], prepend=-1))
        is_opposed, weights = own * theirs < 0, self.weights[votes] if is_weighted else 1.0
        hits, trials = (
            np.add.reduceat(counted * weights, starts, axis=1)
            for counted in (is_opposed & (theirs > 0), is_opposed)
        )
        return Series.of(self.days[votes][starts], hits, trials, 1.0, DAYS_OF_A_MOVE)

    def change(self, first: int, cut: int, stop: int, p_value: float) -> Move | None:
        if not (found := self._changed_pairs(first, cut, stop)):
            return None
        earlier, later = self.span(first, cut), self.span(cut, stop)
        old, new = self.home(earlier), self.home(later)
        # The two homes say it best. Without them, take the pair that shows it most surely.
        left, joined = max(found, key=lambda pair: (pair == (old, new), _sureness(*found[pair])))
        if self._went_with_a_bloc(left, joined, earlier, later):
            return None
        before, after = found[left, joined]
        is_switch = old != new and rate(after) - rate(before) >= LEAST_SWITCH
        # The record of a change of party seldom has the very day on which the votes change.
        around = self.rows[later.start - FEWEST_VOTES : later.start + FEWEST_VOTES]
        rows = int(around[0]), int(around[-1])
        return Move(cut, rows, SWITCH if is_switch else DRIFT, left, joined, before, after, p_value)

    def _went_with_a_bloc(self, left: int, joined: int, earlier: slice, later: slice) -> bool:
        """Whether a bloc crossed at the same time that was as close to the person all along.

        The move is then part of that bloc's realignment.
        """
        opposed = np.flatnonzero(self.with_bloc[left] * self.with_bloc[joined] < 0)
        at = np.searchsorted(opposed, later.start)
        nearest = opposed[:at][-FEWEST_VOTES:], opposed[at:][:FEWEST_VOTES]
        is_with = np.ones(len(self.with_bloc), dtype=bool)
        for bloc, span, votes in zip((left, joined), (earlier, later), nearest, strict=True):
            dissent = (self.with_bloc[:, span] < 0).mean(axis=1)
            is_with &= dissent <= dissent[bloc] + _NEARLY_AS_CLOSE
            is_with &= (self.with_bloc[:, votes] > 0).mean(axis=1) >= TOGETHER
        return bool(np.delete(is_with, [left, joined]).any())

    def _changed_pairs(self, first: int, cut: int, stop: int) -> dict[Counts, list[Counts]]:
        """For a bloc left and a bloc joined, the votes with the latter before and after."""
        earlier, later, both = self.span(first, cut), self.span(cut, stop), self.span(first, stop)
        old, new = self.home(earlier), self.home(later)
        pairs = self.choices(old, both) + [pair[::-1] for pair in self.choices(new, both)]
        found, is_spell = {}, (both.start > 0, both.stop < self.days.size)
        for left, joined in pairs:
            plain, weighted = zip(
                *(self._siding(left, joined, side) for side in (earlier, later)), strict=True
            )
            if min(rise(plain, is_spell), rise(weighted, is_spell)) < LEAST_CHANGE:
                continue
            if self._has_moved(left, joined, (earlier, later), plain):
                found[left, joined] = list(plain)
        return found

    def _has_moved(
        self, left: int, joined: int, spans: tuple[slice, slice], counts: tuple[Counts, ...]
    ) -> bool:
        """Whether the person changed, and not merely the items on which the two blocs differ.

        One who stays put comes no nearer to a bloc, and one who goes with their own gets no
        farther from it. Between close allies neither can show, but their rift keeps its size.
        """
        nearer, farther = (
            way * (self._agreement(bloc, spans[1]) - self._agreement(bloc, spans[0]))
            for bloc, way in ((joined, 1), (left, -1))
        )
        rifts = [n / (span.stop - span.start) for (_, n), span in zip(counts, spans, strict=True)]
        is_large = rate(counts[1]) - rate(counts[0]) >= LEAST_SWITCH
        return min(nearer, farther) >= _LEAST_APPROACH or (is_large and max(rifts) < 2 * min(rifts))

    def _agreement(self, bloc: int, votes: slice) -> float:
        sides = self.with_bloc[bloc, votes]
        return float(np.count_nonzero(sides > 0) / np.count_nonzero(sides))

    def _siding(self, left: int, joined: int, votes: slice) -> tuple[Counts, tuple[float, float]]:
        """The votes with `joined` among those that divide the two, plain and weighted."""
        is_opposed = self.with_bloc[left, votes] * self.with_bloc[joined, votes] < 0
        if np.unique(self.days[votes][is_opposed]).size < DAYS_OF_A_MOVE:
            return (0, 0), (0, 0)
        is_with, weights = self.with_bloc[joined, votes][is_opposed] > 0, self.weights[votes]
        weights = weights[is_opposed]
        return (int(is_with.sum()), is_with.size), (weights @ is_with, weights.sum())


def _sureness(before: tuple[int, int], after: tuple[int, int]) -> float:
    return (rate(after) - rate(before)) ** 2 / (1 / before[1] + 1 / after[1])


@dataclass(frozen=True, eq=False)
class Careers:
    """Makes anyone's `Career`."""

    history: History
    blocs: list[np.ndarray]
    views: Views

    @cached_property
    def _bloc_of(self) -> np.ndarray:
        bloc_of = np.full(self.history.votes.shape[0], -1)
        for number, rows in enumerate(self.blocs):
            bloc_of[rows] = number
        return bloc_of

    @cached_property
    def _weights(self) -> np.ndarray:
        return self.history.weights(self.views.is_contested)

    def of(self, person: list[int]) -> Career:
        columns, signs, rows = self.history.ties_of(person)
        is_contested = self.views.is_contested[columns]
        columns, signs, rows = columns[is_contested], signs[is_contested], rows[is_contested]
        sides = self.views.sides.take(columns, axis=1)
        for row in person:
            if (bloc := self._bloc_of[row]) >= 0:
                own = np.flatnonzero(rows == row) if len(person) > 1 else slice(None)
                n_for, n_against = self.views.counts[:, bloc].take(columns[own], axis=1)
                others = n_for - (signs[own] > 0), n_against - (signs[own] < 0)
                view = view_of(*others, self.views.quorum[bloc, columns[own]] - 1)
                # Where the others are divided, the person's own vote may make the bloc's view.
                sides[bloc, own] = np.where((view == 0) & (sum(others) > 1), sides[bloc, own], view)
        main_row = max(person, key=lambda row: np.count_nonzero(rows == row))
        days, weights = self.history.day_of[columns], self._weights[columns]
        return Career(columns, days, rows, sides * signs, weights, int(self._bloc_of[main_row]))
