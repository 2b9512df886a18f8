"""The decision on a table with a row for each vote."""

from dataclasses import replace
from functools import partial

from ..._support import headings
from ..._support.errors import InputError
from ..choice import Candidate, Choice, Fit, choose
from ..doubt import Doubt, rivalry
from ..finding.table import MOST_ANSWERS, PATTERN_ROWS, Column, Table, joint_cells, titles
from ..request import Request
from ..values import ValueRule
from .decision import Decision
from .keys import as_change, choose_key, key_points

_MOST_COLUMNS = 60


def decide_long(table: Table, request: Request) -> Decision:
    columns, first = table.columns, table.columns[0]
    is_unnamed = table.labels is not None and not first.name and table.width > 3
    if is_unnamed and first.is_serial and all(map(str.isdigit, first.texts)):
        columns = columns[1:]  # pandas and R number the rows.
    value, other_values = _choose_value(table, columns, request)
    key, other_keys = choose_key(table, columns, value, request)
    node, item = key
    if len(set(places := [column.position for column in (*node, *item, value)])) < len(places):
        raise InputError(f"node=, item= and value= must be three columns, not those at {places}.")
    problem = f"The values of {table.name} were taken from {value.title}, not from"
    changes = [{"value": table.handle(column)} for column in other_values]
    doubts = rivalry(f"{problem} {titles(other_values[:2], ' or ')}.", changes)
    problem = f"The nodes of {table.name} come from {titles(node)}, the items from {titles(item)}."
    is_likelier = any(key_points(other) > key_points(key) for other in other_keys[:1])
    doubts += rivalry(problem, [as_change(table, other) for other in other_keys], is_likelier)
    # Other ids matter even with the same ties, if only a name such as "country" chose these.
    is_weak = [headings.node_points(own[0][0].name) for own in (key, *other_keys[:1])] == [1, 0]
    if other_keys and (is_weak or headings.names_nodes(item[0].name)):
        doubts[-1].is_about_rivals = False
    return Decision(table, request, node, item, [value], doubts=doubts)


def _choose_value(table: Table, columns: list[Column], request: Request) -> Choice[Column]:
    """By default the third. Another overrules it only if its name speaks for it."""
    usual = table.column(request.value, "value")
    if request.gives("value"):
        return Choice(usual, [])
    taken = table.given(request, "node") + table.given(request, "item")
    usual = next((c for c in (*columns[2:3], *columns) if c not in taken), usual)
    points = {usual: headings.value_points(usual.name)}
    if headings.describes_nodes(usual.name) and not usual.holds_values(request.rule):
        points[usual] = min(points[usual], 0)  # A label may be a vote, or a name.
    for column in columns[:_MOST_COLUMNS]:
        own = headings.value_points(column.name)
        if column not in (usual, *taken) and (own > 0 or (own == 0 and column not in columns[:2])):
            points[column] = own or min(0, points[usual])
    fit = partial(_value_fit, keys=columns[:2], rule=request.rule)
    return choose([Candidate(column, own, partial(fit, column)) for column, own in points.items()])


def _value_fit(column: Column, keys: list[Column], rule: ValueRule) -> Fit:
    """Votes can be read, have both signs, and vary with both the node and the item."""
    if column.share(rule.could_be_value) <= 0.5 and len(column.texts) > MOST_ANSWERS:
        return Fit.OUT
    if column.share(lambda text: rule.code(text) is None) > 0.5:
        return Fit.BAD
    codes = set(map(rule.code, {*column.texts, *column.sample}))
    is_aside = headings.value_points(column.name) < 0
    if not codes >= {1, -1}:
        return Fit.BAD if is_aside or None in codes or len(column.texts) < 2 else Fit.ODD
    keys = [c for c in keys if is_aside or c.cells.size - c.distinct.size >= PATTERN_ROWS]
    is_attribute = any(key is not column and column.depends_on(key.cells) for key in keys)
    if is_aside and (is_attribute or column.is_serial):
        return Fit.BAD
    return Fit.ODD if is_attribute else Fit.GOOD


def with_attributes(decision: Decision, unwanted: Column | None = None) -> Decision:
    """Keep the columns with one text for each node or item, if their name or length vouches."""
    request, doubts = decision.request, list(decision.doubts)
    used = {column.position for column in (*decision.node, *decision.item, *decision.values)}
    rest = [c for c in decision.table.columns if c.position not in used and c is not unwanted]
    rest = [column for column in rest if column.name and column.n_filled]
    rest = [c for c in rest if c.name in request.wanted or not headings.names_times(c.name)]
    nodes = joint_cells(decision.node, slice(None if rest else 1))
    is_long = nodes.size >= 3 * (nodes.max() + 1)
    about_nodes, about_items = {}, {}
    for column in rest:
        name, is_wanted = request.attribute_name(column), column.name in request.wanted
        if is_wanted and request.onto_items:
            about_items[name] = column
        elif headings.describes_items(name) and column.depends_on(joint_cells(decision.item)):
            about_items.setdefault("text", column)
        elif column.depends_on(nodes):
            if is_wanted or headings.describes_nodes(name) or (is_long and column.texts[1:]):
                about_nodes[name] = column
        elif is_wanted or headings.names_parties(name):
            about_nodes[name] = column
            doubts.append(Doubt(f"Some nodes have more than one {column.title}. The first counts."))
    return replace(decision, about_nodes=about_nodes, about_items=about_items, doubts=doubts)
