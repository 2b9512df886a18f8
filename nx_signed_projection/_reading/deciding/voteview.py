"""The decision on Voteview's roll calls of the United States Congress."""

from collections.abc import Container
from dataclasses import replace
from typing import Any

import numpy as np

from ..._support.errors import InputError
from ..doubt import Doubt
from ..finding.rows import named_table
from ..finding.table import Column, Table, joint_cells
from ..parsing.grid import Grid
from ..request import Request
from .decision import Decision
from .long import with_attributes
from .polis import whole_numbers

VOTE_COLUMNS = ["congress", "chamber", "rollnumber", "icpsr", "cast_code"]
MEMBER_COLUMNS = ["icpsr", "bioname", "party_code", "state_abbrev"]

_CAST_CODES: dict[str, Any] = {"positive": [1, 2, 3], "negative": [4, 5, 6], "neutral": [7, 8]}
_CAST_CODES |= {"absent": [9], "missing": [0]}
_PARTIES = {"100": "Democrat", "200": "Republican", "328": "Independent"}


def decide_voteview(grid: Grid, request: Request) -> Decision:
    table, chamber = _chambers(named_table(grid, VOTE_COLUMNS, request))
    congress, roll, member = (whole_numbers(table, n) for n in ("congress", "rollnumber", "icpsr"))
    request, codes = replace(request, **_CAST_CODES), table.column("cast_code", "")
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


def voteview_members(nodes: Container[Any], grid: Grid, decision: Decision) -> Table:
    """The rows of those who voted, ordered so that the last congress of the votes comes last."""
    table = named_table(grid, MEMBER_COLUMNS, Request())
    table = table.select([member in nodes for member in whole_numbers(table, "icpsr").as_list()])
    terms, sat = _terms(table), set(decision.item[0].all_texts)
    order = sorted(range(len(table)), key=lambda at: (terms[at] in sat, int(terms[at])))
    return table.select(np.array(order, dtype=np.intp))


def _terms(members: Table) -> list[str]:
    return whole_numbers(members, "congress" if members.named("congress") else "icpsr").as_list()


def member_attributes(members: Table) -> dict[str, Column]:
    codes = whole_numbers(members, "party_code")
    columns = {
        "name": members.column("bioname", ""),
        "party": codes.respelled(lambda code: _PARTIES.get(code, code)),
        "party_code": codes,
        "state": members.column("state_abbrev", ""),
        "bioguide_id": members.named("bioguide_id"),
    }
    return {name: replace(column, name=name) for name, column in columns.items() if column}


def parties_at_each_vote(members: Table, decision: Decision) -> list[Column]:
    """None are needed unless somebody has several parties under one number."""
    ids, columns = whole_numbers(members, "icpsr").as_list(), member_attributes(members)
    if len(set(zip(ids, columns["party"].as_list(), strict=True))) == len(set(ids)):
        return []
    latest = {member: at for at, member in enumerate(ids)}
    row_of = {seat: at for at, seat in enumerate(zip(ids, _terms(members), strict=True))}
    key = decision.node[0], decision.item[0]
    seats = joint_cells(key)
    first = np.unique(seats, return_index=True)[1]
    pairs = zip(*(column.all_texts[column.cells[first]] for column in key), strict=True)
    rows = np.array([row_of.get(seat, latest.get(seat[0], -1)) for seat in pairs])[seats]
    parties = columns["party"], columns["party_code"]
    return [replace(column, cells=column.cells[rows] * (rows >= 0)) for column in parties]
