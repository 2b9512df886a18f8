"""The conditional null on all cells: each item keeps its counts of +, - and no tie.

Each node has a weight for each of the three states. A column with an item's counts has a chance
proportional to the product of the weights of its cells. Items with the same counts are one class.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ..._biadjacency import Biadjacency
from ..._support.errors import InputError
from ..class_likelihood import block_inverse, degree_classes
from ..class_table import ABSENT, NEGATIVE, POSITIVE
from ..fit import Quality
from ..forced_cells import allowed_states
from ..free_topology import LocalCells
from ..newton import Operator, Point, maximise, within_rounding
from ..null import Null
from ..spec import ZERO_INFLATED, NullSpec
from ..trials import RowTrials, Trials
from .columns import draw_columns, tilted
from .polynomials import SCALE, without_each

_STATES = np.array([POSITIVE, NEGATIVE, ABSENT], dtype=np.uint8)
_SIGNS = np.array([1, -1, 0], dtype=np.int8)
_ONE = np.eye(3, dtype=np.int64)
_FIRST, _SECOND = np.array([0, 0, 1]), np.array([1, 2, 2])
"""The three pairs of different states."""
_TWO = np.vstack([2 * _ONE, _ONE[_FIRST] + _ONE[_SECOND]])
"""The states of two nodes: first the ways to agree, then the ways to differ."""
_CAUTION = 1.6
"""The true curvature can be up to three times the approximate one, so steps are this much short."""


class _Pattern(NamedTuple):
    """Classes of items in which the same states are open to each node."""

    nodes: np.ndarray
    """Those whose state is not forced. The rest concerns them alone."""
    allowed: np.ndarray
    """3 x nodes."""
    classes: np.ndarray
    counts: np.ndarray
    """3 x classes."""

    def logits(self, theta: np.ndarray) -> np.ndarray:
        return np.where(self.allowed, theta[:, self.nodes], -np.inf)

    def weights(self, theta: np.ndarray) -> np.ndarray:
        """Centred among the most extreme classes, so that none of them underflows."""
        extremes = np.concatenate([self.counts.argmax(axis=1), self.counts.argmin(axis=1)])
        return tilted(self.logits(theta), self.counts[:, extremes].mean(axis=1))


@dataclass(frozen=True, eq=False)
class ConditionalCellsFit:
    theta: np.ndarray
    """3 x nodes: the logarithms of the weights."""
    patterns: list[_Pattern]
    chances: np.ndarray
    """3 x nodes x classes."""
    column_class: np.ndarray
    quality: Quality

    def row_probabilities(self, row: int) -> np.ndarray:
        return self.chances[:, row, self.column_class]

    def with_later_rows(self, row: int) -> np.ndarray:
        """Later rows x (agree, differ) x classes."""
        own, later = self.chances[:, row, None], self.chances[:, row + 1 :]
        others = np.roll(own, 1, axis=0) + np.roll(own, 2, axis=0)
        # Where either cell is forced, the two are independent.
        joint = np.stack([(own * later).sum(axis=0), (others * later).sum(axis=0)], axis=1)
        for pattern in self.patterns:
            if row not in pattern.nodes[:-1]:
                continue
            at, weights = np.searchsorted(pattern.nodes, row), pattern.weights(self.theta)
            first, second = weights[:, at], weights[:, at + 1 :].T
            mix = np.zeros((len(second), 2, len(_TWO)))
            mix[:, 0, :3] = first * second
            mix[:, 1, 3:] = first[_FIRST] * second[:, _SECOND] + first[_SECOND] * second[:, _FIRST]
            sums = without_each(weights[:, :at], second.T, pattern.counts, _TWO, mix)
            partners = pattern.nodes[at + 1 :] - row - 1
            joint[np.ix_(partners, np.arange(2), pattern.classes)] = sums / sums.sum(
                1, keepdims=True
            )
        return joint


class ConditionalCells(Null[ConditionalCellsFit]):
    spec = NullSpec(ZERO_INFLATED, "conditional", "CondBiSCM")
    why_no_links = LocalCells.why_no_links
    why_no_shuffler = LocalCells.why_no_shuffler
    allows_for_habits = True
    most_nodes = 300
    """The work grows with their fourth power."""

    def fit(self, data: Biadjacency) -> ConditionalCellsFit:
        if len(data.nodes) > self.most_nodes:
            raise InputError(
                f"The zero-inflated conditional null takes at most {self.most_nodes} nodes, and "
                f"there are {len(data.nodes):,}. With so many, null='local' is close to it, and "
                "warns if it is not."
            )
        likelihood = _Likelihood(data)
        theta = maximise(likelihood, likelihood.start(), within_rounding(len(data.items)))
        point = likelihood.at(theta)
        quality = Quality.of(point.gradient, likelihood.degrees[:2].ravel(), -point.value)
        return ConditionalCellsFit(
            _with_absence(theta),
            likelihood.patterns,
            likelihood.chances,
            likelihood.column_class,
            quality.checked(self.spec.model),
        )

    def trials(self, fit: ConditionalCellsFit) -> Trials:
        return RowTrials(fit.with_later_rows, np.bincount(fit.column_class))

    def pair_chances(
        self, fit: ConditionalCellsFit, i: int, j: int
    ) -> tuple[np.ndarray, np.ndarray]:
        agree, differ = fit.with_later_rows(min(i, j))[abs(i - j) - 1][:, fit.column_class]
        return agree, differ

    def sample_rows(
        self, matrix: sparse.csr_array, fit: ConditionalCellsFit, rng: np.random.Generator
    ) -> Iterator[tuple[np.ndarray, np.ndarray]]:
        signs = matrix.toarray()
        for pattern in fit.patterns:
            for own, counts in zip(pattern.classes, pattern.counts.T, strict=True):
                items = np.flatnonzero(fit.column_class == own)
                chances = tilted(pattern.logits(fit.theta), counts)
                states = draw_columns(chances, counts, items.size, rng)
                signs[np.ix_(pattern.nodes, items)] = _SIGNS[states.T]
        for row in signs:
            yield np.flatnonzero(row), row[row != 0]


def _with_absence(theta: np.ndarray) -> np.ndarray:
    """Only a node's ratios of weights matter, so that of no tie is 1."""
    return np.vstack([theta.reshape(2, -1), np.zeros(theta.size // 2)])


class _Likelihood:
    """The parameters are 2 signs x nodes. `chances` are those of the last point."""

    def __init__(self, data: Biadjacency) -> None:
        matrix, n_nodes = data.matrix, len(data.nodes)
        _, self.column_class, self._sizes = degree_classes(
            matrix.indices, matrix.data, len(data.items)
        )
        shape = n_nodes, self._sizes.size
        cells = data.tie_rows.astype(np.int64) * shape[1] + self.column_class[matrix.indices]
        plus, minus = (
            np.bincount(cells[matrix.data == sign], minlength=shape[0] * shape[1]).reshape(shape)
            for sign in (1, -1)
        )
        self._observed = np.stack([plus, minus, self._sizes - plus - minus])
        self.degrees, self.multiplicity = self._observed.sum(axis=2), np.ones(2 * n_nodes)
        self.chances = self._observed / self._sizes

        seen = np.tensordot(_STATES, self._observed > 0, axes=1).astype(np.uint8)
        patterns, pattern_of = np.unique(allowed_states(seen), axis=1, return_inverse=True)
        self.patterns = []
        for number, states in enumerate(patterns.T):
            allowed = states & _STATES[:, None] != 0
            nodes = np.flatnonzero(allowed.sum(axis=0) > 1)
            if nodes.size:
                classes = np.flatnonzero(pattern_of == number)
                counts = self.chances[:, nodes[:, None], classes].sum(axis=1).round()
                self.patterns.append(
                    _Pattern(nodes, allowed[:, nodes], classes, counts.astype(int))
                )

    def start(self) -> np.ndarray:
        return np.log((self.degrees[:2] + 0.5) / (self.degrees[2] + 0.5)).ravel()

    def at(self, theta: np.ndarray) -> Point:
        surprise = 0.0
        for pattern in self.patterns:
            weights, cells = pattern.weights(_with_absence(theta)), pattern.nodes[:, None]
            mix = weights.T[:, :, None] * _ONE
            sums = without_each(weights[:, :0], weights, pattern.counts, _ONE, mix).swapaxes(0, 1)
            totals = sums.sum(axis=0)
            if min(totals.min(), weights[pattern.allowed].min()) < 1 / SCALE:  # Out of range.
                return Point(np.inf, np.full(theta.size, np.inf), self._curvature)
            self.chances[:, cells, pattern.classes] = sums / totals
            observed = self._observed[:, cells, pattern.classes].sum(axis=2)
            surprise += self._sizes[pattern.classes] @ (np.log(totals[0]) - np.log(SCALE))
            surprise -= observed[pattern.allowed] @ np.log(weights[pattern.allowed])
        gradient = (self.chances[:2] * self._sizes - self._observed[:2]).sum(axis=2)
        return Point(float(surprise), gradient.ravel(), self._curvature)

    def _curvature(self, damping: np.ndarray) -> tuple[Operator, Operator]:
        """That of independent cells, less what each class's fixed counts take away (Hájek)."""
        # A cell's covariance is a sum over the pairs of states, between which it can move.
        moves = (_ONE[_FIRST] - _ONE[_SECOND])[:, :2]
        rates = self.chances[_FIRST] * self.chances[_SECOND]
        node_rates, resistances = rates @ self._sizes, 1 / (rates.sum(axis=1) + 1e-150)
        cycle = np.array([[1], [-1], [1]])

        def product(x: np.ndarray) -> np.ndarray:
            along = moves @ x.reshape(2, -1)
            means = (along[:, None] @ rates)[:, 0] * resistances
            # Fixed counts undo each class's mean move, but for its part around the three states.
            around = cycle * (cycle * means).sum(axis=0) * resistances / resistances.sum(axis=0)
            undone = (means - around) * self._sizes
            change = node_rates * along - (rates @ undone[:, :, None])[:, :, 0]
            return _CAUTION * (moves.T @ change).ravel() + damping * x

        both, own = node_rates[0], node_rates[1:] + damping.reshape(2, -1)
        return product, block_inverse(own[0], own[1], both)
