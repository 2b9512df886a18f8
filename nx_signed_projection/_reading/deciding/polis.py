"""The decision on the exports of a Polis conversation."""

from dataclasses import replace
from itertools import compress

import numpy as np
import pandas as pd

from ..._support.errors import InputError
from ..._support.headings import name_key
from ..finding.rows import check_rows, find_table, named_table
from ..finding.table import Column, Table, column_of
from ..parsing.grid import Grid
from ..request import Request
from ..values import meaning, whole_number_text
from .decision import Decision
from .long import with_attributes

WIDE_COLUMNS = ["participant", "group-id"]
LONG_COLUMNS = ["voter-id", "comment-id", "vote"]
_LEFT_OUT: dict[str, set[str | float]] = {"moderated": {-1}, "is-meta": {"true", "t", 1}}


def decide_polis(grid: Grid, request: Request, statements: Grid | None) -> Decision:
    if grid.find_row(LONG_COLUMNS) is not None:
        decision = _long(named_table(grid, LONG_COLUMNS, request), request)
    elif grid.find_row(["participant", "n-important"]) is not None:
        raise InputError(
            f"{grid.name} is Polis's participant-importance.csv, whose 1 marks a statement as "
            "important. The votes are in participant-votes.csv."
        )
    elif grid.find_row(WIDE_COLUMNS[:1]) is not None or grid.comment_above:
        decision = _wide(find_table(grid, request, WIDE_COLUMNS[:1]), request)
    else:
        raise InputError(
            f"{grid.name} is neither Polis's participants-votes.csv nor its votes.csv. A table "
            "from Polis's raw database (pid, tid, vote) has the opposite sign: read it with "
            "read_signed_edgelist, and list -1 as positive and 1 as negative."
        )
    decision = replace(decision, export="Polis")
    return decision if statements is None else _with_statements(decision, statements)


def whole_numbers(table: Table, name: str) -> Column:
    """A column of whole numbers, all spelled alike: some files write ``14226.0``."""
    column = table.column(name, name)
    plain = column.respelled(lambda text: whole_number_text(text) or "")
    for at in np.flatnonzero(plain.cells == 0)[:1].tolist():
        text = column.all_texts[column.cells[at]]
        raise InputError(table.rows.about(at, f"has the {name} {text!r}, not a whole number."))
    return plain


def _long(table: Table, request: Request) -> Decision:
    """A participant can change a vote, and the last one counts."""
    if time := table.named("timestamp"):
        moments = pd.to_numeric(pd.Series(time.as_list()), errors="coerce")
        if moments.notna().all():
            table = table.select(np.argsort(moments.to_numpy(), kind="stable"))
    node, _, value = (table.column(name, name) for name in LONG_COLUMNS)
    item = whole_numbers(table, "comment-id")
    request = replace(request, duplicates=request.duplicates or "last")
    return with_attributes(Decision(table, request, [node], [item], [value]))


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
            column = column.respelled(lambda text: whole_number_text(text) or text)
        elif column.meanings and column.meanings <= {-1, 0, 1}:
            raise InputError(
                f"The header of {table.name} has {column.name!r} above votes, not a "
                "statement's number."
            )
        if key:
            describing.setdefault(key, column)
    ids = list(statements.values())
    return Decision(table, request, [node], [], list(statements), ids, about_nodes=describing)


def _with_statements(decision: Decision, grid: Grid) -> Decision:
    """Polis analyses neither what moderators removed, nor what asks about the participant."""
    table = find_table(grid, Request(), ["comment-id", "comment-body"])
    check_rows(table, table.width, Request())
    ids, removed = whole_numbers(table, "comment-id").as_list(), set[str]()
    for name, marks in _LEFT_OUT.items():
        flags = column.as_list() if (column := table.named(name)) else []
        removed.update(compress(ids, [meaning(flag) in marks for flag in flags]))
    texts = dict(zip(ids, table.column("comment-body", "").as_list(), strict=True))
    if decision.is_wide:
        text = column_of("text", [texts.get(item, "") for item in decision.item_ids])
    else:
        text = decision.item[0].respelled(lambda item: texts.get(item, ""))
    return replace(decision, about_items={"text": text}, removed_items=frozenset(removed))
