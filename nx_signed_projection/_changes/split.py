"""`split_by_period`: the two-mode data as one graph for each period."""

from collections.abc import Hashable, Iterable, Iterator
from itertools import compress
from typing import Any

import networkx as nx
import numpy as np
import pandas as pd

from .._biadjacency import Biadjacency, to_biadjacency, value_at_the_time
from .._support.errors import InputError, warn
from .._support.other_libraries import as_networkx
from .periods import Periods, item_times, periods_of

__all__ = ["split_by_period"]

_COUNTS_OF_THE_WHOLE_FILE = "n_abstentions", "n_absences", "n_blanks", "n_duplicates"


def split_by_period(
    G: Any,
    periods: Any,
    *,
    time: Any = "date",
    nodes: Iterable[Hashable] | None = None,
    sign: Hashable = "sign",
) -> dict[Any, nx.Graph]:
    """Split two-mode data into a graph for each period.

    Each graph has the period's items and the nodes with a tie to one of them, and copies of
    their attributes. If a node's edges carry an attribute that the node has too, such as the
    party at the time, the node gets the value that it had on most of that period's edges.

    Parameters
    ----------
    G : networkx.Graph, matrix or DataFrame
        As in `signed_bipartite_projection`. If a matrix's rows and columns share a label, the
        items are named ``("item", label)``.
    periods : str or sequence
        ``"year"``, ``"quarter"`` or ``"month"``, which give ``pandas.Period`` keys; or an
        attribute of the items, such as ``"session"``, whose values are the keys; or the dates
        or numbers at which a new period begins, which give ``pandas.Interval`` keys, with one
        more period for what comes before; or intervals, such as `Changes.periods`.
    time : hashable, sequence or mapping
        The items' attribute that holds a date or number; or one for each item, in their order.
        A Series or dictionary is matched by item. A DataFrame's column labels serve if they
        are dates.
    nodes : iterable, optional
        The layer that is not the items. By default, the nodes with ``bipartite=0``.
    sign : hashable
        The edge attribute that holds the signs.

    Returns
    -------
    dict
        From period to graph, earliest first. A period with no tie is left out.

    Warns
    -----
    SignedProjectionWarning
        If some items are in no period, as those without a date are.

    Examples
    --------
    >>> import pandas as pd, nx_signed_projection as nsp
    >>> votes = pd.DataFrame({"a": [1, -1], "b": [1, 1], "c": [0, -1]}, index=["Ann", "Bo"])
    >>> dates = ["2020-03-01", "2020-11-30", "2021-01-15"]
    >>> for year, graph in nsp.split_by_period(votes, "year", time=dates).items():
    ...     print(year, list(graph))
    2020 ['Ann', 'Bo', 'a', 'b']
    2021 ['Bo', 'c']
    """
    G = as_networkx(G)
    data = to_biadjacency(G, nodes, sign)
    is_graph = isinstance(G, nx.Graph)
    why_none = G.graph.get("why_no_dates", "") if is_graph else ""
    numbers, keys = periods_of(data, periods, time, why_none)
    if not keys:
        raise InputError("No item falls in any of the periods. Compare them with the items' dates.")
    if n_left_out := np.count_nonzero(numbers < 0):
        warn(
            f"Left out {n_left_out:,} of {len(numbers):,} items, such as "
            f"{data.items[numbers.argmin()]!r}, for having no date or falling in no period."
        )
    whole, items = (G, data.items) if is_graph else _as_graph(data, item_times(data, time), sign)
    graphs = {}
    for key, columns, own in data_by_period(data, (numbers, keys)):
        graphs[key] = _subgraph(whole, own.nodes, [items[at] for at in columns])
        if data.item_passes is not None:
            graphs[key].graph["n_abstentions"] = int(data.item_passes[columns].sum())
    return graphs


def data_by_period(
    data: Biadjacency, periods: Periods
) -> Iterator[tuple[Hashable, np.ndarray, Biadjacency]]:
    """Each period with a tie, its columns, and its votes. A node has its party at the time."""
    for number, key in enumerate(periods[1]):
        columns = np.flatnonzero(periods[0] == number)
        matrix, items = data.matrix[:, columns], [data.items[at] for at in columns]
        has_votes = np.diff(matrix.indptr) > 0
        nodes = {node: dict(own) for node, own in compress(data.nodes.items(), has_votes)}
        for name, histories in (data.spells or {}).items():
            for node in histories.keys() & nodes.keys():
                if (value := value_at_the_time(histories[node], items)) is not None:
                    nodes[node][name] = value
        if nodes:
            yield key, columns, Biadjacency(matrix[np.flatnonzero(has_votes)], nodes, items)


def _as_graph(
    data: Biadjacency, times: np.ndarray, sign: Hashable
) -> tuple[nx.Graph, list[Hashable]]:
    """A matrix as a graph whose items have their dates, and the names that the items got."""
    layer, items = list(data.nodes), data.items
    if not data.nodes.keys().isdisjoint(items):
        items = [("item", item) for item in items]
    G = nx.Graph()
    G.add_nodes_from(layer)
    for at, date in enumerate(pd.Index(times).tolist()):
        G.add_node(items[at], label=data.item_label(at), date=date)
    ties = zip(data.tie_rows, data.matrix.indices, data.matrix.data.tolist(), strict=True)
    G.add_edges_from((layer[row], items[column], {sign: value}) for row, column, value in ties)
    return G, items


def _subgraph(G: nx.Graph, layer: dict[Hashable, Any], items: list[Hashable]) -> nx.Graph:
    """A copy in the order given, which ``G.subgraph`` would not keep."""
    graph = nx.Graph()
    graph.graph.update((k, v) for k, v in G.graph.items() if k not in _COUNTS_OF_THE_WHOLE_FILE)
    graph.add_nodes_from((node, own | {"bipartite": 0}) for node, own in layer.items())
    graph.add_nodes_from((item, G.nodes[item] | {"bipartite": 1}) for item in items)
    graph.add_edges_from(edge for edge in G.edges(items, data=True) if edge[1] in graph)
    for item in items:
        # A node whose edges here all have the sign 0 is gone, and its answers with it.
        if "n_answers" in graph.nodes[item] and (n_gone := len(G[item]) - len(graph[item])):
            graph.nodes[item]["n_answers"] -= n_gone
    return graph
