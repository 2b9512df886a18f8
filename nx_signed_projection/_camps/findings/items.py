"""What is said about one item. These are counts of the votes as cast, and need no test."""

from typing import NamedTuple

import numpy as np

from ..._support.nouns import Nouns
from ..facts import Facts
from ..groups import MOST_PARTS_TOLD, Group, tallies
from ..item_summary import FEWEST_VOTES, TELLING, gap, mostly_passed, strongest

ITEMS_KEPT = 5
_WORTH_TELLING = 0.35
"""Of the widest gap between a group and its siblings."""
_FEWEST_FOR_A_SAY = 3


class Contrast(NamedTuple):
    item: int
    own: tuple[int, int]
    """The votes for and against."""
    others: tuple[int, int]


def contrasts(own: np.ndarray, others: np.ndarray) -> tuple[list[Contrast], list[Contrast]]:
    """The items that a group favours more than the others do, and those that it favours less."""
    n_votes = np.minimum(own.sum(axis=0), others.sum(axis=0))
    scores = gap(own, others) * (n_votes >= np.clip(n_votes.max(), 1, FEWEST_VOTES))
    # The plain gap decides what is telling, since a small group's scores are all low.
    plain = own[0] / np.maximum(own.sum(0), 1) - others[0] / np.maximum(others.sum(0), 1)
    scores[np.abs(plain) <= TELLING] = 0
    least = _WORTH_TELLING * np.abs(scores).max()

    def best(way: int) -> list[Contrast]:
        items = strongest(way * scores, ITEMS_KEPT, least)
        return [Contrast(item, tuple(own[:, item]), tuple(others[:, item])) for item in items]

    return best(1), best(-1)


def common_ground(about: Facts) -> np.ndarray:
    """For each item, how surely it is common ground, or 0 if it is not.

    Every camp of its part must have voted on it, and two thirds of each must be on the same side.
    No faction and no party may have a majority on the other.
    """
    scores = np.zeros(len(about.data.items))
    for part in list(about.main_parts.values())[:MOST_PARTS_TOLD]:
        camps = part.children or [part]
        counts = tallies(about.data.matrix, camps)
        n_votes, sizes = counts.sum(axis=0), np.array([[camp.rows.size] for camp in camps])
        has_a_say = (n_votes >= np.minimum(sizes, _FEWEST_FOR_A_SAY)).all(axis=0)
        is_shared = (3 * counts >= 2 * n_votes).all(axis=1)
        factions = [faction for camp in camps for faction in camp.children]
        for own in (
            *tallies(about.data.matrix, factions).swapaxes(0, 1),
            *about.party_tallies.values(),
        ):
            is_shared &= ~_has_majority(own)[::-1]
        least_margin = (np.abs(counts[0] - counts[1]) / (n_votes + 10)).min(axis=0)
        scores = np.maximum(scores, least_margin * (has_a_say & is_shared.any(axis=0)))
    return np.where(mostly_passed(about.data) | (scores <= TELLING), 0, scores)


def _has_majority(counts: np.ndarray) -> np.ndarray:
    """From the votes for and against, whether most are for, and whether most are against."""
    return (counts > counts[::-1]) & (counts.sum(axis=0) >= _FEWEST_FOR_A_SAY)


def opposes(about: Facts, parents: list[Group]) -> np.ndarray:
    """For each item, whether the majorities of two children of one group are on different sides."""
    found = np.zeros(len(about.data.items), dtype=bool)
    for parent in parents:
        counts = tallies(about.data.matrix, parent.children)
        sizes = np.array([child.rows.size for child in parent.children]).reshape(-1, 1)
        has_a_say = counts.sum(axis=0) >= np.minimum(sizes, _FEWEST_FOR_A_SAY)
        found |= ((counts > counts[::-1]) & has_a_say).any(axis=1).all(axis=0)
    return found


def party_splits(about: Facts) -> np.ndarray:
    """For each item, the largest share of one party's votes that went against the rest of it."""
    splits = np.zeros(len(about.data.items))
    for counts in about.party_tallies.values():
        minority = counts.min(axis=0)
        shares = minority / np.maximum(counts.sum(axis=0), 1)
        splits = np.maximum(splits, shares * (minority >= _FEWEST_FOR_A_SAY))
    return splits


def most_contested(about: Facts) -> list[int]:
    """What there is to show of the items where no camps divide them: the largest minorities."""
    matrix = about.data.matrix
    counts = [
        np.bincount(matrix.indices[matrix.data == sign], minlength=matrix.shape[1])
        for sign in (1, -1)
    ]
    return strongest(np.minimum(*counts) * ~mostly_passed(about.data), ITEMS_KEPT, 0)


class Abstaining(NamedTuple):
    """The words for taking no side. "Pass" is Polis's own, and would mislead beside a bill."""

    noun: str
    mostly: str

    @classmethod
    def of(cls, nouns: Nouns) -> "Abstaining":
        if nouns.is_survey:
            return cls("passes", "mostly passed on")
        return cls("abstentions", "mostly abstained on")
