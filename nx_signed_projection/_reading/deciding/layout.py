"""Which layout a table has: a known export, a list of votes, a matrix, or links."""

from dataclasses import replace
from functools import partial

import numpy as np

from ..._support import headings
from ..._support.errors import InputError
from ..choice import CLEAR, UNMISTAKABLE, Candidate, Choice, Fit, choose
from ..doubt import Doubt, rivalry
from ..finding.first_row import top_of_a_list
from ..finding.rows import check_rows, find_table
from ..finding.table import Table, titles
from ..parsing.grid import Grid, show
from ..request import Request
from ..values import meaning
from .decision import Decision
from .keys import key_fit, key_points, keys_without_conflicts
from .long import decide_long, with_attributes
from .network import as_square
from .polis import LONG_COLUMNS, WIDE_COLUMNS, decide_polis
from .row_ids import with_ids_from_index
from .scale import Scale
from .voteview import VOTE_COLUMNS, decide_voteview
from .wide import decide_wide

_PROFILED_COLUMNS, _MOST_FLAGS = 60, 20
_EXPORTS = ("voteview", VOTE_COLUMNS), ("polis", WIDE_COLUMNS), ("polis", LONG_COLUMNS)


def decide(grid: Grid, request: Request, statements: Grid | None = None) -> tuple[str, Decision]:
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
    decision = decide_long(top_of_a_list(table, request), request)
    is_matrix, rivals = Choice(False, []) if is_list else _choose_layout(decision)
    if is_matrix and kind is None:
        if grid.index is None:
            return "matrix", decide_wide(table, request)
        return decide(grid, replace(request, format="matrix"))
    if is_matrix and kind == "network":
        raise InputError(
            f"{table.name} is a matrix of {len(table):,} rows and {table.width:,} columns, but not "
            f"a square one with the same ids both ways. Its header is {show(table.labels or ())}."
        )
    changes = [{"format": "matrix"}]
    if is_matrix:
        problem = f"{table.name} seems to have a column for each item, not a row for each vote."
        otherwise = "Use read_signed_matrix; or if it is a list, pass item= and value=."
        raise Doubt(problem, changes, "Use", columns=table.listing(), otherwise=otherwise)
    used = (*decision.node, *decision.item, *decision.values)
    check_rows(decision.table, max(column.position for column in used) + 1, request)
    if kind == "network":
        return kind, decision
    problem = f"{table.name} was read as a list, with a row for each vote."
    doubts = [*rivalry(problem, changes if rivals else []), *decision.doubts]
    other_keys = partial(keys_without_conflicts, decision)
    return "edgelist", with_attributes(replace(decision, doubts=doubts, find_other_keys=other_keys))


def _choose_layout(as_list: Decision) -> Choice[bool]:
    """Whether it is a matrix. Each column on one scale speaks for that, and names against it."""
    table, request, columns = as_list.table, as_list.request, as_list.table.columns
    key, [value] = (list(as_list.node), list(as_list.item)), as_list.values
    scale = Scale(others := columns[1:_PROFILED_COLUMNS], request.rule)
    alike = [c for c in others if c.texts and scale.share_off(c) < 0.5 and not scale.is_tiny(c)]
    if len(alike) < 2:
        return Choice(False, [])
    is_usual = {*key[0], *key[1]} == set(columns[:2])
    is_named = key_points(key) > CLEAR and headings.names_values(value.name)
    points = max(headings.value_points(value.name), 0) + max(key_points(([], key[1])), 0)
    # A list is a poor one if its ids were hard to find, or are plainly a party and a state.
    is_poor = value not in alike or all(headings.describes_nodes(c.name) for c in columns[:2])
    is_poor = not is_usual or (is_poor and not points)
    is_wide = len(alike) > (_MOST_FLAGS if is_named else max(2, len(others) / 2))
    if others[0] in alike and others[0].has_negative_votes and (is_usual or not is_named):
        fit, points = Fit.OUT, 0  # Ids are not negative.
    elif is_poor and (is_wide or not (is_usual or headings.names_values(value.name))):
        fit = Fit.BAD
    else:
        fit = Fit.BAD if key_fit(key, table, value, request) == Fit.OUT else Fit.GOOD
    lead = CLEAR * len(alike)
    if fit == Fit.GOOD:
        lead = CLEAR if len(alike) > 3 and not request.format and not key_points(key) else 0
    elif fit == Fit.BAD and len(alike) < 4:
        # So few columns could as well be a sparse list, and are if the caller says so.
        has_ids = columns[0].is_serial or bool(table.labels and columns[1].is_serial)
        is_open = not request.format and (table.labels or table.width > 3)
        lead = -UNMISTAKABLE if not has_ids else lead if is_open else min(lead, points)
    return choose([Candidate(False, points, lambda: fit), Candidate(True, lead, lambda: Fit.GOOD)])


def _refuse_column_for_each_answer(table: Table, request: Request) -> None:
    """Such a table has a 1 under the answer given, and a 0 under the others."""
    if request.gives("value") or not table.labels or len(table) < 4 or table.width < 4:
        return
    answers = [c for c in table.columns[2:_PROFILED_COLUMNS] if c.meanings == {0.0, 1.0}]
    if len(answers) < 2 or table.columns[0].is_serial or headings.names_values(table.labels[2]):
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
