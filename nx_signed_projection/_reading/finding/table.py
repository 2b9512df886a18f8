"""The rows that are data, as columns that each have a profile."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from numbers import Integral
from typing import Any

import numpy as np
import pandas as pd

from ..._support.errors import InputError
from ..._support.headings import name_key
from ..._support.memory import require_memory
from ..doubt import Doubt
from ..parsing.grid import Grid, Row, numbered, show
from ..values import ValueRule, as_list, meaning

_PROFILED_VALUES = 200
_LISTED_COLUMNS = 10


@dataclass(frozen=True, eq=False)
class Column:
    position: int
    name: str
    cells: np.ndarray
    all_texts: np.ndarray

    @cached_property
    def distinct(self) -> np.ndarray:
        """The numbers of its texts, in order of appearance, without the empty one."""
        distinct = pd.unique(self.cells)
        return distinct[distinct > 0]

    @cached_property
    def texts(self) -> list[str]:
        """Its first distinct texts, which stand for all when it has very many."""
        return list(self.all_texts[self.distinct[:_PROFILED_VALUES]])

    @cached_property
    def meanings(self) -> set[str | float]:
        return set(map(meaning, self.texts))

    @cached_property
    def numbers(self) -> list[float]:
        return sorted(own for own in self.meanings if isinstance(own, float))

    @property
    def is_unique(self) -> bool:
        return bool(self.distinct.size == self.cells.size)

    @property
    def title(self) -> str:
        return repr(self.name) if self.name else f"column {self.position}"

    def holds_values(self, rule: ValueRule) -> bool:
        return bool(self.texts) and all(map(rule.could_be_value, self.texts))

    def is_covered_by(self, rule: ValueRule) -> bool:
        """Whether the rule gives all its texts a meaning, and some a sign."""
        codes = set(map(rule.code, self.texts))
        return None not in codes and not codes.isdisjoint((1, -1))


@dataclass(frozen=True, eq=False)
class Table:
    rows: Grid
    labels: Row | None
    width: int
    doubts: tuple[Doubt, ...] = ()
    above: Row = ()
    """The row just above the data, if it was left out but is no header."""

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def name(self) -> str:
        return self.rows.name

    @cached_property
    def cells(self) -> np.ndarray:
        what = f"The {len(self):,} x {self.width:,} cells of {self.name}"
        require_memory(16 * len(self) * self.width, what, "Write a row for each vote.")
        return self.rows.block(self.width)

    @cached_property
    def columns(self) -> list[Column]:
        names = (*(self.labels or ()), *[""] * self.width)[: self.width]
        return [Column(at, n, self.cells[:, at], self.rows.texts) for at, n in enumerate(names)]

    def select(self, rows: Any) -> "Table":
        return replace(self, rows=self.rows.select(rows))

    def doubting(self, doubt: Doubt) -> "Table":
        return replace(self, doubts=(*self.doubts, doubt))

    def respelled(self, column: Column, spell: Callable[[str], str]) -> Column:
        cells, distinct = pd.factorize(column.cells)
        texts, cells = numbered([(cells, map(spell, self.rows.texts[distinct]))])
        return Column(column.position, column.name, cells, texts)

    def named(self, name: str) -> Column | None:
        return next((c for c in self.columns if name_key(c.name) == name_key(name)), None)

    def column(self, given: Any, role: str) -> Column:
        """The column that the caller means by a name or a position."""
        if isinstance(given, str) and self.labels is not None:
            found = [c for c in self.columns if c.name == given] or [
                c for c in self.columns if name_key(c.name) == name_key(given)
            ]
            if len(found) != 1:
                problem = f"has {len(found) or 'no'} columns named {given!r}; one is needed"
                raise InputError(f"{self.name} {problem}. {self.listing()}")
            return found[0]
        if not isinstance(given, Integral) or isinstance(given, bool):
            raise InputError(f"{role}={given!r} must be a position, or a name in the header.")
        if not -self.width <= int(given) < self.width:
            middle = len(self) // 2
            problem = (
                f"has {self.width} column{'s' * (self.width > 1)}, too few for {role}={given}: "
                f"{show(self.rows.row(middle))}. Positions count from 0; if the cells were split "
                "wrongly, pass delimiter=."
            )
            raise InputError(self.rows.about(middle, problem))
        return self.columns[int(given)]

    def chosen(self, given: Any, role: str) -> list[Column]:
        return [self.column(one, role) for one in as_list(given)]

    def handle(self, columns: Sequence[Column]) -> list[int | str]:
        """How the caller can refer to columns: by name, if that is theirs alone."""
        names = pd.Series([column.name for column in self.columns]).value_counts()
        return [c.name if c.name and names[c.name] == 1 else c.position for c in columns]

    def listing(self) -> str:
        shown = (f"{c.title} ({show(c.texts, 3)})" for c in self.columns[:_LISTED_COLUMNS])
        more = f"; and {self.width - _LISTED_COLUMNS:,} more" * (self.width > _LISTED_COLUMNS)
        return f"Its columns are {'; '.join(shown)}{more}."


def joint_cells(columns: Sequence[Column], rows: slice = slice(None)) -> np.ndarray:
    """One number for each combination of texts, counted from 0 in order of appearance."""
    joint = pd.factorize(columns[0].cells[rows])[0]
    for column in columns[1:]:
        joint = pd.factorize(joint * len(column.all_texts) + column.cells[rows])[0]
    return joint


def n_repeats(columns: Sequence[Column], rows: slice = slice(200_000)) -> int:
    """How many of the first rows repeat an earlier one in these columns."""
    joint = joint_cells(columns, rows)
    return int(joint.size - joint.max(initial=-1) - 1)
