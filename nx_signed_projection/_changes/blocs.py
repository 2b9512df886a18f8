"""The groups whose votes are followed over time, and the side that each takes on each item."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import sparse

from .._camps.findings.dissent import view_of
from .._camps.groups import Group, group_words, tallies
from .._support.party import is_party, leading_party, party_of_group

LEAST_SHARE = 0.04
"""Of those who vote beside it. A smaller group is no bloc, unless it is a party."""
_FEWEST_IN_PARTY = 3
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


def blocs_by_value(values: list[str], parties: list[str]) -> list[Bloc]:
    """`parties` has the same values, as sentences give them. The largest bloc comes first."""
    rows_of = defaultdict(list)
    for row, value in enumerate(values):
        rows_of[value].append(row)
    return [
        Bloc(value, parties[rows[0]], parties[rows[0]], np.array(rows))
        for value, rows in sorted(rows_of.items(), key=lambda own: -len(own[1]))
        if is_party(value)
    ]


def blocs_of_camps(votes: sparse.csr_array, parts: list[Group], parties: list[str]) -> list[Bloc]:
    """The finest groups that are large enough, the largest first."""
    everyone, n_voters = Counter(parties), np.bincount(votes.indices, minlength=votes.shape[1])

    def members(group: Group) -> list[str]:
        return [parties[row] for row in group.rows.tolist()]

    def is_large(group: Group) -> bool:
        n_own = np.bincount(votes[group.rows].indices, minlength=votes.shape[1])
        share = n_own @ (n_own / np.maximum(n_voters, 1)) / max(n_own.sum(), 1)
        is_whole_party = group.rows.size >= _FEWEST_IN_PARTY and party_of_group(
            members(group), everyone
        )
        return group.rows.size > 1 and bool(share >= LEAST_SHARE or is_whole_party)

    def finest(group: Group) -> list[Group]:
        inside = [own for child in group.children if is_large(child) for own in finest(child)]
        if not group.name:
            return inside
        if len(inside) < 2 or 2 * sum(own.rows.size for own in inside) < group.rows.size:
            return [group]
        n_opposed = Views.of(votes, [own.rows for own in inside]).is_contested.sum()
        return inside if n_opposed >= _FEWEST_OPPOSED else [group]

    groups = [own for part in parts if part.rows.size > 1 for own in finest(part)]
    blocs = []
    for group in sorted(groups, key=lambda own: -own.rows.size):
        title = group_words(group.name)
        party = leading_party(members(group))
        label = party_of_group(members(group), everyone) or f"{party} {title}".strip()
        blocs.append(Bloc(group.name, label, party, group.rows))
    return blocs
