"""What is said about one item. These are counts of the votes as cast, and need no test."""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ..._support.nouns import Nouns
from ..groups import MOST_PARTS_TOLD, tallies
from ..item_summary import FEWEST_VOTES, TELLING, gap, mostly_passed, strongest

if TYPE_CHECKING:
    from ..summary.description import Description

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


def common_ground(about: "Description") -> np.ndarray:
    """For each item, how surely it is common ground, or 0 if it is not.

    Every camp of its part must have voted on it, and two thirds of each must be on the same side.
    """
    scores = np.zeros(len(about.data.items))
    for part in list(about.main_parts.values())[:MOST_PARTS_TOLD]:
        camps = part.children or [part]
        counts = tallies(about.data.matrix, camps)
        n_votes, sizes = counts.sum(axis=0), np.array([[camp.rows.size] for camp in camps])
        has_a_say = (n_votes >= np.minimum(sizes, _FEWEST_FOR_A_SAY)).all(axis=0)
        is_shared = (3 * counts >= 2 * n_votes).all(axis=1).any(axis=0)
        least_margin = (np.abs(counts[0] - counts[1]) / (n_votes + 10)).min(axis=0)
        scores = np.maximum(scores, least_margin * (has_a_say & is_shared))
    return np.where(mostly_passed(about.data) | (scores <= TELLING), 0, scores)


def most_contested(about: "Description") -> list[int]:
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
        if nouns.item == "statement":
            return cls("passes", "mostly passed on")
        return cls("abstentions", "mostly abstained on")
