"""Vector instructions on words that hold a bit for each of 64 draws, for use inside kernels."""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

DRAWS_IN_A_WORD = 64
_MOST_IN_A_BYTE = 255
_INDEX, _WORD = ir.IntType(32), ir.IntType(64)
_WORDS, _COUNTS = ir.VectorType(_WORD, 8), ir.VectorType(_INDEX, DRAWS_IN_A_WORD)


def _in_every_lane(builder: Any, value: Any, vector: Any) -> Any:
    one = builder.insert_element(vector(None), value, _INDEX(0))
    return builder.shuffle_vector(one, one, ir.VectorType(_INDEX, vector.count)(None))


def _infer_count_bits(
    context: Any, bits: Any, word: Any, start: Any, stop: Any, counts: Any
) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        table = context.make_array(bits)(context, builder, arguments[0])
        out = context.make_array(counts)(context, builder, arguments[4]).data
        word, start, stop = arguments[1:4]
        n_words, step = builder.extract_value(table.shape, 1), _WORD(_MOST_IN_A_BYTE)
        totals = cgutils.alloca_once_value(builder, _COUNTS(None))
        with cgutils.for_range_slice(builder, start, stop, step) as (first, _):
            last = builder.add(first, step)
            last = builder.select(builder.icmp_signed("<", last, stop), last, stop)
            # Byte b of word k counts bit k of byte b.
            bytes_ = cgutils.alloca_once_value(builder, _WORDS(None))
            with cgutils.for_range_slice(builder, first, last, _WORD(1)) as (row, _):
                place = builder.gep(table.data, [builder.add(builder.mul(row, n_words), word)])
                copies = _in_every_lane(builder, builder.load(place), _WORDS)
                shifted = builder.lshr(copies, _WORDS(list(range(8))))
                lowest = builder.and_(shifted, _WORDS([0x0101010101010101] * 8))
                builder.store(builder.add(builder.load(bytes_), lowest), bytes_)
            mixed = builder.bitcast(builder.load(bytes_), ir.VectorType(ir.IntType(8), 64))
            order = _COUNTS([8 * (draw % 8) + draw // 8 for draw in range(DRAWS_IN_A_WORD)])
            more = builder.zext(builder.shuffle_vector(mixed, mixed, order), _COUNTS)
            builder.store(builder.add(builder.load(totals), more), totals)
        builder.store(builder.load(totals), builder.bitcast(out, _COUNTS.as_pointer()), align=4)
        return context.get_dummy_value()

    return types.none(bits, types.int64, types.int64, types.int64, counts), generate


count_bits: Any = intrinsic(_infer_count_bits)
"""``count_bits(bits, word, start, stop, counts)`` counts each bit of ``bits[start:stop, word]``.

`bits` is contiguous, and `counts` is 64 numbers of 32 bits.
"""


def _infer_counts_outside(context: Any, counts: Any, fewest: Any, most: Any, n: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        data = context.make_array(counts)(context, builder, arguments[0]).data
        given = builder.load(builder.bitcast(data, _COUNTS.as_pointer()), align=4)
        fewest, most, n = (_in_every_lane(builder, value, _COUNTS) for value in arguments[1:])
        outside = builder.or_(
            builder.icmp_signed("<", given, fewest), builder.icmp_signed(">", given, most)
        )
        is_used = builder.icmp_signed("<", _COUNTS(list(range(DRAWS_IN_A_WORD))), n)
        return builder.bitcast(builder.and_(outside, is_used), _WORD)

    return types.uint64(counts, types.int32, types.int32, types.int32), generate


counts_outside: Any = intrinsic(_infer_counts_outside)
"""``counts_outside(counts, fewest, most, n)`` has a bit for each such count among the first n."""


def _infer_lowest_bit(context: Any, word: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], cgutils.false_bit)

    return types.uint64(types.uint64), generate


lowest_bit: Any = intrinsic(_infer_lowest_bit)
"""``lowest_bit(word)`` is the place of its lowest 1."""
