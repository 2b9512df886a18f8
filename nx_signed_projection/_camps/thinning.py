"""Fewer items, where more would cost time and add nothing."""

from typing import Any

import numpy as np
from scipy import sparse

from .._nulls.null import Null
from .._nulls.shuffles import with_signs
from .pooled import fit_null
from .spectrum import largest_square

_VOTES_FOR_A_SEARCH = 600
"""For each node. Blocs that part on one vote in a hundred still do so a few times among them."""
_VOTES_OF_A_SHORT_TERM = 150
"""For all but a tenth of the nodes, so that a party which sat briefly is not lost."""
_TIES_FOR_A_PILOT, _VOTES_FOR_A_PILOT = 12_000, (30, 150)
"""In all, and the least and most for each node."""
_FEWEST_ITEMS = 60
_STRONG = 3.0


def without_unanimous(votes: sparse.csr_array) -> sparse.csr_array:
    """Such an item says nothing of who sides with whom, and inside a party most items are."""
    is_contested = np.abs(np.bincount(votes.indices, votes.data)) < np.bincount(votes.indices)
    return votes if is_contested.all() else votes[:, np.flatnonzero(is_contested)]


def enough_for_a_search(votes: sparse.csr_array, rng: np.random.Generator) -> sparse.csr_array:
    usual = _n_items(votes, _VOTES_FOR_A_SEARCH)
    n_items = min(max(_n_items(votes, _VOTES_OF_A_SHORT_TERM, rank=0.1), usual), 5 * usual)
    if 1.25 * n_items > votes.shape[1]:
        return votes
    return votes[:, np.sort(rng.choice(votes.shape[1], n_items, replace=False))]


def enough_for_a_test(
    votes: sparse.csr_array, null: Null[Any], rng: np.random.Generator
) -> sparse.csr_array | None:
    """A few items, if a division is strong enough to show on so few.

    That is judged on a pilot of other items, so the test on these is as valid as any.
    """
    n_items = _n_items(votes, np.clip(_TIES_FOR_A_PILOT / votes.shape[0], *_VOTES_FOR_A_PILOT))
    if 2.5 * n_items > votes.shape[1]:
        return None
    chosen = rng.choice(votes.shape[1], (2, n_items), replace=False)
    pilot, start = votes[:, np.sort(chosen[0])], rng.normal(size=n_items)
    if (fitted := fit_null(pilot, null)) is None:
        return None
    noise = np.where(rng.random(pilot.nnz) < fitted.expected, 1, -1)
    observed, by_chance = (
        largest_square(fitted.residuals(with_signs(pilot, signs)), start)
        for signs in (pilot.data, noise)
    )
    return votes[:, np.sort(chosen[1])] if observed >= _STRONG * by_chance else None


def _n_items(votes: sparse.csr_array, votes_for_each: float, rank: float = 0.5) -> int:
    """That give the node at this quantile of the degrees about so many votes."""
    usual = max(float(np.quantile(np.diff(votes.indptr), rank)), 1.0)
    return max(round(votes.shape[1] * votes_for_each / usual), _FEWEST_ITEMS)
