"""The groups whose votes are followed over time, and the side that each takes on each item."""

from collections import Counter, defaultdict
from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import sparse

from .._biadjacency import Biadjacency
from .._camps.findings.dissent import view_of
from .._camps.groups import Group, group_words, tallies
from .._support.headings import names_parties
from .._support.labels import attribute_text
from .._support.party import is_party, leading_party, party_label, party_of_group
from .history import History

_LEAST_SHARE = 0.04
"""Of those who vote beside it. A smaller group is no bloc, unless it is a party."""
_FEWEST_IN_PARTY = 3
_FEWEST_IN_A_SPELL = 5
"""Votes under one party's name. Fewer may be a slip of the pen."""
_QUORUM = 0.02
"""Of an item's voters. The last members of a bloc that is dying out do not speak for it."""
_FEWEST_OPPOSED = 8
"""Factions that take opposite sides on fewer items can show no change, so they are one bloc."""


class Bloc(NamedTuple):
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
            _QUORUM * n_voters.sum(axis=0), n_voters.max(axis=1, initial=0)[:, None] / 3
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


class Allegiance(NamedTuple):
    """For each row, the party whose views it helps to make, or ""."""

    parties: list[str]
    has_left: np.ndarray
    """Whether it went over to a party that was already there. It then speaks for no bloc."""

    @classmethod
    def of(cls, data: Biadjacency, history: History, attribute: Hashable) -> "Allegiance":
        """Those who changed to a new party, by a split or a new name, belong to that one."""
        parties, latest = [attribute_text(own.get(attribute)) for own in data.nodes.values()], {}
        for node, by_item in (data.spells or {}).get(attribute, {}).items():
            values = [attribute_text(by_item.get(data.items[item])) for item in history.items]
            counts = Counter(filter(None, values))
            lasting = [value for value in values if counts[value] >= _FEWEST_IN_A_SPELL]
            if len(set(lasting)) > 1:
                latest[data.row(node)] = lasting[-1]
        n_steady = Counter(party for row, party in enumerate(parties) if row not in latest)
        n_joined, has_left = Counter(latest.values()), np.zeros(len(parties), dtype=bool)
        for row, party in latest.items():
            is_new = is_party(party) and n_steady[party] < _FEWEST_IN_PARTY <= n_joined[party]
            parties[row], has_left[row] = party if is_new else "", not is_new
        return cls(parties, has_left)


def blocs_by_party(parties: list[str], attribute: Hashable) -> list[Bloc]:
    """The largest comes first."""
    rows_of = defaultdict(list)
    for row, party in enumerate(parties):
        rows_of[party].append(row)
    return [
        Bloc(party, party_label(party, attribute), party, np.array(rows))
        for party, rows in sorted(rows_of.items(), key=lambda own: -len(own[1]))
        if is_party(party)
    ]


def blocs_of_camps(
    votes: sparse.csr_array, parts: list[Group], allegiance: Allegiance, attribute: Hashable
) -> list[Bloc]:
    """The finest groups that are large enough, and any party that leads none of them."""
    parties, n_voters = allegiance.parties, np.bincount(votes.indices, minlength=votes.shape[1])
    everyone = Counter(parties)

    def steady(group: Group) -> np.ndarray:
        return group.rows[~allegiance.has_left[group.rows]]

    def members(rows: np.ndarray) -> list[str]:
        return [parties[row] for row in rows.tolist()]

    def is_large(rows: np.ndarray) -> bool:
        if rows.size >= _FEWEST_IN_PARTY and party_of_group(members(rows), everyone):
            return True
        n_own = np.bincount(votes[rows].indices, minlength=votes.shape[1])
        share = n_own @ (n_own / np.maximum(n_voters, 1)) / max(n_own.sum(), 1)
        return bool(rows.size > 1 and share >= _LEAST_SHARE)

    def finest(group: Group) -> list[Group]:
        inside = [
            own for child in group.children if is_large(steady(child)) for own in finest(child)
        ]
        if not group.name:
            return inside
        if len(inside) < 2 or 2 * sum(own.rows.size for own in inside) < group.rows.size:
            return [group]
        n_opposed = Views.of(votes, list(map(steady, inside))).is_contested.sum()
        return inside if n_opposed >= _FEWEST_OPPOSED else [group]

    rows_of = {own.name: steady(own) for part in parts for own in finest(part)}
    leaders = {
        Counter(members(rows)).most_common(1)[0][0] for rows in rows_of.values() if rows.size
    }
    blocs = [
        bloc
        for bloc in (blocs_by_party(parties, attribute) if names_parties(str(attribute)) else [])
        if len(rows_of) > 1
        and bloc.rows.size >= _FEWEST_IN_PARTY
        and bloc.party not in leaders
        and bloc.name not in rows_of
    ]
    set_apart = [row for bloc in blocs for row in bloc.rows]
    for name, rows in rows_of.items():
        if (rows := np.setdiff1d(rows, set_apart)).size > 1:
            party = leading_party(members(rows))
            label = party_label(party, attribute)
            if not party_of_group(members(rows), everyone):
                label = f"{label} {group_words(name)}".strip()
            blocs.append(Bloc(name, label, party, rows))
    return sorted(blocs, key=lambda bloc: -bloc.rows.size)
