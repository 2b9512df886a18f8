"""Which columns of a list name the node and the item."""

from collections.abc import Sequence
from functools import partial
from itertools import permutations, product

from ..._support import headings
from ..choice import CLEAR, Candidate, Choice, Fit, choose
from ..doubt import Change
from ..finding.table import SAMPLED_ROWS, Column, Table, n_repeats
from ..request import Request
from .decision import Decision

_MOST_COLUMNS, _MOST_KEYS = 40, 30
_MANY_CONFLICTS = 0.3

Key = tuple[list[Column], list[Column]]
"""The columns of the node, and those of the item."""


def key_points(key: Key) -> int:
    """How well the header agrees. An ``id`` that is new on each row is that of the row."""
    node = [c.name for c in key[0] if c.name.lower() != "id" or not c.is_serial]
    item = [column.name for column in key[1]]
    return max(map(headings.node_points, node), default=0) + max(map(headings.item_points, item))


def key_fit(key: Key, table: Table, value: Column, request: Request) -> Fit:
    """Nodes share items, and a node seldom has two rows for one, unless they are copies."""
    columns = key[0] + key[1]
    if any(2 * c.n_filled < len(table) for c in columns):
        return Fit.OUT
    if len(columns) == 2 and any(a.depends_on(b.cells) for a, b in permutations(columns)):
        return Fit.OUT
    if repeats := n_repeats(columns):
        n_conflicts = repeats - n_repeats([*columns, value])
        is_many = n_conflicts > max(1, _MANY_CONFLICTS * (min(len(table), SAMPLED_ROWS) - repeats))
        if is_many and not request.merges_conflicts:
            return Fit.OUT
        repeats -= n_repeats(table.columns[:_MOST_COLUMNS])
    is_patchy = any(c.n_filled < len(table) or c.distinct.size > 0.9 * len(table) for c in columns)
    return Fit.ODD if repeats or is_patchy else Fit.GOOD


def _keys(columns: Sequence[Column], node: list[Column], item: list[Column]) -> list[Key]:
    """The best named, each pair of columns in one order only. `node` and `item` may be fixed."""
    free = [[c] for c in columns[:_MOST_COLUMNS] if not headings.names_times(c.name)]
    free = [own for own in free if not headings.names_values(own[0].name, surely=True)]
    keys = [
        (a, b) for a, b in product([node] if node else free, [item] if item else free) if a != b
    ]
    keys.sort(key=lambda key: (-key_points(key), key[0][0].position > key[1][0].position))
    best: dict[frozenset[Column], Key] = {}
    for key in keys:
        best.setdefault(frozenset(key[0] + key[1]), key)
    return list(best.values())[:_MOST_KEYS]


def choose_key(table: Table, columns: list[Column], value: Column, request: Request) -> Choice[Key]:
    """By default the first two of `columns`. That is documented unless the values moved."""
    node, item = table.given(request, "node"), table.given(request, "item")
    rest = [column for column in columns if column not in (value, *node, *item)]
    # Beside a node that is given, the item keeps its usual place if that is free.
    spare = [c for c in columns[1:2] if node and c in rest] + rest + [value, value]
    usual = (node, item or spare[:1]) if node else (spare[:1], item or spare[1:2])
    is_documented = value in (columns[2:] if request.gives("value") else columns[2:3])
    is_documented &= table.rows.is_ordered
    others = [key for key in _keys(rest, node, item) if key != usual]
    if is_documented and (request.format == "network" or request.onto_items):
        others = [key for key in others if key != usual[::-1]]  # The order is no slip.
    points = key_points(usual)
    if not headings.names_nodes(usual[1][0].name):  # A better name for the same ids is no gain.
        others = [key for key in others if key_points(key) <= points or not _is_same(key, usual)]
    fit = partial(key_fit, table=table, value=value, request=request)
    candidates = [Candidate(key, key_points(key), partial(fit, key)) for key in (usual, *others)]
    key, rivals = choose(candidates, is_documented=is_documented)
    if (points := key_points(key)) >= CLEAR:  # Its ids the other way round need better names.
        rivals = [k for k in rivals if key_points(k) > points or not _is_same(k[::-1], key)]
    return Choice(key, rivals)


def _is_same(key: Key, other: Key) -> bool:
    """Under other names, such as a member's number and name."""
    pairs = [(a[0], b[0]) for a, b in zip(key, other, strict=True)]
    return all(a.distinct.size == b.distinct.size and a.depends_on(b.cells) for a, b in pairs)


def keys_without_conflicts(decision: Decision) -> list[Change]:
    """Those that end nearly all the repeats: with other columns, or else with one added."""
    key = node, item = list(decision.node), list(decision.item)
    table, [value], repeats = decision.table, decision.values, n_repeats(node + item)
    spare = [c for c in table.columns[:_MOST_COLUMNS] if c is not value and c.cells.all()]
    spare = [c for c in spare if c.distinct.size <= 0.75 * len(table)]
    swapped = [own for own in _keys(spare, [], []) if key_points(own) >= key_points(key)]
    widened = [
        ([*node, c], item) if headings.describes_nodes(c.name) else (node, [c, *item])
        for c in spare
        if c not in node + item and not headings.names_times(c.name)
        if not headings.names_values(c.name)
    ]
    for keys in (swapped, widened) if repeats > 1 else ():
        if keys := [own for own in keys if n_repeats(own[0] + own[1]) <= repeats // 10]:
            return [as_change(table, own) for own in keys[:3]]
    return []


def as_change(table: Table, key: Key) -> Change:
    node, item = ([table.handle(column) for column in own] for own in key)
    return {"node": node if node[1:] else node[0], "item": item if item[1:] else item[0]}
