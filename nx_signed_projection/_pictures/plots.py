"""Matplotlib pictures of projections and of single tests."""

import math
from collections.abc import Hashable, Mapping
from typing import TYPE_CHECKING, Any

import networkx as nx
import numpy as np

from .._signed_graph import Communities, SignedGraph, to_signed_graph
from .._support.arguments import is_real
from .._support.errors import InputError, import_extra
from .._support.labels import node_label, printable
from .layout import signed_layout
from .style import PLAIN_NODE, SIGN_COLOURS, community_colour, hex_colour

if TYPE_CHECKING:
    from .._nulls.model import NullModel

__all__ = ["draw_adjacency", "draw_network", "draw_signature"]

_MOST_PIXELS = 2000
_SPARSE_DENSITY, _SPARSE_PIXELS = 0.02, 400
_MOST_DRAWN_LINKS = 12_000
_MOST_LABELS = 40
_MOST_LEGEND_COMMUNITIES = 8
_SIGN_NAMES = {1: "positive", -1: "negative"}


def draw_adjacency(
    G: nx.Graph, communities: Communities | None = None, *, ax: Any = None, sign: Hashable = "sign"
) -> Any:
    """Draw the adjacency matrix: positive links blue, negative red, and none white.

    Needs the ``plot`` extra. Above 2,000 nodes, or 400 if under 2% of pairs are linked, a cell
    blends several pairs.

    Parameters
    ----------
    G : networkx.Graph
        An undirected signed graph.
    communities : iterable of sets, optional
        Orders the nodes and gets borders, left out between blocks too small to see.
    ax : matplotlib.axes.Axes, optional
        Where to draw; a new figure by default.
    sign : hashable
        The edge attribute that holds the signs.

    Returns
    -------
    matplotlib.axes.Axes

    Examples
    --------
    >>> import networkx as nx, nx_signed_projection as nsp
    >>> ax = nsp.draw_adjacency(nx.Graph([("a", "b", {"sign": -1})]), [{"a"}, {"b"}])
    >>> [text.get_text() for text in ax.get_legend().texts]
    ['positive', 'negative', 'no link']
    """
    graph = to_signed_graph(G, sign)
    n = len(graph.nodes)
    labels = np.zeros(n, dtype=int) if communities is None else graph.labels(communities)
    given_order = {node: at for at, node in enumerate(G)}
    order = np.lexsort((np.array([given_order[node] for node in graph.nodes]), labels))
    ax = _axes(ax)
    if n:
        image = _adjacency_image(graph, np.argsort(order))
        ax.imshow(image, extent=(-0.5, n - 0.5, n - 0.5, -0.5), interpolation="antialiased")
    sizes = np.unique(labels, return_counts=True)[1]
    borders = (np.cumsum(sizes)[:-1] - 0.5)[np.maximum(sizes[:-1], sizes[1:]) > n / 150]
    for lines in (ax.hlines, ax.vlines):
        lines(borders, -0.5, n - 0.5, colors="black", linewidths=1 if borders.size < 12 else 0.4)
    if n <= _MOST_LABELS:
        names = [node_label(graph.nodes[at], G.nodes[graph.nodes[at]]) for at in order]
        ax.set_xticks(range(n), names, rotation=90, fontsize="x-small", parse_math=False)
        ax.set_yticks(range(n), names, fontsize="x-small", parse_math=False)
    else:
        by_community = ", by community" * (communities is not None)
        ax.set(xticks=[], yticks=[], xlabel=f"{n:,} nodes{by_community}")
    fills = {name: hex_colour(SIGN_COLOURS[s]) for s, name in _SIGN_NAMES.items()}
    _legend(ax, [_key(name, "s", fill) for name, fill in (fills | {"no link": "white"}).items()])
    return ax


def _adjacency_image(graph: SignedGraph, rank: np.ndarray) -> np.ndarray:
    is_sparse = graph.u.size < _SPARSE_DENSITY * rank.size**2 / 2
    side = min(rank.size, _SPARSE_PIXELS if is_sparse else _MOST_PIXELS)
    pixel = rank * side // rank.size
    pairs_in = np.outer(*2 * [np.bincount(pixel)])
    shares = {}
    for sign in _SIGN_NAMES:
        cells = (pixel[graph.u] * side + pixel[graph.v])[graph.weight == sign]
        counts = np.bincount(cells, minlength=side * side).reshape(side, side)
        shares[sign] = (counts + counts.T) / pairs_in
    # Blended in proportion, a lone link would fade to white.
    boost = np.maximum(shares[1] + shares[-1], 1e-12) ** -0.85 if is_sparse else 1
    image = np.ones((side, side, 3), dtype=np.float32)
    for sign, share in shares.items():
        image -= (share * boost)[:, :, None] * (1 - np.array(SIGN_COLOURS[sign]) / 255)
    return image.clip(0, 1)


def draw_network(
    G: nx.Graph,
    communities: Communities | None = None,
    *,
    pos: Mapping[Any, Any] | None = None,
    ax: Any = None,
    sign: Hashable = "sign",
) -> Any:
    """Draw the network: positive links blue, negative red, and nodes by community.

    Needs the ``plot`` extra. Above 12,000 links a random sample is drawn, and the legend says so.

    Parameters
    ----------
    G, communities
        As in `draw_adjacency`.
    pos : dict, optional
        Each node's ``(x, y)``. By default friends attract and foes repel.
    ax, sign
        As in `draw_adjacency`.

    Returns
    -------
    matplotlib.axes.Axes

    Examples
    --------
    >>> import networkx as nx, nx_signed_projection as nsp
    >>> ax = nsp.draw_network(nx.Graph([("a", "b", {"sign": -1})]))
    >>> [text.get_text() for text in ax.get_legend().texts]
    ['0 positive', '1 negative']
    """
    graph = to_signed_graph(G, sign)
    n = len(graph.nodes)
    labels = None if communities is None else graph.labels(communities)
    points = signed_layout(graph) if pos is None else _given_positions(graph, pos)
    ax = _axes(ax)
    from matplotlib.collections import LineCollection

    # Shuffled, so that neither sign is always on top.
    drawn = np.random.default_rng(0).permutation(graph.u.size)[:_MOST_DRAWN_LINKS]
    opacity = min(0.8, 16 / math.sqrt(drawn.size + 1))
    # Foes lie far apart, so their links cover more of the page and must be fainter.
    opacities = {1: opacity, -1: opacity * max(opacity, 0.2)}
    shades = {s: (*np.divide(SIGN_COLOURS[s], 255), opacities[s]) for s in _SIGN_NAMES}
    ax.add_collection(
        LineCollection(
            list(np.stack([points[graph.u[drawn]], points[graph.v[drawn]]], axis=1)),
            colors=[shades[int(s)] for s in graph.weight[drawn]],
            linewidths=1.2 if drawn.size < 200 else 0.4,
        )
    )
    fills = [PLAIN_NODE] * n if labels is None else map(community_colour, labels.tolist())
    ax.scatter(
        *points.T,
        s=min(120, 9000 / max(n, 1)),
        c=list(map(hex_colour, fills)),
        edgecolors="white",
        linewidths=0.6 if n < 500 else 0.15,
        zorder=2,
    )
    if n <= _MOST_LABELS:
        for node, point in zip(graph.nodes, points, strict=True):
            text = {"textcoords": "offset points", "fontsize": "x-small", "parse_math": False}
            ax.annotate(node_label(node, G.nodes[node]), point, (5, 5), **text)
    ax.set_aspect("equal", adjustable="datalim")
    ax.set_axis_off()

    keys = [
        _key(f"{np.count_nonzero(graph.weight == s):,} {name}", "_", hex_colour(SIGN_COLOURS[s]))
        for s, name in _SIGN_NAMES.items()
    ]
    if drawn.size < graph.u.size:
        keys.append(_key(f"{drawn.size:,} links drawn", "", "none"))
    _legend(ax, keys + ([] if labels is None else _community_keys(labels)))
    return ax


def _given_positions(graph: SignedGraph, pos: Mapping[Any, Any]) -> np.ndarray:
    for node in graph.nodes:
        if node not in pos or np.shape(pos[node]) != (2,) or not all(map(is_real, pos[node])):
            raise InputError(f"pos has no (x, y) for node {node!r}.")
    return np.array([pos[node] for node in graph.nodes], dtype=float).reshape(-1, 2)


def _community_keys(labels: np.ndarray) -> list[Any]:
    sizes = [(number, size) for number, size in enumerate(np.bincount(labels)) if size]
    keys = [
        _key(f"community {number} ({size:,})", "o", hex_colour(community_colour(number)))
        for number, size in sizes[:_MOST_LEGEND_COMMUNITIES]
    ]
    if len(sizes) > len(keys):
        keys.append(_key(f"and {len(sizes) - len(keys):,} more", "", "none"))
    return keys


def draw_signature(model: "NullModel", u: Hashable, v: Hashable, *, ax: Any = None) -> Any:
    """Draw a pair's null distribution of the signature, its Gaussian, and the observed value.

    Needs the ``plot`` extra.

    Parameters
    ----------
    model : NullModel
    u, v : node
        Two of the model's nodes.
    ax : matplotlib.axes.Axes, optional
        Where to draw; a new figure by default.

    Returns
    -------
    matplotlib.axes.Axes

    Examples
    --------
    >>> import numpy as np, nx_signed_projection as nsp
    >>> ax = nsp.draw_signature(nsp.fit_null_model(np.array([[1, -1], [-1, 1]])), 0, 1)
    >>> [text.get_text() for text in ax.get_legend().texts]
    ['exact (BiSCM-FT)', 'Gaussian', 'observed: -2']
    """
    if not hasattr(model, "signature_distribution"):
        raise InputError(f"model must come from fit_null_model, not be a {type(model).__name__}.")
    values, chances = model.signature_distribution(u, v)
    observed, mean = model.signature(u, v), float(values @ chances)
    sd = math.sqrt((values - mean) ** 2 @ chances)
    ax = _axes(ax)
    shown = chances > 1e-6 * chances.max()
    exact = f"exact ({model.model})"
    keys = [ax.bar(values[shown], chances[shown], width=1.7, color="#9fb8ad", label=exact)]
    if sd > 1e-3:
        x = np.linspace(mean - 5 * sd, mean + 5 * sd, 200)
        # Signatures go in steps of 2, so each bar holds twice the density.
        y = 2 * np.exp(-(((x - mean) / sd) ** 2) / 2) / (sd * math.sqrt(2 * math.pi))
        keys += ax.plot(x, y, color="darkorange", label="Gaussian")
    keys.append(ax.axvline(observed, color="black", linewidth=2, label=f"observed: {observed}"))
    ax.set(xlabel="signature: concordant minus discordant trials", ylabel="probability")
    ax.set_title(printable(f"{u} and {v}: {values.size - 1:,} trials"), parse_math=False)
    ax.legend(handles=keys, fontsize="small")
    return ax


def _axes(ax: Any) -> Any:
    if ax is None:
        pyplot = import_extra("matplotlib.pyplot", "plot", "Drawing")
        return pyplot.subplots(figsize=(7.5, 6), layout="constrained")[1]
    return ax


def _key(label: str, marker: str, fill: str) -> Any:
    from matplotlib.lines import Line2D

    edge = fill if marker == "_" else "grey"
    width = 2.0 if marker == "_" else 0.5
    return Line2D([], [], ls="", label=label, marker=marker, ms=9, mfc=fill, mec=edge, mew=width)


def _legend(ax: Any, keys: list[Any]) -> None:
    ax.legend(
        handles=keys, loc="upper left", bbox_to_anchor=(1, 1), frameon=False, fontsize="small"
    )
