"""The decision on the exports of a Polis conversation."""

from dataclasses import replace

import numpy as np
import pandas as pd

from ..._support.errors import InputError
from ..._support.headings import name_key
from ..finding.rows import check_rows, find_table, named_table
from ..finding.table import Column, Table
from ..parsing.grid import Grid
from ..request import Request
from ..values import ValueRule, whole_number_text
from .decision import Decision
from .long import describing_nodes

WIDE_COLUMNS = ["participant", "group-id"]
LONG_COLUMNS = ["voter-id", "comment-id", "vote"]


def decide_polis(grid: Grid, request: Request, statements: Grid | None) -> Decision:
    if grid.find_row(LONG_COLUMNS) is not None:
        decision = _long(named_table(grid, LONG_COLUMNS, request), request)
    elif grid.find_row(WIDE_COLUMNS[:1]) is not None or grid.comment_above:
        decision = _wide(find_table(grid, request, WIDE_COLUMNS[:1]), request)
    else:
        raise InputError(
            f"{grid.name} is neither Polis's participants-votes.csv nor its votes.csv. A table "
            "from Polis's raw database (pid, tid, vote) has the opposite sign: read it with "
            "read_signed_edgelist, and list -1 as positive and 1 as negative."
        )
    return decision if statements is None else _with_statements(decision, statements)


def whole_numbers(table: Table, name: str) -> Column:
    """A column that must hold them, in one spelling: some files write ``14226.0``."""
    column = table.column(name, name)
    plain = table.respelled(column, lambda text: whole_number_text(text) or "")
    for at in np.flatnonzero(plain.cells == 0)[:1].tolist():
        text = column.all_texts[column.cells[at]]
        raise InputError(table.rows.about(at, f"has the {name} {text!r}, not a whole number."))
    return plain


def _long(table: Table, request: Request) -> Decision:
    """A participant can change a vote, and the last one counts."""
    if time := table.named("timestamp"):
        moments = pd.to_numeric(pd.Series(time.all_texts[time.cells]), errors="coerce")
        if moments.notna().all():
            table = table.select(np.argsort(moments.to_numpy(), kind="stable"))
    node, _, value = (table.column(name, name) for name in LONG_COLUMNS)
    item = whole_numbers(table, "comment-id")
    rest = [
        c for c in table.columns if c.position not in (node.position, item.position, value.position)
    ]
    duplicates, describing = request.duplicates or "last", describing_nodes([node], rest)
    return Decision(
        table,
        [node],
        [item],
        [value],
        ValueRule(),
        duplicates,
        describing=describing,
        export="Polis",
    )


def _wide(table: Table, request: Request) -> Decision:
    node = table.column("participant", "participant")
    numbers = {column: whole_number_text(column.name) for column in table.columns}
    statements = {column: number for column, number in numbers.items() if number is not None}
    if not statements or len(set(statements.values())) < len(statements):
        raise InputError(
            f"The header of {table.name} must number each statement once. {table.listing()}"
        )
    check_rows(table, max(column.position for column in statements) + 1, request)
    describing: dict[str, Column] = {}
    for column in table.columns:
        key = name_key(column.name)
        if column in statements or column is node:
            continue
        if key.startswith(("n_", "group")):
            column = table.respelled(column, lambda text: whole_number_text(text) or text)
        elif column.meanings and column.meanings <= {-1, 0, 1}:
            raise InputError(
                f"The header of {table.name} has {column.name!r} above votes, not a "
                "statement's number."
            )
        if key:
            describing.setdefault(key, column)
    return Decision(
        table,
        [node],
        [],
        list(statements),
        ValueRule(),
        request.duplicates or "error",
        item_ids=list(statements.values()),
        describing=describing,
        export="Polis",
    )


def _with_statements(decision: Decision, grid: Grid) -> Decision:
    """Polis leaves the statements that moderators removed out of its own analysis."""
    request = Request()
    table = find_table(grid, request, ["comment-id", "comment-body"])
    check_rows(table, table.width, request)
    ids, texts = (
        c.all_texts[c.cells]
        for c in (whole_numbers(table, "comment-id"), table.column("comment-body", ""))
    )
    removed = frozenset[str]()
    if moderated := table.named("moderated"):
        removed = frozenset(
            ids[[whole_number_text(t) == "-1" for t in moderated.all_texts[moderated.cells]]]
        )
    return replace(decision, item_texts=dict(zip(ids, texts, strict=True)), removed_items=removed)
