"""Where an edge list's data begin: below any title, header or ``N M L`` line.

The main clue is that data repeat their ids, while the rows above them share none. Whatever
stays doubtful is said in a warning.
"""

import re
from collections import Counter
from functools import cached_property
from typing import NamedTuple

from .._support.errors import warn
from .headings import names_ids, names_values
from .table import PREAMBLE_ROWS, Table, show
from .values import ValueRule, is_number, meaning, whole_number_text

_ROWS_THAT_SHOW_A_PATTERN = 10


class Layout(NamedTuple):
    header: int | None
    start: int


def _numbers_the_columns(row: tuple[str, ...]) -> bool:
    """Whether a row is 0, 1, 2 and so on, as pandas heads the columns that have no names."""
    return row == tuple(map(str, range(len(row))))


class Preamble:
    """`positions` are those of the node, item and value columns."""

    def __init__(self, table: Table, positions: list[int], rule: ValueRule) -> None:
        self._table, self._positions, self._rule = table, positions, rule
        self._width = table.usual_width()

    @cached_property
    def _counts(self) -> list[Counter[str]]:
        return [Counter(self._table.column(position)) for position in self._positions]

    def below(self, header: int) -> Layout:
        return Layout(header, header + 1 + self._is_count_line(header + 1))

    def layout(self, has_header: bool | None) -> Layout:
        rows = self._table.rows
        header = None if has_header is False else self._find_header(has_header is True)
        if header is not None:
            return self.below(header)
        start = 0
        while start + 1 < min(len(rows), PREAMBLE_ROWS) and self._is_remark(start):
            start += 1
        if has_header:  # Nothing looks like a header, so it is an N M L line or numbers.
            return Layout(None, start + (self._table.commented_header is None))
        if has_header is None:
            while start + 1 < min(len(rows), PREAMBLE_ROWS) and self._is_title(start):
                warn(f"Skipped {self._describe(start)} as a title. header=False reads it as data.")
                start += 1
            if self._is_count_line(start):
                return Layout(None, start + 1)
            if self._is_odd_one_out(start):
                warn(f"Read {self._describe(start)} as data. If it is not, pass header=True.")
        return Layout(None, start)

    def _describe(self, at: int) -> str:
        return f"{self._table.where(at)} ({show(self._table.rows[at])})"

    def _cells(self, at: int) -> list[str]:
        row = self._table.rows[at]
        return [row[position] if position < len(row) else "" for position in self._positions]

    def _shares_no_id(self, at: int) -> bool:
        pairs = zip(self._cells(at)[:2], self._counts, strict=False)
        return all(not cell or counts[cell] == 1 for cell, counts in pairs)

    def _values_besides(self, at: int) -> list[str]:
        own = self._cells(at)[2]
        return [text for text, n in self._counts[2].items() if text and n > (text == own)]

    def _is_outlier(self, at: int) -> bool:
        """Whether a row's value is a number far beyond the others, such as a year."""
        value = meaning(self._cells(at)[2])
        others = [meaning(text) for text in self._values_besides(at)]
        largest = max((abs(other) for other in others if isinstance(other, float)), default=1)
        return isinstance(value, float) and abs(value) > 10 * max(largest, 1)

    def _find_header(self, is_promised: bool) -> int | None:
        unnamed = []
        for at, row in enumerate(self._table.rows[:PREAMBLE_ROWS]):
            node, item, value = self._cells(at)
            is_foreign, is_value = self._shares_no_id(at), self._rule.could_be_value(value)
            if not (item and value) or (self._table.is_spaced and len(row) > self._width):
                if not is_foreign and not is_number(node):
                    break
            elif (
                names_values(value)
                or (names_ids(node) and not is_number(value) and (names_ids(item) or not is_value))
                or (self._rule.is_plain and _numbers_the_columns(row))
            ):
                return at
            elif not is_value and (is_promised or self._could_be_names(at)):
                unnamed.append(at)
            elif not (is_foreign and self._is_outlier(at)) and not self._is_count_line(at, True):
                break
        if not unnamed:
            return None
        header = max(unnamed, key=lambda at: len(self._table.rows[at]) == self._width)
        if not is_promised and self._could_be_a_slip(header):
            warn(f"Took {self._describe(header)} for a header. header=True confirms that.")
        return header

    def _could_be_names(self, at: int) -> bool:
        row, cells = self._table.rows[at], self._cells(at)
        copies = self._table.rows.count(row)  # Files joined end to end repeat their header.
        is_alone = all(n[cell] == copies for cell, n in zip(cells, self._counts, strict=True))
        return is_alone and not all(map(is_number, cells[:2]))

    def _could_be_a_slip(self, at: int) -> bool:
        """Whether a supposed header could as well be a vote with a mistyped value."""
        node, item, value = self._cells(at)
        below = self._cells(min(at + 1, len(self._table.rows) - 1))
        if names_ids(node) or names_ids(item) or any(map(is_number, below[:2])):
            return False
        return value[0].isdigit() or not any(map(is_number, self._values_besides(at)))

    def _is_remark(self, at: int) -> bool:
        """A row of one cell, unless it is a vote with another separator."""
        filled = [cell for cell in self._table.rows[at] if cell]
        parts = re.split(r"[;,|\t]", filled[0])
        return len(filled) == 1 and (len(parts) < 3 or self._rule.code(parts[-1]) is None)

    def _is_title(self, at: int) -> bool:
        row, cells = self._table.rows[at], self._cells(at)
        if not self._shares_no_id(at) or is_number(cells[0]) or sum(map(bool, row)) < 2:
            return False
        if len(row) != self._width or self._is_outlier(at):
            return True
        ids_below = (text for n in self._counts[:2] for text in n if text not in cells)
        return len(self._table.rows) > at + 5 and all(map(str.isdigit, ids_below))

    def _is_odd_one_out(self, at: int) -> bool:
        rows = self._table.rows
        if _numbers_the_columns(rows[at]):
            return True
        below = range(at + 1, min(len(rows), at + 1 + PREAMBLE_ROWS))
        return (
            len(below) >= _ROWS_THAT_SHOW_A_PATTERN
            and not is_number(rows[at][0])
            and self._shares_no_id(at)
            and not any(map(self._shares_no_id, below))
        )

    def _is_count_line(self, at: int, above_header: bool = False) -> bool:
        """Whether a row is ``N M L``: the sizes of the two id columns, and the number of rows."""
        table = self._table
        counts = [whole_number_text(c) for row in table.rows[at : at + 1] for c in row if c]
        if len(counts) != 3 or None in counts:
            return False
        *declared, n_rows = (int(count or 0) for count in counts)
        n_below = len(table.rows) - at - 1
        if above_header:
            return n_rows == n_below - 1 > 1
        if n_rows != n_below and n_rows < 10:
            return False
        *ids, values = (set(table.column(p)[at + 1 :]) for p in self._positions)
        found = [len(column) for column in ids][
            :: 1 if self._positions[0] < self._positions[1] else -1
        ]
        if [*found, n_below] == [*declared, n_rows] and n_rows > 1:
            return True
        largest = max((abs(float(meaning(v))) for v in values if is_number(v)), default=1)
        if found[0] > declared[0] or found[1] > declared[1] or n_rows <= largest:
            return False
        if n_rows != n_below:
            if n_rows <= 5 * largest:
                return False
            raise table.error(
                at,
                f"reads like 'N M L' and promises {n_rows:,} rows, but {n_below:,} follow. Is "
                "the file cut short? header=True skips the line; header=False reads it as data.",
            )
        warn(
            f"{table.name} declares {declared[0]:,} nodes and {declared[1]:,} items, but its rows "
            f"name {found[0]:,} and {found[1]:,}. The rest are not in the graph; add them before "
            "a zero-inflated projection."
        )
        return True
