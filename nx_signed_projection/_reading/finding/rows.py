"""Which rows are not data: titles, the header, further headers, and notes at the foot."""

import re
from collections.abc import Sequence
from itertools import zip_longest

import numpy as np

from ..._support.errors import InputError
from ..doubt import Change, Doubt
from ..parsing.grid import TOP_ROWS, Grid, show
from ..request import Request
from .header import Top
from .table import Table


def dropping(request: Request, numbers: np.ndarray) -> list[Change]:
    """The change that leaves these rows out, unless it would be too long to type."""
    entries: list[int | str] = []
    for run in np.split(numbers, np.flatnonzero(np.diff(numbers) != 1) + 1):
        entries += [f"{run[0]}-{run[-1]}"] if run.size > 2 else run.tolist()
    return [{"drop_rows": [*(request.drop_rows or ()), *entries]}] if len(entries) <= 8 else []


def left_out(grid: Grid, rows: Sequence[int], kind: str, request: Request) -> Doubt:
    more = f" and {len(rows) - 1} more" if len(rows) > 1 else ""
    cells = [cell for cell in grid.row(rows[0]) if cell]
    problem = f"Skipped {grid.where(rows[0])} ({show(cells, 4)}){more} as {kind}."
    return Doubt(problem, dropping(request, grid.numbers[list(rows)]), "To confirm that, pass")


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
    top, other_headers = Top(grid, width, request), []
    labels, start = top.header(names or request.column_names)
    if labels is None:
        while top.is_title(start):
            start += 1
        if titles := [at for at in range(start) if top.n_filled(at) > 1 or top.spans_the_table(at)]:
            doubts.append(left_out(grid, titles, "a title", request))
    else:
        doubts += top.doubts
        further = top.further_headers(start)
        if (skipped := [at for at in further if not top.is_dates(at)]) and not request.transpose:
            doubts.append(left_out(grid, skipped, "a further header", request))
        other_headers = [at for at in (*further, *range(start - 1)) if top.spans_the_table(at)]
        start += len(further)
        if request.transpose and further:  # The columns on the left may be headed further down.
            pairs = zip_longest(labels, grid.row(start - 1), fillvalue="")
            labels = tuple(own or lower for own, lower in pairs)
        width = max(len(labels), width) if grid.is_sheet else len(labels)
    rows = tuple(map(grid.row, other_headers))
    table = Table(grid.select(slice(start, None)), labels, width, tuple(doubts), rows)
    table = _without_repeated_headers(table)
    for name, values in request.conditions.items() if request.skips_other_rows else ():
        if column := table.named(name):
            table = table.select(np.isin(column.cells, column.cells_with(values, column.title)))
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
            f"has {n_cells} cell{'s' if n_cells > 1 else ''} where {width} are expected: "
            f"{show(rows.row(at))}. Quote any cell that holds the separator."
        )
        changes = dropping(request, rows.numbers[broken]) if broken.size <= 5 else []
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


def named_table(grid: Grid, names: list[str], request: Request) -> Table:
    """The table under a known header, checked to have rows that reach all these columns."""
    table = find_table(grid, request, names)
    check_rows(table, max(table.column(name, name).position for name in names) + 1, request)
    return table
