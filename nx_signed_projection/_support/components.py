"""The components of a sparse graph."""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components


def components(
    tails: np.ndarray, heads: np.ndarray, n_nodes: int, *, strong: bool = False
) -> np.ndarray:
    """Number each node's component: connected, or with `strong` strongly connected."""
    ends = tails.astype(np.int32), heads.astype(np.int32)
    arcs = sparse.csr_array((np.ones(tails.size), ends), shape=(n_nodes, n_nodes))
    found = connected_components(arcs, connection="strong" if strong else "weak")[1]
    return np.asarray(found, dtype=np.int64)
