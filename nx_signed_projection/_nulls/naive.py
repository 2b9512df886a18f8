"""The naive projection, which compares a pair with fair coins and makes no test."""

from typing import NamedTuple

import numpy as np

from .._biadjacency import Biadjacency
from .fit import Quality
from .null import Null
from .spec import ZERO_DEFLATED, NullSpec
from .trials import EqualTrials, ItemTrials, Trials


class FairCoins(NamedTuple):
    n_items: int
    quality: Quality = Quality(0.0, 0.0, 0.0)

    def row_probabilities(self, row: int) -> np.ndarray:
        return np.repeat([[0.5], [0.5], [0.0]], self.n_items, axis=1)


class Naive(Null[FairCoins]):
    def __init__(self, scheme: str) -> None:
        self.spec = NullSpec(scheme, "naive", "naive")

    def fit(self, data: Biadjacency) -> FairCoins:
        return FairCoins(len(data.items))

    def trials(self, fit: FairCoins) -> Trials:
        if self.spec.scheme == ZERO_DEFLATED:
            return EqualTrials(0.5, 0.5)
        return ItemTrials(np.array([0.5]), np.array([0.5]), np.array([fit.n_items]))
