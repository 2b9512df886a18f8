"""The conditional null on fixed ties: Andersen's conditional likelihood for the Rasch model.

Each node has a log-odds of saying yes. On an item with k yes, a set of k of its voters has a chance
proportional to the product of their odds.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy import sparse

from ..._biadjacency import Biadjacency
from ..fit import Quality
from ..fixed_topology import FixedTopologyFit
from ..fourier import Dependence, ItemTerms, fill_chances, fill_pair
from ..loops import SignLoops, arc_components
from ..newton import Operator, Point, maximise, within_rounding
from ..null import Null, Shuffler
from ..spec import ZERO_DEFLATED, NullSpec
from ..trials import TieTrials, Trials
from .blocks import Blocks, WithinBlocks
from .columns import draw_columns


@dataclass(frozen=True, eq=False)
class ConditionalSignsFit(FixedTopologyFit):
    dependence: Dependence
    blocks: Blocks | None = None
    """What was fitted, if groups were given."""


class ConditionalSigns(Null[ConditionalSignsFit]):
    spec = NullSpec(ZERO_DEFLATED, "conditional", "CondBiSCM-FT")
    why_no_links = "the degrees alone explain the agreement (null='global' ignores them)"
    allows_for_habits = True
    camps_null = "local"

    def fit(self, data: Biadjacency) -> ConditionalSignsFit:
        if data.groups is None:
            return self._fit(data.matrix)
        blocks = Blocks.of(data, data.groups.of_tie)
        fit = self._fit(blocks.matrix)
        positive, negative, odds, columns = map(
            blocks.in_data_order,
            (fit.positive, fit.negative, fit.dependence.odds, blocks.matrix.indices),
        )
        dependence = Dependence(odds, fit.dependence.items, columns.astype(np.int32, copy=False))
        return ConditionalSignsFit(data.matrix, positive, negative, fit.quality, dependence, blocks)

    def _fit(self, matrix: sparse.csr_array) -> ConditionalSignsFit:
        is_positive, (ends, component) = matrix.data > 0, arc_components(matrix)
        free, rows = np.flatnonzero(component[ends[0]] == component[ends[1]]), ends[0].copy()
        del ends
        free = free[np.argsort(matrix.indices[free], kind="stable")]
        likelihood = _Likelihood(rows[free], matrix.indices[free], is_positive[free], matrix.shape)
        target = within_rounding(np.diff(matrix.indptr).max(initial=0))
        point = likelihood.at(maximise(likelihood, np.zeros(matrix.shape[0]), target))

        positive, negative, odds = 1.0 * is_positive, 1.0 * ~is_positive, np.zeros(matrix.nnz)
        positive[free], negative[free], odds[free] = likelihood.chances
        degrees = [
            np.bincount(rows[own], minlength=matrix.shape[0]) for own in (is_positive, ~is_positive)
        ]
        excess = np.array([point.gradient, -point.gradient])
        quality = Quality.of(excess, np.array(degrees), -point.value).checked(self.spec.model)
        dependence = Dependence(odds, likelihood.terms)
        return ConditionalSignsFit(matrix, positive, negative, quality, dependence)

    def trials(self, fit: ConditionalSignsFit) -> Trials:
        chances = np.column_stack([fit.positive, fit.negative])
        return TieTrials(chances, chances, fit.dependence)

    def shuffler(self, matrix: sparse.csr_array, fit: ConditionalSignsFit) -> Shuffler:
        if (blocks := fit.blocks) is None:
            return SignLoops(matrix, fit.positive, fit.negative)
        loops = SignLoops(blocks.matrix, fit.positive[blocks.ties], fit.negative[blocks.ties])
        return WithinBlocks(blocks, loops)

    def pair_chances(
        self, fit: ConditionalSignsFit, i: int, j: int
    ) -> tuple[np.ndarray, np.ndarray]:
        ties = np.concatenate([np.arange(*fit.matrix.indptr[row : row + 2]) for row in (i, j)])
        items, n_own = fit.matrix.indices[ties], fit.matrix.indptr[i + 1] - fit.matrix.indptr[i]
        shared, own, other = np.intersect1d(items[:n_own], items[n_own:], return_indices=True)
        out = np.array(super().pair_chances(fit, i, j))
        fill_pair(
            np.column_stack([fit.positive[ties], fit.negative[ties]]),
            fit.dependence.of_ties(ties),
            np.column_stack([shared, own, n_own + other]).astype(np.int64),
            out,
        )
        return out[0], out[1]

    def sample_rows(
        self, matrix: sparse.csr_array, fit: ConditionalSignsFit, rng: np.random.Generator
    ) -> Iterator[tuple[np.ndarray, np.ndarray]]:
        signs, (odds, terms, columns) = matrix.data.copy(), fit.dependence
        free, columns = np.flatnonzero(odds), columns if columns.size else matrix.indices
        free = free[np.argsort(columns[free], kind="stable")]
        stops = np.cumsum(terms.n_yes + terms.n_no)
        for item in np.flatnonzero(terms.n_yes):
            counts = np.array([terms.n_yes[item], terms.n_no[item]])
            ties = free[stops[item] - counts.sum() : stops[item]]
            chances = np.array([odds[ties], np.ones(ties.size)]) / (1 + odds[ties])
            signs[ties] = 1 - 2 * draw_columns(chances, counts, 1, rng)[0]
        for start, stop in pairwise(matrix.indptr):
            yield matrix.indices[start:stop], signs[start:stop]


class _Likelihood:
    """Of the free ties, listed item by item. `chances` and `terms` are those of the last point."""

    def __init__(
        self, rows: np.ndarray, items: np.ndarray, is_positive: np.ndarray, shape: tuple[int, int]
    ) -> None:
        self.multiplicity = np.ones(shape[0])
        self._rows, self._is_positive, self._shape = rows, is_positive, shape
        # A node's ties are summed pairwise, so that a long record's degree keeps its precision.
        self._by_node = np.argsort(rows, kind="stable")
        self._nodes, self._node_starts = np.unique(rows[self._by_node], return_index=True)
        n_yes, n_no = (
            np.bincount(items[own], minlength=shape[1]).astype(np.int64)
            for own in (is_positive, ~is_positive)
        )
        self._item_starts = np.concatenate([[0], np.cumsum(n_yes + n_no)]).astype(rows.dtype)
        self._shifts = np.log((n_yes + 0.01) / (n_no + 0.01))
        self._room = np.empty((2, (n_yes + n_no).max(initial=0)))
        self.terms, self.chances = ItemTerms.empty(n_yes, n_no), np.empty((3, rows.size))

    def at(self, theta: np.ndarray) -> Point:
        log_counts = fill_chances(
            theta[self._rows], self.terms, self._shifts, self._room, self.chances
        )
        yes, no, odds = self.chances
        # The chance of an item's signs is their chance as independent votes, over that of k.
        surprise = np.log1p(np.where(self._is_positive, 1 / odds, odds)).sum() + log_counts
        gradient, excess = np.zeros(theta.size), np.where(self._is_positive, -no, yes)
        gradient[self._nodes] = np.add.reduceat(excess[self._by_node], self._node_starts)
        return Point(float(surprise), gradient, self._curvature)

    def _curvature(self, damping: np.ndarray) -> tuple[Operator, Operator]:
        """Hájek's approximation, in which two votes' covariance is as their variances' product."""
        variances = sparse.csr_array(
            (self.chances[0] * self.chances[1], self._rows, self._item_starts), self._shape[::-1]
        )
        totals = variances.sum(axis=1) + 1e-150
        evenness = np.maximum(1 - variances.power(2).sum(axis=1) / totals**2, 0.5)
        diagonal, by_node = (1 / evenness) @ variances + damping, variances.T

        def product(x: np.ndarray) -> np.ndarray:
            return diagonal * x - by_node @ (variances @ x / (totals * evenness))

        return product, lambda x: x / diagonal
