"""Doubts about ids and rows, in a table that could be read."""

import re
from collections.abc import Iterator

import numpy as np

from ..._support.headings import name_key, names_a_summary, names_link_ends
from ..deciding.decision import Decision
from ..doubt import Doubt
from ..finding.rows import dropping
from ..finding.table import PATTERN_ROWS, titles
from ..parsing.grid import show
from ..values import BLANK, is_number
from .ties import Ids

_APOSTROPHES = str.maketrans("\u2018\u2019\u02bc`\u00b4\u2010\u2011\u2013", "'''''---")
_WHOLE_DECIMAL = re.compile(r"(?<=\d)\.0+$")
_MOST_LISTED = 8


def oddities(decision: Decision, nodes: Ids, items: Ids, codes: np.ndarray) -> Iterator[Doubt]:
    table, request = decision.table, decision.request
    yield from _near_twins(decision, nodes, request.row_role)
    if not decision.is_one_mode:
        yield from _near_twins(decision, items, "node" if request.transpose else "item")
    foot = range(max(0, len(table) - _MOST_LISTED), len(table))
    if rows := [at for at in foot if names_a_summary(nodes.names[nodes.codes[at]])]:
        names = show([nodes.names[nodes.codes[at]] for at in rows])
        changes = dropping(request, table.rows.numbers[rows])
        problem = f"{names} in {table.name} is read as data."
        yield Doubt(problem, changes, "If it is a summary, pass")
    if decision.export or decision.is_one_mode:
        return
    yield from _one_mode(decision, nodes, items)
    if decision.is_wide and (blank := np.flatnonzero((codes == BLANK).all(axis=1))).size:
        names = show([nodes.names[at] for at in nodes.codes[blank[: _MOST_LISTED + 1]]])
        more = f", and so are {blank.size - 1:,} more" if blank.size > 1 else ""
        problem = f"is empty but for its id{more}: {names}. It stays in the graph."
        changes = dropping(request, table.rows.numbers[blank])
        yield Doubt(table.rows.about(blank[0], problem), changes, "To leave it out, pass")
    for role, ids, columns in (("node", nodes, decision.node), ("item", items, decision.item)):
        is_long = len(table) >= PATTERN_ROWS and len(ids.names) >= len(table) - 1
        is_serial = is_long or (len(ids.names) == len(table) > 2 and table.width > 3)
        if is_serial and not decision.is_wide and not request.gives(role):
            yield Doubt(
                f"Every {role} of {table.name} is on one row only, so {titles(columns)} may be the "
                f"wrong column; {role}= chooses.",
                columns=table.listing(),
            )
    if request.rule.is_plain and {"pid", "tid", "vote"} <= set(map(name_key, table.labels or ())):
        yield Doubt(
            f"{table.name} looks like Polis's raw database, in which -1 is agree: the "
            "opposite of its exports.",
            [{"positive": [-1], "negative": [1], "neutral": [0]}],
            "If it is, pass",
        )


def _near_twins(decision: Decision, ids: Ids, role: str) -> Iterator[Doubt]:
    first: dict[str, str] = {}
    twins = []
    for name in ids.names:
        key = name
        if not name.isdigit():
            key = _WHOLE_DECIMAL.sub("", " ".join(name.translate(_APOSTROPHES).casefold().split()))
        if first.setdefault(key, name) != name:
            twins.append(f"{first[key]!r} and {name!r}")
    if twins:
        listed = "; ".join(twins[:4]) + ("; ..." if twins[4:] else "")
        yield Doubt(
            f"{decision.table.name} has {role} ids that are nearly the same: {listed}. They stay "
            "apart; if they are one, spell them alike."
        )


def _one_mode(decision: Decision, nodes: Ids, items: Ids) -> Iterator[Doubt]:
    """Users and films may share numbers by chance, but then some user rates their namesake."""
    place = {name: at for at, name in enumerate(nodes.names)}
    namesake = np.array([place.get(name, -1) for name in items.names])
    shared = [name for name in items.names if name in place]
    if len(shared) < max(2, min(len(place), namesake.size) / 2):
        return
    if all(map(is_number, shared[:100])):
        if decision.is_wide or (namesake[items.codes] == nodes.codes).any():
            return
        as_node, as_item = np.bincount(nodes.codes), np.bincount(items.codes)
        by_chance = as_node[namesake[namesake >= 0]] @ as_item[namesake >= 0] / nodes.codes.size
        are_ends = all(names_link_ends(c.name) for c in (*decision.node, *decision.item))
        if by_chance < 8 and not are_ends:
            return
    yield Doubt(
        f"{len(shared):,} ids of {decision.table.name}, such as {show(shared, 3)}, are both "
        "nodes and items, and were read as two things each.",
        [{"format": "network"}],
        "If it lists links among one set of nodes, use",
    )
