"""Vector arithmetic in a fixed order, for use inside kernels.

Numba vectorises a running sum only under ``fastmath``, which lets the optimiser choose the order.
It chooses differently for fresh and for cached code, so two workers would disagree in the last bit.
"""

import functools
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

LANES = 16
_DOUBLE = ir.DoubleType()
_VECTOR = ir.VectorType(_DOUBLE, LANES)


def _fold(operation: str, identity: float) -> Callable[..., float]:
    """Make a function that multiplies equally long arrays elementwise, and folds the result."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        given = zip(signature.args[0], cgutils.unpack_tuple(builder, arguments[0]), strict=True)
        arrays = [context.make_array(kind)(context, builder, value) for kind, value in given]
        combine, size = getattr(builder, operation), arrays[0].nitems

        def accumulate(total: Any, start: Any, stop: Any, step: int) -> None:
            with cgutils.for_range_slice(builder, start, stop, size.type(step)) as (at, _):
                cells = (builder.bitcast(builder.gep(a.data, [at]), total.type) for a in arrays)
                term = functools.reduce(builder.fmul, (builder.load(c, align=8) for c in cells))
                builder.store(combine(builder.load(total), term), total)

        lanes = cgutils.alloca_once_value(builder, _VECTOR([identity] * LANES))
        result = cgutils.alloca_once_value(builder, _DOUBLE(identity))
        whole = builder.and_(size, size.type(-LANES))
        with builder.if_then(builder.icmp_signed(">", whole, size.type(0))):
            accumulate(lanes, size.type(0), whole, LANES)
            vector = builder.load(lanes)
            parts = [builder.extract_element(vector, size.type(lane)) for lane in range(LANES)]
            while half := len(parts) // 2:
                parts = list(map(combine, parts[:half], parts[half:]))
            builder.store(parts[0], result)
        accumulate(result, whole, size, 1)
        return builder.load(result)

    def infer(context: Any, arrays: Any) -> Any:
        if all(array.dtype == types.float64 and array.layout == "C" for array in arrays):
            return types.float64(arrays), generate
        return None

    return intrinsic(infer)


sum_of_products = _fold("fadd", 0.0)
"""``sum_of_products((a, b, ...))`` is the sum of a[i] * b[i] * ..."""

product = _fold("fmul", 1.0)
"""``product((a,))`` is the product of a[i]."""


def _infer_multiply_lanes(context: Any, lanes: Any, coefficients: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
        index = ir.IntType(32)
        start = builder.bitcast(data, _VECTOR.as_pointer())
        places = [builder.gep(start, [index(part)]) for part in range(4)]
        a, b, cosine, sine = (builder.load(place, align=8) for place in places)
        kind = ir.FunctionType(_VECTOR, [_VECTOR] * 3)
        fused = cgutils.get_or_insert_function(builder.module, kind, f"llvm.fmuladd.v{LANES}f64")

        def in_every_lane(value: Any) -> Any:
            first = builder.insert_element(_VECTOR(None), value, index(0))
            return builder.shuffle_vector(first, first, ir.VectorType(index, LANES)(None))

        def multiply_add(*operands: Any) -> Any:
            return builder.call(fused, operands)

        x0, x1, x2, y0, y1 = map(in_every_lane, cgutils.unpack_tuple(builder, arguments[1]))
        x = multiply_add(multiply_add(x2, cosine, x1), cosine, x0)
        y = builder.fmul(sine, multiply_add(y1, cosine, y0))
        builder.store(multiply_add(a, x, builder.fneg(builder.fmul(b, y))), places[0], align=8)
        builder.store(multiply_add(a, y, builder.fmul(b, x)), places[1], align=8)
        return context.get_dummy_value()

    return types.none(lanes, types.UniTuple(types.float64, 5)), generate


multiply_lanes: Any = intrinsic(_infer_multiply_lanes)
"""``multiply_lanes(lanes, (x0, x1, x2, y0, y1))`` multiplies `LANES` complex numbers in place.

`lanes` holds their real parts, their imaginary parts, then cosines c and sines s. The factor is
x0 + x1 c + x2 c^2 + i s (y0 + y1 c).
"""
