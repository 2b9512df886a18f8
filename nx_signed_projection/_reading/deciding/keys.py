"""Which columns of a list name the node and the item."""

import itertools
from collections.abc import Iterator, Sequence

from ..._support import headings
from ..building.suggestions import reads_as_votes
from ..doubt import MOST_OFFERS, Change, Doubt
from ..finding.table import Column, Table, n_repeats
from ..request import Request
from ..values import ValueRule

_MOST_CANDIDATES = 16

Key = tuple[list[Column], list[Column]]
"""The columns of the node, and those of the item."""


def _is_beside_the_point(column: Column) -> bool:
    """A time, or a number for each row, identifies neither a node nor an item."""
    is_serial = column.is_unique and column.cells.size > 2
    return headings.names_times(column.name) or is_serial


def _candidates(table: Table, value: Column) -> list[Column]:
    others = (c for c in table.columns[:_MOST_CANDIDATES] if c is not value and c.cells.all())
    return [c for c in others if not _is_beside_the_point(c) and not headings.names_values(c.name)]


def key_columns(table: Table, request: Request, value: Column) -> Key:
    """The first two, unless they are plainly wrong. Then the header chooses, or nobody."""
    usual = table.chosen(request.node, "node"), table.chosen(request.item, "item")
    if not _is_plainly_wrong(table, request, usual, value):
        return usual
    free = [[c] for c in _candidates(table, value) or table.columns if c is not value]
    nodes = [usual[0]] if request.gives("node") else free
    items = [usual[1]] if request.gives("item") else free
    keys = _best_named([key for key in itertools.product(nodes, items) if key[0] != key[1]])
    # Keys of one shape are the same under other names, such as a member's number and name.
    shapes = {tuple(own[0].distinct.size for own in key) for key in keys}
    if len(shapes) == 1 and (len(free) <= 2 or _naming(keys[0])):
        return keys[0]
    raise Doubt(
        f"The votes of {table.name} are in {value.title}, but it is not clear which columns name "
        "the node and the item.",
        _as_changes(table, keys[:MOST_OFFERS]),
        columns=table.listing(),
        otherwise="Choose them with node= and item=; the first column may be row numbers.",
    )


def _is_plainly_wrong(table: Table, request: Request, key: Key, value: Column) -> bool:
    node, item = key
    by_default = node * (not request.gives("node")) + item * (not request.gives("item"))
    if not by_default:
        return False
    if value in by_default or not set(node).isdisjoint(item):
        return table.width > 3 or not request.gives("value")
    first = table.columns[0]
    if table.labels is not None and first in by_default and not first.name and first.is_unique:
        return True  # Row numbers.
    candidates = _candidates(table, value)
    if not set(candidates) - {*node, *item}:
        return False
    is_odd, repeats = any(map(_is_beside_the_point, by_default)), n_repeats(node + item) > 0
    as_given, swapped = _naming(key), _naming((item, node))
    if value.position != 2:
        is_swapped = swapped > as_given and len(by_default) == 2
        return is_odd or (not request.gives("value") and (is_swapped or repeats))
    # The values stand where they are expected, so the header must know better ids.
    best = max((_naming(([a], [b])) for a, b in itertools.permutations(candidates, 2)), default=0)
    is_odd |= any(map(_is_a_category, by_default)) or (repeats and not request.merges_conflicts)
    return is_odd and best > max(as_given, swapped)


def _is_a_category(column: Column) -> bool:
    return headings.describes_nodes(column.name) and not headings.names_nodes(column.name)


def _naming(key: Key) -> int:
    """How well the header agrees that these are the node and the item."""
    node, item = ([c.name for c in own if not _is_beside_the_point(c)] for own in key)
    return any(map(headings.names_nodes, node)) + any(map(headings.names_items, item))


def _best_named(keys: list[Key]) -> list[Key]:
    """The keys with the most telling names, and of those the ones with fewest repeats."""
    best = max(map(_naming, keys), default=0)
    keys = [key for key in keys if _naming(key) == best]
    repeats = [n_repeats(node + item) for node, item in keys]
    keys = [key for key, n in zip(keys, repeats, strict=True) if n == min(repeats)]
    return [k for k in keys if (k[1], k[0]) not in keys or k[0][0].position < k[1][0].position]


def other_keys(table: Table, key: Key, value: Column) -> list[Change]:
    """Keys that end nearly all the repeats: with one column swapped, or else with one added."""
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
    tolerated = n_repeats(node + item) // 10
    for keys in (swapped, widened):
        keys = [
            k for k in keys if _naming(k) >= _naming(key) and n_repeats(k[0] + k[1]) <= tolerated
        ]
        if keys:
            return _as_changes(table, _best_named(keys)[:MOST_OFFERS])
    return []


def _as_changes(table: Table, keys: Sequence[Key]) -> list[Change]:
    def handle(columns: list[Column]) -> object:
        return table.handle(columns) if len(columns) > 1 else table.handle(columns)[0]

    return [{"node": handle(node), "item": handle(item)} for node, item in keys]


def other_readings(table: Table, usual: Column, rule: ValueRule) -> Iterator[Change]:
    """Other columns that hold votes of both signs, each with its likeliest ids."""
    columns = [c for c in table.columns[:_MOST_CANDIDATES] if c is not usual]
    columns = [
        c for c in columns if reads_as_votes(c) or (rule.has_lists and c.is_covered_by(rule))
    ]
    for value in columns[:2]:
        candidates = _candidates(table, value)
        keys = _best_named([([a], [b]) for a, b in itertools.permutations(candidates, 2)])
        for change in _as_changes(table, keys[:2]):
            yield change | {"value": table.handle([value])[0]}
