"""The validated network, as its links within and between the groups."""

from typing import NamedTuple

import numpy as np

from .._camps.groups import Group
from .._camps.summary.description import Description
from .links import Links

_MOST_GROUPS = 12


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
    return [_table(groups, links, len(about.data.nodes)) for groups in levels if groups]


def _table(groups: list[Group], links: Links, n_nodes: int) -> LinkTable:
    n = len(groups) + 1
    group_of = np.full(n_nodes, n - 1, dtype=np.int16)
    for number, group in enumerate(groups):
        group_of[group.rows] = number
    cells = ((links.sign < 0) * np.int16(n) + group_of[links.u]) * n + group_of[links.v]
    counts = np.bincount(cells, minlength=2 * n * n).reshape(2, n, n)[:, :-1, :-1]
    positive, negative = (own + own.T - np.diag(own.diagonal()) for own in counts)
    sizes = np.array([group.rows.size for group in groups])
    pairs = np.outer(sizes, sizes)
    np.fill_diagonal(pairs, sizes * (sizes - 1) // 2)
    return LinkTable(groups, positive, negative, pairs, links.u.size - int(counts.sum()))
