"""What was read, as arrays, and the graph or matrix that it makes."""

from collections.abc import Hashable
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import networkx as nx
import numpy as np
from scipy import sparse

from ..._biadjacency import Biadjacency
from ..._support.labels import item_label
from ..._support.memory import require_memory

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

    def __str__(self) -> str:
        n_positive = np.count_nonzero(self.matrix.data > 0)
        size = f"{len(self.nodes):,} nodes" + f" x {len(self.items):,} items" * (
            not self.is_one_mode
        )
        kind = "links" if self.is_one_mode else "ties"
        return (
            f"{size}; {n_positive:,} positive and {self.matrix.nnz - n_positive:,} negative {kind}"
        )

    def to_biadjacency(self, onto_items: bool = False) -> Biadjacency:
        rows, columns = (self.items, self.nodes) if onto_items else (self.nodes, self.items)
        matrix = self.matrix.T.tocsr() if onto_items else self.matrix
        return Biadjacency(
            matrix, rows, list(columns), [item_label(*own) for own in columns.items()]
        )

    def to_networkx(self) -> nx.Graph:
        way_out = "The command line reads a file without making a graph of it."
        require_memory(
            _BYTES_PER_EDGE * self.matrix.nnz, f"A graph of {self.matrix.nnz:,} ties", way_out
        )
        G = nx.Graph(**self.left_out)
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
                np.array(other, dtype=object)[part.indices].tolist(),
                edges[part.data].tolist(),
            )
            for node, (start, stop) in zip(own, pairwise(part.indptr.tolist()), strict=True):
                neighbours[node].update(zip(ends[start:stop], data[start:stop], strict=True))
        return G
