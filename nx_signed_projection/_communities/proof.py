"""Closes in on the least frustration of a graph from both sides.

A search gives the upper bound. The lower one comes from cycles that no partition satisfies: if
each cycle gets an amount, and no link's cycles get more than its weight, then the frustration is
at least the sum of the amounts. Finding the best amounts is a linear programme.
"""

import math
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from .._signed_graph import SignedGraph, compact
from .._support.components import components
from . import frustration_search
from .chains import N_CHAINS, fork, run_chains
from .cycles import all_triangles, pack_cycles
from .scores import frustrated_links, frustration_of

_STEPS_IN_A_ROUND, _ROUNDS_TO_STALL = 200, 12
_MOST_ENTRIES_TO_RELAX = 10_000_000
_MOST_NODES_FOR_ALL_TRIANGLES = 64
_SECONDS_OF_LEIDEN_FOR_A_LINK = 3e-5


@dataclass(frozen=True)
class Clock:
    deadline: float
    show_progress: Callable[[], object]

    @property
    def seconds_left(self) -> float:
        return max(self.deadline - time.monotonic(), 0)

    def is_over(self) -> bool:
        self.show_progress()
        return not self.seconds_left

    def share(self, share: float) -> "Clock":
        return replace(self, deadline=self.deadline - (1 - share) * self.seconds_left)


def least_frustration(
    graph: SignedGraph,
    most: int,
    clock: Clock,
    rng: np.random.Generator,
    n_jobs: int | None,
    known: np.ndarray | None = None,
) -> tuple[float, np.ndarray]:
    """A lower bound, and the best partition into at most `most` blocks that was found.

    A `known` partition is only checked: there is then neither annealing nor branching.
    """
    n_nodes = len(graph.nodes)
    labels = np.arange(n_nodes) % max(most, 1)
    if most <= 1 or not graph.u.size:
        return frustration_of(graph, labels), labels
    if known is not None:
        labels = known
    elif most < n_nodes:
        labels = frustration_search.two_sides(graph)
    labels = frustration_search.descend(graph, labels, most, rng)
    places, parts = [], []
    for nodes, own in _frustrated_parts(graph, labels, most):
        places.append(nodes)
        parts.append(_Part(own, compact(labels[nodes]), min(most, nodes.size), rng))

    def open_parts(share: float, fewest_links: int = 0) -> Iterator[tuple[_Part, Clock]]:
        """Each gets its part of the time, and passes on what it does not use."""
        unproven = [part for part in parts if not part.is_proven]
        unproven = [part for part in unproven if part.graph.u.size >= fewest_links]
        n_links = sum(part.graph.u.size for part in unproven)
        for part in unproven:
            if not clock.is_over():
                yield part, clock.share(share * part.graph.u.size / n_links)
            n_links -= part.graph.u.size

    for part, own_clock in open_parts(0.5):
        part.pack(own_clock)
    if known is not None:
        for part, own_clock in open_parts(1):
            part.relax(own_clock)
    else:
        # The smaller a part, the sooner branching is the quickest way.
        for effort, share, fewest_links in (0.1, 0.3, 40), (1, 0.9, 300):
            for part, own_clock in open_parts(0.4, fewest_links):
                part.search(effort, own_clock, n_jobs)
            for part, own_clock in open_parts(share, fewest_links):
                part.relax(own_clock)
        for part, _ in open_parts(1):
            part.branch(clock)

    for number, (nodes, part) in enumerate(zip(places, parts, strict=True), 1):
        labels[nodes] = part.labels + (0 if most < n_nodes else number * n_nodes)
    # The descent settles ties as the other searches do, such as the place of an isolated node.
    labels = frustration_search.descend(graph, labels, most, rng) if parts else labels
    upper = frustration_of(graph, labels)
    is_proven = all(part.is_proven for part in parts)
    return upper if is_proven else min(math.fsum(part.lower for part in parts), upper), labels


def _frustrated_parts(
    graph: SignedGraph, labels: np.ndarray, most: int
) -> Iterator[tuple[np.ndarray, SignedGraph]]:
    """The independent parts with a frustrated link, smallest first, and each one's nodes."""
    # With blocks to spare, a negative link between two groups of friends is never frustrated.
    is_binding = (most < labels.size) | (graph.weight > 0)
    part_of = components(graph.u[is_binding], graph.v[is_binding], labels.size)
    part_of_link = np.where(part_of[graph.u] == part_of[graph.v], part_of[graph.u], -1)
    members, links = (np.argsort(own, kind="stable") for own in (part_of, part_of_link))
    sizes = np.bincount(part_of)
    node_stops = np.cumsum(sizes)
    link_starts = np.searchsorted(part_of_link[links], np.arange(sizes.size + 1))
    for part in sorted(np.unique(part_of_link[frustrated_links(graph, labels)]), key=sizes.take):
        nodes = members[node_stops[part] - sizes[part] : node_stops[part]]
        own = links[link_starts[part] : link_starts[part + 1]]
        u, v = (np.searchsorted(nodes, end[own]) for end in (graph.u, graph.v))
        yield nodes, SignedGraph(nodes.tolist(), u, v, graph.weight[own])


class _Part:
    """One independent part of a graph, with the best bounds so far."""

    def __init__(
        self, graph: SignedGraph, labels: np.ndarray, most: int, rng: np.random.Generator
    ) -> None:
        self.graph, self.labels, self.most, self._rng = graph, labels, most, rng
        self.lower, self.upper = 0.0, frustration_of(graph, labels)
        self._weights = np.abs(graph.weight)
        self._are_whole = not (self._weights % 1).any()
        self._cycles, self._amounts = sparse.csr_array((0, graph.u.size)), np.zeros(0)
        self._bound = 0.0
        """The lower bound before it is rounded up."""

    @property
    def is_proven(self) -> bool:
        return bool(self.upper - self.lower <= 1e-9 * self._weights.min() + 1e-14 * self.upper)

    def _raise_lower(self, bound: float) -> None:
        self._bound = max(self._bound, bound)
        self.lower = math.ceil(self._bound * (1 - 1e-13)) if self._are_whole else self._bound

    def _consider(self, labels: np.ndarray) -> None:
        if (cost := frustration_of(self.graph, labels)) < self.upper:
            self.labels, self.upper = compact(labels), cost

    def _find_cycles(
        self, lengths: np.ndarray, longest: list[float], clock: Clock
    ) -> tuple[sparse.csr_array, np.ndarray]:
        """Any cycle that matters has a link that the best partition frustrates."""
        through = self._rng.permutation(np.flatnonzero(frustrated_links(self.graph, self.labels)))
        return pack_cycles(self.graph, self.most == 2, through, lengths, longest, clock.is_over)

    def search(self, effort: float, clock: Clock, n_jobs: int | None) -> None:
        graph, most, rng, before = self.graph, self.most, self._rng, self.upper
        if effort >= 1 and clock.seconds_left > _SECONDS_OF_LEIDEN_FOR_A_LINK * graph.u.size:
            self._consider(frustration_search.greedy(graph, most, rng))
        chains = [
            frustration_search.anneal(graph, self.labels, most, effort, fork(rng), clock.is_over)
            for _ in range(N_CHAINS)
        ]
        for labels in run_chains("Annealing", chains, n_jobs, False):
            self._consider(labels)
        if self.upper < before and not self.is_proven:
            self.pack(clock)

    def pack(self, clock: Clock) -> None:
        """The cheap bound. Triangles go first, and cycles with two frustrated links last."""
        far = 100.0
        lengths = 1 + far * frustrated_links(self.graph, self.labels)
        lengths += self._rng.random(lengths.size) / far
        cycles, amounts = self._find_cycles(lengths, [far + 3.5, far + 4.5, 2 * far, np.inf], clock)
        if (bound := _dual_bound(cycles, amounts, self._weights)) >= self._bound:
            self._cycles, self._amounts = cycles, amounts
            self._raise_lower(bound)

    def relax(self, clock: Clock) -> None:
        """Solve the linear programme in rounds. Each adds cycles that its solution leaves whole."""
        best = frustrated_links(self.graph, self.labels).astype(float)
        shares, bounds = best, list[float]()
        while not (self.is_proven or clock.is_over() or self._cycles.nnz > _MOST_ENTRIES_TO_RELAX):
            # A cycle that is whole even halfway to the best partition is a good one to add.
            point = shares if len(bounds) % 4 == 3 else (shares + best) / 2
            lengths = point + 0.002 * (1 + self._rng.random(point.size))
            new = self._find_cycles(lengths, [1.0], clock)[0]
            if not (new.nnz or self._cycles.nnz):
                return
            is_kept = (self._amounts > 0) | (self._cycles @ shares < 1.05)
            self._cycles = sparse.vstack([self._cycles[is_kept], new], format="csr")
            amounts = np.append(self._amounts[is_kept], np.zeros(new.shape[0]))
            shares, self._amounts = _improved(self._cycles, self._weights, shares, amounts, clock)
            self._raise_lower(_dual_bound(self._cycles, self._amounts, self._weights))
            bounds.append(self._bound)
            if len(bounds) > 2 * _ROUNDS_TO_STALL:
                gain = self._bound - bounds[-_ROUNDS_TO_STALL]
                if gain < (self.upper - self._bound) / 200:
                    return

    def branch(self, clock: Clock) -> None:
        from .branching import MOST_ENTRIES, WIDEST_WEIGHT_RANGE, branch

        graph, n_nodes = self.graph, self.labels.size
        n_blocks = self.most if self.most < n_nodes else None
        if self._weights.max() / WIDEST_WEIGHT_RANGE > self._weights.min():
            self.search(1, clock, 1)  # A small part has had no search yet.
            return
        if n_blocks is None and n_nodes <= _MOST_NODES_FOR_ALL_TRIANGLES:
            self._cycles = sparse.vstack([self._cycles, all_triangles(graph)], format="csr")
        while not (self.is_proven or clock.is_over()):
            if self._cycles.nnz + 6 * graph.u.size * (n_blocks or 0) > MOST_ENTRIES:
                return
            found = branch(
                graph, self._cycles, self.labels, n_blocks, clock.seconds_left, clock.is_over
            )
            self._raise_lower(found.bound)
            labels = found.labels
            if labels is None:
                is_friendly = (graph.weight > 0) & ~found.is_frustrated
                labels = components(graph.u[is_friendly], graph.v[is_friendly], n_nodes)
            self._consider(frustration_search.descend(graph, labels, self.most, self._rng))
            if not found.is_optimal:
                return
            self._raise_lower(float(self._weights[found.is_frustrated].sum()))
            for _ in range(_ROUNDS_TO_STALL):
                lengths = found.is_frustrated + (1 + self._rng.random(graph.u.size)) / (5 * n_nodes)
                new = self._find_cycles(lengths, [1.0], clock)[0]
                self._cycles = sparse.vstack([self._cycles, new], format="csr")


def _dual_bound(cycles: sparse.csr_array, amounts: np.ndarray, weights: np.ndarray) -> float:
    """True for any amounts, since what a link gives beyond its weight is taken off again."""
    return float(amounts.sum() - np.maximum(amounts @ cycles - weights, 0).sum())


def _improved(
    cycles: sparse.csr_array,
    weights: np.ndarray,
    shares: np.ndarray,
    amounts: np.ndarray,
    clock: Clock,
) -> tuple[np.ndarray, np.ndarray]:
    """Steps toward the least weighted `shares` of links that add up to 1 on each cycle.

    This is the primal-dual hybrid gradient method, with Halpern's pull back to the start. Unlike
    the simplex method it has a bound after any step, and goes on from there when cycles are added.
    """
    used = np.unique(cycles.indices)
    cycles, weights, result = cycles[:, used], weights[used], np.zeros(shares.size)
    if not used.size:
        return result, amounts
    by_link, scale = cycles.T.tocsr(), np.median(weights)
    link_step, cycle_step = 1 / (scale * cycles.sum(axis=0)), scale / cycles.sum(axis=1)
    first_shares, first_amounts = shares, amounts = shares[used], amounts
    for step in range(_STEPS_IN_A_ROUND):
        next_shares = np.clip(shares - link_step * (weights - by_link @ amounts), 0, 1)
        mirrored = 2 * next_shares - shares
        next_amounts = np.maximum(amounts + cycle_step * (1 - cycles @ mirrored), 0)
        pull = 1 / (step + 2)
        shares = (1 - pull) * mirrored + pull * first_shares
        amounts = (1 - pull) * (2 * next_amounts - amounts) + pull * first_amounts
        if not clock.seconds_left:
            break
    result[used] = next_shares
    return result, next_amounts
