"""`write_gephi`: an export that opens ready to read."""

import os
from collections.abc import Callable, Hashable, Mapping
from pathlib import Path
from typing import Any, TextIO

import networkx as nx

from .._signed_graph import Communities
from .._support.atomic import as_path, replacing, require_writable_place
from .._support.errors import InputError
from .._support.memory import out_of_memory
from . import writers
from .dynamic import build_dynamic_scene
from .scene import Scene, build_scene

__all__ = ["write_gephi"]

_FEWER = "Write fewer periods, or keep only the strongest links."


def write_gephi(
    G: nx.Graph | Mapping[Any, nx.Graph],
    path: str | os.PathLike[str],
    *,
    communities: Communities | Mapping[Any, Communities] | None = None,
    sign: Hashable = "sign",
    color_by: Hashable = None,
) -> None:
    """Write a signed graph for Gephi, coloured, labelled and laid out.

    Positive links are blue and negative red. Friends lie close and foes apart. A node is
    labelled by its ``label``, its ``name`` or itself. ``weight`` is positive, as Gephi needs,
    and ``sign`` is a column. The file appears whole or not at all.

    Parameters
    ----------
    G : networkx.Graph, igraph.Graph or dict
        An undirected signed graph. A dictionary from period to graph gives one dynamic
        ``.gexf``, for Gephi's timeline. Its keys may be those of `split_by_period`, or dates or
        numbers, which last until the next. Other labels are numbered from 1 in their order.
    path : str or path
        Ending in ``.gexf``, ``.graphml`` or ``.csv``. ``out.csv`` gives the two tables
        ``out_nodes.csv`` and ``out_edges.csv``.
    communities : iterable of sets or dict, optional
        Colours the nodes, and adds the column ``community``, counted from 0. Isolated nodes
        are grey, whichever set they are in, except in the sets of `Camps.communities`.
        With periods, give one partition for all, or a dictionary from period to partition. A
        community then keeps the number of the earlier one whose members it has.
    sign : hashable
        The edge attribute that holds the signs.
    color_by : hashable, optional
        A node attribute to colour by instead, such as ``"party"``.

    Warns
    -----
    SignedProjectionWarning
        If a node id, an attribute's name or a value had to change.

    Notes
    -----
    On the timeline, nodes, links and their columns change, but positions and colours cannot.
    A node has the colour that it would have in most periods, and a link that changes sign is
    grey. To follow the changes, colour by the columns ``community`` and ``sign`` in Gephi.

    Examples
    --------
    >>> import pathlib, tempfile, networkx as nx, nx_signed_projection as nsp
    >>> G = nx.Graph([("a", "b", {"sign": -1, "p_value": 1e-60})])
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     nsp.write_gephi(G, path := pathlib.Path(folder, "out.gexf"), communities=[{"a"}, {"b"}])
    ...     edge = nx.read_gexf(path).edges["a", "b"]
    >>> edge["sign"], edge["weight"], edge["p_value"]
    (-1, 1.0, 1e-60)
    """
    files = export_files(path)
    if not isinstance(G, Mapping):
        scene = build_scene(G, communities, sign, color_by, for_tables=len(files) > 1)
    elif writers.write_gexf in files.values():
        with out_of_memory("The timeline", _FEWER):
            scene = build_dynamic_scene(G, communities, sign, color_by)
    else:
        raise InputError(
            f"{path} cannot hold a timeline. Write the periods to a .gexf file, or each period's "
            "graph to a file of its own."
        )
    with replacing(*files) as drafts, out_of_memory(f"Writing {path}", _FEWER):
        for draft, write in zip(drafts, files.values(), strict=True):
            with draft.open("x", encoding="utf-8", newline="") as file:
                write(scene, file)


def export_files(path: str | os.PathLike[str]) -> dict[Path, Callable[[Scene, TextIO], None]]:
    """The files that an export to `path` makes, checked, each with its writer."""
    path = as_path(path)
    files: dict[Path, Callable[[Scene, TextIO], None]]
    match path.suffix.lower():
        case ".gexf":
            files = {path: writers.write_gexf}
        case ".graphml":
            files = {path: writers.write_graphml}
        case ".csv":
            files = {
                path.with_stem(f"{path.stem}_nodes"): writers.write_node_table,
                path.with_stem(f"{path.stem}_edges"): writers.write_edge_table,
            }
        case _:
            raise InputError(f"{path} must end in .gexf, .graphml or .csv.")
    for file in files:
        require_writable_place(file)
    return files
