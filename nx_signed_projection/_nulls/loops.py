"""Exact draws that keep every tie and every signed degree, by reversing directed loops.

A positive tie is an arc from its node to its item, and a negative one points back. Reversing a
closed walk then changes signs but no degree, and such walks connect all matrices with these
degrees.

A walk leaves a vertex by a random arc, which it reverses, until it is back at its start. Left
alone it would linger where one sign is rare, for a time exponential in the spread of the fitted
logits. So a step is accepted by Metropolis's rule on the tie's fitted odds. Around a closed walk
those odds multiply to 1, and the uniform law stays stationary; but every tie is now tried equally
often, and a walk takes about as many steps as its component has vertices.
"""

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
        # A fixed number of loops: to stop after a number of steps would favour short ones.
        n_loops = -(-n_arcs // n_vertices) + _SPARE_LOOPS
        self._plan = np.column_stack([np.cumsum(n_arcs) - n_arcs, n_arcs, n_loops])[n_arcs > 0]
        self._sweeps = SWEEPS

    def draw(self, start: sparse.csr_array, rng: np.random.Generator) -> sparse.csr_array:
        arcs, stream = np.empty(self._free.size, dtype=_ARC), new_stream(rng)
        _lay_arcs(self._ends, self._chances, start.data[self._free], self._starts.copy(), arcs)
        for _ in range(self._sweeps):
            _reverse_loops(arcs, self._starts, self._ends, self._plan, stream)
        signs = start.data.copy()
        signs[self._free[arcs["code"] >> 1]] = 1 - 2 * (arcs["code"] & 1).astype(np.int8)
        return with_signs(start, signs)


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
    arcs: np.ndarray, starts: np.ndarray, ends: np.ndarray, plan: np.ndarray, stream: np.ndarray
) -> None:
    for part in range(plan.shape[0]):
        for _ in range(plan[part, 2]):
            first = arcs[plan[part, 0] + below(stream, plan[part, 1])]
            if uniform(stream) >= first["odds"]:
                continue
            origin, at = ends[first["code"] >> 1, first["code"] & 1], first["head"]
            # The arc just reversed is carried along, as one more way out of the current vertex.
            odds, head, code = 1 / first["odds"], origin, first["code"] ^ 1
            while at != origin:
                n_out = starts[at + 1] - starts[at]
                draw = uniform(stream) * (n_out + 1)
                choice = int(draw)
                if choice == n_out:
                    if draw - choice < odds:
                        odds, head, code, at = 1 / odds, at, code ^ 1, head
                    continue
                arc = arcs[starts[at] + choice]
                if draw - choice < arc["odds"]:
                    taken = arc["odds"], arc["head"], arc["code"]
                    arc["odds"], arc["head"], arc["code"] = odds, head, code
                    odds, head, code, at = 1 / taken[0], at, taken[2] ^ 1, taken[1]
            first["odds"], first["head"], first["code"] = odds, head, code
