"""Structural balance: the triangles of a signed graph, counted by their signs."""

import math
from collections.abc import Hashable
from itertools import pairwise, product
from typing import NamedTuple

import networkx as nx
import numpy as np
from scipy import sparse

from .._signed_graph import SignedGraph, to_signed_graph

__all__ = ["triangle_balance"]

_ENTRIES_AT_ONCE = 1 << 22


class TriangleBalance(NamedTuple):
    """The numbers of triangles with no, one, two and three negative links."""

    all_positive: int
    one_negative: int
    two_negative: int
    all_negative: int

    @property
    def share(self) -> float:
        """The balanced share: triangles with no or two negative links. NaN with no triangle."""
        return (self.all_positive + self.two_negative) / sum(self) if any(self) else math.nan


def triangle_balance(P: nx.Graph, *, sign: Hashable = "sign") -> TriangleBalance:
    """Count the triangles of a signed graph by their number of negative links.

    A triangle is balanced if the product of its signs is positive: three allies, or two allies
    with a common opponent.

    Parameters
    ----------
    P : networkx.Graph or igraph.Graph
        An undirected signed graph, such as a projection. Self-loops are ignored.
    sign : hashable
        The edge attribute that holds the signs.

    Returns
    -------
    named tuple
        The counts ``all_positive``, ``one_negative``, ``two_negative`` and ``all_negative``. Its
        attribute ``share`` is the balanced share of the triangles, or NaN if there is none.

    Notes
    -----
    A projection is largely balanced by construction: two nodes that vote like a third must also
    vote rather like each other. So a high share is no evidence of two camps. In simulations of
    100 nodes spread along one line, with no camps, the share was 0.97 to 0.98 under the local
    null, 0.86 to 0.88 under the global null and 0.76 in the naive projection. On coin tosses it
    was 0.51 in the naive projection, and the validated ones had no triangle.

    Examples
    --------
    >>> import networkx as nx, nx_signed_projection as nsp
    >>> P = nx.Graph([(0, 1, {"sign": 1}), (0, 2, {"sign": -1}), (1, 2, {"sign": -1})])
    >>> balance = nsp.triangle_balance(P)
    >>> balance
    TriangleBalance(all_positive=0, one_negative=0, two_negative=1, all_negative=0)
    >>> balance.share
    1.0
    """
    positive, negative = _upward_links(to_signed_graph(P, sign))
    n_nodes = positive.shape[0]
    # Rows are taken in blocks, since all the paths of two links may not fit in memory.
    linked = positive + negative
    entries_per_row = np.minimum(linked @ np.diff(linked.indptr).astype(np.int64), n_nodes)
    block_of_row = np.cumsum(entries_per_row) // _ENTRIES_AT_ONCE
    starts = np.unique(block_of_row, return_index=True)[1].tolist()

    # A triangle u < v < w is a path from u through v to w, closed by the link from u to w.
    counts = [0, 0, 0, 0]
    for start, stop in pairwise([*starts, n_nodes]):
        from_block = positive[start:stop], negative[start:stop]
        for first, second in product((0, 1), repeat=2):  # 1 stands for a negative link.
            paths = from_block[first] @ (positive, negative)[second]
            for closing in (0, 1):
                closed = paths.multiply(from_block[closing])
                counts[first + second + closing] += int(closed.data.sum(dtype=np.int64))
    return TriangleBalance(*counts)


def _upward_links(graph: SignedGraph) -> list[sparse.csr_array]:
    """The positive and the negative links, each pointing to its end with more links.

    That order keeps a hub from multiplying the paths.
    """
    n_nodes = len(graph.nodes)
    degree = np.bincount(np.concatenate([graph.u, graph.v]), minlength=n_nodes)
    rank = np.argsort(np.argsort(degree, kind="stable")).astype(np.int32)
    low, high = np.sort([rank[graph.u], rank[graph.v]], axis=0)
    return [
        sparse.csr_array(
            (np.ones(chosen.sum(), np.int32), (low[chosen], high[chosen])), (n_nodes, n_nodes)
        )
        for chosen in (graph.weight > 0, graph.weight < 0)
    ]
