"""How often each member of a group votes against the view of the group's other members."""

from typing import NamedTuple

import numpy as np
from scipy import sparse, special

_DOUBT = 1.5
"""Standard errors by which a rate that others are compared with may be higher than it looks."""


def view_of(n_for: np.ndarray, n_against: np.ndarray, quorum: np.ndarray | int) -> np.ndarray:
    """A group's *view* is the side that two thirds of its voters take: +1, -1, or 0 for none."""
    sides = (n_for >= 2 * n_against).astype(np.int8) - (n_against >= 2 * n_for)
    return sides * (n_for + n_against >= quorum)


class Dissent(NamedTuple):
    """Each is members x sets of items x the group's view (for, against)."""

    n_against: np.ndarray
    n_votes: np.ndarray

    @classmethod
    def of(cls, votes: sparse.csr_array, item_sets: np.ndarray) -> "Dissent":
        """`votes` has the members' rows. `item_sets` is sets x items x the view, true or false.

        A member's own vote is left out of the view, which it would otherwise help to make.
        """
        n_members, n_items = votes.shape
        cast = [
            sparse.csr_array(
                ((votes.data == sign).astype(np.float32), votes.indices, votes.indptr), votes.shape
            )
            for sign in (1, -1)
        ]
        n_for, n_against = (own.sum(axis=0) for own in cast)
        quorum, found = min(2, max(n_members - 1, 1)), []
        for own, others in zip(cast, [(n_for - 1, n_against), (n_for, n_against - 1)], strict=True):
            view = view_of(others[0], others[1], quorum)
            counted = item_sets & np.column_stack([view > 0, view < 0])
            columns = (
                counted.transpose(1, 0, 2).reshape(n_items, 2 * len(item_sets)).astype(np.float32)
            )
            found.append((own @ columns).reshape(n_members, -1, 2).astype(np.int64))
        said_yes, said_no = found
        return cls(np.stack([said_no[..., 0], said_yes[..., 1]], axis=-1), said_yes + said_no)

    @property
    def rates(self) -> np.ndarray:
        return self.n_against / np.maximum(self.n_votes, 1)

    @property
    def of_the_others(self) -> "Dissent":
        """For each member, the sums over all the other members."""
        return Dissent(*(own.sum(axis=0) - own for own in self))

    @property
    def highest_rates(self) -> np.ndarray:
        """As high as the rates may be, given how few votes they rest on (Wilson's bound)."""
        n, z = self.n_votes + _DOUBT**2, _DOUBT
        spread = np.sqrt(self.n_against * (1 - self.rates) + z**2 / 4)
        return np.minimum((self.n_against + z**2 / 2 + z * spread) / n, 1)

    def summed(self) -> "Dissent":
        """Over both views."""
        return Dissent(*(own.sum(axis=-1) for own in self))

    def chance_of_as_many(self, rates: np.ndarray | float) -> np.ndarray:
        return special.bdtrc(self.n_against - 1, self.n_votes, rates)
