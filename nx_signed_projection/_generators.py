"""Random signed bipartite graphs with planted groups."""

from collections.abc import Iterable
from typing import Any

import networkx as nx
import numpy as np
from numpy.typing import ArrayLike

from ._support.arguments import Seed, random_generator, whole_number
from ._support.errors import InputError
from ._support.memory import require_memory

__all__ = ["signed_bipartite_block_model"]

_BYTES_PER_NODE, _BYTES_PER_EDGE = 400, 350


def signed_bipartite_block_model(
    row_sizes: Iterable[int],
    item_sizes: Iterable[int],
    p_positive: ArrayLike,
    p_negative: ArrayLike,
    *,
    seed: Seed = None,
) -> nx.Graph:
    """Draw a graph from the bipartite signed stochastic block model.

    A node of group ``r`` and an item of group ``s`` are tied positively with probability
    ``p_positive[r][s]``, negatively with ``p_negative[r][s]``, and otherwise not at all.

    Parameters
    ----------
    row_sizes, item_sizes : sequence of int
        The sizes of the groups in each layer.
    p_positive, p_negative : array_like
        One row for each node group and one column for each item group.
    seed : int, random.Random, numpy.random.Generator, numpy.random.RandomState or None
        The source of randomness.

    Returns
    -------
    networkx.Graph
        Nodes ``0 .. N-1`` with ``bipartite=0``, then the items with ``bipartite=1``. Each has
        its group's number as ``block``, and each edge has a ``sign``.

    Examples
    --------
    >>> import nx_signed_projection as nsp
    >>> G = nsp.signed_bipartite_block_model([1, 1], [1], [[1], [0]], [[0], [1]])
    >>> list(G.edges(data="sign"))
    [(0, 2, 1), (1, 2, -1)]
    """
    sizes = _sizes("row_sizes", row_sizes), _sizes("item_sizes", item_sizes)
    shape = len(sizes[0]), len(sizes[1])
    positive = _probabilities("p_positive", p_positive, shape)
    tied = positive + _probabilities("p_negative", p_negative, shape)
    if (tied > 1 + 1e-12).any():
        r, s = np.argwhere(tied > 1 + 1e-12)[0]
        raise InputError(f"p_positive + p_negative is {tied[r, s]:g} at [{r}][{s}], above 1.")
    rng = random_generator(seed)
    n_nodes, n_edges = (
        sum(map(sum, sizes)),
        np.array(sizes[0], float) @ tied @ np.array(sizes[1], float),
    )
    require_memory(
        _BYTES_PER_NODE * n_nodes + _BYTES_PER_EDGE * n_edges,
        f"A graph of {n_nodes:,} nodes and about {n_edges:,.0f} ties",
        "Lower the sizes or the probabilities.",
    )

    G = nx.Graph()
    first_node = {}
    for layer in (0, 1):
        for block, size in enumerate(sizes[layer]):
            first_node[layer, block] = len(G)
            G.add_nodes_from(range(len(G), len(G) + size), bipartite=layer, block=block)
    for r, s in np.ndindex(shape):
        n_cells = sizes[0][r] * sizes[1][s]
        n_ties = rng.binomial(n_cells, min(tied[r, s], 1))
        if n_ties:
            rows, items = divmod(np.sort(rng.choice(n_cells, n_ties, replace=False)), sizes[1][s])
            signs = np.where(rng.random(n_ties) < positive[r, s] / tied[r, s], 1, -1)
            edges = np.column_stack([rows + first_node[0, r], items + first_node[1, s], signs])
            G.add_weighted_edges_from(edges.tolist(), weight="sign")
    return G


def _sizes(name: str, sizes: Iterable[int]) -> list[int]:
    if not isinstance(sizes, Iterable):
        raise InputError(f"{name}={sizes!r} must be a list of group sizes.")
    return [whole_number(f"{name}[{at}]", size, minimum=0) for at, size in enumerate(sizes)]


def _probabilities(name: str, values: Any, shape: tuple[int, int]) -> np.ndarray:
    layout = f"{name} must be a {shape[0]} x {shape[1]} table: node groups by item groups."
    try:
        table = np.array(values, dtype=float)
    except (TypeError, ValueError):
        raise InputError(layout) from None
    if table.shape != shape:
        raise InputError(f"{layout} Its shape is {table.shape}.")
    for r, s in np.argwhere(~((table >= 0) & (table <= 1))):
        raise InputError(f"{name}[{r}][{s}] is {table[r, s]:g}; a probability is from 0 to 1.")
    return table
