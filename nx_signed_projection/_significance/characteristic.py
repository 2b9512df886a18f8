"""The characteristic function of a Poisson-binomial count, at `LANES` points at once."""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from .._support.compile import compiled_part, int64
from .._support.simd import LANES, VECTOR

REAL, IMAGINARY, COSINES, SINES, _SPARE_Q = range(0, 5 * LANES, LANES)
_BATCH = 4 * LANES
_SPARE_R, LANE_SPACE = _SPARE_Q + _BATCH, _SPARE_Q + 2 * _BATCH
"""Where the values, their points, and a last batch of trials lie in the scratch space."""


@compiled_part
def end_of_weight(weight: np.ndarray, start: int) -> int:
    """Where the run of equal weights that includes `start` ends."""
    low, high = start + 1, weight.size
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if weight[middle] == weight[start] else (low, middle)
    return low


@compiled_part
def characteristic_function(
    q: np.ndarray, r: np.ndarray, weight: np.ndarray, lanes: np.ndarray
) -> int:
    """Multiply (r + q z) ** weight over the trials, at the points z given in `lanes`.

    The product is left divided by a power of z, which is returned.
    """
    for lane in range(LANES):
        lanes[REAL + lane], lanes[IMAGINARY + lane] = 1.0, 0.0
    start, power, centre = int64(0), weight[0], 0
    while True:
        end = start
        if start < q.size and weight[start] == power:
            end = end_of_weight(weight, start)
        for at in range(start, end, _BATCH):
            n_groups, own_q, own_r = min(LANES, (end - at + 3) // 4), q[at:], r[at:]
            if at + _BATCH > end:  # Trials that always fail fill the last groups up.
                own_q, own_r = lanes[_SPARE_Q:], lanes[_SPARE_R:]
                for k in range(_BATCH):
                    own_q[k], own_r[k] = 0.0, 1.0
                for k in range(end - at):
                    place = k // 4 + LANES * (k % 4)
                    own_q[place], own_r[place] = q[at + k], r[at + k]
            _multiply_by_groups(lanes, own_q, own_r, n_groups)
            centre += 2 * n_groups
        if power <= 1:
            return centre
        start, power, centre = end, power / 2, 2 * centre
        for lane in range(LANES):
            a, b = lanes[REAL + lane], lanes[IMAGINARY + lane]
            lanes[REAL + lane], lanes[IMAGINARY + lane] = a * a - b * b, 2 * a * b


def _generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    index, kind = ir.IntType(32), ir.FunctionType(VECTOR, [VECTOR] * 3)
    fused = cgutils.get_or_insert_function(builder.module, kind, f"llvm.fmuladd.v{LANES}f64")

    def places(argument: int) -> list[Any]:
        array = context.make_array(signature.args[argument])(context, builder, arguments[argument])
        start = builder.bitcast(array.data, VECTOR.as_pointer())
        return [builder.gep(start, [index(part)]) for part in range(4)]

    def multiply_add(*operands: Any) -> Any:
        return builder.call(fused, operands)

    def times(first: list[Any], second: list[Any]) -> list[Any]:
        """The product of two polynomials."""
        terms: dict[int, Any] = {}
        for i, a in enumerate(first):
            for j, b in enumerate(second):
                terms[i + j] = (
                    multiply_add(a, b, terms[i + j]) if i + j in terms else builder.fmul(a, b)
                )
        return list(terms.values())

    def in_every_lane(stored: Any, lane: Any) -> Any:
        value = builder.load(
            builder.gep(builder.bitcast(stored, ir.DoubleType().as_pointer()), [lane])
        )
        first = builder.insert_element(VECTOR(None), value, index(0))
        return builder.shuffle_vector(first, first, ir.VectorType(index, LANES)(None))

    state, q, r = ([builder.load(place, align=8) for place in places(at)] for at in range(3))
    trials = [list(trial) for trial in zip(r, q, strict=True)]
    p0, p1, p2, p3, p4 = times(times(*trials[:2]), times(*trials[2:]))
    outer, tilt = builder.fadd(p0, p4), builder.fsub(p4, p0)
    even = builder.fsub(p2, outer), builder.fadd(p1, p3), builder.fadd(outer, outer)
    odd = builder.fsub(p3, p1), builder.fadd(tilt, tilt)
    real, imaginary, *coefficients = (
        cgutils.alloca_once_value(builder, value) for value in (*state[:2], *even, *odd)
    )
    cosine, sine = state[2:]
    with cgutils.for_range(builder, arguments[3]) as group:
        x0, x1, x2, y0, y1 = (in_every_lane(stored, group.index) for stored in coefficients)
        x = multiply_add(multiply_add(x2, cosine, x1), cosine, x0)
        y = builder.fmul(sine, multiply_add(y1, cosine, y0))
        a, b = builder.load(real), builder.load(imaginary)
        builder.store(multiply_add(a, x, builder.fneg(builder.fmul(b, y))), real)
        builder.store(multiply_add(a, y, builder.fmul(b, x)), imaginary)
    for part, place in zip((real, imaginary), places(0), strict=False):
        builder.store(builder.load(part), place, align=8)
    return context.get_dummy_value()


def _infer(context: Any, lanes: Any, q: Any, r: Any, n_groups: Any) -> Any:
    if all(array.layout == "C" for array in (lanes, q, r)):
        return types.none(lanes, q, r, types.int64), _generate
    return None


_multiply_by_groups: Any = intrinsic(_infer)
"""``_multiply_by_groups(lanes, q, r, n)`` multiplies the values by n groups of four trials.

Group g is the trials g, g + LANES and so on. Four trials make one real polynomial. Divided by
z ** 2 it is x0 + x1 cos + x2 cos ** 2 + i sin (y0 + y1 cos), which saves most of the arithmetic.
"""
