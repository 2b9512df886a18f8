"""BiSCM's likelihood.

Rows with the same signed degrees share their parameters, and so do columns, so all the work is
done on classes.
"""

import math

import numpy as np
from scipy import sparse

from .._biadjacency import Biadjacency
from .._support.compile import compiled, compiled_part
from .._support.simd import sum_of_products
from .class_table import ABSENT, NEGATIVE, POSITIVE, ClassTable, class_table, fill_probabilities
from .forced_cells import allowed_states
from .newton import Operator, Point


def degree_classes(ends: np.ndarray, signs: np.ndarray, n: int) -> tuple[np.ndarray, ...]:
    """Return the 2 x classes signed degrees, each node's class, and the class sizes."""
    positive, negative = (np.bincount(ends[signs == sign], minlength=n) for sign in (1, -1))
    base = negative.max(initial=0) + 1
    keys, classes, sizes = np.unique(
        positive * base + negative, return_inverse=True, return_counts=True
    )
    return np.array(divmod(keys, base), dtype=float), classes, sizes.astype(float)


def block_inverse(a: np.ndarray, b: np.ndarray, both: np.ndarray) -> Operator:
    """Of a block [[a + both, -both], [-both, b + both]] for each node, with nothing to cancel."""
    determinant = a * b + both * (a + b)

    def inverse(x: np.ndarray) -> np.ndarray:
        u, v = x.reshape(2, -1)
        return ((np.stack([b * u, a * v]) + both * (u + v)) / determinant).ravel()

    return inverse


class ClassLikelihood:
    """Parameters and degrees are laid out as 2 signs x (row classes, then column classes)."""

    def __init__(self, data: Biadjacency) -> None:
        signs, items = data.matrix.data, data.matrix.indices
        row_degrees, self.row_class, row_sizes = degree_classes(
            data.tie_rows, signs, len(data.nodes)
        )
        column_degrees, self.column_class, column_sizes = degree_classes(
            items, signs, len(data.items)
        )
        self.degrees = np.hstack([row_degrees, column_degrees])
        self._sizes = np.concatenate([row_sizes, column_sizes])
        self.multiplicity = np.tile(self._sizes, 2)
        self._n_rows = row_sizes.size

        # Per sign, how many ties join each pair of classes.
        shape = row_sizes.size, column_sizes.size
        cells = self.row_class[data.tie_rows], self.column_class[items]
        ties = [sparse.csr_array((1.0 * (signs == sign), cells), shape=shape) for sign in (1, -1)]
        seen = np.full(shape, ABSENT, dtype=np.uint8)
        tied = (ties[0] + ties[1]).tocoo()
        full = tied.data == row_sizes[tied.row] * column_sizes[tied.col]
        seen[tied.row[full], tied.col[full]] = 0
        for state, counts in zip((POSITIVE, NEGATIVE), ties, strict=True):
            seen[counts.nonzero()] |= state
        self._allowed = allowed_states(seen)

    def start(self) -> np.ndarray:
        """Odds that are right for a sparse matrix, and near enough for a dense one."""
        sizes, n_rows = self._sizes, self._n_rows
        lengths = np.full(sizes.size, sizes[:n_rows].sum())
        lengths[:n_rows] = sizes[n_rows:].sum()
        counts = np.vstack([self.degrees, lengths - self.degrees.sum(axis=0)]) + 0.5
        totals = counts[:, :n_rows] @ sizes[:n_rows]
        logs = np.log(counts[:2] / counts[2]) - np.log(totals[:2, None] / totals[2]) / 2
        return logs.ravel()

    def table(self, theta: np.ndarray) -> ClassTable:
        logs = theta.reshape(2, -1)
        return class_table(self._allowed, logs[:, : self._n_rows], logs[:, self._n_rows :])

    def at(self, theta: np.ndarray) -> Point:
        table, sizes = self.table(theta), self._sizes
        scratch = np.empty((4, table.allowed.shape[1]))
        sums = np.zeros((5, sizes.size))
        entropy = _degree_moments(table, sizes, scratch, sums)
        gradient = ((sums[:2] - self.degrees) * sizes).ravel()
        plus, minus, both = sums[2:] * sizes

        def curvature(damping: np.ndarray) -> tuple[Operator, Operator]:
            a, b = np.stack([plus, minus]) + damping.reshape(2, -1)

            def product(x: np.ndarray) -> np.ndarray:
                out = np.zeros((2, sizes.size))
                _covariance_product(table, sizes, x.reshape(2, -1), scratch, out)
                return (out * sizes).ravel() + damping * x

            return product, block_inverse(a, b, both)

        # -ln L is the entropy plus theta . (expected - observed), with no large terms to cancel.
        return Point(entropy + float(theta @ gradient), gradient, curvature)


@compiled
def _degree_moments(
    table: ClassTable, sizes: np.ndarray, chances: np.ndarray, sums: np.ndarray
) -> float:
    """Add up p+, p-, p+ p0, p- p0 and p+ p- along each row and column; return the entropy."""
    n_rows = table.allowed.shape[0]
    plus, minus, zero, column_sizes = chances[0], chances[1], chances[2], sizes[n_rows:]
    entropy = 0.0
    for row in range(n_rows):
        fill_probabilities(table, row, chances)
        for k in range(5):
            first, second = chances[(0, 1, 0, 1, 0)[k]], chances[(2, 2, 2, 2, 1)[k]]
            terms = chances[3]
            for a in range(terms.size):
                terms[a] = first[a] if k < 2 else first[a] * second[a]
            sums[k, row] = _add_to_columns(terms, sizes[row], column_sizes, sums[k, n_rows:])
        row_entropy, tops = 0.0, 1.0
        for a in range(plus.size):
            # Every state's log-probability follows from the likeliest one's.
            log_plus = table.row_logs[0, row] + table.column_logs[0, a]
            log_minus = table.row_logs[1, row] + table.column_logs[1, a]
            top = max(plus[a], minus[a], zero[a])
            base = 0.0 if top == zero[a] else log_plus if top == plus[a] else log_minus
            above = plus[a] * (log_plus - base) + minus[a] * (log_minus - base) - zero[a] * base
            row_entropy -= column_sizes[a] * above
            if column_sizes[a] == 1:  # One logarithm serves many such cells.
                tops *= top
                if tops < 1e-200:
                    row_entropy, tops = row_entropy - math.log(tops), 1.0
            else:
                row_entropy -= column_sizes[a] * math.log(top)
        entropy += sizes[row] * (row_entropy - math.log(tops))
    return entropy


@compiled
def _covariance_product(
    table: ClassTable, sizes: np.ndarray, x: np.ndarray, chances: np.ndarray, out: np.ndarray
) -> None:
    """Write how each class's expected degrees change as the parameters move by `x`."""
    n_rows = table.allowed.shape[0]
    zero, terms = chances[2], chances[3]
    for row in range(n_rows):
        fill_probabilities(table, row, chances)
        for k in range(2):
            own, other = chances[k], chances[1 - k]
            own_row, own_columns = x[k, row], x[k, n_rows:]
            other_row, other_columns = x[1 - k, row], x[1 - k, n_rows:]
            for a in range(terms.size):
                u, v = own_row + own_columns[a], other_row + other_columns[a]
                terms[a] = own[a] * (zero[a] * u + other[a] * (u - v))
            out[k, row] = _add_to_columns(terms, sizes[row], sizes[n_rows:], out[k, n_rows:])


@compiled_part
def _add_to_columns(
    terms: np.ndarray, row_size: float, column_sizes: np.ndarray, column_sums: np.ndarray
) -> float:
    """Count one row class's terms toward every column, and return the row's own sum."""
    for a in range(terms.size):
        column_sums[a] += row_size * terms[a]
    return sum_of_products((terms, column_sizes))
