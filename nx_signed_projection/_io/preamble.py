"""Where an edge list's data begin: below any title, header or ``N M L`` line."""

from typing import NamedTuple

from .._errors import warn
from .table import PREAMBLE_ROWS, Table, name_key, show
from .values import ValueRule, is_number, meaning, whole_number_text

VALUE_HEADINGS = {"sign", "value", "vote", "rating", "score", "weight", "stars", "cast_code"}


class Layout(NamedTuple):
    header: int | None
    start: int


def find_layout(
    table: Table, positions: list[int], rule: ValueRule, has_header: bool | None
) -> Layout:
    """`positions` are those of the node, item and value columns."""
    width, top = table.usual_width(), table.rows[:PREAMBLE_ROWS]
    candidates = [
        at
        for at, row in enumerate(top)
        if len(row) > max(positions) and sum(bool(row[p]) for p in positions) > 1
    ]
    if not candidates:
        return Layout(None, 0)

    def reads_as_data(at: int) -> bool:
        return rule.could_be_value(top[at][positions[2]])

    def is_surely_data(at: int) -> bool:
        """A title can end in a number, such as a year, but then a header follows it."""
        value = top[at][positions[2]]
        if not value or not reads_as_data(at):
            return False
        named_below = any(
            name_key(top[later][positions[2]]) in VALUE_HEADINGS
            for later in candidates
            if later > at
        )
        could_be_title = is_number(value) and (rule.code(value) is None or named_below)
        return not (could_be_title and _is_apart(table, at, positions))

    first_value = next(filter(is_surely_data, candidates), None)
    above = [at for at in candidates if first_value is None or at < first_value]
    if has_header is None:
        headings = [at for at in above if not reads_as_data(at) and _is_apart(table, at, positions)]
    else:
        headings = ([at for at in above if not reads_as_data(at)] or candidates[:1]) * has_header
    if headings:
        header = max(
            headings,
            key=lambda at: (
                name_key(top[at][positions[2]]) in VALUE_HEADINGS,
                len(top[at]) == width,
            ),
        )
        if is_number(top[header][positions[2]]) or (len(top[header]) > width and table.is_spaced):
            return Layout(None, header + 1)  # An N M L line or a title: it names no columns.
        if not _is_count_line(table, header + 1, positions):
            return Layout(header, header + 1)
        return Layout(header, header + 2)

    start = next((at for at, row in enumerate(top) if sum(map(bool, row)) > 1), 0)
    if has_header is None:
        while start + 1 < len(top) and _is_title(table, start, width, positions):
            warn(f"Skipped {table.where(start)} as a title: {show(top[start])}.")
            start += 1
        start += _is_count_line(table, start, positions)
    return Layout(None, start)


def _is_apart(table: Table, at: int, positions: list[int]) -> bool:
    """Whether a row could not be data with an odd value: it shares nothing with the others."""
    row = table.rows[at]
    if name_key(row[positions[2]]) in VALUE_HEADINGS:
        return True
    if all(is_number(row[p]) for p in positions[:2]):
        return False
    others = (other for other in table.rows if other != row and len(other) > max(positions))
    return not any(other[p] == row[p] for other in others for p in positions)


def _is_title(table: Table, at: int, width: int, positions: list[int]) -> bool:
    """Words where the rows below have numbers, or another width and an id that never recurs."""
    row, below = table.rows[at], table.rows[at + 1 :]
    if len(row) != width:
        return not is_number(row[0]) and all(other[0] != row[0] for other in below)
    return (
        len(below) >= 5
        and not any(is_number(row[p]) for p in positions[:2])
        and all(
            cell.isdigit() for other in below for p in positions[:2] for cell in other[p : p + 1]
        )
    )


def _is_count_line(table: Table, at: int, positions: list[int]) -> bool:
    """Whether a row is ``N M L``, the numbers of nodes, items and rows."""
    counts = [whole_number_text(cell) for row in table.rows[at : at + 1] for cell in row if cell]
    if len(counts) != 3 or None in counts:
        return False
    n_nodes, n_items, n_rows = (int(count or 0) for count in counts)
    below = table.select(range(at + 1, len(table.rows)))
    nodes, items, values = (set(below.column(position)) for position in positions)
    largest = max((abs(float(meaning(v))) for v in values if is_number(v)), default=1)
    if len(nodes) > n_nodes or len(items) > n_items or n_rows <= largest:
        return False
    if n_rows != len(below.rows):
        if n_rows <= 5 * largest:
            return False
        raise table.error(
            at,
            f"reads like 'N M L' and promises {n_rows:,} rows, but {len(below.rows):,} follow. "
            "Is the file cut short? header=True skips the line, and header=False reads it as data.",
        )
    if (len(nodes), len(items)) != (n_nodes, n_items):
        warn(
            f"{table.name} declares {n_nodes:,} nodes and {n_items:,} items, but its rows name "
            f"{len(nodes):,} and {len(items):,}. The rest are not in the graph; add them before "
            "a zero-inflated projection."
        )
    return True
