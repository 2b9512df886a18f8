"""What the headings of a list say of its ids.

Twins are columns that say the same in other words, as a member's number and name do. A heading
speaks for all of them.
"""

from collections import defaultdict

import numpy as np

from ..._support import headings
from ..._support.headings import points_as_item
from ..choice import CLEAR, SLIGHT, Candidate, Choice, choose
from ..finding.table import MOST_ANSWERS, Column
from .key import Key


class Twins:
    def __init__(self, columns: list[Column], *, apart: bool = False) -> None:
        """With `apart`, each column stands alone."""
        groups, self._of = defaultdict[bytes, list[Column]](list), dict.fromkeys(columns, columns)
        for column in sorted(columns, key=lambda column: -np.sign(naming(column))):
            is_alone = apart or headings.names_times(column.name) or column.has_fractions
            self._of[column] = [] if is_alone else groups[column.pattern]
            self._of[column].append(column)
        self.leaders = [column for column, own in self._of.items() if column is own[0]]
        """One column from each set of twins, preferring an id to a description."""

    def of(self, columns: list[Column]) -> list[Column]:
        return [twin for column in columns for twin in self._of.get(column, [column])]

    def points(self, key: Key) -> int:
        node, item = self.of(key.node), self.of(key.item)
        # Among twins, a bare "name" may as well be an item's.
        as_node = (SLIGHT if c.name.lower() == "name" and node[1:] else _as_node(c) for c in node)
        return max(as_node) + max(points_as_item(column.name) for column in item)

    def way_round(self, key: Key, *, is_documented: bool = False) -> Choice[Key]:
        """Which of two ids names the nodes."""
        own, other = (self.points(way) + self._described(way) for way in (key, key.turned()))
        turned = [Candidate(key.turned(), other, can_overrule=not is_documented)]
        others = turned if other >= own else []
        return choose(Candidate(key, own), others, is_documented=is_documented)

    def _described(self, key: Key) -> int:
        """Points for a key whose nodes have a party, and whose items have a date or a title."""
        parties = (c for c in self._of if headings.names_parties(c.name) and c not in key.node)
        tests = headings.names_times, headings.describes_items
        titles = (column for column in self._of if any(test(column.name) for test in tests))
        has_party = any(column.mostly_follows(key.node[0]) for column in parties)
        return CLEAR * has_party + SLIGHT * any(c.mostly_follows(key.item[0]) for c in titles)

    def by_role(self, key: Key) -> Key:
        """Of each side's twins, the first that is named as that side is."""
        node = max([key.node[0], *self.of(key.node[:1])], key=lambda column: _as_node(column) > 0)
        item = max([key.item[0], *self.of(key.item[:1])], key=lambda c: points_as_item(c.name) > 0)
        return Key([node, *key.node[1:]], [item, *key.item[1:]])

    def under_other_names(self, ids: list[Column]) -> list[Column]:
        """Among few ids, a "country" or a "comment" may be a twin by chance."""
        is_weak = naming(ids[0]) == SLIGHT and ids[0].name.lower() != "id"
        if not is_weak or ids[0].distinct.size > MOST_ANSWERS:
            return ids
        return [twin for twin in self.of(ids[:1]) if naming(twin) != SLIGHT][:1] or ids


def naming(column: Column) -> int:
    """Above 0 if it is named as ids are, and below if as something else."""
    points = max(_as_node(column), points_as_item(column.name))
    return points if points > 0 else -abs(headings.points_as_value(column.name))


def _as_node(column: Column) -> int:
    """An ``id`` that is new on each row is that of the row."""
    is_rows = column.name.lower() == "id" and column.is_serial
    return 0 if is_rows else headings.points_as_node(column.name)
