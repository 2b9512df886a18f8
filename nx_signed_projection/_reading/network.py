"""The decision on one-mode data: a list of links, or a square matrix."""

from dataclasses import replace

import numpy as np
import pandas as pd

from .._support.errors import InputError
from .decision import Decision
from .grid import show
from .layout import holds_votes, looks_wide
from .long import decide_long
from .request import Request
from .rows import check_rows
from .table import Table
from .ties import Ids


def decide_network(table: Table, request: Request) -> Decision:
    is_list = any(map(request.gives, ("node", "item", "value")))
    square = None if is_list else _as_square(table, request)
    if square is not None:
        check_rows(square.table, square.table.width, request)
        return square
    if not is_list and looks_wide(table, request.rule):
        raise InputError(
            f"{table.name} is a matrix of {len(table):,} rows and {table.width:,} columns, but not "
            f"a square one with the same ids both ways. Its header is {show(table.labels or ())}."
        )
    return replace(decide_long(table, request), is_one_mode=True, describing={}, item_texts={})


def _as_square(table: Table, request: Request) -> Decision | None:
    if table.labels is None and len(table) == table.width > 1 and request.header is not False:
        first = table.rows.row(0)
        if (
            sorted(first[1:]) == sorted(table.rows.texts[table.columns[0].cells[1:]])
            and len(set(first[1:])) == len(first) - 1
            and not holds_votes(table.columns[0], request.rule)
            or not first[0]
            and table.columns[0].distinct.size == len(table) - 1 > 2
        ):
            table = replace(table.select(slice(1, None)), labels=first)
    first_column, n = table.columns[0], len(table)
    ids = list(first_column.all_texts[first_column.cells])
    if table.width == n + 1 and first_column.is_unique:
        node, names = [first_column], list(table.labels[1:]) if table.labels else ids
        is_square = sorted(names) == sorted(ids) and (bool(table.labels) or n > 3)
    else:
        node, names = [], list(table.labels or map(str, range(n)))
        is_square = table.width == n and (
            n != 3
            or holds_votes(first_column, request.rule)
            and first_column.is_covered_by(request.rule)
        )
    values = table.columns[len(node) :]
    if not is_square or not all(c.holds_values(request.rule) or not c.texts for c in values):
        return None
    duplicates = request.duplicates or "error"
    return Decision(table, node, [], values, request.rule, duplicates, names, is_one_mode=True)


def one_set_of_ids(decision: Decision, nodes: Ids, items: Ids) -> tuple[Ids, Ids]:
    """Number both ends of the links alike. Rows without ids take those of the columns."""
    if not decision.node:
        return items, items
    places, names = pd.factorize(np.array(nodes.names + items.names, dtype=object))
    own, other = places[: len(nodes.names)], places[len(nodes.names) :]
    return Ids(names.tolist(), own[nodes.codes]), Ids(names.tolist(), other[items.codes])
