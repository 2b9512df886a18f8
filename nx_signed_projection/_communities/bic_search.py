"""Greedy search and annealing for the lowest BIC."""

import math
from collections.abc import Iterator
from itertools import chain

import numpy as np

from .._signed_graph import SignedGraph, by_size, compact
from .._support.memory import require_memory
from .bic_moves import Range, merge_cheapest, rearrange, split, sweep
from .block_model import CELL, new_blocks
from .chains import Chain
from .leiden import leiden
from .scores import bic_of, log_pairs

_MOST_STARTING_BLOCKS = 128
_MOST_NODES_FOR_EVERY_START = 5000
_SLICE_WORK = 10_000_000
_NODES_AT_ONCE = 5000
_CALL_WORK = 2000
_HOT, _COLD = 5.0, 0.5
"""Temperatures of node moves, in units of ln L. Moves of blocks run hotter."""
_BLOCK_HEAT = 6.0
_NODE_SHARE = 0.3


def block_range(graph: SignedGraph, fewest: int, most: int) -> Range:
    """Narrow the range: past some k, the parameters alone cost more than one block's BIC."""
    n = len(graph.nodes)
    one_block = bic_of(graph, np.zeros(n, dtype=np.int64))
    most = min(most, max(fewest, int(math.sqrt(one_block / max(log_pairs(n), 1)))))
    require_memory(
        8 * CELL.itemsize * most**2, f"A model of {most:,} blocks", "Ask for fewer blocks."
    )
    return Range(fewest, most)


def starting_points(graph: SignedGraph, rng: np.random.Generator) -> list[np.ndarray]:
    """Camps of friends, dense groups of either sign, and a single block to divide."""
    n = len(graph.nodes)
    starts = [np.zeros(n, dtype=np.int64)]
    if graph.u.size:
        density = graph.u.size / (n * (n - 1) / 2)
        starts.append(leiden(graph, graph.weight, 0.0, rng))
        starts.append(leiden(graph, np.abs(graph.weight), density, rng))
    starts = [np.minimum(by_size(labels), _MOST_STARTING_BLOCKS - 1) for labels in starts]
    if n > _MOST_NODES_FOR_EVERY_START:
        return [min(starts[1:] or starts, key=lambda labels: bic_of(graph, labels))]
    return starts


class _Search:
    """One moving partition, and the best that it has been. Steps are generators of slices."""

    def __init__(
        self, graph: SignedGraph, start: np.ndarray, allowed: Range, rng: np.random.Generator
    ) -> None:
        self._graph, self._allowed, self._rng = graph, allowed, rng
        self.best, self.lowest = compact(start), math.inf
        self.return_to_best()

    def return_to_best(self) -> None:
        labels = compact(self.best)
        n_slots = max(2 * self._allowed.most, int(labels.max()) + 1) + 1
        self._blocks = new_blocks(self._graph, labels, n_slots, self._rng)
        self._totals = self._blocks.totals[0]

    def sweep_work(self) -> float:
        n_blocks = int(self._totals["n_blocks"])
        return float(self._graph.matrix.nnz / 3 + self.best.size * (20 + 8 * n_blocks))

    def _sweep(self, temperature: float, allowed: Range) -> Iterator[int]:
        order = self._rng.permutation(self.best.size)
        self._totals["work"] += _CALL_WORK
        for start in range(0, order.size, _NODES_AT_ONCE):
            yield sweep(self._blocks, order[start : start + _NODES_AT_ONCE], allowed, temperature)

    def move_nodes(self, temperature: float, work: float) -> Iterator[object]:
        end = self._totals["work"] + work
        while self._totals["work"] < end:
            yield from self._sweep(temperature, self._allowed)
        yield from self.descend()

    def move_blocks(self, temperature: float, work: float) -> Iterator[object]:
        end = self._totals["work"] + work
        marked = np.zeros(self._blocks.sizes.size, dtype=bool)
        while (left := end - self._totals["work"]) > 0:
            slice_work = math.ceil(min(left, _SLICE_WORK))
            yield rearrange(self._blocks, self._allowed, temperature, slice_work, marked)
        yield from self.descend()

    def shatter(self) -> Iterator[object]:
        """Split every block, then merge back. Some splits pay only when made together."""
        for slot in np.flatnonzero(self._blocks.sizes > 1).tolist():
            yield split(self._blocks, slot)
        n_blocks = int(self._totals["n_blocks"])
        for _ in range(3):
            yield from self._sweep(0.0, Range(n_blocks, n_blocks))
        yield from self.descend()

    def finish(self) -> Iterator[object]:
        """Make the best partition a local optimum under node moves and merges."""
        self.return_to_best()
        yield from self.descend(restless_share=0)

    def descend(self, restless_share: float = 0.002) -> Iterator[object]:
        """Reach the allowed range, then go downhill until all but a share of nodes rest."""
        blocks, totals, allowed = self._blocks, self._totals, self._allowed
        while totals["n_blocks"] > allowed.most:
            yield merge_cheapest(blocks, math.inf)
        while totals["n_blocks"] < allowed.fewest:
            yield split(blocks, int(blocks.sizes.argmax()))
        changes = self.best.size
        while changes > restless_share * self.best.size:
            changes = 0
            for moved in self._sweep(0.0, allowed):
                changes += moved
                yield moved
            while totals["n_blocks"] > allowed.fewest and merge_cheapest(blocks, -blocks.margin):
                changes += 1
                yield changes
        if totals["cost"] < self.lowest - blocks.margin:
            self.best, self.lowest = blocks.labels.astype(np.int64), float(totals["cost"])


def greedy(
    graph: SignedGraph, start: np.ndarray, allowed: Range, rng: np.random.Generator
) -> Chain:
    search = _Search(graph, start, allowed, rng)
    yield from (0.0 for _ in search.descend())
    before, n_rounds = math.inf, 0
    while search.lowest < before * (1 - 1e-3):
        before, n_rounds = search.lowest, n_rounds + 1
        steps = chain(search.shatter(), search.move_blocks(0.0, 10 * search.sweep_work()))
        yield from (n_rounds / (n_rounds + 4) for _ in steps)
        search.return_to_best()
    yield from (1.0 for _ in search.finish())
    return search.best


def anneal(
    graph: SignedGraph, start: np.ndarray, allowed: Range, effort: float, rng: np.random.Generator
) -> Chain:
    """Cool several times, alternating node moves with merges and splits."""
    search = _Search(graph, start, allowed, rng)
    yield from (0.0 for _ in search.descend())
    sweep_work = search.sweep_work()
    n_sweeps = effort * max(30, min(8000, 50 * start.size, 1.2e9 / sweep_work))
    n_rounds = max(1, round(math.sqrt(n_sweeps) / 20))
    n_stages = max(2, min(20, int(n_sweeps / n_rounds / 10)))
    stage_work = n_sweeps * sweep_work / (n_rounds * n_stages)
    for round_number in range(n_rounds):
        search.return_to_best()
        for stage, heat in enumerate(np.geomspace(_HOT, _COLD, n_stages)):
            steps = chain(
                search.shatter() if stage < n_stages / 2 else (),
                search.move_nodes(heat, stage_work * _NODE_SHARE),
                search.move_blocks(_BLOCK_HEAT * heat, stage_work * (1 - _NODE_SHARE)),
            )
            yield from ((round_number + stage / n_stages) / n_rounds for _ in steps)
    yield from (1.0 for _ in search.finish())
    return search.best
