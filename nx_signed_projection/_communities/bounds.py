"""`frustration_bounds`."""

import time
from collections.abc import Hashable
from typing import Any, NamedTuple

import networkx as nx
import numpy as np

from .._signed_graph import SignedGraph, most_blocks, to_signed_graph
from .._support.arguments import (
    Seed,
    optional_flag,
    positive_number,
    random_generator,
    worker_count,
)
from .._support.progress import progress_bar
from .proof import Clock, least_frustration
from .scores import frustration_of

__all__ = ["frustration_bounds"]

_PERCENT = 100


class FrustrationBounds(NamedTuple):
    """The least frustration lies between `lower` and `upper`, which `communities` reach."""

    lower: float
    upper: float
    communities: list[set[Any]]


def frustration_bounds(
    G: nx.Graph,
    *,
    max_blocks: int | None = None,
    weight: Hashable = None,
    time_limit: float = 60,
    sign: Hashable = "sign",
    seed: Seed = None,
    n_jobs: int | None = -1,
    progress: bool | None = None,
) -> FrustrationBounds:
    """Enclose the least frustration of any partition. Where the bounds meet, it is proven.

    The upper bound is that of the best partition found. The lower bound comes from cycles of
    links that no partition can satisfy, shared out by a linear programme. If a gap is left,
    integer programming goes on until the time is up. Self-loops are ignored.

    Parameters
    ----------
    G, sign, weight
        As in `frustration`.
    max_blocks : int, optional
        At most this many communities. With 2, the least frustration is the *frustration index*.
    time_limit : float
        The seconds after which to return the best bounds so far.
    seed, n_jobs, progress
        As in `bic_communities`. A seed repeats the result unless the time runs short.

    Returns
    -------
    named tuple
        ``lower``, ``upper``, and ``communities``, whose frustration is ``upper``. Without
        `weight` the bounds are integers. With weights that are not whole, they hold to the
        solver's tolerance, which is about a millionth of the lightest weight.

    See Also
    --------
    frustration_communities : A good partition, without the proof.
    node_balance : Who carries the frustrated links.

    Examples
    --------
    >>> import networkx as nx, nx_signed_projection as nsp
    >>> G = nx.complete_graph(5)
    >>> nx.set_edge_attributes(G, -1, "sign")  # Five who all oppose each other.
    >>> nsp.frustration_bounds(G, max_blocks=2, seed=0)[:2]
    (4, 4)
    """
    time_limit, started = positive_number("time_limit", time_limit), time.monotonic()
    running = worker_count(n_jobs), optional_flag("progress", progress)
    rng, graph = random_generator(seed), to_signed_graph(G, sign, weight)
    most = most_blocks(max_blocks, len(graph.nodes))
    found = bounds_of(graph, most, started + time_limit - time.monotonic(), rng, *running)
    if weight is None:
        return found._replace(lower=int(found.lower), upper=int(found.upper))
    return found


def bounds_of(
    graph: SignedGraph,
    most: int,
    seconds: float,
    rng: np.random.Generator,
    n_jobs: int | None,
    progress: bool | None,
    known: np.ndarray | None = None,
) -> FrustrationBounds:
    started, shown = time.monotonic(), 0
    with progress_bar("Proving, within the time limit", _PERCENT, progress) as advance:

        def show_progress() -> None:
            nonlocal shown
            spent = time.monotonic() - started
            if seconds > 0 and (percent := int(_PERCENT * min(spent / seconds, 1))) > shown:
                n_steps, shown = percent - shown, percent
                advance(n_steps)

        clock = Clock(started + seconds, show_progress)
        lower, labels = least_frustration(graph, most, clock, rng, n_jobs, known)
    return FrustrationBounds(float(lower), frustration_of(graph, labels), graph.communities(labels))
