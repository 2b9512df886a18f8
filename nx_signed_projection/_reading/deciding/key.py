"""The columns of a list that name a node and an item, and what the data hold against them."""

from itertools import permutations, product
from typing import NamedTuple

import numpy as np

from ..._support import headings
from ..choice import CLEAR, RULED_OUT, SLIGHT, STRONG, UNMISTAKABLE
from ..doubt import Change
from ..finding.table import SAMPLED_ROWS, Column, Table, n_repeats
from ..request import Request

MOST_COLUMNS = 40
_MANY_CONFLICTS = 0.3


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

    def refines(self, other: "Key") -> bool:
        """Whether this key determines the other, as (member, amendment) does (member, bill)."""
        own, coarse = self.node + self.item, other.node + other.item
        return all(any(column.depends_on(c.cells) for c in own) for column in coarse)

    def has_room(self) -> bool:
        """A quick test: there are enough ids for the rows, and not one for each."""
        node, item = self.node[0], self.item[0]
        is_enough = 2 * node.distinct.size * item.distinct.size > node.cells.size
        return is_enough and not (node.is_serial or item.is_serial)

    def against_ids(self) -> int:
        """Points against these columns as ids: gaps, fractions, or items that no nodes share."""
        columns, n_rows = self.node + self.item, self.node[0].cells.size
        if any(2 * column.n_filled < n_rows for column in columns):
            return RULED_OUT
        if len(columns) == 2 and any(a.depends_on(b.cells) for a, b in permutations(columns)):
            return min(RULED_OUT, 3 * n_rows - 2)  # A few rows share nothing by chance.
        return STRONG if any(c.n_filled < n_rows or c.has_fractions for c in columns) else 0

    def n_conflicts(self, value: Column, request: Request) -> int:
        signs = value.respelled(lambda text: str(request.rule.code(text) or text))
        return n_repeats(self.node + self.item) - n_repeats([*self.node, *self.item, signs])

    def works(self, value: Column, request: Request) -> bool:
        """Whether the rows can be read with this key, allowing for one conflict."""
        if self.against_ids() >= RULED_OUT or not all(c.cells.all() for c in self.node + self.item):
            return False
        return request.merges_conflicts or self.n_conflicts(value, request) < 2

    def against(self, table: Table, value: Column, request: Request, is_documented: bool) -> int:
        """The points of `against_ids`, and those for a node with several rows for one item."""
        if (against := self.against_ids()) > STRONG:
            return against
        columns, n_conflicts = self.node + self.item, 0
        ends = self.node[0].distinct, self.item[0].distinct
        if request.format == "network" and not np.isin(*ends).any():
            return UNMISTAKABLE  # The ends of links are one set of nodes.
        if repeats := n_repeats(columns):
            if is_documented and request.merges_conflicts:
                return CLEAR
            n_conflicts = self.n_conflicts(value, request)
            if n_conflicts > max(1, _MANY_CONFLICTS * (min(len(table), SAMPLED_ROWS) - repeats)):
                return RULED_OUT
            repeats -= n_repeats(table.columns[:MOST_COLUMNS])  # Copies of whole rows.
        is_sparse = any(column.distinct.size > 0.9 * len(table) for column in columns)
        if against or repeats > 1 or is_sparse:
            return STRONG
        return CLEAR * n_conflicts or (0 if is_documented else SLIGHT * repeats)


def without_repeats(key: Key, rivals: list[Key], table: Table, value: Column) -> list[Change]:
    """The rivals that end nearly all of a key's repeats; or else keys with a column added."""
    if (repeats := n_repeats(key.node + key.item)) < 2:
        return []
    tolerated = max(repeats // 10, min(n_repeats(table.columns[:MOST_COLUMNS]), repeats - 1))
    spare = [c for c in table.columns[:MOST_COLUMNS] if c is not value and c.cells.all()]
    spare = [column for column in spare if 2 * column.distinct.size <= len(table)]
    rivals = [own for own in rivals if {*own.node, *own.item} <= set(spare)]
    spare = [c for c in spare if not headings.names_times(c.name)]
    spare = [c for c in spare if not headings.names_values(c.name)]
    for keys in rivals, [own.widened(c) for own, c in product([key, *rivals[:1]], spare)]:
        if keys := [own for own in keys if n_repeats(own.node + own.item) <= tolerated]:
            return [own.as_change(table) for own in keys[:3]]
    return []
