"""Agreement over time as lines to draw: of pairs of blocs, and of one person with each bloc."""

from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from typing import NamedTuple

import numpy as np

from .realignments import pair_counts
from .story import Story

_MOST_SPANS, _LEAST_ITEMS_IN_SPAN = 24, 20
_FEWEST_VOTES = 5
"""Behind a point."""
_MOST_LINES, _MOST_BLOCS = 6, 4


class Line(NamedTuple):
    label: str
    shares: np.ndarray
    """For each span; NaN where it has too few votes."""


@dataclass(frozen=True, eq=False)
class Courses:
    story: Story
    period_of: np.ndarray | None = None
    """For each item of the data, if the user chose the spans."""
    breaks: tuple[int, ...] = ()
    """Further days on which a span begins, such as those of a person's moves."""

    @cached_property
    def _span_of(self) -> np.ndarray:
        """For each column, or -1. Spans have as many contested items, and end at realignments."""
        timeline = self.story.timeline
        day_of, is_contested = timeline.history.day_of, timeline.views.is_contested
        if self.period_of is not None:
            return self.period_of[timeline.history.items]
        size = max(_LEAST_ITEMS_IN_SPAN, is_contested.sum() / _MOST_SPANS)
        firsts, breaks = [], sorted({*self.story.realigned_on, *self.breaks})
        for days in np.split(day_of[is_contested], np.searchsorted(day_of[is_contested], breaks)):
            firsts += [
                own[0] for own in np.array_split(days, max(days.size // size, 1)) if own.size
            ]
        return np.searchsorted(np.unique(firsts), day_of, side="right") - 1

    @cached_property
    def _spans(self) -> tuple[np.ndarray, np.ndarray]:
        """The contested columns span by span, and where each span starts among them."""
        columns = np.flatnonzero(self.story.timeline.views.is_contested & (self._span_of >= 0))
        columns = columns[np.argsort(self._span_of[columns], kind="stable")]
        return columns, np.unique(self._span_of[columns], return_index=True)[1]

    @cached_property
    def days(self) -> np.ndarray:
        """The day of each span's middle item."""
        columns, starts = self._spans
        middles = (starts + np.append(starts[1:], columns.size)[: starts.size]) // 2
        return self.story.timeline.history.day_of[columns[middles]]

    @cached_property
    def lines(self) -> list[Line]:
        """The pairs that changed, or else the largest.

        Two blocs alone can never agree on a contested item, so there the lines are the movers'.
        """
        story, (columns, starts) = self.story, self._spans
        views, blocs = story.timeline.views, story.timeline.blocs
        if not columns.size:
            return []
        if len(blocs) == 2:
            moves = {story.timeline.person(move): move for move, *_ in reversed(story.movers)}
            return [
                Line(
                    f"{story.name(move)} and {story.label(move.joined)}",
                    self.of(person)[move.joined],
                )
                for person, move in reversed(moves.items())
            ][:_MOST_LINES]
        shares = _shares(*pair_counts(views.sides[:, columns], starts))
        pairs = list(combinations(range(len(blocs)), 2))
        changed = {(shift.bloc, shift.other) for shift in story.shifts}
        drawn = [at for at in range(len(pairs)) if np.isfinite(shares[at]).sum() > 1]
        drawn = [at for at in drawn if pairs[at] in changed] or drawn
        drawn.sort(key=lambda at: -views.shares[list(pairs[at])].prod())
        return [
            Line(" and ".join(map(story.label, pairs[at])), shares[at])
            for at in drawn[:_MOST_LINES]
        ]

    def of(self, person: int) -> np.ndarray:
        """Blocs x spans: the share of a person's contested votes that were cast with each."""
        career = self.story.timeline.careers.of(self.story.timeline.people[person])
        columns, starts = self._spans
        spans = self._span_of[career.columns]
        places = np.searchsorted(self._span_of[columns[starts]], spans[spans >= 0])
        cells = 3 * places + 1
        counts = np.array(
            [
                np.bincount(cells + own, minlength=3 * starts.size)
                for own in career.with_bloc.compress(spans >= 0, axis=1)
            ]
        )
        n_against, n_with = counts[:, 0::3], counts[:, 2::3]
        return _shares(n_with, n_with + n_against)

    def on_card(self, person: int) -> dict[int, np.ndarray]:
        """The lines of the blocs that the person moved between, and of the largest."""
        shares = self.of(person)
        moves = (own for own in self.story.moves if self.story.timeline.person(own) == person)
        blocs = [
            *(bloc for move in moves for bloc in (move.left, move.joined)),
            *range(len(shares)),
        ]
        shown = [bloc for bloc in dict.fromkeys(blocs) if np.isfinite(shares[bloc]).sum() > 1]
        return {bloc: shares[bloc] for bloc in shown[:_MOST_BLOCS]}


def _shares(hits: np.ndarray, trials: np.ndarray) -> np.ndarray:
    return hits / np.where(trials >= _FEWEST_VOTES, trials, np.nan)
