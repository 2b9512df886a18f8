"""The decision on a square matrix of links among one set of nodes."""

from dataclasses import replace

from ..finding.rows import check_rows
from ..finding.table import Table
from ..request import Request
from ..values import ValueRule
from .decision import Decision


def as_square(table: Table, request: Request) -> Decision | None:
    """A matrix has its ids on both sides, on one, or on neither."""
    rule = request.rule
    if table.labels is None and request.header is not False and _repeats_the_ids(table, rule):
        table = replace(table.select(slice(1, None)), labels=table.rows.row(0))
    first, n = table.columns[0], len(table)
    if table.width == n + 1 and first.is_unique:
        node, ids = [first], first.as_list()
        names = list(table.labels[1:]) if table.labels else ids
        # Without a header, a few rows could as well be a list.
        is_square = sorted(names) == sorted(ids) and (table.labels is not None or n > 3)
    else:
        node, names = [], list(table.labels or map(str, range(n)))
        is_square = table.width == n == len(set(names)) and first.holds_votes(rule)
        is_read = all(rule.code(t) is not None for c in table.columns[:2] for t in c.texts)
        is_signed = table.labels is not None or first.has_negative_votes or 0 in first.meanings
        is_square &= n > 4 or (is_read and is_signed)
    values = table.columns[len(node) :]
    if not is_square or not all(c.holds_values(rule) or not c.texts for c in values):
        return None
    check_rows(table, table.width, request)
    return Decision(table, request, node, [], values, names)


def _repeats_the_ids(table: Table, rule: ValueRule) -> bool:
    """Whether the first row lists what the first column does, as a header of numbers would."""
    corner, *across = table.rows.row(0)
    down = table.rows.texts[table.columns[0].cells[1:]]
    is_same = sorted(across) == sorted(down) and len(set(across)) == len(across) > 1
    return is_same and (not corner or not rule.could_be_value(corner))
