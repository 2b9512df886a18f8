"""A first row without words above its values, which only the layout can tell from data."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from ..._support.errors import InputError
from ..._support.headings import names_ids
from ..choice import CLEAR, RULED_OUT, Candidate, choose
from ..doubt import Doubt
from ..parsing.grid import show
from ..request import Request
from ..values import is_number, meaning, whole_number_text
from .header import is_far_above
from .rows import dropping, left_out
from .table import PATTERN_ROWS, Column, Table


def top_of_a_list(table: Table, request: Request) -> Table:
    """Leave out a line ``N M L`` and titles as wide as the data; warn of what stays in doubt."""
    if request.header is False or len(table) < 2 or table.width < 3:
        return table
    if counted := _below_count_line(table):
        return counted
    if table.labels is not None:
        return table
    node, item, value = (table.chosen(getattr(request, r), r)[0] for r in ("node", "item", "value"))
    row, rest = table.rows.row(0), table.select(slice(1, None))
    counts_columns = row == tuple(map(str, range(len(row))))  # As pandas heads unnamed ones.
    if counts_columns and request.rule.is_plain:
        return rest
    is_stranger = not (is_number(row[0]) or _recurs(node, 0) or _recurs(item, 0))
    if is_stranger and (len(row) == table.width or table.rows.is_sheet):
        are_numbered = len(table) > 5 and all(map(str.isdigit, node.texts[1:] + item.texts[1:]))
        is_far = value.cells[0] and is_far_above(value.texts[0], value.texts[1:])
        if are_numbered or (is_far and not _recurs(value, 0)):
            return top_of_a_list(
                rest.doubting(left_out(table.rows, [0], "a title", request)), request
            )
    below = range(1, min(len(table), 3 * PATTERN_ROWS))
    is_alone = is_stranger and len(below) >= PATTERN_ROWS
    if counts_columns or (is_alone and all(_recurs(node, at) or _recurs(item, at) for at in below)):
        problem = f"Read {table.rows.where(0)} ({show(row)}) as data."
        changes = dropping(request, table.rows.numbers[:1])
        return table.doubting(Doubt(problem, changes, "If it is not, pass"))
    return table


def _recurs(column: Column, at: int) -> bool:
    return bool(column.cells[at] and np.count_nonzero(column.cells == column.cells[at]) > 1)


def _below_count_line(table: Table) -> Table | None:
    """The rest, if the first row holds the sizes of the two id columns and the number of rows."""
    counts = [whole_number_text(cell) for cell in table.rows.row(0) if cell]
    if len(counts) != 3 or None in counts:
        return None
    *declared, n_rows = (int(count or 0) for count in counts)
    n_below = len(table) - 1
    if n_rows != n_below and n_rows < 10:
        return None
    rest = table.select(slice(1, None))
    found = [column.distinct.size for column in rest.columns[:2]]
    if [*found, n_below] == [*declared, n_rows] and n_rows > 1:
        return rest
    largest = max(map(abs, rest.columns[2].numbers), default=1)
    if found[0] > declared[0] or found[1] > declared[1] or n_rows <= largest:
        return None
    if n_rows == n_below:
        problem = (
            f"{table.name} declares {declared[0]:,} nodes and {declared[1]:,} items, but its rows "
            f"name {found[0]:,} and {found[1]:,}. The rest are not in the graph; add them before "
            "a zero-inflated projection."
        )
        return rest.doubting(Doubt(problem))
    if n_rows <= 5 * largest:
        return None
    problem = (
        f"reads like 'N M L' and promises {n_rows:,} rows, but {n_below:,} follow. Is the file cut "
        "short? header=True skips the line; header=False reads it as data."
    )
    raise InputError(table.rows.about(0, problem))


def top_of_a_matrix(table: Table, request: Request) -> Table:
    """Settle whether the first row names the items all the same, as bills' numbers do."""
    if table.labels is not None or request.header is False or len(table) < 2:
        return table
    row, rest, rule = table.rows.row(0), table.select(slice(1, None)), request.rule
    skipped = {c.position for r in ("node", "ignore") for c in table.chosen(getattr(request, r), r)}
    columns = [c for c in rest.columns[: len(row)] if c.position not in skipped]
    columns = [c for c in columns if c.holds_values(rule) or not c.texts]
    cells = [row[column.position] for column in columns if row[column.position]]
    numbers = [number for number in map(meaning, cells) if isinstance(number, float)]
    below = {own for column in columns for own in column.meanings}
    largest = max((own for own in below if isinstance(own, float)), default=0)
    # Names do not repeat, and are not votes.
    could_be_names = len(set(cells)) == len(cells) > 0 and not any(
        rule.code(cell) and meaning(cell) in below and not cell[0].isdigit() for cell in cells
    )
    has_corner = 0 in skipped and (row[0] in "#%" or names_ids(row[0]))
    heads_numbers = 0 in skipped and len(rest) > 1 and not is_number(row[0])
    heads_numbers &= all(map(is_number, rest.columns[0].texts))
    counts_up = len(numbers) > 5 and all(b == a + 1 for a, b in pairwise(numbers))
    is_unread = any(rule.code(c) is None and (rule.is_plain or not is_number(c)) for c in cells)
    is_far = min(numbers, default=0) > 2 * largest
    is_no_data = has_corner or heads_numbers or counts_up or is_unread or is_far
    # Under a rule for numbers, any row of them reads as data.
    is_open = not rule.is_plain and len(numbers) == len(cells) and min(numbers, default=0) >= 0
    is_possible = has_corner or (could_be_names and (is_no_data or is_open))
    as_data = Candidate(False, 0, lambda: RULED_OUT if is_no_data else 0)
    winner, rivals = choose(as_data, [Candidate(True, CLEAR)] if is_possible else [])
    if rivals:
        problem = table.rows.about(0, f"could name the items or hold values: {show(row)}.")
        changes = [{"header": True}, {"header": False}]
        raise Doubt(problem, changes, "Only you can say header=True or header=False: pass")
    width = max(len(row), table.width) if table.rows.is_sheet else len(row)
    return replace(rest, labels=row, width=width) if winner.reading else table
