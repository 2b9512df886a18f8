"""The matrix indexed both ways, and the walk from a row to the later rows that share its items."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from .._support.compile import compiled, compiled_part

TILE = 2048
"""Partners are met this many rows at a time, so that what is kept for each stays in the cache."""


class Ties(NamedTuple):
    """The matrix by rows and by columns; `rows` and `signs` are in column order."""

    row_starts: np.ndarray
    items: np.ndarray
    position: np.ndarray
    """Where each row-order tie stands in column order. Its later rows follow it there."""
    item_starts: np.ndarray
    rows: np.ndarray
    signs: np.ndarray
    next_tied: np.ndarray
    """For each row, the first at or after it that has a tie."""
    positive: np.ndarray
    """The signs again, as rows of bits. Empty unless the job counts with them."""


def index_ties(matrix: sparse.csr_array) -> Ties:
    row_starts = matrix.indptr.astype(np.int64)
    per_item = np.bincount(matrix.indices, minlength=matrix.shape[1])
    ties = Ties(
        row_starts=row_starts,
        items=matrix.indices.astype(np.int32),
        position=np.empty(matrix.nnz, dtype=np.int64),
        item_starts=np.concatenate([[0], np.cumsum(per_item)]),
        rows=np.empty(matrix.nnz, dtype=np.uint32),
        signs=np.empty(matrix.nnz, dtype=np.int8),
        next_tied=np.searchsorted(row_starts, row_starts[:-1], side="right") - 1,
        positive=np.empty((0, 0), dtype=np.uint64),
    )
    _transpose(ties, matrix.data, ties.item_starts.copy())
    return ties


@compiled
def _transpose(ties: Ties, signs: np.ndarray, vacant: np.ndarray) -> None:
    for row in range(ties.next_tied.size):
        for tie in range(ties.row_starts[row], ties.row_starts[row + 1]):
            at = ties.position[tie] = vacant[ties.items[tie]]
            vacant[ties.items[tie]] += 1
            ties.rows[at], ties.signs[at] = row, signs[tie]


def wedges(ties: Ties) -> np.ndarray:
    """For each row, the items it shares with later rows, summed over those rows."""
    later_in_column = ties.item_starts[ties.items + 1] - ties.position - 1
    return np.diff(np.concatenate([[0], np.cumsum(later_in_column)])[ties.row_starts])


@compiled_part
def begin_row(ties: Ties, i: int, spans: np.ndarray) -> int:
    """Point `spans` at the later rows of each of row i's items; return how wide a tile to take.

    ``spans[t]`` holds where the current tile starts and stops in the column of tie t, and where
    that column ends.
    """
    first, n_ties = ties.row_starts[i], ties.row_starts[i + 1] - ties.row_starts[i]
    n_wedges = 0
    for t in range(n_ties):
        spans[t, 1] = ties.position[first + t] + 1
        spans[t, 2] = ties.item_starts[ties.items[first + t] + 1]
        n_wedges += spans[t, 2] - spans[t, 1]
    # A row with very few partners meets them one by one, and never scans the rows between.
    return TILE if n_wedges * (n_ties + 2) > ties.next_tied.size - i else 1


@compiled_part
def next_tile(ties: Ties, i: int, width: int, spans: np.ndarray) -> tuple[int, int]:
    """Advance `spans` to the next rows that hold a partner, and return their range."""
    rows, n_rows = ties.rows, ties.next_tied.size
    n_ties, low = ties.row_starts[i + 1] - ties.row_starts[i], n_rows
    for t in range(n_ties):
        if spans[t, 1] < spans[t, 2]:
            low = min(low, rows[spans[t, 1]])
    high = min(low + width, n_rows)
    for t in range(n_ties):
        spans[t, 0] = at = spans[t, 1]
        length = spans[t, 2] - at
        if high == n_rows:
            at, length = spans[t, 2], 0
        length = min(length, high - low)
        while length > 1:  # A bisection without branches, which would be mispredicted.
            at += length // 2 * (rows[np.uint64(at + length // 2 - 1)] < high)
            length -= length // 2
        spans[t, 1] = at + (length > 0 and rows[at] < high)
    return low, high


@compiled_part
def count_shared(ties: Ties, i: int, low: int, spans: np.ndarray, counts: np.ndarray) -> None:
    """Add up, from row `low` on, the items in `spans` that each partner shares with row i."""
    rows, signs, first = ties.rows, ties.signs, ties.row_starts[i]
    for t in range(ties.row_starts[i + 1] - first):
        sign = signs[ties.position[first + t]]
        for other in range(np.uint64(spans[t, 0]), np.uint64(spans[t, 1])):
            counts[np.uint64(rows[other] - low)] += 1 + ((signs[other] == sign) << 32)


@compiled_part
def take_counts(counts: np.ndarray, at: int) -> tuple[int, int]:
    """Return a partner's shared items and those of the same sign, and clear its place."""
    both = counts[np.uint64(at)]
    counts[np.uint64(at)] = 0
    return both & 0xFFFFFFFF, both >> 32
