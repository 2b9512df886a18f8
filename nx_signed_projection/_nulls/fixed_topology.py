"""Null models that keep every tie and redraw its sign: BiSRGM-FT and BiSCM-FT."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from .._biadjacency import Biadjacency
from .fit import Quality
from .loops import SignLoops, arc_components
from .newton import TARGET_ERROR, Operator, Point, maximise
from .null import Null, Shuffler
from .shuffles import SignsWithinGroups, with_signs
from .spec import ZERO_DEFLATED, NullSpec
from .trials import EqualTrials, TieTrials, Trials

_ROUGH_ERROR = 0.05
"""In votes, of any node's or item's expected degree."""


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


class GlobalSigns(Null[FixedTopologyFit]):
    spec = NullSpec(ZERO_DEFLATED, "global", "BiSRGM-FT")

    def fit(self, data: Biadjacency) -> FixedTopologyFit:
        n_ties = data.matrix.nnz
        counts = np.array([np.count_nonzero(data.matrix.data == sign) for sign in (1, -1)])
        shares = counts / max(n_ties, 1)
        log_likelihood = counts[counts > 0] @ np.log(shares[counts > 0])
        quality = Quality.of(shares * n_ties - counts, counts, log_likelihood)
        return FixedTopologyFit(
            data.matrix, np.full(n_ties, shares[0]), np.full(n_ties, shares[1]), quality
        )

    def trials(self, fit: FixedTopologyFit) -> Trials:
        plus, minus = float(fit.positive[:1].sum()), float(fit.negative[:1].sum())
        return EqualTrials(plus * plus + minus * minus, 2 * plus * minus)

    def shuffler(self, matrix: sparse.csr_array, fit: FixedTopologyFit) -> Shuffler:
        return SignsWithinGroups(matrix, np.zeros(matrix.nnz, dtype=np.int8))


class LocalSigns(Null[FixedTopologyFit]):
    spec = NullSpec(ZERO_DEFLATED, "local", "BiSCM-FT")
    why_no_links = "the degrees alone explain the agreement (null='global' ignores them)"
    allows_for_habits = is_biased = True
    camps_null = "local"

    def fit(self, data: Biadjacency) -> FixedTopologyFit:
        fit = self._fit_within(data, TARGET_ERROR)
        fit.quality.checked(self.spec.model)
        return fit

    def rough_fit(self, data: Biadjacency) -> FixedTopologyFit:
        return self._fit_within(data, _ROUGH_ERROR)

    def _fit_within(self, data: Biadjacency, error: float) -> FixedTopologyFit:
        """Fit the Rasch model logit p+ = a_i + b_j on the ties whose sign is free."""
        n_nodes, is_positive = sum(data.matrix.shape), data.matrix.data > 0
        ends, component = arc_components(data.matrix)
        free = component[ends[0]] == component[ends[1]]

        likelihood = _RaschLikelihood(ends[:, free], is_positive[free], n_nodes)
        logits = likelihood.logits(maximise(likelihood, np.zeros(n_nodes), error))
        positive, negative = is_positive.astype(float), (~is_positive).astype(float)
        positive[free], negative[free] = _logistic_pair(logits)

        incidence = Incidence(ends, n_nodes)
        excess = [incidence.sum(positive - is_positive), incidence.sum(negative - ~is_positive)]
        observed = [incidence.sum(1.0 * is_positive), incidence.sum(1.0 * ~is_positive)]
        quality = Quality.of(np.array(excess), np.array(observed), -likelihood.surprise(logits))
        return FixedTopologyFit(data.matrix, positive, negative, quality)

    def trials(self, fit: FixedTopologyFit) -> Trials:
        chances = np.column_stack([fit.positive, fit.negative])
        return TieTrials(chances, chances)

    def shuffler(self, matrix: sparse.csr_array, fit: FixedTopologyFit) -> Shuffler:
        return SignLoops(matrix, fit.positive, fit.negative)

    def excess_agreement(self, fit: FixedTopologyFit, u: np.ndarray, v: np.ndarray) -> np.ndarray:
        variances, items = fit.positive * fit.negative, fit.matrix.indices
        totals = np.bincount(items, variances) + 1e-150
        others = np.maximum(totals - np.bincount(items, variances**2) / totals, totals / 2)
        scaled = with_signs(fit.matrix, variances / np.sqrt(others)[items])
        return 2 * scaled[u].multiply(scaled[v]).sum(axis=1)


def _logistic_pair(logits: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return p and 1 - p, each to full relative precision."""
    odds = np.exp(-np.abs(logits))
    likely = 1 / (1 + odds)
    unlikely = odds * likely
    return np.where(logits > 0, likely, unlikely), np.where(logits > 0, unlikely, likely)


class Incidence:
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
        self._incidence = Incidence(ends, n_nodes)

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
