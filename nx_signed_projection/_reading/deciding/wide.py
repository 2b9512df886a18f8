"""The decision on a matrix."""

import re
from collections.abc import Sequence
from dataclasses import replace
from operator import attrgetter

from ..._support import headings
from ..._support.errors import InputError
from ..doubt import Change, Doubt, rivalry
from ..finding.first_row import top_of_a_matrix
from ..finding.rows import check_rows
from ..finding.table import Column, Table, column_of
from ..parsing.grid import show
from ..request import Request
from .decision import Decision
from .items import choose_items, chosen_items, ignoring
from .row_ids import id_columns, other_ids
from .scale import Scale

_LIKE_A_PERSON = re.compile(r"([^\W\d_a-z][^\s\d]+ ){1,3}[^\W\d_a-z][^\s\d]+")


def decide_wide(table: Table, request: Request) -> Decision:
    table = top_of_a_matrix(table, request)
    # An unnamed column with nothing in it is only a trailing separator.
    rest = [c for c in table.columns if c.name or c.texts or not table.labels]
    is_open, ignored = request.items is None, set(table.chosen(request.ignore, "ignore"))
    ignored |= {
        c for c in table.columns if request.names_as_time(c.name) or request.time == c.position
    }
    values = _with_members(table, rest, request) if is_open else chosen_items(table, request.items)
    values = [column for column in values if column not in ignored]
    scale = Scale([column for column in values if column.position or not is_open], request.rule)
    node, doubts = id_columns(table, request, scale)
    items = values = [column for column in values if column not in node]
    fewer_items: list[Change] = []
    if is_open:
        items, item_doubts, fewer_items = choose_items(table, values, request, scale)
        doubts += item_doubts
    if not items:
        problem = "has no item columns. If it was split wrongly, pass delimiter=."
        raise InputError(f"{table.name} {problem}")
    check_rows(table, items[-1].position + 1, request)
    others, judged = sorted(set(rest) - {*items, *node}, key=attrgetter("position")), set(values)
    # Numbers that the caller left out may be votes, unless their heading says otherwise.
    apart = {c for c in others if c in judged or not c.holds_values(request.rule)}
    apart |= {column for column in others if headings.describes_nodes(column.name)}
    kept = [c for c in rest if c.texts and (c in apart or c.name in request.wanted)]
    return replace(
        Decision(table, request, node, [], items, _item_ids(table, items, request)),
        about_nodes={request.attribute_name(column): column for column in kept},
        about_items=_header_rows(table, items, request),
        doubts=doubts + _doubt_the_way_round(table, node, items, request),
        other_values=fewer_items,
        other_ids=other_ids(table, node, others),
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
            if is_question and (headings.points_as_date(name) or request.names_as_time(name)):
                about.setdefault(name, replace(column, name=name))
    return about


def _doubt_the_way_round(
    table: Table, node: Sequence[Column], values: Sequence[Column], request: Request
) -> list[Doubt]:
    """By default the rows are the nodes. Only names can say otherwise."""
    corner, names = "".join(column.name for column in node), [c.name for c in values]
    if request.transpose or request.onto_items or headings.names_nodes(corner, surely=True):
        return []
    stems = (re.sub(r"[\W_]*\d+$", "", name) for name in names)
    n_members = sum(headings.names_nodes(stem, surely=True) for stem in stems)
    n_people = sum(_LIKE_A_PERSON.fullmatch(name) is not None for name in names)
    side = [column.name for column in table.columns[: values[0].position]]
    has_titles = any(map(headings.describes_items, side)) and any(map(headings.names_times, side))
    says_so = max(n_members, n_people) > 0.9 * len(names) or _has_a_row_of_parties(table)
    says_so |= has_titles or headings.names_items(corner, surely=True)
    problem = f"The rows of {table.name} are the nodes, its columns ({show(names, 3)}) the items."
    return rivalry(problem, [{"transpose": True}] if says_so else [], is_likelier=True)
