"""Lists of the nodes that are worth naming, the most telling first, each with a remark."""

from collections import Counter, defaultdict
from collections.abc import Iterator

import numpy as np

from ..._support.text import listed
from ..groups import Group
from ..placement import UNSURE, Placement
from .profiles import group_title
from .standing import Standing

_MIDWAY = 0.45
_HOME_SHARE, _FEWEST_IN_PARTY = 0.7, 3

Entries = Iterator[tuple[int, str]]


def between(standing: Standing, camps: Placement) -> Entries:
    rows = np.flatnonzero(standing.is_between)
    for row in rows[np.argsort(np.abs(standing.lean[rows] - 0.5), kind="stable")].tolist():
        own, other = (camps.groups[of[row]].name for of in (camps.group_of, camps.runner_up))
        if standing.lean[row] >= _MIDWAY:
            yield row, f"about midway between its camp {own} and camp {other}"
        else:
            yield row, f"{standing.lean[row]:.0%} of the way from camp {own} to camp {other}"


def unlike(standing: Standing, camps: Placement) -> Entries:
    rows = np.flatnonzero(standing.is_unlike)
    for row in rows[np.argsort(-standing.n_dissents[rows], kind="stable")].tolist():
        camp = camps.groups[camps.group_of[row]].name
        share = f"{standing.n_dissents[row]:,} of the {standing.n_views[row]:,} items"
        yield row, f"opposes camp {camp} on {share} where it has a clear view"


def crossers(parts: list[Group], levels: list[Placement], parties: list[str]) -> Entries:
    """Members who are surely outside their party's group, in a group that is another's."""
    named = set()
    for placed in levels:
        for part in parts:
            members = [row for row in part.rows.tolist() if parties[row]]
            homes = _homes([(parties[row], placed.group_of[row]) for row in members])
            hosts = defaultdict(list)
            for party, group in homes.items():
                hosts[group].append(party)
            for row in members:
                group = placed.group_of[row]
                is_away = homes.get(parties[row], group) != group and group in hosts
                if is_away and placed.confidence[row] >= UNSURE and row not in named:
                    named.add(row)
                    where = group_title(placed.groups[group].name).lower()
                    yield row, f"votes with {listed(hosts[group])}, in {where}"


def _homes(members: list[tuple[str, int]]) -> dict[str, int]:
    """For each party that has one, the group that holds most of it. The largest comes first."""
    sizes = Counter(party for party, _ in members)
    return {
        party: group
        for (party, group), n in Counter(members).most_common()
        if n >= max(_FEWEST_IN_PARTY, _HOME_SHARE * sizes[party])
    }
