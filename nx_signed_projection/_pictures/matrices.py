"""`draw_adjacency` and `draw_biadjacency`: links and votes as sorted matrices."""

from collections.abc import Hashable, Mapping
from typing import Any

import networkx as nx
import numpy as np
from scipy import sparse

from .._camps.item_summary import CampVotes, camp_votes
from .._signed_graph import labels_and_camps, to_signed_graph
from .._support.labels import short_names
from .._support.other_libraries import as_networkx
from .._support.text import shortened
from .axes import FEW_NODES, axes, group_keys, key, legend
from .grid import draw_borders, draw_cells, draw_strips, name_ticks
from .style import (
    LEFT_OUT,
    SIGN_COLOURS,
    SIGN_NAMES,
    Colouring,
    Group,
    Partition,
    by_attribute,
    by_community,
    with_palette,
)

__all__ = ["draw_adjacency", "draw_biadjacency"]

_MOST_BLOCKS_ORDERED = 200
_FEWEST_ITEMS_DRAWN, _RARE_ITEM_SHARE = 60, 0.03
_DIVIDING = 0.1


def draw_adjacency(
    G: nx.Graph,
    communities: Any = None,
    *,
    ax: Any = None,
    sign: Hashable = "sign",
    color_by: Hashable = None,
    palette: Mapping[Any, Any] | None = None,
) -> Any:
    """Draw the adjacency matrix: positive links blue, negative red, and none white.

    Needs the ``plot`` extra. Above 40 nodes, isolated ones are only counted in the legend, and
    the best linked are named as room allows. Above 2,000 nodes, or 400 if under 2% of pairs are
    linked, a cell blends several pairs.

    Parameters
    ----------
    G : networkx.Graph or igraph.Graph
        An undirected signed graph.
    communities : iterable of sets or Camps, optional
        Orders the nodes, with allied communities side by side, and colours a strip beside them.
        The factions of a `Camps` get shades of their camp's colour.
    ax : matplotlib.axes.Axes, optional
        Where to draw; a new figure by default.
    sign : hashable
        The edge attribute that holds the signs.
    color_by : hashable, optional
        A node attribute for a further strip, such as ``"party"``.
    palette : dict, optional
        Matplotlib colours for the groups, so that several figures agree. A key is a value of
        `color_by`, a community's number, or the name of a camp, of a faction or of its party.

    Returns
    -------
    matplotlib.axes.Axes

    Examples
    --------
    >>> import networkx as nx, nx_signed_projection as nsp
    >>> ax = nsp.draw_adjacency(nx.Graph([("a", "b", {"sign": -1})]))
    >>> [text.get_text() for text in ax.get_legend().texts]
    ['positive', 'negative', 'no link']
    """
    return adjacency_panel(G, communities, ax, sign, color_by, "community", palette=palette)


def adjacency_panel(
    G: nx.Graph,
    communities: Any,
    ax: Any,
    sign: Hashable,
    color_by: Hashable,
    word: str,
    is_aside: bool = False,
    palette: Any = None,
) -> Any:
    """`word` is what the legend calls a community. For `is_aside`, see `_strips`."""
    G = as_networkx(G)
    graph = to_signed_graph(G, sign)
    partition = Partition.of(communities)
    labels, in_camp = labels_and_camps(graph.nodes, partition.sets)
    is_placed = graph.is_linked | in_camp
    blocks, degrees = (
        by_community(labels, is_placed, word, partition.groups),
        np.diff(graph.matrix.indptr),
    )
    given_order = {node: at for at, node in enumerate(G)}
    keys = [np.array([given_order[node] for node in graph.nodes])]
    if labels is not None and blocks.groups:
        means = _block_means(blocks)
        keys += [-degrees, _places((means @ graph.matrix @ means.T).toarray(), blocks)]
    order = np.lexsort(keys)
    if len(G) > FEW_NODES:
        order = order[is_placed[order]]

    ax, records = axes(ax), [G.nodes[node] for node in graph.nodes]
    draw_cells(ax, graph.matrix[order][:, order], aspect="equal")
    draw_borders(ax, blocks.group_of[order], blocks.group_of[order])
    strips = with_palette(_strips(blocks, records, color_by, is_placed, is_aside), palette)
    draw_strips(ax, strips, order)
    names = short_names((graph.nodes[at], records[at]) for at in order)
    name_ticks(ax, "y", names, degrees[order])
    name_ticks(ax, "x", names, degrees[order], rotation=90)
    ax.set_xlabel(f"{order.size:,} nodes{f', by {word}' * (labels is not None)}")
    _legend(ax, "no link", strips, "isolated", int((~is_placed).sum()), order.size == len(G))
    return ax


def draw_biadjacency(
    G: Any,
    communities: Any,
    *,
    ax: Any = None,
    sign: Hashable = "sign",
    color_by: Hashable = None,
    palette: Mapping[Any, Any] | None = None,
) -> Any:
    """Draw the votes themselves: a row for each node, by camp, and a column for each item.

    Needs the ``plot`` extra. A camp runs from its most typical node to its least. The items that
    divide the camps come first, grouped by the camp that favours them; the rest follow from most
    to least liked. The most telling rows and columns are named as room allows. Above 40 nodes,
    those in no camp are only counted in the legend. Above 60 items, those that under 3% of the
    rows signed may be left out, and the axis says so.

    Parameters
    ----------
    G, communities
        As in `item_summary`. A `Camps` serves too.
    ax, sign, color_by, palette
        As in `draw_adjacency`.

    Returns
    -------
    matplotlib.axes.Axes

    Examples
    --------
    >>> import numpy as np, nx_signed_projection as nsp
    >>> ax = nsp.draw_biadjacency(np.array([[1, -1], [-1, 1]] * 2), [{0, 2}, {1, 3}])
    >>> [text.get_text() for text in ax.get_legend().texts]
    ['positive', 'negative', 'no tie', 'camp 0 (2)', 'camp 1 (2)']
    """
    partition = Partition.of(communities)
    votes = camp_votes(G, partition.sets, sign)
    return biadjacency_panel(votes, ax, color_by, palette=palette, named=partition.groups)


def biadjacency_panel(
    votes: CampVotes,
    ax: Any,
    color_by: Hashable,
    is_aside: bool = False,
    palette: Any = None,
    named: list[Group] | None = None,
) -> Any:
    data, in_camp = votes.data, votes.camp_of >= 0
    camps = by_community(np.array([*votes.numbers, 0])[votes.camp_of], in_camp, "camp", named)
    loyalty, keys = 1.0 * np.diff(data.matrix.indptr), []
    if len(votes.numbers) > 1:
        views = votes.leanings - votes.leanings.mean(axis=0)
        keys.append(_places(views @ views.T, camps))
        agreement = data.matrix.data * views[votes.camp_of[data.tie_rows], data.matrix.indices]
        loyalty = np.bincount(data.tie_rows, agreement, in_camp.size)
    rows = np.lexsort([-loyalty, *keys, ~in_camp])
    if votes.numbers and rows.size > FEW_NODES:
        rows = rows[in_camp[rows]]
    matrix = data.matrix[rows]
    columns, side, telling = _item_order(votes, matrix, dict.fromkeys(votes.camp_of[rows]))

    ax, nodes, records = axes(ax), list(data.nodes), list(data.nodes.values())
    draw_cells(ax, matrix[:, columns], aspect="auto")
    draw_borders(ax, votes.camp_of[rows], side[columns])
    is_drawn = np.isin(np.arange(len(nodes)), rows)
    strips = with_palette(_strips(camps, records, color_by, is_drawn, is_aside), palette)
    draw_strips(ax, strips, rows)
    names = short_names((nodes[at], records[at]) for at in rows)
    name_ticks(ax, "y", names, np.abs(loyalty[rows] - np.median(loyalty[rows])))
    names = [shortened(data.item_label(item), 44) for item in columns.tolist()]
    name_ticks(ax, "x", names, telling[columns], rotation=40)
    count = f"{columns.size:,} items"
    if columns.size < len(data.items):
        count = f"the {columns.size:,} most signed of {len(data.items):,} items"
    ax.set_xlabel(count + "; those that divide the camps first" * (len(votes.numbers) > 1))
    _legend(ax, "no tie", strips, "in no camp", int((~in_camp).sum()), bool(is_drawn.all()))
    return ax


def _item_order(
    votes: CampVotes, matrix: sparse.csr_array, camp_order: dict[int, None]
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return the items to draw, and for all items their group and how telling they are."""
    n_rows, n_items = matrix.shape
    n_votes = np.bincount(matrix.indices, minlength=n_items)
    strength = np.bincount(matrix.indices, matrix.data, n_items) / (n_votes + 1)
    camps, telling = [camp for camp in camp_order if camp >= 0], 1.0 * n_votes
    side = np.full(n_items, len(camps))
    if len(camps) > 1:
        telling, divides = np.abs(votes.division), votes.division > _DIVIDING
        side[divides] = np.argmax([votes.contrast(camp) for camp in camps], axis=0)[divides]
        strength[divides] = votes.division[divides]
    n_drawn = max(_FEWEST_ITEMS_DRAWN, np.count_nonzero(n_votes >= _RARE_ITEM_SHARE * n_rows))
    drawn = np.sort(np.argsort(-n_votes, kind="stable")[:n_drawn])
    return drawn[np.lexsort((-strength[drawn], side[drawn]))], side, telling


def _block_means(blocks: Colouring) -> sparse.csr_array:
    """Averages over the nodes of each of the first blocks."""
    k = min(len(blocks.groups), _MOST_BLOCKS_ORDERED)
    nodes = np.flatnonzero((blocks.group_of >= 0) & (blocks.group_of < k))
    own = blocks.group_of[nodes]
    return sparse.csr_array((1 / np.bincount(own)[own], (own, nodes)), (k, blocks.group_of.size))


def _places(affinity: np.ndarray, blocks: Colouring) -> np.ndarray:
    """Each node's block's place in a row that keeps allies adjacent. Grey nodes come last."""
    from scipy.cluster import hierarchy

    place, k = np.arange(len(blocks.groups) + 1), min(len(affinity), _MOST_BLOCKS_ORDERED)
    if k > 2:
        between = affinity[np.triu_indices(k, 1)]
        tree = hierarchy.linkage(between.max() - between, "average", optimal_ordering=True)
        row = hierarchy.leaves_list(tree)
        place[:k] = np.argsort(row if row[0] < row[-1] else row[::-1])
    return place[blocks.group_of]


def _strips(
    blocks: Colouring, records: list[Any], color_by: Hashable, counts: np.ndarray, is_aside: bool
) -> list[Colouring]:
    """The attribute has the colours that it has in every other picture, and the blocks the next.

    If it `is_aside`, the picture beside this one is coloured by block, so the blocks come first.
    """
    strips = [blocks] if any(group.name for group in blocks.groups) else []
    if color_by is None:
        return strips
    attribute = by_attribute(records, color_by, counts)
    if not strips:
        return [attribute]
    return [blocks, attribute.after(blocks)] if is_aside else [blocks.after(attribute), attribute]


def _legend(
    ax: Any, blank: str, strips: list[Colouring], grey: str, n_grey: int, are_drawn: bool
) -> None:
    keys = [key(name, "s", SIGN_COLOURS[s]) for s, name in SIGN_NAMES.items()] + [key(blank, "s")]
    keys += [entry for strip in strips for entry in group_keys(strip)]
    if n_grey:
        keys.append(key(f"{grey}{', not drawn' * (not are_drawn)} ({n_grey:,})", "o", LEFT_OUT))
    legend(ax, keys)
