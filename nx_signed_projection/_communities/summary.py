"""`block_summary`: what lies inside and between the blocks of a partition."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

import networkx as nx
import numpy as np

from .._signed_graph import Communities, compact, to_signed_graph
from .._support.memory import require_memory
from .scores import bic_of, frustration_of, linked_block_pairs, node_pairs

__all__ = ["BlockSummary", "block_summary"]

_PRINTED_BLOCKS = 8


@dataclass(frozen=True, eq=False, repr=False)
class BlockSummary:
    """The blocks of a partition, in the order given. Get one from `block_summary`.

    Attributes
    ----------
    sizes : list of int
    positive_links, negative_links : numpy.ndarray
        Symmetric tables of link counts, block by block.
    p_positive, p_negative : numpy.ndarray
        The counts as shares of the node pairs; 0 inside a block of one node.
    bic : float
    frustration : int
    balance : {"traditional", "relaxed"}
        Traditional if p+ > p- inside every block and p- > p+ between every two, leaving aside
        block pairs with no links.

    Examples
    --------
    >>> import networkx as nx, nx_signed_projection as nsp
    >>> summary = nsp.block_summary(nx.Graph([(0, 1, {"sign": -1})]), [{0, 1}])
    >>> summary.p_negative, summary.balance
    (array([[1.]]), 'relaxed')
    """

    sizes: list[int]
    positive_links: np.ndarray
    negative_links: np.ndarray
    p_positive: np.ndarray
    p_negative: np.ndarray
    bic: float
    frustration: int
    balance: str

    def to_pandas(self) -> Any:
        """Return a DataFrame with a row for each pair of blocks ``r <= s``.

        Examples
        --------
        >>> import networkx as nx, nx_signed_projection as nsp
        >>> nsp.block_summary(nx.Graph([(0, 1, {"sign": -1})]), [{0, 1}]).to_pandas()
           r  s  positive_links  negative_links  p_positive  p_negative
        0  0  0               0               1         0.0         1.0
        """
        import pandas as pd

        r, s = np.triu_indices(len(self.sizes))
        tables = ("positive_links", "negative_links", "p_positive", "p_negative")
        return pd.DataFrame({"r": r, "s": s} | {t: getattr(self, t)[r, s] for t in tables})

    def __repr__(self) -> str:
        k = len(self.sizes)
        shown = range(min(k, _PRINTED_BLOCKS))
        lines = [
            f"{k:,} block{'s' * (k != 1)}, {sum(self.sizes):,} nodes, "
            f"{np.triu(self.positive_links).sum():,} positive and "
            f"{np.triu(self.negative_links).sum():,} negative links",
            f"BIC {self.bic:,.2f}, frustration {self.frustration:,}, {self.balance} balance",
            "block    size" + "".join(f"{f'p+/p- {s}':>11}" for s in shown),
        ]
        for r in shown:
            cells = (f"  {self.p_positive[r, s]:.2f}/{self.p_negative[r, s]:.2f}" for s in shown)
            lines.append(f"{r:5} {self.sizes[r]:7,}" + "".join(cells))
        if k > len(shown):
            lines.append(f"... and {k - len(shown):,} more; to_pandas() lists every pair")
        return "\n".join(lines)


def block_summary(
    G: nx.Graph, communities: Communities, *, sign: Hashable = "sign"
) -> BlockSummary:
    """Describe the links inside and between the blocks of a partition.

    Parameters
    ----------
    G, communities, sign
        As in `ssbm_bic`.

    Returns
    -------
    BlockSummary

    Examples
    --------
    >>> import networkx as nx, nx_signed_projection as nsp
    >>> G = nx.Graph([(0, 1, {"sign": 1}), (2, 3, {"sign": 1}), (1, 2, {"sign": -1})])
    >>> nsp.block_summary(G, [{0, 1}, {2, 3}])
    2 blocks, 4 nodes, 2 positive and 1 negative links
    BIC 15.25, frustration 0, traditional balance
    block    size    p+/p- 0    p+/p- 1
        0       2  1.00/0.00  0.00/0.25
        1       2  0.00/0.25  1.00/0.00
    """
    graph = to_signed_graph(G, sign)
    labels = compact(graph.labels(communities))
    sizes = np.bincount(labels)
    k = sizes.size
    require_memory(
        32 * k * k, f"Tables of {k:,} x {k:,} blocks", "ssbm_bic and frustration need no table."
    )
    r, s, positive, negative = linked_block_pairs(graph, labels)

    def table(values: np.ndarray) -> np.ndarray:
        full = np.zeros((k, k), dtype=values.dtype)
        full[r, s] = full[s, r] = values
        return full

    pairs = node_pairs(sizes, r, s)
    is_traditional = np.where(r == s, positive > negative, negative > positive).all()
    return BlockSummary(
        sizes=sizes.tolist(),
        positive_links=table(positive),
        negative_links=table(negative),
        p_positive=table(positive / pairs),
        p_negative=table(negative / pairs),
        bic=bic_of(graph, labels),
        frustration=int(frustration_of(graph, labels)),
        balance="traditional" if is_traditional else "relaxed",
    )
