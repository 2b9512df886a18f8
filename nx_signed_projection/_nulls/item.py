"""The item null: each item's states are shuffled among the nodes, so nothing is fitted."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy import sparse, special

from .._biadjacency import Biadjacency
from .fit import Quality
from .null import Null, Shuffler
from .shuffles import CellsWithinItems, SignsWithinGroups
from .spec import ZERO_DEFLATED, ZERO_INFLATED, NullSpec
from .trials import ItemTrials, TieTrials, Trials


@dataclass(frozen=True, eq=False)
class ItemCounts:
    matrix: sparse.csr_array
    counts: np.ndarray
    """3 x M: how many of each item's shuffled cells are positive, negative and empty."""
    shuffles_gaps: bool

    @property
    def quality(self) -> Quality:
        orders = special.gammaln(self.counts.sum(axis=0) + 1)
        return Quality(0.0, 0.0, float((special.gammaln(self.counts + 1).sum(0) - orders).sum()))

    def row_probabilities(self, row: int) -> np.ndarray:
        chances = self.counts / np.maximum(self.counts.sum(axis=0), 1)
        if not self.shuffles_gaps:
            ties = slice(self.matrix.indptr[row], self.matrix.indptr[row + 1])
            untied = np.ones(self.matrix.shape[1], dtype=bool)
            untied[self.matrix.indices[ties]] = False
            chances[:, untied] = [[0], [0], [1]]
        return chances


def _agree_and_differ(counts: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Draw two cells without replacement. Whole numbers keep this blind to which sign is which."""
    total = counts.sum(axis=0)
    pairs, alike = total * (total - 1), (counts * (counts - 1)).sum(axis=0)
    differ = (pairs - alike) / np.maximum(pairs, 1)
    return np.where(pairs > 0, alike / np.maximum(pairs, 1), 1.0), differ


class _ItemNull(Null[ItemCounts]):
    why_no_links = "the items' popularity explains the agreement"

    def fit(self, data: Biadjacency) -> ItemCounts:
        matrix, shuffles_gaps = data.matrix, self.spec.scheme == ZERO_INFLATED
        positive, negative = (
            np.bincount(matrix.indices[matrix.data == sign], minlength=matrix.shape[1])
            for sign in (1, -1)
        )
        gaps = (matrix.shape[0] - positive - negative) * shuffles_gaps
        return ItemCounts(matrix, np.array([positive, negative, gaps], np.int64), shuffles_gaps)

    def pair_chances(self, fit: ItemCounts, i: int, j: int) -> tuple[np.ndarray, np.ndarray]:
        return _agree_and_differ(fit.counts)

    def sample_rows(
        self, matrix: sparse.csr_array, fit: ItemCounts, rng: np.random.Generator
    ) -> Iterator[tuple[np.ndarray, np.ndarray]]:
        drawn = self.shuffler(matrix, fit).draw(matrix, rng)
        for start, stop in pairwise(drawn.indptr):
            yield drawn.indices[start:stop], drawn.data[start:stop]


class ItemSigns(_ItemNull):
    """Each item's signs, among the nodes that signed it."""

    spec = NullSpec(ZERO_DEFLATED, "item", "ItemShuffle-FT")
    camps_null = "item"

    def trials(self, fit: ItemCounts) -> Trials:
        chances = np.column_stack(_agree_and_differ(fit.counts))[fit.matrix.indices]
        return TieTrials(chances, np.broadcast_to([1.0, 0.0], chances.shape))

    def shuffler(self, matrix: sparse.csr_array, fit: ItemCounts) -> Shuffler:
        return SignsWithinGroups(matrix, matrix.indices)


class ItemCells(_ItemNull):
    """Each item's whole column."""

    spec = NullSpec(ZERO_INFLATED, "item", "ItemShuffle")

    def trials(self, fit: ItemCounts) -> Trials:
        kinds, repeats = np.unique(np.sort(fit.counts, axis=0), axis=1, return_counts=True)
        return ItemTrials(*_agree_and_differ(kinds), repeats)

    def shuffler(self, matrix: sparse.csr_array, fit: ItemCounts) -> Shuffler:
        return CellsWithinItems(matrix)
