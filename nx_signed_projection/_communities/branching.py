"""Integer programming, for the gap that the linear programme leaves."""

from collections.abc import Callable
from typing import Any, NamedTuple

import highspy
import numpy as np
from scipy import sparse

from .._signed_graph import SignedGraph, by_size
from .scores import frustrated_links

MOST_ENTRIES = 3_000_000
"""In the constraints. The solver would not finish even its first relaxation of more."""
WIDEST_WEIGHT_RANGE = 1e12
"""Beyond it, a light link is lost in the solver's rounding."""


class Outcome(NamedTuple):
    bound: float
    is_optimal: bool
    is_frustrated: np.ndarray
    """For each link, in the best solution."""
    labels: np.ndarray | None
    """With a limit on the blocks, that solution's partition."""


def branch(
    graph: SignedGraph,
    cycles: sparse.csr_array,
    labels: np.ndarray,
    n_blocks: int | None,
    seconds: float,
    is_over: Callable[[], bool],
) -> Outcome:
    """Frustrate a link of each cycle at the least cost, starting from a known partition.

    With `n_blocks`, further variables put each node in a block, which makes the programme exact.
    Without, its solution may still leave other cycles whole.
    """
    n_links, lightest = graph.u.size, np.abs(graph.weight).min()
    # The solver's tolerances are absolute, so the lightest link is made to weigh 1.
    costs, upper = np.abs(graph.weight) / lightest, np.ones(n_links)
    start = frustrated_links(graph, labels)
    rows = [(cycles, 1.0, np.inf)]
    if n_blocks:
        member = n_links + np.arange(labels.size * n_blocks).reshape(-1, n_blocks)
        rows += _placing_rows(graph, member)
        # Blocks are interchangeable, so node i may keep to the first i + 1.
        upper = np.append(upper, np.tri(*member.shape))
        _, first, blocks = np.unique(labels, return_index=True, return_inverse=True)
        start = np.append(start, np.eye(n_blocks)[np.argsort(np.argsort(first))[blocks]])
        costs = np.append(costs, np.zeros(member.size))

    solver: Any = highspy.Highs()  # type: ignore[no-untyped-call]
    for name, value in ("output_flag", False), ("mip_rel_gap", 0.0), ("time_limit", seconds):
        solver.setOptionValue(name, value)
    every = np.arange(costs.size, dtype=np.int32)
    solver.addVars(costs.size, np.zeros(costs.size), upper)
    solver.changeColsCost(costs.size, every, costs)
    solver.changeColsIntegrality(costs.size, every, np.ones(costs.size, dtype=np.uint8))
    for own, low, high in rows:
        limits = (np.full(own.shape[0], limit) for limit in (low, high))
        solver.addRows(own.shape[0], *limits, own.nnz, own.indptr, own.indices, own.data)
    solver.setSolution(costs.size, every, start.astype(float))
    _run(solver, is_over)

    solution = solver.getSolution()
    chosen = np.array(solution.col_value) > 0.5 if solution.value_valid else start > 0.5
    is_optimal = solver.getModelStatus() == highspy.HighsModelStatus.kOptimal
    bound = solver.getInfo().mip_dual_bound
    found = by_size(chosen[member].argmax(axis=1)) if n_blocks else None
    bound = (bound * (1 - 1e-9) - 1e-6) * lightest if np.isfinite(bound) else 0.0
    return Outcome(bound, is_optimal, chosen[:n_links], found)


def _run(solver: Any, is_over: Callable[[], bool]) -> None:
    """On the solver's own thread, so that this one shows progress and hears Ctrl-C."""
    solver.HandleUserInterrupt = True
    thread = solver.startSolve()
    try:
        while thread.is_alive() and not is_over():
            thread.join(0.05)
    finally:
        solver.cancelSolve()
        thread.join()


def _placing_rows(graph: SignedGraph, member: np.ndarray) -> list[Any]:
    """Each node is in one block, and a link that the blocks go against is frustrated."""
    links = np.broadcast_to(np.arange(graph.u.size)[:, None], (graph.u.size, member.shape[1]))
    triples = np.stack([member[graph.u], member[graph.v], links], axis=2)
    friends, foes = (triples[side * graph.weight > 0].reshape(-1, 3) for side in (1, -1))

    def matrix(variables: np.ndarray, coefficients: Any) -> sparse.csr_array:
        n, terms = variables.shape
        entries = np.tile(coefficients, n), variables.ravel(), np.arange(0, n * terms + 1, terms)
        return sparse.csr_array(entries, shape=(n, member.max() + 1), dtype=float)

    return [
        (matrix(member, np.ones(member.shape[1])), 1.0, 1.0),
        (matrix(friends, [1, -1, -1]), -np.inf, 0.0),
        (matrix(friends, [-1, 1, -1]), -np.inf, 0.0),
        (matrix(foes, [1, 1, -1]), -np.inf, 1.0),
    ]
