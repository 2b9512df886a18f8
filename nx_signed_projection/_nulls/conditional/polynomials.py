"""The chance of a column's counts of three states, without one node or two.

Those chances are the coefficients of the product of ``x a + y b + z`` over the nodes, where x, y
and z are a node's chances of the states. One product serves every column, and since nothing is
ever subtracted, every coefficient has full relative precision.
"""

import numpy as np

from ..._support.compile import compiled, compiled_part

SCALE = 1e290
"""Every product starts from it, which doubles the range of chances that fit in a float."""

_MOST_LEFT_OUT = 2


def without_each(
    kept: np.ndarray, chances: np.ndarray, counts: np.ndarray, taken: np.ndarray, mix: np.ndarray
) -> np.ndarray:
    """For each node of `chances` in turn, mix coefficients of the product of all the others.

    Parameters
    ----------
    kept, chances : 3 x nodes
        The nodes that are always in the product, and those that take turns to be left out.
    counts : 3 x columns
    taken : ways x 3
        What each way takes off a column's counts, before its coefficient is looked up.
    mix : nodes x results x ways
        The weights of those coefficients in each result.

    Returns
    -------
    nodes x results x columns, times `SCALE`
    """
    # Two counts settle the third, so the table leaves out the one that runs highest.
    most = counts.max(axis=1)
    states = np.argsort(most, kind="stable")
    height, width = most[states[:2]] + 1 + _MOST_LEFT_OUT
    from_most = (most[:, None] - counts + taken[:, :, None])[:, states]
    places = from_most[:, 0] * width + from_most[:, 1]
    n_nodes = chances.shape[1]
    tables = np.zeros(((n_nodes - 1).bit_length() + 1, height, width))
    tables[-1, most[states[0]], most[states[1]]] = SCALE
    out = np.zeros((n_nodes, mix.shape[1], counts.shape[1]))
    factors = np.ascontiguousarray(np.hstack([chances, kept])[states].T)
    mix, places = np.ascontiguousarray(mix), np.ascontiguousarray(places, dtype=np.uint64)
    _leave_each_out(factors, tables, places, mix, out)
    return out


@compiled
def _leave_each_out(
    factors: np.ndarray, tables: np.ndarray, places: np.ndarray, mix: np.ndarray, out: np.ndarray
) -> None:
    """`tables[level]` is the product of all but the block of 2 ** level nodes around this one."""
    n_nodes, top, size = out.shape[0], tables.shape[0] - 1, tables[0].size
    flat = tables.reshape((top + 1, size))
    _multiply(tables[top], factors[n_nodes:])
    for node in range(n_nodes):
        for level in range(top - 1, -1, -1):
            if node % (1 << level) == 0:
                source, target = flat[level + 1], flat[level]
                for at in range(size):
                    target[at] = source[at]
                sibling = node ^ (1 << level)
                _multiply(tables[level], factors[sibling : min(sibling + (1 << level), n_nodes)])
        for result in range(mix.shape[1]):
            for way in range(mix.shape[2]):
                weight, sums = mix[node, result, way], out[node, result]
                for column in range(sums.size if weight else 0):
                    sums[column] += weight * flat[0, places[way, column]]


@compiled_part
def _multiply(table: np.ndarray, factors: np.ndarray) -> None:
    """Counts run backward in the table, so that a forward loop can update it in place."""
    for node in range(factors.shape[0]):
        x, y, z = factors[node, 0], factors[node, 1], factors[node, 2]
        for a in range(table.shape[0] - _MOST_LEFT_OUT):
            own, fewer = table[a], table[a + 1]
            for b in range(np.uint64(own.size - _MOST_LEFT_OUT)):
                own[b] = z * own[b] + x * fewer[b] + y * own[b + np.uint64(1)]
