"""Null models that redraw every cell as +, - or no tie: BiSRGM and BiSCM.

Rows with the same signed degrees share their parameters, and so do columns, so all the work is
done on classes.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from .._biadjacency import Biadjacency
from .._compile import compiled, compiled_simd
from .class_table import ABSENT, NEGATIVE, POSITIVE, ClassTable, class_table, fill_probabilities
from .fit import Quality
from .forced_cells import allowed_states
from .newton import Operator, Point, maximise


@dataclass(frozen=True, eq=False)
class FreeTopologyFit:
    table: ClassTable
    row_class: np.ndarray
    column_class: np.ndarray
    quality: Quality

    def row_probabilities(self, row: int) -> np.ndarray:
        by_class = np.empty((3, self.table.allowed.shape[1]))
        fill_probabilities(self.table, int(self.row_class[row]), by_class)
        return by_class[:, self.column_class]


def fit_global(data: Biadjacency) -> FreeTopologyFit:
    n_rows, n_items = data.matrix.shape
    n_positive, n_ties = np.count_nonzero(data.matrix.data > 0), data.matrix.nnz
    counts = np.array([n_positive, n_ties - n_positive, n_rows * n_items - n_ties])
    occurs = counts > 0
    allowed = np.array([[occurs @ [POSITIVE, NEGATIVE, ABSENT] or ABSENT]], dtype=np.uint8)
    odds = np.maximum(counts[:2, None], 1) / max(counts[2], 1)
    table = class_table(allowed, np.log(odds), np.zeros((2, 1)))
    shares = counts / max(counts.sum(), 1)
    log_likelihood = float(counts[occurs] @ np.log(shares[occurs]))
    quality = Quality.of((shares * counts.sum() - counts)[:2], counts[:2], log_likelihood)
    return FreeTopologyFit(table, np.zeros(n_rows, int), np.zeros(n_items, int), quality)


def fit_local(data: Biadjacency) -> FreeTopologyFit:
    likelihood = _ClassLikelihood(data)
    theta = maximise(likelihood, likelihood.start())
    point = likelihood.at(theta)
    excess = point.gradient / likelihood.multiplicity
    quality = Quality.of(excess, likelihood.degrees.ravel(), -point.value)
    return FreeTopologyFit(
        likelihood.table(theta), likelihood.row_class, likelihood.column_class, quality
    )


def _degree_classes(ends: np.ndarray, signs: np.ndarray, n: int) -> tuple[np.ndarray, ...]:
    """Return the 2 x classes signed degrees, each node's class, and the class sizes."""
    positive, negative = (np.bincount(ends[signs == sign], minlength=n) for sign in (1, -1))
    base = negative.max(initial=0) + 1
    keys, classes, sizes = np.unique(
        positive * base + negative, return_inverse=True, return_counts=True
    )
    return np.array(divmod(keys, base), dtype=float), classes, sizes.astype(float)


class _ClassLikelihood:
    """Parameters and degrees are laid out as 2 signs x (row classes, then column classes)."""

    def __init__(self, data: Biadjacency) -> None:
        signs, items = data.matrix.data, data.matrix.indices
        row_degrees, self.row_class, row_sizes = _degree_classes(
            data.tie_rows, signs, len(data.nodes)
        )
        column_degrees, self.column_class, column_sizes = _degree_classes(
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
        scratch = np.empty((3, table.allowed.shape[1]))
        sums = np.zeros((5, sizes.size))
        entropy = _degree_moments(table, sizes, scratch, sums)
        gradient = ((sums[:2] - self.degrees) * sizes).ravel()
        plus, minus, both = sums[2:] * sizes

        def curvature(damping: np.ndarray) -> tuple[Operator, Operator]:
            # Each class's own block is [[a + both, -both], [-both, b + both]].
            a, b = np.stack([plus, minus]) + damping.reshape(2, -1)
            determinant = a * b + both * (a + b)

            def product(x: np.ndarray) -> np.ndarray:
                out = np.zeros((2, sizes.size))
                _covariance_product(table, sizes, x.reshape(2, -1), scratch, out)
                return (out * sizes).ravel() + damping * x

            def inverse(x: np.ndarray) -> np.ndarray:
                u, v = x.reshape(2, -1)
                return ((np.stack([b * u, a * v]) + both * (u + v)) / determinant).ravel()

            return product, inverse

        # -ln L is the entropy plus theta . (expected - observed), with no large terms to cancel.
        return Point(entropy + float(theta @ gradient), gradient, curvature)


@compiled
def _degree_moments(
    table: ClassTable, sizes: np.ndarray, chances: np.ndarray, sums: np.ndarray
) -> float:
    """Add up p+, p-, p+ p0, p- p0 and p+ p- along each row and column; return the entropy."""
    n_rows, n_columns = table.allowed.shape
    entropy = 0.0
    for row in range(n_rows):
        fill_probabilities(table, row, chances)
        row_entropy = 0.0
        for a in range(n_columns):
            column = n_rows + a
            plus, minus, zero = chances[0, a], chances[1, a], chances[2, a]
            terms = plus, minus, plus * zero, minus * zero, plus * minus
            for k in range(5):
                sums[k, row] += sizes[column] * terms[k]
                sums[k, column] += sizes[row] * terms[k]
            # Every state's log-probability follows from the likeliest one's: one log a cell.
            log_plus = table.row_logs[0, row] + table.column_logs[0, a]
            log_minus = table.row_logs[1, row] + table.column_logs[1, a]
            top = max(plus, minus, zero)
            base = 0.0 if top == zero else log_plus if top == plus else log_minus
            above_top = plus * (log_plus - base) + minus * (log_minus - base) - zero * base
            row_entropy -= sizes[column] * (math.log(top) + above_top)
        entropy += sizes[row] * row_entropy
    return entropy


@compiled_simd
def _covariance_product(
    table: ClassTable, sizes: np.ndarray, x: np.ndarray, chances: np.ndarray, out: np.ndarray
) -> None:
    """Write how each class's expected degrees change as the parameters move by `x`."""
    n_rows = table.allowed.shape[0]
    plus, minus, zero = chances[0], chances[1], chances[2]
    column_sizes, x_plus, x_minus = sizes[n_rows:], x[0, n_rows:], x[1, n_rows:]
    out_plus, out_minus = out[0, n_rows:], out[1, n_rows:]
    for row in range(n_rows):
        fill_probabilities(table, row, chances)
        size, own_plus, own_minus = sizes[row], x[0, row], x[1, row]
        total_plus = total_minus = 0.0
        for a in range(plus.size):
            u, v = own_plus + x_plus[a], own_minus + x_minus[a]
            more_plus = plus[a] * (zero[a] * u + minus[a] * (u - v))
            more_minus = minus[a] * (zero[a] * v + plus[a] * (v - u))
            total_plus += column_sizes[a] * more_plus
            total_minus += column_sizes[a] * more_minus
            out_plus[a] += size * more_plus
            out_minus[a] += size * more_minus
        out[0, row], out[1, row] = total_plus, total_minus
