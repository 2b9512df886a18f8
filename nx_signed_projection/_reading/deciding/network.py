"""The decision on one-mode data: a list of links, or a square matrix."""

from dataclasses import replace

import numpy as np
import pandas as pd

from ..._support.errors import InputError
from ..building.ties import Ids
from ..finding.rows import check_rows
from ..finding.table import Table
from ..parsing.grid import show
from ..request import Request
from ..values import ValueRule
from .decision import Decision
from .layout import has_negative_votes, holds_votes, looks_wide
from .long import decide_long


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
    return replace(
        decide_long(table, request),
        is_one_mode=True,
        describing={},
        item_texts={},
        find_other_keys=list,
    )


def _as_square(table: Table, request: Request) -> Decision | None:
    """A matrix has its ids on both sides, on one, or on neither."""
    rule = request.rule
    if table.labels is None and request.header is not False and _repeats_the_ids(table, rule):
        table = replace(table.select(slice(1, None)), labels=table.rows.row(0))
    first, n = table.columns[0], len(table)
    if table.width == n + 1 and first.is_unique:
        node, ids = [first], list(first.all_texts[first.cells])
        names = list(table.labels[1:]) if table.labels else ids
        # Without a header, a few rows could as well be a list.
        is_square = sorted(names) == sorted(ids) and (table.labels is not None or n > 3)
    else:
        node, names = [], list(table.labels or map(str, range(n)))
        is_square = table.width == n == len(set(names)) and holds_votes(first, rule)
        is_square &= n > 4 or all(column.is_covered_by(rule) for column in table.columns[:2])
        is_square &= (
            table.labels is not None or n > 4 or has_negative_votes(first) or 0 in first.meanings
        )
    values = table.columns[len(node) :]
    if not is_square or not all(c.holds_values(rule) or not c.texts for c in values):
        return None
    duplicates = request.duplicates or "error"
    return Decision(table, node, [], values, rule, duplicates, names, is_one_mode=True)


def _repeats_the_ids(table: Table, rule: ValueRule) -> bool:
    """Whether the first row lists what the first column does, as a header of numbers would."""
    corner, *across = table.rows.row(0)
    down = table.rows.texts[table.columns[0].cells[1:]]
    is_same = sorted(across) == sorted(down) and len(set(across)) == len(across) > 1
    return is_same and (not corner or not rule.could_be_value(corner))


def one_set_of_ids(decision: Decision, nodes: Ids, items: Ids) -> tuple[Ids, Ids]:
    """Number both ends of the links alike. Rows without ids take those of the columns."""
    if not decision.node:
        return items, items
    places, names = pd.factorize(np.array(nodes.names + items.names, dtype=object))
    own, other = places[: len(nodes.names)], places[len(nodes.names) :]
    return Ids(names.tolist(), own[nodes.codes]), Ids(names.tolist(), other[items.codes])
