"""Which layout a table has: a known export, a list of votes, a matrix, or links."""

from dataclasses import replace

import numpy as np

from ..._support import headings
from ..._support.errors import InputError
from ..choice import STRONG, Candidate, Choice
from ..doubt import Doubt, rivalry
from ..finding.first_row import top_of_a_list
from ..finding.rows import check_rows, find_table
from ..finding.table import Table, titles
from ..parsing.grid import Grid
from ..request import Request
from ..values import guess_sign, meaning
from .decision import Decision
from .gaps import with_gaps_checked
from .list_or_matrix import choose_layout
from .long import as_list, with_attributes
from .network import as_square
from .polis import LONG_COLUMNS, WIDE_COLUMNS, decide_polis
from .row_ids import with_ids_from_index
from .voteview import VOTE_COLUMNS, decide_voteview
from .wide import decide_wide

_PROFILED_COLUMNS = 60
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
        return kind, _as_matrix(table, request)
    is_list = request.gives("item") or request.gives("value")
    is_list |= kind == "network" and request.gives("node")
    if kind == "network" and not is_list and (square := as_square(table, request)):
        return kind, square
    if not all(table.chosen(getattr(request, role), role) for role in ("node", "item", "value")):
        raise InputError("A list needs a column for each of node=, item= and value=.")
    _refuse_column_for_each_answer(table, request)
    listed = as_list(top_of_a_list(table, request), request)
    winner, rivals = Choice(Candidate("edgelist"), []) if is_list else choose_layout(listed)
    if winner.reading == "matrix":
        if kind is not None:
            raise _not_a_list(table, kind)
        indexed, request = with_ids_from_index(grid, request, "matrix")
        decision = _as_matrix(table if indexed is grid else find_table(indexed, request), request)
        return "matrix", _with_rivals(decision, rivals if listed.against <= STRONG else [])
    decision = listed.reading
    used = (*decision.node, *decision.item, *decision.values)
    check_rows(decision.table, max(column.position for column in used) + 1, request)
    if kind == "network":
        return kind, decision
    decision = with_gaps_checked(decision, lambda own: as_list(own, request).reading)
    return "edgelist", with_attributes(_with_rivals(decision, rivals))


def _as_matrix(table: Table, request: Request) -> Decision:
    return with_gaps_checked(decide_wide(table, request), lambda own: decide_wide(own, request))


def _not_a_list(table: Table, kind: str) -> Doubt:
    problem = f"{table.name} seems to have a column for each item, not a row for each vote."
    if kind == "network":
        return Doubt(f"{problem} But it is not a square one with the same ids both ways.")
    otherwise = "Use read_signed_matrix; or if it is a list, pass item= and value=."
    changes = [{"format": "matrix"}]
    return Doubt(problem, changes, "Use", columns=table.listing(), otherwise=otherwise)


def _with_rivals(decision: Decision, kinds: list[str]) -> Decision:
    problem = f"{decision.table.name} was read as having {decision}."
    doubts = rivalry(problem, [{"format": kind} for kind in kinds])
    return replace(decision, doubts=[*doubts, *decision.doubts])


def _implied_format(grid: Grid, request: Request) -> str | None:
    """By an export's header, or by an option that only one layout has."""
    if request.gives("item") or request.gives("value"):
        return "edgelist"
    exports = () if request.gives("node") or request.transpose else _EXPORTS
    is_wide = request.ignore or request.items is not None or request.node is None
    otherwise = "matrix" if is_wide or request.transpose else None
    return next((name for name, own in exports if grid.find_row(own) is not None), otherwise)


def _refuse_column_for_each_answer(table: Table, request: Request) -> None:
    """Such a table has a 1 under the answer given, and a 0 under the others."""
    if request.gives("value") or not table.labels or len(table) < 4 or table.width < 4:
        return
    answers = [c for c in table.columns[2:_PROFILED_COLUMNS] if c.meanings == {0.0, 1.0}]
    if len(answers) < 2 or table.columns[0].is_serial or headings.names_values(table.labels[2]):
        return
    ones = {c: np.isin(c.cells, c.distinct[[meaning(t) == 1 for t in c.texts]]) for c in answers}
    step = f"table[{[column.name for column in answers]!r}].idxmax(axis=1)"
    if (np.sum([*ones.values()], axis=0) != 1).any():
        # Some rows have no answer, so a 0 under "agree" is not a vote against.
        yes, no = (next((c for c in answers if guess_sign(c.name) == s), None) for s in (1, -1))
        has_votes = any(column.has_negative_votes for column in table.columns)
        has_votes |= any(map(headings.names_values, table.labels))
        if not (yes and no and request.rule.is_plain) or has_votes or (ones[yes] & ones[no]).any():
            return
        answers, step = [yes, no], f"table[{yes.name!r}] - table[{no.name!r}]"
    raise InputError(
        f"{table.name} has a column for each answer ({titles(answers)}), with a 1 under the one "
        f"given. Make one column of them in pandas: table['vote'] = {step}. Save that, and when "
        "you read it, name the columns of the node and the item, and list the answers of each sign."
    )
