"""The decision on a table with a row for each vote."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from ..._support import headings
from ..._support.errors import InputError
from ..choice import STRONG, Candidate
from ..doubt import Doubt, rivalry
from ..finding.table import Column, Table, joint_cells, titles
from ..parsing.grid import show
from ..request import Request
from .decision import Decision
from .key import without_repeats
from .list_ids import ListIds
from .list_values import choose_value

_MOST_COLUMNS = 200


def as_list(table: Table, request: Request) -> Candidate[Decision]:
    """The best reading of a table as a list, with what its ids have for and against them."""
    columns, first = table.columns[:_MOST_COLUMNS], table.columns[0]
    is_unnamed = table.labels is not None and not first.name and table.width > 3
    if is_unnamed and first.is_serial and all(map(str.isdigit, first.texts)):
        columns = columns[1:]  # pandas and R number the rows.
    values, possible = choose_value(table, columns, request)
    keys = ListIds(table, columns, value := values.winner.reading, request).choose()
    node, item = key = keys.winner.reading
    if len(set(places := [column.position for column in (*node, *item, value)])) < len(places):
        raise InputError(f"node=, item= and value= must be three columns, not those at {places}.")
    # Advice to change one column also names the others, or the next reading might change them too.
    same_ids = {} if node + item == columns[:2] or request.gives("node") else key.as_change(table)
    is_settled = value in columns[2:3] or request.gives("value")
    same_values = {} if is_settled else {"value": table.handle(value)}
    rivals = values.rivals[:2]
    others = rivals + [c for c in possible if c not in (value, *rivals, *node, *item)]
    changes = [{"value": table.handle(c)} | ({} if c in node + item else same_ids) for c in others]
    problem = f"The values of {table.name} were taken from {value.title}, not from"
    doubts = rivalry(f"{problem} {titles(others, ' or ')}.", changes)
    problem = f"The nodes of {table.name} come from {titles(node)}, the items from {titles(item)}."
    is_likelier = keys.rivals[:1] == [key.turned()] and is_settled and node == columns[:1]
    is_likelier |= keys.winner.against > STRONG
    other_keys = [own.as_change(table) | same_values for own in keys.rivals[:2]]
    doubts += rivalry(problem, other_keys, is_likelier)
    is_in_doubt = table.width > 3 and request.format != "network" and keys.winner.against
    other_ids = without_repeats(key, keys.rivals, table, value) if is_in_doubt else []
    decision = Decision(table, request, node, item, [value], doubts=doubts, other_ids=other_ids)
    decision = replace(decision, other_values=changes[: len(rivals)])
    points = max(values.winner.points, 0) + keys.winner.points
    return Candidate(decision, points, lambda: keys.winner.against)


def with_gaps(party: Column, nodes: np.ndarray) -> np.ndarray:
    """The nodes with a party on only some rows. None if most are blank, which means "ditto"."""
    is_blank = party.cells == 0
    if not 0 < 2 * is_blank.sum() < is_blank.size:
        return np.arange(0)
    return np.intersect1d(nodes[is_blank], nodes[~is_blank])


def _in_one_case(party: Column, nodes: np.ndarray) -> Column:
    """Spellings that differ only in letter case are one party, if some node has both."""
    spellings = defaultdict(list)
    for cell in party.distinct.tolist():
        spellings[party.all_texts[cell].casefold()].append(cell)
    for cells in (own for own in spellings.values() if len(own) > 1):
        is_own = np.isin(party.cells, cells)
        if party.keys_with_several(nodes, is_own).size:
            commonest = np.bincount(party.cells[is_own]).argmax()
            party = replace(party, cells=np.where(is_own, commonest, party.cells))
    return party


def with_attributes(decision: Decision, unwanted: Column | None = None) -> Decision:
    """Keep as attributes the spare columns that have one value for each node or item.

    In a short table that can happen by chance, so there the heading must fit as well.
    """
    request, doubts, node = decision.request, list(decision.doubts), decision.node[0]
    used = {column.position for column in (*decision.node, *decision.item, *decision.values)}
    rest = [c for c in decision.table.columns if c.position not in used and c is not unwanted]
    rest = [column for column in rest if column.name and column.n_filled]
    rest = [c for c in rest if c.name in request.wanted or not headings.names_times(c.name)]
    rows = slice(None if rest else 1)
    nodes, items = joint_cells(decision.node, rows), joint_cells(decision.item, rows)
    is_long = nodes.size >= 3 * (nodes.max() + 1)
    has_many_voters = items.size >= 3 * (items.max() + 1)
    about_nodes, about_items, changing = {}, {}, {}
    both_texts = headings.description_and_title(column.name for column in rest)
    for column in rest:
        name, is_wanted = request.attribute_name(column), column.name in request.wanted
        is_party, is_name = headings.names_parties(name), is_long and headings.names_a_name(name)
        column = _in_one_case(column, nodes) if is_party else column
        follows_items = column.depends_on(items)
        if is_wanted and request.onto_items and follows_items:
            about_items[name] = column
        elif column.name in request.wanted_of_items and not is_wanted:
            if follows_items:
                about_items[name] = column
        elif headings.describes_items(name) and follows_items:
            about_items.setdefault(name if name in both_texts else "text", column)
        elif column.depends_on(nodes) and not (is_party and with_gaps(column, nodes).size):
            if is_wanted or headings.describes_nodes(name) or (is_long and column.texts[1:]):
                about_nodes[name] = column
        # A party that is the same on all of an item's rows is its sponsor's, not the voter's.
        elif is_party and not follows_items:
            about_nodes[name] = changing[name] = column
        elif is_wanted or is_party or (is_name and column.mostly_follows(node, slips=1)):
            about_nodes[name] = column
            ids = show(node.all_texts[column.keys_with_several(node.cells)].tolist())
            doubts.append(Doubt(f"Nodes with more than one {column.title} keep the first: {ids}."))
        elif (
            follows_items
            and not request.onto_items
            and (has_many_voters or headings.names_items(name))
        ):
            about_items.setdefault(name, column)
    decision = replace(decision, about_nodes=about_nodes, about_items=about_items)
    return replace(decision, changing_parties=changing, doubts=doubts)
