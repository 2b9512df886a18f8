"""What describes the nodes: columns of the table itself, and a table of members."""

import re
from collections.abc import Mapping
from typing import Any

import numpy as np

from ..._support.errors import InputError
from ..._support.headings import name_key
from ..deciding.decision import Decision, attribute_name
from ..doubt import Doubt
from ..finding.rows import check_rows, find_table
from ..finding.table import Column
from ..parsing.grid import UNSAVED, Grid, show
from ..request import Request
from .result import Records

_COUNT = re.compile(r"-?(0|[1-9]\d{0,14})")


def describe(nodes: Records, node_of_row: np.ndarray, columns: Mapping[str, Column]) -> None:
    """Give each node the first value that it has in each column. -1 is a row of no node."""
    records = list(nodes.values())
    for name, column in columns.items():
        rows = np.flatnonzero((column.cells > 0) & (node_of_row >= 0))
        described, first = np.unique(node_of_row[rows], return_index=True)
        values: list[Any] = column.all_texts[column.cells[rows[first]]].tolist()
        if name_key(name) != "xid" and all(map(_COUNT.fullmatch, values)):
            values = list(map(int, values))
        for at, value in zip(described.tolist(), values, strict=True):
            if name != "bipartite" and value != UNSAVED:
                records[at][name] = value


def add_members(nodes: Records, grid: Grid, decision: Decision) -> list[Doubt]:
    """The members' ids are in whichever column holds most of the nodes."""
    request = Request(header=True)
    table = find_table(grid, request)
    check_rows(table, 1, request)
    place = {node: at for at, node in enumerate(nodes)}
    node_of_text = np.array([place.get(text, -1) for text in grid.texts])
    own_names = [name_key(column.name) for column in decision.node]

    def merit(column: Column) -> tuple[bool, int]:
        n_found = int(np.count_nonzero(node_of_text[column.distinct] >= 0))
        return n_found > 0 and name_key(column.name) in own_names, n_found

    key = max(table.columns, key=merit)
    if not merit(key)[1]:
        raise InputError(
            f"No column of {table.name} holds the nodes' ids, such as {show(list(nodes), 3)}. "
            + table.listing()
        )
    node_of_row, others = node_of_text[key.cells], [c for c in table.columns if c is not key]
    doubts, known = [], node_of_row[node_of_row >= 0]
    if np.unique(known).size < len(np.unique(table.cells[node_of_row >= 0], axis=0)):
        repeated = list(nodes)[int(np.bincount(known).argmax())]
        doubts.append(
            Doubt(
                f"{table.name} has differing rows for some members, such as {repeated!r}. The "
                "first counts."
            )
        )
    describe(nodes, node_of_row, {attribute_name(column): column for column in others})
    return doubts + lacking_members(nodes, set(key.all_texts[key.distinct]), table.name)


def lacking_members(nodes: Records, listed: set[str], name: str) -> list[Doubt]:
    unknown = [node for node in nodes if node not in listed]
    problem = f"{name} lacks {len(unknown):,} of the members who voted: {show(unknown)}."
    return [Doubt(problem)] * bool(unknown)
