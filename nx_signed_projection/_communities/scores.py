"""The two objectives, for a given partition."""

import math
from collections.abc import Hashable

import networkx as nx
import numpy as np

from .._signed_graph import Communities, SignedGraph, compact, to_signed_graph

__all__ = ["frustration", "ssbm_bic"]


def ssbm_bic(G: nx.Graph, communities: Communities, *, sign: Hashable = "sign") -> float:
    """Return the BIC of the signed stochastic block model. Lower is better.

    ``BIC = k (k + 1) ln(N (N - 1) / 2) - 2 ln L``, for ``k`` blocks and ``N`` nodes, isolated
    ones included. ``L`` fits the chances of a positive, a negative and no link to each pair of
    blocks. Self-loops are ignored, and fewer than two nodes give 0.

    Parameters
    ----------
    G : networkx.Graph or igraph.Graph
        An undirected signed graph.
    communities : iterable of sets
        Every node exactly once. Empty sets do not count as blocks.
    sign : hashable
        The edge attribute that holds the signs.

    Returns
    -------
    float

    Examples
    --------
    >>> import networkx as nx, nx_signed_projection as nsp
    >>> G = nx.Graph([(0, 1, {"sign": 1}), (0, 2, {"sign": -1}), (1, 2, {"sign": -1})])
    >>> round(nsp.ssbm_bic(G, [{0, 1}, {2}]), 3)  # A perfect fit: 6 ln 3
    6.592
    """
    graph = to_signed_graph(G, sign)
    return bic_of(graph, graph.labels(communities))


def frustration(
    G: nx.Graph, communities: Communities, *, sign: Hashable = "sign", weight: Hashable = None
) -> int | float:
    """Count the negative links inside communities and the positive links between them.

    Parameters
    ----------
    G : networkx.Graph or igraph.Graph
        An undirected signed graph. Self-loops are ignored.
    communities : iterable of sets
        Every node exactly once.
    sign : hashable
        The edge attribute that holds the signs.
    weight : hashable, optional
        An edge attribute to add up instead of counting; an edge without it weighs 1. It cannot
        be negative, unless it is the `sign` attribute too.

    Returns
    -------
    int, or float with `weight`

    Examples
    --------
    >>> import networkx as nx, nx_signed_projection as nsp
    >>> G = nx.Graph([(0, 1, {"sign": 1}), (0, 2, {"sign": 1}), (1, 2, {"sign": -1})])
    >>> nsp.frustration(G, [{0, 1}, {2}])
    1
    """
    graph = to_signed_graph(G, sign, weight)
    total = frustration_of(graph, graph.labels(communities))
    return int(total) if weight is None else total


def frustrated_links(graph: SignedGraph, labels: np.ndarray) -> np.ndarray:
    return (labels[graph.u] == labels[graph.v]) != (graph.weight > 0)


def frustration_of(graph: SignedGraph, labels: np.ndarray) -> float:
    return float(np.abs(graph.weight[frustrated_links(graph, labels)]).sum())


def log_pairs(n_nodes: int) -> float:
    """The price of one parameter."""
    return math.log(max(n_nodes * (n_nodes - 1) // 2, 1))


def bic_of(graph: SignedGraph, labels: np.ndarray) -> float:
    labels = compact(labels)
    sizes = np.bincount(labels)
    r, s, positive, negative = linked_block_pairs(graph, labels)
    pairs = node_pairs(sizes, r, s)
    log_likelihood = 0.0
    for count in (positive, negative, pairs - positive - negative):
        log_likelihood += float(count[count > 0] @ np.log((count / pairs)[count > 0]))
    return sizes.size * (sizes.size + 1) * log_pairs(labels.size) - 2 * log_likelihood


def linked_block_pairs(graph: SignedGraph, labels: np.ndarray) -> tuple[np.ndarray, ...]:
    """The block pairs ``r <= s`` that have links, and their positive and negative counts."""
    a, b, k = labels[graph.u], labels[graph.v], int(labels.max(initial=0)) + 1
    keys, cell = np.unique(np.minimum(a, b) * np.int64(k) + np.maximum(a, b), return_inverse=True)
    positive = np.bincount(cell[graph.weight > 0], minlength=keys.size)
    return *divmod(keys, k), positive, np.bincount(cell[graph.weight < 0], minlength=keys.size)


def node_pairs(sizes: np.ndarray, r: np.ndarray, s: np.ndarray) -> np.ndarray:
    """How many pairs of nodes lie between blocks r and s."""
    return np.where(r == s, sizes[r] * (sizes[r] - 1) // 2, sizes[r] * sizes[s])
