"""Who is in a camp or a faction, and which items set it apart from its siblings."""

from collections import Counter
from typing import NamedTuple

import numpy as np

from ..facts import Facts
from ..findings import division
from ..findings.eras import Tenures, eras
from ..findings.items import Contrast, contrasts
from ..groups import Group, tallies

_OPPOSED_KEPT, _MEMBERS_KEPT = 3, 5


class Profile(NamedTuple):
    name: str
    title: str
    size: int
    make_up: list[tuple[str, int]]
    clearest: list[int]
    """The members that show its views most; none if it has no siblings to differ from."""
    others: str
    """What to call its siblings."""
    favours: list[Contrast]
    opposes: list[Contrast]
    on_factions: str
    factions: list["Profile"]


def profile_of(
    about: Facts, group: Group, siblings: list[Group], named: list[int], tenures: Tenures | None
) -> Profile:
    """`siblings` includes the group. The `named` rows stand out, so none is a clear member."""
    votes = about.data.matrix
    counts = tallies(votes, siblings)
    own = counts[:, siblings.index(group)]
    others = counts.sum(axis=1) - own
    favours, opposes = contrasts(own, others)
    rivals = [sibling for sibling in siblings if sibling is not group]
    # Of two siblings, one opposes what the other favours. So those items only fill up.
    n_opposed = _OPPOSED_KEPT if len(rivals) > 1 else max(_OPPOSED_KEPT - len(favours), 0)
    views = (_leanings(own) - _leanings(others)) * others.any(axis=0)
    clearest = group.rows[np.argsort(-(votes[group.rows] @ views), kind="stable")]
    clearest = clearest[~np.isin(clearest, named)]
    members = [about.values[row] or "(none)" for row in group.rows.tolist()]
    on_factions = []
    if group.children:
        on_factions = [division.on_factions(votes, group, about.data.nouns)]
        on_factions += eras(group.children, tenures, "faction")
    return Profile(
        group.name,
        about.title_of(group),
        group.rows.size,
        [] if about.by is None else Counter(members).most_common(),
        clearest[: min(_MEMBERS_KEPT, (group.rows.size + 1) // 2)].tolist() if views.any() else [],
        about.title_of(rivals[0]) if len(rivals) == 1 else "The others",
        favours,
        opposes[:n_opposed],
        " ".join(on_factions),
        [profile_of(about, child, group.children, named, tenures) for child in group.children],
    )


def _leanings(counts: np.ndarray) -> np.ndarray:
    return (counts[0] - counts[1]) / (counts.sum(axis=0) + 1)
