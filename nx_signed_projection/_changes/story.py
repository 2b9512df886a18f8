"""The changes in words, for the terminal and the page alike."""

import textwrap
from dataclasses import dataclass
from functools import cached_property

from .._support.labels import node_label
from .._support.text import counted, inert, listed, shortened
from .moves import DRIFT, SWITCH, Move
from .realignments import FEWEST_DAYS, Shift, rate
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
        return shortened(self.timeline.blocs[bloc].label, 60)

    def name(self, move: Move) -> str:
        return shortened(node_label(*list(self.timeline.data.nodes.items())[move.rows[1]]), 40)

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
            )
            if n
        ]
        if found:
            return f"{listed(found)} in {span}."
        if n_days < 4 * FEWEST_DAYS:
            return (
                f"No change of sides was found in {span}, but that is too few to show most changes."
            )
        return f"No change of sides was found in {span}."

    @cached_property
    def realignments(self) -> list[str]:
        """A sentence for each date, about the pairs that weigh most."""
        shares, sentences = self.timeline.views.shares, []
        for day in self.realigned_on:
            shifts = [shift for shift in self.shifts if shift.day == day]
            shifts.sort(
                key=lambda own: (
                    -abs(rate(own.after) - rate(own.before))
                    * min(shares[own.bloc], shares[own.other]) ** 0.5
                )
            )
            first, *others = shifts[:_PAIRS_TOLD]
            parts = [
                f"From {self.timeline.text(day)}, {self._pair(first)} took the same side on "
                f"{rate(first.after):.0%} of {first.after[1]:,} contested votes, after "
                f"{rate(first.before):.0%} of {first.before[1]:,} before.",
                *(
                    f"{_capital(self._pair(own))} went from {rate(own.before):.0%} "
                    f"to {rate(own.after):.0%}."
                    for own in others
                ),
            ]
            if n_more := len(shifts[_PAIRS_TOLD:]):
                parts.append(f"{counted(n_more, 'more pair')} changed too.")
            sentences.append(" ".join(parts))
        return sentences

    def _pair(self, shift: Shift) -> str:
        return f"{self.label(shift.bloc)} and {self.label(shift.other)}"

    @cached_property
    def movers(self) -> list[tuple[Move, str, str]]:
        """The switches first. With each come the person's party at the time, and what happened."""
        told = []
        for move in sorted(self.moves, key=lambda own: own.kind != SWITCH):
            left, joined = self.label(move.left), self.label(move.joined)
            what = f"switched from voting with {left} to voting with {joined} {self.when(move.day)}"
            if move.kind == DRIFT:
                what = f"drifted from {left} toward {joined} around {self.timeline.text(move.day)}"
            what += (
                f", siding with the latter on {move.before[0]:,} of {move.before[1]:,} votes that "
                f"divided the two before then, and on {move.after[0]:,} of {move.after[1]:,} after"
            )
            told.append((move, ", then ".join(self.timeline.parties_around(move)), what))
        return told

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
        if any(move.kind == DRIFT for move in self.moves):
            lines.append("A drift can also come from a change of agenda, or of the blocs' members.")
        return inert("\n".join(lines))


def _capital(text: str) -> str:
    """Only our own words, since a party's name keeps its spelling."""
    return text[0].upper() + text[1:] if text.startswith(("camp ", "faction ")) else text
