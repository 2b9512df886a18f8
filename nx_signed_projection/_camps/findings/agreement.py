"""How often two members agree, within a group and between groups."""

import math
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ..._support.nouns import Nouns
from ..groups import Group, tallies


def pairs_of_votes(counts: np.ndarray) -> np.ndarray:
    """From counts of yes and of no: the pairs of those votes that agree, and all the pairs."""
    n_votes = counts.sum(axis=0)
    return np.array([(counts * (counts - 1)).sum(axis=0), n_votes * (n_votes - 1)]) // 2


class Agreement(NamedTuple):
    """On the items that are not unanimous. A share is NaN if no such pair has an item in common."""

    within: float
    between: float
    n_unanimous: int

    @classmethod
    def of(cls, votes: sparse.csr_array, groups: list[Group]) -> "Agreement":
        counts = tallies(votes, groups)
        totals = counts.sum(axis=1)
        is_contested = totals.min(axis=0) > 0
        within = pairs_of_votes(counts[..., is_contested]).sum(axis=(1, 2))
        between = pairs_of_votes(totals[:, is_contested]).sum(axis=1) - within
        shares = (alike / n_pairs if n_pairs else math.nan for alike, n_pairs in (within, between))
        n_unanimous = np.count_nonzero(~is_contested & (totals.sum(axis=0) > 1))
        return cls(next(shares), next(shares), int(n_unanimous))

    @property
    def is_known(self) -> bool:
        return not math.isnan(self.within + self.between)

    def is_apart_by(self, times: float) -> bool:
        """Whether members of different groups disagree so many times as often as those of one."""
        return bool(self.between < 1 and 1 - self.between >= times * (1 - self.within))

    def left_out(self, nouns: Nouns) -> str:
        if not self.n_unanimous:
            return ""
        noun = nouns.item if self.n_unanimous == 1 else nouns.items
        return f", leaving out {self.n_unanimous:,} unanimous {noun}"
