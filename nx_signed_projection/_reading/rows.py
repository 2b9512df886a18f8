"""Which rows are not data: titles, the header, further headers, and notes at the foot.

A row near the top is judged by one question: do its cells fit the columns below them?
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .._support.errors import InputError
from .._support.headings import name_key, names_ids, names_values
from .doubt import Doubt
from .grid import TOP_ROWS, Grid, Row, show, spread
from .request import Request
from .table import Table
from .values import ValueRule, is_number, meaning, whole_number_text

_JUDGED_COLUMNS = 60


class Fit(NamedTuple):
    """Counts of a row's cells."""

    fitting: int
    """Those that recur in their column, or are values of its kind."""
    far: int
    """Numbers far above the others."""
    foreign: int
    """Words above values."""
    novel: int
    """Words above a column of a few recurring others."""
    headings: int
    """Words such as "user" and "rating"."""

    @property
    def is_names(self) -> bool:
        is_odd = self.fitting + self.far == 0 and self.novel + self.headings > 0
        return self.foreign > 2 * self.fitting or self.headings > 1 or is_odd


def fit_of(row: Row, below: Sequence[Row], rule: ValueRule) -> Fit:
    below = [other for other in below if other != row]  # Joined files repeat their header.
    lower = below[min(len(below) // 2, TOP_ROWS) :]  # Clear of further titles.
    fitting = far = foreign = novel = headings = 0
    for at, cell in enumerate(row[:_JUDGED_COLUMNS]):
        column = [other[at] for other in lower if at < len(other) and other[at]]
        holds_values = sum(map(rule.could_be_value, column)) >= 0.8 * len(column) > 0
        if not cell:
            continue
        if any(other[at : at + 1] == (cell,) for other in below):
            fitting += 1
        elif holds_values and rule.could_be_value(cell):
            is_far = is_far_above(cell, column)
            fitting, far = fitting + (not is_far), far + is_far
        else:
            foreign += holds_values
            novel += 3 * len(set(column)) <= len(column) > 0 and not is_number(cell) and all(row)
            headings += names_ids(cell) + names_values(cell) * (1 + holds_values)
    return Fit(fitting, far, foreign, novel, headings)


def is_far_above(cell: str, others: Sequence[str]) -> bool:
    """Whether a cell is a number such as a year, beside votes or ratings."""
    number, known = meaning(cell), (abs(n) for n in map(meaning, others) if isinstance(n, float))
    return isinstance(number, float) and abs(number) > 10 * max([1, *known])


def dropping(request: Request, numbers: Sequence[int]) -> dict[str, list[int | str]]:
    return {"drop_rows": [*(request.drop_rows or ()), *map(int, numbers)]}


def left_out(grid: Grid, rows: Sequence[int], kind: str, request: Request) -> Doubt:
    more = f" and {len(rows) - 1} more" * (len(rows) > 1)
    cells = [cell for cell in grid.row(rows[0]) if cell]
    return Doubt(
        f"Skipped {grid.where(rows[0])} ({show(cells, 4)}){more} as {kind}.",
        [dropping(request, grid.numbers[list(rows)].tolist())],
        "To confirm that, pass",
    )


def find_table(grid: Grid, request: Request, names: Sequence[str] = ()) -> Table:
    """`names` are those that the header is known to hold."""
    for first, last in request.dropped_ranges:
        grid = grid.select((grid.numbers < first) | (grid.numbers > last))
    if not len(grid):
        raise InputError(f"{grid.name} has no rows of data.")
    width, doubts = grid.usual_width(), []
    if n_notes := _count_notes(grid, width):
        doubts.append(left_out(grid, range(len(grid) - n_notes, len(grid)), "a note", request))
        grid = grid.select(slice(-n_notes))
    top = _Top(grid, width, request)
    labels, start = top.header(names or request.column_names)
    if labels is None:
        while top.is_title(start):
            start += 1
        if titles := [at for at in range(start) if top.n_filled(at) > 1]:
            doubts.append(left_out(grid, titles, "a title", request))
    else:
        doubts += top.doubts
        if further := top.further_headers(start):
            doubts.append(left_out(grid, further, "a further header", request))
            start += len(further)
        width = len(labels) if not grid.is_sheet else max(len(labels), width)
    above = grid.row(start - 1) if start and labels is None else ()
    table = Table(grid.select(slice(start, None)), labels, width, tuple(doubts), above)
    table = _without_repeated_headers(table)
    if not len(table):
        raise InputError(f"{grid.name} has no rows of data.")
    return table


def _count_notes(grid: Grid, width: int) -> int:
    """Notes are prose after the last full row. In a matrix, only a gap tells one from a node."""
    n_notes, n = 0, len(grid)
    for at in range(n - 1, max(0, n - TOP_ROWS) if not grid.has_header else n, -1):
        cells = [cell for cell in grid.row(at) if cell]
        is_cut_short = grid.widths[at] < width and not grid.is_sheet
        is_stray = grid.widths[at] > width and len(cells) == 1
        is_prose = bool(re.search(r"\w[ :]", cells[0])) or (grid.is_spaced and ":" in cells[0])
        if is_stray or (is_prose and len(cells) == 1 and is_cut_short):
            n_notes = n - at
        elif len(cells) > 1 and not (is_prose and (is_cut_short or grid.is_spaced)):
            break
        elif is_prose and grid.numbers[at] > grid.numbers[at - 1] + 1:
            n_notes = n - at
    first_cells = grid.cells[grid.starts]
    is_an_id = np.isin(first_cells[n - n_notes :], first_cells[: n - n_notes])
    return 0 if (is_an_id & (first_cells[n - n_notes :] > 0)).any() else n_notes


class _Top:
    """The first rows, each set against a sample of those below it."""

    def __init__(self, grid: Grid, width: int, request: Request) -> None:
        self._grid, self._width, self._request = grid, width, request
        self._sample = [grid.row(at)[: _JUDGED_COLUMNS + 1] for at in spread(len(grid), 100)]
        self._last = min(len(grid), TOP_ROWS)
        self.doubts: list[Doubt] = []

    def n_filled(self, at: int) -> int:
        return sum(map(bool, self._grid.row(at)))

    def _fit(self, at: int) -> Fit:
        return fit_of(self._sample[at], self._sample[at + 1 :], self._request.rule)

    def _spans_the_table(self, at: int) -> bool:
        width, grid = self._grid.widths[at], self._grid
        if grid.is_sheet or (grid.is_spaced and width > self._width):
            return grid.is_sheet and self.n_filled(at) > 1
        rest = grid.select(spread(len(grid))[at + 1 :])  # They may end in a separator.
        return bool(width >= self._width or (width > 1 and not rest.n_filled(width).any()))

    def header(self, names: Sequence[str]) -> tuple[Row | None, int]:
        """Return the header's cells, and the row below it."""
        grid, wanted, comment = self._grid, self._request.header, self._grid.comment_above
        if wanted is False and not grid.has_header:
            return None, 0
        at = 0 if grid.has_header else grid.find_row(names) if names else self._best_header()
        if at is not None:
            lacks_corner = grid.widths[at] == self._width - 1 and not self._spans_the_table(at)
            return ("",) * int(lacks_corner) + grid.row(at), at + 1
        if len(comment) == grid.widths[0] or (comment and grid.is_sheet):
            fit = fit_of(comment, self._sample, self._request.rule)
            # Among spaces, a comment's words can match the width by chance.
            is_header = wanted or (fit.is_names and (fit.headings > 1 or not grid.is_spaced))
            if set(map(name_key, names)) <= set(map(name_key, comment)) and (names or is_header):
                return comment, 0
        if names:
            missing = [name for name in names if grid.find_row([name]) is None] or names
            fullest = grid.row(max(range(self._last), key=self.n_filled))
            raise InputError(
                f"{grid.name} has no column {show(missing)}. Its first full row is {show(fullest)}."
            )
        if wanted:
            full = (at for at in range(self._last) if self._spans_the_table(at))
            at = next((at for at in full if self.n_filled(at) > 1), 0)
            return grid.row(at), at + 1
        return None, 0

    def _best_header(self) -> int | None:
        """Of the rows of names above the data, the fullest."""
        found = {}
        for at in range(self._last):
            fit = self._fit(at)
            if self._spans_the_table(at) and self.n_filled(at) > 1 and fit.is_names:
                found[at] = fit
            elif fit.fitting and self._spans_the_table(at) and not self._counts_the_rest(at):
                break
            elif self._lacks_corner(at) and not found and not self._fit(at + 1).is_names:
                return at
        if not found:
            return None
        at = max(found, key=lambda at: (self.n_filled(at), found[at].headings))
        words = [row[-1] for row in self._sample[at + 1 :] if row[-1]]
        could_be_a_slip = not any(map(is_number, words)) or self._sample[at][-1][:1].isdigit()
        if could_be_a_slip and found[at].foreign == 1 and not found[at].headings:
            problem = f"Took {self._grid.where(at)} ({show(self._grid.row(at))}) for a header."
            self.doubts += [Doubt(problem, [{"header": True}], "To confirm that, pass")] * (
                self._request.header is None
            )
        return at

    def _lacks_corner(self, at: int) -> bool:
        """R writes no name above the names of the rows."""
        below = self._sample[at + 1 :]
        if self._grid.widths[at] != self._width - 1 or len({row[0] for row in below}) < len(below):
            return False
        fit = fit_of(("", *self._sample[at]), below, self._request.rule)
        return bool(below) and fit.is_names and self.n_filled(at) > 1

    def _counts_the_rest(self, at: int) -> bool:
        """Whether a row is ``N M L`` above a header."""
        counts = list(map(whole_number_text, self._sample[at]))
        return (
            len(counts) == 3
            and None not in counts
            and int(counts[2] or 0) == len(self._grid) - at - 2 > 1
            and self._fit(at + 1).is_names
        )

    def further_headers(self, start: int) -> range:
        """Survey tools put the questions, and more, below the names."""
        end = start
        while end + 1 < self._last:
            fit = self._fit(end)
            if fit.fitting or fit.foreign < 2:
                break
            end += 1
        return range(start, end)

    def is_title(self, at: int) -> bool:
        """Whether a row above data without a header is of another width, and no broken vote."""
        if at + 1 >= self._last or self._spans_the_table(at):
            return False
        row, rule = self._sample[at], self._request.rule
        resplit = re.split(r"[;,|\t]", row[0])
        is_vote = len(resplit) > 2 and rule.code(resplit[-1]) is not None
        is_recurring = any(other[0] == row[0] for other in self._sample[at + 1 :])
        return not (is_vote or is_recurring or (is_number(row[0]) and self.n_filled(at) > 1))


def _without_repeated_headers(table: Table) -> Table:
    labels, rows = table.labels, table.rows
    if labels is None or all(map(str.isdigit, labels)):
        return table
    first = np.flatnonzero(rows.texts == labels[0])
    suspects = np.flatnonzero(np.isin(rows.cells[rows.starts], first))
    repeats = [at for at in suspects.tolist() if rows.row(at) == labels]
    return table.select(np.delete(np.arange(len(rows)), repeats)) if repeats else table


def check_rows(table: Table, needed: int, request: Request) -> None:
    """Refuse a row that was split wrongly, or that could be a comment."""
    rows, width = table.rows, table.width
    # Only a header can vouch that a short row merely lacks its last cells.
    fewest = 0 if rows.is_sheet else width if table.labels is None or rows.is_spaced else needed
    is_broken = rows.widths < fewest
    if (rows.widths > width).any():
        is_broken |= rows.n_filled(from_column=width) > 0
    if (broken := np.flatnonzero(is_broken)).size:
        at, n_cells = broken[0], rows.widths[broken[0]]
        problem = (
            f"has {n_cells} cell{'s' * int(n_cells > 1)} where {width} are expected: "
            f"{show(rows.row(at))}. Quote any cell that holds the separator."
        )
        changes = [dropping(request, rows.numbers[broken].tolist())] * (broken.size <= 5)
        otherwise = "If the separator was guessed wrongly, pass delimiter=."
        raise Doubt(
            rows.about(at, problem), changes, "If it is not data, pass", otherwise=otherwise
        )
    for at in rows.marked_rows()[:1].tolist():
        cell = rows.row(at)[0]
        problem = (
            f"starts with {cell!r}, which could be an id or a comment. Pass "
            f"comments={cell[0]!r} to skip such lines, or comments='' to read them."
        )
        raise InputError(rows.about(at, problem))
