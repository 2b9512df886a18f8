"""The stages of reading, in order, and the advice that comes from trying them again."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any

import numpy as np

from .._support.errors import InputError, warn
from .building.attributes import add_members, describe
from .building.oddities import oddities
from .building.result import Ties
from .building.signs import Signs
from .building.ties import Ids, ids_of, one_mode_ties, two_mode_ties
from .deciding.decision import Decision, titles
from .deciding.layout import looks_wide, refuse_column_for_each_answer
from .deciding.long import decide_long
from .deciding.network import decide_network, one_set_of_ids
from .deciding.polis import LONG_COLUMNS, WIDE_COLUMNS, decide_polis
from .deciding.voteview import MEMBER_COLUMNS, VOTE_COLUMNS, add_voteview_members, decide_voteview
from .deciding.wide import decide_wide
from .doubt import MOST_OFFERS, Change, Doubt
from .finding.rows import find_table
from .parsing.grid import Grid, show
from .parsing.load import load_grid
from .request import Request

_MOST_STEPS, _MOST_TRIALS = 3, 12
READERS = {"matrix": "read_signed_matrix", "network": "read_signed_network"}


@dataclass(frozen=True, eq=False)
class Reading:
    format: str
    decision: Decision
    ties: Ties
    rule: str
    doubts: list[Doubt]

    def __str__(self) -> str:
        """The layout, the columns used with a few of their ids, and the rule for the values."""
        decision, ties = self.decision, self.ties
        source = f"from {titles(decision.node, ' with ')}" if decision.node else "numbered"
        parts = [str(decision), f"nodes {source} ({show(list(ties.nodes), 3)})"]
        examples = show([record["label"] for record in islice(ties.items.values(), 4)], 3)
        if decision.is_wide:
            parts += [f"items from {len(ties.items):,} columns ({examples})"] * bool(ties.items)
            parts.append(self.rule)
        else:
            other = titles(decision.item, " with ")
            parts.append(f"items from {other} ({examples})" if ties.items else f"linked to {other}")
            parts.append(f"values from {titles(decision.values)}: {self.rule}")
        if decision.describing:
            parts.append(f"kept on the nodes: {titles(list(decision.describing.values()))}")
        if decision.removed_items:
            parts.append(f"{len(decision.removed_items):,} statements removed by moderators")
        return "; ".join(parts)


@dataclass(frozen=True, eq=False)
class Sources:
    votes: Grid
    members: Grid | None
    statements: Grid | None


def in_python(change: Change) -> str:
    keywords = ", ".join(f"{name}={value!r}" for name, value in change.items() if name != "format")
    reader = READERS.get(change.get("format", ""), "")
    return " with ".join(filter(None, [reader, keywords]))


def read(source: Any, request: Request, spell: Callable[[Change], str] = in_python) -> Reading:
    """Read a source, and warn of every doubt. `spell` words a change as the caller would."""
    beside = Request(encoding=request.encoding)
    sources = Sources(
        load_grid(source, request, 2 if request.format == "matrix" else 3),
        *(
            None if own is None else load_grid(own, beside, 2)
            for own in (request.members, request.statements)
        ),
    )
    try:
        reading = _read(sources, request)
    except Doubt as obstacle:
        raise InputError(_advised(obstacle, sources, request, spell)) from None
    for doubt in reading.doubts:
        warn(_advised(doubt, sources, request, spell))
    return reading


def _decide(sources: Sources, request: Request) -> tuple[str, Decision]:
    grid, kind = sources.votes, request.format
    if kind is None and not any(map(request.gives, ("node", "item", "value"))):
        known = ("voteview", VOTE_COLUMNS), ("polis", WIDE_COLUMNS), ("polis", LONG_COLUMNS)
        kind = next((name for name, columns in known if grid.find_row(columns) is not None), None)
    if kind == "voteview":
        return kind, decide_voteview(grid, request)
    if kind == "polis":
        return kind, decide_polis(grid, request, sources.statements)
    table = find_table(grid, request)
    if kind == "network":
        return kind, decide_network(table, request)
    if kind != "matrix":
        refuse_column_for_each_answer(table, request)
    is_open = kind != "matrix" and not request.gives("item") and not request.gives("value")
    is_asked = request.ignore or request.items is not None or request.node is None
    if is_open and (looks_wide(table, request.rule) or is_asked):
        if kind == "edgelist":
            problem = f"{table.name} seems to have a column for each item, not a row for each vote."
            changes = [{"format": "matrix"}]
            otherwise = "Use read_signed_matrix; or if it is a list, pass item= and value=."
            raise Doubt(problem, changes, "Use", columns=table.listing(), otherwise=otherwise)
        kind = "matrix"
    if kind == "matrix":
        return kind, decide_wide(table, request)
    return "edgelist", decide_long(table, request)


def _read(sources: Sources, request: Request) -> Reading:
    kind, decision = _decide(sources, request)
    table = decision.table
    nodes = ids_of(table, decision.node, "node", request)
    items = Ids(list(decision.item_ids), np.arange(len(decision.item_ids)))
    if not decision.is_wide:
        items = ids_of(table, decision.item, "item", request)
    if decision.is_one_mode:
        nodes, items = one_set_of_ids(decision, nodes, items)
    signs = Signs(decision, request)
    ties = (one_mode_ties if decision.is_one_mode else two_mode_ties)(
        decision, nodes, items, signs.codes
    )
    doubts = [*table.doubts, *decision.doubts, *signs.doubts]
    doubts += oddities(decision, request, nodes, items, signs.codes)
    describe(ties.nodes, nodes.codes, decision.describing)
    if members := sources.members:
        is_voteviews = kind == "voteview" and members.find_row(MEMBER_COLUMNS) is not None
        doubts += (add_voteview_members if is_voteviews else add_members)(
            ties.nodes, members, decision
        )
    return Reading(kind, decision, ties, signs.describe(), doubts)


def _advised(
    doubt: Doubt, sources: Sources, request: Request, spell: Callable[[Change], str]
) -> str:
    trials = iter(range(_MOST_TRIALS))

    def working(changes: list[Change], so_far: Change, steps: int) -> Iterator[str]:
        """Try each change, and follow up the advice that it leads to."""
        for change, _ in zip(changes, trials, strict=False):
            whole = so_far | change
            try:
                yield f"{spell(whole)} (giving {_read(sources, replace(request, **whole)).ties})"
            except Doubt as further:
                if steps and not further.is_a_bad_sign:
                    yield from islice(working(further.changes, whole, steps - 1), 1)
            except InputError:
                continue

    offers = list(dict.fromkeys(islice(working(doubt.changes, {}, _MOST_STEPS), MOST_OFFERS)))
    advice = f"{doubt.lead} {', or '.join(offers)}." if offers else doubt.otherwise
    return " ".join(filter(None, [doubt.problem, doubt.columns, advice]))
