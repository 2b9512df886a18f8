"""A one-mode signed graph as arrays, and partitions of it as labels."""

import contextlib
from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import compress
from typing import Any

import networkx as nx
import numpy as np
from scipy import sparse

from ._support.arguments import is_real, require_simple_graph, whole_number
from ._support.errors import InputError, UnknownNodeError
from ._support.other_libraries import as_networkx, as_node_sets
from ._support.signs import MISSING, to_signs

Communities = Iterable[Collection[Hashable]]


class Camp(set[Any]):
    """A community found from the votes, so that a member needs no link to belong to it."""

    def __repr__(self) -> str:
        return repr(set(self))


@dataclass(frozen=True, eq=False)
class SignedGraph:
    """Each link once, with ``u < v``. Self-loops and edges of sign or weight 0 are left out."""

    nodes: list[Hashable]
    u: np.ndarray
    v: np.ndarray
    weight: np.ndarray
    """Carries the link's sign."""

    @cached_property
    def matrix(self) -> sparse.csr_array:
        n = len(self.nodes)
        upper = sparse.csr_array((self.weight, (self.u, self.v)), shape=(n, n))
        return upper + upper.T

    @cached_property
    def is_linked(self) -> np.ndarray:
        return np.bincount(np.concatenate([self.u, self.v]), minlength=len(self.nodes)) > 0

    def without_isolates(self, spared: np.ndarray | bool = False) -> "SignedGraph":
        is_kept = self.is_linked | spared
        number = (np.cumsum(is_kept) - 1).astype(np.int32)
        nodes = list(compress(self.nodes, is_kept))
        return SignedGraph(nodes, number[self.u], number[self.v], self.weight)

    def labels(self, communities: Communities) -> np.ndarray:
        return partition_labels(self.nodes, communities)

    def communities(self, labels: np.ndarray) -> list[set[Any]]:
        """The blocks as sets, largest first, and by their first node among equals."""
        blocks: dict[int, set[Any]] = {}
        for node, label in zip(self.nodes, labels.tolist(), strict=True):
            blocks.setdefault(label, set()).add(node)
        return sorted(blocks.values(), key=len, reverse=True)


def to_signed_graph(G: nx.Graph, sign: Hashable, weight: Hashable = None) -> SignedGraph:
    G = as_networkx(G)
    require_simple_graph(G)
    nodes = _canonical_order(G)
    position = {node: at for at, node in enumerate(nodes)}
    heads: list[int] = []
    tails: list[int] = []
    attributes: list[dict[Any, Any]] = []
    for node, neighbours in G.adjacency():
        at = position[node]
        for neighbour, data in neighbours.items():
            if position[neighbour] > at:
                heads.append(at)
                tails.append(position[neighbour])
                attributes.append(data)

    def locate(edge: int) -> str:
        return f"Edge ({nodes[heads[edge]]!r}, {nodes[tails[edge]]!r})"

    given = [data.get(sign, MISSING) for data in attributes]
    signed = 1.0 * to_signs(given, locate, sign, are_weights=weight == sign)
    if weight is not None and attributes:
        if not any(weight in data for data in attributes):
            raise InputError(f"No edge has the attribute weight={weight!r}.")
        amounts = [data.get(weight, 1) for data in attributes]
        for edge, amount in enumerate(amounts):
            if not is_real(amount) or (amount < 0 and weight != sign):
                raise InputError(
                    f"{locate(edge)} has the weight {amount!r}. A weight is a finite number from "
                    "0 up; for signed weights, give sign= and weight= the same attribute."
                )
        signed *= np.abs(np.array(amounts, dtype=float))
    u, v = np.array(heads, dtype=np.int32), np.array(tails, dtype=np.int32)
    order = np.argsort(u.astype(np.int64) * len(nodes) + v)
    order = order[signed[order] != 0]
    return SignedGraph(nodes, u[order], v[order], signed[order])


def _canonical_order(G: nx.Graph) -> list[Hashable]:
    """Sort the nodes where they allow it: a graph built from a set has a hash-seeded order."""
    with contextlib.suppress(TypeError):
        return sorted(G, key=_sort_key)
    return list(G)


def _sort_key(node: Any) -> tuple[str, Any]:
    if isinstance(node, tuple):
        return "tuple", [_sort_key(part) for part in node]
    if isinstance(node, frozenset):
        return "frozenset", sorted(map(_sort_key, node))
    return type(node).__name__, node


def block_of_each_node(communities: Communities, name: str = "communities") -> dict[Hashable, int]:
    """Number the blocks in the order given. Empty ones keep their number."""
    wrong_shape = InputError(
        f"{name} must be a list of sets of nodes. For a node-to-label dictionary, pass "
        "nx.utils.groups(labels).values()."
    )
    if isinstance(communities, str | Mapping) or not isinstance(communities, Iterable):
        raise wrong_shape
    block_of: dict[Hashable, int] = {}
    for number, block in enumerate(as_node_sets(communities)):
        if isinstance(block, str) or not isinstance(block, Iterable):
            raise wrong_shape
        for node in block:
            if not isinstance(node, Hashable):
                raise wrong_shape
            if node in block_of:
                raise InputError(f"Node {node!r} appears twice in {name}. Put it in one block.")
            block_of[node] = number
    return block_of


def partition_labels(nodes: list[Hashable], communities: Communities) -> np.ndarray:
    """Each node's block number, once `communities` is known to cover the nodes exactly."""
    block_of = block_of_each_node(communities)
    try:
        labels = np.array([block_of.pop(node) for node in nodes], dtype=np.int64)
    except KeyError as error:
        raise InputError(
            f"Node {error.args[0]!r} is in no community. Every node needs one, isolated ones too."
        ) from None
    for stranger in block_of:
        raise UnknownNodeError(f"Node {stranger!r} is in communities but not in the graph.")
    return labels


def labels_and_camps(
    nodes: list[Hashable], communities: Communities | None
) -> tuple[np.ndarray | None, np.ndarray]:
    """Each node's block number, and whether that block is a `Camp` of several nodes."""
    if communities is None:
        return None, np.zeros(len(nodes), dtype=bool)
    blocks = list(communities) if isinstance(communities, Iterator) else communities
    labels = partition_labels(nodes, blocks)
    is_camp = np.array([isinstance(block, Camp) and len(block) > 1 for block in blocks], dtype=bool)
    return labels, is_camp[labels]


def most_blocks(max_blocks: int | None, n_nodes: int) -> int:
    return n_nodes if max_blocks is None else min(n_nodes, whole_number("max_blocks", max_blocks))


def compact(labels: np.ndarray) -> np.ndarray:
    """Renumber the labels from 0 without gaps, in the same order."""
    return np.unique(labels, return_inverse=True)[1]


def by_size(labels: np.ndarray) -> np.ndarray:
    """Renumber the labels from 0, the largest block first."""
    return np.argsort(np.argsort(-np.bincount(labels), kind="stable")).take(labels)
