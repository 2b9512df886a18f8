"""The decision on Voteview's roll calls of the United States Congress."""

from dataclasses import replace
from typing import Any

import numpy as np

from ..._support.errors import InputError
from ..doubt import Doubt
from ..finding.rows import named_table
from ..finding.table import Column, Table
from ..parsing.grid import Grid
from ..request import Request
from .decision import Decision
from .long import with_attributes
from .polis import whole_numbers

VOTE_COLUMNS = ["congress", "chamber", "rollnumber", "icpsr", "cast_code"]
MEMBER_COLUMNS = ["icpsr", "bioname", "party_code", "state_abbrev"]

_CAST_CODES: dict[str, Any] = {"positive": [1, 2, 3], "negative": [4, 5, 6], "neutral": [7, 8, 9]}
_PARTIES = {"100": "Democrat", "200": "Republican", "328": "Independent"}


def decide_voteview(grid: Grid, request: Request) -> Decision:
    table, chamber = _chambers(named_table(grid, VOTE_COLUMNS, request))
    congress, roll, member = (whole_numbers(table, n) for n in ("congress", "rollnumber", "icpsr"))
    request, codes = replace(request, blank=[0], **_CAST_CODES), table.column("cast_code", "")
    decision = Decision(table, request, [member], [congress, chamber, roll], [codes])
    return with_attributes(replace(decision, export="Voteview"), unwanted=table.named("prob"))


def _chambers(table: Table) -> tuple[Table, Column]:
    """The President takes positions on the roll calls of a chamber, which such a row omits."""
    chamber = table.column("chamber", "chamber").respelled(str.capitalize)
    names = chamber.all_texts[chamber.cells]
    for name in dict.fromkeys(names):
        if name not in ("House", "Senate", "President"):
            problem = f"has the chamber {name!r}, not House, Senate or President."
            raise InputError(table.rows.about(int(np.argmax(names == name)), problem))
    real = [name for name in chamber.texts if name != "President"]
    if "President" not in chamber.texts or not real:
        return table, chamber
    if len(real) == 1:
        return table, table.column("chamber", "chamber").respelled(lambda _: real[0])
    problem = (
        f"{table.name} has {np.count_nonzero(names == 'President'):,} rows of the President that "
        "do not say which chamber voted, so they are left out. Read one chamber's file to keep "
        "them."
    )
    return _chambers(table.select(names != "President").doubting(Doubt(problem)))


def add_voteview_members(nodes: dict[Any, Any], grid: Grid, decision: Decision) -> set[str]:
    """Each as of the last congress of the votes. Return those who were found."""
    table = named_table(grid, MEMBER_COLUMNS, Request())
    table = table.select([member in nodes for member in whole_numbers(table, "icpsr").as_list()])
    ids, parties = (whole_numbers(table, name).as_list() for name in ("icpsr", "party_code"))
    names, states = (table.column(name, name).as_list() for name in ("bioname", "state_abbrev"))
    terms = whole_numbers(table, "congress").as_list() if table.named("congress") else ids
    sat = set(decision.item[0].all_texts)
    for at in sorted(range(len(ids)), key=lambda at: (terms[at] in sat, int(terms[at]))):
        party = {"party": _PARTIES.get(parties[at], parties[at]), "party_code": int(parties[at])}
        nodes[ids[at]].update(name=names[at], **party, state=states[at])
    return set(ids)
