"""Greedy search and annealing for the planted partition, on a graph without isolated nodes."""

import math
from collections.abc import Iterator
from itertools import chain

import numpy as np

from .._signed_graph import SignedGraph
from .camp_model import assign, current_cost, new_partition
from .camp_moves import MARGIN, MOST_TRIED, offer_merge, split, sweep
from .chains import Chain
from .leiden import leiden

_NODES_AT_ONCE = 10_000
_RESTLESS_SHARE = 0.002
_HOT, _COLD = 4.0, 0.4
"""Temperatures in units of the cost, in which 2 draws from the model itself."""
_COOLING_SWEEPS = 8
_WORK, _FEWEST_ROUNDS, _MOST_ROUNDS = 3e8, 3, 150


def starting_points(graph: SignedGraph, rng: np.random.Generator) -> list[np.ndarray]:
    """Groups of friends to merge, and a single camp to divide."""
    return [leiden(graph, graph.weight, 0.0, rng), np.zeros(len(graph.nodes), dtype=np.int64)]


def cost_of(graph: SignedGraph, labels: np.ndarray) -> float:
    return current_cost(new_partition(graph, labels, np.random.default_rng(0)))


class _Search:
    """One moving partition, and the best that it has been. Steps are generators of slices."""

    def __init__(
        self, graph: SignedGraph, start: np.ndarray, most: int, rng: np.random.Generator
    ) -> None:
        self._graph, self._most, self._rng = graph, most, rng
        self._partition = new_partition(graph, start, rng)
        self.best, self.lowest = start, math.inf

    @property
    def n_camps(self) -> int:
        return int(self._partition.totals[0]["n_camps"])

    def return_to_best(self) -> None:
        assign(self._partition, self._graph, self.best)

    def _camps(self) -> list[np.ndarray]:
        """The members of each camp, the smallest camp first."""
        labels, sizes = self._partition.labels, self._partition.sizes
        ends = np.cumsum(sizes[sizes > 0])[:-1]
        return sorted(np.split(np.argsort(labels, kind="stable"), ends), key=len)

    def _sweep(self, temperature: float) -> Iterator[int]:
        order = self._rng.permutation(self.best.size)
        for start in range(0, order.size, _NODES_AT_ONCE):
            yield sweep(self._partition, order[start:][:_NODES_AT_ONCE], self._most, temperature)

    def _merge(self, temperature: float, down_to: float = math.inf) -> Iterator[int]:
        """Offer each camp a merge. While there are more than `down_to`, it must take one."""
        partition = self._partition
        for members in self._camps():
            if partition.sizes[partition.labels[members[0]]] == members.size:
                yield offer_merge(partition, members, temperature, self.n_camps > down_to)

    def split(self, share: float) -> Iterator[object]:
        """Cut some camps in two. The descent merges back what does not pay."""
        camps = [members for members in self._camps() if members.size > 1]
        for at in self._rng.permutation(len(camps))[: math.ceil(share * len(camps))]:
            yield split(self._partition, self._rng.permutation(camps[at]))

    def stir(self) -> Iterator[object]:
        """Merge and split at random, then cool."""
        hot = _COLD * (_HOT / _COLD) ** self._rng.random() ** 0.5
        if self._rng.random() < 0.4:
            yield from self._merge(hot, max(1, self.n_camps - 1))
        for _ in range(self._rng.choice(3, p=[0.15, 0.6, 0.25])):
            yield from self.split(self._rng.random())
        for temperature in np.geomspace(hot, _COLD, _COOLING_SWEEPS):
            yield from self._sweep(temperature)

    def descend(self, restless_share: float = _RESTLESS_SHARE) -> Iterator[object]:
        """Go downhill, to no more camps than allowed, until all but a share of the nodes rest."""
        while True:
            moved = merged = 0
            for count in self._sweep(0.0):
                moved += count
                yield count
            if moved > restless_share * self.best.size:
                continue
            for count in self._merge(0.0):
                merged += count
                yield count
            if not merged and self.n_camps <= self._most:
                break
            if not merged:
                yield from self._merge(0.0, max(self._most, 0.75 * self.n_camps))
        if (cost := current_cost(self._partition)) < self.lowest - MARGIN:
            self.best, self.lowest = self._partition.labels.astype(np.int64), cost

    def finish(self) -> Iterator[object]:
        self.return_to_best()
        yield from self.descend(restless_share=0)


def greedy(graph: SignedGraph, start: np.ndarray, most: int, rng: np.random.Generator) -> Chain:
    search = _Search(graph, start, most, rng)
    yield from (0.0 for _ in search.descend())
    before, n_rounds = math.inf, 0
    while search.lowest < before - 1e-3 * abs(search.lowest):
        before, n_rounds = search.lowest, n_rounds + 1
        yield from (n_rounds / (n_rounds + 2) for _ in chain(search.split(1), search.descend()))
    yield from (1.0 for _ in search.finish())
    return search.best


def anneal(
    graph: SignedGraph, start: np.ndarray, most: int, effort: float, rng: np.random.Generator
) -> Chain:
    """Reheat and cool many times, mostly from the best partition and sometimes from the last."""
    search = _Search(graph, start, most, rng)
    yield from (0.0 for _ in search.descend())
    sweep_work = graph.matrix.nnz + 20 * start.size * min(search.n_camps + 2, MOST_TRIED)
    affordable = _WORK / (3 * _COOLING_SWEEPS * sweep_work)
    n_rounds = math.ceil(effort * min(max(affordable, _FEWEST_ROUNDS), _MOST_ROUNDS))
    for round_number in range(n_rounds):
        if rng.random() < 0.7:
            search.return_to_best()
        yield from (round_number / n_rounds for _ in chain(search.stir(), search.descend()))
    yield from (1.0 for _ in search.finish())
    return search.best
