"""Parts of the data that share no items, or hardly any, and so cannot be compared."""

import numpy as np
from scipy import sparse

from .._support.components import components

HARDLY_ANY = 0.05
"""Two parts are apart if under this share of the smaller one's ties reach across."""
_FEWEST_NODES, _LEAST_SHARE_OF_TIES = 4, 0.01
"""Of a part that is cut off. Every sparse table has loose ends smaller than that."""
_POWER_STEPS, _STEPS_TO_TELL = 40, 7


def select(votes: sparse.csr_array, rows: np.ndarray) -> sparse.csr_array:
    """Some rows, with only the items that they signed."""
    chosen = votes[rows]
    if chosen.nnz < votes.shape[1]:
        items, columns = np.unique(chosen.indices, return_inverse=True)
    else:
        is_signed = np.bincount(chosen.indices, minlength=votes.shape[1]) > 0
        items, columns = np.flatnonzero(is_signed), (np.cumsum(is_signed) - 1)[chosen.indices]
    parts = chosen.data, columns.astype(np.int32), chosen.indptr.astype(np.int32)
    return sparse.csr_array(parts, shape=(rows.size, items.size))


def separate_parts(votes: sparse.csr_array) -> list[np.ndarray]:
    """The rows of each part, the largest first. A row with no tie is in none."""
    parts, waiting = [], [np.flatnonzero(np.diff(votes.indptr))]
    while waiting:
        rows = waiting.pop()
        pieces = _pieces(select(votes, rows)) if rows.size > 1 else []
        if len(pieces) > 1:
            waiting += [rows[piece] for piece in pieces]
        elif rows.size:
            parts.append(rows)
    return sorted(parts, key=lambda rows: (-rows.size, rows[0]))


def _pieces(votes: sparse.csr_array) -> list[np.ndarray]:
    n_rows = votes.shape[0]
    ends = np.repeat(np.arange(n_rows, dtype=np.int32), np.diff(votes.indptr)), votes.indices
    labels = components(ends[0], ends[1] + n_rows, sum(votes.shape))[:n_rows]
    if labels.min() == labels.max() and n_rows >= 2 * _FEWEST_NODES:
        labels = _thinnest_cut(votes, ends[0])
    order = np.argsort(labels, kind="stable")
    return np.split(order, np.flatnonzero(np.diff(labels[order])) + 1)


def _thinnest_cut(votes: sparse.csr_array, tie_rows: np.ndarray) -> np.ndarray:
    """Label the rows by their side of a cut with hardly any ties, or all alike if there is none.

    A value that spreads along the ties evens out last across such a cut. So order the rows and
    items by it, and try every place in that order.
    """
    n_rows = votes.shape[0]
    ties = sparse.csr_array((np.ones(votes.nnz), votes.indices, votes.indptr), votes.shape)
    transposed, row_degrees, item_degrees = ties.T, np.diff(ties.indptr), np.bincount(ties.indices)
    row_values = np.random.default_rng(0).normal(size=n_rows)
    for step in range(_POWER_STEPS):
        row_values -= np.average(row_values, weights=row_degrees)
        item_values = transposed @ (row_values / np.abs(row_values).max()) / item_degrees
        row_values = ties @ item_values / row_degrees
        # Across a thin cut, a step would keep four fifths of the difference or more.
        if np.ptp(row_values) < (0.3 if step >= _STEPS_TO_TELL else 1e-6):
            return np.zeros(n_rows, dtype=bool)

    order = np.argsort(np.concatenate([row_values, item_values]), kind="stable")
    place = np.argsort(order).astype(np.int32)
    ends = place[tie_rows], place[n_rows:][votes.indices]
    opened = np.bincount(np.minimum(*ends), minlength=order.size)
    closed = np.bincount(np.maximum(*ends), minlength=order.size)
    n_across = np.cumsum(opened - closed)
    n_ties = np.cumsum(np.concatenate([row_degrees, np.zeros_like(item_degrees)])[order])
    n_nodes = np.cumsum(order < n_rows)
    n_ties, n_nodes = np.minimum(n_ties, votes.nnz - n_ties), np.minimum(n_nodes, n_rows - n_nodes)
    is_large = (n_nodes >= _FEWEST_NODES) & (n_ties >= _LEAST_SHARE_OF_TIES * votes.nnz)
    shares = np.where(is_large, n_across / np.maximum(n_ties, 1), np.inf)
    if shares.min() >= HARDLY_ANY:
        return np.zeros(n_rows, dtype=bool)
    return place[:n_rows] > shares.argmin()
