"""All that the search for changes was given, and how its days and parties are told."""

from collections import Counter
from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from .._biadjacency import Biadjacency, value_at_the_time
from .._support.labels import attribute_text
from .._support.times import time_text
from .blocs import Bloc, Views
from .history import History
from .moves import Careers, Move
from .rules import DAYS_OF_A_REALIGNMENT, LONGEST_EPISODE

_AROUND = 20
"""Days, within which a change of party and a change of votes are the same event."""


def why_not_searched(history: History, views: Views) -> str:
    if (n_days := history.days.size) < 2 * DAYS_OF_A_REALIGNMENT:
        return (
            f"Too few {_unit(history)}s to look for change: the votes fall on {n_days}, and it "
            f"takes {2 * DAYS_OF_A_REALIGNMENT}."
        )
    if not views.is_contested.any():
        return "No change could be looked for: there are not two blocs that oppose each other."
    return ""


def _unit(history: History) -> str:
    return "day" if history.days.dtype.kind == "M" else "time point"


@dataclass(frozen=True, eq=False)
class Timeline:
    """Pickles hold it, so it must not move."""

    data: Biadjacency
    times: np.ndarray
    """For each item of the data."""
    history: History
    people: list[list[int]]
    party: Hashable
    """The attribute by which people are described."""
    blocs: list[Bloc]
    views: Views

    @property
    def has_dates(self) -> bool:
        return self.times.dtype.kind == "M"

    @property
    def unit(self) -> str:
        return _unit(self.history)

    @property
    def why_not_searched(self) -> str:
        return why_not_searched(self.history, self.views)

    @cached_property
    def careers(self) -> Careers:
        return Careers(self.history, [bloc.rows for bloc in self.blocs], self.views)

    @cached_property
    def _person_of(self) -> dict[int, int]:
        return {row: at for at, rows in enumerate(self.people) for row in rows}

    def person(self, move: Move) -> int:
        return self._person_of[move.rows[1]]

    def is_short(self, first: int, stop: int) -> bool:
        """Plain numbers have no months to count."""
        days = self.history.days
        return self.has_dates and bool(days[stop] - days[first] <= LONGEST_EPISODE)

    def soon_undone(self, moves: list[Move]) -> dict[Move, Move]:
        """The moves that were soon reversed with no change of party, each with its reversal."""
        undone, latest = {}, dict[int, Move]()
        for back in moves:
            away = latest.pop(self.person(back), None)
            if (
                away
                and (away.left == back.joined or away.joined == back.left)
                and self.is_short(away.day, back.day)
                and len({*self.parties_around(away), *self.parties_around(back)}) < 2
            ):
                undone[away] = back
            else:
                latest[self.person(back)] = back
        return undone

    def main_subject(self, columns: np.ndarray) -> str:
        """The subject of most of these columns, or "" if there is none."""
        if self.history.subjects is None or not columns.size:
            return ""
        [(subject, n)] = Counter(self.history.subjects[columns]).most_common(1)
        return subject if 2 * n > columns.size else ""

    def index(self, values: np.ndarray) -> Any:
        """Days or numbers as a pandas Index, with whole numbers as integers."""
        if self.has_dates:
            return pd.DatetimeIndex(values.astype("datetime64[s]"))
        return pd.Index(values.astype(float if (self.history.days % 1).any() else np.int64))

    def text(self, day: int) -> str:
        return time_text(self.history.days[day])

    def parties_around(self, move: Move) -> list[str]:
        """The mover's party at the time; two if the data record that it changed then."""
        first, stop = max(move.day - _AROUND, 0), min(move.day + _AROUND, self.history.days.size)
        spans = (first, move.day), (move.day, stop)
        parties = (self._party_at(row, *days) for row, days in zip(move.rows, spans, strict=True))
        return list(dict.fromkeys(filter(None, parties)))

    def _party_at(self, row: int, first: int, stop: int) -> str:
        """The party under which a node cast most of its votes in these days."""
        node, record = list(self.data.nodes.items())[row]
        by_item = (self.data.spells or {}).get(self.party, {}).get(node, {})
        start, end = self.history.day_starts[[first, stop]]
        items = (self.data.items[item] for item in self.history.items[start:end].tolist())
        return attribute_text(value_at_the_time(by_item, items) or record.get(self.party))
