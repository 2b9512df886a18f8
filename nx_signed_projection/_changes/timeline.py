"""All that the search for changes was given, and how its days and parties are told."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from .._biadjacency import Biadjacency, value_at_the_time
from .._support.labels import attribute_text
from .._support.times import time_text
from .blocs import Bloc, Views
from .history import History
from .moves import Move
from .realignments import FEWEST_DAYS

_AROUND = 20
"""Days, within which a change of party and a change of votes are the same event."""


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
        return "day" if self.has_dates else "time point"

    @property
    def why_not_searched(self) -> str:
        if (n_days := self.history.days.size) < 2 * FEWEST_DAYS:
            return (
                f"Too few {self.unit}s to look for change: the votes fall on {n_days}, and it "
                f"takes {2 * FEWEST_DAYS}."
            )
        if not self.views.is_contested.any():
            return "No change could be looked for: there are not two blocs that oppose each other."
        return ""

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
