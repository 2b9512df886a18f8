"""A group whose votes are followed over time, and the side that it takes on each item."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import sparse

from .._camps.findings.dissent import view_of
from .._camps.groups import Group, tallies
from .rules import QUORUM


class Bloc(NamedTuple):
    """Pickles hold it and `Views`, so they must not move."""

    name: str
    """As in the tables: that of its camp or faction, or the attribute's value."""
    label: str
    """As in sentences."""
    party: str
    """That of nearly all its members, or ""."""
    rows: np.ndarray


@dataclass(frozen=True, eq=False)
class Views:
    """Each bloc's view on each item."""

    counts: np.ndarray
    """2 x blocs x columns: the votes for and against."""
    quorum: np.ndarray

    @classmethod
    def of(cls, votes: sparse.csr_array, members: list[np.ndarray]) -> "Views":
        counts = tallies(votes, [Group(rows) for rows in members]).astype(np.int32)
        n_voters = counts.sum(axis=0)
        quorum = np.minimum(
            QUORUM * n_voters.sum(axis=0), n_voters.max(axis=1, initial=0)[:, None] / 3
        )
        return cls(counts, np.maximum(quorum, 1).astype(np.float32))

    @cached_property
    def sides(self) -> np.ndarray:
        """Blocs x columns: +1, -1, or 0 for no view."""
        return view_of(self.counts[0], self.counts[1], self.quorum)

    @cached_property
    def is_contested(self) -> np.ndarray:
        """Whether two blocs have opposite views."""
        return self.sides.max(axis=0, initial=0) * self.sides.min(axis=0, initial=0) < 0

    @cached_property
    def usual_voters(self) -> np.ndarray:
        n_votes = self.counts.sum(axis=0)
        return n_votes.sum(axis=1) / np.maximum(np.count_nonzero(n_votes, axis=1), 1)

    @cached_property
    def shares(self) -> np.ndarray:
        """Each bloc's share of the votes on the items that its members vote on."""
        n_votes = self.counts.sum(axis=0)
        of_items = n_votes / np.maximum(n_votes.sum(axis=0), 1)
        return (of_items * n_votes).sum(axis=1) / np.maximum(n_votes.sum(axis=1), 1)

    @cached_property
    def cohesion(self) -> np.ndarray:
        """For each bloc, how often two of its members vote alike on a contested item."""
        counts = self.counts[:, :, self.is_contested].astype(float)
        n_voters = counts.sum(axis=0)
        n_pairs = (n_voters * (n_voters - 1)).sum(axis=1)
        return (counts * (counts - 1)).sum(axis=(0, 2)) / np.maximum(n_pairs, 1)
