"""The degree-corrected planted partition: its cost, and a partition under search."""

import math
from typing import NamedTuple

import numpy as np
from scipy import special

from .._signed_graph import SignedGraph, compact
from .._support.compile import compiled
from .._support.random_stream import new_stream

TUNE = [1.0, 1.0]

TOTALS = np.dtype(
    [
        ("n_camps", np.int64),
        ("friends_inside", np.int64),
        ("foes_inside", np.int64),
        ("volume_squares", np.int64),
        ("size_logs", np.float64),
    ]
)
"""All that the cost depends on. `size_logs` is the sum of n ln n over the camps."""


class Model(NamedTuple):
    """What is fixed for a graph without isolated nodes."""

    n_nodes: int
    n_positive: int
    n_negative: int
    tau: float
    lam: float
    x_log_x: np.ndarray


class Partition(NamedTuple):
    """Camps live in slots. A camp's volume is the sum of its nodes' degrees."""

    model: Model
    starts: np.ndarray
    neighbours: np.ndarray
    is_foe: np.ndarray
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
    partition = Partition(
        model=Model(n, n_positive, n_links - n_positive, *TUNE, special.xlogy(counts, counts)),
        starts=matrix.indptr.astype(np.int64),
        neighbours=matrix.indices.astype(np.uint32),
        is_foe=(matrix.data < 0).astype(np.uint8),
        labels=np.empty(n, dtype=np.uint32),
        sizes=np.empty(n, dtype=np.int64),
        volumes=np.empty(n, dtype=np.int64),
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


def assign(partition: Partition, graph: SignedGraph, labels: np.ndarray) -> None:
    """Put the nodes in these camps, and count everything afresh."""
    labels, n = compact(labels), labels.size
    partition.labels[:], partition.sizes[:] = labels, np.bincount(labels, minlength=n)
    partition.volumes[:] = np.bincount(labels, np.diff(partition.starts), n)
    partition.slots[:] = partition.place[:] = np.arange(n)
    inside = graph.weight[labels[graph.u] == labels[graph.v]]
    partition.totals[0] = (
        labels.max() + 1,
        np.count_nonzero(inside > 0),
        np.count_nonzero(inside < 0),
        partition.volumes @ partition.volumes,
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
    volume_squares: int,
    size_logs: float,
) -> float:
    """In units of -2 ln L, and 0 for one camp. docs/communities.md has the formula."""
    if n_camps == 1:
        return 0.0
    n_links = model.n_positive + model.n_negative
    chance = volume_squares / (2.0 * n_links) ** 2
    chance = model.lam * chance + (1 - model.lam) * (friends_inside + foes_inside) / n_links
    logs = math.log(chance), math.log(1 - chance)
    evidence = _crowding(friends_inside, model.n_positive, chance, logs, model.x_log_x)
    evidence -= _crowding(foes_inside, model.n_negative, chance, logs, model.x_log_x)
    n_log_n = model.x_log_x[model.n_nodes]
    return (
        2 * (n_log_n - size_logs - model.tau * evidence) + (n_camps - 1) * n_log_n / model.n_nodes
    )


@compiled
def _crowding(
    inside: int, total: int, chance: float, logs: tuple[float, float], x_log_x: np.ndarray
) -> float:
    """The log likelihood ratio for so many links inside camps; negative if they are too few."""
    ratio = x_log_x[inside] + x_log_x[total - inside] - x_log_x[total]
    ratio -= inside * logs[0] + (total - inside) * logs[1]
    return float(ratio if inside > chance * total else -ratio)
