"""The one interface of the null models: a fit, a pair's trials, and an exact draw."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import Generic, Protocol, TypeVar

import numpy as np
from scipy import sparse

from .._biadjacency import Biadjacency
from .fit import Fit
from .spec import NullSpec
from .trials import Trials

OwnFit = TypeVar("OwnFit", bound=Fit)


class Shuffler(Protocol):
    """Draws uniformly among the matrices that meet a null's constraints exactly."""

    @property
    def is_rigid(self) -> bool:
        """Whether the data are the only such matrix."""
        ...

    def draw(self, start: sparse.csr_array, rng: np.random.Generator) -> sparse.csr_array:
        """Return a new matrix. The chance to go from one to another is the same both ways."""
        ...


class Null(ABC, Generic[OwnFit]):
    """A kind of null model. It holds no data; what it learns from them is its fit."""

    spec: NullSpec
    why_no_links = "the data hold no more agreement than chance"
    why_no_shuffler: str | None = None
    allows_for_habits = False
    """Whether it explains how often each node says yes."""
    is_biased = False
    """Whether it fits each item's counts, and yet takes the item's cells for independent."""
    camps_null: str | None = None
    """The null that `find_camps` runs when asked for this one; None if it is not offered there."""
    most_nodes: float = math.inf

    @abstractmethod
    def fit(self, data: Biadjacency) -> OwnFit: ...

    def rough_fit(self, data: Biadjacency) -> OwnFit:
        """Good enough to steer exact draws, whose law does not depend on the fit."""
        return self.fit(data)

    @abstractmethod
    def trials(self, fit: OwnFit) -> Trials: ...

    def shuffler(self, matrix: sparse.csr_array, fit: OwnFit) -> Shuffler:
        raise NotImplementedError(self.why_no_shuffler)

    def pair_chances(self, fit: OwnFit, i: int, j: int) -> tuple[np.ndarray, np.ndarray]:
        """For each item, the chances that two rows take the same state, and different ones."""
        first, second = fit.row_probabilities(i), fit.row_probabilities(j)
        others = np.roll(second, 1, axis=0) + np.roll(second, 2, axis=0)
        return (first * second).sum(axis=0), (first * others).sum(axis=0)

    def agreement_bias(self, fit: OwnFit, u: np.ndarray, v: np.ndarray) -> np.ndarray:
        """For pairs of rows, about how many concordant trials too many the model expects.

        Only a biased model has it. Given an item's counts, two cells whose variances of a state are
        a and b have a covariance near -ab over the sum of the item's variances (Hájek).
        """
        raise NotImplementedError

    def sample_rows(
        self, matrix: sparse.csr_array, fit: OwnFit, rng: np.random.Generator
    ) -> Iterator[tuple[np.ndarray, np.ndarray]]:
        """Draw from the model itself, and yield each row's items and signs."""
        for row in range(matrix.shape[0]):
            positive, _, absent = fit.row_probabilities(row)
            draws = rng.random(matrix.shape[1])
            tied = np.flatnonzero(draws < 1 - absent)
            yield tied, np.where(draws[tied] < positive[tied], 1, -1)
