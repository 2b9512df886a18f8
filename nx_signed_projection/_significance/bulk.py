"""The distribution of a Poisson-binomial count, all at once and without its far ends.

Every term is positive, so the chances keep their relative precision but for what is cut off.
"""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from .._support.compile import compiled_part

GROUP = 4
"""Trials are taken so many at a time."""
_WIDTH = 8
_TRIALS_BETWEEN_CUTS = 8 * GROUP
SPARE = 2 * _WIDTH + GROUP
"""How many more places than trials a distribution needs."""


@compiled_part
def whole_groups(n_trials: int) -> int:
    """The room that so many trials need."""
    return (n_trials + GROUP - 1) & -GROUP


@compiled_part
def fill_bulk(
    q: np.ndarray, r: np.ndarray, start: int, n: int, negligible: float, mass: np.ndarray
) -> tuple[int, int]:
    """Set ``mass[GROUP + c]`` to the chance of c successes, and return the range of c that is set.

    The n trials begin at `start`. `mass` must hold zeros, and keeps them outside that range.
    """
    for trial in range(start + n, start + whole_groups(n)):
        q[trial], r[trial] = 1.0, 0.0  # Trials that always succeed fill the last group up.
    # Trials to come count as successes, so each failure moves chance one place down.
    low, high = GROUP + n, GROUP + n + 1
    mass[low] = 1.0
    for first in range(0, n, GROUP):
        low -= GROUP
        _take_group(mass, low, high, q, r, start + first)
        if (first + GROUP) % _TRIALS_BETWEEN_CUTS == 0:
            while mass[low] < negligible:
                mass[low], low = 0.0, low + 1
            while mass[high - 1] < negligible:
                mass[high - 1], high = 0.0, high - 1
    return max(low - GROUP, 0), high - GROUP


def _generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    vector, index = ir.VectorType(ir.DoubleType(), _WIDTH), ir.IntType(32)
    kind = ir.FunctionType(vector, [vector] * 3)
    fused = cgutils.get_or_insert_function(builder.module, kind, f"llvm.fmuladd.v{_WIDTH}f64")
    mass, q, r = (
        context.make_array(signature.args[at])(context, builder, arguments[at]).data
        for at in (0, 3, 4)
    )
    low, high, first = arguments[1], arguments[2], arguments[5]

    def place(array: Any, start: Any, offset: int) -> Any:
        return builder.gep(array, [builder.add(start, start.type(offset))])

    def times(one: list[Any], other: list[Any]) -> list[Any]:
        """The product of two polynomials."""
        terms: dict[int, Any] = {}
        for i, a in enumerate(one):
            for j, b in enumerate(other):
                term = builder.fmul(a, b)
                terms[i + j] = builder.fadd(terms[i + j], term) if i + j in terms else term
        return list(terms.values())

    def in_every_lane(value: Any) -> Any:
        one = builder.insert_element(vector(None), value, index(0))
        return builder.shuffle_vector(one, one, ir.VectorType(index, _WIDTH)(None))

    trials = [[builder.load(place(own, first, k)) for own in (q, r)] for k in range(GROUP)]
    by_failures = list(map(in_every_lane, times(times(*trials[:2]), times(*trials[2:]))))
    with cgutils.for_range_slice(builder, low, high, low.type(_WIDTH)) as (at, _):
        places = [
            builder.bitcast(place(mass, at, k), vector.as_pointer()) for k in range(GROUP + 1)
        ]
        total = builder.fmul(by_failures[0], builder.load(places[0], align=8))
        for chance, above in zip(by_failures[1:], places[1:], strict=True):
            total = builder.call(fused, [chance, builder.load(above, align=8), total])
        builder.store(total, places[0], align=8)
    return context.get_dummy_value()


def _infer(context: Any, mass: Any, low: Any, high: Any, q: Any, r: Any, first: Any) -> Any:
    if all(array.layout == "C" for array in (mass, q, r)):
        return types.none(mass, types.int64, types.int64, q, r, types.int64), _generate
    return None


_take_group: Any = intrinsic(_infer)
"""``_take_group(mass, low, high, q, r, first)`` adds the group of trials that starts at `first`."""
