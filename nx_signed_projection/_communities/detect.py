"""The public community searches."""

from collections.abc import Hashable
from typing import Any

import networkx as nx
import numpy as np

from .._signed_graph import most_blocks, to_signed_graph
from .._support.arguments import (
    Seed,
    choice,
    optional_flag,
    positive_number,
    random_generator,
    whole_number,
    worker_count,
)
from .._support.errors import InputError, OptimalityError
from . import bic_search, camp_search, frustration_search
from .bounds import bounds_of
from .chains import N_CHAINS, fork, run_chains
from .scores import bic_of, frustration_of

__all__ = ["bic_communities", "camp_communities", "frustration_communities"]


def camp_communities(
    G: nx.Graph,
    *,
    sign: Hashable = "sign",
    method: str = "anneal",
    max_blocks: int | None = None,
    effort: float = 1,
    seed: Seed = None,
    n_jobs: int | None = -1,
    progress: bool | None = None,
) -> list[set[Any]]:
    """Find the camps: sets of nodes that are friendlier inside than between.

    The search fits a degree-corrected planted partition, so a node's camp does not depend on how
    many links it has, and a node with only foes joins their opponents. It chooses the number of
    camps, and finds one where the links show no division. Self-loops are ignored. The search is
    heuristic, so the minimum is not proven.

    Parameters
    ----------
    G, sign, method
        As in `bic_communities`.
    max_blocks : int, optional
        At most this many camps. Isolated nodes do not count.
    effort, seed, n_jobs, progress
        As in `bic_communities`.

    Returns
    -------
    list of sets
        A partition of the nodes: the camps, the largest first, and then a set of its own for
        each isolated node, which is in no camp.

    See Also
    --------
    find_camps : Camps from the votes, which also places the nodes with no link.

    Examples
    --------
    >>> import networkx as nx, nx_signed_projection as nsp
    >>> G = nx.complete_graph(9)
    >>> for u, v, data in G.edges(data=True):
    ...     data["sign"] = 1 if (u < 5) == (v < 5) else -1
    >>> G.add_node(9)
    >>> [sorted(camp) for camp in nsp.camp_communities(G, seed=0)]
    [[0, 1, 2, 3, 4], [5, 6, 7, 8], [9]]
    """
    method = choice("method", method, ("anneal", "greedy"))
    effort, rng = positive_number("effort", effort), random_generator(seed)
    running = worker_count(n_jobs), optional_flag("progress", progress)
    whole = to_signed_graph(G, sign)
    graph = whole.without_isolates()
    most, best = most_blocks(max_blocks, len(graph.nodes)), np.zeros(len(graph.nodes), np.int64)

    def score(labels: np.ndarray) -> float:
        return camp_search.cost_of(graph, labels)

    if most > 1:
        starts = camp_search.starting_points(graph, rng)
        chains = [camp_search.greedy(graph, start, most, fork(rng)) for start in starts]
        best = min(best, *run_chains("Finding camps", chains, *running), key=score)
    if most > 1 and method == "anneal":
        chains = [camp_search.anneal(graph, best, most, effort, fork(rng)) for _ in range(N_CHAINS)]
        best = min(best, *run_chains("Annealing", chains, *running), key=score)
    return graph.communities(best) + [{whole.nodes[at]} for at in np.flatnonzero(~whole.is_linked)]


def bic_communities(
    G: nx.Graph,
    *,
    sign: Hashable = "sign",
    method: str = "anneal",
    n_blocks: int | None = None,
    max_blocks: int | None = None,
    effort: float = 1,
    seed: Seed = None,
    n_jobs: int | None = -1,
    progress: bool | None = None,
) -> list[set[Any]]:
    """Find the blocks that minimise the BIC of the signed stochastic block model.

    A block is a set of nodes that are linked alike, which need not mean that they are friends.
    See `ssbm_bic`. Isolated nodes count, and join the block that fits them best. Self-loops are
    ignored. The search is heuristic, so the minimum is not proven.

    Parameters
    ----------
    G : networkx.Graph or igraph.Graph
        An undirected signed graph.
    sign : hashable
        The edge attribute that holds the signs.
    method : {"anneal", "greedy"}
        ``"greedy"`` is quick, and no node move or merge improves its result. ``"anneal"`` goes
        on from there, so for the same seed it is never worse.
    n_blocks, max_blocks : int, optional
        Exactly, or at most, this many blocks. BIC's own choice is often dozens.
    effort : float
        Scales the work of annealing.
    seed : int, random.Random, numpy.random.Generator, numpy.random.RandomState or None
        The source of randomness. No global generator is touched.
    n_jobs : int
        The most threads to use; -1 allows every core. The result does not depend on it.
    progress : bool, optional
        Show a progress bar; by default only for long work in a terminal or notebook.

    Returns
    -------
    list of sets
        A partition of the nodes, the largest block first.

    See Also
    --------
    ssbm_bic : The score.
    block_summary : How the blocks are linked.
    frustration_communities, camp_communities, modularity_communities

    References
    ----------
    Gallo, Saracco and Squartini, "Statistically validated projection of bipartite signed
    networks", arXiv:2502.08567.

    Examples
    --------
    >>> import networkx as nx, nx_signed_projection as nsp
    >>> G = nx.complete_graph(9)
    >>> for u, v, data in G.edges(data=True):
    ...     data["sign"] = 1 if (u < 5) == (v < 5) else -1
    >>> [sorted(block) for block in nsp.bic_communities(G, seed=0)]
    [[0, 1, 2, 3, 4], [5, 6, 7, 8]]
    """
    method = choice("method", method, ("anneal", "greedy"))
    effort, rng = positive_number("effort", effort), random_generator(seed)
    running = worker_count(n_jobs), optional_flag("progress", progress)
    graph = to_signed_graph(G, sign)
    fewest, most = 1, most_blocks(max_blocks, len(graph.nodes))
    if n_blocks is not None:
        fewest = whole_number("n_blocks", n_blocks)
        if fewest > most:
            bound = (
                f"the {len(graph.nodes)} nodes"
                if fewest > len(graph.nodes)
                else f"max_blocks={max_blocks}"
            )
            raise InputError(f"n_blocks={n_blocks} is more than {bound}.")
        most = fewest
    allowed = bic_search.block_range(graph, fewest, most)
    if allowed.most <= 1:
        return graph.communities(np.zeros(len(graph.nodes), dtype=np.int64))

    def score(labels: np.ndarray) -> float:
        return bic_of(graph, labels)

    starts = bic_search.starting_points(graph, rng)
    chains = [bic_search.greedy(graph, start, allowed, fork(rng)) for start in starts]
    best = min(run_chains("Finding blocks", chains, *running), key=score)
    if method == "anneal":
        chains = [
            bic_search.anneal(graph, best, allowed, effort, fork(rng)) for _ in range(N_CHAINS)
        ]
        best = min(best, *run_chains("Annealing", chains, *running), key=score)
    return graph.communities(best)


def frustration_communities(
    G: nx.Graph,
    *,
    sign: Hashable = "sign",
    weight: Hashable = None,
    method: str = "anneal",
    max_blocks: int | None = None,
    effort: float = 1,
    seed: Seed = None,
    time_limit: float = 60,
    n_jobs: int | None = -1,
    progress: bool | None = None,
) -> list[set[Any]]:
    """Find the communities with the fewest negative links inside and positive links between.

    See `frustration`. An isolated node is a set of its own, unless `max_blocks` is too small
    for that; it then joins an arbitrary one. Self-loops are ignored.

    Parameters
    ----------
    G, sign, weight
        As in `frustration`.
    method : {"anneal", "greedy", "exact"}
        The first two are as in `bic_communities`. ``"exact"`` proves the minimum, as
        `frustration_bounds` does.
    max_blocks : int, optional
        At most this many communities.
    effort, seed
        As in `bic_communities`.
    time_limit : float
        Seconds allowed for ``"exact"``.
    n_jobs, progress
        As in `bic_communities`.

    Returns
    -------
    list of sets
        A partition of the nodes, the largest community first.

    Raises
    ------
    OptimalityError
        If ``"exact"`` cannot prove the minimum in time. The message has the bounds.

    See Also
    --------
    frustration_bounds : How far a result can be from the minimum.
    bic_communities, camp_communities, modularity_communities

    References
    ----------
    Gallo, Saracco and Squartini, "Statistically validated projection of bipartite signed
    networks", arXiv:2502.08567.

    Examples
    --------
    >>> import networkx as nx, nx_signed_projection as nsp
    >>> G = nx.Graph([(0, 1, {"sign": 1}), (1, 2, {"sign": 1}), (2, 3, {"sign": -1})])
    >>> nsp.frustration_communities(G, seed=0)
    [{0, 1, 2}, {3}]
    """
    method = choice("method", method, ("anneal", "greedy", "exact"))
    effort, rng = positive_number("effort", effort), random_generator(seed)
    time_limit = positive_number("time_limit", time_limit)
    running = worker_count(n_jobs), optional_flag("progress", progress)
    graph = to_signed_graph(G, sign, weight)
    most = most_blocks(max_blocks, len(graph.nodes))
    if most <= 1 or not graph.u.size:
        return graph.communities(np.arange(len(graph.nodes)) % max(most, 1))

    if method == "exact":
        # A fixed seed, so that among equal minima it always returns the same one.
        found = bounds_of(graph, most, time_limit, np.random.default_rng(0), *running)
        if found.lower < found.upper:
            raise OptimalityError(
                f"The minimum was not proven within time_limit={time_limit:g} seconds. It lies "
                f"between {found.lower:,.10g} and {found.upper:,.10g}. frustration_bounds returns "
                "these bounds, and method='anneal' a very good partition without the proof."
            )
        return found.communities
    best = frustration_search.greedy(graph, most, rng)
    if method == "anneal":
        chains = [
            frustration_search.anneal(graph, best, most, effort, fork(rng)) for _ in range(N_CHAINS)
        ]
        annealed = run_chains("Annealing", chains, *running)
        best = min(best, *annealed, key=lambda labels: frustration_of(graph, labels))
    return graph.communities(best)
