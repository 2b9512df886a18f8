"""Null models that keep every tie and redraw its sign: BiSRGM-FT and BiSCM-FT."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from .._biadjacency import Biadjacency
from .fit import Quality
from .loops import SignLoops, arc_components
from .newton import TARGET_ERROR, maximise
from .null import Null, Shuffler
from .rasch import RaschLikelihood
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

        likelihood = RaschLikelihood(ends.compress(free, axis=1), is_positive[free], n_nodes)
        point = likelihood.at(maximise(likelihood, likelihood.start(), error))
        positive, negative = is_positive.astype(float), (~is_positive).astype(float)
        positive[free], negative[free] = likelihood.chances

        degrees = sum(np.bincount(2 * own + is_positive, minlength=2 * n_nodes) for own in ends)
        excess = np.repeat(point.gradient, 2)
        quality = Quality.of(excess, np.asarray(degrees), -point.value)
        return FixedTopologyFit(data.matrix, positive, negative, quality)

    def trials(self, fit: FixedTopologyFit) -> Trials:
        chances = np.column_stack([fit.positive, fit.negative])
        return TieTrials(chances, chances)

    def shuffler(self, matrix: sparse.csr_array, fit: FixedTopologyFit) -> Shuffler:
        return SignLoops(matrix, fit.positive, fit.negative)

    def agreement_bias(self, fit: FixedTopologyFit, u: np.ndarray, v: np.ndarray) -> np.ndarray:
        variances, items = fit.positive * fit.negative, fit.matrix.indices
        totals = np.bincount(items, variances) + 1e-150
        others = np.maximum(totals - np.bincount(items, variances**2) / totals, totals / 2)
        scaled = with_signs(fit.matrix, variances / np.sqrt(others)[items])
        return 2 * scaled[u].multiply(scaled[v]).sum(axis=1)
