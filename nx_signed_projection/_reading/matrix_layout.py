"""Which row of a wide table names the items, and which column of a DataFrame the nodes."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any

from .._support.errors import InputError, warn
from .headings import names_ids
from .table import PREAMBLE_ROWS, Table, cell_text, show
from .values import ValueRule, is_number, meaning


def find_top(
    table: Table,
    id_column: int | None,
    skipped: set[int | None],
    rule: ValueRule,
    has_header: bool | None,
) -> tuple[Table, bool]:
    """Return the table without its titles, and whether its first row is a header."""
    width, rows = table.usual_width(), table.rows

    def cells(at: int) -> list[str]:
        return [cell for column, cell in enumerate(rows[at][:width]) if column not in skipped]

    def from_row(at: int) -> Table:
        return table.select(range(at, len(rows)))

    # A trailing separator on the data rows alone makes the header look one short.
    needed = width if any(table.column(width - 1)) else width - 1
    full = [
        at
        for at, row in enumerate(rows[:PREAMBLE_ROWS])
        if len(row) >= needed and not (table.is_spaced and len(row) > width)
    ] or [0]
    if has_header is False:
        return from_row(full[0]), False
    top = next((at for at in full if any(cells(at))), full[0])
    for at in full[full.index(top) + 1 :][:3]:
        # A title that a spreadsheet padded has gaps, and the header below it has none.
        names = cells(at)[: needed - len(skipped - {None})]
        is_wordy = 2 * sum(map(rule.could_be_value, names)) < len(names)
        if is_wordy and all(names) and not all(cells(top)[: len(names)]):
            top = at

    untitled = from_row(top)
    verdict = _is_header(untitled, id_column, skipped, rule)
    if verdict:
        return untitled, True
    if id_column == 0 and top and len(rows[top - 1]) == width - 1 > 1:  # R has no corner cell.
        above = from_row(top - 1)
        return replace(above, rows=[("", *above.rows[0]), *above.rows[1:]]), True
    if table.commented_header:
        commented = untitled.with_commented_header()
        # Among spaces, a comment's words can match the width by chance.
        if has_header or (not table.is_spaced and _is_header(commented, id_column, skipped, rule)):
            return commented, True
    if verdict is None and has_header is None:
        raise table.error(
            top,
            f"could name the items or hold values: {show(rows[top])}. Pass header=True or "
            "header=False.",
        )
    if not has_header and top > full[0]:
        warn(f"Skipped {table.where(full[0])} as a title. header=False reads it as data.")
    return untitled, bool(has_header)


def _is_header(
    table: Table, id_column: int | None, skipped: set[int | None], rule: ValueRule
) -> bool | None:
    """Judge the first row; None if it could be either."""
    row, body = table.rows[0], table.rows[1:]
    columns = [at for at in range(len(row)) if at not in skipped]
    if id_column is not None and id_column >= len(row):
        return False
    if id_column is not None and (not row[id_column] or names_ids(row[id_column])):
        return True
    cells = [row[at] for at in columns if row[at]]
    texts = {other[at] for other in body for at in columns if at < len(other)}
    below = set(map(meaning, texts))
    if not all(map(rule.could_be_value, cells)):
        # One odd word among votes is a slip, to be refused with the rest of the values.
        votes = [c for c in cells if not is_number(c) or c.startswith("-")]
        return not any(meaning(cell) in below and rule.code(cell) for cell in votes)
    numbers = [number for number in map(meaning, cells) if isinstance(number, float)]
    if len(numbers) < len(cells) or not numbers:
        return False
    if rule.is_plain and any(rule.code(cell) is None for cell in cells):
        return min(numbers) >= 0 and len(set(numbers)) == len(numbers)
    ids = [] if id_column is None else table.column(id_column)
    if len(ids) > 2 and not is_number(ids[0]) and all(map(is_number, ids[1:])):
        return True
    known = [number for number in below if isinstance(number, float)] or [0.0]
    if min(numbers) < 0 or len(set(numbers)) < len(numbers):
        return False if rule.is_plain or min(numbers) <= max(known) else None
    counts_up = len(numbers) > 5 and all(b == a + 1 for a, b in pairwise(numbers))
    return True if counts_up or min(numbers) > 2 * max(known) else None


def index_holds_ids(frame: Any, ignore: Sequence[int | str], rule: ValueRule) -> bool:
    """Whether the nodes are named by a DataFrame's index, and not by its first column."""
    index = frame.index
    if index.name is not None or index.dtype.kind not in "iu" or not frame.shape[1]:
        return True
    label, cells = cell_text(frame.columns[0]), list(map(cell_text, frame.iloc[:, 0].dropna()))
    if label in ignore or len(cells) < len(frame):
        return True
    if names_ids(label) or not all(map(rule.could_be_value, cells)):
        return False
    if len(set(cells)) < len(cells) or holds_values(cells, rule):
        return True
    if rule.is_plain:
        return all(rule.code(cell) is not None for cell in cells)
    if index.tolist() != list(range(len(frame))) or not all(map(str.isdigit, cells)):
        return True
    raise InputError(
        f"The DataFrame's first column could hold ids or values: {show(cells)}. Pass "
        f"node={label!r} if ids, or node=None to name the rows by the index."
    )


def holds_values(cells: list[str], rule: ValueRule) -> bool:
    """Whether a column reads as votes. Ids may be numbers, but seldom repeat or go below 0."""
    distinct = set(cells)
    if not all(map(rule.could_be_value, distinct)):
        return False
    signed = any(ValueRule().code(cell) == -1 for cell in distinct)
    return signed or "" in distinct or 4 * len(distinct) <= 3 * len(cells)
