"""Signed two-mode data as a sparse matrix, from a graph, a matrix or a DataFrame."""

from collections import Counter
from collections.abc import Hashable, Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from numbers import Real
from typing import Any, NamedTuple

import networkx as nx
import numpy as np
from scipy import sparse

from ._support.arguments import require_simple_graph
from ._support.errors import InputError, UnknownNodeError, type_name, warn
from ._support.headings import names_ids
from ._support.labels import attribute_text, item_label, label_index
from ._support.memory import require_memory
from ._support.nouns import UNKNOWN_NOUNS, Nouns
from ._support.other_libraries import as_networkx, as_wide_pandas, is_frame
from ._support.signs import MISSING, to_floats, to_signs

_DENSE_CELLS_AT_ONCE = 1 << 22
_BYTES_PER_ROW, _BYTES_PER_COLUMN = 600, 150
"""With the node of the result, and what the fit and the tests keep for each."""


_PLAIN_NOUNS = Nouns()

Spells = dict[Hashable, dict[Hashable, dict[Hashable, Any]]]
"""For an attribute such as the party, and a node that changed it, its value at each item."""


class Groups(NamedTuple):
    """The groups that a null model is given."""

    of_tie: np.ndarray
    """For each stored entry, the group that its node was in at the time."""
    record: dict[str, Any]
    """What a result's ``graph`` says of them."""


@dataclass(frozen=True, eq=False)
class Biadjacency:
    """The projected nodes as rows and the items as columns, with entries -1 and +1."""

    matrix: sparse.csr_array
    nodes: dict[Hashable, dict[Any, Any]]
    """Each row's label and attributes, in row order."""
    items: list[Hashable]
    item_labels: list[str] | None = None
    """What to call the items, where their attributes say."""
    item_passes: np.ndarray | None = None
    """For each column its abstentions and passes, where they are known."""
    item_records: list[dict[Any, Any]] | None = None
    """Each column's attributes, such as its date. A matrix has none."""
    spells: Spells | None = None
    nouns: Nouns = _PLAIN_NOUNS
    groups: Groups | None = None

    def item_label(self, column: int) -> str:
        return self.item_labels[column] if self.item_labels else item_label(self.items[column], {})

    @cached_property
    def tie_rows(self) -> np.ndarray:
        """The row of each stored entry."""
        return np.repeat(np.arange(len(self.nodes), dtype=np.int32), np.diff(self.matrix.indptr))

    @cached_property
    def _row_of(self) -> dict[Hashable, int]:
        return {node: row for row, node in enumerate(self.nodes)}

    def row(self, node: Hashable) -> int:
        try:
            return self._row_of[node]
        except (KeyError, TypeError):
            raise UnknownNodeError(f"Node {node!r} is not in the projected layer.") from None

    def dense_row(self, row: int) -> np.ndarray:
        ties = slice(self.matrix.indptr[row], self.matrix.indptr[row + 1])
        signs = np.zeros(len(self.items), dtype=np.int8)
        signs[self.matrix.indices[ties]] = self.matrix.data[ties]
        return signs

    def in_order_of(self, other: "Biadjacency") -> "Biadjacency | None":
        """These data with their rows in the other's order, or None unless the votes are equal."""
        # An Index matches labels that are not equal to themselves, such as NaN.
        columns = label_index(self.items).get_indexer(label_index(other.items))
        if self.nodes.keys() != other.nodes.keys() or len(self.items) != len(other.items):
            return None
        matrix = self.matrix
        if list(self.nodes) != list(other.nodes):
            matrix = matrix[np.array([self.row(node) for node in other.nodes])]
        is_in_order = np.array_equal(columns, np.arange(columns.size))
        if (columns < 0).any() or (
            (matrix if is_in_order else matrix[:, columns]) != other.matrix
        ).nnz:
            return None
        return replace(self, matrix=matrix, nodes={node: self.nodes[node] for node in other.nodes})


def to_biadjacency(G: Any, nodes: Iterable[Hashable] | None, sign: Hashable) -> Biadjacency:
    """Check the caller's data and copy it; the original is never touched."""
    G = as_wide_pandas(as_networkx(G))
    data = _from_graph(G, nodes, sign) if isinstance(G, nx.Graph) else _from_table(G, nodes)
    warn_if_one_sign(data)
    return data


def warn_if_one_sign(data: Biadjacency) -> None:
    signs = data.matrix.data
    if signs.size and signs.min() == signs.max():
        remedy = "recode it"
        if signs[0] > 0:
            remedy = "read the file with positive=[1] and negative=[0]. If a blank does, as on a "
            remedy += "ballot, list your mark in positive= and pass negative=['']"
        warn(
            f"All {signs.size:,} ties are {'positive' if signs[0] > 0 else 'negative'}, so two "
            "nodes can differ only in which ties they have. 0 is read as no tie; if it stands for "
            f"the other sign, {remedy}."
        )


def _from_graph(G: nx.Graph, nodes: Iterable[Hashable] | None, sign: Hashable) -> Biadjacency:
    require_simple_graph(G)
    layer = _layer(G, nodes)
    items = [node for node in G if node not in layer]
    column_of = {item: column for column, item in enumerate(items)}
    adjacency = dict(G.adjacency())
    columns: list[int] = []
    values: list[Any] = []
    for node in layer:
        neighbours = adjacency[node]
        try:
            columns.extend(map(column_of.__getitem__, neighbours))
        except KeyError as error:
            raise _edge_within_layer(node, error.args[0], "both are in nodes") from None
        values += [attributes.get(sign, MISSING) for attributes in neighbours.values()]
    if sum(len(adjacency[item]) for item in items) != len(columns):
        u, v = next((u, v) for u in items for v in adjacency[u] if v in column_of)
        raise _edge_within_layer(u, v, "neither is in nodes")
    _warn_of_forgotten_nodes(G, layer, [item for item in items if not adjacency[item]])
    rows = np.repeat(np.arange(len(layer)), [len(adjacency[node]) for node in layer])
    signs = to_signs(
        values, lambda at: f"Edge ({list(layer)[rows[at]]!r}, {items[columns[at]]!r})", sign
    )
    data = _assemble(rows, np.array(columns, dtype=np.int32), signs, layer, items)
    labels = [item_label(item, G.nodes[item]) for item in items]
    return replace(
        data,
        item_labels=labels,
        item_passes=_passes(G, items),
        item_records=[dict(G.nodes[item]) for item in items],
        spells=spells_of(G, layer),
        nouns=_nouns(G, layer),
    )


def _nouns(G: nx.Graph, layer: dict[Hashable, dict[Any, Any]]) -> Nouns:
    """A reader leaves in ``G.graph["nouns"]`` what its source calls the two layers."""
    is_onto_items = next(iter(layer.values())).get("bipartite") == 1
    if (given := G.graph.get("nouns")) is None:
        return UNKNOWN_NOUNS if is_onto_items else _PLAIN_NOUNS
    nouns = Nouns.of(given.split(", ") if isinstance(given, str) else given)
    return Nouns(*nouns[2:], *nouns[:2]) if is_onto_items else nouns


def value_at_the_time(by_item: dict[Hashable, Any], items: Iterable[Hashable]) -> Any:
    """From one node's spells, the value that it had on most of these items; None if it had none."""
    counts = Counter(filter(attribute_text, map(by_item.get, items)))
    return counts.most_common(1)[0][0] if counts else None


def spells_of(G: nx.Graph, layer: Iterable[Hashable]) -> Spells:
    """A node's attribute that its edges have too, with other values, changed over time."""
    spells: Spells = {}
    for node in layer:
        first: dict[Any, Any] = next(iter(G[node].values()), {})
        for name in first.keys() & G.nodes[node].keys():
            if all(isinstance(own[name], str | Real) for own in (first, G.nodes[node])):
                values = {item: own[name] for item, own in G[node].items() if name in own}
                # A name that changes only in letter case has not changed.
                usual = {str(v).casefold(): v for v in (*values.values(), G.nodes[node][name])}
                values = {item: usual[str(value).casefold()] for item, value in values.items()}
                if G.nodes[node][name] in list(values.values()):  # Not, say, the edges' own labels.
                    spells.setdefault(name, {})[node] = values
    return spells


def _passes(G: nx.Graph, items: list[Hashable]) -> np.ndarray | None:
    """A reader's counts, unless ties were added or removed since, which would falsify them."""
    records = [G.nodes[item] for item in items]
    if "n_abstentions" not in G.graph or any(own.get("bipartite") != 1 for own in records):
        return None
    passes = [own.get("n_abstentions", 0) for own in records]
    for item, own, n in zip(items, records, passes, strict=True):
        if n and own.get("n_answers") != n + len(G[item]):
            return None
    return np.array(passes, dtype=np.int64)


def _layer(G: nx.Graph, nodes: Iterable[Hashable] | None) -> dict[Hashable, dict[Any, Any]]:
    if nodes is None:
        nodes = [node for node, side in G.nodes(data="bipartite") if side == 0]
        if not nodes:
            raise InputError(
                "No node has the attribute bipartite=0 (in igraph, type=False). Pass the layer to "
                "project onto as nodes=."
            )
    if isinstance(nodes, str | bytes) or not isinstance(nodes, Iterable):
        raise InputError(f"nodes={nodes!r} must be a collection of nodes, such as a list.")
    if isinstance(nodes, set | frozenset):
        # A set's own order changes from run to run, and with it what a seed gives.
        nodes = [*(node for node in G if node in nodes), *(node for node in nodes if node not in G)]
    layer = {}
    for node in nodes:
        if node not in G:
            raise UnknownNodeError(f"Node {node!r} is in nodes but not in the graph.")
        if node in layer:
            raise InputError(f"Node {node!r} is repeated in nodes. List each node once.")
        layer[node] = dict(G.nodes[node])
    if not layer:
        raise InputError("nodes is empty. Pass the layer to project onto.")
    return layer


def _edge_within_layer(u: Hashable, v: Hashable, reason: str) -> InputError:
    return InputError(
        f"Edge ({u!r}, {v!r}) lies within one layer: {reason}. nodes must be one whole layer "
        "of a bipartite graph; to project a part of it, remove the rest from the graph first."
    )


def _warn_of_forgotten_nodes(
    G: nx.Graph, layer: dict[Hashable, dict[Any, Any]], isolated_items: list[Hashable]
) -> None:
    """An isolated node left out of `nodes` has no edge to betray it, yet adds a trial."""
    side = next(iter(layer.values())).get("bipartite")
    forgotten = [item for item in isolated_items if G.nodes[item].get("bipartite") == side]
    if side is not None and forgotten:
        warn(
            f"Isolated node {forgotten[0]!r} has bipartite={side!r} but is not in nodes, so it "
            f"counts as an item ({len(forgotten)} such in all). Add it to nodes or remove it."
        )


def _from_table(table: Any, nodes: Iterable[Hashable] | None) -> Biadjacency:
    if not (is_frame(table) or isinstance(table, np.ndarray) or sparse.issparse(table)):
        raise InputError(
            "G must be a NetworkX or igraph graph, a NumPy or SciPy matrix, or a wide pandas or "
            f"Polars DataFrame, not {type_name(table)}. Read a file with read_signed_edgelist or "
            "read_signed_matrix."
        )
    if nodes is not None:
        raise InputError(
            "nodes= is for graphs. A matrix is projected onto its rows; transpose it to "
            "project onto its columns."
        )
    if table.ndim != 2 or table.shape[0] == 0:
        raise InputError(f"The matrix has shape {table.shape}; it needs two dimensions and a row.")
    require_memory(
        _BYTES_PER_ROW * table.shape[0] + _BYTES_PER_COLUMN * table.shape[1],
        f"Naming the rows and columns of a {table.shape[0]:,} x {table.shape[1]:,} matrix",
        "If its positions are ids, number them from 0 without gaps.",
    )
    if is_frame(table):
        row_labels = _unique_labels(table.index.tolist(), "Row")
        column_labels = _unique_labels(table.columns.tolist(), "Column")
    else:
        row_labels, column_labels = list(range(table.shape[0])), list(range(table.shape[1]))
    rows, columns, values = (_sparse_cells if sparse.issparse(table) else _dense_cells)(table)

    def locate(at: int) -> str:
        return f"The cell in row {row_labels[rows[at]]!r}, column {column_labels[columns[at]]!r}"

    signs = to_signs(values, locate)
    _question_id_columns(columns, values, column_labels)
    data = _assemble(rows, columns, signs, {row: {} for row in row_labels}, column_labels)
    if data.matrix.nnz != np.count_nonzero(signs):
        cells = rows.astype(np.int64) * len(column_labels) + columns
        order = np.argsort(cells)
        repeat = order[np.flatnonzero(np.diff(cells[order]) == 0)[0]]
        raise InputError(
            f"{locate(repeat)} is stored more than once, and SciPy would add the signs up. "
            "Keep one entry for each cell."
        )
    return data


def _question_id_columns(columns: np.ndarray, values: np.ndarray, labels: list[Hashable]) -> None:
    """A file read by pandas has its ids as columns, and a positive id counts as a vote."""
    amounts = to_floats(values)
    is_signed, is_large, is_filled = (
        np.bincount(columns[cells], minlength=len(labels)) > 0
        for cells in (amounts < 0, np.abs(amounts) > 1, amounts != 0)
    )
    could_be_id = is_filled & ~is_signed
    # Beside net counts, a large positive number is as good a vote as any.
    is_id = could_be_id & is_large & is_signed.any() & ~(is_signed & is_large).any()
    for at in np.flatnonzero(could_be_id).tolist():
        is_id[at] |= isinstance(labels[at], str) and names_ids(str(labels[at]))
    if not is_id.any():
        return
    named = ", ".join(repr(labels[at]) for at in np.flatnonzero(is_id)[:8])
    if is_id.sum() >= 2 and is_signed.sum() == 1 and 2 * is_id.sum() > len(labels):
        raise InputError(
            f"The table seems to have a row for each vote, and its columns {named} hold ids, which "
            "would count as votes. Pass it through read_signed_edgelist first."
        )
    warn(
        f"The columns {named} look like ids or counts, yet every column is an item and they count "
        "as positive votes. Drop them, or move the ids to the index; read_signed_matrix does both."
    )


def _unique_labels(labels: list[Hashable], axis: str) -> list[Hashable]:
    for label, count in Counter(labels).items():
        if label is None:
            raise InputError(f"{axis} label None cannot name a node. Give it a name.")
        if count > 1:
            raise InputError(f"{axis} label {label!r} is repeated. Give each its own label.")
    return labels


def _sparse_cells(matrix: Any) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    cells = matrix.tocoo()
    return cells.row, cells.col, cells.data


def _dense_cells(table: Any) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """List the cells that are not plainly zero, a slab at a time to avoid a full copy."""
    step = max(1, _DENSE_CELLS_AT_ONCE // max(1, table.shape[1]))
    found = []
    for start in range(0, table.shape[0], step):
        if isinstance(table, np.ndarray):
            slab = np.asarray(np.ma.filled(table[start : start + step], 0))
        else:
            slab = table.iloc[start : start + step].to_numpy()
        rows, columns = np.nonzero(slab if slab.dtype.kind in "iuf" else np.ones(slab.shape, bool))
        found.append((rows + start, columns, slab[rows, columns]))
    rows, columns, values = map(np.concatenate, zip(*found, strict=True))
    return rows, columns, values


def _assemble(
    rows: np.ndarray,
    columns: np.ndarray,
    signs: np.ndarray,
    nodes: dict[Hashable, dict[Any, Any]],
    items: list[Hashable],
) -> Biadjacency:
    tied = signs != 0
    matrix = sparse.csr_array(
        (signs[tied], (rows[tied].astype(np.int32), columns[tied].astype(np.int32))),
        shape=(len(nodes), len(items)),
    )
    matrix.sum_duplicates()
    return Biadjacency(matrix, nodes, items)
