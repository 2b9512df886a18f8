"""Which layout a table has: a known export, a list of votes, a matrix, or links."""

from dataclasses import replace

import numpy as np

from ..._support import headings
from ..._support.errors import InputError
from ..choice import CLEAR, ODD, OUT, UNMISTAKABLE, Candidate, Choice, choose
from ..doubt import Doubt, rivalry
from ..finding.first_row import top_of_a_list
from ..finding.rows import check_rows, find_table
from ..finding.table import PATTERN_ROWS, Column, Table, n_repeats, titles
from ..parsing.grid import Grid
from ..request import Request
from ..values import meaning
from .decision import Decision
from .long import as_list, with_attributes
from .network import as_square
from .polis import LONG_COLUMNS, WIDE_COLUMNS, decide_polis
from .row_ids import with_ids_from_index
from .scale import Scale
from .voteview import VOTE_COLUMNS, decide_voteview
from .wide import decide_wide

_PROFILED_COLUMNS, _MOST_FLAGS = 60, 40
_EXPORTS = ("voteview", VOTE_COLUMNS), ("polis", WIDE_COLUMNS), ("polis", LONG_COLUMNS)


def decide(grid: Grid, request: Request, statements: Grid | None = None) -> tuple[str, Decision]:
    """Return the value of ``--format``, and the decision."""
    kind = request.format or _implied_format(grid, request)
    grid, request = with_ids_from_index(grid, request, kind)
    if kind == "voteview":
        return kind, decide_voteview(grid, request)
    if kind == "polis":
        return kind, decide_polis(grid, request, statements)
    table = find_table(grid, request)
    if kind == "matrix":
        return kind, decide_wide(table, request)
    is_list = request.gives("item") or request.gives("value")
    is_list |= kind == "network" and request.gives("node")
    if kind == "network" and not is_list and (square := as_square(table, request)):
        return kind, square
    _refuse_column_for_each_answer(table, request)
    listed = as_list(top_of_a_list(table, request), request)
    winner, rivals = Choice(listed, []) if is_list else _choose_layout(listed)
    if (decision := winner.reading) is None:
        if kind is None:
            _, decision = decide(grid, replace(request, format="matrix"))
            is_sound = rivals and listed.against <= ODD
            return "matrix", _with_rival(decision, "edgelist" if is_sound else None)
        problem = f"{table.name} seems to have a column for each item, not a row for each vote."
        if kind == "network":
            problem += " But it is not a square one with the same ids both ways."
        otherwise = "Use read_signed_matrix; or if it is a list, pass item= and value=."
        changes = [{"format": "matrix"}] if kind == "edgelist" else []
        raise Doubt(problem, changes, "Use", columns=table.listing(), otherwise=otherwise)
    used = (*decision.node, *decision.item, *decision.values)
    check_rows(decision.table, max(column.position for column in used) + 1, request)
    if kind == "network":
        return kind, decision
    return "edgelist", with_attributes(_with_rival(decision, "matrix" if rivals else None))


def _with_rival(decision: Decision, kind: str | None) -> Decision:
    problem = f"{decision.table.name} was read as having {decision}."
    doubts = rivalry(problem, [{"format": kind}] if kind else [])
    return replace(decision, doubts=[*doubts, *decision.doubts])


def _implied_format(grid: Grid, request: Request) -> str | None:
    """By an export's header, or by an option that only one layout has."""
    if request.gives("item") or request.gives("value"):
        return "edgelist"
    exports = () if request.gives("node") or request.transpose else _EXPORTS
    is_wide = request.ignore or request.items is not None or request.node is None
    otherwise = "matrix" if is_wide or request.transpose else None
    return next((name for name, own in exports if grid.find_row(own) is not None), otherwise)


def _choose_layout(listed: Candidate[Decision]) -> Choice[Decision | None]:
    """None stands for a matrix, which earns its points by columns that share one scale."""
    decision = listed.reading
    table, request, first = decision.table, decision.request, decision.table.columns[0]
    scale = Scale(others := table.columns[1:_PROFILED_COLUMNS], request.rule)
    alike = [c for c in others if scale.holds(c) and not _is_explained(c, listed)]
    if len(alike) < 2:
        return Choice(listed, [])
    if any(column in alike and column.has_negative_votes for column in decision.item):
        return Choice(Candidate(None), [])  # Ids are not negative.
    # A row's name seldom returns with other values. A party does, and so do votes.
    returns = n_repeats([first]) - n_repeats([first, *others]) > len(table) / 10
    is_party = headings.describes_nodes(first.name) and not headings.names_ids(first.name)
    is_no_id = listed.against >= OUT or (scale.holds(first) and not headings.names_ids(first.name))
    has_later_ids = is_no_id and any(c.is_serial for c in others if c not in alike)
    is_long = returns and not (is_party or has_later_ids)
    is_long |= listed.points > UNMISTAKABLE and not listed.against
    # A list with flags can be wide, and one of three columns can be sparse.
    is_open = not request.format and (table.labels is not None or table.width > 3)
    is_open &= not is_long or len(alike) > _MOST_FLAGS
    can_overrule = is_open or (len(alike) > 3 and listed.against > ODD)
    matrix = Candidate(None, CLEAR * len(alike) - OUT * is_long, can_overrule=can_overrule)
    is_usual = [*decision.node, *decision.item, *decision.values] == table.columns[:3]
    return choose(listed, [matrix] if can_overrule or table.labels else [], is_documented=is_usual)


def _is_explained(column: Column, listed: Candidate[Decision]) -> bool:
    """Whether a column that could hold a matrix's votes fits a list as well."""
    decision, rule = listed.reading, listed.reading.request.rule
    if column.has_negative_votes:
        return False
    if decision.values[0].is_read_by(rule) and not column.is_read_by(rule):
        return True
    if column in (ids := (*decision.node, *decision.item)) and column.cells.all():
        return headings.names_ids(column.name)
    is_sound = not listed.against and len(decision.table) >= PATTERN_ROWS
    if is_sound and any(column.depends_on(own.cells) for own in ids):
        return True
    return listed.against < OUT and headings.points_as_attribute(column.name) > 0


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
