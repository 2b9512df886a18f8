"""The graphs of several periods as one scene, whose nodes and links have a history."""

from collections import Counter
from collections.abc import Hashable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import networkx as nx
import numpy as np

from .._signed_graph import Camp, block_of_each_node, labels_and_camps, to_signed_graph
from .._support.errors import InputError
from .._support.labels import attribute_text, node_label, require_attribute
from .._support.other_libraries import as_networkx
from .columns import Column, as_text
from .scene import (
    History,
    Scene,
    Timeline,
    build_scene,
    describe,
    edge_values,
    node_values,
    warn_of,
)
from .timeline import place_periods

Graphs = Mapping[Any, nx.Graph]
Numbering = dict[Hashable, int]


def build_dynamic_scene(
    graphs: Graphs, communities: Any, sign: Hashable, color_by: Hashable
) -> Scene:
    if not graphs:
        raise InputError("G is an empty dictionary. Give a graph for at least one period.")
    time_format, spans = place_periods(list(graphs))
    given, graphs = graphs, {}
    for key in spans:
        with _naming(key):
            graphs[key] = as_networkx(given[key])
            to_signed_graph(graphs[key], sign)

    # A row for each node, and for each link, in each period that has it.
    node_rows = [(key, node) for key, G in graphs.items() for node in G]
    edge_rows = [(key, edge) for key, G in graphs.items() for edge in G.edges(data=True)]
    nodes = [node for _, node in node_rows]
    records = [graphs[key].nodes[node] for key, node in node_rows]
    rows_of_node = _rows_of_each(nodes)
    rows_of_pair = _rows_of_each([frozenset(edge[:2]) for _, edge in edge_rows])
    notes: list[str] = []
    signs, weights, edge_columns = edge_values([edge for _, edge in edge_rows], sign, notes)
    labels = [node_label(node, records[rows_of_node[node][-1]]) for node in nodes]
    node_columns = node_values(records, labels, communities is not None, False, notes)
    warn_of(notes)

    # Positions and colours cannot change on the timeline, so they come from a summary.
    summary = nx.Graph()
    for node, rows in rows_of_node.items():
        summary.add_node(node, label=labels[rows[-1]])
        texts = [attribute_text(records[at].get(color_by)) for at in rows]
        summary.nodes[node]["group"] = _usual([*filter(None, texts)] or [""])
    for rows in rows_of_pair.values():
        own_signs = {signs[at] for at in rows}
        u, v, _ = edge_rows[rows[0]][1]
        weight = float(np.mean([weights[at] for at in rows]))
        summary.add_edge(u, v, sign=own_signs.pop() if len(own_signs) == 1 else 0, weight=weight)
    if color_by is not None:
        require_attribute(records, color_by)

    lasting = [own for own in node_columns if _never_changes(own.cells, rows_of_node)]
    changing = [own for own in node_columns if own not in lasting]
    usual_blocks = None
    if communities is not None:
        number_of, in_camps = _community_numbers(graphs, communities)
        numbers = [number_of[key][node] for key, node in node_rows]
        changing.insert(0, Column("community", "long", [str(number) for number in numbers]))
        n_blocks = max(numbers, default=0) + 1
        usual_blocks = [Camp() if at in in_camps else set() for at in range(n_blocks)]
        for node, rows in rows_of_node.items():
            usual_blocks[_usual([numbers[at] for at in rows])].add(node)
    if not _never_changes(weights, rows_of_pair):
        edge_columns.append(Column("weight", "double", [str(weight) for weight in weights]))

    group = None if color_by is None else "group"
    scene = build_scene(summary, usual_blocks, "sign", group, for_tables=False)
    node_spans, edge_spans = ([spans[key] for key, _ in rows] for rows in (node_rows, edge_rows))
    return replace(
        scene,
        description="\n".join(
            f"{as_text(key)}, from {spans[key][0]}: {describe(G)}" for key, G in graphs.items()
        ),
        node_columns=[
            own._replace(cells=[own.cells[rows[0]] for rows in rows_of_node.values()])
            for own in lasting
        ],
        edge_columns=[],
        timeline=Timeline(
            time_format,
            History(changing, node_spans, list(rows_of_node.values())),
            History(edge_columns, edge_spans, [rows_of_pair[frozenset(e)] for e in summary.edges]),
        ),
    )


@contextmanager
def _naming(period: Hashable) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise type(error)(f"In the period {period}: {error}") from None


def _rows_of_each(owners: list[Any]) -> dict[Any, list[int]]:
    rows: dict[Any, list[int]] = {}
    for at, owner in enumerate(owners):
        rows.setdefault(owner, []).append(at)
    return rows


def _never_changes(cells: list[Any], rows_of: dict[Any, list[int]]) -> bool:
    return all(cells[at] == cells[rows[0]] for rows in rows_of.values() for at in rows)


def _usual(values: list[Any]) -> Any:
    """The commonest value, and the latest among equals."""
    return Counter(reversed(values)).most_common(1)[0][0]


def _community_numbers(graphs: Graphs, communities: Any) -> tuple[dict[Any, Numbering], set[int]]:
    """For each period its nodes' community numbers, and the numbers that stand for camps."""
    if not isinstance(communities, Mapping):
        blocks = list(communities) if isinstance(communities, Iterator) else communities
        # A partition of the whole data may have nodes that are in no period.
        everyone = [*block_of_each_node(blocks), *(node for G in graphs.values() for node in G)]
        nodes = list(dict.fromkeys(everyone))
        labels, in_camp = labels_and_camps(nodes, blocks)
        assert labels is not None
        number_of = dict(zip(nodes, labels.tolist(), strict=True))
        return dict.fromkeys(graphs, number_of), set(labels[in_camp].tolist())
    numberings: dict[Any, Numbering] = {}
    camps, latest, n_used = set[int](), Numbering(), 0
    for key, G in graphs.items():
        with _naming(key):
            labels, in_camp = labels_and_camps(list(G), communities.get(key))
            if labels is None:
                raise InputError("communities has no partition. Give one for each key of G.")
        if numberings:
            labels = _carried_over(labels, np.array([latest.get(n, -1) for n in G], int), n_used)
        numberings[key] = dict(zip(G, labels.tolist(), strict=True))
        latest |= numberings[key]
        camps.update(labels[in_camp].tolist())
        n_used = max(n_used, labels.max(initial=-1) + 1)
    return numberings, camps


def _carried_over(labels: np.ndarray, earlier: np.ndarray, n_used: int) -> np.ndarray:
    """Renumber the communities so that as many nodes as possible keep their `earlier` number.

    Otherwise everybody would seem to change sides whenever the second camp outgrew the first.
    """
    blocks, labels = np.unique(labels, return_inverse=True)
    shared = np.zeros((len(blocks), n_used), dtype=np.int32)
    np.add.at(shared, (labels[earlier >= 0], earlier[earlier >= 0]), 1)
    from scipy.optimize import linear_sum_assignment  # Slow to import, and seldom needed.

    rows, columns = linear_sum_assignment(shared, maximize=True)
    numbers = np.full(len(blocks), -1)
    numbers[rows] = np.where(shared[rows, columns] > 0, columns, -1)
    is_new = numbers < 0
    numbers[is_new] = n_used + np.arange(is_new.sum())
    return numbers[labels]
