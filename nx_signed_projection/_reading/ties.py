"""The ties of a table as arrays, and the graph or matrix that they make."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NamedTuple

import networkx as nx
import numpy as np
from scipy import sparse

from .._biadjacency import Biadjacency
from .._support.errors import InputError
from .._support.labels import item_label
from .._support.memory import require_memory
from .decision import Decision, titles
from .doubt import Doubt
from .grid import UNSAVED, show
from .request import Request
from .rows import dropping
from .table import Column, Table, joint_cells
from .values import ABSTENTION, BLANK

_BYTES_PER_EDGE = 330

Records = dict[Hashable, dict[Any, Any]]


class Ids(NamedTuple):
    names: list[str]
    """In order of first appearance."""
    codes: np.ndarray
    """For each row or column of the table, its id's position in `names`."""


@dataclass(frozen=True, eq=False)
class Ties:
    nodes: Records
    items: Records
    """Empty for one-mode data, whose matrix is upper triangular."""
    matrix: sparse.csr_array
    left_out: dict[str, int]
    is_one_mode: bool = False

    def __str__(self) -> str:
        n_positive = np.count_nonzero(self.matrix.data > 0)
        size = f"{len(self.nodes):,} nodes" + f" x {len(self.items):,} items" * (
            not self.is_one_mode
        )
        kind = "links" if self.is_one_mode else "ties"
        return (
            f"{size}; {n_positive:,} positive and {self.matrix.nnz - n_positive:,} negative {kind}"
        )

    def to_biadjacency(self, onto_items: bool = False) -> Biadjacency:
        rows, columns = (self.items, self.nodes) if onto_items else (self.nodes, self.items)
        matrix = self.matrix.T.tocsr() if onto_items else self.matrix
        return Biadjacency(
            matrix, rows, list(columns), [item_label(*own) for own in columns.items()]
        )

    def to_networkx(self) -> nx.Graph:
        way_out = "The command line reads a file without making a graph of it."
        require_memory(
            _BYTES_PER_EDGE * self.matrix.nnz, f"A graph of {self.matrix.nnz:,} ties", way_out
        )
        G = nx.Graph(**self.left_out)
        G.add_nodes_from([*self.nodes.items(), *self.items.items()])
        # Filling the adjacency dictionaries is several times quicker than add_edges_from.
        neighbours = dict(G.adjacency())
        edges = np.array([{"sign": sign} for sign in self.matrix.data.tolist()], dtype=object)
        numbered = sparse.csr_array(
            (np.arange(edges.size), self.matrix.indices, self.matrix.indptr), self.matrix.shape
        )
        sides = list(self.nodes), list(self.nodes if self.is_one_mode else self.items)
        for part, (own, other) in ((numbered.tocsc(), sides[::-1]), (numbered, sides)):
            ends, data = (
                np.array(other, dtype=object)[part.indices].tolist(),
                edges[part.data].tolist(),
            )
            for node, (start, stop) in zip(own, pairwise(part.indptr.tolist()), strict=True):
                neighbours[node].update(zip(ends[start:stop], data[start:stop], strict=True))
        return G


def ids_of(table: Table, columns: Sequence[Column], role: str, request: Request) -> Ids:
    if not columns:
        return Ids(list(map(str, range(len(table)))), np.arange(len(table)))
    for column in columns:
        if (gaps := np.flatnonzero(column.cells == 0)).size:
            problem = table.rows.about(
                gaps[0], f"has no {role} id: {show(table.rows.row(gaps[0]))}."
            )
            changes = [dropping(request, table.rows.numbers[gaps].tolist())] * (gaps.size <= 5)
            raise Doubt(problem, changes, "If it is not data, pass")
    codes = joint_cells(columns)
    first = np.flatnonzero(np.diff(np.maximum.accumulate(codes), prepend=-1))
    parts = (column.all_texts[column.cells[first]] for column in columns)
    names = list(map("-".join, zip(*parts, strict=True)))
    if len(columns) > 1 and len(set(names)) < len(names):
        raise InputError(
            f"Joined by '-', {titles(columns)} give two {role}s one id. Join them yourself."
        )
    if UNSAVED in names:
        raise InputError(
            f"The {role} ids of {table.name} are formulas with no saved values. Open it in a spreadsheet program, and save it."
        )
    return Ids(names, codes)


def make_ties(decision: Decision, nodes: Ids, items: Ids, codes: np.ndarray) -> Ties:
    """`codes` is rows x value columns. Nodes and items with no tie are kept: they can count."""
    is_kept = np.array([name not in decision.removed_items for name in items.names])
    left_out = {}
    if decision.is_wide and len(nodes.names) == len(codes) and not decision.is_one_mode:
        codes = codes[:, is_kept]
        n_read = codes.size
        u, v = np.nonzero((codes == 1) | (codes == -1))
        values = codes[u, v]
    else:
        rows, at = np.divmod(np.arange(codes.size), codes.shape[1])
        u, v, values = (
            nodes.codes[rows],
            items.codes[at if decision.is_wide else rows],
            codes.ravel(),
        )
        counts = is_kept[v]
        if decision.is_one_mode:
            # A direction without a sign says nothing against the other.
            is_signed = (values == 1) | (values == -1)
            left_out["n_self_loops"] = int(np.count_nonzero(is_signed & (u == v)))
            u, v, counts = np.minimum(u, v), np.maximum(u, v), is_signed & (u != v)
        if not counts.all():
            rows, u, v, values = (own[counts] for own in (rows, u, v, values))
        n_read, kept, values = values.size, *_merged(decision, nodes, items, rows, u, v, values)
        u, v = u[kept], (np.cumsum(is_kept) - 1)[v[kept]]
        codes, n_read = (
            (codes, codes.size + n_read - values.size) if decision.is_one_mode else (values, n_read)
        )
    left_out = {
        "n_abstentions": int(np.count_nonzero(codes == ABSTENTION)),
        "n_blanks": int(np.count_nonzero(codes == BLANK)),
        "n_duplicates": n_read - codes.size,
    } | left_out
    is_tie, shape = (values == 1) | (values == -1), (len(nodes.names), int(is_kept.sum()))
    starts = np.searchsorted(u[is_tie], np.arange(shape[0] + 1)).astype(np.int32)
    matrix = sparse.csr_array((values[is_tie], v[is_tie].astype(np.int32), starts), shape=shape)
    if decision.is_one_mode:
        return Ties({name: {} for name in nodes.names}, {}, matrix, left_out, is_one_mode=True)
    records: Records = {name: {"bipartite": 0} for name in nodes.names}
    return Ties(records, _item_records(decision, nodes, items), matrix, left_out)


def _item_records(decision: Decision, nodes: Ids, items: Ids) -> Records:
    records: Records = {}
    for name in items.names:
        if name not in decision.removed_items:
            text = {"text": decision.item_texts[name]} if decision.item_texts.get(name) else {}
            records[f"item:{name}"] = {"bipartite": 1, "label": name, **text}
    for at, node in enumerate(nodes.names):
        if node in records:
            where = decision.table.rows.where(int(np.argmax(nodes.codes == at)))
            raise InputError(
                f"The node id {node!r} on {where} is also the name that item {node[5:]!r} gets. "
                "Rename one of them."
            )
    return records


def _merged(
    decision: Decision,
    nodes: Ids,
    items: Ids,
    rows: np.ndarray,
    u: np.ndarray,
    v: np.ndarray,
    values: np.ndarray,
) -> tuple[np.ndarray, np.ndarray]:
    """Return one position for each cell, in the order of the cells, and the cells' values."""
    cells = u * len(items.names) + v
    order = np.argsort(cells, kind="stable")
    starts = np.flatnonzero(np.diff(cells[order], prepend=-1))
    kept = order[
        np.append(starts[1:], order.size)[: starts.size] - 1
        if decision.duplicates == "last"
        else starts
    ]
    if starts.size == order.size or decision.duplicates in ("first", "last"):
        return kept, values[kept]
    signs = np.where(values == BLANK, 0, values)[order]
    if decision.duplicates == "net":
        sums = np.sign(np.add.reduceat(signs, starts, dtype=np.int64)).astype(np.int8)
        return kept, np.where(
            np.logical_and.reduceat(values[order] == BLANK, starts), np.int8(BLANK), sums
        )
    first = np.repeat(starts, np.diff(starts, append=order.size))
    if not (conflicts := np.flatnonzero(signs != signs[first])).size:
        return kept, values[kept]
    worst = conflicts[order[conflicts].argmin()]
    earlier, later, where = order[first[worst]], order[worst], decision.table.rows.where
    problem = (
        f"Node {nodes.names[u[later]]!r} and {'node' if decision.is_one_mode else 'item'} "
        f"{items.names[v[later]]!r} have conflicting values on {where(rows[earlier])} and "
        f"{where(rows[later])} ({conflicts.size:,} such in all)."
    )
    if other_keys := decision.find_other_keys():
        ids = titles([*decision.node, *decision.item], " with ")
        problem += f" So {ids} does not tell the rows apart."
        raise Doubt(problem, other_keys, columns=decision.table.listing())
    kinds = ("net", "last", "first") if decision.is_one_mode else ("last", "first", "net")
    lead = "To keep one, or the sign of their sum, pass"
    raise Doubt(
        problem,
        ({"duplicates": kind} for kind in kinds),
        lead,
        is_a_bad_sign=2 * starts.size < order.size,
    )
