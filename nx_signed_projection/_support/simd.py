"""Vector arithmetic in a fixed order, for use inside kernels.

Numba vectorises a running sum only under ``fastmath``, which lets the optimiser choose the order.
It chooses differently for fresh and for cached code, so two workers would disagree in the last bit.
"""

import functools
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

LANES = 16
_DOUBLE = ir.DoubleType()
VECTOR = ir.VectorType(_DOUBLE, LANES)


def _fold(operation: str, identity: float, *terms: tuple[int, ...]) -> Any:
    """Make a function that multiplies equally long arrays elementwise, and folds the result.

    With `terms`, it returns a result for each, in one pass. A term lists the arrays to multiply.
    """

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        given = zip(signature.args[0], cgutils.unpack_tuple(builder, arguments[0]), strict=True)
        arrays = [context.make_array(kind)(context, builder, value) for kind, value in given]
        combine, size = getattr(builder, operation), arrays[0].nitems
        factors = terms or (tuple(range(len(arrays))),)

        def accumulate(totals: list[Any], start: Any, stop: Any, step: int) -> None:
            with cgutils.for_range_slice(builder, start, stop, size.type(step)) as (at, _):
                cells = (builder.bitcast(builder.gep(a.data, [at]), totals[0].type) for a in arrays)
                values = [builder.load(cell, align=8) for cell in cells]
                for total, own in zip(totals, factors, strict=True):
                    term = functools.reduce(builder.fmul, (values[array] for array in own))
                    builder.store(combine(builder.load(total), term), total)

        lanes = [cgutils.alloca_once_value(builder, VECTOR([identity] * LANES)) for _ in factors]
        results = [cgutils.alloca_once_value(builder, _DOUBLE(identity)) for _ in factors]
        whole = builder.and_(size, size.type(-LANES))
        with builder.if_then(builder.icmp_signed(">", whole, size.type(0))):
            accumulate(lanes, size.type(0), whole, LANES)
            for vector, result in zip(map(builder.load, lanes), results, strict=True):
                parts = [builder.extract_element(vector, size.type(lane)) for lane in range(LANES)]
                while half := len(parts) // 2:
                    parts = list(map(combine, parts[:half], parts[half:]))
                builder.store(parts[0], result)
        accumulate(results, whole, size, 1)
        found = [builder.load(result) for result in results]
        return context.make_tuple(builder, signature.return_type, found) if terms else found[0]

    def infer(context: Any, arrays: Any) -> Any:
        if all(array.dtype == types.float64 and array.layout == "C" for array in arrays):
            result = types.UniTuple(types.float64, len(terms)) if terms else types.float64
            return result(arrays), generate
        return None

    return intrinsic(infer)


sum_of_products = _fold("fadd", 0.0)
"""``sum_of_products((a, b, ...))`` is the sum of a[i] * b[i] * ..."""

weighted_sums = _fold("fadd", 0.0, (0, 1), (0, 2), (0, 1, 2))
"""``weighted_sums((w, a, b))`` are the sums of w[i] * a[i], w[i] * b[i] and w[i] * a[i] * b[i]."""

product = _fold("fmul", 1.0)
"""``product((a,))`` is the product of a[i]."""


def _infer_prefetch(context: Any, array: Any, at: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
        place = builder.bitcast(builder.gep(data, [arguments[1]]), cgutils.voidptr_t)
        word = ir.IntType(32)
        kind = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t, word, word, word])
        hint = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        for_reading, keep_close, is_data = word(0), word(3), word(1)
        builder.call(hint, [place, for_reading, keep_close, is_data])
        return context.get_dummy_value()

    return types.none(array, types.int64), generate


prefetch: Any = intrinsic(_infer_prefetch)
"""``prefetch(array, at)`` asks for an element to be cached. `at` may lie beyond the array."""
