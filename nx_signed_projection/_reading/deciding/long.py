"""The decision on a table with a row for each vote."""

from collections.abc import Sequence

import numpy as np

from ..._support import headings
from ..._support.errors import InputError
from ..doubt import MOST_OFFERS, Doubt
from ..finding.rows import check_rows
from ..finding.table import Column, Table, joint_cells
from ..request import Request
from .decision import Decision, attribute_name, titles
from .first_row import without_first_rows
from .keys import key_columns, other_keys


def decide_long(table: Table, request: Request) -> Decision:
    value, rivals = _value_column(table, request)
    node, item = key_columns(table, request, value)
    positions = [column.position for column in (*node, *item, value)]
    if len(set(positions)) < len(positions) or not node or not item:
        raise InputError(
            f"node=, item= and value= must be three columns, not those at {positions}."
        )
    for rival in rivals[:1]:
        problem = (
            f"The values of {table.name} were taken from {value.title}, not from {rival.title}."
        )
        changes = [{"value": table.handle([rival])[0]}]
        table = table.doubting(Doubt(problem, changes, "If that is wrong, pass"))
    table = without_first_rows(table, node[0], item[0], value, request)
    check_rows(table, max(positions) + 1, request)
    node, item, [value] = (
        [table.columns[c.position] for c in own] for own in (node, item, [value])
    )
    rest = [column for column in table.columns if column.position not in positions]
    return Decision(
        table,
        node,
        item,
        [value],
        request.rule,
        request.duplicates or "error",
        describing=describing_nodes(node, rest),
        item_texts=_item_texts(item, rest),
        find_other_keys=lambda: other_keys(table, (node, item), value),
    )


def _value_column(table: Table, request: Request) -> tuple[Column, list[Column]]:
    """The third, unless the header says that it is another. Also any that could be as well."""
    usual, rule = table.column(request.value, "value"), request.rule
    if request.gives("value") or headings.names_values(usual.name, surely=True):
        return usual, []
    taken = [
        c
        for r in ("node", "item")
        if request.gives(r)
        for c in table.chosen(getattr(request, r), r)
    ]
    named = [c for c in table.columns if headings.names_values(c.name) and c not in taken]
    sure = [c for c in named if headings.names_values(c.name, surely=True)]
    is_something_else = usual in taken or headings.names_no_item(usual.name)
    is_something_else |= headings.names_items(usual.name)
    if not is_something_else and (usual in named or usual.is_covered_by(rule)):
        rivals = [c for c in sure if c.is_covered_by(rule)]
        if usual in named or len(rivals) != 1 or not _is_likelier(table, rivals[0], usual):
            return usual, rivals
        return rivals[0], [usual]
    named = [c for c in sure or named if c.is_covered_by(rule)] or sure or named
    if len(named) > 1:
        raise Doubt(
            f"{table.name} has several columns that could hold the votes: {titles(named)}.",
            ({"value": handle} for handle in table.handle(named[:MOST_OFFERS])),
            columns=table.listing(),
        )
    return (named[0] if named else usual), []


def _is_likelier(table: Table, rival: Column, usual: Column) -> bool:
    """A "vote" can also be a roll call's number or outcome, or a count of helpful votes."""
    is_outcome = any(_depends_on(rival, joint_cells([key])) for key in table.columns[:2])
    is_as_full = np.count_nonzero(rival.cells) >= np.count_nonzero(usual.cells)
    return bool(
        rival.position > usual.position and is_as_full and (not is_outcome or len(table) < 3)
    )


def _depends_on(column: Column, key_cells: np.ndarray) -> bool:
    """Whether a column has one text for each key, empty cells aside."""
    is_filled, last = column.cells > 0, np.zeros(key_cells.max() + 1, dtype=column.cells.dtype)
    keys, cells = key_cells[is_filled], column.cells[is_filled]
    last[keys] = cells
    return bool(cells.size and (last[keys] == cells).all())


def describing_nodes(node: Sequence[Column], rest: Sequence[Column]) -> dict[str, Column]:
    """The columns that hold one value for each node, if their name or their length vouches."""
    named = [column for column in rest if column.name and not headings.names_times(column.name)]
    cells = joint_cells(node) if named else np.zeros(1, dtype=int)
    is_long = cells.size >= 3 * (cells.max() + 1)
    return {
        attribute_name(c): c
        for c in named
        if _depends_on(c, cells)
        and (headings.describes_nodes(c.name) or (is_long and c.distinct.size > 1))
    }


def _item_texts(item: Sequence[Column], rest: Sequence[Column]) -> dict[str, str]:
    for column in rest:
        if headings.describes_items(column.name) and _depends_on(
            column, cells := joint_cells(item)
        ):
            filled = np.flatnonzero(column.cells)
            rows = filled[np.unique(cells[filled], return_index=True)[1]]
            ids = zip(*(c.all_texts[c.cells[rows]] for c in item), strict=True)
            return dict(zip(map("-".join, ids), column.all_texts[column.cells[rows]], strict=True))
    return {}
