"""Which two columns of a list hold the ids, and then which of them names the nodes."""

from dataclasses import replace
from functools import partial
from itertools import combinations, product

from ..._support import headings
from ..choice import CLEAR, RULED_OUT, SLIGHT, Candidate, Choice, choose
from ..finding.table import Column, Table
from ..request import Request
from .key import MOST_COLUMNS, Key
from .twins import Twins, naming

_MOST_KEYS = 30


class ListIds:
    """By default the first two of `columns`. That is documented unless the values moved."""

    def __init__(
        self, table: Table, columns: list[Column], value: Column, request: Request
    ) -> None:
        self._table, self._value, self._request = table, value, request
        node, item = self._given = Key(table.given(request, "node"), table.given(request, "item"))
        rest = [c for c in columns if c.position < MOST_COLUMNS or naming(c) > 0]
        rest = [column for column in rest if column not in (value, *node, *item)]
        could_be_ids = [c for c in rest if not c.is_serial or naming(c) > SLIGHT]
        could_be_ids = [c for c in could_be_ids if not headings.names_times(c.name)]
        self._twins = Twins(rest)

        is_displaced = columns[0] in item or any(column in node for column in columns[1:2])
        self._is_plain = not is_displaced and {*columns[:2]} <= {*could_be_ids, *node, *item}
        is_expected = value in columns[2:3] or (request.gives("value") and self._is_plain)
        self._is_documented = is_expected and table.rows.is_ordered and not is_displaced

        has_enough = len(could_be_ids) >= (1 if node or item else 2)
        spare = could_be_ids if has_enough and not self._is_documented else rest
        # Beside a node that is given, the item keeps its usual place if that is free.
        spare = [c for c in columns[1:2] if node and c in spare] + spare + [value, value]
        usual = Key(node, item or spare[:1]) if node else Key(spare[:1], item or spare[1:2])
        is_meant = self._is_documented or (request.onto_items and len(could_be_ids) == 2)
        is_meant = is_meant or Twins(rest, apart=True).way_round(usual).winner.reading is usual
        self._usual, self._keeps_order = usual, is_meant

    def choose(self) -> Choice[Key]:
        pair, twins, request = self._choose_pair(), self._twins, self._request
        is_usual = pair.winner.reading is self._usual
        stays = is_usual and self._keeps_order
        way, rivals = pair.winner, pair.rivals[:3]
        if not (any(self._given) or request.format == "network" or (stays and request.onto_items)):
            way, other_ways = twins.way_round(way.reading, is_documented=stays)
            rivals = other_ways + [twins.way_round(rival).winner.reading for rival in rivals]
        key = way.reading
        if not (is_usual and self._is_documented):
            key = key if key is self._usual and self._is_plain else twins.by_role(key)
            renamed = Key(*map(twins.under_other_names, key))
            rivals += [] if renamed == key else [renamed]
        return Choice(Candidate(key, way.points, lambda: pair.winner.against), rivals)

    def _choose_pair(self) -> Choice[Key]:
        default, *others = map(self._candidate, [self._usual, *self._other_keys()])
        others = sorted(others, key=lambda own: -own.points)[:_MOST_KEYS]
        if self._is_documented:
            fewest = max(min(default.points, self._twins.points(self._usual)) + CLEAR, SLIGHT)
        elif self._keeps_order and not default.against:
            fewest = RULED_OUT  # The first two columns work, whatever the others are called.
        else:
            # The best named that could be ids take over. Their conflicts may be real ones.
            others = sorted([default, *others], key=lambda own: -own.points)
            default = next((own for own in others if not own.reading.against_ids()), others[0])
            fewest = default.points - CLEAR

        def can_overrule(other: Candidate[Key]) -> bool:
            is_open = not self._is_documented and default.against > 0 and other.points >= 0
            return other.points >= fewest or (is_open and other.reading.refines(default.reading))

        others = [replace(c, can_overrule=can_overrule(c)) for c in others if c is not default]
        return choose(default, others, is_documented=self._is_documented)

    def _candidate(self, key: Key) -> Candidate[Key]:
        points = max(map(self._twins.points, [key] if any(self._given) else [key, key.turned()]))
        if self._request.format == "network":
            points = CLEAR * sum(headings.names_link_ends(c.name) for c in key.node + key.item)
        is_documented = self._is_documented and key is self._usual
        judge = partial(key.against, self._table, self._value, self._request, is_documented)
        return Candidate(key, points, judge)

    def _other_keys(self) -> list[Key]:
        """Each pair of ids once, under one of its names."""
        (node, item), free = self._given, [[column] for column in self._twins.leaders]
        pairs = product([node] if node else free, [item] if item else free)
        keys = [Key(*pair) for pair in (pairs if node or item else combinations(free, 2))]
        named = {column for [column] in free if naming(column) > 0}
        same = set(self._twins.of(self._usual.node + self._usual.item))
        keys = [key for key in keys if key.has_room() or {*key.node, *key.item} <= named]
        return [key for key in keys if not {*key.node, *key.item} <= same]
