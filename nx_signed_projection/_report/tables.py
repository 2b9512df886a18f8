"""The camps as tables of nodes and of items, and as attributes of a graph."""

from collections.abc import Hashable

import networkx as nx
import pandas as pd

from .._camps.groups import group_words
from .._camps.result import Camps
from .._camps.summary.description import MOST_CAMPS_COUNTED, Description
from .._export.columns import FACTION_NAME, as_text, distinct_names
from .._support.errors import warn
from .._support.labels import attribute_text, node_label

_PLACES = ["camp", "confidence", "runner_up", "faction", "faction_confidence"]


def _places(camps: Camps) -> pd.DataFrame:
    """The faction is the finest group, whose name holds all those above it."""
    places, finest = camps.to_pandas(), camps.to_pandas(camps.n_levels)
    return places.assign(faction=finest.camp.array, faction_confidence=finest.confidence.array)


def node_table(camps: Camps) -> pd.DataFrame:
    """The nodes' own attributes follow their places, renamed where they clash."""
    records, table = camps._data.nodes, _places(camps).reset_index()
    table.insert(1, "label", [node_label(*own) for own in records.items()])
    keys = dict.fromkeys(key for own in records.values() for key in own)
    own_keys = [key for key in keys if key not in ("bipartite", "label")]
    names = distinct_names(list(map(as_text, own_keys)), str.casefold, table.columns)
    columns = {
        name: [attribute_text(own.get(key)) for own in records.values()]
        for key, name in zip(own_keys, names, strict=True)
    }
    table = pd.concat([table, pd.DataFrame(columns)], axis=1)
    [name] = distinct_names([FACTION_NAME], str.casefold, table.columns)
    return table.assign(**{name: table.faction.map(group_words, na_action="ignore")})


def item_table(description: Description) -> pd.DataFrame:
    """The columns of `item_summary`, then the passes where they are known."""
    data = description.data
    table = description.votes.to_pandas()
    if any(camp.rows.size > 1 for camp in description.placement.groups[MOST_CAMPS_COUNTED:]):
        warn(f"The item table counts the votes of the {MOST_CAMPS_COUNTED} largest camps only.")
    if data.item_passes is not None:
        table["passes"] = data.item_passes[description.votes.order]
    return table


def beside_places(name: Hashable) -> Hashable:
    """What `with_places` calls an attribute of the user's own."""
    return f"user_{name}" if name in _PLACES else name


def with_places(links: nx.Graph | None, camps: Camps) -> nx.Graph:
    """Add each node's camp, faction and confidence to a graph that is ours to change."""
    graph = nx.Graph() if links is None else links
    places = _places(camps)[_PLACES]
    for (node, own), place in zip(
        camps._data.nodes.items(), places.to_dict("records"), strict=True
    ):
        kept = {beside_places(key): value for key, value in own.items()}
        graph.add_node(node)
        graph.nodes[node].clear()
        graph.nodes[node].update(kept | place)
    taken = {str(key) for _, own in graph.nodes(data=True) for key in own}
    [name] = distinct_names([FACTION_NAME], str.casefold, taken)
    nx.set_node_attributes(
        graph,
        dict(zip(camps.nodes, places.faction.map(group_words, na_action="ignore"), strict=True)),
        name,
    )
    return graph
