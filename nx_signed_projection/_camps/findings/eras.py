"""Groups that are told apart by when their members sat, and not by how they voted."""

from itertools import combinations
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ..._support.text import listed
from ..._support.times import time_text
from ..groups import Group

_HARDLY_EVER = 0.25
"""Of the pairs with a member in each group."""
_THAN_WITHIN = 0.5
"""Over a long record, most pairs within one party never meet either."""
_FEWEST_PAIRS = 16
_MOST_GROUPS, _PAIRS_TOLD = 24, 3


class Tenures(NamedTuple):
    """For each row, its first and last vote's place among the times."""

    times: np.ndarray
    first: np.ndarray
    last: np.ndarray

    @classmethod
    def of(cls, votes: sparse.csr_array, item_times: np.ndarray) -> "Tenures":
        is_dated = ~np.isnan(item_times)
        times, places = np.unique(item_times[is_dated], return_inverse=True)
        ends = []
        for reduce, undated in (np.minimum, times.size), (np.maximum, -1):
            place_of = np.full(item_times.size, undated, dtype=np.int32)
            place_of[is_dated] = places
            has_ties, own = np.diff(votes.indptr) > 0, np.full(votes.shape[0], undated)
            own[has_ties] = reduce.reduceat(place_of[votes.indices], votes.indptr[:-1][has_ties])
            ends.append(own)
        return cls(times, *ends)

    def dated(self, group: Group) -> np.ndarray:
        return group.rows[self.last[group.rows] >= 0]

    def share_who_met(self, rows: np.ndarray, others: np.ndarray) -> float:
        """Of the pairs of different people, one from each."""
        n_began = np.searchsorted(np.sort(self.first[others]), self.last[rows], side="right")
        n_gone = np.searchsorted(np.sort(self.last[others]), self.first[rows], side="left")
        n_selves = rows.size * (rows is others)
        return ((n_began - n_gone).sum() - n_selves) / max(rows.size * others.size - n_selves, 1)

    def heyday(self, rows: np.ndarray) -> str:
        ends = np.quantile(self.first[rows], 0.25), np.quantile(self.last[rows], 0.75)
        return " to ".join(time_text(self.times[round(end)]) for end in ends)


def eras(siblings: list[Group], tenures: Tenures | None, kind: str) -> list[str]:
    """A sentence for the first pairs of these camps or factions that hardly ever sat together."""
    if tenures is None:
        return []
    members = {group.name: tenures.dated(group) for group in siblings[:_MOST_GROUPS]}
    sentences: list[str] = []
    others = []
    for (name, rows), (other, their_rows) in combinations(members.items(), 2):
        if rows.size * their_rows.size < _FEWEST_PAIRS:
            continue
        across = tenures.share_who_met(rows, their_rows)
        within = min(tenures.share_who_met(own, own) for own in (rows, their_rows))
        if across >= min(_HARDLY_EVER, _THAN_WITHIN * within):
            continue
        if len(sentences) == _PAIRS_TOLD:
            others.append(f"{name} with {other}")
            continue
        sentences.append(
            f"{kind.capitalize()}s {name} and {other} are eras more than sides: {across:.0%} of "
            "the pairs with one from each ever sat together. The first sat mainly from "
            f"{tenures.heyday(rows)}, and the second from {tenures.heyday(their_rows)}."
        )
    return sentences + [f"The same holds for {listed(others)}."] * bool(others)
