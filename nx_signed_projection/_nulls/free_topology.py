"""Null models that redraw every cell as +, - or no tie: BiSRGM and BiSCM."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from .._biadjacency import Biadjacency
from .class_likelihood import ClassLikelihood
from .class_table import ABSENT, NEGATIVE, POSITIVE, ClassTable, class_table, fill_probabilities
from .fit import Quality
from .newton import maximise
from .null import Null, Shuffler
from .shuffles import AllCells
from .spec import ZERO_INFLATED, NullSpec
from .trials import ClassTrials, ItemTrials, Trials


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


class GlobalCells(Null[FreeTopologyFit]):
    spec = NullSpec(ZERO_INFLATED, "global", "BiSRGM")

    def fit(self, data: Biadjacency) -> FreeTopologyFit:
        n_rows, n_items = data.matrix.shape
        n_positive, n_ties = np.count_nonzero(data.matrix.data > 0), int(data.matrix.nnz)
        counts = np.array([n_positive, n_ties - n_positive, n_rows * n_items - n_ties], np.int64)
        occurs = counts > 0
        allowed = np.array([[occurs @ [POSITIVE, NEGATIVE, ABSENT] or ABSENT]], dtype=np.uint8)
        odds = np.maximum(counts[:2, None], 1) / max(counts[2], 1)
        table = class_table(allowed, np.log(odds), np.zeros((2, 1)))
        shares = counts / max(counts.sum(), 1)
        log_likelihood = float(counts[occurs] @ np.log(shares[occurs]))
        quality = Quality.of((shares * counts.sum() - counts)[:2], counts[:2], log_likelihood)
        return FreeTopologyFit(table, np.zeros(n_rows, int), np.zeros(n_items, int), quality)

    def trials(self, fit: FreeTopologyFit) -> Trials:
        agree, differ = (chances[:1] for chances in self.pair_chances(fit, 0, 0))
        return ItemTrials(agree, differ, np.bincount(fit.column_class))

    def shuffler(self, matrix: sparse.csr_array, fit: FreeTopologyFit) -> Shuffler:
        return AllCells(matrix)


class LocalCells(Null[FreeTopologyFit]):
    spec = NullSpec(ZERO_INFLATED, "local", "BiSCM")
    why_no_links = "the degrees alone explain the agreement (null='global' ignores them)"
    allows_for_habits = is_biased = True
    why_no_shuffler = (
        "the known way to shuffle its matrices, by swapping two states between two rows, misses "
        "some of those with the same margins"
    )

    def fit(self, data: Biadjacency) -> FreeTopologyFit:
        likelihood = ClassLikelihood(data)
        theta = maximise(likelihood, likelihood.start())
        point = likelihood.at(theta)
        excess = point.gradient / likelihood.multiplicity
        quality = Quality.of(excess, likelihood.degrees.ravel(), -point.value)
        classes = likelihood.row_class, likelihood.column_class
        return FreeTopologyFit(likelihood.table(theta), *classes, quality.checked(self.spec.model))

    def trials(self, fit: FreeTopologyFit) -> Trials:
        return ClassTrials(fit.table, fit.row_class, fit.column_class)

    def agreement_bias(self, fit: FreeTopologyFit, u: np.ndarray, v: np.ndarray) -> np.ndarray:
        sizes = np.bincount(fit.column_class)

        def variances(row_class: int) -> np.ndarray:
            chances = np.empty((3, sizes.size))
            fill_probabilities(fit.table, int(row_class), chances)
            return chances * (1 - chances)

        totals, squares = np.full((2, 3, sizes.size), 1e-150)
        for row_class, n_rows in enumerate(np.bincount(fit.row_class)):
            own = variances(row_class)
            totals, squares = totals + n_rows * own, squares + n_rows * own**2
        weights = sizes / np.maximum(totals - squares / totals, totals / 2)
        pairs = zip(fit.row_class[u], fit.row_class[v], strict=True)
        return np.array([(variances(a) * variances(b) * weights).sum() for a, b in pairs])
