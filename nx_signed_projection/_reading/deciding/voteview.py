"""The decision on Voteview's roll calls of the United States Congress."""

import numpy as np

from ..._support.errors import InputError
from ..building.attributes import lacking_members
from ..building.result import Records
from ..doubt import Doubt
from ..finding.rows import named_table
from ..finding.table import Column, Table
from ..parsing.grid import Grid
from ..request import Request
from ..values import ValueRule
from .decision import Decision
from .long import describing_nodes
from .polis import whole_numbers

VOTE_COLUMNS = ["congress", "chamber", "rollnumber", "icpsr", "cast_code"]
MEMBER_COLUMNS = ["icpsr", "bioname", "party_code", "state_abbrev"]

_CAST_CODES = ValueRule(positive=[1, 2, 3], negative=[4, 5, 6], neutral=[7, 8, 9], blank=[0])
_PARTIES = {"100": "Democrat", "200": "Republican", "328": "Independent"}


def decide_voteview(grid: Grid, request: Request) -> Decision:
    table = named_table(grid, VOTE_COLUMNS, request)
    table, chamber = _chambers(table)
    congress, roll, member = (whole_numbers(table, n) for n in ("congress", "rollnumber", "icpsr"))
    codes = table.column("cast_code", "cast_code")
    for cell in codes.distinct:
        if _CAST_CODES.code(text := codes.all_texts[cell]) is None:
            problem = f"has the cast_code {text!r}, not one of 0 to 9."
            raise InputError(table.rows.about(int(np.argmax(codes.cells == cell)), problem))
    used = [table.column(name, name) for name in VOTE_COLUMNS]
    rest = [c for c in table.columns if c not in used and c is not table.named("prob")]
    return Decision(
        table,
        [member],
        [congress, chamber, roll],
        [codes],
        _CAST_CODES,
        request.duplicates or "error",
        describing=describing_nodes([member], rest),
        export="Voteview",
    )


def _chambers(table: Table) -> tuple[Table, Column]:
    """The President takes positions on the roll calls of a chamber, which such a row omits."""
    chamber = table.respelled(table.column("chamber", "chamber"), str.capitalize)
    names = chamber.all_texts[chamber.cells]
    for name in dict.fromkeys(names):
        if name not in ("House", "Senate", "President"):
            problem = f"has the chamber {name!r}, not House, Senate or President."
            raise InputError(table.rows.about(int(np.argmax(names == name)), problem))
    real = [name for name in chamber.texts if name != "President"]
    if "President" not in chamber.texts or not real:
        return table, chamber
    if len(real) == 1:
        return table, table.respelled(table.column("chamber", "chamber"), lambda _: real[0])
    problem = (
        f"{table.name} has {np.count_nonzero(names == 'President'):,} rows of the President that "
        "do not say which chamber voted, so they are left out. Read one chamber's file to keep "
        "them."
    )
    return _chambers(table.select(names != "President").doubting(Doubt(problem)))


def add_voteview_members(nodes: Records, grid: Grid, decision: Decision) -> list[Doubt]:
    names = MEMBER_COLUMNS + ["congress"] * (grid.find_row(["congress"]) is not None)
    table = named_table(grid, names, Request())
    everyone = whole_numbers(table, "icpsr")
    table = table.select([member in nodes for member in everyone.all_texts[everyone.cells]])

    def cells(name: str, whole: bool = True) -> list[str]:
        column = whole_numbers(table, name) if whole else table.column(name, name)
        return list(column.all_texts[column.cells])

    ids, sat = cells("icpsr"), set(decision.item[0].all_texts)
    terms = cells("congress") if "congress" in names else ["0"] * len(ids)
    rows = zip(
        terms,
        ids,
        cells("bioname", False),
        cells("party_code"),
        cells("state_abbrev", False),
        strict=True,
    )
    for _, member, name, party, state in sorted(rows, key=lambda row: (row[0] in sat, int(row[0]))):
        nodes[member].update(
            name=name, party=_PARTIES.get(party, party), party_code=int(party), state=state
        )
    return lacking_members(nodes, set(ids), table.name)
