"""What names the rows of a matrix: a column, a DataFrame's index, or their numbers."""

from collections.abc import Sequence
from dataclasses import replace

from ..._support import headings
from ..._support.errors import InputError
from ..choice import CLEAR, RULED_OUT, STRONG, Candidate, choose
from ..doubt import Change, Doubt, rivalry
from ..finding.table import MOST_ANSWERS, Column, Table, titles
from ..parsing.frames import with_index
from ..parsing.grid import Grid, show
from ..request import FIRST, Request
from .items import ignoring
from .scale import Scale


def id_columns(table: Table, request: Request, scale: Scale) -> tuple[list[Column], list[Doubt]]:
    """By default the first; else another with an id on each row, or else the rows' numbers."""
    if len(node := table.chosen(request.node, "node")) != 1:
        return node, []
    [first], n = node, len(table)
    is_party = headings.describes_nodes(first.name) and 2 * first.distinct.size <= n
    is_few = first.distinct.size <= min(MOST_ANSWERS, n / 3)
    holds_votes = first.holds_votes(request.rule) and not is_party
    is_named = request.gives("node") or headings.names_ids(first.name)
    is_category = (is_party or is_few) and not (holds_votes or is_named)
    is_on_scale = table.labels is not None and not is_named and scale.share_off(first) <= 0.5
    is_on_scale &= not first.counts_up(4)
    against = RULED_OUT if holds_votes or is_category else CLEAR if is_on_scale else 0
    unique = [c for c in _unique(table.columns) if c is not first and scale.share_off(c) > 0.5]
    others = [Candidate([c], int(headings.names_ids(c.name))) for c in unique[:1]]
    others = [*([] if request.gives("node") else others), Candidate([], -STRONG)]
    default = Candidate(node, int(is_named), lambda: against)
    winner, rivals = choose(default, others)
    ids = winner.reading
    change, *changes = ({"node": table.handle(own[0]) if own else None} for own in (ids, *rivals))
    if holds_votes and not winner.points > 0:
        # Beside signed votes, a column that is never negative is rather a count.
        is_count = not first.has_negative_votes and len(first.numbers) > 2
        is_count &= all(column.has_negative_votes for column in table.columns[1:4])
        numbered = {"node": None} | (ignoring(table, request, node)[0] if is_count else {})
        problem = f"holds {show(first.texts)}, which look like values and not ids."
        changes = [change, numbered] if ids else [numbered]
        raise Doubt(f"Column {first.position} of {table.name} {problem}", changes)
    if not is_category:
        return ids, rivalry(f"The rows of {table.name} are named by {titles(ids)}.", changes)
    problem = f"In {table.name}, {first.title} is no id: it has {first.distinct.size} values"
    problem += f", such as {show(first.texts, 3)}, in {n:,} rows."
    if request.merges_conflicts:
        return node, [Doubt(f"{problem} They were merged.", [change], "To keep them, pass")]
    instead = f"{titles(ids)} names the rows" if ids else "The rows are numbered from 0"
    return ids, [Doubt(f"{problem} {instead} instead.", [change], "To confirm that, pass")]


def _unique(columns: Sequence[Column]) -> list[Column]:
    """A few rows at the foot may lack an id, as totals do."""
    unique = [c for c in columns if 0.9 * c.cells.size < c.distinct.size == c.n_filled]
    unique = [c for c in unique if c.cells[: c.n_filled].all() and not headings.names_times(c.name)]
    # Unnamed numbers are ids only if they run in order.
    unique = [c for c in unique if headings.names_ids(c.name) or not c.numbers or c.is_in_order]
    unique = [column for column in unique if not column.has_fractions]
    return sorted(unique, key=lambda column: not headings.names_ids(column.name))


def other_ids(table: Table, node: Sequence[Column], others: Sequence[Column]) -> list[Change]:
    """Advice for rows that share a name: take the ids from another column, or number the rows."""
    changes: list[Change] = [{"node": table.handle(column)} for column in _unique(others)[:2]]
    is_id = any(headings.names_ids(c.name) and not headings.describes_nodes(c.name) for c in node)
    return changes if changes or is_id else [{"node": None}]


def with_ids_from_index(grid: Grid, request: Request, kind: str | None) -> tuple[Grid, Request]:
    """Make a DataFrame's index the first column where it holds the ids."""
    if grid.index is None:
        return grid, request
    is_first = isinstance(request.node, int) and request.node == 0
    if kind == "matrix" and (request.node is None or (is_first and _holds_ids(grid, request))):
        return with_index(grid), replace(request, node=request.node if is_first else FIRST)
    if kind == "network" and set(map(str, grid.index)) == set(grid.row(0)):
        return with_index(grid), request
    if kind == "polis" and grid.index.name == "participant":
        return with_index(grid, "participant"), request
    return grid, request


def _holds_ids(grid: Grid, request: Request) -> bool:
    """Whether the index holds the ids. Plain numbers do only if the first column holds votes."""
    index, rule = grid.index, request.rule
    if index.name is not None or index.dtype.kind not in "iu" or len(grid) <= max(1, len(index)):
        return True
    first, *others = Table(grid.select(slice(1, None)), grid.row(0), grid.widths[0]).columns
    if first.name in (*(request.ignore or ()), *(request.items or ())) or not first.cells.all():
        return True
    is_named = headings.names_nodes(first.name, surely=True) or first.name.lower().endswith("id")
    if is_named or not first.holds_values(rule):
        return False
    if not first.is_unique or first.has_negative_votes:
        return True
    if rule.is_plain or (others and Scale(others, rule).share_off(first) == 1):
        return rule.is_plain and None not in map(rule.code, first.texts)
    if index.tolist() != list(range(len(index))) or not all(map(str.isdigit, first.texts)):
        return True
    raise InputError(
        f"The DataFrame's first column could hold ids or values: {show(first.texts)}. Pass "
        f"node={first.name!r} if ids, or node=None to name the rows by the index."
    )
