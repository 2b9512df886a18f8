"""Which two columns of a list hold the ids, and then which of them names the nodes."""

from collections import defaultdict
from dataclasses import replace
from functools import partial
from itertools import combinations, product

import numpy as np

from ..._support import headings
from ..choice import CLEAR, OUT, SLIGHT, Candidate, Choice, choose
from ..finding.table import Column, Table
from ..request import Request
from .key import MOST_COLUMNS, Key

_MOST_KEYS = 30

_Twins = dict[Column, list[Column]]
"""For each column, those that say the same, as a member's number and name do."""


def choose_key(table: Table, columns: list[Column], value: Column, request: Request) -> Choice[Key]:
    """By default the first two of `columns`. That is documented unless the values moved."""
    node, item = given = Key(table.given(request, "node"), table.given(request, "item"))
    rest = [c for c in columns if c.position < MOST_COLUMNS or _naming(c) > 0]
    twins = _twins(rest := [column for column in rest if column not in (value, *node, *item)])
    could_be_ids = [c for c in rest if not c.is_serial or _naming(c) > SLIGHT]
    could_be_ids = [c for c in could_be_ids if not headings.names_times(c.name)]
    is_plain = all(column in (*could_be_ids, *node, *item) for column in columns[:2])
    is_documented = value in columns[2:3] or (request.gives("value") and is_plain)
    is_documented &= table.rows.is_ordered
    spare = rest if is_documented or len(could_be_ids) < 2 - any(given) else could_be_ids
    # Beside a node that is given, the item keeps its usual place if that is free.
    spare = [c for c in columns[1:2] if node and c in spare] + spare + [value, value]
    usual = Key(node, item or spare[:1]) if node else Key(spare[:1], item or spare[1:2])

    def candidate(key: Key) -> Candidate[Key]:
        points = max(_points(key, twins), _points(key if node or item else key.turned(), twins))
        if request.format == "network":
            points = CLEAR * sum(headings.names_link_ends(c.name) for c in key.node + key.item)
        judge = partial(key.against, table, value, request, is_documented and key is usual)
        return Candidate(key, points, judge)

    default, *others = map(candidate, [usual, *_other_keys(usual, given, twins)])
    others = sorted(others, key=lambda own: -own.points)[:_MOST_KEYS]
    keeps_order = is_documented or (request.onto_items and len(could_be_ids) == 2)
    keeps_order = keeps_order or _way_round(usual, {c: [c] for c in rest}).winner.reading is usual
    if is_documented:
        fewest = max(min(default.points, _points(usual, twins)) + CLEAR, SLIGHT)
    elif keeps_order and not default.against:
        fewest = OUT  # The first two columns work, whatever the others are called.
    else:
        # The best named that could be ids take over. Their conflicts may be real ones.
        others = sorted([default, *others], key=lambda own: -own.points)
        default = next((own for own in others if not own.reading.against_ids()), others[0])
        fewest = default.points - CLEAR
    others = [replace(c, can_overrule=c.points >= fewest) for c in others if c is not default]
    pair = choose(default, others, is_documented=is_documented)
    is_usual = pair.winner.reading is usual
    is_settled = node or item or request.format == "network"
    if is_settled or (is_usual and keeps_order and request.onto_items):
        return pair
    way, rivals = _way_round(pair.winner.reading, twins, is_documented=is_usual and keeps_order)
    key = way.reading if way.reading is usual else _by_role(way.reading, twins)
    rivals += [_way_round(rival, twins).winner.reading for rival in pair.rivals[:3]]
    renamed = Key(*(_under_other_names(ids, twins) for ids in key))
    if renamed != key and not (is_usual and is_documented):
        rivals.append(renamed)
    return Choice(Candidate(key, way.points, lambda: pair.winner.against), rivals)


def _other_keys(usual: Key, given: Key, twins: _Twins) -> list[Key]:
    """Each pair of ids once, under one of its names."""
    free = [[column] for column, own in twins.items() if column is own[0]]
    pairs = product([given.node] if given.node else free, [given.item] if given.item else free)
    keys = [Key(*pair) for pair in (pairs if any(given) else combinations(free, 2))]
    same = {twin for column in usual.node + usual.item for twin in twins.get(column, [column])}
    named = {column for column in twins if _naming(column) > 0}
    keys = [key for key in keys if key.has_room() or {*key.node, *key.item} <= named]
    return [key for key in keys if not {*key.node, *key.item} <= same]


def _way_round(key: Key, twins: _Twins, *, is_documented: bool = False) -> Choice[Key]:
    """Beside the headings: nodes have a party, and items a date or a title."""
    parties = [column for column in twins if headings.names_parties(column.name)]
    titles = [c for c in twins if headings.names_times(c.name) or headings.describes_items(c.name)]

    def candidate(way: Key) -> Candidate[Key]:
        has_party = any(c not in way.node and c.mostly_follows(way.node[0]) for c in parties)
        has_title = any(column.mostly_follows(way.item[0]) for column in titles)
        points = _points(way, twins) + CLEAR * has_party + SLIGHT * has_title
        return Candidate(way, points, can_overrule=not is_documented)

    return choose(candidate(key), [candidate(key.turned())], is_documented=is_documented)


def _twins(columns: list[Column]) -> _Twins:
    """Among twins, the first is the one to use: an id before a description."""
    groups, twins = defaultdict[bytes, list[Column]](list), dict.fromkeys(columns, columns)
    for column in sorted(columns, key=lambda column: -np.sign(_naming(column))):
        twins[column] = [] if headings.names_times(column.name) else groups[column.pattern]
        twins[column].append(column)
    return twins


def _by_role(key: Key, twins: _Twins) -> Key:
    """Of each side's twins, the first that is named as that side is."""
    [node], [item] = key
    node = max([node, *twins.get(node, ())], key=lambda column: _as_node(column) > 0)
    item = max([item, *twins.get(item, ())], key=lambda c: headings.points_as_item(c.name) > 0)
    return Key([node], [item])


def _under_other_names(ids: list[Column], twins: _Twins) -> list[Column]:
    """A "country" or a "comment" may be the id, or only describe what its twin names."""
    is_weak = _naming(ids[0]) == SLIGHT and ids[0].name.lower() != "id"
    return [c for c in twins.get(ids[0], ()) if is_weak and _naming(c) != SLIGHT][:1] or ids


def _points(key: Key, twins: _Twins) -> int:
    node, item = ([twin for column in own for twin in twins.get(column, [column])] for own in key)
    # Among twins, a bare "name" may as well be an item's.
    as_node = (SLIGHT if c.name.lower() == "name" and node[1:] else _as_node(c) for c in node)
    return max(as_node) + max(headings.points_as_item(c.name) for c in item)


def _as_node(column: Column) -> int:
    """An ``id`` that is new on each row is that of the row."""
    is_rows = column.name.lower() == "id" and column.is_serial
    return 0 if is_rows else headings.points_as_node(column.name)


def _naming(column: Column) -> int:
    """Above 0 if it is named as ids are, and below if as something else."""
    points = max(_as_node(column), headings.points_as_item(column.name))
    return points if points > 0 else -abs(headings.points_as_value(column.name))
