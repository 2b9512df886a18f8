"""The stages of reading, in order."""

from collections.abc import Callable
from contextlib import nullcontext, suppress
from dataclasses import replace
from typing import Any

import numpy as np

from .._support.errors import InputError, TooLargeError, warn
from .advice import advised, in_python
from .building.attributes import Layer, add_tables
from .building.oddities import oddities
from .building.result import Reading as Reading
from .building.signs import Signs
from .building.ties import Ids, ids_of, one_mode_ties, one_set_of_ids, two_mode_ties
from .deciding.layout import decide
from .doubt import Change, Doubt
from .parsing.grid import Grid
from .parsing.load import load_grid
from .parsing.sources import SMALLER, source_name
from .request import Request

_SIDE_TABLES = "members", "item_info", "statements"


def read(source: Any, request: Request, spell: Callable[[Change], str] = in_python) -> Reading:
    """Read a source, and warn of every doubt. `spell` words a change as the caller would."""
    try:
        return _read_and_advise(source, request, spell)
    except TooLargeError:
        raise
    except MemoryError:  # Under a cap, a library may reserve what the estimate counted on.
        raise TooLargeError(f"Reading {source_name(source)} ran out of memory. {SMALLER}") from None


def _read_and_advise(source: Any, request: Request, spell: Callable[[Change], str]) -> Reading:
    grid = load_grid(source, request, 2 if request.format == "matrix" else 3)
    beside = {
        name: load_grid(own, Request(encoding=request.encoding), 2)
        for name in _SIDE_TABLES
        if (own := getattr(request, name)) is not None
    }

    def read_with(change: Change) -> Reading:
        return _read(grid, beside, replace(request, **change), is_trial=bool(change))

    try:
        reading = read_with({})
    except Doubt as obstacle:
        raise InputError(advised(obstacle, read_with, spell)) from None
    for doubt in reading.doubts:
        if message := advised(doubt, read_with, spell, reading.ties):
            warn(message)
    return reading


def _read(grid: Grid, beside: dict[str, Grid], request: Request, *, is_trial: bool) -> Reading:
    if request.rule.speaks_of_numbers and grid.with_codes is not None:
        grid = grid.with_codes
    kind, decision = decide(grid, request, beside.get("statements"))
    nodes = ids_of(decision, decision.node, request.row_role)
    items = Ids(list(decision.item_ids), np.arange(len(decision.item_ids)))
    if not decision.is_wide:
        items = ids_of(decision, decision.item, "item")
    if decision.is_one_mode:
        nodes, items = one_set_of_ids(decision, nodes, items)
    signs, build = Signs(decision), one_mode_ties if decision.is_one_mode else two_mode_ties
    ties = build(decision, nodes, items, signs.codes)
    doubts = [*decision.table.doubts, *decision.doubts, *signs.doubts]
    doubts += oddities(decision, nodes, items, signs.codes)
    rows = nodes, decision.node, decision.about_nodes
    columns = items, decision.item, decision.about_items
    own, other = (columns, rows) if request.transpose else (rows, columns)
    layers = Layer(ties.nodes, "", *own), Layer(ties.items, "item:", *other)
    # A fault in a table beside it must not hide the advice on this one.
    with suppress(InputError) if is_trial else nullcontext():
        doubts += add_tables(*layers, beside, decision)
    return Reading(kind, decision, ties, signs.describe(), doubts)
