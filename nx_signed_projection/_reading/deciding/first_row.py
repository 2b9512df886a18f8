"""The first row of a list, where only the chosen columns can tell whether it is a vote."""

import numpy as np

from ..._support.errors import InputError
from ..doubt import Doubt
from ..finding.header import is_far_above
from ..finding.rows import dropping, left_out
from ..finding.table import Column, Table
from ..parsing.grid import show
from ..request import Request
from ..values import is_number, whole_number_text

_ROWS_THAT_SHOW_A_PATTERN = 10


def without_first_rows(
    table: Table, node: Column, item: Column, value: Column, request: Request
) -> Table:
    """Leave out titles as wide as the data, and a line ``N M L``; warn of what stays in doubt."""
    has_header = table.labels is not None
    while len(table) > 1:
        node, item, value = (table.columns[c.position] for c in (node, item, value))
        row, rest = table.rows.row(0), table.select(slice(1, None))
        if request.header is not False and (counted := _below_count_line(table, node, item, value)):
            return counted
        if has_header:
            return table
        is_stranger = not is_number(row[0]) and not any(_recurs(c, 0) for c in (node, item))
        is_padded = len(row) == table.width or table.rows.is_sheet
        if is_stranger and is_padded and sum(map(bool, row)) == 1:
            table = rest
        elif request.header is False:
            return table
        elif row == tuple(map(str, range(len(row)))) and request.rule.is_plain:
            return rest  # pandas heads columns without names so.
        elif is_stranger and is_padded and _is_title(table, node, item, value):
            table = rest.doubting(left_out(table.rows, [0], "a title", request))
        else:
            return (
                _doubted(table, node, item, request)
                if is_stranger or row[:3] == ("0", "1", "2")
                else table
            )
    return table


def _recurs(column: Column, at: int) -> bool:
    return bool(column.cells[at] and np.count_nonzero(column.cells == column.cells[at]) > 1)


def _is_title(table: Table, node: Column, item: Column, value: Column) -> bool:
    ids_below = (text for column in (node, item) for text in column.texts[1:])
    if len(table) > 5 and all(map(str.isdigit, ids_below)):
        return True
    return (
        bool(value.cells[0])
        and not _recurs(value, 0)
        and is_far_above(value.texts[0], value.texts[1:])
    )


def _doubted(table: Table, node: Column, item: Column, request: Request) -> Table:
    """Warn if the first row alone shares no id with the others."""
    row, below = table.rows.row(0), range(1, min(len(table), 3 * _ROWS_THAT_SHOW_A_PATTERN))
    is_pattern = len(below) >= _ROWS_THAT_SHOW_A_PATTERN
    if row[0] != "0" and not (
        is_pattern and all(_recurs(node, at) or _recurs(item, at) for at in below)
    ):
        return table
    problem = f"Read {table.rows.where(0)} ({show(row)}) as data."
    change = dropping(request, table.rows.numbers[:1].tolist())
    return table.doubting(Doubt(problem, [change], "If it is not, pass"))


def _below_count_line(table: Table, node: Column, item: Column, value: Column) -> Table | None:
    """The rest, if the first row holds the sizes of the two id columns and the number of rows."""
    counts = [whole_number_text(cell) for cell in table.rows.row(0) if cell]
    if len(counts) != 3 or None in counts:
        return None
    *declared, n_rows = (int(count or 0) for count in counts)
    n_below = len(table) - 1
    if n_rows != n_below and n_rows < 10:
        return None
    rest = table.select(slice(1, None))
    found = [rest.columns[at].distinct.size for at in sorted((node.position, item.position))]
    if [*found, n_below] == [*declared, n_rows] and n_rows > 1:
        return rest
    largest = max(map(abs, rest.columns[value.position].numbers), default=1)
    if found[0] > declared[0] or found[1] > declared[1] or n_rows <= largest:
        return None
    if n_rows == n_below:
        return rest.doubting(
            Doubt(
                f"{table.name} declares {declared[0]:,} nodes and {declared[1]:,} items, but its "
                f"rows name {found[0]:,} and {found[1]:,}. The rest are not in the graph; add them "
                "before a zero-inflated projection."
            )
        )
    if n_rows <= 5 * largest:
        return None
    problem = (
        f"reads like 'N M L' and promises {n_rows:,} rows, but {n_below:,} follow. Is the file cut "
        "short? header=True skips the line; header=False reads it as data."
    )
    raise InputError(table.rows.about(0, problem))
