"""Exact draws that keep every tie and every signed degree, by reversing directed loops.

A positive tie is an arc from its node to its item, and a negative one points back. Reversing a
closed walk then changes signs but no degree, and such walks connect all matrices with these
degrees.

A walk leaves a vertex by a random arc, which it reverses, until it is back at its start. Left
alone it would linger where one sign is rare, for a time exponential in the spread of the fitted
logits. So a step is accepted by Metropolis's rule on the tie's fitted odds. Around a closed walk
those odds multiply to 1, and the uniform law stays stationary; but every tie is now tried equally
often, and a walk takes about as many steps as its component has vertices. One that takes many
times more is undone, which keeps the law too, since a walk and its reverse are equally long.
"""

from functools import cached_property

import numpy as np
from scipy import sparse

from .._support.compile import compiled
from .._support.components import components
from .._support.random_stream import below, new_stream, uniform
from .shuffles import with_signs

SWEEPS = 10
"""About how often each tie is tried in one draw."""

_SPARE_LOOPS = 4
"""Added to each sweep, for components so thin that few of their walks lead anywhere."""
_MOST_STEPS_PER_VERTEX = 10

_ARC = np.dtype([("odds", np.float64), ("head", np.int32), ("code", np.uint32)])
"""`odds` favour the reversal. `code` is twice the tie's number, plus 1 if it is negative."""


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
        self._free = np.flatnonzero(component[ends[0]] == component[ends[1]])
        self.is_rigid = not self._free.size
        # Vertices are numbered by component, which makes each component's arcs contiguous.
        number = np.argsort(np.argsort(component, kind="stable")).astype(np.int32)
        self._ends = np.ascontiguousarray(number[ends[:, self._free]].T)
        self._chances = np.column_stack([positive[self._free], negative[self._free]])
        tails = np.where(matrix.data[self._free] > 0, *self._ends.T)
        self._starts = np.concatenate([[0], np.cumsum(np.bincount(tails, minlength=number.size))])
        n_vertices = np.bincount(component)
        n_arcs = np.bincount(component[ends[0, self._free]], minlength=n_vertices.size)
        n_loops = n_arcs // n_vertices + _SPARE_LOOPS
        parts = np.cumsum(n_arcs) - n_arcs, n_arcs, n_loops, _MOST_STEPS_PER_VERTEX * n_vertices
        self._rough_plan = np.column_stack(parts)[n_arcs > 0]
        self._matrix = matrix

    @cached_property
    def _plan(self) -> np.ndarray:
        """For each component: its first arc, its arcs, the loops of a sweep, and their longest.

        A trial run fixes the loops. To stop a draw by its steps would favour short loops.
        """
        plan = self._rough_plan.copy()
        n_steps = self._walk(self._matrix, plan, 2, np.random.default_rng(0))[1] / 2
        plan[:, 2] = np.ceil(plan[:, 2] * np.maximum(plan[:, 1] / n_steps, 1))
        return plan

    def draw(self, start: sparse.csr_array, rng: np.random.Generator) -> sparse.csr_array:
        codes, signs = self._walk(start, self._plan, SWEEPS, rng)[0]["code"], start.data.copy()
        signs[self._free[codes >> 1]] = 1 - 2 * (codes & 1).astype(np.int8)
        return with_signs(start, signs)

    def _walk(
        self, start: sparse.csr_array, plan: np.ndarray, n_sweeps: int, rng: np.random.Generator
    ) -> tuple[np.ndarray, np.ndarray]:
        """Return the arcs, and the steps taken in each component."""
        arcs, stream = np.empty(self._free.size, dtype=_ARC), new_stream(rng)
        n_steps = np.zeros(len(plan), dtype=np.int64)
        longest = plan[:, 3].max(initial=0)
        trail = np.empty(longest, dtype=np.int64), np.empty(longest, dtype=_ARC)
        _lay_arcs(self._ends, self._chances, start.data[self._free], self._starts.copy(), arcs)
        for _ in range(n_sweeps):
            _reverse_loops(arcs, self._starts, self._ends, plan, stream, trail, n_steps)
        return arcs, n_steps


@compiled
def _lay_arcs(
    ends: np.ndarray, chances: np.ndarray, signs: np.ndarray, vacant: np.ndarray, arcs: np.ndarray
) -> None:
    """List the arcs by their tails."""
    for tie in range(signs.size):
        side = 1 if signs[tie] < 0 else 0
        arc = arcs[vacant[ends[tie, side]]]
        vacant[ends[tie, side]] += 1
        arc["odds"] = chances[tie, 1 - side] / chances[tie, side]
        arc["head"], arc["code"] = ends[tie, 1 - side], 2 * tie + side


@compiled
def _reverse_loops(
    arcs: np.ndarray,
    starts: np.ndarray,
    ends: np.ndarray,
    plan: np.ndarray,
    stream: np.ndarray,
    trail: tuple[np.ndarray, np.ndarray],
    n_steps: np.ndarray,
) -> None:
    """`trail` is room for the places that a walk changes, and for what they held."""
    places, held = trail
    for part in range(plan.shape[0]):
        for _ in range(plan[part, 2]):
            n_steps[part] += 1
            first = arcs[plan[part, 0] + below(stream, plan[part, 1])]
            if uniform(stream) >= first["odds"]:
                continue
            origin, at = ends[first["code"] >> 1, first["code"] & 1], first["head"]
            # The arc just reversed is carried along, as one more way out of the current vertex.
            odds, head, code = 1 / first["odds"], origin, first["code"] ^ 1
            steps = n_changed = 0
            while at != origin and steps < plan[part, 3]:
                n_out, steps = starts[at + 1] - starts[at], steps + 1
                draw = uniform(stream) * (n_out + 1)
                choice = int(draw)
                if choice == n_out:
                    if draw - choice < odds:
                        odds, head, code, at = 1 / odds, at, code ^ 1, head
                    continue
                arc = arcs[starts[at] + choice]
                if draw - choice < arc["odds"]:
                    places[n_changed], held[n_changed] = starts[at] + choice, arc
                    taken, n_changed = held[n_changed], n_changed + 1
                    arc["odds"], arc["head"], arc["code"] = odds, head, code
                    odds, head, code, at = 1 / taken["odds"], at, taken["code"] ^ 1, taken["head"]
            n_steps[part] += steps
            if at == origin:
                first["odds"], first["head"], first["code"] = odds, head, code
            else:
                for change in range(n_changed - 1, -1, -1):
                    arcs[places[change]] = held[change]
