"""The decision on a matrix: which column names its rows, and which are its items."""

import re
from collections.abc import Sequence
from functools import partial

from ..._support import headings
from ..._support.errors import InputError
from ..choice import CLEAR, Candidate, Fit, choose
from ..doubt import Change, Doubt, rivalry
from ..finding.first_row import top_of_a_matrix
from ..finding.rows import check_rows
from ..finding.table import Column, Table, column_of
from ..parsing.grid import show
from ..request import Request
from .decision import Decision, attribute_name, titles
from .items import chosen_items, ignoring, narrowing, unlike_items
from .scale import Scale

_MOST_CATEGORIES = 12
_LIKE_A_PERSON = re.compile(r"([^\W\d_a-z][^\s\d]+ ){1,3}[^\W\d_a-z][^\s\d]+")


def decide_wide(table: Table, request: Request) -> Decision:
    table, doubts = top_of_a_matrix(table, request), list[Doubt]()
    ignored = set(table.chosen(request.ignore, "ignore"))
    # An unnamed column with nothing in it is only a trailing separator.
    rest = [c for c in table.columns if c.name or c.texts or not table.labels]
    values = chosen_items(table, request.items) if request.items is not None else rest
    values = [column for column in values if column not in ignored]
    scale = Scale(values[1:] if request.items is None else values, request.rule)
    node = _id_columns(table, request, scale, doubts)
    values = [column for column in values if column not in node]
    apart, strays = list[Column](), list[Column]()
    if request.items is None:
        apart, strays = unlike_items(table, values, request, scale, doubts)
        values = [column for column in values if column not in apart]
    if not values:
        raise InputError(
            f"{table.name} has no item columns. If it was split wrongly, pass delimiter=."
        )
    check_rows(table, values[-1].position + 1, request)
    others = sorted(set(rest) - {*values, *node}, key=lambda column: column.position)
    kept = [c for c in rest if c.name in request.wanted and c not in others] + [
        c
        for c in others
        if c in apart
        or c.name in request.wanted
        or headings.describes_nodes(c.name)
        or not c.holds_values(request.rule)
    ]
    return Decision(
        table,
        node,
        [],
        values,
        request.rule,
        request.duplicates or "error",
        item_ids=_item_ids(table, values, request),
        describing={attribute_name(column, request): column for column in kept if column.texts},
        about_items=_header_rows(table, values, request),
        is_transposed=bool(request.transpose),
        narrowing=narrowing(table, request, values, strays, doubts),
        doubts=doubts + _doubt_the_way_round(table, node, values, request),
        find_other_keys=partial(_other_ids, table, node, others),
    )


def _id_columns(table: Table, request: Request, scale: Scale, doubts: list[Doubt]) -> list[Column]:
    """By default the first; else another with an id on each row, or else the rows' numbers."""
    node, rule = table.chosen(request.node, "node"), request.rule
    if len(node) != 1:
        return node
    first, n = node[0], len(table)
    is_category = headings.describes_nodes(first.name) and 2 * first.distinct.size <= n
    holds_votes = first.holds_votes(rule) and not is_category
    is_category |= first.distinct.size <= min(_MOST_CATEGORIES, n / 3)
    is_category &= not (holds_votes or request.gives("node") or headings.names_ids(first.name))

    def candidate(column: Column, fit: Fit) -> Candidate[list[Column]]:
        is_id = headings.names_ids(column.name) or (
            column is first and not fit and is_unlike(first)
        )
        return Candidate([column], CLEAR if is_id else 0, lambda: fit)

    def is_unlike(column: Column) -> bool:
        return table.labels is None or scale.share_off(column) > 0.5

    unique = [c for c in table.columns if c is not first and c.is_unique and is_unlike(c)]
    unique = [
        c for c in unique if not headings.names_times(c.name) and not any(x % 1 for x in c.numbers)
    ]
    candidates = [candidate(first, Fit.OUT if holds_votes or is_category else Fit.GOOD)]
    if not request.gives("node"):
        candidates += [candidate(column, Fit.GOOD) for column in unique]
    candidates.append(Candidate([], 0, lambda: Fit.ODD if candidates[0].fit else Fit.OUT))
    winner, rivals = choose(candidates, is_documented=table.rows.is_ordered and not is_category)
    changes = [{"node": table.handle(own[0]) if own else None} for own in (winner, *rivals)]
    if holds_votes and winner == node:
        # Beside signed votes, a column that is never negative is rather a count.
        is_count = not first.has_negative_votes and len(first.numbers) > 2
        is_count &= all(column.has_negative_votes for column in table.columns[1:4])
        numbered = {"node": None} | (ignoring(table, request, node) if is_count else {})
        problem = f"holds {show(first.texts)}, which look like values and not ids."
        offers = [{"node": table.handle(column)} for column in unique[:2]]
        raise Doubt(f"Column {first.position} of {table.name} {problem}", [*offers, numbered])
    if not is_category:
        doubts += rivalry(f"The rows of {table.name} are named by {titles(winner)}.", changes[1:])
        return winner
    problem = (
        f"In {table.name}, {first.title} is no id: it has {first.distinct.size} values, such as "
        f"{show(first.texts, 3)}, in {n:,} rows."
    )
    if request.merges_conflicts:
        doubts.append(
            Doubt(f"{problem} They were merged.", changes[:1], "To keep them apart, pass")
        )
        return node
    instead = f"{titles(winner)} names the rows" if winner else "The rows are numbered from 0"
    doubts.append(Doubt(f"{problem} {instead} instead.", changes[:1], "To confirm that, pass"))
    return winner


def _other_ids(table: Table, node: Sequence[Column], others: Sequence[Column]) -> list[Change]:
    """Two rows of one name are two nodes if another column says so, or if there are no ids."""
    unique = [c for c in others if c.is_unique and not headings.names_times(c.name)]
    unique.sort(key=lambda column: not headings.names_ids(column.name))
    is_id = any(headings.names_ids(c.name) and not headings.describes_nodes(c.name) for c in node)
    return [{"node": table.handle(c)} for c in unique[:2]] or ([] if is_id else [{"node": None}])


def _item_ids(table: Table, values: Sequence[Column], request: Request) -> list[str]:
    if table.labels is None:
        return [str(number) for number in range(len(values))]
    seen, n_unnamed = set(), sum(not column.name for column in values)
    for column in values:
        if not column.name or column.name in seen:
            problem = f"repeats the name {column.name!r} in" if column.name else "has no name for"
            raise Doubt(
                f"The header of {table.name} {problem} column {column.position}. Give it its own.",
                [ignoring(table, request, [column])] if n_unnamed < 2 else [],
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
            is_question = (
                not request.transpose and not about and (" " in cells[0] or "?" in cells[0])
            )
            column = column_of("text" if is_question else name, cells)
            about.setdefault(attribute_name(column, request), column)
    return about


def _doubt_the_way_round(
    table: Table, node: Sequence[Column], values: Sequence[Column], request: Request
) -> list[Doubt]:
    """By default the rows are the nodes. Only names can say otherwise."""
    if request.transpose or request.onto_items or not table.labels:
        return []
    corner, names = "".join(column.name for column in node), [c.name for c in values]
    n_members = sum(headings.node_points(re.sub(r"[\W_]*\d+$", "", name)) > 1 for name in names)
    n_people = sum(_LIKE_A_PERSON.fullmatch(name) is not None for name in names)
    has_parties = any(
        headings.names_parties(cell) for row in table.other_headers for cell in row[:20]
    )
    says_so = max(n_members, n_people) > 0.9 * len(names) or has_parties
    says_so |= headings.item_points(corner) > 1 and not table.other_headers
    if not says_so or headings.names_nodes(corner):
        return []
    problem = (
        f"The rows of {table.name} are the nodes, and its columns ({show(names, 3)}) the items."
    )
    return rivalry(problem, [{"transpose": True}], is_likelier=True)
