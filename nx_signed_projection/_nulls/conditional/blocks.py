"""The votes rearranged so that the conditional null, fitted to them, knows the nodes' groups.

A column is one group's votes on one item, so each group's counts are kept. A row is one node's
votes on one kind of item, so a node has a log-odds for each kind. The kinds are the side that the
node's group took, by the side that everyone else took. No row or column spans two blocks, where a
block is one group on one kind of item, so fitting them together is fitting each on its own.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from ..._biadjacency import Biadjacency
from ..null import Shuffler
from ..shuffles import with_signs

_N_KINDS = 9


class Blocks(NamedTuple):
    matrix: sparse.csr_array
    ties: np.ndarray
    """For each of its ties, the place among those of the data."""

    @classmethod
    def of(cls, data: Biadjacency, group_of_tie: np.ndarray) -> "Blocks":
        import pandas as pd

        signs, items = data.matrix.data, data.matrix.indices
        groups = group_of_tie.astype(np.int64)
        # Numbered by first appearance, so that the groups' names change nothing.
        columns, column_keys = pd.factorize(groups * len(data.items) + items)
        own = np.bincount(columns, signs)
        others = np.bincount(items, signs)[column_keys % max(len(data.items), 1)] - own
        kinds = (3 * np.sign(own) + np.sign(others) + 4).astype(np.int8)[columns]
        rows, row_keys = pd.factorize((groups * len(data.nodes) + data.tie_rows) * _N_KINDS + kinds)

        ties = np.argsort(rows, kind="stable")
        starts = np.concatenate([[0], np.cumsum(np.bincount(rows))])
        parts = signs[ties], columns[ties].astype(items.dtype), starts.astype(items.dtype)
        return cls(sparse.csr_array(parts, shape=(row_keys.size, column_keys.size)), ties)

    def in_data_order(self, values: np.ndarray) -> np.ndarray:
        moved = np.empty_like(values)
        moved[self.ties] = values
        return moved


class WithinBlocks:
    """Draws for the data, from a shuffler of their blocks."""

    def __init__(self, blocks: Blocks, shuffler: Shuffler) -> None:
        self._blocks, self._shuffler, self.is_rigid = blocks, shuffler, shuffler.is_rigid

    def draw(self, start: sparse.csr_array, rng: np.random.Generator) -> sparse.csr_array:
        blocks = self._blocks
        drawn = self._shuffler.draw(with_signs(blocks.matrix, start.data[blocks.ties]), rng)
        return with_signs(start, blocks.in_data_order(drawn.data))
