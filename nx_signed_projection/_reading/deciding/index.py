"""Whether a DataFrame's index, or its first column, names the rows."""

from dataclasses import replace

from ..._support.errors import InputError
from ..._support.headings import name_key, node_points
from ..finding.table import Table
from ..parsing.frames import with_index
from ..parsing.grid import Grid, show
from ..request import FIRST, Request
from .scale import Scale


def with_ids_from_index(grid: Grid, request: Request, kind: str | None) -> tuple[Grid, Request]:
    """Make the index the first column where it holds the ids."""
    if grid.index is None:
        return grid, request
    if kind == "matrix":
        is_first = isinstance(request.node, int) and request.node == 0
        if request.node is None or (is_first and _holds_ids(grid, request)):
            return with_index(grid), replace(request, node=request.node if is_first else FIRST)
    elif kind == "network" and set(map(str, grid.index)) == set(grid.row(0)):
        return with_index(grid), request
    elif kind == "polis" and grid.index.name == "participant":
        return with_index(grid, "participant"), request
    return grid, request


def _holds_ids(grid: Grid, request: Request) -> bool:
    index, rule = grid.index, request.rule
    if index.name is not None or index.dtype.kind not in "iu" or len(grid) <= max(1, len(index)):
        return True
    first, *others = Table(grid.select(slice(1, None)), grid.row(0), grid.widths[0]).columns
    if first.name in (*(request.ignore or ()), *(request.items or ())) or not first.cells.all():
        return True
    is_named = node_points(first.name) > 1 or name_key(first.name).endswith("id")
    if is_named or not first.holds_values(rule):
        return False
    if not first.is_unique or first.has_negative_votes:
        return True
    if rule.is_plain:
        return all(rule.code(text) is not None for text in first.texts)
    if Scale(others, rule).share_off(first) == 1 and others:
        return False
    if index.tolist() != list(range(len(index))) or not all(map(str.isdigit, first.texts)):
        return True
    raise InputError(
        f"The DataFrame's first column could hold ids or values: {show(first.texts)}. Pass "
        f"node={first.name!r} if ids, or node=None to name the rows by the index."
    )
