"""Which layout a table has: a known export, a list of votes, a matrix, or links."""

from dataclasses import replace

import numpy as np

from ..._support import headings
from ..._support.errors import InputError
from ..choice import CLEAR, Candidate, Choice, Fit, choose
from ..doubt import Doubt, rivalry
from ..finding.first_row import top_of_a_list
from ..finding.rows import check_rows, find_table
from ..finding.table import Table
from ..parsing.grid import Grid, show
from ..request import Request
from ..values import meaning
from .decision import Decision, titles
from .index import with_ids_from_index
from .keys import key_fit, key_points
from .long import decide_long
from .network import as_square
from .polis import LONG_COLUMNS, WIDE_COLUMNS, decide_polis
from .scale import Scale
from .voteview import VOTE_COLUMNS, decide_voteview
from .wide import decide_wide

_PROFILED_COLUMNS = 60
_EXPORTS = ("voteview", VOTE_COLUMNS), ("polis", WIDE_COLUMNS), ("polis", LONG_COLUMNS)


def decide(grid: Grid, request: Request, statements: Grid | None) -> tuple[str, Decision]:
    """Return the value of ``--format``, and the decision."""
    kind, is_list = request.format, request.gives("item") or request.gives("value")
    if kind is None and not (is_list or request.gives("node") or request.transpose):
        kind = next((name for name, own in _EXPORTS if grid.find_row(own) is not None), None)
    is_asked = request.ignore or request.items is not None or request.node is None
    if kind is None and not is_list and (is_asked or request.transpose):
        kind = "matrix"
    grid, request = with_ids_from_index(grid, request, kind)
    if kind == "voteview":
        return kind, decide_voteview(grid, request)
    if kind == "polis":
        return kind, decide_polis(grid, request, statements)
    table = find_table(grid, request)
    if kind == "matrix":
        return kind, decide_wide(table, request)
    is_list |= kind == "network" and request.gives("node")
    if kind == "network" and not is_list and (square := as_square(table, request)):
        return kind, square
    _refuse_column_for_each_answer(table, request)
    if table.width < 3 and kind is None and not is_list and table.labels:
        return decide(grid, replace(request, format="matrix"), None)
    decision = decide_long(top_of_a_list(table, request), request)
    is_matrix, rivals = Choice(False, []) if is_list else _choose_layout(decision, request)
    if is_matrix and kind is None:
        return decide(grid, replace(request, format="matrix"), None)
    if is_matrix and kind == "network":
        raise InputError(
            f"{table.name} is a matrix of {len(table):,} rows and {table.width:,} columns, but not "
            f"a square one with the same ids both ways. Its header is {show(table.labels or ())}."
        )
    if is_matrix:
        problem = f"{table.name} seems to have a column for each item, not a row for each vote."
        otherwise = "Use read_signed_matrix; or if it is a list, pass item= and value=."
        changes = [{"format": "matrix"}]
        raise Doubt(problem, changes, "Use", columns=table.listing(), otherwise=otherwise)
    needed = max(c.position for c in (*decision.node, *decision.item, *decision.values)) + 1
    check_rows(decision.table, needed, request)
    if kind == "network":
        return kind, replace(
            decision, is_one_mode=True, describing={}, about_items={}, find_other_keys=list
        )
    changes = [{"format": "matrix"}] if rivals else []
    doubts = rivalry(f"{table.name} was read as a list, with a row for each vote.", changes)
    return "edgelist", replace(decision, doubts=[*doubts, *decision.doubts])


def _choose_layout(as_list: Decision, request: Request) -> Choice[bool]:
    """Whether it is a matrix. Each column on one scale speaks for that, and names against it."""
    table, rule, [value] = as_list.table, request.rule, as_list.values
    key, columns = (list(as_list.node), list(as_list.item)), table.columns[1:_PROFILED_COLUMNS]
    scale, ids = Scale(columns, rule), [*as_list.node, *as_list.item]
    alike = [c for c in columns if c.texts and scale.share_off(c) < 0.5 and not scale.is_tiny(c)]
    points = max(headings.value_points(value.name), 0) + max(headings.item_points(ids[-1].name), 0)
    is_usual = {column.position for column in ids} == {0, 1}
    if (
        columns[0] in alike
        and columns[0].has_negative_votes
        and len(alike) > 1
        and (is_usual or (table.columns[0].distinct.size >= len(table) - 1 and key_points(key) < 4))
    ):
        fit, points = Fit.OUT, 0  # Ids are not negative.
    elif not is_usual and (
        key_points(key) < CLEAR or (set(ids) & set(alike) and key_points(key) < 4)
    ):
        fit = Fit.BAD if len(alike) > 2 else Fit.GOOD
    elif len(alike) > 3 and not points and all(headings.describes_nodes(c.name) for c in ids):
        fit = Fit.BAD
    elif len(alike) < 2 or (len(table) < 3 and len(alike) < 4):
        fit = Fit.GOOD
    else:
        fit = Fit.BAD if key_fit(key, value, request) == Fit.OUT else Fit.GOOD
    is_possible = len(alike) > 1 and (fit == Fit.OUT or table.labels is not None or table.width > 3)
    if fit == Fit.GOOD:
        is_possible &= request.format is None and len(alike) > 3 and not key_points(key)
    lead = CLEAR * len(alike) if fit else CLEAR
    if request.format and fit == Fit.BAD and len(alike) < 4:
        lead = min(lead, points)  # The caller said that it is a list.
    as_matrix = Candidate(True, lead, lambda: Fit.GOOD if is_possible else Fit.OUT)
    return choose([Candidate(False, points, lambda: fit), as_matrix])


def _refuse_column_for_each_answer(table: Table, request: Request) -> None:
    """Such a table has a 1 under the answer given, and a 0 under the others."""
    if request.gives("value") or table.labels is None:
        return
    answers = [c for c in table.columns[2:_PROFILED_COLUMNS] if c.meanings == {0.0, 1.0}]
    if len(answers) < 2 or len(table) < 4 or table.columns[0].is_unique:
        return
    if any(headings.value_points(column.name) > CLEAR for column in table.columns[2:3]):
        return
    ones = [np.isin(c.cells, c.distinct[[meaning(t) == 1 for t in c.texts]]) for c in answers]
    if (np.sum(ones, axis=0) == 1).all():
        names = [column.name for column in answers]
        raise InputError(
            f"{table.name} has a column for each answer ({titles(answers)}), with a 1 under the "
            "one given. Make one column of them in pandas: table['vote'] = "
            f"table[{names!r}].idxmax(axis=1). Save that, and when you read it, name the columns "
            "of the node and the item, and list the answers of each sign."
        )
