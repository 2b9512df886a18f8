"""`write_report`: the camps and the links as a page to pass on."""

import os
from collections.abc import Hashable, Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any

import networkx as nx

from .._biadjacency import to_biadjacency
from .._camps.result import Camps, checked_camps, found_camps, in_order_of
from .._camps.settings import Settings
from .._support.arguments import Seed, optional_flag, recordable_seed, worker_count
from .._support.atomic import as_path, require_writable_place
from .._support.errors import InputError, collected_warnings, type_name
from .._support.labels import require_attribute
from .._support.nouns import Nouns
from .._support.other_libraries import as_networkx
from .beyond import links_beyond
from .contents import ChangeSearch, Contents
from .given_links import given_links
from .links import LinkPlan, links_or_reason
from .page import Origin, write_page

__all__ = ["write_report"]


def write_report(
    G: Any,
    path: str | os.PathLike[str],
    *,
    camps: Camps | None = None,
    projection: Any = None,
    by: Hashable = None,
    sign: Hashable = "sign",
    seed: Seed = None,
    nodes: Iterable[Hashable] | None = None,
    title: str | None = None,
    n_jobs: int | None = -1,
    progress: bool | None = None,
    changes: Any = None,
    nouns: tuple[str, str] | None = None,
    given: Hashable = None,
) -> None:
    """Write the camps and the validated links as one HTML page that works offline.

    It has the answer in words, the network to explore, a card for each node and each link, a table
    of all items, and a methods paragraph. It holds the nodes' names, attributes and votes. The
    file appears whole or not at all.

    Parameters
    ----------
    G : networkx.Graph, matrix or DataFrame
        The two-mode data, as for `find_camps`; not the projection.
    path : str or path
        Ending in ``.html``.
    camps : Camps, optional
        From `find_camps` on these data. By default it is run with its own defaults.
    projection : networkx.Graph, ProjectionLinks or bool, optional
        The validated projection of these data. By default it is run up to 10,000 nodes, with the
        null and level of `camps`. The conditional null replaces the local one where that is
        biased, and the correction is calibrated only where that can add links. True runs it at
        any size, and False leaves it out.
    by : hashable, optional
        A node attribute to count each camp's members by; by default one such as a party.
    sign : hashable
        The edge attribute that holds the signs.
    seed : int, random.Random, numpy.random.Generator, numpy.random.RandomState or None
        For whatever is run here; by default that of `camps`. The page records it.
    nodes : iterable, optional
        The layer of a graph; by default that of `camps`, or the nodes with ``bipartite == 0``.
    title : str, optional
        By default the file's name.
    n_jobs, progress
        As in `find_camps`.
    changes : Changes or bool, optional
        From `find_changes` on these data. By default it is run if the items have a ``date``. True
        insists on that, and False leaves it out.
    nouns : pair of str, optional
        What the page calls a node and an item, such as ``("judge", "case")``. Write an irregular
        plural after a slash: ``"person/people"``. By default, what the source called them.
    given : hashable or False, optional
        A node attribute. The page also shows the links that its groups do not explain. By
        default that is the party, where one is recorded and the data are small enough to be quick.

    Raises
    ------
    InputError
        If an argument cannot be used, or one of the results comes from other data.

    Warns
    -----
    SignedProjectionWarning
        If `projection` is not what these data give with its settings, as after an edit. To check
        that, the projection is run again.

    See Also
    --------
    methods_text : The page's methods paragraph alone.

    Examples
    --------
    >>> import pathlib, tempfile, numpy as np, nx_signed_projection as nsp
    >>> votes = np.array([[1, -1] * 10] * 5 + [[-1, 1] * 10] * 4)
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     nsp.write_report(votes, path := pathlib.Path(folder, "votes.html"), seed=0)
    ...     "2 camps, of 5 and 4 members." in path.read_text("utf-8")
    True
    """
    path = _checked_path(path)
    G, projection = as_networkx(G), as_networkx(projection)
    camps = checked_camps(camps)
    n_jobs, progress = worker_count(n_jobs), optional_flag("progress", progress)
    seed = camps.seed if camps is not None and seed is None else recordable_seed(seed)
    if camps is not None and nodes is None and isinstance(G, nx.Graph):
        nodes = camps.nodes
    with collected_warnings() as said:
        data = to_biadjacency(G, nodes, sign)
        if given is True or not isinstance(given, str | int | None):
            raise InputError(f"given must be a node attribute or False, not {type_name(given)}.")
        for attribute in (own for own in (by, given) if own is not None and own is not False):
            require_attribute(list(data.nodes.values()), attribute)
        data = data if camps is None else in_order_of(camps, data)
        data = data if nouns is None else replace(data, nouns=Nouns.of(nouns))
        supplied = (
            None
            if isinstance(projection, bool | None)
            else given_links(data, projection, n_jobs, progress)
        )
        why_no_dates = G.graph.get("why_no_dates", "") if isinstance(G, nx.Graph) else ""
        search = ChangeSearch(changes, why_no_dates, None, seed, n_jobs, progress).checked(data)
        camps = camps or found_camps(data, Settings.usual(seed), n_jobs, progress)
        contents = Contents.of(data, camps, search, by)
        null = camps._settings.asked_null or camps.null
        plan = LinkPlan.checked(
            None if null == "local" else null, camps.alpha, None, seed, n_jobs, progress
        )
        links = supplied or links_or_reason(data, plan, projection, "projection=True")
        beyond = links_beyond(contents.description, links, plan, given, "given={!r}")
    for_both = [f"sign={sign!r}"]
    if isinstance(G, nx.Graph) and camps.nodes != [n for n, s in G.nodes("bipartite") if s == 0]:
        for_both.append("nodes=nodes")
    plain = {"by": by, "title": title, "seed": seed} | ({"nouns": nouns} if nouns else {})
    plain |= {} if given is None else {"given": given}
    for_page = [f"{key}={value!r}" for key, value in plain.items()]
    for_page.append(f"projection={'P' if supplied else projection}")
    if changes is not None:
        for_page.append(f"changes={changes if isinstance(changes, bool) else 'changes'}")
    call = _call(camps._settings, path, for_both, for_page)
    write_page(path, contents, links, beyond, Origin(title or path.stem, {}, said, call))


def _checked_path(path: Any) -> Path:
    path = as_path(path)
    if path.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"{path} must end in .html.")
    require_writable_place(path)
    return path


def _call(settings: Settings, path: Path, for_both: list[str], for_page: list[str]) -> str:
    """Python that makes the same page, given the same variables."""
    asked = {**vars(settings), "null": settings.asked_null or settings.null}
    for_camps = [f"{name}={value!r}" for name, value in asked.items() if name != "asked_null"]
    for_page = [repr(path.name), "camps=camps", *for_both, *for_page]
    return (
        f"camps = nsp.find_camps(G, {', '.join(for_both + for_camps)})\n"
        f"nsp.write_report(G, {', '.join(for_page)})"
    )
