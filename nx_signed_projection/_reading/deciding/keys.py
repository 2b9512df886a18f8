"""Which columns of a list name the node and the item."""

from collections import defaultdict
from dataclasses import replace
from functools import partial
from itertools import combinations, permutations, product
from typing import NamedTuple

import numpy as np

from ..._support import headings
from ..choice import CLEAR, ODD, OUT, SLIGHT, Candidate, Choice, choose
from ..doubt import Change
from ..finding.table import SAMPLED_ROWS, Column, Table, n_repeats
from ..request import Request

_MOST_COLUMNS, _MOST_KEYS = 40, 15
_MANY_CONFLICTS = 0.3

_Twins = dict[Column, list[Column]]
"""For each column, those that say the same, as a member's number and name do."""


class Key(NamedTuple):
    node: list[Column]
    item: list[Column]

    def turned(self) -> "Key":
        return Key(self.item, self.node)

    def widened(self, column: Column) -> "Key":
        if headings.describes_nodes(column.name):
            return Key([*self.node, column], self.item)
        return Key(self.node, [column, *self.item])

    def as_change(self, table: Table) -> Change:
        node, item = ([table.handle(column) for column in own] for own in self)
        return {"node": node if node[1:] else node[0], "item": item if item[1:] else item[0]}


def choose_key(table: Table, columns: list[Column], value: Column, request: Request) -> Choice[Key]:
    """By default the first two of `columns`. That is documented unless the values moved."""
    node, item = table.given(request, "node"), table.given(request, "item")
    rest = [c for c in columns[:200] if c.position < _MOST_COLUMNS or _naming(c) > 0]
    rest = [column for column in rest if column not in (value, *node, *item)]
    # Beside a node that is given, the item keeps its usual place if that is free.
    spare = [c for c in columns[1:2] if node and c in rest] + rest + [value, value]
    usual = Key(node, item or spare[:1]) if node else Key(spare[:1], item or spare[1:2])
    is_documented = value in (columns[2:] if request.gives("value") else columns[2:3])
    is_documented &= table.rows.is_ordered
    twins = _twins(rest)

    def candidate(key: Key) -> Candidate[Key]:
        points = max(_points(key, twins), _points(key if node or item else key.turned(), twins))
        return Candidate(key, points, partial(_against, key, table, value, request))

    free = [[column] for column, own in twins.items() if column is own[0]]
    pairs = product([node] if node else free, [item] if item else free)
    keys = [Key(*pair) for pair in (pairs if node or item else combinations(free, 2))]
    same = {twin for c in usual.node + usual.item for twin in twins.get(c, [c])}
    default = candidate(usual)
    others = [candidate(key) for key in keys if not {*key.node, *key.item} <= same]
    others.sort(key=lambda own: -own.points)
    others[_MOST_KEYS:] = [c for c in others[_MOST_KEYS:] if _has_room(c.reading)][:_MOST_KEYS]
    fewest = max(_points(usual, twins) + CLEAR, SLIGHT)
    if not is_documented and default.against:
        # The best named that could be ids take over. Their conflicts may be real ones.
        others = sorted([default, *others], key=lambda own: -own.points)
        default = next((own for own in others if not _misshapen(own.reading)), others[0])
        fewest = default.points - CLEAR
    others = [replace(c, can_overrule=c.points >= fewest) for c in others if c is not default]
    winner, rivals = choose(default, others, is_documented=is_documented)
    is_promised = is_documented and winner is default
    if node or item or (is_promised and request.keeps_order):
        return Choice(winner, rivals)

    def way_round(key: Key) -> Choice[Key]:
        own, other = (_points(k, twins) + _described(k, rest) for k in (key, key.turned()))
        is_fixed = is_documented and key is usual
        turned = Candidate(key.turned(), other, can_overrule=not is_fixed)
        return choose(Candidate(key, own), [turned], is_documented=is_fixed)

    way, other_ways = way_round(winner.reading)
    if way.reading is usual and not is_documented:
        other_ways = []  # The first two columns, in their order, surprise nobody.
    rivals = other_ways + [way_round(rival).winner.reading for rival in rivals[:3]]
    renamed = Key(*(_under_other_names(ids, twins) for ids in way.reading))
    rivals += [] if is_promised or renamed == way.reading else [renamed]
    return Choice(Candidate(way.reading, way.points, lambda: winner.against), rivals)


def _twins(columns: list[Column]) -> _Twins:
    """Among twins, the first is the one to use: an id before a description."""
    groups, twins = defaultdict[bytes, list[Column]](list), dict.fromkeys(columns, columns)
    for column in sorted(columns, key=lambda column: -np.sign(_naming(column))):
        twins[column] = [] if headings.names_times(column.name) else groups[column.pattern]
        twins[column].append(column)
    return twins


def _naming(column: Column) -> int:
    """Above 0 if it is named as ids are, and below if as something else."""
    points = max(_as_node(column), _as_item(column))
    return points if points > 0 else -abs(headings.points_as_value(column.name))


def _under_other_names(ids: list[Column], twins: _Twins) -> list[Column]:
    """A "country" or a "comment" may be the id, or only describe what its twin names."""
    is_weak = _naming(ids[0]) == SLIGHT and ids[0].name.lower() != "id"
    return [c for c in twins.get(ids[0], ()) if is_weak and _naming(c) != SLIGHT][:1] or ids


def _has_room(key: Key) -> bool:
    """Whether there are enough ids for the rows, and not one for each."""
    node, item = key.node[0], key.item[0]
    is_enough = 2 * node.distinct.size * item.distinct.size > node.cells.size
    return is_enough and not (node.is_serial or item.is_serial)


def _as_node(column: Column) -> int:
    """An ``id`` that is new on each row is that of the row."""
    is_rows = column.name.lower() == "id" and column.is_serial
    return 0 if is_rows else headings.points_as_node(column.name)


def _as_item(column: Column) -> int:
    return headings.points_as_item(column.name)


def _points(key: Key, twins: _Twins) -> int:
    node, item = ([twin for column in own for twin in twins.get(column, [column])] for own in key)
    return max(map(_as_node, node)) + max(map(_as_item, item))


def _described(key: Key, columns: list[Column]) -> int:
    """Nodes have a party, and items a date or a title."""
    parties = [c for c in columns if headings.names_parties(c.name) and c not in key.node]
    about = [c for c in columns if headings.names_times(c.name) or headings.describes_items(c.name)]
    has_party = any(column.mostly_follows(key.node[0]) for column in parties)
    has_title = any(column.mostly_follows(key.item[0]) for column in about)
    return CLEAR * has_party + SLIGHT * has_title


def _misshapen(key: Key) -> int:
    """Ids are filled in, and nodes share items."""
    columns, n_rows = key.node + key.item, key.node[0].cells.size
    if any(2 * column.n_filled < n_rows for column in columns):
        return OUT
    if len(columns) == 2 and any(a.depends_on(b.cells) for a, b in permutations(columns)):
        return min(OUT, 3 * n_rows - 2)  # A few rows share nothing by chance.
    return ODD if any(c.n_filled < n_rows or c.has_fractions for c in columns) else 0


def _against(key: Key, table: Table, value: Column, request: Request) -> int:
    """A node seldom has two rows for one item, unless they are copies."""
    if (against := _misshapen(key)) > ODD:
        return against
    columns, n_conflicts = key.node + key.item, 0
    if repeats := 0 if request.merges_conflicts else n_repeats(columns):
        signs = value.respelled(lambda text: str(request.rule.code(text) or text))
        n_conflicts = repeats - n_repeats([*columns, signs])
        if n_conflicts > max(1, _MANY_CONFLICTS * (min(len(table), SAMPLED_ROWS) - repeats)):
            return OUT
        repeats -= n_repeats(table.columns[:_MOST_COLUMNS])
    is_sparse = any(column.distinct.size > 0.9 * len(table) for column in columns)
    return ODD if against or repeats > 1 or is_sparse else CLEAR * n_conflicts


def keys_without_repeats(table: Table, value: Column, choice: Choice[Key]) -> list[Change]:
    """The rivals that end nearly all the winner's repeats; or else it, with a column added."""
    node, item = choice.winner.reading
    if not choice.winner.against or (repeats := n_repeats(node + item)) < 2:
        return []
    spare = [c for c in table.columns[:_MOST_COLUMNS] if c is not value and c.cells.all()]
    spare = [c for c in spare if 2 * c.distinct.size <= len(table)]
    rivals = [key for key in choice.rivals if {*key.node, *key.item} <= set(spare)]
    widened = [
        key.widened(c)
        for key, c in product([choice.winner.reading, *rivals[:1]], spare)
        if not headings.names_times(c.name) and not headings.names_values(c.name)
    ]
    for keys in rivals, widened:
        if keys := [own for own in keys if n_repeats(own.node + own.item) <= repeats // 10]:
            return [own.as_change(table) for own in keys[:3]]
    return []
