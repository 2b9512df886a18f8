"""The rows that are data, as columns that each have a profile."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from numbers import Integral
from typing import Any

import numpy as np
import pandas as pd

from ..._support.errors import InputError
from ..._support.headings import name_key, names_ids, normalise
from ..._support.memory import require_memory
from ..doubt import Doubt
from ..parsing.grid import Grid, Row, numbered, show
from ..request import Request
from ..values import PLAIN, ValueRule, as_list, loosely, meaning

_PROFILED_VALUES, _FIRST_ROWS = 200, 5000
_LISTED_COLUMNS, _NAMED_COLUMNS = 10, 6
MOST_ANSWERS = 12
"""More distinct words than this are no scale, and no parties."""
PATTERN_ROWS, SAMPLED_ROWS = 10, 200_000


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

    @cached_property
    def sample(self) -> dict[str, int]:
        """How often each text occurs among some hundreds of its filled cells."""
        filled = self.cells[self.cells > 0]
        cells = Counter(filled[:: filled.size // _PROFILED_VALUES + 1].tolist())
        return {self.all_texts[cell]: count for cell, count in cells.items()}

    @cached_property
    def pattern(self) -> bytes:
        """Equal for columns that say the same in other words, as far as their first rows tell."""
        return np.append(pd.factorize(self.cells[:_FIRST_ROWS])[0], self.distinct.size).tobytes()

    def share(self, test: Callable[[str], bool]) -> float:
        """The share of the sampled cells that pass. Counting cells lets one typo weigh little."""
        return sum(n for t, n in self.sample.items() if test(t)) / (sum(self.sample.values()) or 1)

    @property
    def has_negative_votes(self) -> bool:
        is_below_zero = bool(self.numbers) and self.numbers[0] < 0
        return is_below_zero or any(PLAIN.get(word) == -1 for word in self.meanings)

    @property
    def has_fractions(self) -> bool:
        return any(number % 1 for number in self.numbers)

    @property
    def is_in_order(self) -> bool:
        return list(map(meaning, self.texts)) in (self.numbers, self.numbers[::-1])

    @property
    def is_unique(self) -> bool:
        return bool(self.distinct.size == self.cells.size)

    @property
    def is_serial(self) -> bool:
        """Whether nearly every row has a text of its own. One may be repeated."""
        return bool(self.distinct.size >= max(3, 0.98 * self.cells.size - 1))

    @cached_property
    def n_filled(self) -> int:
        return int(np.count_nonzero(self.cells))

    @property
    def title(self) -> str:
        return repr(self.name) if self.name else f"column {self.position}"

    def counts_up(self, fewest: int) -> bool:
        """Whether it numbers the rows. With fewer than `fewest` rows, that could be chance."""
        if len(self.texts) < fewest or not self.is_serial or not "".join(self.texts).isdecimal():
            return False
        return all(int(b) == int(a) + 1 for a, b in pairwise(self.texts))

    def is_read_by(self, rule: ValueRule) -> bool:
        return self.share(lambda text: rule.code(text) is None) <= 0.5

    def holds_values(self, rule: ValueRule) -> bool:
        return bool(self.texts) and all(map(rule.could_be_value, self.texts))

    def holds_votes(self, rule: ValueRule) -> bool:
        """Whether it cannot be ids. These may be numbers, but seldom repeat or go below 0."""
        if not self.holds_values(rule) or names_ids(self.name):
            return False
        repeats = 4 * self.distinct.size <= 3 * self.cells.size
        return repeats or self.has_negative_votes or not self.cells.all()

    def depends_on(self, keys: np.ndarray) -> bool:
        """Whether it has one text for each key, empty cells aside."""
        # The first rows usually tell that it has not.
        parts = slice(_FIRST_ROWS), slice(None)
        return self.n_filled > 0 and not any(self.keys_with_several(keys, at).size for at in parts)

    def keys_with_several(self, keys: np.ndarray, rows: Any = slice(None)) -> np.ndarray:
        keys, cells = keys[rows], self.cells[rows]
        last = np.zeros(keys.max() + 1, dtype=cells.dtype)
        if not cells.all():
            keys, cells = keys[cells > 0], cells[cells > 0]
        last[keys] = cells
        return pd.unique(keys[last[keys] != cells])

    def mostly_follows(self, key: "Column", slips: int = 0) -> bool:
        """Whether nearly every value of `key` has one value here, as a member has one party."""
        rows = slice(SAMPLED_ROWS)
        n_keys, n_pairs = joint_cells([key], rows).max(), joint_cells([key, self], rows).max()
        return bool(self.distinct.size > 1 and n_pairs <= 1.2 * n_keys + slips)

    def cells_with(self, values: list[str], title: str) -> np.ndarray:
        """The numbers of the texts that ``--where`` means by these values."""
        cells = pd.unique(self.cells)
        texts = self.all_texts[cells].tolist()
        keys, wanted = list(map(loosely, texts)), {loosely(normalise(v)): v for v in values}
        for key, value in wanted.items():
            if key not in keys:
                seen = show(sorted(texts), 20)
                raise InputError(f"--where finds no {value!r} in {title}, which has {seen}.")
        return cells[[key in wanted for key in keys]]

    def respelled(self, spell: Callable[[str], str]) -> "Column":
        cells, distinct = pd.factorize(self.cells)
        texts, cells = numbered([(cells, map(spell, self.all_texts[distinct]))])
        return Column(self.position, self.name, cells, texts)

    def as_list(self) -> list[str]:
        return self.all_texts[self.cells].tolist()


@dataclass(frozen=True, eq=False)
class Table:
    rows: Grid
    labels: Row | None
    width: int
    doubts: tuple[Doubt, ...] = ()
    other_headers: tuple[Row, ...] = ()
    """The rows above and below the header that also say something of the columns."""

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
                f"has too few columns ({self.width}) for {role}={given}: "
                f"{show(self.rows.row(middle))}. Positions count from 0; if the cells were split "
                "wrongly, pass delimiter=."
            )
            raise InputError(self.rows.about(middle, problem))
        return self.columns[int(given)]

    def chosen(self, given: Any, role: str) -> list[Column]:
        return [self.column(one, role) for one in as_list(given)]

    def given(self, request: Request, role: str) -> list[Column]:
        return self.chosen(getattr(request, role), role) if request.gives(role) else []

    def handle(self, column: Column) -> int | str:
        """How the caller can refer to a column: by name, if that is its alone."""
        is_its_own = column.name and (self.labels or ()).count(column.name) == 1
        return column.name if is_its_own else column.position

    def listing(self) -> str:
        shown = (f"{c.title} ({show(c.texts, 3)})" for c in self.columns[:_LISTED_COLUMNS])
        more = f"; and {n:,} more" if (n := self.width - _LISTED_COLUMNS) > 0 else ""
        return f"Its columns are {'; '.join(shown)}{more}."


def titles(columns: Sequence[Column], joined_by: str = ", ") -> str:
    more = f" and {len(columns) - _NAMED_COLUMNS:,} more" if columns[_NAMED_COLUMNS:] else ""
    return joined_by.join(column.title for column in columns[:_NAMED_COLUMNS]) + more


def column_of(name: str, texts: Sequence[str]) -> Column:
    all_texts, cells = numbered([(np.arange(len(texts)), texts)])
    return Column(-1, name, cells, all_texts)


def joint_cells(columns: Sequence[Column], rows: Any = slice(None)) -> np.ndarray:
    """One number for each combination of texts, counted from 0 in order of appearance."""
    first = columns[0].cells[rows]
    joint = first.astype(np.int64) if columns[1:] else pd.factorize(first)[0]
    for column in columns[1:]:
        joint = pd.factorize(joint * len(column.all_texts) + column.cells[rows])[0]
    return joint


def n_repeats(columns: Sequence[Column], rows: Any = slice(SAMPLED_ROWS)) -> int:
    """How many of the first rows repeat an earlier one in these columns."""
    joint = joint_cells(columns, rows)
    return int(joint.size - joint.max(initial=-1) - 1)
