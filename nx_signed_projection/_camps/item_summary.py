"""`item_summary`: how each camp voted on each item."""

from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import networkx as nx
import numpy as np

from .._biadjacency import Biadjacency, to_biadjacency
from .._signed_graph import Communities, block_of_each_node
from .._support.errors import InputError, UnknownNodeError
from .._support.labels import label_index
from .._support.memory import require_memory
from .._support.other_libraries import as_networkx

__all__ = ["item_summary"]

_HALF_WEIGHT_VOTES = 10
"""A share counts half when it rests on this many votes."""
FEWEST_VOTES = 5
"""Fewer say nothing of a camp's view."""
TELLING = 0.1


@dataclass(frozen=True, eq=False)
class CampVotes:
    data: Biadjacency
    numbers: list[int]
    """Each camp's place among the communities that were given."""
    camp_of: np.ndarray
    """For each row its place in `numbers`, or -1 if it is in no camp."""

    @classmethod
    def of(cls, data: Biadjacency, number_of: dict[Hashable, int]) -> "CampVotes":
        """A set of one node is no camp: it is what the searches give an isolated node."""
        labels = np.full(len(data.nodes), -1)
        labels[[data.row(node) for node in number_of]] = list(number_of.values())
        numbers = np.flatnonzero(np.bincount(labels[labels >= 0]) > 1)
        camp_of = np.where(np.isin(labels, numbers), np.searchsorted(numbers, labels), -1)
        return cls(data, numbers.tolist(), camp_of)

    @cached_property
    def counts(self) -> np.ndarray:
        """2 x camps x items: the positive and the negative votes."""
        k, m = len(self.numbers), len(self.data.items)
        require_memory(80 * k * m, f"The votes of {k:,} camps on {m:,} items", "Use fewer camps.")
        camps, matrix = self.camp_of[self.data.tie_rows], self.data.matrix
        cells = ((matrix.data < 0) * k + camps) * m + matrix.indices
        return np.bincount(cells[camps >= 0], minlength=2 * k * m).reshape(2, k, m)

    @cached_property
    def leanings(self) -> np.ndarray:
        """Camps x items: from -1 for all against to 1 for all in favour, and near 0 if few."""
        support, weight = _support_and_weight(self.counts)
        return weight * (2 * support - 1)

    @cached_property
    def division(self) -> np.ndarray:
        widest = np.zeros(len(self.data.items))
        if not self.numbers:
            return widest
        for camp in range(len(self.numbers)):
            widest = np.maximum(widest, gap(self.counts[:, camp], self.counts).max(axis=0))
        # A camp that hardly voted on an item must not veto what the others share.
        has_a_say = self.counts.sum(axis=0) >= FEWEST_VOTES
        has_a_say |= has_a_say.sum(axis=0) < 2
        sides = (np.min(side * self.leanings, 0, where=has_a_say, initial=1) for side in (1, -1))
        shared = np.maximum(*sides)
        return widest - np.maximum(shared, 0)

    @cached_property
    def common_ground(self) -> np.ndarray:
        """How surely every camp is on one side of each item; 0 where most nodes passed on it."""
        return np.where(mostly_passed(self.data), 0, np.maximum(-self.division, 0))

    def totals(self, item: int) -> list[int]:
        """Everyone's votes for and against."""
        signs = self.data.matrix.data[self.data.matrix.indices == item]
        return [int(np.count_nonzero(signs == sign)) for sign in (1, -1)]

    def contrast(self, camp: int) -> np.ndarray:
        """For each item, how much more a camp is in favour than the other camps together."""
        return gap(self.counts[:, camp], self.counts.sum(axis=1) - self.counts[:, camp])

    @property
    def order(self) -> np.ndarray:
        """The items, from the most dividing to the most agreed."""
        return np.argsort(-self.division, kind="stable")

    def to_pandas(self) -> Any:
        import pandas as pd

        order = self.order
        table = {
            "item": label_index(self.data.items).take(order),
            "label": [self.data.item_label(item) for item in order.tolist()],
            "division": self.division[order],
        }
        for camp, number in enumerate(self.numbers):
            table[f"positive_{number}"], table[f"negative_{number}"] = self.counts[:, camp, order]
        return pd.DataFrame(table)


def strongest(scores: np.ndarray, n: int, least: float = TELLING) -> list[int]:
    """Up to `n` items whose scores are above `least`, the highest first."""
    return [
        item for item in np.argsort(-scores, kind="stable")[:n].tolist() if scores[item] > least
    ]


def mostly_passed(data: Biadjacency) -> np.ndarray:
    """For each item, whether more nodes passed or abstained than took a side."""
    n_votes = np.bincount(data.matrix.indices, minlength=len(data.items))
    return np.zeros(n_votes.size, bool) if data.item_passes is None else data.item_passes > n_votes


def most_passed_on(data: Biadjacency, n: int) -> list[int]:
    """Up to `n` of the items that are `mostly_passed`."""
    return [] if data.item_passes is None else strongest(data.item_passes * mostly_passed(data), n)


def _support_and_weight(counts: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    n_votes = counts.sum(axis=0)
    return counts[0] / np.maximum(n_votes, 1), n_votes / (n_votes + _HALF_WEIGHT_VOTES)


def gap(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """How much more the first votes are in favour than the second, discounted where few."""
    (support, weight), (other_support, other_weight) = map(_support_and_weight, (first, second))
    return np.minimum(weight, other_weight) * (support - other_support)


def camp_votes(G: Any, communities: Communities, sign: Hashable) -> CampVotes:
    number_of = block_of_each_node(communities)
    G = as_networkx(G)
    data = to_biadjacency(G, _layer_of(G, number_of) if isinstance(G, nx.Graph) else None, sign)
    return CampVotes.of(data, number_of)


def _layer_of(G: nx.Graph, members: dict[Hashable, int]) -> list[Hashable]:
    """The whole layer that `members` come from, so that some nodes may be in no community."""
    for stranger in (node for node in members if node not in G):
        raise UnknownNodeError(f"Node {stranger!r} is in communities but not in the graph.")
    if not members:
        raise InputError("communities is empty. Pass the sets of nodes that a search returned.")
    items = {item for node in members for item in G[node]}
    if not items.isdisjoint(members):
        raise InputError(
            "G links members of the communities to each other. Pass the bipartite graph of the "
            "votes, not its projection."
        )
    layer = {*members, *(voter for item in items for voter in G[item])}
    side = G.nodes[next(iter(members))].get("bipartite")
    sides = G.nodes(data="bipartite")
    return [node for node, own in sides if node in layer or (side is not None and own == side)]


def item_summary(G: Any, communities: Communities, *, sign: Hashable = "sign") -> Any:
    """Tabulate each camp's votes on each item, from the most dividing to the common ground.

    A camp's *support* is the share of + among its votes, and its *weight* is ``n / (n + 10)`` for
    ``n`` votes. ``division`` is the widest gap in support between two camps, times the smaller of
    their weights. Where every camp's majority is on one side, the least of their
    ``weight * |2 support - 1|`` is taken off; camps with under five votes do not count there,
    if two others do. So it is near 1 where the camps are opposed, near -1
    where they are united, and near 0 where votes are few. There are no p-values: the camps came
    from these same votes.

    Parameters
    ----------
    G : networkx.Graph, matrix or DataFrame
        The two-mode data, as for `signed_bipartite_projection`; not the projection.
    communities : iterable of sets
        Nodes of one layer. A set of one node, such as an isolated one, counts as no camp.
    sign : hashable
        The edge attribute that holds the signs.

    Returns
    -------
    pandas.DataFrame
        ``item``; its ``label``, which is its ``text`` attribute if it has one; ``division``; and
        ``positive_0``, ``negative_0`` and so on, numbered by the place in `communities`.

    Examples
    --------
    >>> import numpy as np, nx_signed_projection as nsp
    >>> votes = np.array([[1, 1]] * 30 + [[1, -1]] * 30)
    >>> nsp.item_summary(votes, [range(30), range(30, 60)])
       item label  division  positive_0  negative_0  positive_1  negative_1
    0     1     1      0.75          30           0           0          30
    1     0     0     -0.75          30           0          30           0
    """
    votes = camp_votes(G, communities, sign)
    if not votes.numbers:
        raise InputError("No set in communities has two nodes, so there is no camp to describe.")
    return votes.to_pandas()
