"""Null models that keep every tie and redraw its sign: BiSRGM-FT and BiSCM-FT."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from .._biadjacency import Biadjacency
from .fit import Quality
from .newton import Operator, Point, maximise


@dataclass(frozen=True, eq=False)
class FixedTopologyFit:
    matrix: sparse.csr_array
    positive: np.ndarray
    """The chance that each stored tie is positive."""
    negative: np.ndarray
    """Kept apart from `positive`, since 1 - p loses small values."""
    quality: Quality

    def row_probabilities(self, row: int) -> np.ndarray:
        ties = slice(self.matrix.indptr[row], self.matrix.indptr[row + 1])
        items = self.matrix.indices[ties]
        chances = np.zeros((3, self.matrix.shape[1]))
        chances[0, items], chances[1, items] = self.positive[ties], self.negative[ties]
        chances[2] = 1
        chances[2, items] = 0
        return chances


def fit_global(data: Biadjacency) -> FixedTopologyFit:
    n_ties = data.matrix.nnz
    counts = np.array([np.count_nonzero(data.matrix.data == sign) for sign in (1, -1)])
    shares = counts / max(n_ties, 1)
    log_likelihood = counts[counts > 0] @ np.log(shares[counts > 0])
    quality = Quality.of(shares * n_ties - counts, counts, log_likelihood)
    return FixedTopologyFit(
        data.matrix, np.full(n_ties, shares[0]), np.full(n_ties, shares[1]), quality
    )


def fit_local(data: Biadjacency) -> FixedTopologyFit:
    """Fit the Rasch model logit p+ = a_i + b_j on the ties whose sign the degrees leave free."""
    n_nodes = sum(data.matrix.shape)
    ends = np.stack([data.tie_rows, data.matrix.indices + len(data.nodes)])
    is_positive = data.matrix.data > 0
    free = _lies_on_a_cycle(ends, is_positive, n_nodes)

    likelihood = _RaschLikelihood(ends[:, free], is_positive[free], n_nodes)
    logits = likelihood.logits(maximise(likelihood, np.zeros(n_nodes)))
    positive, negative = is_positive.astype(float), (~is_positive).astype(float)
    positive[free], negative[free] = _logistic_pair(logits)

    incidence = _Incidence(ends, n_nodes)
    excess = [incidence.sum(positive - is_positive), incidence.sum(negative - ~is_positive)]
    observed = [incidence.sum(1.0 * is_positive), incidence.sum(1.0 * ~is_positive)]
    quality = Quality.of(np.array(excess), np.array(observed), -likelihood.surprise(logits))
    return FixedTopologyFit(data.matrix, positive, negative, quality)


def _lies_on_a_cycle(ends: np.ndarray, is_positive: np.ndarray, n_nodes: int) -> np.ndarray:
    """Signs can change without changing a degree only around a cycle of alternating signs."""
    tails, heads = np.where(is_positive, ends, ends[::-1])
    arcs = sparse.csr_array((np.ones(tails.size), (tails, heads)), shape=(n_nodes, n_nodes))
    component = connected_components(arcs, connection="strong")[1]
    return component[tails] == component[heads]


def _logistic_pair(logits: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return p and 1 - p, each to full relative precision."""
    odds = np.exp(-np.abs(logits))
    likely = 1 / (1 + odds)
    unlikely = odds * likely
    return np.where(logits > 0, likely, unlikely), np.where(logits > 0, unlikely, likely)


class _Incidence:
    """Sums over each node's ties, pairwise, so that a hub's degree keeps its precision."""

    def __init__(self, ends: np.ndarray, n_nodes: int) -> None:
        self._ties = np.argsort(ends.ravel(), kind="stable") % max(ends.shape[1], 1)
        degrees = np.bincount(ends.ravel(), minlength=n_nodes)
        self._has_ties = degrees > 0
        self._starts = (np.cumsum(degrees) - degrees)[self._has_ties]

    def sum(self, per_tie: np.ndarray) -> np.ndarray:
        totals = np.zeros(self._has_ties.size)
        totals[self._has_ties] = np.add.reduceat(per_tie[self._ties], self._starts)
        return totals


class _RaschLikelihood:
    def __init__(self, ends: np.ndarray, is_positive: np.ndarray, n_nodes: int) -> None:
        self.multiplicity = np.ones(n_nodes)
        self._rows, self._items = np.ascontiguousarray(ends)
        self._row_starts = np.searchsorted(self._rows, np.arange(n_nodes + 1)).astype(np.int32)
        self._is_positive = is_positive
        self._incidence = _Incidence(ends, n_nodes)

    def logits(self, theta: np.ndarray) -> np.ndarray:
        return theta[self._rows] + theta[self._items]

    def surprise(self, logits: np.ndarray) -> float:
        against = np.where(self._is_positive, -logits, logits)
        return float((np.maximum(against, 0) + np.log1p(np.exp(-np.abs(logits)))).sum())

    def at(self, theta: np.ndarray) -> Point:
        logits = self.logits(theta)
        positive, negative = _logistic_pair(logits)

        def curvature(damping: np.ndarray) -> tuple[Operator, Operator]:
            variance = positive * negative
            diagonal = self._incidence.sum(variance) + damping
            upper = sparse.csr_array(
                (variance, self._items, self._row_starts), shape=(theta.size, theta.size)
            )
            lower = upper.T
            return (lambda x: diagonal * x + upper @ x + lower @ x), (lambda x: x / diagonal)

        gradient = self._incidence.sum(np.where(self._is_positive, -negative, positive))
        return Point(self.surprise(logits), gradient, curvature)
