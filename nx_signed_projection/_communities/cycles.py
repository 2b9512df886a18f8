"""Finds cycles that no partition can satisfy. Each holds at least one frustrated link.

With any number of blocks, those are the cycles with exactly one negative link. With two blocks,
they are the cycles with an odd number.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy import sparse

from .._signed_graph import SignedGraph
from .._support.compile import compiled, compiled_part, int64

_WORK_AT_ONCE = 20_000_000
_LINKS_AT_ONCE = 1 << 16


class _Search(NamedTuple):
    """A *state* is twice a node, plus the number of negative links on the way to it."""

    starts: np.ndarray
    neighbours: np.ndarray
    links: np.ndarray
    ends: np.ndarray
    is_negative: np.ndarray
    has_two_blocks: bool
    lengths: np.ndarray
    room: np.ndarray
    """What is left of each link's weight. A link with none is not used."""
    distance: np.ndarray
    came_by: np.ndarray
    """For each state, the link that reached it."""
    visited: np.ndarray
    link_to_goal: np.ndarray
    heap_keys: np.ndarray
    heap_states: np.ndarray
    place_in_heap: np.ndarray


def pack_cycles(
    graph: SignedGraph,
    has_two_blocks: bool,
    through: np.ndarray,
    lengths: np.ndarray,
    longest: list[float],
    is_over: Callable[[], bool],
) -> tuple[sparse.csr_array, np.ndarray]:
    """Share the links' weights out among short cycles, each through one of some links.

    Returns cycles x links, and each cycle's amount. There is a pass for each of the `longest`
    lengths. No link gives more than its weight, so the amounts add up to a lower bound.
    """
    search = _new_search(graph, has_two_blocks, lengths)
    size = _LINKS_AT_ONCE + 4 * len(graph.nodes)
    links, stops, amounts = np.empty(size, np.int32), np.empty(size, np.int32), np.empty(size)
    parts, all_amounts = [sparse.csr_array((0, lengths.size))], [np.zeros(0)]
    for limit in longest:
        done = 0
        while done < through.size and not is_over():
            done, n = _pack(search, through, done, limit, lengths.min(), links, stops, amounts)
            entries = np.ones(stops[n]), links[: stops[n]].copy(), stops[: n + 1].copy()
            parts.append(sparse.csr_array(entries, shape=(n, lengths.size)))
            all_amounts.append(amounts[:n].copy())
    cycles = sparse.vstack(parts, format="csr")
    cycles.sum_duplicates()
    cycles.data[:] = 1  # A walk that repeats a link holds such a cycle all the same.
    return cycles, np.concatenate(all_amounts)


def all_triangles(graph: SignedGraph) -> sparse.csr_array:
    """Those with exactly one negative link, as cycles x links. For small graphs only."""
    link_of = np.full((len(graph.nodes),) * 2, -1)
    positive, negative = np.flatnonzero(graph.weight > 0), np.flatnonzero(graph.weight < 0)
    link_of[graph.u[positive], graph.v[positive]] = positive
    link_of = np.maximum(link_of, link_of.T)
    first, second = link_of[graph.u[negative]], link_of[graph.v[negative]]
    at, third = np.nonzero((first >= 0) & (second >= 0))
    links = np.column_stack([negative[at], first[at, third], second[at, third]]).ravel()
    entries = np.ones(links.size), links, np.arange(0, links.size + 1, 3)
    return sparse.csr_array(entries, shape=(at.size, graph.u.size))


def _new_search(graph: SignedGraph, has_two_blocks: bool, lengths: np.ndarray) -> _Search:
    n, ends = len(graph.nodes), np.column_stack([graph.u, graph.v]).astype(np.int32)
    order = np.argsort(ends.ravel(), kind="stable")
    return _Search(
        starts=np.searchsorted(ends.ravel()[order], np.arange(n + 1)),
        neighbours=ends[:, ::-1].ravel()[order],
        links=(order // 2).astype(np.int32),
        ends=ends,
        is_negative=(graph.weight < 0).astype(np.int8),
        has_two_blocks=has_two_blocks,
        lengths=lengths,
        room=np.abs(graph.weight),
        distance=np.full(2 * n, np.inf),
        came_by=np.empty(2 * n, np.int32),
        visited=np.empty(2 * n, np.int32),
        link_to_goal=np.full(n, -1, np.int32),
        heap_keys=np.empty(2 * n),
        heap_states=np.empty(2 * n, np.int32),
        place_in_heap=np.full(2 * n, -1, np.int32),
    )


@compiled
def _pack(
    search: _Search,
    through: np.ndarray,
    done: int,
    limit: float,
    shortest_link: float,
    links: np.ndarray,
    stops: np.ndarray,
    amounts: np.ndarray,
) -> tuple[int, int]:
    """Work for a moment. Returns how many of `through` are done, and the number of cycles."""
    n_cycles, work, stops[0] = 0, 0, 0
    while done < through.size and work < _WORK_AT_ONCE and stops[n_cycles] < _LINKS_AT_ONCE:
        link, first = int64(through[done]), int64(stops[n_cycles])
        stop = first
        if search.room[link] > 0 and search.lengths[link] + 2 * shortest_link < limit:
            stop, steps = _shortest_cycle(search, link, limit, shortest_link, links, first)
            work += steps
        if stop == first:
            done += 1
            continue
        amount = np.inf
        for at in range(first, stop):
            amount = min(amount, search.room[links[at]])
        for at in range(first, stop):
            search.room[links[at]] -= amount
        amounts[n_cycles] = amount
        n_cycles += 1
        stops[n_cycles] = stop
    return done, n_cycles


@compiled_part
def _shortest_cycle(
    search: _Search, link: int, limit: float, shortest_link: float, links: np.ndarray, stop: int
) -> tuple[int, int]:
    """Dijkstra's search from one end of a link to the other. Appends the cycle to `links`.

    Returns the new length of `links`, and the work done.
    """
    starts, distance, room, lengths = search.starts, search.distance, search.room, search.lengths
    origin, goal = int64(search.ends[link, 0]), int64(search.ends[link, 1])
    for at in range(starts[goal], starts[goal + 1]):
        if room[search.links[at]] > 0 and search.links[at] != link:
            search.link_to_goal[search.neighbours[at]] = search.links[at]
    state = first = 2 * origin + search.is_negative[link]
    distance[state], search.visited[0] = lengths[link], state
    best, last_state, n_visited, n_queued, work = limit, -1, 1, int64(0), 0
    # The last link is looked up and not searched for, so a triangle costs one node's links.
    while state >= 0 and distance[state] + 2 * shortest_link < best:
        node, n_negative = state // 2, state % 2
        work += starts[node + 1] - starts[node]
        for at in range(starts[node], starts[node + 1]):
            step, other = search.links[at], search.neighbours[at]
            count, length = n_negative + search.is_negative[step], distance[state] + lengths[step]
            reached = 2 * other + count % 2
            if length >= distance[reached] or length + shortest_link >= best or room[step] <= 0:
                continue
            if other in (goal, origin) or (count > 1 and not search.has_two_blocks):
                continue
            if distance[reached] == np.inf:
                search.visited[n_visited] = reached
                n_visited += 1
            distance[reached], search.came_by[reached] = length, step
            n_queued = _queue(search, reached, length, n_queued)
            last = search.link_to_goal[other]
            closes = last >= 0 and count % 2 + search.is_negative[last] == 1
            if closes and length + lengths[last] < best:
                best, last_state = length + lengths[last], reached
        state = _take_nearest(search, n_queued) if n_queued else -1
        n_queued -= 1

    if last_state >= 0:
        links[stop], links[stop + 1] = link, search.link_to_goal[last_state // 2]
        stop += 2
        while last_state != first:
            step = links[stop] = search.came_by[last_state]
            stop += 1
            node = search.ends[step, 0] + search.ends[step, 1] - last_state // 2
            last_state = 2 * node + (last_state + search.is_negative[step]) % 2
    for at in range(n_visited):
        distance[search.visited[at]], search.place_in_heap[search.visited[at]] = np.inf, -1
    for at in range(starts[goal], starts[goal + 1]):
        search.link_to_goal[search.neighbours[at]] = -1
    return stop, work


@compiled_part
def _queue(search: _Search, state: int, key: float, n_queued: int) -> int:
    """Add a state to the binary heap, or lower its key. Returns the heap's new size."""
    keys, states, place_of = search.heap_keys, search.heap_states, search.place_in_heap
    at = int64(place_of[state])
    if at < 0:
        at, n_queued = n_queued, n_queued + 1
    while at > 0 and keys[(at - 1) // 2] > key:
        parent = (at - 1) // 2
        keys[at], states[at], place_of[states[parent]] = keys[parent], states[parent], at
        at = parent
    keys[at], states[at], place_of[state] = key, state, at
    return n_queued


@compiled_part
def _take_nearest(search: _Search, n_queued: int) -> int:
    keys, states, place_of = search.heap_keys, search.heap_states, search.place_in_heap
    nearest, key, state, at = int64(states[0]), keys[n_queued - 1], states[n_queued - 1], int64(0)
    while 2 * at + 1 < n_queued - 1:
        child = 2 * at + 1
        if child + 1 < n_queued - 1 and keys[child + 1] < keys[child]:
            child += 1
        if keys[child] >= key:
            break
        keys[at], states[at], place_of[states[child]] = keys[child], states[child], at
        at = child
    keys[at], states[at], place_of[state] = key, state, at
    return nearest
