"""Exact draws that keep every tie and every signed degree, by reversing directed loops.

A positive tie is an arc from its node to its item, and a negative one points back. Reversing a
closed walk then changes signs but no degree, and such walks connect all matrices with these
degrees.

Each vertex keeps the arcs that leave it in a queue, in random order. A walk carries one arc. It
redraws that arc's sign from the fitted chances, and crosses it if the sign changed. Then it puts
the arc at the back of the queue where it stands, and takes the front one. It ends when it is back
at its start. Around a closed walk the fitted odds multiply to 1, so the walk is exactly as likely
as its reverse is with every queue reversed. That makes a draw reversible, with the uniform law.

The queues give every tie its turn before any has many, and read the memory in order. Walks start
at hubs, which are soon found again, so that a draw is many short walks and not a few of uncertain
length. A walk that takes very long is undone, which keeps the law too, since a walk and its reverse
are equally long.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import maximum_flow

from .._support.compile import compiled, int64
from .._support.components import components
from .._support.random_stream import below, new_stream, uniform
from .._support.simd import prefetch
from .shuffles import with_signs

SWEEPS = 2
"""About how often each tie is redrawn in one draw."""

_SPARE_LOOPS = 6
"""Added to each sweep, for components so thin that few of their walks lead anywhere."""
_LEAST_STEPS = 1000
"""In a sweep. Tiny matrices have few walks to average over, and more cost next to nothing."""
_MOST_STEPS_PER_ARC = 4
"""In one walk."""
_MISSED_SHARE, _MOST_TURNS = 0.01, 20
"""A draw is lengthened until so few ties miss their turn, or the average tie has so many."""
_TOO_FEW_FOR_A_TRIAL = 150
"""Arcs. The longest draw then costs less than a trial to see whether a shorter one would do."""
_ARCS_IN_TRIALS, _MOST_TRIALS = 200_000, 6
"""On small data one trial can be lucky."""

_ARC = np.dtype([("chance", np.float64), ("head", np.uint32), ("code", np.uint32)])
"""`chance` is that of the other sign. `code` is twice the tie's number, plus 1 if negative."""
_QUEUE = np.dtype([(name, np.uint32) for name in ("start", "stop", "front", "turns")])
"""A ring of places among the arcs, and how many arcs were taken from it."""
_PART = np.dtype([(name, np.int64) for name in ("first_arc", "n_arcs", "n_loops", "longest")])
"""A strong component, with the walks of one sweep and the most steps of one walk."""
_ARCS_AHEAD = 4
"""One cache line."""


class _Network(NamedTuple):
    """The ties whose sign can change."""

    place: np.ndarray
    """Among all ties."""
    ends: np.ndarray
    chances: np.ndarray
    hub: np.ndarray
    """For each vertex, the one with the most arcs among itself and its neighbours."""


def arc_components(matrix: sparse.csr_array) -> tuple[np.ndarray, np.ndarray]:
    """Return each tie's row and item as 2 x ties vertices, and each vertex's strong component.

    A tie lies on a loop, so that its sign is free, exactly when its ends share a component.
    """
    rows = np.repeat(np.arange(matrix.shape[0], dtype=np.int32), np.diff(matrix.indptr))
    ends = np.stack([rows, matrix.indices + matrix.shape[0]])
    tails, heads = np.where(matrix.data > 0, ends, ends[::-1])
    return ends, components(tails, heads, sum(matrix.shape), strong=True)


class SignLoops:
    def __init__(
        self, matrix: sparse.csr_array, positive: np.ndarray, negative: np.ndarray
    ) -> None:
        """`positive` and `negative` are each tie's fitted chances."""
        ends, component = arc_components(matrix)
        free = np.flatnonzero(component[ends[0]] == component[ends[1]])
        self.is_rigid, self._n_ties = not free.size, matrix.nnz
        # Components are named after their first vertex, since SciPy's names follow the signs.
        component = np.unique(component, return_index=True)[1][component]
        # Vertices are numbered by component, which makes each component's arcs contiguous.
        order = np.argsort(component, kind="stable")
        number = np.argsort(order).astype(np.uint32)
        self._part = np.unique(component[order], return_inverse=True)[1]

        rows, items = number[ends[0, free]], number[ends[1, free]]
        tails = np.where(matrix.data[free] > 0, rows, items)
        self._n_leaving = np.bincount(tails, minlength=order.size).astype(np.int64)
        self._network = _Network(
            place=free,
            ends=np.column_stack([rows, items]),
            chances=np.column_stack([positive[free], negative[free]]),
            hub=_hubs(rows, items, self._n_leaving),
        )
        self._queues = np.zeros(order.size, dtype=_QUEUE)
        self._queues["stop"] = np.cumsum(self._n_leaving)
        self._queues["start"] = self._queues["front"] = self._queues["stop"] - self._n_leaving

    def _by_part(self, per_vertex: np.ndarray) -> np.ndarray:
        """Sum over each component that has arcs."""
        return np.bincount(self._part, per_vertex)[np.bincount(self._part) > 1]

    @cached_property
    def _plan(self) -> np.ndarray:
        """The components, with enough walks in each.

        Where the ties form a chain or clumps, walks stay near their start, and a trial shows how
        many more it takes. The plan must be the same for all matrices with these degrees, so the
        trial does not start from the data. To stop a draw by its steps would favour short walks.
        """
        n_leaving, n_arcs = self._n_leaving, self._by_part(self._n_leaving)
        # A vertex is found again after about as many steps as there are arcs for each of its own.
        usual_length = self._by_part(n_leaving / np.maximum(n_leaving[self._network.hub], 1))
        plan = np.empty(n_arcs.size, dtype=_PART)
        plan["first_arc"], plan["n_arcs"] = np.cumsum(n_arcs) - n_arcs, n_arcs
        plan["n_loops"] = n_arcs / usual_length + _SPARE_LOOPS
        plan["longest"] = _MOST_STEPS_PER_ARC * n_arcs

        if n_arcs.sum() <= _TOO_FEW_FOR_A_TRIAL:
            plan["n_loops"] = plan["n_loops"] * max(
                _MOST_TURNS / SWEEPS, _LEAST_STEPS / n_arcs.sum()
            )
            return plan

        signs, rng = self._signs_from_degrees(), np.random.default_rng(0)
        n_trials = int(np.clip(_ARCS_IN_TRIALS // n_arcs.sum(), 1, _MOST_TRIALS))
        turns = np.array([self._walk(signs, plan, rng) for _ in range(n_trials)])
        missed = self._by_part(np.maximum(n_leaving - turns, 0).mean(axis=0)) / n_arcs
        needed = np.log(_MISSED_SHARE) / np.log(np.maximum(missed, _MISSED_SHARE))
        affordable = _MOST_TURNS * n_arcs / self._by_part(turns.mean(axis=0))
        least = max(1, _LEAST_STEPS / n_arcs.sum())
        plan["n_loops"] = plan["n_loops"] * np.maximum(np.minimum(needed, affordable), least)
        return plan

    def _signs_from_degrees(self) -> np.ndarray:
        """Signs for the free ties, as a flow that sees nothing of the data but their degrees."""
        rows, items = self._network.ends.T.astype(np.int32)
        n_leaving = self._n_leaving
        source, sink = n_leaving.size, n_leaving.size + 1
        n_of_item = np.bincount(items, minlength=source)
        givers, takers = np.flatnonzero(n_of_item == 0), np.flatnonzero(n_of_item)
        tails = np.concatenate([rows, np.full(givers.size, source), takers], dtype=np.int32)
        heads = np.concatenate([items, givers, np.full(takers.size, sink)], dtype=np.int32)
        room = [np.ones_like(rows), n_leaving[givers], (n_of_item - n_leaving)[takers]]
        network = sparse.csr_array(
            (np.concatenate(room, dtype=np.int32), (tails, heads)), shape=(sink + 1, sink + 1)
        )
        signs = np.zeros(self._n_ties, dtype=np.int8)
        signs[self._network.place] = 2 * maximum_flow(network, source, sink).flow[rows, items] - 1
        return signs

    def draw(self, start: sparse.csr_array, rng: np.random.Generator) -> sparse.csr_array:
        signs = start.data.copy()
        if not self.is_rigid:
            self._walk(signs, self._plan, rng)
        return with_signs(start, signs)

    def _walk(self, signs: np.ndarray, plan: np.ndarray, rng: np.random.Generator) -> np.ndarray:
        """Change `signs` in place, and return how many arcs were taken at each vertex."""
        arcs, stream = np.empty(self._network.place.size, dtype=_ARC), new_stream(rng)
        queues, trail = self._queues.copy(), np.empty(plan["longest"].max(), dtype=np.uint32)
        _fill_queues(self._network, signs, stream, arcs, queues)
        for _ in range(SWEEPS):  # One at a time, so that Ctrl-C is heard.
            _reverse_loops(self._network, plan, stream, arcs, queues, trail)
        _read_signs(arcs, self._network.place, signs)
        return queues["turns"]


def _hubs(rows: np.ndarray, items: np.ndarray, n_leaving: np.ndarray) -> np.ndarray:
    by_size = np.argsort(n_leaving, kind="stable").astype(np.uint32)
    rank = np.argsort(by_size)
    best = rank.copy()
    np.maximum.at(best, rows, rank[items])
    np.maximum.at(best, items, rank[rows])
    return by_size[best]


@compiled
def _fill_queues(
    ties: _Network, signs: np.ndarray, stream: np.ndarray, arcs: np.ndarray, queues: np.ndarray
) -> None:
    for tie in range(ties.place.size):
        side = np.uint64(signs[ties.place[tie]] < 0)
        other = np.uint64(1) - side
        queue = queues[ties.ends[tie, side]]
        arc = arcs[queue["front"]]
        queue["front"] += 1
        arc["chance"], arc["head"] = ties.chances[tie, other], ties.ends[tie, other]
        arc["code"] = 2 * tie + (side > 0)
    for vertex in range(queues.size):
        queue = queues[vertex]
        queue["front"] = queue["start"]
        for place in range(queue["start"], queue["stop"]):
            a, b = arcs[place], arcs[place + below(stream, queue["stop"] - int64(place))]
            a["chance"], b["chance"] = b["chance"], a["chance"]
            a["head"], b["head"] = b["head"], a["head"]
            a["code"], b["code"] = b["code"], a["code"]


@compiled
def _reverse_loops(
    ties: _Network,
    plan: np.ndarray,
    stream: np.ndarray,
    arcs: np.ndarray,
    queues: np.ndarray,
    trail: np.ndarray,
) -> None:
    """`trail` is room for the vertices at which a walk changes arcs."""
    one = np.uint32(1)
    for number in range(plan.size):
        part, longest = plan[number], plan[number]["longest"]
        for _ in range(part["n_loops"]):
            code = arcs[part["first_arc"] + below(stream, part["n_arcs"])]["code"]
            at = origin = ties.hub[ties.ends[code >> 1, code & 1]]
            queue, steps = queues[origin], 0
            queue["turns"] += one
            first = arcs[queue["start"] + below(stream, int64(queue["stop"] - queue["start"]))]
            chance, head, code = first["chance"], first["head"], first["code"]
            while True:
                if uniform(stream) < chance:
                    chance, head, code, at = 1 - chance, at, code ^ one, head
                if at == origin or steps == longest:
                    break
                trail[steps], queue = at, queues[at]
                steps += 1
                queue["turns"] += one
                arc, behind = arcs[queue["front"]], np.uint32(queue["front"] + one)
                prefetch(arcs, behind + _ARCS_AHEAD)
                queue["front"] = queue["start"] if behind == queue["stop"] else behind
                chance, arc["chance"] = arc["chance"], chance
                head, arc["head"] = arc["head"], head
                code, arc["code"] = arc["code"], code
            if at == origin:
                first["chance"], first["head"], first["code"] = chance, head, code
                continue
            for step in range(steps - 1, -1, -1):
                if at != trail[step]:
                    chance, head, code, at = 1 - chance, at, code ^ one, head
                queue = queues[at]
                if queue["front"] == queue["start"]:
                    queue["front"] = queue["stop"]
                queue["front"] -= 1
                arc = arcs[queue["front"]]
                chance, arc["chance"] = arc["chance"], chance
                head, arc["head"] = arc["head"], head
                code, arc["code"] = arc["code"], code


@compiled
def _read_signs(arcs: np.ndarray, place: np.ndarray, signs: np.ndarray) -> None:
    for at in range(arcs.size):
        code = arcs[at]["code"]
        signs[place[code >> 1]] = 1 - 2 * (code & 1)
