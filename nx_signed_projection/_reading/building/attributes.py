"""What describes the nodes and the items: the table's own columns, and the tables beside it."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ..._support.errors import InputError
from ..._support.headings import description_and_title, name_key
from ..deciding.decision import Decision
from ..deciding.key import Key
from ..deciding.polis import whole_numbers
from ..deciding.voteview import (
    MEMBER_COLUMNS,
    member_attributes,
    parties_at_each_vote,
    voteview_members,
)
from ..doubt import Change, Doubt
from ..finding.rows import check_rows, find_table
from ..finding.table import Column, Table, titles
from ..parsing.frames import with_index
from ..parsing.grid import UNSAVED, Grid, show
from ..request import Request
from ..values import loosely
from .facts import Fact
from .names import item_titles, people
from .result import Records
from .ties import Ids

_COUNT = re.compile(r"-?(0|[1-9]\d{0,14})")
_DECIMAL = re.compile(_COUNT.pattern + r"(\.\d+)?([eE][-+]\d{1,3})?|-?inf", re.ASCII)
_ENDS_IN_A_SPARE_ZERO = re.compile(r".*\.\d+0")
_HEADING_OF_CODES = re.compile(r"(.*_)?(name|label|id|code|number)")


@dataclass(frozen=True, eq=False)
class Layer:
    records: Records
    prefix: str
    """What stands before an id among the `records`."""
    ids: Ids
    key: Sequence[Column]
    columns: Mapping[str, Column]

    @classmethod
    def blank(cls, prefix: str, ids: Ids, *columns: Any) -> "Layer":
        return cls({prefix + own: {} for own in ids.names}, prefix, ids, *columns)

    @cached_property
    def by_id(self) -> dict[str, dict[Any, Any]]:
        """An item that was left out gets a record that nothing keeps."""
        return {own: self.records.get(self.prefix + own, {}) for own in self.ids.names}

    def describe(self, places: np.ndarray, columns: Mapping[str, Column]) -> None:
        """Give each the first value that it has in each column. -1 is a row of nobody."""
        records = list(self.by_id.values()) if columns else []
        for name, column in columns.items():
            if name == "bipartite" or (name == "label" and self.prefix):
                name += "_"
            rows = np.flatnonzero((column.cells > 0) & (places >= 0))
            first = np.zeros(len(records), dtype=column.cells.dtype)
            first[places[rows[::-1]]] = column.cells[rows[::-1]]  # The last that is written stays.
            described = np.flatnonzero(first)
            values = attribute_values(name, column.all_texts[first[described]].tolist())
            for at, value in zip(described.tolist(), values, strict=True):
                if value != UNSAVED:
                    records[at][name] = value


def attribute_values(name: str, texts: list[str]) -> list[Any]:
    """Numbers if the whole column is, but never from codes such as 007 or 1.10."""
    heading = name_key(name)
    if heading in ("xid", "text"):
        return texts
    if all(map(_COUNT.fullmatch, texts)):
        return list(map(int, texts))
    if _HEADING_OF_CODES.fullmatch(heading) or not all(map(_DECIMAL.fullmatch, texts)):
        return texts
    # Section 1.10 is not section 1.1. But codes are never negative, so -0.50 is a measurement.
    is_signed = any(text.startswith("-") for text in texts)
    if not is_signed and any(map(_ENDS_IN_A_SPARE_ZERO.fullmatch, texts)):
        return texts
    return list(map(float, texts))


class _Join(NamedTuple):
    has_our_names: bool
    share: float
    """Of the layer's ids that were found."""
    key: list[Column]
    places: np.ndarray
    """For each row of the other table, its place among those ids, or -1."""


def add_tables(
    nodes: Layer, items: Layer, beside: Mapping[str, Grid], decision: Decision
) -> tuple[list[Doubt], list[Fact]]:
    """Return the doubts, and the columns of the tables beside the votes."""
    doubts, facts, request, peopled = [], [], decision.request, nodes
    for layer in nodes, items:
        layer.describe(layer.ids.codes, layer.columns)
    for option, ours, theirs in (("members", nodes, items), ("item_info", items, nodes)):
        if (grid := beside.get(option)) is None:
            continue
        if decision.export == "Voteview" and grid.find_row(MEMBER_COLUMNS) is not None:
            table = voteview_members(nodes.records, grid, decision)
            ids = whole_numbers(table, "icpsr").as_list()
            facts += _add_voteview_members(table, ids, nodes, decision)
            doubts += _lacking(nodes, set(ids), grid)
            continue
        table = _side_table(grid, ours)
        join, other = _join(table, ours), _join(table, theirs)
        if not (join.share or other.share) and (prefix := _common_prefix(ours)) is not None:
            join = _join(table, ours, prefix)
            problem = f"The ids were found as {prefix!r} and the number in {titles(join.key)}"
            doubts.append(Doubt(f"{problem} of {table.name}."))
        if ours is nodes and request.onto_items and other[:2] > join[:2]:
            peopled, ours, join = items, items, other
        elif other.share > 2 * join.share and not join.has_our_names and items.records:
            raise _other_way_round(table, decision, "items" if ours is nodes else "nodes")
        doubts += _add(table, ours, join, request)
        facts += [Fact(column, table.name, ours.ids, join.places) for column in table.columns]
    if "members" in beside or nodes.columns:
        for own, name in people(peopled.by_id).items():
            record = peopled.by_id[own]
            if peopled is items or ("label" not in record and name != record.get("name", own)):
                record["label"] = name
    has_titles = "item_info" in beside or description_and_title(items.columns)
    if has_titles or request.transpose or peopled is items:
        voted_on = (nodes if peopled is items else items).by_id
        for own, title in item_titles(voted_on).items():
            voted_on[own].setdefault("text", title)
    return doubts, facts


def _add_voteview_members(
    table: Table, ids: list[str], nodes: Layer, decision: Decision
) -> list[Fact]:
    if not ids:
        return []
    place = {own: at for at, own in enumerate(nodes.ids.names)}
    places, columns = np.array([place[own] for own in ids]), member_attributes(table)
    latest_first = {name: replace(own, cells=own.cells[::-1]) for name, own in columns.items()}
    nodes.describe(places[::-1], latest_first)
    facts = [Fact(column, table.name) for column in parties_at_each_vote(table, decision)]
    described = *columns.values(), *table.columns
    return facts + [Fact(column, table.name, nodes.ids, places) for column in described]


def _common_prefix(layer: Layer) -> str | None:
    """What stands before the number in every id, as "vote" does in "vote44"."""
    prefixes = {own.rstrip("0123456789") for own in layer.ids.names}
    return prefixes.pop() if len(prefixes) == 1 else None


def _side_table(grid: Grid, layer: Layer) -> Table:
    """It has a header, unless its first cell is an id."""
    if grid.index is not None and (grid.index.name or grid.index.dtype.kind not in "iu"):
        grid = with_index(grid, str(grid.index.name or ""))
    request = Request(header=grid.row(0)[0] not in layer.by_id)
    table = find_table(grid, request)
    check_rows(table, 1, request)
    return table


def _join(table: Table, layer: Layer, prefix: str = "") -> _Join:
    """On the columns named as the layer's own, or else on the one with most of its ids."""
    names = layer.ids.names
    place = {loosely(own): at for at, own in enumerate(names)}
    place |= {own: at for at, own in enumerate(names)}
    namesakes = [own for column in layer.key if column.name and (own := table.named(column.name))]

    def find(row: tuple[str, ...], heading: str) -> int:
        """The columns of a matrix may be headed "mpid12" for the mpid 12."""
        spellings = "-".join(row), "-".join(map(loosely, row)), loosely(heading + row[0])
        return next((place[own] for own in spellings if own in place), -1)

    joins = []
    keys = [[column] for column in table.columns]
    for key in [namesakes] if len(namesakes) == len(layer.key) > 1 else keys:
        rows = list(zip(*(column.as_list() for column in key), strict=True))
        found = {row: find(row, prefix or key[0].name) for row in set(rows)}
        share = len(set(found.values()) - {-1}) / len(names)
        places = np.array([found[row] for row in rows])
        joins.append(_Join(share > 0 and key == namesakes, share, key, places))
    return max(joins, key=lambda join: join[:2])


def _other_way_round(table: Table, decision: Decision, which: str) -> Doubt:
    key, changes = Key(list(decision.item), list(decision.node)), list[Change]()
    if not decision.export and not decision.request.transpose:
        changes = [{"transpose": True} if decision.is_wide else key.as_change(decision.table)]
    otherwise = "members= is about the nodes, and item_info= about the items."
    return Doubt(f"The ids in {table.name} are those of the {which}.", changes, otherwise=otherwise)


def _add(table: Table, layer: Layer, join: _Join, request: Request) -> list[Doubt]:
    names, known = layer.ids.names, join.places[join.places >= 0]
    if not join.share:
        whose = "items" if layer.prefix else "nodes"
        problem = f"No column of {table.name} holds the {whose}' ids, such as {show(names, 3)}."
        raise InputError(f"{problem} {table.listing()}")
    others = [column for column in table.columns if column not in join.key]
    layer.describe(join.places, {request.attribute_name(column): column for column in others})
    doubts = _lacking(layer, {names[at] for at in known.tolist()}, table.rows)
    if np.unique(known).size < len(np.unique(table.cells[join.places >= 0], axis=0)):
        problem = f"has differing rows for ids such as {names[np.bincount(known).argmax()]!r}."
        doubts.append(Doubt(f"{table.name} {problem} The first counts."))
    return doubts


def _lacking(layer: Layer, found: set[str], grid: Grid) -> list[Doubt]:
    ids = [own for own in layer.ids.names if own not in found]
    who = "items" if layer.prefix else "members who voted"
    return [Doubt(f"{grid.name} lacks {len(ids):,} of the {who}: {show(ids)}.")] if ids else []
