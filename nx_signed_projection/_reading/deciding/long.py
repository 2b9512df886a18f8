"""The decision on a table with a row for each vote."""

from dataclasses import replace
from functools import partial

from ..._support import headings
from ..._support.errors import InputError
from ..choice import ODD, OUT, SLIGHT, UNMISTAKABLE, Candidate, Choice, choose
from ..doubt import Doubt, rivalry
from ..finding.table import MOST_ANSWERS, Column, Table, joint_cells, titles
from ..request import Request
from ..values import ValueRule, guess_sign
from .decision import Decision
from .key import without_repeats
from .list_ids import choose_key

_MOST_COLUMNS, _MOST_NAMED_COLUMNS = 60, 200


def as_list(table: Table, request: Request) -> Candidate[Decision]:
    """The best reading of a table as a list, with what its ids have for and against them."""
    columns, first = table.columns[:_MOST_NAMED_COLUMNS], table.columns[0]
    is_unnamed = table.labels is not None and not first.name and table.width > 3
    if is_unnamed and first.is_serial and all(map(str.isdigit, first.texts)):
        columns = columns[1:]  # pandas and R number the rows.
    values = _choose_value(table, columns, request)
    keys = choose_key(table, columns, value := values.winner.reading, request)
    node, item = key = keys.winner.reading
    if len(set(places := [column.position for column in (*node, *item, value)])) < len(places):
        raise InputError(f"node=, item= and value= must be three columns, not those at {places}.")
    problem = f"The values of {table.name} were taken from {value.title}, not from"
    other_values = [{"value": table.handle(column)} for column in values.rivals[:2]]
    doubts = rivalry(f"{problem} {titles(values.rivals[:2], ' or ')}.", other_values)
    problem = f"The nodes of {table.name} come from {titles(node)}, the items from {titles(item)}."
    is_settled = value in columns[2:3] or request.gives("value")
    same_values = {} if is_settled else {"value": table.handle(value)}
    changes = [other.as_change(table) | same_values for other in keys.rivals]
    is_likelier = keys.rivals[:1] == [key.turned()] and is_settled and node == columns[:1]
    is_likelier |= keys.winner.against > ODD
    doubts += rivalry(problem, changes, is_likelier)
    is_in_doubt = table.width > 3 and request.format != "network" and keys.winner.against
    other_ids = without_repeats(key, keys.rivals, table, value) if is_in_doubt else []
    decision = Decision(table, request, node, item, [value], doubts=doubts)
    decision = replace(decision, other_values=other_values, other_ids=other_ids)
    points = max(values.winner.points, 0) + keys.winner.points
    return Candidate(decision, points, lambda: keys.winner.against)


def _choose_value(table: Table, columns: list[Column], request: Request) -> Choice[Column]:
    """By default the third. Only a better heading lets another overrule it."""
    usual = table.column(request.value, "value")
    if request.gives("value"):
        return Choice(Candidate(usual, headings.points_as_value(usual.name)), [])
    taken = table.given(request, "node") + table.given(request, "item")
    usual = next((c for c in (*columns[2::-1], *columns) if c not in taken), usual)
    ids = [c for c in columns[:2] if not c.is_serial and not headings.names_values(c.name)]

    def points(column: Column) -> int:
        if headings.describes_nodes(column.name) and not column.holds_values(request.rule):
            return min(0, headings.points_as_value(column.name))  # A "label" may be a name.
        return headings.points_as_value(column.name) or (-ODD if column in columns[:2] else 0)

    def candidate(column: Column) -> Candidate[Column]:
        own, judge = points(column), partial(_against, column, ids, request.rule)
        return Candidate(column, own, judge, can_overrule=own > max(points(usual), 0))

    others = [c for c in columns if c.position < _MOST_COLUMNS or points(c) > 0]
    others = [column for column in others if column not in (usual, *taken)]
    others = [column for column in others if headings.points_as_value(column.name) >= 0]
    others = [c for c in others if points(c) >= 0 or c.is_read_by(request.rule)]
    return choose(candidate(usual), map(candidate, others))


def _against(column: Column, ids: list[Column], rule: ValueRule) -> int:
    """Votes are there, can be read, have both signs, and vary with both the node and the item."""
    is_many = len(column.texts) > MOST_ANSWERS
    if not column.texts or (is_many and column.share(rule.could_be_value) <= 0.5):
        return OUT
    if column.is_read_by(rule):
        has_both_signs = set(map(rule.code, {*column.texts, *column.sample})) >= {1, -1}
        against = 0 if has_both_signs else ODD + SLIGHT
    elif not column.numbers and set(map(guess_sign, column.texts)) >= {1, -1}:
        against = ODD
    else:  # A few numbers may only lack their rule.
        against = UNMISTAKABLE if column.numbers[1:] and not is_many else UNMISTAKABLE + ODD
    if any(own is not column and column.depends_on(own.cells) for own in ids):
        against += min(ODD + SLIGHT, column.cells.size // 4)  # A few rows do so by chance.
    if 2 * column.n_filled < column.cells.size:
        against += ODD
    return against + (SLIGHT if column.is_serial else 0)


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
