"""The degree-corrected planted partition: its cost, and a partition under search."""

import math
from typing import NamedTuple

import numpy as np
from scipy import special

from .._signed_graph import SignedGraph, compact
from .._support.compile import compiled, compiled_part
from .._support.random_stream import new_stream

_INDEPENDENT_LINKS = 6
"""A node's links come from the same votes. Past so many a node, a camp's price rises with them."""

TOTALS = np.dtype(
    [
        ("n_camps", np.int64),
        ("friends_inside", np.int64),
        ("foes_inside", np.int64),
        ("friend_chance", np.float64),
        ("foe_chance", np.float64),
        ("size_logs", np.float64),
    ]
)
"""All that the cost depends on.

The chances are those of a link of each sign to fall inside a camp by luck: the sums of the squared
volumes. `size_logs` is the sum of n ln n over the camps.
"""


class Model(NamedTuple):
    """What is fixed for a graph without isolated nodes."""

    n_nodes: int
    n_positive: int
    n_negative: int
    camp_price: float
    x_log_x: np.ndarray


class Partition(NamedTuple):
    """Camps live in slots. A camp's volume is the sum of its nodes' shares."""

    model: Model
    starts: np.ndarray
    neighbours: np.ndarray
    is_foe: np.ndarray
    shares: np.ndarray
    """Nodes x 2: the share of the positive and of the negative links' ends to expect at each."""
    labels: np.ndarray
    sizes: np.ndarray
    volumes: np.ndarray
    slots: np.ndarray
    """Those in use first."""
    place: np.ndarray
    """Where each slot stands in `slots`."""
    totals: np.ndarray
    links_to: np.ndarray
    """Slots x 2: the positive and negative links of whatever is being moved."""
    options: np.ndarray
    costs: np.ndarray
    stream: np.ndarray


def new_partition(graph: SignedGraph, labels: np.ndarray, rng: np.random.Generator) -> Partition:
    matrix, n, n_links = graph.matrix, labels.size, graph.u.size
    n_positive, counts = int(np.count_nonzero(graph.weight > 0)), np.arange(max(n, n_links) + 1.0)
    price = math.log(n) * max(1, 2 * n_links / n / _INDEPENDENT_LINKS)
    partition = Partition(
        model=Model(n, n_positive, n_links - n_positive, price, special.xlogy(counts, counts)),
        starts=matrix.indptr.astype(np.int64),
        neighbours=matrix.indices.astype(np.uint32),
        is_foe=(matrix.data < 0).astype(np.uint8),
        shares=_shares(graph),
        labels=np.empty(n, dtype=np.uint32),
        sizes=np.empty(n, dtype=np.int64),
        volumes=np.empty((n, 2)),
        slots=np.empty(n, dtype=np.int64),
        place=np.empty(n, dtype=np.int64),
        totals=np.zeros(1, dtype=TOTALS),
        links_to=np.zeros((n, 2), dtype=np.int64),
        options=np.empty(2 * n + 2, dtype=np.int64),
        costs=np.empty(2 * n + 2),
        stream=new_stream(rng),
    )
    assign(partition, graph, labels)
    return partition


def _shares(graph: SignedGraph) -> np.ndarray:
    """Halfway between a node's share of each sign and its share of all links.

    With the latter alone, whoever has many foes makes a camp. With the former alone, a node with
    only foes says nothing about where its friends would be.
    """
    ends, signs = np.concatenate([graph.u, graph.v]), np.tile(graph.weight, 2)
    degrees = np.column_stack([np.bincount(ends, signs == s, len(graph.nodes)) for s in (1, -1)])
    mixed = degrees / np.maximum(degrees.sum(axis=0), 1) + degrees.sum(axis=1)[:, None] / ends.size
    return mixed / mixed.sum(axis=0)


def assign(partition: Partition, graph: SignedGraph, labels: np.ndarray) -> None:
    """Put the nodes in these camps, and count everything afresh."""
    labels, n = compact(labels), labels.size
    partition.labels[:], partition.sizes[:] = labels, np.bincount(labels, minlength=n)
    partition.volumes.T[:] = [np.bincount(labels, shares, n) for shares in partition.shares.T]
    partition.slots[:] = partition.place[:] = np.arange(n)
    inside = graph.weight[labels[graph.u] == labels[graph.v]]
    partition.totals[0] = (
        labels.max() + 1,
        np.count_nonzero(inside > 0),
        np.count_nonzero(inside < 0),
        *(partition.volumes**2).sum(axis=0),
        partition.model.x_log_x[partition.sizes].sum(),
    )


def current_cost(partition: Partition) -> float:
    return cost(partition.model, *partition.totals[0].tolist())


@compiled
def cost(
    model: Model,
    n_camps: int,
    friends_inside: int,
    foes_inside: int,
    friend_chance: float,
    foe_chance: float,
    size_logs: float,
) -> float:
    """In units of -2 ln L, and 0 for one camp. docs/communities.md has the formula."""
    if n_camps == 1:
        return 0.0
    evidence = _crowding(friends_inside, model.n_positive, friend_chance, model.x_log_x)
    evidence -= _crowding(foes_inside, model.n_negative, foe_chance, model.x_log_x)
    entropy = model.x_log_x[model.n_nodes] - size_logs
    return 2 * (entropy - evidence) + (n_camps - 1) * model.camp_price


@compiled_part
def _crowding(inside: int, total: int, chance: float, x_log_x: np.ndarray) -> float:
    """The log likelihood ratio for so many links inside camps; negative if they are too few."""
    ratio = x_log_x[inside] + x_log_x[total - inside] - x_log_x[total]
    ratio -= inside * math.log(chance) + (total - inside) * math.log(1 - chance)
    return float(ratio if inside > chance * total else -ratio)
