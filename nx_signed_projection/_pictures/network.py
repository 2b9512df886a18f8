"""`draw_network`: a signed graph as dots and lines."""

import math
from collections.abc import Hashable, Mapping
from typing import Any

import networkx as nx
import numpy as np

from .._signed_graph import SignedGraph, labels_and_camps, to_signed_graph
from .._support.arguments import is_real, optional_flag
from .._support.errors import InputError, type_name
from .._support.labels import short_names
from .._support.other_libraries import as_networkx
from .._support.text import printable
from .axes import FEW_NODES, NAME_POINTS, axes, group_keys, key, legend, size_in_points
from .layout import drawn_to_camps, positions
from .style import (
    LEFT_OUT,
    SIGN_COLOURS,
    SIGN_NAMES,
    Partition,
    by_attribute,
    by_community,
    hex_colour,
    with_palette,
)

__all__ = ["draw_network"]

_MOST_DRAWN_LINKS = 12_000
_MOST_NAMES, _NAMES_TRIED = 24, 400


def draw_network(
    G: nx.Graph,
    communities: Any = None,
    *,
    pos: Mapping[Any, Any] | None = None,
    ax: Any = None,
    sign: Hashable = "sign",
    color_by: Hashable = None,
    palette: Mapping[Any, Any] | None = None,
    labels: Mapping[Any, Any] | bool | None = None,
    legend: bool = True,
) -> Any:
    """Draw the network: positive links blue, negative red, and nodes by community.

    Needs the ``plot`` extra. Above 40 nodes, the best linked of each colour are named as room
    allows, and isolated nodes are left out unless `pos` places them; otherwise they are grey.
    A member of a camp from `find_camps` is drawn with its camp, linked or not.
    Above 12,000 links a random sample is drawn. The legend says what was left out.

    Parameters
    ----------
    G, communities
        As in `draw_adjacency`.
    pos : dict, optional
        Each node's ``(x, y)``. By default those of `signed_layout`.
    ax, sign
        As in `draw_adjacency`.
    color_by : hashable, optional
        A node attribute to colour by instead, such as ``"party"``.
    palette
        As in `draw_adjacency`.
    labels : dict or False, optional
        The nodes to name, each with its text. False names none.
    legend : bool
        Whether to draw the legend, which also says what was left out.

    Returns
    -------
    matplotlib.axes.Axes

    See Also
    --------
    signed_layout, draw_adjacency, write_gephi

    Examples
    --------
    >>> import networkx as nx, nx_signed_projection as nsp
    >>> ax = nsp.draw_network(nx.Graph([("a", "b", {"sign": -1})]))
    >>> [text.get_text() for text in ax.get_legend().texts]
    ['0 positive', '1 negative']
    """
    if not isinstance(labels, Mapping | bool | None):
        raise InputError(f"labels must be a dictionary or False, not {type_name(labels)}.")
    has_legend = optional_flag("legend", legend) is not False
    ax = network_panel(G, communities, pos, ax, sign, color_by, "community", palette, labels)
    if not has_legend:
        ax.get_legend().remove()
    return ax


def network_panel(
    G: nx.Graph,
    communities: Any,
    pos: Mapping[Any, Any] | None,
    ax: Any,
    sign: Hashable,
    color_by: Hashable,
    word: str,
    palette: Any = None,
    texts: Any = None,
) -> Any:
    """`word` is what the legend calls a community."""
    G = as_networkx(G)
    whole = to_signed_graph(G, sign)
    partition = Partition.of(communities)
    labels, in_camp = labels_and_camps(whole.nodes, partition.sets)
    is_placed = whole.is_linked | in_camp
    colouring = by_community(labels, is_placed, word, partition.groups)
    if color_by is not None:
        colouring = by_attribute([G.nodes[n] for n in whole.nodes], color_by, is_placed)
    [colouring] = with_palette([colouring], palette)
    n_blank = np.count_nonzero(is_placed & (colouring.group_of < 0))
    graph, to_lay_out = whole, drawn_to_camps(whole, labels, in_camp)
    shows_all = pos is not None or len(G) <= FEW_NODES
    if not shows_all:
        graph, to_lay_out = (own.without_isolates(in_camp) for own in (whole, to_lay_out))
        colouring = colouring._replace(group_of=colouring.group_of[is_placed])
    points = positions(to_lay_out) if pos is None else _given_positions(graph, pos)

    ax, n = axes(ax), len(graph.nodes)
    keys = _draw_links(ax, graph, points) + group_keys(colouring)
    ax.scatter(
        *points.T,
        s=min(120, 9000 / max(n, 1)),
        c=list(map(hex_colour, colouring.colours)),
        edgecolors="white",
        linewidths=0.6 if n < 500 else 0.15,
        zorder=2,
    )
    order = _most_telling_first(graph, colouring.group_of)
    if n and isinstance(texts, Mapping):
        names = [printable(str(texts.get(node, ""))) for node in graph.nodes]
        _name_nodes(ax, names, points, order[[bool(names[at]) for at in order]], True)
    elif n and texts is not False:
        names = short_names((node, G.nodes[node]) for node in graph.nodes)
        _name_nodes(ax, names, points, order[:_NAMES_TRIED], n <= FEW_NODES)
    ax.set_aspect("equal", adjustable="datalim")
    ax.margins(0.12)
    ax.set_axis_off()
    if n_blank:
        keys.append(key(f"no {color_by or 'camp'} ({n_blank:,})", "o", LEFT_OUT))
    if n_isolated := np.count_nonzero(~is_placed):
        keys.append(
            key(
                f"isolated{', not drawn' * (not shows_all)} ({n_isolated:,})",
                "o" * shows_all,
                LEFT_OUT,
            )
        )
    legend(ax, keys)
    return ax


def _given_positions(graph: SignedGraph, pos: Mapping[Any, Any]) -> np.ndarray:
    for node in graph.nodes:
        if node not in pos or np.shape(pos[node]) != (2,) or not all(map(is_real, pos[node])):
            raise InputError(f"pos has no (x, y) for node {node!r}.")
    return np.array([pos[node] for node in graph.nodes], dtype=float).reshape(-1, 2)


def _draw_links(ax: Any, graph: SignedGraph, points: np.ndarray) -> list[Any]:
    from matplotlib.collections import LineCollection

    # Shuffled, so that neither sign is always on top.
    drawn = np.random.default_rng(0).permutation(graph.u.size)[:_MOST_DRAWN_LINKS]
    opacity = min(0.8, 16 / math.sqrt(drawn.size + 1))
    # Foes lie far apart, so their links cover more of the page and must be fainter.
    opacities = {1: opacity, -1: opacity * min(max(opacity, 0.2), 0.6)}
    shades = {s: (*np.divide(SIGN_COLOURS[s], 255), opacities[s]) for s in SIGN_NAMES}
    ax.add_collection(
        LineCollection(
            list(np.stack([points[graph.u[drawn]], points[graph.v[drawn]]], axis=1)),
            colors=[shades[int(s)] for s in graph.weight[drawn]],
            linewidths=1.0 if drawn.size < 200 else 0.4,
        )
    )
    keys = [
        key(f"{np.count_nonzero(graph.weight == s):,} {name}", "_", SIGN_COLOURS[s])
        for s, name in SIGN_NAMES.items()
    ]
    return keys + [key(f"{drawn.size:,} links drawn")] * (drawn.size < graph.u.size)


def _most_telling_first(graph: SignedGraph, group_of: np.ndarray) -> np.ndarray:
    """The best linked node of each group, then the second best of each, and so on."""
    order = np.lexsort((-np.diff(graph.matrix.indptr), group_of))
    rank = np.arange(order.size) - np.searchsorted(group_of[order], group_of[order])
    return order[np.lexsort((group_of[order], rank, ~graph.is_linked[order]))]


def _name_nodes(
    ax: Any, names: list[str], points: np.ndarray, order: np.ndarray, names_all: bool
) -> None:
    """Write each name on a side of its node where it covers no other name."""
    from matplotlib.patheffects import withStroke

    on_page = points * np.min(np.divide(size_in_points(ax), np.maximum(np.ptp(points, 0), 1e-9)))
    boxes = np.empty((0, 4))
    for node in order:
        half = np.array([0.36 * len(names[node]), 0.75]) * NAME_POINTS
        shifts = (half + 2) * np.array([[1, 1], [-1, 1], [1, -1], [-1, -1]])
        gaps = np.abs((on_page[node] + shifts)[:, None] - boxes[:, :2]) - boxes[:, 2:] - half
        is_free = (gaps > 0).any(axis=2).all(axis=1)
        if not names_all and (len(boxes) == _MOST_NAMES or not is_free[:2].any()):
            continue
        shift = shifts[is_free.argmax()]
        boxes = np.vstack([boxes, [*on_page[node] + shift, *half]])
        ax.annotate(
            names[node],
            points[node],
            3 * np.sign(shift),
            textcoords="offset points",
            ha="left" if shift[0] > 0 else "right",
            va="bottom" if shift[1] > 0 else "top",
            fontsize=NAME_POINTS,
            parse_math=False,
            path_effects=[withStroke(linewidth=2, foreground="white")],
        )
