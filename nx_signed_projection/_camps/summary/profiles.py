"""Who is in a camp or a faction, and which items set it apart from its siblings."""

from collections import Counter
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ..._support.nouns import Nouns
from ..findings import division
from ..groups import Group, tallies
from ..item_summary import FEWEST_VOTES, TELLING, gap, strongest

ITEMS_KEPT = 5
_OPPOSED_KEPT, _MEMBERS_KEPT = 3, 5
_WORTH_TELLING = 0.35
"""Of the widest gap between a group and its siblings."""


class Contrast(NamedTuple):
    item: int
    own: tuple[int, int]
    """The votes for and against."""
    others: tuple[int, int]


class Profile(NamedTuple):
    name: str
    size: int
    make_up: list[tuple[str, int]]
    clearest: list[int]
    """The members that show its views most."""
    others: str
    """What to call its siblings."""
    favours: list[Contrast]
    opposes: list[Contrast]
    on_factions: str
    factions: list["Profile"]

    @property
    def title(self) -> str:
        return group_title(self.name)


def group_title(name: str) -> str:
    return f"Faction {name}" if "." in name else f"Camp {name}"


def profile_of(
    votes: sparse.csr_array,
    group: Group,
    siblings: list[Group],
    parties: list[str] | None,
    nouns: Nouns,
) -> Profile:
    """`siblings` includes the group, and `parties` has a value for each row."""
    counts = tallies(votes, siblings)
    own = counts[:, siblings.index(group)]
    others = counts.sum(axis=1) - own
    favours, opposes = _contrasts(own, others)
    rivals = [sibling.name for sibling in siblings if sibling is not group]
    # Of two siblings, one opposes what the other favours. So those items only fill up.
    n_opposed = _OPPOSED_KEPT if len(rivals) > 1 else max(_OPPOSED_KEPT - len(favours), 0)
    views = _leanings(own) - _leanings(others)
    clearest = group.rows[np.argsort(-(votes[group.rows] @ views), kind="stable")]
    members = [parties[row] or "(none)" for row in group.rows.tolist()] if parties else []
    return Profile(
        group.name,
        group.rows.size,
        Counter(members).most_common(),
        clearest[:_MEMBERS_KEPT].tolist(),
        group_title(rivals[0]) if len(rivals) == 1 else "The others",
        favours,
        opposes[:n_opposed],
        division.on_factions(votes, group, nouns) if group.children else "",
        [profile_of(votes, child, group.children, parties, nouns) for child in group.children],
    )


def _leanings(counts: np.ndarray) -> np.ndarray:
    return (counts[0] - counts[1]) / (counts.sum(axis=0) + 1)


def _contrasts(own: np.ndarray, others: np.ndarray) -> tuple[list[Contrast], list[Contrast]]:
    """The items that a group favours more than the others do, and those that it favours less."""
    n_votes = np.minimum(own.sum(axis=0), others.sum(axis=0))
    scores = gap(own, others) * (n_votes >= min(FEWEST_VOTES, n_votes.max()))
    # The plain gap decides what is telling, since a small group's scores are all low.
    plain = own[0] / np.maximum(own.sum(0), 1) - others[0] / np.maximum(others.sum(0), 1)
    scores[np.abs(plain) <= TELLING] = 0
    least = _WORTH_TELLING * np.abs(scores).max()

    def best(way: int) -> list[Contrast]:
        items = strongest(way * scores, ITEMS_KEPT, least)
        return [Contrast(item, tuple(own[:, item]), tuple(others[:, item])) for item in items]

    return best(1), best(-1)
