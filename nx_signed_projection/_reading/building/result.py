"""What was read, as arrays, and the graph or matrix that it makes."""

from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from itertools import compress, islice, pairwise
from typing import Any

import networkx as nx
import numpy as np
from scipy import sparse

from ..._biadjacency import Biadjacency, Spells
from ..._support.labels import item_label
from ..._support.memory import require_memory
from ..._support.nouns import nouns_from_text
from ..._support.text import shortened
from ..deciding.decision import Decision
from ..doubt import Doubt
from ..finding.table import titles
from ..parsing.grid import show
from .names import item_titles

_BYTES_PER_EDGE = 330

Records = dict[Hashable, dict[Any, Any]]


@dataclass(frozen=True, eq=False)
class Ties:
    nodes: Records
    items: Records
    """Empty for one-mode data, whose matrix is upper triangular."""
    matrix: sparse.csr_array
    left_out: dict[str, int]
    is_one_mode: bool = False
    passes: tuple[np.ndarray, np.ndarray] | None = None
    """The abstentions and passes of each node, and on each item."""
    spells: Spells = field(default_factory=dict)
    why_no_dates: str = ""
    """Empty if there are dates, or no column is named for them."""
    nouns: str = ""
    labels_from: str = ""
    """The column that names the nodes, if its heading does not say so."""
    items_with_absences: frozenset[Hashable] = frozenset()

    @property
    def has_both_signs(self) -> bool:
        return bool((self.matrix.data > 0).any() and (self.matrix.data < 0).any())

    @property
    def has_shared_items(self) -> bool:
        return bool(self.matrix.nnz > max(self.matrix.shape))

    def is_same(self, other: "Ties", sign: int = 1) -> bool:
        has_same_ids = [*self.nodes, *self.items] == [*other.nodes, *other.items]
        return has_same_ids and not (self.matrix != sign * other.matrix).nnz

    def __str__(self) -> str:
        n_positive = np.count_nonzero(self.matrix.data > 0)
        signs = f"{n_positive:,} positive and {self.matrix.nnz - n_positive:,} negative"
        if self.is_one_mode:
            return f"{len(self.nodes):,} nodes; {signs} links"
        return f"{len(self.nodes):,} nodes x {len(self.items):,} items; {signs} ties"

    def without_the_untied(self) -> "Ties":
        """Those who stay keep their counts of passes."""
        rows, columns = (abs(self.matrix).astype(bool).sum(axis=axis) > 0 for axis in (1, 0))
        return replace(
            self,
            nodes=dict(compress(self.nodes.items(), rows)),
            items=dict(compress(self.items.items(), columns)),
            matrix=self.matrix[rows][:, columns],
            passes=self.passes and (self.passes[0][rows], self.passes[1][columns]),
        )

    def to_biadjacency(self, onto_items: bool = False) -> Biadjacency:
        matrix, rows, columns = self.matrix, self.nodes, self.items
        if onto_items:
            matrix, rows = matrix.T.tocsr(), {item: _readable(own) for item, own in columns.items()}
            # Beside a name, a title is a person's.
            unnamed = {str(n): r for n, r in self.nodes.items() if not r.keys() & {"name", "label"}}
            titles = item_titles(unnamed, surely=True)
            columns = {n: {"text": titles.get(str(n))} | own for n, own in self.nodes.items()}
        labels = [item_label(*own) for own in columns.items()]
        passes = self.passes[0 if onto_items else 1] if self.passes else None
        records = [dict(own) for own in columns.values()]
        for record in records if self.why_no_dates else ():
            record.pop("date", None)
        spells, nouns = {} if onto_items else self.spells, nouns_from_text(self.nouns, onto_items)
        return Biadjacency(matrix, rows, list(columns), labels, passes, records, spells, nouns)

    def to_networkx(self) -> nx.Graph:
        way_out = "The command line reads a file without making a graph of it."
        require_memory(
            _BYTES_PER_EDGE * self.matrix.nnz, f"A graph of {self.matrix.nnz:,} ties", way_out
        )
        notes = {name: getattr(self, name) for name in ("why_no_dates", "nouns", "labels_from")}
        G = nx.Graph(**self.left_out, **{name: text for name, text in notes.items() if text})
        G.add_nodes_from([*self.nodes.items(), *self.items.items()])
        # Filling the adjacency dictionaries is several times quicker than add_edges_from.
        neighbours = dict(G.adjacency())
        edges = np.array([{"sign": sign} for sign in self.matrix.data.tolist()], dtype=object)
        numbered = sparse.csr_array(
            (np.arange(edges.size), self.matrix.indices, self.matrix.indptr), self.matrix.shape
        )
        sides = list(self.nodes), list(self.nodes if self.is_one_mode else self.items)
        for part, (own, other) in ((numbered.tocsc(), sides[::-1]), (numbered, sides)):
            ends, data = (
                np.fromiter(other, dtype=object)[part.indices].tolist(),
                edges[part.data].tolist(),
            )
            for node, (start, stop) in zip(own, pairwise(part.indptr.tolist()), strict=True):
                neighbours[node].update(zip(ends[start:stop], data[start:stop], strict=True))
        for name, changers in self.spells.items():
            for node, values in changers.items():
                for item, value in values.items():
                    neighbours[node][item][name] = value
        passes = self.passes[1].tolist() if self.passes else []
        for item, n in zip(self.items, passes, strict=True):
            if n or item in self.items_with_absences:
                G.nodes[item].update(n_abstentions=n, n_answers=n + len(neighbours[item]))
        return G


def _readable(item: dict[Any, Any]) -> dict[Any, Any]:
    return item | {"label": shortened(item["text"], 80)} if "text" in item else item


@dataclass(frozen=True, eq=False)
class Reading:
    format: str
    decision: Decision
    ties: Ties
    rule: str
    doubts: list[Doubt]
    dates: str = ""
    """Where the items' dates came from."""
    selection: str = ""

    def __str__(self) -> str:
        """The layout, the columns used with a few of their ids, and the rule for the values."""
        decision, ties = self.decision, self.ties
        nodes = f"from {titles(decision.node, ' with ')}" if decision.node else "numbered"
        n_columns = len(ties.nodes if decision.request.transpose else ties.items)
        items, rule = f"from {n_columns:,} columns", self.rule
        if not decision.is_wide:
            items = f"from {titles(decision.item, ' with ')}"
            rule = f"values from {titles(decision.values)}: {rule}"
        kept = [decision.about_nodes, {}]
        if decision.request.transpose:
            nodes, items, kept = items, nodes, [decision.about_items, decision.about_nodes]
        parts = [str(decision), f"nodes {nodes} ({show(list(islice(ties.nodes, 4)), 3)})"]
        if ties.items:
            examples = [str(item).removeprefix("item:") for item in islice(ties.items, 4)]
            parts.append(f"items {items} ({show(examples, 3)})")
        elif not decision.is_wide:
            parts.append(f"linked to {titles(decision.item)}")
        parts.append(rule)
        for who, columns in zip(("nodes", "items"), kept, strict=True):
            if columns:
                parts.append(f"kept on the {who}: {titles(list(columns.values()))}")
        spells = (own for by_node in ties.spells.values() for own in by_node.items())
        if changers := {node for node, own in spells if len(set(own.values()) - {""}) > 1}:
            parts.append(f"nodes that changed party, counted by most votes: {len(changers):,}")
        if ties.labels_from:
            parts.append(f"the nodes' labels from {ties.labels_from!r}")
        if self.dates:
            parts.append(self.dates)
        if decision.removed_items:
            parts.append(f"{len(decision.removed_items):,} statements left out, as Polis does")
        return "; ".join(parts)
