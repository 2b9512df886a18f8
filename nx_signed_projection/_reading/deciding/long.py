"""The decision on a table with a row for each vote."""

from collections.abc import Sequence
from functools import partial

from ..._support import headings
from ..._support.errors import InputError
from ..choice import Candidate, Choice, Fit, choose
from ..doubt import Doubt, rivalry
from ..finding.table import Column, Table, joint_cells
from ..request import Request
from ..values import ValueRule
from .decision import Decision, attribute_name, titles
from .keys import as_change, choose_key, key_points, keys_without_conflicts

_MOST_COLUMNS, _MOST_ANSWERS = 60, 12
_ROWS_THAT_SHOW_A_PATTERN = 10


def decide_long(table: Table, request: Request) -> Decision:
    columns, first = table.columns, table.columns[0]
    is_unnamed = table.labels is not None and not first.name and table.width > 3
    if is_unnamed and first.is_unique and all(map(str.isdigit, first.texts)):
        columns = columns[1:]  # pandas and R number the rows.
    value, other_values = _choose_value(table, columns, request)
    key, other_keys = choose_key(table, columns, value, request)
    node, item = key
    positions = [column.position for column in (*node, *item, value)]
    if len(set(positions)) < len(positions):
        raise InputError(
            f"node=, item= and value= must be three columns, not those at {positions}."
        )
    doubts = rivalry(
        f"The values of {table.name} were taken from {value.title}, not from "
        f"{titles(other_values[:2], ' or ')}.",
        [{"value": table.handle(column)} for column in other_values],
    )
    doubts += rivalry(
        f"The nodes of {table.name} were taken from {titles(node)}, and the items from "
        f"{titles(item)}.",
        [as_change(table, other) for other in other_keys],
        is_likelier=any(key_points(other) > key_points(key) for other in other_keys[:1]),
    )
    rest = [column for column in columns if column.position not in positions]
    about_items = _describing_items(item, rest, request)
    return Decision(
        table,
        node,
        item,
        [value],
        request.rule,
        request.duplicates or "error",
        describing=describing_nodes(node, rest, request, doubts),
        about_items=about_items,
        doubts=doubts,
        find_other_keys=partial(keys_without_conflicts, table, key, value),
    )


def _choose_value(table: Table, columns: list[Column], request: Request) -> Choice[Column]:
    """By default the third. Another needs a name that speaks for it."""
    usual = table.column(request.value, "value")
    if request.gives("value"):
        return Choice(usual, [])
    taken = [
        c
        for r in ("node", "item")
        if request.gives(r)
        for c in table.chosen(getattr(request, r), r)
    ]
    usual = next((c for c in (*columns[2:3], *columns) if c not in taken), usual)
    named = [c for c in columns[:_MOST_COLUMNS] if headings.names_values(c.name)]
    candidates = [
        Candidate(c, headings.value_points(c.name), partial(_value_fit, c, columns, request.rule))
        for c in (usual, *(c for c in named if c not in (usual, *taken)))
    ]
    return choose(candidates)


def _value_fit(column: Column, columns: list[Column], rule: ValueRule) -> Fit:
    """Votes can be read, have both signs, and vary with both the node and the item."""
    codes, is_aside = (
        set(map(rule.code, {*column.texts, *column.sample})),
        headings.value_points(column.name) < 0,
    )
    if column.share(rule.could_be_value) <= 0.5 and len(column.texts) > _MOST_ANSWERS:
        return Fit.OUT
    if column.share(lambda text: rule.code(text) is None) > 0.5:
        return Fit.BAD
    if not codes >= {1, -1}:
        return Fit.BAD if None in codes or len(column.texts) < 2 else Fit.ODD
    n = column.cells.size
    keys = [c for c in columns[:2] if is_aside or n - c.distinct.size >= _ROWS_THAT_SHOW_A_PATTERN]
    is_attribute = any(key is not column and column.depends_on(key.cells) for key in keys)
    return Fit.ODD if is_attribute or (is_aside and column.is_unique) else Fit.GOOD


def describing_nodes(
    node: Sequence[Column], rest: Sequence[Column], request: Request, doubts: list[Doubt]
) -> dict[str, Column]:
    """The columns with one value for each node, if their name or their length vouches for them."""
    named = [
        c for c in rest if c.name and (c.name in request.wanted or not headings.names_times(c.name))
    ]
    kept = {}
    nodes = joint_cells(node) if named else node[0].cells
    for column in named:
        is_wanted = column.name in request.wanted and not request.onto_items
        is_long = nodes.size >= 3 * (nodes.max() + 1) and column.distinct.size > 1
        if column.depends_on(nodes):
            if is_wanted or is_long or headings.describes_nodes(column.name):
                kept[attribute_name(column, request)] = column
        elif is_wanted or (headings.names_parties(column.name) and column.texts):
            kept[attribute_name(column, request)] = column
            doubts.append(Doubt(f"Some nodes have more than one {column.title}. The first counts."))
    return kept


def _describing_items(
    item: Sequence[Column], rest: Sequence[Column], request: Request
) -> dict[str, Column]:
    """The first title, and the columns that the caller wants, if they have one value an item."""
    wanted = {c.name: c for c in rest if request.onto_items and c.name in request.wanted}
    texts = (
        c for c in rest if headings.describes_items(c.name) and c.depends_on(joint_cells(item))
    )
    text = next(texts, None)
    return wanted | {"text": text} if text else wanted
