"""Which column dates the items, and each item's date."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ..._support.date_numbers import DoubtfulDatesError
from ..._support.errors import InputError
from ..._support.headings import points_as_date
from ..._support.times import UNSAID, read_times, time_text
from ..deciding.decision import Decision
from ..deciding.key import Key
from ..doubt import Change, Doubt
from ..parsing.grid import show
from ..request import Request
from .facts import HEADER, Fact
from .ties import Ids

_LIKE_A_DATE = re.compile(
    r"\d{4}([-/.])\d\d?\1\d|\d\d?/\d\d?/\d\d|\d\d?([-.])\d\d?\2\d{4}"
    r"|\d\d?[ -][A-Za-z]{3,9}[ -]\d\d|[A-Za-z]{3,9} \d\d?, \d{4}"
    r"|\d\d?[A-Za-z]{3}\d{4}$|(19|20)\d\d(0\d|1[0-2])[0-3]\d$"
)
_SAMPLED_TIES = 200


class Dates(NamedTuple):
    source: Fact | None = None
    times: np.ndarray = np.arange(0)
    """For each item, if there is a `source`."""
    assumed: str = ""
    """How any numbers were read."""
    why_not: str = ""
    doubts: tuple[Doubt, ...] = ()

    def describe(self, *, with_range: bool) -> str:
        if not self.source:
            return ""
        known = self.times[~pd.isna(self.times)]
        span = f" ({time_text(known.min())} to {time_text(known.max())})" if with_range else ""
        return f"dates from {self.source.title}{span} {self.assumed}".strip()

    def write(self, records: Sequence[dict[Any, Any]], request: Request) -> None:
        """A table's own ``date`` stays as it is written, unless the caller spoke of dates."""
        replaces = request.selects or request.time is not None or request.spelling != UNSAID
        for record, time in zip(records, self.times, strict=False):
            if replaces:
                record.pop("date", None)
            if isinstance(time, np.datetime64) and not np.isnat(time):
                record.setdefault("date", time_text(time))
            elif not pd.isna(time):
                record.setdefault("date", float(time) if time % 1 else int(time))


@dataclass(frozen=True, eq=False)
class Dating:
    decision: Decision
    facts: Sequence[Fact]
    items: Ids
    """Those to be dated: the layer that is not projected."""
    are_columns: bool
    """Whether they are a matrix's columns, so that no row is about one of them."""
    spell: Callable[[Change], str]

    def candidates(self) -> list[Fact]:
        """The likeliest first."""
        request, decision = self.decision.request, self.decision
        facts = [
            f for f in self.facts if request.onto_items or f.ids is None or f.ids is self.items
        ]
        facts.sort(key=lambda fact: fact.ids is not self.items)
        if isinstance(request.time, str):
            if named := [fact for fact in facts if request.names_as_time(fact.column.name)]:
                return named
            names = show(list(dict.fromkeys(fact.column.name for fact in facts)), 20)
            raise InputError(f"No column {request.time!r} can date the items. There are {names}.")
        if request.time is not None:
            return [Fact(decision.table.column(request.time, "time"))]
        votes = {column.position for column in decision.values}
        facts = [f for f in facts if f.origin or f.column.position not in votes]
        points = [(_points(fact), fact) for fact in facts]
        # A year beside a timestamp is rather that of a film than of a vote.
        least = min(2, max([1, *(own for own, _ in points)]))
        ranked = sorted(points, key=lambda pair: -pair[0])
        return [fact for own, fact in ranked if own >= least and fact.column.n_filled]

    def dates(self, rows: np.ndarray | None = None) -> Dates:
        """From the first candidate that gives each item one day, within the selected `rows`."""
        reasons = []
        for fact in self.candidates():
            try:
                dates = Dates(fact, *self._of_items(fact, rows))
            except InputError as error:
                reasons.append(error)
                continue
            passed_over = (own for own in reasons if isinstance(own, DoubtfulDatesError))
            notes = [f"{own} Until then, the dates come from {fact.title}." for own in passed_over]
            return dates._replace(doubts=tuple(map(Doubt, notes)))
        return Dates(why_not=str(reasons[0]) if reasons else "")

    def times(self, fact: Fact, places: np.ndarray, which: Any = ...) -> tuple[np.ndarray, str]:
        """Of its cells, and what was assumed. Those with the place -1 count as blank."""
        places, distinct = pd.factorize(fact.column.cells[which] * (places[which] >= 0))
        texts = fact.column.all_texts[distinct].tolist()
        what = (
            f"The column {fact.title}" if fact.column.position >= 0 else f"The row of {fact.title}"
        )
        times, assumed = read_times(texts, what, self.decision.request.spelling)
        return times[places], assumed

    def _of_items(self, fact: Fact, rows: np.ndarray | None) -> tuple[np.ndarray, str]:
        if fact.ids is not self.items and (fact.ids or self.are_columns):
            raise InputError(
                f"{fact.title} dates the nodes, not what they voted on. To compare periods, select "
                "the nodes of each, as the commands do with --since and --until."
            )
        places = fact.places if fact.ids else self.items.codes
        if rows is not None and not fact.ids:
            places = np.where(rows, places, -1)
        # Ratings have millions of timestamps, and one item's are enough to tell that they differ.
        busiest = np.bincount(places + 1, minlength=2)[1:].argmax()
        sample = np.flatnonzero(places == busiest)[:_SAMPLED_TIES]
        times = None
        with suppress(InputError):
            times = self.times(fact, places, sample)[0]
        if times is not None:
            self._one_each(fact, places[sample], times)
        try:  # A date on a row that is left out can still show how the dates are written.
            times, assumed = self.times(fact, places if fact.ids else self.items.codes)
        except InputError:
            if rows is None or fact.ids:
                raise
            times, assumed = self.times(fact, places)
        times = self._one_each(fact, places, times)
        if pd.isna(times).all():
            raise InputError(f"{fact.title} has no date for any item.")
        return times, assumed

    def _one_each(self, fact: Fact, places: np.ndarray, times: np.ndarray) -> np.ndarray:
        is_known = (places >= 0) & ~pd.isna(times)
        places, times = places[is_known], times[is_known]
        first = np.array([None] * len(self.items.names), dtype=times.dtype)
        first[places[::-1]] = times[::-1]
        if (others := np.flatnonzero(_days(first)[places] != _days(times))).size:
            place, time = places[others[0]], times[others[0]]
            days = f"{time_text(first[place])} and {time_text(time)}"
            problem = f"different dates in {fact.title}: {self.items.names[place]!r} has {days}."
            if fact.ids:
                raise InputError(f"Some items have {problem} Keep one row for each item.")
            has_clocks = bool((times != _days(times)).any())
            raise InputError(f"An item's ties have {problem} {self._ways_out(fact, has_clocks)}")
        return first

    def _ways_out(self, fact: Fact, has_clocks: bool) -> str:
        decision = self.decision
        advice = (
            "To compare periods, analyse the rows of each apart, as the commands do with --since "
            "and --until."
        )
        if decision.request.onto_items:
            return advice
        advice += " Or give item_info= a table with each item's id and one 'date'."
        if not (decision.is_wide or decision.export or has_clocks) and fact.column.cells.all():
            key = Key(list(decision.node), [*decision.item, fact.column])
            change = key.as_change(decision.table)
            change["value"] = decision.table.handle(decision.values[0])
            advice += f" If each date is a new vote on the item, pass {self.spell(change)}."
        return advice


def _points(fact: Fact) -> int:
    if fact.column.name == HEADER:
        return 2 * all(map(_LIKE_A_DATE.match, fact.column.texts))
    return points_as_date(fact.column.name)


def _days(times: np.ndarray) -> np.ndarray:
    return times.astype("datetime64[D]") if times.dtype.kind == "M" else times
