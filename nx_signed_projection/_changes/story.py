"""The changes in words, for the terminal and the page alike."""

import textwrap
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .._support.text import counted, inert, listed, shortened
from .history import person_label
from .moves import DRIFT, EPISODE, SWITCH, Move
from .realignments import Shift, rate
from .rules import DAYS_OF_A_REALIGNMENT
from .timeline import Timeline

_PAIRS_TOLD, _LINES_PRINTED = 3, 8
_WIDTH = 100


@dataclass(frozen=True, eq=False)
class Story:
    timeline: Timeline
    shifts: list[Shift]
    moves: list[Move]

    @cached_property
    def realigned_on(self) -> list[int]:
        return sorted({shift.day for shift in self.shifts})

    def label(self, bloc: int) -> str:
        return shortened(self.timeline.blocs[bloc].label, 90)

    def name(self, move: Move) -> str:
        rows = self.timeline.people[self.timeline.person(move)]
        return shortened(person_label(self.timeline.data, rows), 40)

    def when(self, day: int) -> str:
        return f"{'on' if self.timeline.has_dates else 'at'} {self.timeline.text(day)}"

    @property
    def headline(self) -> str:
        timeline, n_days = self.timeline, self.timeline.history.days.size
        if timeline.why_not_searched:
            return timeline.why_not_searched
        span = f"{counted(n_days, timeline.unit)} with votes"
        span += f", from {timeline.text(0)} to {timeline.text(-1)}"
        kinds = [move.kind for move in self.moves]
        found = [
            counted(n, noun)
            for n, noun in (
                (len(self.realigned_on), "realignment"),
                (kinds.count(SWITCH), SWITCH),
                (kinds.count(DRIFT), DRIFT),
                (kinds.count(EPISODE) // 2, EPISODE),
            )
            if n
        ]
        if found:
            return f"{listed(found)} in {span}."
        if n_days < 4 * DAYS_OF_A_REALIGNMENT:
            return (
                f"No change of sides was found in {span}, but that is too few to show most changes."
            )
        return f"No change of sides was found in {span}."

    @cached_property
    def realignments(self) -> list[str]:
        """A sentence for each date, about the pairs that weigh most."""
        sentences, told = [], set[Shift]()
        for day in self.realigned_on:
            shifts = [own for own in self.shifts if own.day == day and own not in told]
            if not shifts:
                continue
            first, *others = sorted(shifts, key=self._weight, reverse=True)
            parts = [
                f"From {self.timeline.text(day)}, {self._pair(first)} took the same side on "
                f"{rate(first.after):.0%} of {first.after[1]:,} contested votes, after "
                f"{rate(first.before):.0%} of {first.before[1]:,} before{self._end_of(first)}."
            ]
            if back := self._reversal(first):
                told |= {own for own in map(self._reversal, shifts) if own and own.day == back.day}
            for own in others[: _PAIRS_TOLD - 1]:
                then = self._reversal(own)
                parts.append(
                    f"{_capital(self._pair(own))} went from {rate(own.before):.0%} to "
                    f"{rate(own.after):.0%}"
                    + (f", and back to {rate(then.after):.0%}." if then and then in told else ".")
                )
            if n_more := len(shifts[_PAIRS_TOLD:]):
                parts.append(f"{counted(n_more, 'more pair')} changed too.")
            sentences.append(" ".join(parts))
        return sentences

    def _weight(self, shift: Shift) -> float:
        smaller = self.timeline.views.shares[[shift.bloc, shift.other]].min()
        return float(abs(rate(shift.after) - rate(shift.before)) * smaller**0.5)

    def _reversal(self, shift: Shift) -> Shift | None:
        """The pair's next change, if that comes soon and goes the other way."""
        pair = shift.bloc, shift.other
        later = (
            own for own in self.shifts if (own.bloc, own.other) == pair and own.day > shift.day
        )
        back = min(later, default=None)
        if back and self.timeline.is_short(shift.day, back.day) and _rose(back) != _rose(shift):
            return back
        return None

    def _end_of(self, shift: Shift) -> str:
        if not (back := self._reversal(shift)):
            return ""
        views, (start, stop) = (
            self.timeline.views,
            self.timeline.history.day_starts[[shift.day, back.day]],
        )
        product = views.sides[shift.bloc] * views.sides[shift.other] * views.is_contested
        columns = start + np.flatnonzero(product[start:stop] == (1 if _rose(shift) else -1))
        return (
            f"{self._mostly_on(columns)}; that ended {self.when(back.day)}, when the share went "
            f"back to {rate(back.after):.0%}"
        )

    def _mostly_on(self, columns: np.ndarray) -> str:
        subject = self.timeline.main_subject(columns)
        return f", a change that came mostly on {shortened(subject, 60)}" if subject else ""

    def _pair(self, shift: Shift) -> str:
        return f"{self.label(shift.bloc)} and {self.label(shift.other)}"

    @cached_property
    def movers(self) -> list[tuple[Move, str, str]]:
        """The switches first. With each come the person's party at the time, and what happened.

        An episode is told once, with its first move.
        """
        episodes = self.timeline.soon_undone([own for own in self.moves if own.kind == EPISODE])
        moves = [own for own in self.moves if own.kind != EPISODE or own in episodes]
        return [
            (
                move,
                ", then ".join(self.timeline.parties_around(move)),
                self._episode(move, episodes[move]) if move in episodes else self._move(move),
            )
            for move in sorted(moves, key=lambda own: (SWITCH, DRIFT, EPISODE).index(own.kind))
        ]

    def _move(self, move: Move) -> str:
        """Only one who ends up closer to another bloc is said to have moved toward it."""
        left, joined = self.label(move.left), self.label(move.joined)
        before, after = ("{:,} of {:,}".format(*own) for own in (move.before, move.after))
        counts = f"on {before} votes that divided the two before then, and on {after} after"
        date = self.timeline.text(move.day)
        if move.kind == SWITCH:
            what = f"switched from voting with {left} to voting with {joined} {self.when(move.day)}"
            return f"{what}, siding with the latter {counts}"
        if rate(move.before) < 0.5 < rate(move.after):
            what = f"drifted from {left} toward {joined} around {date}"
            return f"{what}, siding with the latter {counts}"
        if rate(move.after) > 0.5 or move.rows[1] in self.timeline.blocs[move.joined].rows:
            return f"sided with {joined} against {left} more often from around {date}: {counts}"
        return (
            f"broke with {left} more often from around {date}: on {before} votes where that bloc "
            f"opposed {joined} before then, and on {after} after"
        )

    def _episode(self, away: Move, back: Move) -> str:
        timeline, left, joined = self.timeline, self.label(away.left), self.label(away.joined)
        career = timeline.careers.of(timeline.people[timeline.person(away)])
        votes = career.span(away.day, back.day)
        with_left, with_joined = career.with_bloc[[away.left, away.joined], votes]
        subject = self._mostly_on(career.columns[votes][(with_left < 0) & (with_joined > 0)])
        before, during = ("{:,} of {:,}".format(*own) for own in (away.before, away.after))
        return (
            f"had an episode from {timeline.text(away.day)} until {timeline.text(back.day)}, "
            f"breaking with {left} on {during} votes where that bloc opposed {joined}, after "
            f"{before} before{subject}"
        )

    @property
    def cautions(self) -> list[str]:
        cautions = []
        if (self.shifts or self.moves) and self.timeline.history.subjects is None:
            cautions.append(
                "The votes have no subjects, so a long debate on one bill can look like a change."
            )
        if any(move.kind == DRIFT for move in self.moves):
            cautions.append(
                "A drift can also come from a change of agenda, or of the blocs' members."
            )
        return cautions

    def as_text(self) -> str:
        moves = []
        for move, party, what in self.movers:
            name = self.name(move)
            moves.append(f"{name}{f' ({shortened(party, 80)})' if party else ''} {what}.")
        lines = [textwrap.fill(self.headline, _WIDTH)]
        for sentences, table in (self.realignments, "realignment"), (moves, "move"):
            lines += [
                textwrap.fill(
                    own,
                    _WIDTH,
                    initial_indent="  ",
                    subsequent_indent="    ",
                    break_on_hyphens=False,
                )
                for own in sentences[:_LINES_PRINTED]
            ]
            if n_more := len(sentences[_LINES_PRINTED:]):
                lines.append(f"  ... and {counted(n_more, f'more {table}')}")
        return inert("\n".join([*lines, *self.cautions]))


def _rose(shift: Shift) -> bool:
    return rate(shift.after) > rate(shift.before)


def _capital(text: str) -> str:
    """Only our own words, since a party's name keeps its spelling."""
    return text[0].upper() + text[1:] if text.startswith(("the ", "camp ", "faction ")) else text
