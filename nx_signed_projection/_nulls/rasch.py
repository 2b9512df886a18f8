"""BiSCM-FT's likelihood: the Rasch model, in which logit p+ = a(node) + b(item)."""

import math

import numpy as np
from scipy import sparse

from .._support.compile import compiled
from .newton import Operator, Point


class RaschLikelihood:
    """Nodes and items are numbered together. `chances` are those of the last point."""

    def __init__(self, ends: np.ndarray, is_positive: np.ndarray, n_nodes: int) -> None:
        self.multiplicity, self.chances = np.ones(n_nodes), np.empty((2, is_positive.size))
        self._ends, self._is_positive = np.ascontiguousarray(ends, dtype=np.int32), is_positive
        self._row_starts = np.searchsorted(self._ends[0], np.arange(n_nodes + 1)).astype(np.int32)

    def start(self) -> np.ndarray:
        """Each item at its own log-odds."""
        n_no, n_yes = (
            np.bincount(2 * self._ends[1] + self._is_positive, minlength=2 * self.multiplicity.size)
            .reshape(-1, 2)
            .T
        )
        return np.log((n_yes + 0.5) / (n_no + 0.5))

    def at(self, theta: np.ndarray) -> Point:
        sums = np.zeros((3, theta.size))
        surprise = _fill_chances(theta, self._ends, self._is_positive, self.chances, sums)

        def curvature(damping: np.ndarray) -> tuple[Operator, Operator]:
            parts = self.chances[0] * self.chances[1], self._ends[1], self._row_starts
            upper = sparse.csr_array(parts, shape=(theta.size, theta.size))
            lower, diagonal = upper.T, sums[2] + damping
            return (lambda x: diagonal * x + upper @ x + lower @ x), (lambda x: x / diagonal)

        return Point(surprise, sums[0] - sums[1], curvature)


@compiled
def _fill_chances(
    theta: np.ndarray,
    ends: np.ndarray,
    is_positive: np.ndarray,
    chances: np.ndarray,
    sums: np.ndarray,
) -> float:
    """Write each tie's chances of + and -, both to full precision, and return -ln L.

    `sums` gets each node's expected less observed degree, the rounding in that, and its variance.
    The sums are Kahan's, so that a hub's degree keeps its precision.
    """
    surprise, rounding = 0.0, 0.0
    for first in range(0, is_positive.size, 256):
        against, product = 0.0, 1.0  # One logarithm serves many ties.
        for tie in range(first, min(first + 256, is_positive.size)):
            logit = theta[np.uint32(ends[0, tie])] + theta[np.uint32(ends[1, tie])]
            odds = math.exp(-abs(logit))
            likely = 1 / (1 + odds)
            # Arithmetic in place of branches, which the signs would make unpredictable.
            is_for, said_yes = 1.0 * (logit > 0), 1.0 * is_positive[tie]
            plus = likely * (is_for + (1 - is_for) * odds)
            minus = likely * (1 - is_for + is_for * odds)
            chances[0, tie], chances[1, tie] = plus, minus
            against += logit * (is_for - said_yes)
            excess = (1 - said_yes) * plus - said_yes * minus
            product *= 1 + odds
            for side in range(2):
                node = np.uint32(ends[side, tie])
                term = excess - sums[1, node]
                total = sums[0, node] + term
                sums[0, node], sums[1, node] = total, (total - sums[0, node]) - term
                sums[2, node] += plus * minus
        term = against + math.log(product) - rounding
        total = surprise + term
        surprise, rounding = total, (total - surprise) - term
    return surprise
