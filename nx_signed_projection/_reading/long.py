"""The decision on a table with a row for each vote."""

import itertools
from collections.abc import Iterator, Sequence

import numpy as np

from .._support import headings
from .._support.errors import InputError
from .decision import Decision, attribute_name, titles
from .doubt import Change, Doubt
from .first_row import without_first_rows
from .request import Request
from .rows import check_rows
from .suggestions import reads_as_votes
from .table import Column, Table, joint_cells, n_repeats
from .values import ValueRule

_MOST_CANDIDATES = 16
_MOST_OFFERS = 3

Key = tuple[list[Column], list[Column]]
"""The columns of the node, and those of the item."""


def decide_long(table: Table, request: Request) -> Decision:
    _refuse_column_for_each_answer(table, request)
    value = _value_column(table, request)
    node, item = _key_columns(table, request, value)
    positions = [column.position for column in (*node, *item, value)]
    if len(set(positions)) < len(positions) or not node or not item:
        raise InputError(
            f"node=, item= and value= must be three columns, not those at {positions}."
        )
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
        find_other_keys=lambda: _as_changes(table, _other_keys(table, (node, item), value)),
    )


def _value_column(table: Table, request: Request) -> Column:
    """The third, unless the header says that it is another."""
    usual, rule = table.column(request.value, "value"), request.rule
    if request.gives("value") or headings.names_values(usual.name, surely=True):
        return usual
    taken = [
        c
        for r in ("node", "item")
        if request.gives(r)
        for c in table.chosen(getattr(request, r), r)
    ]
    named = [c for c in table.columns if headings.names_values(c.name) and c not in taken]
    sure = [c for c in named if headings.names_values(c.name, surely=True)]
    could_be = usual not in taken and not _is_beside_the_point(usual)
    could_be = could_be and not (
        headings.names_ids(usual.name) or headings.describes_nodes(usual.name)
    )
    if could_be and usual.is_covered_by(rule):
        named = [] if usual in named else [c for c in sure if c.is_covered_by(rule)]
    elif could_be and usual in named:
        named = [c for c in sure if c.is_covered_by(rule)]
    else:
        named = [c for c in sure or named if c.is_covered_by(rule)] or sure or named
    if len(named) > 1:
        raise Doubt(
            f"{table.name} has several columns that could hold the votes: {titles(named)}.",
            ({"value": handle} for handle in table.handle(named[:_MOST_OFFERS])),
            columns=table.listing(),
        )
    return named[0] if named else usual


def _is_beside_the_point(column: Column) -> bool:
    """A time, or a number for each row, identifies neither a node nor an item."""
    is_serial = column.is_unique and column.cells.size > 2
    return headings.names_times(column.name) or is_serial


def _candidates(table: Table, value: Column) -> list[Column]:
    others = (c for c in table.columns[:_MOST_CANDIDATES] if c is not value and c.cells.all())
    return [c for c in others if not _is_beside_the_point(c) and not headings.names_values(c.name)]


def _key_columns(table: Table, request: Request, value: Column) -> Key:
    """The first two, unless they are plainly wrong. Then the header chooses, or nobody."""
    node, item = table.chosen(request.node, "node"), table.chosen(request.item, "item")
    open_roles = [own[0] for own, r in ((node, "node"), (item, "item")) if not request.gives(r)]
    if not open_roles:
        return node, item
    is_misplaced = value in open_roles or not set(node).isdisjoint(item)
    if table.width == 3 and request.gives("value") and is_misplaced:
        return node, item
    if table.labels is not None and not table.labels[0] and table.columns[0] in open_roles:
        is_misplaced |= table.columns[0].is_unique
    if table.width > 3 and not is_misplaced:
        candidates = _candidates(table, value)
        spare = [c for c in candidates if c not in (*node, *item)]
        is_displaced = value.position != 2 and bool(spare)
        is_misplaced = is_displaced and any(map(_is_beside_the_point, open_roles))
        if is_displaced and not request.gives("value"):
            is_misplaced |= n_repeats(node + item) > 0 or _naming((item, node)) > _naming(
                (node, item)
            )
    if not is_misplaced:
        return node, item

    nodes, items = (
        [own]
        if request.gives(r)
        else [[c] for c in _candidates(table, value) or table.columns if c is not value]
        for own, r in ((node, "node"), (item, "item"))
    )
    keys = _best_named([key for key in itertools.product(nodes, items) if key[0] != key[1]])
    shapes = {tuple(own[0].distinct.size for own in key) for key in keys}
    if len(shapes) == 1 and (len(nodes) * len(items) <= 4 or _naming(keys[0])):
        return keys[0]
    raise Doubt(
        f"The votes of {table.name} are in {value.title}, but it is not clear which columns name "
        "the node and the item.",
        _as_changes(table, [*keys[:_MOST_OFFERS]]),
        columns=table.listing(),
        otherwise="Choose them with node= and item=; the first column may be row numbers.",
    )


def _naming(key: Key) -> int:
    """How well the header agrees that these are the node and the item."""
    return any(headings.names_nodes(c.name) for c in key[0]) + any(
        headings.names_items(c.name) for c in key[1]
    )


def _best_named(keys: list[Key]) -> list[Key]:
    """The keys with the most telling names, and of those the ones under which fewest rows repeat."""
    best = max(map(_naming, keys), default=0)
    keys = [key for key in keys if _naming(key) == best]
    repeats = [n_repeats(node + item) for node, item in keys]
    keys = [key for key, n in zip(keys, repeats, strict=True) if n == min(repeats)]
    return [k for k in keys if (k[1], k[0]) not in keys or k[0][0].position < k[1][0].position]


def _other_keys(table: Table, key: Key, value: Column) -> list[Key]:
    """Keys under which no row repeats: with one column swapped, or else with one added."""
    (node, item), candidates = key, _candidates(table, value)
    spare = [
        c for c in candidates if c not in (*node, *item) and c.distinct.size <= 0.75 * len(table)
    ]
    swapped = [new for c in spare for new in (([c], item), (node, [c]))]
    swapped += [([a], [b]) for a, b in itertools.permutations(spare[:6], 2)]
    widened = [
        ([*node, c], item) if headings.describes_nodes(c.name) else (node, [c, *item])
        for c in spare
    ]
    for keys in (swapped, widened):
        keys = [k for k in keys if not n_repeats(k[0] + k[1]) and _naming(k) >= _naming(key)]
        if keys:
            return _best_named(keys)[:_MOST_OFFERS]
    return []


def _as_changes(table: Table, keys: Sequence[Key]) -> list[Change]:
    def handle(columns: list[Column]) -> object:
        return table.handle(columns) if len(columns) > 1 else table.handle(columns)[0]

    return [{"node": handle(node), "item": handle(item)} for node, item in keys]


def other_readings(table: Table, usual: Column) -> Iterator[Change]:
    """Other columns that hold votes of both signs, each with its likeliest ids."""
    columns = [c for c in table.columns[:_MOST_CANDIDATES] if c is not usual and reads_as_votes(c)]
    for value in columns[:2]:
        candidates = _candidates(table, value)
        keys = _best_named([([a], [b]) for a, b in itertools.permutations(candidates, 2)])
        for change in _as_changes(table, keys[:2]):
            yield change | {"value": table.handle([value])[0]}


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


def _refuse_column_for_each_answer(table: Table, request: Request) -> None:
    """Such a table has a 1 under the answer given, and a 0 under the others."""
    if request.gives("value") or request.rule.has_lists or table.labels is None:
        return
    answers = [c for c in table.columns[2:] if c.numbers and c.meanings <= {0.0, 1.0}]
    if len(answers) < 2 or len(table) < 4:
        return
    is_one = np.array([ValueRule().code(text) == 1 for text in table.rows.texts[:100_000]])
    if (sum(is_one.take(c.cells, mode="clip") for c in answers) == 1).all():
        names = [column.name for column in answers]
        raise InputError(
            f"{table.name} has a column for each answer ({titles(answers)}), with a 1 under the one "
            f"given. Make one column of them in pandas: table['vote'] = table[{names!r}].idxmax("
            "axis=1). Save that, and list the answers of each sign when you read it."
        )
