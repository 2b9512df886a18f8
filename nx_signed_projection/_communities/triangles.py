"""Structural balance: the triangles of a signed graph, counted by their signs."""

import math
from collections.abc import Hashable, Iterator
from itertools import pairwise, product
from typing import Any, NamedTuple

import networkx as nx
import numpy as np
from scipy import sparse

from .._signed_graph import Communities, SignedGraph, to_signed_graph
from .._support.labels import label_index
from .._support.other_libraries import as_networkx
from .scores import frustrated_links

__all__ = ["node_balance", "triangle_balance"]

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

    See Also
    --------
    node_balance : The same for each node.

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
    # A triangle u < v < w is a path from u through v to w, closed by the link from u to w.
    counts, linked = [0, 0, 0, 0], positive + negative
    for start, stop in _row_blocks(linked, linked):
        from_block = positive[start:stop], negative[start:stop]
        for first, second in product((0, 1), repeat=2):  # 1 stands for a negative link.
            paths = from_block[first] @ (positive, negative)[second]
            for closing in (0, 1):
                closed = paths.multiply(from_block[closing])
                counts[first + second + closing] += int(closed.data.sum(dtype=np.int64))
    return TriangleBalance(*counts)


def node_balance(
    G: nx.Graph, communities: Communities | None = None, *, sign: Hashable = "sign"
) -> Any:
    """Tell who sits in the unbalanced triangles, and who carries the frustrated links.

    A triangle counts for each of its three nodes, and a link for both of its ends. So the
    columns add up to three times the counts of `triangle_balance`, and twice the `frustration`.

    Parameters
    ----------
    G, sign
        As in `frustration`.
    communities : iterable of sets, optional
        A partition, for the column of frustrated links.

    Returns
    -------
    pandas.DataFrame
        A row for each node, with ``positive_links``, ``negative_links``, ``balanced_triangles``,
        ``unbalanced_triangles`` and, given `communities`, ``frustrated_links``.

    See Also
    --------
    triangle_balance, frustration_bounds

    Examples
    --------
    >>> import networkx as nx, nx_signed_projection as nsp
    >>> G = nx.Graph([(0, 1, {"sign": 1}), (0, 2, {"sign": 1}), (1, 2, {"sign": -1})])
    >>> nsp.node_balance(G, [{0, 1}, {2}]).frustrated_links.to_dict()
    {0: 1, 1: 0, 2: 1}
    """
    import pandas as pd

    G = as_networkx(G)
    graph = to_signed_graph(G, sign)

    def degrees(is_chosen: np.ndarray) -> np.ndarray:
        ends = np.concatenate([graph.u[is_chosen], graph.v[is_chosen]])
        return np.bincount(ends, minlength=len(graph.nodes))

    positive, negative = _upward_links(graph)
    n_triangles, net = map(_sums_over_triangles, (positive + negative, positive - negative))
    columns = {
        "positive_links": degrees(graph.weight > 0),
        "negative_links": degrees(graph.weight < 0),
        "balanced_triangles": (n_triangles + net) // 2,
        "unbalanced_triangles": (n_triangles - net) // 2,
    }
    if communities is not None:
        columns["frustrated_links"] = degrees(frustrated_links(graph, graph.labels(communities)))
    place = {node: at for at, node in enumerate(graph.nodes)}
    rows = np.array([place[node] for node in G], dtype=int)
    index = label_index(list(G)).rename("node")
    return pd.DataFrame({name: own[rows] for name, own in columns.items()}, index=index)


def _sums_over_triangles(upward: sparse.csr_array) -> np.ndarray:
    """For each node, the sum over its triangles of the product of their links."""
    sums = np.zeros(upward.shape[0], dtype=np.int64)
    # Going up twice finds a triangle from its lowest node, and down and up from its middle one.
    for first_step, counts_the_top in (upward, True), (upward.T.tocsr(), False):
        for start, stop in _row_blocks(abs(first_step), upward):
            closed = (first_step[start:stop] @ upward).multiply(upward[start:stop]).astype(np.int64)
            sums[start:stop] += closed.sum(axis=1)
            sums += closed.sum(axis=0) * counts_the_top
    return sums


def _row_blocks(left: sparse.csr_array, right: sparse.csr_array) -> Iterator[tuple[int, int]]:
    """Rows of a product are taken in blocks, since all paths of two links may not fit in memory."""
    n_nodes = left.shape[0]
    entries_per_row = np.minimum(left @ np.diff(right.indptr).astype(np.int64), n_nodes)
    block_of_row = np.cumsum(entries_per_row) // _ENTRIES_AT_ONCE
    return pairwise([*np.unique(block_of_row, return_index=True)[1].tolist(), n_nodes])


def _upward_links(graph: SignedGraph) -> list[sparse.csr_array]:
    """The positive and the negative links, each pointing to its end with more links.

    That order keeps a hub from multiplying the paths.
    """
    n_nodes = len(graph.nodes)
    degree = np.bincount(np.concatenate([graph.u, graph.v]), minlength=n_nodes)
    is_up = degree[graph.u] <= degree[graph.v]
    low, high = np.where(is_up, graph.u, graph.v), np.where(is_up, graph.v, graph.u)
    return [
        sparse.csr_array(
            (np.ones(chosen.sum(), np.int32), (low[chosen], high[chosen])), (n_nodes, n_nodes)
        )
        for chosen in (graph.weight > 0, graph.weight < 0)
    ]
