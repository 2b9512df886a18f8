"""The states that BiSCM's degrees rule out, whose probability is exactly 0 at the maximum."""

import numpy as np

from .._support.components import components
from .class_table import ABSENT, NEGATIVE, POSITIVE

_EVERY_STATE = POSITIVE | NEGATIVE | ABSENT


def allowed_states(seen: np.ndarray) -> np.ndarray:
    """Narrow each class pair's states, given the states `seen` in its cells.

    Weight can move into or out of a state without changing a degree only around a cycle that
    alternately raises and lowers it. A cell on no such cycle keeps what it has. This covers
    zero degrees, full rows and columns, and their cascades. Cells forced only by the three
    states jointly are left to Newton's method, which approaches them geometrically.
    """
    allowed = np.full(seen.shape, _EVERY_STATE, dtype=np.uint8)
    while True:
        before = allowed.copy()
        for state in (POSITIVE, NEGATIVE, ABSENT):
            others = _EVERY_STATE ^ state
            can_rise = (allowed & state != 0) & (seen & others != 0)
            can_fall = (seen & state != 0) & (allowed & others != 0)
            stuck = _off_every_cycle(can_rise, can_fall)
            allowed[stuck & can_rise] &= others
            allowed[stuck & can_fall] = state
        if np.array_equal(allowed, before):
            return allowed


def _off_every_cycle(row_to_column: np.ndarray, column_to_row: np.ndarray) -> np.ndarray:
    n_rows, n_nodes = row_to_column.shape[0], sum(row_to_column.shape)
    # Two-way arcs are few, at most one a tie, and merge most classes. Merging first keeps
    # the one-way arcs, which fill the table, out of the sparse graph.
    r, c = np.nonzero(row_to_column & column_to_row)
    merged = components(r, c + n_rows, n_nodes)
    rows, columns = merged[:n_rows], merged[n_rows:]
    tails, heads = np.hstack(
        [
            _merged_arcs(row_to_column, rows, columns),
            _merged_arcs(column_to_row, rows, columns)[::-1],
        ]
    )
    component = components(tails, heads, n_nodes, strong=True)
    return component[rows][:, None] != component[columns]


def _merged_arcs(table: np.ndarray, rows: np.ndarray, columns: np.ndarray) -> np.ndarray:
    """The 2 x n pairs of row and column groups between which `table` has an arc."""
    arcs = [np.empty((2, 0), dtype=columns.dtype)]
    for group in np.unique(rows):
        reached = np.unique(columns[table[rows == group].any(axis=0)])
        arcs.append(np.stack([np.full_like(reached, group), reached]))
    return np.hstack(arcs)
