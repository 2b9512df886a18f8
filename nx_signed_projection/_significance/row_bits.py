"""Each row as a bit for each item, from which a pair's counts and trials are read directly.

Where pairs share many of the items, that beats walking down the columns: 64 items are counted at
once, and only one pair's trials are held at a time, so they stay in the cache.
"""

from typing import Any, NamedTuple

import numpy as np
from numba import types
from numba.extending import intrinsic
from scipy import sparse

from .._nulls.trials import TieTrials
from .._support.compile import compiled_part

ITEMS_IN_A_WORD = 64


def as_bits(matrix: sparse.csr_array, is_set: np.ndarray) -> np.ndarray:
    """Rows x words, given a truth value for each tie."""
    n_rows, n_items = matrix.shape
    width = n_items + -n_items % ITEMS_IN_A_WORD
    cells = sparse.csr_array((is_set, matrix.indices, matrix.indptr), shape=(n_rows, width))
    return np.packbits(cells.toarray(), axis=1, bitorder="little").view("<u8")


class RowBits(NamedTuple):
    """It holds no signs, so it serves every draw that keeps the ties."""

    tied: np.ndarray
    first: np.ndarray
    second: np.ndarray
    """As in `TieTrials`, but flat."""

    @classmethod
    def of(cls, matrix: sparse.csr_array, trials: TieTrials) -> "RowBits":
        """The items of each row must be in ascending order."""
        return cls(as_bits(matrix, matrix.data != 0), trials.first.ravel(), trials.second.ravel())


NO_BITS = RowBits(np.empty((0, 0), dtype=np.uint64), np.empty(0), np.empty(0))
"""Of the same type as any other, so that one compiled kernel serves with and without bits."""


def _infer_count_ones(context: Any, word: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.ctpop(arguments[0])

    return types.uint64(types.uint64), generate


_count_ones: Any = intrinsic(_infer_count_ones)


@compiled_part
def count_by_bits(
    tied: np.ndarray, positive: np.ndarray, i: int, low: int, high: int, counts: np.ndarray
) -> None:
    """Count as `count_shared` does, for the rows from `low` up to `high`."""
    for j in range(low, high):
        both = np.uint64(0)
        for word in range(tied.shape[1]):
            shared = tied[i, word] & tied[j, word]
            same = shared & ~(positive[i, word] ^ positive[j, word])
            both += _count_ones(shared) + (_count_ones(same) << np.uint64(32))
        counts[j - low] = both


@compiled_part
def write_trials(
    bits: RowBits, row_starts: np.ndarray, i: int, j: int, q: np.ndarray, r: np.ndarray
) -> None:
    """Put the chances to agree and to differ on each shared item at the start of `q` and `r`."""
    first, second, trial, one = bits.first, bits.second, np.uint64(0), np.uint64(1)
    own_start, other_start = np.uint64(row_starts[i]), np.uint64(row_starts[j])
    for word in range(bits.tied.shape[1]):
        own_items, other_items = bits.tied[i, word], bits.tied[j, word]
        shared = own_items & other_items
        while shared:
            # A tie's place in its row is the number of ties before it.
            before = (shared - one) & ~shared
            own = (own_start + _count_ones(own_items & before)) << one
            other = (other_start + _count_ones(other_items & before)) << one
            a, b, c, d = first[own], first[own + one], second[other], second[other + one]
            q[trial], r[trial] = a * c + b * d, a * d + b * c
            trial += one
            shared &= shared - one
        own_start += _count_ones(own_items)
        other_start += _count_ones(other_items)
