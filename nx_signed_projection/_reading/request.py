"""What the caller asked of a reader."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from numbers import Integral
from typing import Any

from .._support.arguments import choice, optional_flag
from .._support.date_formats import checked_format
from .._support.errors import InputError
from .._support.headings import name_key
from .._support.times import Spelling
from .values import ABSENCE, ABSTENTION, BLANK, ValueRule, as_list


class Usual(int):
    """A column's default position. Unlike one that the caller gives, it yields to the header."""


FIRST, SECOND, THIRD = map(Usual, range(3))


@dataclass(frozen=True)
class Request:
    format: str | None = None
    """A value of ``--format``; None leaves it to the table."""
    node: Any = FIRST
    item: Any = SECOND
    value: Any = THIRD
    items: Any = None
    ignore: Any = ()
    drop_rows: Any = ()
    positive: Any = None
    negative: Any = None
    neutral: Any = None
    threshold: float | None = None
    missing: Any = None
    absent: Any = None
    duplicates: str | None = None
    header: bool | None = None
    transpose: bool = False
    members: Any = None
    item_info: Any = None
    statements: Any = None
    time: int | str | None = None
    day_first: bool | None = None
    date_format: str | None = None
    since: str | None = None
    until: str | None = None
    where: Sequence[tuple[str, str]] = ()
    """Columns, each with a value to select."""
    skips_other_rows: bool = False
    """If so, the rows that `where` leaves out are dropped before the table is examined."""
    delimiter: str | None = None
    encoding: str | None = None
    comments: str | None = None
    sheet: str | int | None = None
    onto_items: bool = False
    """If so, the caller projects the items, and `members` may be about them."""
    wanted: tuple[str, ...] = ()
    """Attributes that the caller will ask for, so that columns of these names are kept."""
    wanted_of_items: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        # Lists, since advice is tried by reading again, and an iterator would be spent.
        for name in ("items", "ignore", "drop_rows", "positive", "negative", "neutral", "missing"):
            if (given := getattr(self, name)) is not None:
                object.__setattr__(self, name, as_list(given))
        object.__setattr__(self, "header", optional_flag("header", self.header))
        object.__setattr__(self, "day_first", optional_flag("day_first", self.day_first))
        optional_flag("transpose", self.transpose)
        if self.date_format is not None:
            checked_format(self.date_format)
        if self.duplicates is not None:
            kind = choice("duplicates", self.duplicates, ("error", "first", "last", "net"))
            object.__setattr__(self, "duplicates", kind)
        _ = self.rule, self.dropped_ranges  # Fail before the file is read.

    @cached_property
    def rule(self) -> ValueRule:
        no_ties = {ABSTENTION: self.neutral, BLANK: self.missing, ABSENCE: self.absent}
        return ValueRule({1: self.positive, -1: self.negative} | no_ties, self.threshold)

    @cached_property
    def dropped_ranges(self) -> list[tuple[int, int]]:
        ranges = []
        for entry in self.drop_rows or ():
            match = re.fullmatch(r"(\d+)(?:-(\d+))?", str(entry))
            if not match or not isinstance(entry, Integral | str):
                raise InputError(
                    f"drop_rows={entry!r} must be a row's number, or a range as '1-5'."
                )
            ranges.append((int(match[1]), int(match[2] or match[1])))
        return ranges

    def gives(self, role: str) -> bool:
        """Whether the caller chose the column for `role`."""
        return not isinstance(getattr(self, role), Usual)

    def names_as_time(self, name: str) -> bool:
        return isinstance(self.time, str) and name_key(name) == name_key(self.time)

    def attribute_name(self, column: Any) -> str:
        """Pictures look for ``name`` and ``label`` in lower case."""
        if column.name.lower() in ("name", "label") and column.name not in self.wanted:
            return str(column.name.lower())
        return column.name or f"column {column.position}"

    @property
    def conditions(self) -> dict[str, list[str]]:
        """The values that `where` allows in each column."""
        wanted: dict[str, list[str]] = {}
        for name, value in self.where:
            wanted.setdefault(name_key(name), []).append(value)
        return wanted

    @property
    def spelling(self) -> Spelling:
        return Spelling(self.day_first, self.date_format)

    @property
    def row_role(self) -> str:
        return "item" if self.transpose else "node"

    @property
    def has_span(self) -> bool:
        return self.since is not None or self.until is not None

    @property
    def selects(self) -> bool:
        return bool(self.where) or self.has_span

    @property
    def insists_on_dates(self) -> bool:
        """Beside a span, `time` may be there only to select rows."""
        return (self.time is not None or self.date_format is not None) and not self.has_span

    @property
    def merges_conflicts(self) -> bool:
        return self.duplicates not in (None, "error")

    @property
    def column_names(self) -> list[str]:
        """The names that the header must hold. A range or pattern of `items` is none."""
        given = (
            c for role in (self.node, self.item, self.value, self.ignore) for c in as_list(role)
        )
        single = (c for c in self.items or () if not re.search(r"\.\.|\*", str(c)))
        return [column for column in (*given, *single) if isinstance(column, str)]
