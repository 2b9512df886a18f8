"""The stages of reading, in order."""

from collections.abc import Callable
from contextlib import nullcontext, suppress
from dataclasses import replace
from typing import Any

import numpy as np

from .._support.errors import InputError, warn
from .._support.memory import out_of_memory
from .._support.nouns import nouns_of_source
from .advice import advised, in_python
from .building.attributes import Layer, add_tables
from .building.dates import Dating
from .building.facts import Fact, own_facts
from .building.names import label_numbered
from .building.oddities import oddities
from .building.parties import settle_parties
from .building.result import Reading as Reading
from .building.selection import Selection
from .building.signs import Signs
from .building.ties import Ids, ids_of, one_mode_ties, one_set_of_ids, two_mode_ties
from .deciding.layout import decide
from .doubt import Change, Doubt
from .load import load_grid
from .parsing.grid import Grid
from .parsing.sources import SMALLER, source_name
from .request import Request

_SIDE_TABLES = "members", "item_info", "statements"


def read(source: Any, request: Request, spell: Callable[[Change], str] = in_python) -> Reading:
    """Read a source, and warn of every doubt. `spell` words a change as the caller would."""
    with out_of_memory(f"Reading {source_name(source)}", SMALLER):
        return _read_and_advise(source, request, spell)


def _read_and_advise(source: Any, request: Request, spell: Callable[[Change], str]) -> Reading:
    grid = load_grid(source, request, 2 if request.format == "matrix" else 3)
    beside = {
        name: load_grid(own, Request(encoding=request.encoding), 2)
        for name in _SIDE_TABLES
        if (own := getattr(request, name)) is not None
    }

    def read_with(change: Change) -> Reading:
        def attempt(**more: Any) -> Reading:
            changed = replace(request, **change, **more)
            return _read(grid, beside, changed, spell, is_trial=bool(change))

        return _despite_other_rows(attempt) if request.where else attempt()

    try:
        reading = read_with({})
    except Doubt as obstacle:
        raise InputError(advised(obstacle, read_with, spell)) from None
    if reading.ties.why_no_dates and request.insists_on_dates:
        raise InputError(reading.ties.why_no_dates)
    for doubt in reading.doubts:
        if message := advised(doubt, read_with, spell, reading.ties):
            warn(message)
    return reading


def _despite_other_rows(attempt: Callable[..., Reading]) -> Reading:
    """The rows that ``--where`` leaves out help to tell columns apart, unless they are faulty."""
    try:
        whole = attempt()
    except (Doubt, InputError):
        return attempt(skips_other_rows=True)
    if whole.doubts:
        with suppress(Doubt, InputError):
            part = attempt(skips_other_rows=True)
            if str(part.ties) == str(whole.ties):
                problems = {doubt.problem for doubt in whole.doubts}
                return replace(
                    whole, doubts=[own for own in part.doubts if own.problem in problems]
                )
    return whole


def _read(
    grid: Grid,
    beside: dict[str, Grid],
    request: Request,
    spell: Callable[[Change], str],
    *,
    is_trial: bool,
) -> Reading:
    if request.rule.speaks_of_numbers and grid.with_codes is not None:
        grid = grid.with_codes
    kind, decision = decide(grid, request, beside.get("statements"))
    nodes = ids_of(decision, decision.node, request.row_role)
    items = Ids(list(decision.item_ids), np.arange(len(decision.item_ids)))
    if not decision.is_wide:
        items = ids_of(decision, decision.item, "item")
    if decision.is_one_mode:
        nodes, items = one_set_of_ids(decision, nodes, items)
    rows = nodes, decision.node, decision.about_nodes
    columns = items, decision.item, decision.about_items
    own, other = (columns, rows) if request.transpose else (rows, columns)
    dated = (own if request.onto_items else other)[0]

    def dating(facts: list[Fact]) -> Dating:
        facts = own_facts(decision, items, dated) + facts
        return Dating(decision, facts, dated, decision.is_wide and dated is items, spell)

    signs, selection = Signs(decision), None
    if decision.is_one_mode:
        ties = one_mode_ties(decision, nodes, items, signs.codes)
    else:
        if request.selects:  # Before the ties are made, since it may leave conflicting rows out.
            blank = Layer.blank("", *own), Layer.blank("item:", *other)
            facts = add_tables(*blank, beside, decision)[1]
            selection = Selection(decision, items, dating(facts))
        ties = two_mode_ties(
            decision, nodes, items, signs.codes, selection.cells if selection else None
        )
    doubts = [*decision.table.doubts, *decision.doubts, *signs.doubts]
    doubts += oddities(decision, nodes, items, signs.codes)
    layers, facts = (Layer(ties.nodes, "", *own), Layer(ties.items, "item:", *other)), []
    # A fault in a table beside it must not hide the advice on this one.
    with suppress(InputError) if is_trial else nullcontext():
        more_doubts, facts = add_tables(*layers, beside, decision)
        doubts += more_doubts
    reading = Reading(kind, decision, ties, signs.describe(), doubts)
    if not (is_trial or decision.is_one_mode):
        selected = selection.rows if selection else None
        dates = dating(facts).dates(selected)
        doubts += dates.doubts
        dates.write(list(layers[0 if request.onto_items else 1].by_id.values()), request)
        spells = settle_parties(ties, decision, facts, nodes, items, selected)
        headings = ([c.name for c in key[-1:] or decision.values] for _, key, _ in (own, other))
        nouns = nouns_of_source(decision.export, *headings)
        labels = "" if decision.export else label_numbered(layers[0].by_id)
        ties = replace(
            ties, spells=spells, why_no_dates=dates.why_not, nouns=nouns, labels_from=labels
        )
        reading = replace(reading, ties=ties, dates=dates.describe(with_range=not selection))
    return selection.applied_to(reading) if selection else reading
