"""A link graph with its communities: what the files of every command show."""

from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import networkx as nx

from .._biadjacency import Biadjacency
from .._camps.item_summary import CampVotes
from .._signed_graph import Camp, block_of_each_node


@dataclass(frozen=True, eq=False)
class Result:
    links: nx.Graph
    communities: list[set[Any]] | None
    color_by: Hashable = None
    word: str = "community"
    data: Biadjacency | None = None
    """The votes, if they are to be shown."""
    make_up_by: Hashable = None

    @cached_property
    def camps(self) -> dict[int, set[Any]]:
        """The placed nodes of each community that has any: all of a `Camp`, or else the linked."""
        linked = {node for node, degree in self.links.degree if degree}
        placed = (own if isinstance(own, Camp) else own & linked for own in self.communities or ())
        return {number: own for number, own in enumerate(placed) if own}

    @cached_property
    def votes(self) -> CampVotes | None:
        """By camp. One community of the links alone is no division, so it counts as none."""
        sets = [self.camps.get(at, set()) for at in range(max(self.camps, default=0) + 1)]
        counts = len(self.camps) > 1 or isinstance(sets[0], Camp)
        number_of = block_of_each_node(sets if counts else [])
        return None if self.data is None else CampVotes.of(self.data, number_of)
