"""Exact draws that are plain permutations: of signs among ties, or of ties among cells."""

import copy

import numpy as np
from scipy import sparse

from .._support.compile import compiled
from .._support.random_stream import below, new_stream


def with_signs(matrix: sparse.csr_array, signs: np.ndarray) -> sparse.csr_array:
    """The same ties with other values. SciPy's constructor would take longer than a small draw."""
    other = copy.copy(matrix)
    other.data = signs
    return other


class SignsWithinGroups:
    """Keeps every tie, and permutes the signs among the ties of each group."""

    def __init__(self, matrix: sparse.csr_array, group_of_tie: np.ndarray) -> None:
        sizes = np.bincount(group_of_tie)
        self._ties = np.argsort(group_of_tie, kind="stable")
        self._starts = np.concatenate([[0], np.cumsum(sizes)])
        self.is_rigid = bool((np.abs(np.bincount(group_of_tie, matrix.data)) == sizes).all())

    def draw(self, start: sparse.csr_array, rng: np.random.Generator) -> sparse.csr_array:
        signs = start.data.copy()
        _permute_groups(signs, self._ties, self._starts, new_stream(rng))
        return with_signs(start, signs)


@compiled
def _permute_groups(
    signs: np.ndarray, ties: np.ndarray, starts: np.ndarray, stream: np.ndarray
) -> None:
    for group in range(starts.size - 1):
        for at in range(starts[group], starts[group + 1] - 1):
            a, b = ties[at], ties[at + below(stream, starts[group + 1] - at)]
            signs[a], signs[b] = signs[b], signs[a]


class CellsWithinItems:
    """Permutes each column, gaps included."""

    def __init__(self, matrix: sparse.csr_array) -> None:
        columns = matrix.tocsc()
        self._starts, self._signs = columns.indptr.astype(np.int64), columns.data
        totals = np.bincount(matrix.indices, matrix.data)[matrix.indices]
        self.is_rigid = bool((np.abs(totals) == matrix.shape[0]).all())

    def draw(self, start: sparse.csr_array, rng: np.random.Generator) -> sparse.csr_array:
        rows = np.empty(self._signs.size, dtype=np.int64)
        _deal_rows(np.arange(start.shape[0]), self._starts, new_stream(rng), rows)
        return sparse.csc_array((self._signs, rows, self._starts), shape=start.shape).tocsr()


@compiled
def _deal_rows(deck: np.ndarray, starts: np.ndarray, stream: np.ndarray, rows: np.ndarray) -> None:
    """Deal each column's ties to distinct rows. The deck's order does not matter."""
    for item in range(starts.size - 1):
        for at in range(starts[item + 1] - starts[item]):
            card = at + below(stream, deck.size - at)
            deck[at], deck[card] = deck[card], deck[at]
            rows[starts[item] + at] = deck[at]


class AllCells:
    """Permutes the whole matrix, gaps included."""

    def __init__(self, matrix: sparse.csr_array) -> None:
        n_cells = matrix.shape[0] * matrix.shape[1]
        self.is_rigid = not matrix.nnz or abs(int(matrix.data.sum(dtype=np.int64))) == n_cells

    def draw(self, start: sparse.csr_array, rng: np.random.Generator) -> sparse.csr_array:
        n_rows, n_items = start.shape
        cells = np.sort(rng.choice(n_rows * n_items, start.nnz, replace=False, shuffle=False))
        row_starts = np.searchsorted(cells, np.arange(n_rows + 1, dtype=np.int64) * n_items)
        parts = rng.permutation(start.data), cells % max(n_items, 1), row_starts
        return sparse.csr_array(parts, shape=start.shape)
