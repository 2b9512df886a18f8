"""Greedy search and annealing for the least frustration."""

import math
from collections.abc import Callable

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import minimum_spanning_tree

from .._signed_graph import SignedGraph, by_size, compact
from .._support.components import components
from .chains import Chain
from .frustration_moves import new_camps, sweep
from .leiden import leiden
from .scores import frustration_of

_SLICE_WORK = 3e7
_MELT_SWEEPS = 40
_COLD = 0.12
"""In units of a light link's weight; starting temperatures are in those of a typical one."""


def greedy(graph: SignedGraph, max_blocks: int, rng: np.random.Generator) -> np.ndarray:
    labels = by_size(leiden(graph, graph.weight / np.median(np.abs(graph.weight)), 0.0, rng))
    starts = [labels % max_blocks]  # Surplus blocks are dealt out; the descent places them.
    if labels.max() >= max_blocks:
        starts.append(two_sides(graph))
    found = (descend(graph, start, max_blocks, rng) for start in starts)
    return min(found, key=lambda labels: frustration_of(graph, labels))


def two_sides(graph: SignedGraph) -> np.ndarray:
    """Satisfy a spanning forest of the heaviest links: perfect, if the graph is balanced."""
    n = len(graph.nodes)
    forest = minimum_spanning_tree(-abs(graph.matrix)).tocoo()
    flips = graph.matrix[forest.row, forest.col] < 0
    # Node v + n stands for "v on the other side", so each tree becomes two mirror images.
    tails = np.concatenate([forest.row, forest.row + n])
    heads = np.concatenate([forest.col + n * flips, forest.col + n * ~flips])
    image = components(tails, heads, 2 * n)
    return (image[:n] < image[n:]).astype(np.int64)


def descend(
    graph: SignedGraph, labels: np.ndarray, max_blocks: int, rng: np.random.Generator
) -> np.ndarray:
    """Go downhill until no node move and no merge helps."""
    while True:
        labels, _ = _move_downhill(graph.matrix, labels, max_blocks, rng)
        pieces, n_blocks = _friendly_pieces(graph, labels), np.unique(labels).size
        if n_blocks <= pieces.max() < max_blocks:
            labels = pieces  # Parting them cannot raise frustration, and frees isolated nodes.
            continue
        for groups in (compact(labels), pieces):
            block_of_group = np.zeros(groups.max() + 1, dtype=np.int64)
            block_of_group[groups] = labels
            moved, gained = _move_downhill(
                _contract(graph, groups), block_of_group, max_blocks, rng
            )
            if gained:
                labels = moved[groups]
                break
            if pieces.max() < n_blocks:  # The pieces are the blocks.
                return labels
        else:
            return labels


def _move_downhill(
    matrix: sparse.csr_array, labels: np.ndarray, max_blocks: int, rng: np.random.Generator
) -> tuple[np.ndarray, bool]:
    camps = new_camps(matrix, compact(labels), min(max_blocks, labels.size), rng)
    gained = False
    while sweep(camps, np.zeros(1)) < 0:
        gained = True
    return camps.labels.astype(np.int64), gained


def _friendly_pieces(graph: SignedGraph, labels: np.ndarray) -> np.ndarray:
    """Split each block into the parts that positive links hold together."""
    inside = (labels[graph.u] == labels[graph.v]) & (graph.weight > 0)
    return components(graph.u[inside], graph.v[inside], labels.size)


def _contract(graph: SignedGraph, groups: np.ndarray) -> sparse.csr_array:
    """The graph of groups, in which a node move is a merge."""
    u, v, n = groups[graph.u], groups[graph.v], int(groups.max()) + 1
    one_way = sparse.csr_array((graph.weight[u != v], (u[u != v], v[u != v])), shape=(n, n))
    return one_way + one_way.T


def anneal(
    graph: SignedGraph,
    best: np.ndarray,
    max_blocks: int,
    effort: float,
    rng: np.random.Generator,
    is_over: Callable[[], bool] = lambda: False,
) -> Chain:
    """Reheat the best partition and cool it again, many times over."""
    sweep_work = graph.matrix.nnz + 20 * best.size
    schedules = _schedules(graph, sweep_work, effort, rng)
    light, typical = np.quantile(np.abs(graph.weight), [0.2, 0.5])
    n_sweeps, n_done = sum(length for _, length in schedules), 0
    at_once = math.ceil(_SLICE_WORK / sweep_work)
    lowest = frustration_of(graph, best)
    for hot, length in schedules:
        if lowest == 0:
            break
        camps = new_camps(graph.matrix, compact(best), max_blocks, rng)
        for start in range(0, length, at_once):
            if is_over():
                return best
            cooled = np.arange(start, min(start + at_once, length)) / max(length - 1, 1)
            sweep(camps, (hot * typical) ** (1 - cooled) * (_COLD * light) ** cooled)
            yield (n_done + start) / n_sweeps
        n_done += length
        labels = descend(graph, camps.labels, max_blocks, rng)
        if (cost := frustration_of(graph, labels)) <= lowest:
            best, lowest = labels, cost
    return best


def _schedules(
    graph: SignedGraph, sweep_work: int, effort: float, rng: np.random.Generator
) -> list[tuple[float, int]]:
    """Each round's first temperature and its number of sweeps.

    Quick melts find the camps of a dense graph; slow, mild coolings then settle the details.
    """
    n = len(graph.nodes)
    n_sweeps = effort * min(300 * n, max(3e8 * (sweep_work / 8e3) ** 0.3 / sweep_work, 300))
    degree = graph.matrix.nnz / n
    n_melts = min(int(n_sweeps / 250), math.ceil(effort * min(n / 2, 40)))
    n_coolings = max(1, int(math.sqrt(n_sweeps) / 8))
    mild = 0.4 * (1 + math.sqrt(degree)) ** rng.random(n_coolings - 1)
    length = math.ceil((n_sweeps - _MELT_SWEEPS * n_melts) / n_coolings)
    return [(1 + degree / 3, _MELT_SWEEPS)] * n_melts + [(hot, length) for hot in (0.6, *mild)]
