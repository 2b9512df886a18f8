"""Which columns of a list name the node and the item."""

import itertools
from collections.abc import Sequence
from functools import partial

from ..._support import headings
from ..choice import Candidate, Choice, Fit, choose
from ..doubt import Change
from ..finding.table import Column, Table, n_repeats
from ..request import Request

_MOST_COLUMNS, _MOST_KEYS = 40, 30
_MANY_CONFLICTS = 0.3

Key = tuple[list[Column], list[Column]]
"""The columns of the node, and those of the item."""


def key_points(key: Key) -> int:
    """How well the header agrees. An ``id`` on each row is that of the row."""
    node, item = key
    points = [
        headings.node_points(c.name) for c in node if c.name.lower() != "id" or not c.is_unique
    ]
    return max(points, default=0) + max(headings.item_points(c.name) for c in item)


def key_fit(key: Key, value: Column, request: Request) -> Fit:
    """Nodes share items, and a node seldom has two values for one."""
    columns = [*key[0], *key[1]]
    if len(columns) == 2 and any(a.depends_on(b.cells) for a, b in itertools.permutations(columns)):
        return Fit.OUT
    repeats = n_repeats(columns)
    n_conflicts = repeats - n_repeats([*columns, value]) if repeats else 0
    n_pairs = min(value.cells.size, 200_000) - repeats
    if n_conflicts > max(1, _MANY_CONFLICTS * n_pairs) and not request.merges_conflicts:
        return Fit.OUT
    is_patchy = any(not c.cells.all() or c.distinct.size > 0.9 * c.cells.size for c in columns)
    return Fit.ODD if n_conflicts or is_patchy else Fit.GOOD


def _keys(columns: Sequence[Column], request: Request, usual: Key) -> list[Key]:
    """The best named, each pair of columns in one order only."""
    free = [[c] for c in columns[:_MOST_COLUMNS] if not headings.names_times(c.name)]
    free = [own for own in free if headings.value_points(own[0].name) < 6]
    nodes, items = (
        [own] if request.gives(r) else free for r, own in zip(("node", "item"), usual, strict=True)
    )
    keys = [key for key in itertools.product(nodes, items) if set(key[0]).isdisjoint(key[1])]
    keys.sort(key=lambda key: (-key_points(key), key[0][0].position > key[1][0].position))
    best: dict[frozenset[Column], Key] = {}
    for key in keys:
        best.setdefault(frozenset(key[0] + key[1]), key)
    return list(best.values())[:_MOST_KEYS]


def choose_key(table: Table, columns: list[Column], value: Column, request: Request) -> Choice[Key]:
    """By default the first two of `columns` that the values leave."""
    node, item = (
        table.chosen(getattr(request, r), r) if request.gives(r) else [] for r in ("node", "item")
    )
    rest = [column for column in columns if column not in (value, *node, *item)]
    # Beside one that is given, the other keeps its usual place if that is free.
    spare = [c for c in columns[1:2] if node and c in rest] + rest + [value, value]
    usual = (node, item or spare[:1]) if node else (spare[:1], item or spare[1:2])
    others = [key for key in _keys(rest, request, usual) if key != usual]
    if request.format == "network" or request.onto_items:
        others = [
            key for key in others if key != usual[::-1] or not _is_usual(columns, value, request)
        ]
    candidates = [
        Candidate(key, key_points(key), partial(key_fit, key, value, request))
        for key in (usual, *others)
    ]
    return choose(
        candidates, is_documented=table.rows.is_ordered and _is_usual(columns, value, request)
    )


def _is_usual(columns: list[Column], value: Column, request: Request) -> bool:
    """Whether the values leave the first two columns their documented roles."""
    return value in columns[2:3] or (request.gives("value") and value in columns[2:])


def keys_without_conflicts(table: Table, key: Key, value: Column) -> list[Change]:
    """Those that end nearly all the repeats: with other columns, or else with one added."""
    (node, item), repeats = key, n_repeats(key[0] + key[1])
    spare = [c for c in table.columns[:_MOST_COLUMNS] if c is not value and c.cells.all()]
    spare = [
        c
        for c in spare
        if c.distinct.size <= 0.75 * len(table) and not headings.names_times(c.name)
    ]
    swapped = [own for own in _keys(spare, Request(), key) if key_points(own) >= key_points(key)]
    widened = [
        ([*node, c], item) if headings.describes_nodes(c.name) else (node, [c, *item])
        for c in spare
        if c not in (*node, *item) and not headings.names_values(c.name)
    ]
    for keys in (swapped, widened) if repeats > 1 else ():
        if keys := [own for own in keys if n_repeats(own[0] + own[1]) <= repeats // 10]:
            return [as_change(table, own) for own in keys[:3]]
    return []


def as_change(table: Table, key: Key) -> Change:
    node, item = ([table.handle(column) for column in own] for own in key)
    return {"node": node if node[1:] else node[0], "item": item if item[1:] else item[0]}
