"""Every column that says something of the votes, whichever table it is in."""

from pathlib import PurePath
from typing import NamedTuple

import numpy as np

from ..deciding.decision import Decision
from ..finding.table import Column, column_of
from .ties import Ids

HEADER = "header"
"""What the caller calls the row of a matrix's ids."""


class Fact(NamedTuple):
    column: Column
    origin: str = ""
    """The name of its table, if that is one beside the votes."""
    ids: Ids | None = None
    """Whom it describes. Without them, it has a cell for each row of the votes."""
    places: np.ndarray = np.arange(0)
    """For each cell, its place among the `ids`, or -1."""

    @property
    def title(self) -> str:
        if self.column.name == HEADER and self.ids and not self.origin:
            return "the items' ids"
        return self.column.title + (f" of {PurePath(self.origin).name}" if self.origin else "")


def own_facts(decision: Decision, columns: Ids, items: Ids) -> list[Fact]:
    """`columns` are the ids of a matrix's columns, which are the `items` unless transposed."""
    facts = [Fact(column) for column in decision.table.columns]
    if decision.is_wide:
        facts += [Fact(row, "", columns, columns.codes) for row in decision.about_items.values()]
        facts.append(Fact(column_of(HEADER, items.names), "", items, np.arange(len(items.names))))
    return facts
