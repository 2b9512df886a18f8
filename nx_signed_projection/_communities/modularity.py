"""Signed modularity, and the search for its maximum."""

import math
from collections.abc import Hashable, Iterator
from typing import Any

import networkx as nx
import numpy as np

from .._signed_graph import Communities, SignedGraph, to_signed_graph
from .._support.arguments import Seed, is_real, positive_number, random_generator
from .._support.errors import InputError

__all__ = ["modularity_communities", "signed_modularity"]

_MOST_NODES_TO_ANNEAL = 1500
_MOST_COMMUNITIES_TO_ASK = 3000
"""The time of trying every community for every node grows with their square."""


def signed_modularity(
    G: nx.Graph,
    communities: Communities,
    *,
    resolution: float = 1,
    weight: Hashable = None,
    sign: Hashable = "sign",
) -> float:
    """Return the signed modularity of a partition. Higher is better.

    ``Q = (w+ Q+ - w- Q-) / (w+ + w-)``, where ``Q+`` and ``Q-`` are the ordinary modularities of
    the positive and of the negative links, and ``w+`` and ``w-`` their total weights. This is the
    definition of Gómez, Jensen and Arenas (2009). Self-loops are ignored, and a graph with no
    link gives 0.

    Parameters
    ----------
    G, communities, weight, sign
        As in `frustration`.
    resolution : float
        Scales the links that chance would put inside the communities, for both signs.

    Returns
    -------
    float

    See Also
    --------
    modularity_communities : The search for its maximum.

    References
    ----------
    The manual of the R package CliquePercolation, under SignedFuzzyMod, states the definition
    of Gómez, Jensen and Arenas: https://rdrr.io/cran/CliquePercolation/man/SignedFuzzyMod.html

    Examples
    --------
    >>> import networkx as nx, nx_signed_projection as nsp
    >>> G = nx.Graph([(0, 1, {"sign": 1}), (2, 3, {"sign": 1}), (1, 2, {"sign": -1})])
    >>> nsp.signed_modularity(G, [{0, 1}, {2, 3}])
    0.5
    """
    graph = to_signed_graph(G, sign, weight)
    return _modularity(graph, graph.labels(communities), _checked(resolution))


def modularity_communities(
    G: nx.Graph,
    *,
    resolution: float = 1,
    weight: Hashable = None,
    sign: Hashable = "sign",
    effort: float = 1,
    seed: Seed = None,
) -> list[set[Any]]:
    """Find the communities with the highest signed modularity.

    It runs leidenalg on the positive and the negative links as two layers, and then, up to 1,500
    linked nodes, anneals the result. The maximum is not proven. An isolated node is a set of its
    own. On a large graph, Ctrl-C takes effect only when a run of leidenalg returns.

    Parameters
    ----------
    G, resolution, weight, sign
        As in `signed_modularity`. Where most links are positive, a higher resolution gives
        smaller communities.
    effort, seed
        As in `bic_communities`.

    Returns
    -------
    list of sets
        A partition of the nodes, the largest community first.

    See Also
    --------
    signed_modularity, camp_communities, frustration_communities

    Examples
    --------
    >>> import networkx as nx, nx_signed_projection as nsp
    >>> G = nx.Graph([(0, 1, {"sign": 1}), (2, 3, {"sign": 1}), (1, 2, {"sign": -1})])
    >>> nsp.modularity_communities(G, seed=0)
    [{0, 1}, {2, 3}]
    """
    from . import frustration_search

    resolution, effort = _checked(resolution), positive_number("effort", effort)
    rng, whole = random_generator(seed), to_signed_graph(G, sign, weight)
    graph, labels = whole.without_isolates(), np.arange(len(whole.nodes))
    if not (n_nodes := len(graph.nodes)):
        return whole.communities(labels)
    is_small = n_nodes <= _MOST_NODES_TO_ANNEAL

    def score(own: np.ndarray) -> float:
        return _modularity(graph, own, resolution)

    n_runs = math.ceil(effort * (1 if is_small else 3))
    best = max((_two_layers(graph, resolution, rng) for _ in range(n_runs)), key=score)
    # Negative links can make a node belong with others that it has no link to.
    if not is_small and (graph.weight < 0).any() and best.max() < _MOST_COMMUNITIES_TO_ASK:
        best = max(best, _two_layers(graph, resolution, rng, best), key=score)
    if is_small and (surplus := _surplus(graph, resolution)).u.size:
        from .chains import N_CHAINS, fork, run_chains

        chains = [
            frustration_search.anneal(surplus, best, n_nodes, effort, fork(rng))
            for _ in range(N_CHAINS)
        ]
        best = max(best, *run_chains("Annealing", chains, -1, None), key=score)
    labels[whole.is_linked] = labels.size + best
    return whole.communities(labels)


def _checked(resolution: Any) -> float:
    if not is_real(resolution) or resolution < 0:
        raise InputError(f"resolution={resolution!r} must be a number from 0 up.")
    return float(resolution)


def _layers(graph: SignedGraph) -> Iterator[tuple[int, np.ndarray, np.ndarray, np.ndarray]]:
    """For each sign that occurs: the sign, its links, their weights, and the nodes' strengths."""
    for sign in 1, -1:
        if (own := sign * graph.weight > 0).any():
            ends, weights = np.column_stack([graph.u, graph.v])[own], sign * graph.weight[own]
            strengths = np.bincount(ends.ravel(), weights.repeat(2), len(graph.nodes))
            yield sign, ends, weights, strengths


def _modularity(graph: SignedGraph, labels: np.ndarray, resolution: float) -> float:
    total, result = np.abs(graph.weight).sum(), 0.0
    for sign, ends, weights, strengths in _layers(graph):
        inside = weights[labels[ends[:, 0]] == labels[ends[:, 1]]].sum()
        by_chance = (
            weights.sum() * np.square(np.bincount(labels, strengths / strengths.sum())).sum()
        )
        result += sign * (inside - resolution * by_chance) / total
    return float(result)


def _surplus(graph: SignedGraph, resolution: float) -> SignedGraph:
    """Each pair's link less its expectation. The least frustration here is the most modularity."""
    surplus = graph.matrix.toarray()
    for sign, _, _, strengths in _layers(graph):
        surplus -= sign * resolution * np.outer(strengths, strengths / strengths.sum())
    u, v = np.nonzero(np.triu(surplus, 1))
    return SignedGraph(graph.nodes, u, v, surplus[u, v])


def _two_layers(
    graph: SignedGraph, resolution: float, rng: np.random.Generator, start: np.ndarray | None = None
) -> np.ndarray:
    """From a `start`, a node may move to any community, and not only to a neighbour's."""
    import igraph
    import leidenalg

    signs, layers, typical = [], [], np.median(np.abs(graph.weight))
    for sign, ends, weights, _ in _layers(graph):
        signs.append(sign)
        layers.append(
            leidenalg.RBConfigurationVertexPartition(
                igraph.Graph(len(graph.nodes), ends.tolist()),
                initial_membership=None if start is None else start.tolist(),
                weights=(weights / typical).tolist(),
                resolution_parameter=resolution,
            )
        )
    optimiser = leidenalg.Optimiser()
    optimiser.set_rng_seed(int(rng.integers(2**31)))
    if start is not None:
        optimiser.consider_comms = leidenalg.ALL_COMMS
    optimiser.optimise_partition_multiplex(layers, signs)
    return np.array(layers[0].membership, dtype=np.int64)
