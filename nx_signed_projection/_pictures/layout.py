"""Positions at which friends attract and foes repel."""

import math
from collections.abc import Hashable
from typing import Any

import networkx as nx
import numpy as np
from scipy import sparse
from scipy.spatial import KDTree

from .._signed_graph import SignedGraph, labels_and_camps, to_signed_graph
from .._support.arguments import Seed, random_generator
from .._support.other_libraries import as_networkx
from .style import Partition

__all__ = ["signed_layout"]

_FRIEND_DISTANCE, _STRANGER_DISTANCE, _FOE_DISTANCE = 0.35, 1.0, 2.0
_STRANGER_PULL = 0.3
_ROUNDS = 120
_UNSEEN_FRIENDS = 3
_SAMPLES_PER_ROUND = 400_000


def signed_layout(
    G: nx.Graph, communities: Any = None, *, sign: Hashable = "sign", seed: Seed = None
) -> dict[Any, np.ndarray]:
    """Position the nodes so that allies attract and foes repel.

    The main line of conflict runs from left to right, and isolated nodes lie on a ring around
    the rest. Pass one layout as `pos` to several pictures, so that each node keeps its place.

    Parameters
    ----------
    G, sign
        As in `draw_adjacency`.
    communities : iterable of sets or Camps, optional
        Camps from `find_camps` also hold their members together, with links or without.
    seed : int, random.Random, numpy.random.Generator, numpy.random.RandomState or None
        Another seed gives another layout. With none, every call gives the same.

    Returns
    -------
    dict
        Each node's ``(x, y)`` as an array, within about the unit disc.

    See Also
    --------
    draw_network

    Examples
    --------
    >>> import networkx as nx, nx_signed_projection as nsp
    >>> pos = nsp.signed_layout(nx.Graph([(0, 1, {"sign": 1}), (1, 2, {"sign": -1})]))
    >>> bool(abs(pos[0][0] - pos[1][0]) < abs(pos[1][0] - pos[2][0]))
    True
    """
    G, rng = as_networkx(G), random_generator(0 if seed is None else seed)
    graph = to_signed_graph(G, sign)
    labels, in_camp = labels_and_camps(graph.nodes, Partition.of(communities).sets)
    points = positions(drawn_to_camps(graph, labels, in_camp), rng)
    place = dict(zip(graph.nodes, points, strict=True))
    return {node: place[node] for node in G}


def positions(graph: SignedGraph, rng: np.random.Generator | None = None) -> np.ndarray:
    """Return N x 2 positions within about the unit disc, by default the same on every call."""
    rng = rng or np.random.default_rng(0)
    linked = graph.is_linked
    points = np.zeros(linked.size, dtype=complex)
    if linked.any():
        matrix = graph.matrix[linked][:, linked]
        core = _relax(matrix, _spectral_start(matrix, rng), rng)
        core -= core.mean()
        # Lay the main line of conflict from left to right.
        core *= np.exp(-0.5j * np.angle((core**2).sum()))
        core -= complex(*((axis.min() + axis.max()) / 2 for axis in (core.real, core.imag)))
        points[linked] = core / np.abs(core).max()
    points[~linked] = _rim(int((~linked).sum()))
    points = separated(points, node_gap(points.size), rng)
    return np.column_stack([points.real, points.imag])


def drawn_to_camps(
    graph: SignedGraph, labels: np.ndarray | None, in_camp: np.ndarray
) -> SignedGraph:
    """Add unseen links for the layout: to a few of each node's own camp, and against one other."""
    members = np.flatnonzero(in_camp)
    if labels is None or not members.size:
        return graph
    rng, members = np.random.default_rng(0), members[np.argsort(labels[members], kind="stable")]
    camps = labels[members]
    first, stop = np.searchsorted(camps, camps), np.searchsorted(camps, camps + 1)
    friends = members[rng.integers(first, stop, (_UNSEEN_FRIENDS, members.size))]
    others = np.vstack([friends, rng.permutation(members)])
    u, v = np.minimum(members, others).ravel(), np.maximum(members, others).ravel()
    u, v = u[u != v], v[u != v]
    # Too light to cancel a real link of the same pair.
    weight = np.where(labels[u] == labels[v], 0.11, -0.11)
    parts = zip((graph.u, graph.v, graph.weight), (u, v, weight), strict=True)
    return SignedGraph(graph.nodes, *map(np.concatenate, parts))


def _noise(n: int, rng: np.random.Generator) -> np.ndarray:
    return rng.normal(size=n) + 1j * rng.normal(size=n)


def _spectral_start(matrix: sparse.csr_array, rng: np.random.Generator) -> np.ndarray:
    """Average over friends and mirrored foes, which brings out the two main divisions."""
    degrees = np.diff(matrix.indptr)[:, None]
    axes = rng.normal(size=(degrees.size, 2))
    for _ in range(40):
        axes += matrix @ axes / (degrees + degrees.mean())
        axes = np.linalg.qr(axes - axes.mean(axis=0))[0]
    points = np.tanh(axes * np.sqrt(degrees.size)) @ [0.8, 0.5j]
    return points + 0.05 * _noise(degrees.size, rng)


def _relax(matrix: sparse.csr_array, points: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """Move each node toward the right distance from samples of its neighbours and of strangers."""
    n, degrees = points.size, np.diff(matrix.indptr)[:, None]
    shape = n, int(np.clip(_SAMPLES_PER_ROUND // n, 2, 24))

    def pull(others: np.ndarray, distance: np.ndarray | float) -> np.ndarray:
        offset = points[others] - points[:, None]
        return (offset * (1 - distance / (np.abs(offset) + 1e-9))).mean(axis=1)

    for step in np.geomspace(0.6, 0.03, _ROUNDS):
        edges = matrix.indptr[:-1, None] + (rng.random(shape) * degrees).astype(int)
        wanted = np.where(matrix.data[edges] > 0, _FRIEND_DISTANCE, _FOE_DISTANCE)
        by_strangers = pull(rng.integers(n, size=shape), _STRANGER_DISTANCE)
        points = points + step * (
            pull(matrix.indices[edges], wanted) + _STRANGER_PULL * by_strangers
        )
    return points


def _rim(n: int) -> np.ndarray:
    """Places for isolated nodes, around the rest."""
    radii = 1.15 + 0.1 * np.arange(n) / max(n, 100)
    return radii * np.exp(2.399963j * np.arange(n))


def separated(points: np.ndarray, gap: float, rng: np.random.Generator) -> np.ndarray:
    """Push apart nodes, given as complex numbers, that would be drawn on top of each other."""
    if points.size < 2:
        return points
    points = points + 0.05 * gap * _noise(points.size, rng)
    for _ in range(int(np.clip(_SAMPLES_PER_ROUND // points.size, 5, 100))):
        plane = np.column_stack([points.real, points.imag])
        distances, nearest = KDTree(plane).query(plane, k=range(2, min(points.size, 5) + 1))
        overlap = np.maximum(gap / np.maximum(distances, 1e-12) - 1, 0)
        points += 0.4 * ((points[:, None] - points[nearest]) * overlap).sum(axis=1)
    return points


def node_gap(n_nodes: int) -> float:
    """The distance that the layout tries to leave between the centres of two nodes."""
    return min(0.12, 0.75 / math.sqrt(max(n_nodes, 1)))
