"""The rows at the top, each judged by one question: do its cells fit the columns below them?"""

import re
from collections.abc import Sequence
from typing import NamedTuple

from ..._support.errors import InputError
from ..._support.headings import name_key, names_ids, names_values
from ..doubt import Doubt
from ..parsing.grid import TOP_ROWS, Grid, Row, show, spread
from ..request import Request
from ..values import ValueRule, is_number, meaning, whole_number_text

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
        # A second header may repeat a word of the first.
        is_word_above_values = holds_values and not rule.could_be_value(cell) and cell not in column
        if not is_word_above_values and any(other[at : at + 1] == (cell,) for other in below):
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


class Top:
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
        if len(comment) == grid.widths[0] and 2 * sum(map(bool, comment)) > len(comment):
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
        at = max(found, key=lambda at: (self.n_filled(at), found[at].headings > 0))
        if self._request.header is None and self._could_be_a_slip(at, found[at]):
            problem = f"Took {self._grid.where(at)} ({show(self._grid.row(at))}) for a header."
            self.doubts.append(Doubt(problem, [{"header": True}], "To confirm that, pass"))
        return at

    def _could_be_a_slip(self, at: int, fit: Fit) -> bool:
        """Whether a supposed header could as well be a vote with a mistyped value."""
        own, *below = [row[2] for row in self._sample[at:] if len(row) > 2 and row[2]] or [""]
        is_alike = own[:1].isdigit() or not any(map(is_number, below))
        return bool(below) and is_alike and (fit.foreign, fit.far, fit.headings) == (1, 0, 0)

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
