"""The proven minimum of frustration, by integer programming."""

import time
from typing import Any

import numpy as np
from scipy import optimize, sparse

from .._signed_graph import SignedGraph
from .._support.components import components
from .._support.errors import OptimalityError

MAX_NODES = 60
"""The most nodes in one part that has to be solved as a whole."""

_WIDEST_WEIGHT_RANGE = 1e12
_USE_ANNEAL = "method='anneal' finds a very good partition, without the proof."


def exact(graph: SignedGraph, max_blocks: int, time_limit: float) -> np.ndarray:
    """Solve each independent part of the graph on its own."""
    solver = _Solver(time_limit)
    is_bounded = max_blocks < len(graph.nodes)
    # With blocks to spare, a negative link between two groups of friends is never frustrated.
    binding = is_bounded | (graph.weight > 0)
    part_of = components(graph.u[binding], graph.v[binding], len(graph.nodes))
    sizes = np.bincount(part_of)
    if sizes.max() > MAX_NODES:
        raise OptimalityError(
            f"method='exact' takes connected parts of up to {MAX_NODES} nodes, and this graph "
            f"has one of {sizes.max():,}. {_USE_ANNEAL}"
        )
    labels = np.zeros(part_of.size, dtype=np.int64) if is_bounded else part_of * np.int64(MAX_NODES)
    for part in np.flatnonzero(sizes > 1):
        nodes = np.flatnonzero(part_of == part)
        weights = graph.matrix[nodes][:, nodes].toarray()
        if (weights < 0).any():
            # The solver's tolerances are absolute, so the lightest link is made to weigh 1.
            weights /= np.abs(weights[weights != 0]).min()
            if np.abs(weights).max() > _WIDEST_WEIGHT_RANGE:
                raise OptimalityError(
                    f"The weights span a factor above {_WIDEST_WEIGHT_RANGE:g}, too wide for a "
                    f"proof in double precision. {_USE_ANNEAL}"
                )
            if max_blocks < nodes.size:
                labels[nodes] += _assign_nodes(weights, max_blocks, solver)
            else:
                labels[nodes] += _join_pairs(weights, solver)
    return labels


class _Solver:
    """One time limit over all the programmes."""

    def __init__(self, time_limit: float) -> None:
        self._time_limit, self._deadline = time_limit, time.monotonic() + time_limit

    def minimise(self, costs: np.ndarray, constraints: list[Any], upper: Any = 1) -> np.ndarray:
        result = optimize.milp(
            costs,
            constraints=constraints,
            integrality=np.ones(costs.size),
            bounds=optimize.Bounds(0, upper),
            options={"time_limit": max(self._deadline - time.monotonic(), 0), "mip_rel_gap": 0},
        )
        if result.status == 1:
            raise OptimalityError(
                f"The minimum was not proven within time_limit={self._time_limit:g} seconds. "
                f"Raise the limit; or {_USE_ANNEAL}"
            )
        if result.status != 0:
            raise OptimalityError(f"The minimum was not proven: {result.message} {_USE_ANNEAL}")
        return result.x > 0.5


def _rows(variables: np.ndarray, coefficients: Any, width: int, low: float, high: float) -> Any:
    """One constraint for each row of `variables`, all with the same coefficients."""
    n, terms = variables.shape
    indices = variables.ravel().astype(np.int32), np.arange(0, n * terms + 1, terms, dtype=np.int32)
    matrix = sparse.csr_array((np.tile(coefficients, n), *indices), shape=(n, width), dtype=float)
    return optimize.LinearConstraint(matrix, low, high)


def _join_pairs(weights: np.ndarray, solver: _Solver) -> np.ndarray:
    """A variable says whether two nodes are together, and togetherness must be transitive.

    It is enough to demand that along positive links: the blocks are read off those links, and
    any two nodes of a block are joined by a path of them.
    """
    n = len(weights)
    u, v = np.triu_indices(n, 1)
    pair = np.zeros((n, n), dtype=int)
    pair[u, v] = pair[v, u] = np.arange(u.size)
    i, j, k = np.indices((n, n, n)).reshape(3, -1)
    needed = (i < k) & (i != j) & (j != k) & ((weights[i, j] > 0) | (weights[j, k] > 0))
    triangles = np.column_stack([pair[i, j], pair[j, k], pair[i, k]])[needed]
    together = solver.minimise(-weights[u, v], [_rows(triangles, [1, 1, -1], u.size, -np.inf, 1)])
    tails, heads = np.nonzero(together[pair] & (weights > 0))
    return components(tails, heads, n)


def _assign_nodes(weights: np.ndarray, n_blocks: int, solver: _Solver) -> np.ndarray:
    """A variable for each node and block, and one for each link that says it is frustrated."""
    n = len(weights)
    u, v = np.nonzero(np.triu(weights))
    member = np.arange(n * n_blocks).reshape(n, n_blocks)
    width = member.size + u.size
    frustrated = np.broadcast_to(np.arange(member.size, width)[:, None], (u.size, n_blocks))
    triples = np.stack([member[u], member[v], frustrated], axis=2)
    friends, foes = (triples[side * weights[u, v] > 0].reshape(-1, 3) for side in (1, -1))
    constraints = [
        _rows(member, np.ones(n_blocks), width, 1, 1),
        _rows(friends, [1, -1, -1], width, -np.inf, 0),
        _rows(friends, [-1, 1, -1], width, -np.inf, 0),
        _rows(foes, [1, 1, -1], width, -np.inf, 1),
    ]
    # Blocks are interchangeable, so node i may keep to the first i + 1.
    upper = np.concatenate([np.tri(n, n_blocks).ravel(), np.ones(u.size)])
    costs = np.concatenate([np.zeros(member.size), np.abs(weights[u, v])])
    return solver.minimise(costs, constraints, upper)[member].argmax(axis=1)
