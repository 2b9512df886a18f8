"""How each node stands to its camp: how loyal it is, and how far it leans toward another."""

from typing import NamedTuple

import numpy as np
from scipy import sparse, special

from ..groups import Group, tallies
from ..parts import select
from ..placement import Placement

CLEAR_VIEW = 0.75
"""A camp has a view on an item if this share of its other members take one side."""
_FEWEST_ALIKE = 10
_BETWEEN_LEAN, _BETWEEN_WEIGHT = 0.25, 2.0
_UNLIKE_LEVEL = 0.01


class Standing(NamedTuple):
    """All but the last have a value for each row."""

    n_views: np.ndarray
    """The node's votes on which its camp has a view."""
    n_dissents: np.ndarray
    lean: np.ndarray
    """From 0 for its camp's votes to 1 for its runner-up's, on the items where they differ."""
    is_between: np.ndarray
    is_unlike: np.ndarray
    """It opposes its camp's view at least half the time, which chance does not explain."""
    is_uniform: np.ndarray
    """It gave one answer to all of many items."""
    camp_agreement: np.ndarray
    """For each tie: the share of the camp's other members that voted the same way."""


def standing_of(
    votes: sparse.csr_array, parts: list[Group], camps: Placement, has_habits: bool
) -> Standing:
    n_rows, degrees = votes.shape[0], np.diff(votes.indptr)
    tie_rows = np.repeat(np.arange(n_rows), degrees)
    own, rival = _agreements(votes, parts, camps)

    def per_node(values: np.ndarray) -> np.ndarray:
        return np.bincount(tie_rows, values, n_rows)

    is_uniform = (np.abs(per_node(votes.data)) == degrees) & (degrees >= _FEWEST_ALIKE)
    # Under the local null, one answer to everything is a habit and no position.
    has_position = ~is_uniform if has_habits else np.ones(n_rows, dtype=bool)

    weight = per_node((rival - own) ** 2)
    lean = per_node((1 - own) * (rival - own)) / np.maximum(weight, 1e-12)
    is_between = (
        (np.minimum(lean, 1 - lean) >= _BETWEEN_LEAN) & (weight >= _BETWEEN_WEIGHT) & has_position
    )

    has_view = np.maximum(own, 1 - own) >= CLEAR_VIEW
    n_views, n_dissents = (
        per_node(ties).astype(int) for ties in (has_view, has_view & (own < 0.5))
    )
    usual = per_node(has_view * np.minimum(own, 1 - own)) / np.maximum(n_views, 1)
    by_chance = special.bdtrc(n_dissents - 1, n_views, usual)
    is_unlike = (2 * n_dissents >= n_views) & (by_chance < _UNLIKE_LEVEL / n_rows) & has_position
    return Standing(n_views, n_dissents, lean, is_between, is_unlike & ~is_between, is_uniform, own)


def _agreements(
    votes: sparse.csr_array, parts: list[Group], camps: Placement
) -> tuple[np.ndarray, np.ndarray]:
    """For each tie, the share that voted likewise in the node's camp, and in its runner-up."""
    own, rival = np.full(votes.nnz, 0.5), np.full(votes.nnz, 0.5)
    for part in parts:
        if part.rows.size > 1:
            inside = select(votes, part.rows)
            offsets = votes.indptr[part.rows] - inside.indptr[:-1]
            ties = np.arange(inside.nnz) + np.repeat(offsets, np.diff(inside.indptr))
            placed = camps.group_of[part.rows], camps.runner_up[part.rows]
            own[ties], rival[ties] = _agreements_in_part(inside, *placed)
    return own, rival


def _agreements_in_part(
    votes: sparse.csr_array, camp_of: np.ndarray, runner_up: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    numbers, degrees = np.unique(camp_of), np.diff(votes.indptr)
    counts = tallies(votes, [Group(np.flatnonzero(camp_of == number)) for number in numbers])
    sides = (votes.data < 0).astype(np.int8)

    def same_and_opposite(of_row: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        camps = np.repeat(np.searchsorted(numbers, of_row), degrees)
        return counts[sides, camps, votes.indices], counts[1 - sides, camps, votes.indices]

    # Half a vote is added to each side, and the node's own is left out.
    same, opposite = same_and_opposite(camp_of)
    own = (same - 0.5) / (same + opposite)
    if numbers.size == 1:
        return own, own
    same, opposite = same_and_opposite(runner_up)
    return own, np.where(same + opposite > 0, (same + 0.5) / (same + opposite + 1), own)
