"""The decision on a matrix."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from ..._support import headings
from ..._support.errors import InputError
from ..doubt import Doubt, rivalry
from ..finding.first_row import top_of_a_matrix
from ..finding.rows import check_rows
from ..finding.table import Column, Table, column_of
from ..parsing.grid import show
from ..request import Request
from .decision import Decision
from .items import chosen_items, ignoring, narrowing, unlike_items
from .row_ids import id_columns, other_ids
from .scale import Scale

_LIKE_A_PERSON = re.compile(r"([^\W\d_a-z][^\s\d]+ ){1,3}[^\W\d_a-z][^\s\d]+")


def decide_wide(table: Table, request: Request) -> Decision:
    table, doubts, narrower = top_of_a_matrix(table, request), list[Doubt](), list[Doubt]()
    # An unnamed column with nothing in it is only a trailing separator.
    rest = [c for c in table.columns if c.name or c.texts or not table.labels]
    chosen = _with_members(table, rest, request) if request.items is None else []
    ignored = set(table.chosen(request.ignore, "ignore"))
    values = [c for c in chosen or chosen_items(table, request.items or ()) if c not in ignored]
    scale = Scale([column for column in values if column.position or not chosen], request.rule)
    node = id_columns(table, request, scale, doubts)
    values = [column for column in values if column not in node]
    apart = set(unlike_items(table, values, request, scale, doubts) if chosen else ())
    if not (values := [column for column in values if column not in apart]):
        problem = "has no item columns. If it was split wrongly, pass delimiter=."
        raise InputError(f"{table.name} {problem}")
    check_rows(table, values[-1].position + 1, request)
    if chosen:
        narrower = narrowing(table, values, request, scale)
    others = sorted(set(rest) - {*values, *node}, key=lambda column: column.position)
    apart |= {c for c in others if headings.describes_nodes(c.name)}
    apart |= {c for c in others if not c.holds_values(request.rule)}
    kept = [c for c in rest if c.texts and (c in apart or c.name in request.wanted)]
    return replace(
        Decision(table, request, node, [], values, _item_ids(table, values, request)),
        about_nodes={request.attribute_name(column): column for column in kept},
        about_items=_header_rows(table, values, request),
        doubts=doubts + narrower + _doubt_the_way_round(table, node, values, request),
        narrowing=narrower[0].changes if narrower else (),
        find_other_keys=partial(other_ids, table, node, others),
    )


def _with_members(table: Table, columns: list[Column], request: Request) -> list[Column]:
    """Where header rows say who each member is, a column without them holds a result."""
    rows = [row for row in table.other_headers if 2 * sum(map(bool, row)) > len(columns)]
    if not rows or not (request.transpose or _has_a_row_of_parties(table)):
        return columns
    described = [c for c in columns if any(any(row[c.position :][:1]) for row in rows)]
    return [column for column in described if column.texts or not headings.names_ids(column.name)]


def _has_a_row_of_parties(table: Table) -> bool:
    return any(headings.names_parties(cell) for row in table.other_headers for cell in row[:20])


def _item_ids(table: Table, values: Sequence[Column], request: Request) -> list[str]:
    if table.labels is None:
        return [str(number) for number in range(len(values))]
    seen, n_unnamed = set(), sum(not column.name for column in values)
    for column in values:
        if not column.name or column.name in seen:
            problem = f"repeats the name {column.name!r} in" if column.name else "has no name for"
            raise Doubt(
                f"The header of {table.name} {problem} column {column.position}. Give it its own.",
                ignoring(table, request, [column]) if n_unnamed < 2 else [],
                "If it holds no votes, pass",
                otherwise="If the names are on the next row, leave this one out with drop_rows=.",
            )
        seen.add(column.name)
    return [column.name for column in values]


def _header_rows(table: Table, values: Sequence[Column], request: Request) -> dict[str, Column]:
    """What further headers say of the columns, each under the nearest heading on its left."""
    about: dict[str, Column] = {}
    for number, row in enumerate(table.other_headers):
        cells = [row[c.position] if c.position < len(row) else "" for c in values]
        if 2 * sum(map(bool, cells)) > len(cells):
            name = next(filter(None, reversed(row[: values[0].position])), f"row {number}")
            # A survey's second header has the questions.
            is_question = not request.transpose and not about and re.search("[ ?]", cells[0])
            column = column_of("text" if is_question else name, cells)
            about.setdefault(request.attribute_name(column), column)
    return about


def _doubt_the_way_round(
    table: Table, node: Sequence[Column], values: Sequence[Column], request: Request
) -> list[Doubt]:
    """By default the rows are the nodes. Only names can say otherwise."""
    corner, names = "".join(column.name for column in node), [c.name for c in values]
    if request.transpose or request.onto_items or headings.names_nodes(corner):
        return []
    n_members = sum(headings.node_points(re.sub(r"[\W_]*\d+$", "", name)) > 1 for name in names)
    n_people = sum(_LIKE_A_PERSON.fullmatch(name) is not None for name in names)
    says_so = max(n_members, n_people) > 0.9 * len(names) or headings.item_points(corner) > 1
    says_so |= _has_a_row_of_parties(table)
    problem = f"The rows of {table.name} are the nodes, its columns ({show(names, 3)}) the items."
    return rivalry(problem, [{"transpose": True}] if says_so else [], is_likelier=True)
