"""Compiled node moves that lower frustration."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from .._support.compile import compiled
from .._support.random_stream import below, heat_bath, new_stream


class Camps(NamedTuple):
    """A partition under search. Its blocks live in a fixed number of slots."""

    starts: np.ndarray
    neighbours: np.ndarray
    weights: np.ndarray
    labels: np.ndarray
    sizes: np.ndarray
    empty: np.ndarray
    """A stack of the empty slots; its last entry is its height."""
    option_of: np.ndarray
    """For each slot, its place among the current node's options, or -1."""
    options: np.ndarray
    costs: np.ndarray
    stream: np.ndarray
    margin: float
    """A gain below this could be rounding."""


def new_camps(
    matrix: sparse.csr_array, labels: np.ndarray, n_slots: int, rng: np.random.Generator
) -> Camps:
    sizes = np.bincount(labels, minlength=n_slots)
    unused = np.flatnonzero(sizes == 0)
    empty = np.zeros(n_slots + 1, dtype=np.int64)
    empty[: unused.size], empty[-1] = unused, unused.size
    return Camps(
        starts=matrix.indptr.astype(np.uint64),
        neighbours=matrix.indices.astype(np.uint32),
        weights=matrix.data,
        labels=labels.astype(np.uint32),
        sizes=sizes,
        empty=empty,
        option_of=np.full(n_slots, -1, dtype=np.int32),
        options=np.empty(n_slots + 1, dtype=np.int64),
        costs=np.empty(n_slots + 1),
        stream=new_stream(rng),
        margin=1e-12 * float(np.abs(matrix.data).max(initial=0)),
    )


@compiled
def sweep(camps: Camps, temperatures: np.ndarray) -> float:
    """Offer every node a move at each temperature; return the change in frustration."""
    starts, neighbours, weights, labels, sizes, empty, option_of, options, costs, stream, _ = camps
    change = 0.0
    for temperature in temperatures:
        for node in range(labels.size):
            own = labels[node]
            options[0], costs[0], option_of[own], n_options = own, 0.0, 0, 1
            for edge in range(starts[node], starts[node + 1]):
                block = labels[neighbours[edge]]
                option = option_of[block]
                if option < 0:
                    option = option_of[block] = n_options
                    options[option], costs[option] = block, 0.0
                    n_options += 1
                costs[np.uint32(option)] -= weights[edge]
            # All blocks without a neighbour cost the same, so one stands for them.
            if sizes[own] > 1 and n_options < sizes.size:
                block = empty[empty[-1] - 1] if empty[-1] else below(stream, sizes.size)
                while option_of[block] >= 0:
                    block = (block + 1) % sizes.size
                options[n_options], costs[n_options] = block, 0.0
                n_options += 1
            for option in range(n_options):
                option_of[options[option]] = -1

            chosen = heat_bath(costs, n_options, temperature, camps.margin, stream)
            if chosen:
                block = options[chosen]
                change += costs[chosen] - costs[0]
                empty[-1] -= sizes[block] == 0
                labels[node] = block
                sizes[block] += 1
                sizes[own] -= 1
                if sizes[own] == 0:
                    empty[empty[-1]] = own
                    empty[-1] += 1
    return change
