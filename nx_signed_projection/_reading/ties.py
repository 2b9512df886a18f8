"""From columns of ids and coded values to the bipartite graph that every reader returns."""

from collections.abc import Callable
from typing import NamedTuple

import networkx as nx
import numpy as np

from .._support.arguments import choice
from .._support.errors import InputError
from .values import ABSTENTION, BLANK


class Ids(NamedTuple):
    names: list[str]
    """In order of first appearance."""
    codes: np.ndarray
    """For each value read, its id's position in `names`."""

    @classmethod
    def of(cls, ids: list[str]) -> "Ids":
        position = {name: at for at, name in enumerate(dict.fromkeys(ids))}
        codes = np.fromiter(map(position.__getitem__, ids), dtype=np.int64, count=len(ids))
        return cls(list(position), codes)


def duplicates_choice(duplicates: object) -> str:
    return choice("duplicates", duplicates, ("error", "first", "last"))


def build_graph(
    nodes: Ids, items: Ids, values: np.ndarray, duplicates: str, where: Callable[[int], str]
) -> nx.Graph:
    """Nodes and items with no tie are kept: under the zero-inflated scheme they count."""
    signs = np.where(values == BLANK, 0, values)
    cells = nodes.codes * len(items.names) + items.codes
    _, kept, cell = np.unique(cells, return_index=True, return_inverse=True)
    if duplicates == "last":
        np.maximum.at(kept, cell, np.arange(cell.size))
    elif duplicates == "error":
        for later in np.flatnonzero(signs != signs[kept[cell]])[:1].tolist():
            raise InputError(
                f"Node {nodes.names[nodes.codes[later]]!r} and item "
                f"{items.names[items.codes[later]]!r} have conflicting values on "
                f"{where(kept[cell[later]])} and {where(later)}. Keep one with "
                "duplicates='first' or duplicates='last'."
            )
    G = nx.Graph(
        n_abstentions=int(np.count_nonzero(values[kept] == ABSTENTION)),
        n_blanks=int(np.count_nonzero(values[kept] == BLANK)),
        n_duplicates=values.size - kept.size,
    )
    G.add_nodes_from(nodes.names, bipartite=0)
    item_nodes = [f"item:{name}" for name in items.names]
    for node, name in zip(item_nodes, items.names, strict=True):
        if node in G:
            first = int(np.argmax(nodes.codes == nodes.names.index(node)))
            raise InputError(
                f"The node id {node!r} on {where(first)} is also the name that item {name!r} "
                "gets. Rename one of them."
            )
        G.add_node(node, bipartite=1, label=name)
    kept = kept[signs[kept] != 0]
    ties = zip(*(a[kept].tolist() for a in (nodes.codes, items.codes, signs)), strict=True)
    G.add_edges_from((nodes.names[u], item_nodes[a], {"sign": sign}) for u, a, sign in ties)
    return G
