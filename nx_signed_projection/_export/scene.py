"""Everything that an export shows, in a form that each file format can spell."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from itertools import chain
from typing import Any, NamedTuple

import networkx as nx
import numpy as np

from .._pictures.layout import drawn_to_camps, node_gap, positions
from .._pictures.style import Colour, by_attribute, by_community
from .._signed_graph import Communities, labels_and_camps, to_signed_graph
from .._support.arguments import is_real
from .._support.errors import warn
from .._support.labels import node_label
from .._support.other_libraries import as_networkx
from .._support.signs import MISSING, to_signs
from .._support.text import printable
from .columns import (
    Column,
    as_text,
    attribute_columns,
    distinct_names,
    spreadsheet_text,
    with_sizes_last,
)

# Names with a meaning of their own to Gephi's importers, graphology or NetworkX's readers.
_RESERVED = {"id", "label", "type", "color", "size", "r", "g", "b", "timeset", "start", "end"}
_RESERVED_FOR_NODES = _RESERVED | {"x", "y", "z", "viz", "pid", "parents", "nodelabel", "d3"}
_RESERVED_IN_NODE_TABLES = {"source", "target"}
"""With these, Gephi takes a CSV table for one of edges."""
_RESERVED_FOR_EDGES = _RESERVED | {"source", "target", "kind", "weight", "sign", "networkx_key"}
_RESERVED_FOR_EDGES |= {"edge weight", "edgeid", "edgelabel", "d7"}

_RADIUS = 600
_WEIGHT_RANGE = 1e-30, 1e30
"""Gephi may read a weight as a 32-bit float."""


class History(NamedTuple):
    """A table with a row for each node, or each link, in each period that has it."""

    columns: list[Column]
    spans: list[tuple[str, str]]
    """Each row's start and end."""
    rows: list[list[int]]
    """The rows of each of the scene's nodes, or links."""


class Timeline(NamedTuple):
    time_format: str
    nodes: History
    edges: History


@dataclass(frozen=True, eq=False)
class Scene:
    description: str
    ids: list[str]
    labels: list[str]
    colours: list[Colour]
    positions: list[list[float]]
    node_size: float
    node_columns: list[Column]
    edges: list[tuple[int, int]]
    signs: list[int]
    weights: list[float]
    edge_columns: list[Column]
    timeline: Timeline | None = None


def build_scene(
    G: nx.Graph,
    communities: Communities | None,
    sign: Hashable,
    color_by: Hashable,
    for_tables: bool,
) -> Scene:
    G = as_networkx(G)
    graph = to_signed_graph(G, sign)
    nodes, notes = list(G), list[str]()
    row_of = {node: at for at, node in enumerate(nodes)}
    rows = [row_of[node] for node in graph.nodes]
    numbers, in_camp = labels_and_camps(nodes, communities)
    to_lay_out = drawn_to_camps(graph, None if numbers is None else numbers[rows], in_camp[rows])
    points, is_placed = np.empty((len(nodes), 2)), in_camp.copy()
    points[rows] = positions(to_lay_out)
    is_placed[rows] |= graph.is_linked

    records = [G.nodes[node] for node in nodes]
    labels = [node_label(node, record) for node, record in zip(nodes, records, strict=True)]
    node_columns = node_values(records, labels, communities is not None, for_tables, notes)
    if numbers is not None:
        node_columns.insert(0, Column("community", "long", [str(number) for number in numbers]))
    colouring = by_community(numbers, is_placed, "community")
    if color_by is not None:
        colouring = by_attribute(records, color_by, is_placed)

    edges = list(G.edges(data=True))
    signs, weights, edge_columns = edge_values(edges, sign, notes)
    ids = _ids(nodes, spreadsheet_text if for_tables else str, notes)
    columns = [column for column in (*node_columns, *edge_columns) if column.kind == "string"]
    texts = chain(ids, labels, *([column.name, *column.cells] for column in columns))
    if for_tables and any("\\" in text for text in texts if text):
        notes.append("backslashes are doubled, since it reads one as an escape")
    warn_of(notes)
    return Scene(
        description=describe(G),
        ids=ids,
        labels=labels,
        colours=colouring.colours,
        positions=(_RADIUS * points).round(2).tolist(),
        node_size=round(0.35 * _RADIUS * node_gap(len(nodes)), 2),
        node_columns=node_columns,
        edges=[(row_of[u], row_of[v]) for u, v, _ in edges],
        signs=signs,
        weights=weights,
        edge_columns=edge_columns,
    )


def describe(G: nx.Graph) -> str:
    return "; ".join(f"{as_text(k)}={as_text(v)}" for k, v in G.graph.items())


def warn_of(notes: list[str]) -> None:
    if notes:
        warn(f"To suit Gephi, {'; '.join(notes)}.")


def node_values(
    records: list[Any], labels: list[str], has_communities: bool, for_tables: bool, notes: list[str]
) -> list[Column]:
    label_is_kept = all(
        record.get("label") is None or printable(str(record["label"])) == label
        for record, label in zip(records, labels, strict=True)
    )
    reserved = _RESERVED_FOR_NODES | ({"community"} if has_communities else set())
    reserved |= _RESERVED_IN_NODE_TABLES if for_tables else set()
    return attribute_columns(records, "node", reserved, ["label"] * label_is_kept, notes)


def _ids(nodes: list[Hashable], spelled: Callable[[str], str], notes: list[str]) -> list[str]:
    """`spelled` is what the format does to an id; ids must stay distinct after it."""
    # Text nodes choose first, so that "1" keeps its id beside 1.
    order = sorted(range(len(nodes)), key=lambda at: not isinstance(nodes[at], str))
    wanted = [printable(str(nodes[at])) if str(nodes[at]).strip() else "(blank)" for at in order]
    id_of = dict(zip(order, distinct_names(wanted, lambda n: spelled(n).strip()), strict=True))
    changed = [at for at in order if id_of[at] != str(nodes[at])]
    if changed:
        others = f", and {len(changed) - 1:,} more ids change likewise" * (len(changed) > 1)
        notes.append(f"node {nodes[changed[0]]!r} gets the id {id_of[changed[0]]!r}{others}")
    return [id_of[at] for at in range(len(nodes))]


def edge_values(
    edges: list[tuple[Any, Any, dict[Any, Any]]], sign: Hashable, notes: list[str]
) -> tuple[list[int], list[float], list[Column]]:
    """Gephi's layouts blow up on a negative weight, and it deletes an edge of weight 0."""
    records: list[Any] = [record for *_, record in edges]
    given_signs = [record.get(sign, MISSING) for record in records]
    signs = to_signs(given_signs, lambda at: f"Edge {edges[at][:2]!r}", sign).tolist()
    given = [record.get("weight", 1.0) for record in records]
    low, high = _WEIGHT_RANGE
    weights = [min(max(abs(float(w)), low), high) if is_real(w) and w else 1.0 for w in given]
    # An attribute is dropped only when the column that replaces it says the same.
    skip = ["weight"] * (all(map(is_real, given)) and weights == given)
    skip += ["sign"] * (sign == "sign" and signs == given_signs)
    columns = attribute_columns(records, "edge", _RESERVED_FOR_EDGES, skip, notes)
    return (
        signs,
        weights,
        [Column("sign", "long", [str(s) for s in signs]), *with_sizes_last(columns)],
    )
