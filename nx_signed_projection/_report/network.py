"""The validated network, as its links within and between the groups."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from .._camps.groups import Group
from .._camps.summary.description import Description
from .links import Links

_MOST_GROUPS = 12
_PAIRS_AT_ONCE = 10_000_000


class LinkTable(NamedTuple):
    groups: list[Group]
    positive: np.ndarray
    """Groups x groups, like the other two."""
    negative: np.ndarray
    pairs: np.ndarray
    n_not_shown: int
    """Links with an end in another group."""


def link_tables(about: Description, links: Links) -> list[LinkTable]:
    """For the camps, and for their factions if there are some, but not too many."""
    camps = sorted(about.main_camps, key=lambda camp: int(camp.name))[:_MOST_GROUPS]
    factions = [own for camp in camps for own in camp.children or [camp]]
    levels = [camps, factions] if len(camps) < len(factions) <= _MOST_GROUPS else [camps]
    return [_table(groups, links, about.data.matrix) for groups in levels if links.u.size]


def _table(groups: list[Group], links: Links, votes: sparse.csr_array) -> LinkTable:
    n = len(groups) + 1
    group_of = np.full(votes.shape[0], n - 1, dtype=np.int16)
    for number, group in enumerate(groups):
        group_of[group.rows] = number
    cells = ((links.sign < 0) * np.int16(n) + group_of[links.u]) * n + group_of[links.v]
    counts = np.bincount(cells, minlength=2 * n * n).reshape(2, n, n)[:, :-1, :-1]
    positive, negative = (own + own.T - np.diag(own.diagonal()) for own in counts)
    pairs = _tested_pairs(votes, links, np.eye(n, dtype=np.int64)[group_of, :-1])
    return LinkTable(groups, positive, negative, pairs, links.u.size - int(counts.sum()))


def _tested_pairs(votes: sparse.csr_array, links: Links, is_member: np.ndarray) -> np.ndarray:
    """Groups x groups. People of different eras or chambers share no item, and are not tested."""
    n_nodes, sizes = votes.shape[0], is_member.sum(axis=0)
    ordered = np.outer(sizes, sizes) - np.diag(sizes)
    if links.settings["n_tests"] < n_nodes * (n_nodes - 1) // 2:
        ties = abs(votes).astype(np.float32)
        ties = ties.toarray() if 10 * ties.nnz > n_nodes * ties.shape[1] else ties
        ordered[:] = 0
        for rows in np.array_split(np.arange(n_nodes), n_nodes**2 // _PAIRS_AT_ONCE + 1):
            shared = ties[rows] @ ties.T
            is_tested = (shared.toarray() if sparse.issparse(shared) else shared) >= links.settings[
                "min_shared"
            ]
            is_tested[np.arange(rows.size), rows] = False
            ordered += is_member[rows].T @ (is_tested @ is_member.astype(np.float32)).astype(
                np.int64
            )
    return ordered - np.diag(ordered.diagonal() // 2)
