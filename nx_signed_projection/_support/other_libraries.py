"""Other libraries' graphs and data frames, as NetworkX's and pandas's.

None of those libraries is imported here: its objects exist only if the caller has imported it.
"""

import sys
from collections.abc import Hashable
from typing import Any

import networkx as nx

from .errors import UnsupportedGraphError
from .headings import names_ids

_SIGNS_AS_TEXT = {"+", "-", "1", "+1", "-1", "0"}


def _is_instance(value: object, library: str, name: str) -> bool:
    return isinstance(value, getattr(sys.modules.get(library), name, ()))


def is_frame(value: object) -> bool:
    return _is_instance(value, "pandas", "DataFrame")


def as_networkx(G: Any) -> Any:
    """An igraph graph as a NetworkX graph, and anything else as it is."""
    if not _is_instance(G, "igraph", "Graph"):
        return G
    if G.is_directed():
        raise UnsupportedGraphError(
            "G is a directed igraph.Graph. Check that opposite edges agree in sign, then convert "
            "with G.as_undirected(combine_edges='first')."
        )
    if G.has_multiple():
        raise UnsupportedGraphError(
            "G is an igraph.Graph with parallel edges, but a pair can have only one sign. Decide "
            "which edge counts: G.simplify(combine_edges='last') keeps the last."
        )
    ids, vertices = _vertex_ids(G), _records(G.vs)
    has_layers = all(own.get("type") in (False, True) for own in vertices)
    for own in vertices:
        own.pop("_nx_name", None)
        if has_layers:
            own.setdefault("bipartite", int(own.pop("type")))
    graph = nx.Graph()
    graph.graph.update((name, G[name]) for name in G.attributes())
    graph.add_nodes_from(zip(ids, vertices, strict=True))
    edges = zip(G.get_edgelist(), _records(G.es), strict=True)
    graph.add_edges_from((ids[u], ids[v], own) for (u, v), own in edges)
    return graph


def _vertex_ids(G: Any) -> list[Hashable]:
    """The ids that ``Graph.from_networkx`` saved, or the names if all differ, or the indices."""
    for attribute in ("_nx_name", "name"):
        if attribute in G.vs.attributes():
            ids = G.vs[attribute]
            usable = {own for own in ids if own is not None and isinstance(own, Hashable)}
            if len(usable) == len(ids):
                return ids
    return list(range(G.vcount()))


def _records(sequence: Any) -> list[dict[str, Any]]:
    """Each vertex's or edge's attributes. igraph holds None for one that is missing."""
    records: list[dict[str, Any]] = [{} for _ in range(len(sequence))]
    for name in sequence.attributes():
        for record, value in zip(records, sequence[name], strict=True):
            if value is not None:
                record[name] = value
    return records


def as_node_sets(communities: Any) -> Any:
    """An igraph clustering, which lists indices, with the ids that `as_networkx` gives."""
    if not _is_instance(communities, "igraph", "VertexClustering"):
        return communities
    ids = _vertex_ids(communities.graph)
    return [{ids[index] for index in block} for block in communities]


def as_pandas(table: Any) -> Any:
    """Another library's data frame as a pandas DataFrame, and anything else as it is."""
    if _is_instance(table, "polars", "LazyFrame"):
        table = table.collect()
    if _is_instance(table, "polars", "DataFrame"):
        import pandas as pd

        return pd.DataFrame({column.name: _polars_values(column) for column in table})
    follows_a_standard = hasattr(table, "__arrow_c_stream__") or hasattr(table, "__dataframe__")
    if follows_a_standard and hasattr(type(table), "to_pandas") and hasattr(table, "columns"):
        return table.to_pandas()
    return table


def _polars_values(column: Any) -> Any:
    """Polars's own ``to_pandas`` needs pyarrow, and makes floats of integers with gaps."""
    import pandas as pd

    fits_numpy = column.dtype.is_integer() and "128" not in str(column.dtype)
    if column.dtype.is_float() or (fits_numpy and not column.null_count()):
        return column.to_numpy()
    return pd.Series(column.to_list(), dtype=object)


def as_wide_pandas(table: Any) -> Any:
    """As `as_pandas`, with the rows' ids as the index.

    A frame that has no index keeps its ids in the first column, as after a pivot. That column is
    taken for ids if its values all differ, and are text or stand under a heading such as "id".
    """
    frame = as_pandas(table)
    if frame is table or frame.empty:
        return frame
    heading, first = frame.columns[0], frame.iloc[:, 0]
    has_index = frame.index.name is not None or frame.index.tolist() != list(range(len(frame)))
    if has_index or not first.is_unique or first.hasnans:
        return frame
    is_text = all(isinstance(own, str) for own in first) and not set(first) <= _SIGNS_AS_TEXT
    is_numbered = first.dtype.kind in "iuf" and first.min() >= 0 and names_ids(str(heading))
    return frame.set_index(heading) if is_text or is_numbered else frame
