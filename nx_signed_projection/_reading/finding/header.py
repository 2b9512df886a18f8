"""The rows at the top, each judged by one question: do its cells fit the columns below them?"""

import re
from collections import Counter
from collections.abc import Sequence

import numpy as np

from ..._support.errors import InputError
from ..._support.headings import name_key, names_ids, names_values, points_as_date
from ..choice import RULED_OUT, STRONG, Candidate, choose
from ..doubt import Doubt
from ..parsing.grid import TOP_ROWS, Grid, Row, show, spread
from ..request import Request
from ..values import PLAIN, ValueRule, is_number, meaning, whole_number_text

_JUDGED_COLUMNS = 60
_SCRAMBLED_VOTES = [sorted(word) for word in PLAIN if isinstance(word, str)]


def kinds_of_cells(row: Row, below: Sequence[Row], rule: ValueRule) -> Counter[str]:
    """Count a row's cells by how they stand to the columns below.

    fitting: it recurs in its column, or is a value of its kind. far: a value unlike those
    below. foreign: a word above values, or a number above words. novel: a new word above a few
    recurring ones. heading: a word such as "user" or "rating".
    """
    below = [other for other in below if other != row]  # Joined files repeat their header.
    lower = below[min(len(below) // 2, TOP_ROWS) :]  # Clear of further titles.
    is_full, kinds = sum(map(bool, row)) > 0.7 * len(row), Counter[str]()
    for at, cell in enumerate(row[:_JUDGED_COLUMNS]):
        column = [other[at] for other in lower if at < len(other) and other[at]]
        holds_values = sum(map(rule.could_be_value, column)) >= 0.8 * len(column) > 0
        is_few, is_new = 3 * len(set(column)) <= len(column) > 0, cell not in column
        is_value = rule.could_be_value(cell)
        if is_number(cell) and 5 * sum(map(is_number, column)) < len(column):
            is_foreign = (holds_values or is_few) and cell not in ("-1", "0", "1") and at > 1
        else:
            is_foreign = holds_values and is_new and not is_value
        if not cell:
            continue
        if is_foreign:
            kinds["foreign"] += 1
            kinds["heading"] += names_ids(cell) + 2 * names_values(cell)
        elif any(other[at : at + 1] == (cell,) for other in (lower if is_few else below)):
            kinds["fitting"] += 1
        elif holds_values and is_value:
            is_apart = not is_number(cell) and all(map(is_number, column))
            # "like" is a vote only among its kin, and beside a heading so is "support".
            is_like = names_values(cell) and "dislike" not in map(meaning, column)
            is_like |= is_few and kinds["heading"] > 0 and cell.lower() in PLAIN
            if (is_like and not kinds["fitting"]) or (is_apart and kinds["heading"]):
                kinds["heading"] += 2
            kinds["far" if is_apart or is_far_above(cell, column) else "fitting"] += 1
        else:
            kinds["novel"] += is_few and is_full and not is_number(cell)
            kinds["heading"] += names_ids(cell) or names_values(cell)
    return kinds


def is_far_above(cell: str, others: Sequence[str]) -> bool:
    """Whether a cell is a number such as a year, beside votes or ratings."""
    number, known = meaning(cell), (abs(n) for n in map(meaning, others) if isinstance(n, float))
    return isinstance(number, float) and abs(number) > 10 * max([1, *known])


def _is_names(kinds: Counter[str]) -> bool:
    is_no_data = kinds["foreign"] > 2 * kinds["fitting"] or not kinds["fitting"] + kinds["far"]
    has_names = bool(kinds["heading"] or kinds["foreign"] or kinds["novel"])
    as_names = Candidate(True, STRONG * kinds["heading"], can_overrule=has_names)
    return choose(
        Candidate(False, 0, lambda: RULED_OUT if is_no_data else 0), [as_names]
    ).winner.reading


class Top:
    """The first rows, each set against a sample of those below it."""

    def __init__(self, grid: Grid, width: int, request: Request) -> None:
        self._grid, self._width, self._request = grid, width, request
        self._sample = [grid.row(at, _JUDGED_COLUMNS + 1) for at in spread(len(grid), 100)]
        self._last = min(len(grid), TOP_ROWS)
        self.doubts: list[Doubt] = []

    def n_filled(self, at: int) -> int:
        return int(np.count_nonzero(self._grid.row_cells(at)))

    def _kinds(self, at: int) -> Counter[str]:
        return kinds_of_cells(self._sample[at], self._sample[at + 1 :], self._request.rule)

    def spans_the_table(self, at: int) -> bool:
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
            lacks_corner = grid.widths[at] == self._width - 1 and not self.spans_the_table(at)
            return ("", *grid.row(at)) if lacks_corner else grid.row(at), at + 1
        if len(comment) == grid.widths[0] and 2 * sum(map(bool, comment)) > len(comment):
            kinds = kinds_of_cells(comment, self._sample, self._request.rule)
            # Among spaces, a comment's words can match the width by chance.
            is_header = wanted or (kinds["heading"] > 1 if grid.is_spaced else _is_names(kinds))
            if set(map(name_key, names)) <= set(map(name_key, comment)) and (names or is_header):
                return comment, 0
        if names:
            missing = [name for name in names if grid.find_row([name]) is None] or names
            fullest = grid.row(max(range(self._last), key=self.n_filled))
            raise InputError(
                f"{grid.name} has no column {show(missing)}. Its first full row is {show(fullest)}."
            )
        if wanted:
            full = (at for at in range(self._last) if self.spans_the_table(at))
            at = next((at for at in full if self.n_filled(at) > 1), 0)
            return grid.row(at), at + 1
        return None, 0

    def _best_header(self) -> int | None:
        """Of the rows of names above the data, the fullest."""
        found = {}
        for at in range(self._last):
            kinds, spans = self._kinds(at), self.spans_the_table(at)
            if spans and self.n_filled(at) > 1 and _is_names(kinds):
                row = self._grid.row(at)
                found[at] = self.n_filled(at), kinds["heading"] > 0, len(set(row)) == len(row)
            elif spans and kinds["fitting"] and not self._counts_the_rest(at):
                break
            elif not found and self._lacks_corner(at) and not _is_names(self._kinds(at + 1)):
                return at
        at = max(found, key=found.__getitem__, default=-1)
        if found and self._request.header is None and self._could_be_a_slip(at):
            problem = f"Took {self._grid.where(at)} ({show(self._grid.row(at))}) for a header."
            self.doubts.append(Doubt(problem, [{"header": True}], "To confirm that, pass"))
        return at if found else None

    def _could_be_a_slip(self, at: int) -> bool:
        """Whether a supposed header could as well be a vote with a mistyped value."""
        kinds, row = self._kinds(at), self._sample[at]
        own, *below = [row[2] for row in self._sample[at:] if len(row) > 2 and row[2]] or [""]
        has_digits = any(character.isdigit() for character in own[:1] + "".join(row[:2]))
        is_alike = has_digits or sorted(own.lower()) in _SCRAMBLED_VOTES
        is_alike |= not any(map(is_number, below))
        return bool(below and is_alike and kinds["foreign"] == 1 > kinds["far"] + kinds["heading"])

    def _lacks_corner(self, at: int) -> bool:
        """R writes no name above the names of the rows."""
        row, below = self._sample[at], self._sample[at + 1 :]
        if self._grid.widths[at] != self._width - 1 or len({own[0] for own in below}) < len(below):
            return False
        are_numbers = all(map(str.isdigit, row)) and len(set(row)) == len(row)
        are_numbers &= self._width > 4 or self._request.format == "matrix"
        is_names = are_numbers or _is_names(kinds_of_cells(("", *row), below, self._request.rule))
        return bool(below) and is_names and self.n_filled(at) > 1

    def _counts_the_rest(self, at: int) -> bool:
        """Whether a row is ``N M L`` above a header."""
        counts, n_rows = list(map(whole_number_text, self._sample[at])), len(self._grid) - at - 2
        is_count = n_rows > 1 and None not in counts and counts[2:] == [str(n_rows)]
        return is_count and _is_names(self._kinds(at + 1))

    def further_headers(self, start: int) -> range:
        """Survey tools put the questions below the names, and chambers the members' parties."""
        end = start
        while end + 1 < self._last:
            kinds = self._kinds(end)
            is_words = kinds["foreign"] >= 2 or kinds["novel"] >= 10
            if not (self.is_dates(end) or (is_words and not kinds["fitting"])):
                break
            end += 1
        return range(start, end)

    def is_dates(self, at: int) -> bool:
        """Whether a row is headed as the dates of the columns, which may well be numbers."""
        name = next(filter(None, self._sample[at]), "")
        if self._request.names_as_time(name):
            return True
        kinds = self._kinds(at) if points_as_date(name) > 1 else Counter[str]()
        return kinds["far"] + kinds["foreign"] > 1 and not kinds["fitting"]

    def is_title(self, at: int) -> bool:
        """Whether a row above data without a header is one cell or of another width."""
        row, request = self._sample[at], self._request
        is_lone = not any(self._grid.row(at)[1:])
        is_lone &= (request.header, request.format) != (False, "matrix")
        if at + 1 >= self._last or (self.spans_the_table(at) and not is_lone):
            return False
        resplit = re.split(r"[;,|\t]", row[0])
        is_vote = len(resplit) > 2 and request.rule.code(resplit[-1]) is not None
        is_recurring = any(other[0] == row[0] for other in self._sample[at + 1 :])
        is_id = is_number(row[0]) and (self.n_filled(at) > 1 or self.spans_the_table(at))
        return not (is_vote or is_recurring or is_id)
