"""Whether a DataFrame's index, or its first column, names the nodes."""

from dataclasses import replace
from typing import Any

from ..._support.errors import InputError
from ..._support.headings import names_ids
from ..finding.table import Table
from ..parsing.frames import from_frame
from ..parsing.grid import show
from ..request import FIRST, Request
from .layout import holds_votes


def with_index_as_column(frame: Any, request: Request) -> tuple[Any, Request]:
    """Make the index the first column where it holds the ids. The caller's frame is untouched."""
    if request.format == "matrix":
        is_first = isinstance(request.node, int) and request.node == 0
        holds_ids = request.node is None or (is_first and _index_holds_ids(frame, request))
    elif request.format == "network":
        holds_ids = set(map(str, frame.index)) == set(map(str, frame.columns))
    else:
        holds_ids = request.format == "polis" and frame.index.name == "participant"
    if not holds_ids:
        return frame, request
    name, frame = "participant" * (request.format == "polis"), frame.copy(deep=False)
    frame.insert(0, name, frame.index.to_flat_index(), allow_duplicates=True)
    return frame, replace(request, node=FIRST if request.node is None else request.node)


def _index_holds_ids(frame: Any, request: Request) -> bool:
    index, rule = frame.index, request.rule
    if index.name is not None or index.dtype.kind not in "iu" or not frame.size:
        return True
    grid = from_frame(frame.iloc[:, :1])
    first = Table(grid.select(slice(1, None)), grid.row(0), 1).columns[0]
    if first.name in (*(request.ignore or ()), *(request.items or ())) or first.cells.size < len(
        frame
    ):
        return True
    if names_ids(first.name) or not first.holds_values(rule):
        return False
    if not first.is_unique or holds_votes(first, rule):
        return True
    if rule.is_plain:
        return all(rule.code(text) is not None for text in first.texts)
    if index.tolist() != list(range(len(frame))) or not all(map(str.isdigit, first.texts)):
        return True
    raise InputError(
        f"The DataFrame's first column could hold ids or values: {show(first.texts)}. Pass "
        f"node={first.name!r} if ids, or node=None to name the rows by the index."
    )
