"""The validated projection, as a graph or as arrays."""

from collections.abc import Hashable, Iterable
from typing import TYPE_CHECKING, Any

import networkx as nx

if TYPE_CHECKING:
    from .._biadjacency import Biadjacency
    from .._support.arguments import Seed
    from .links import ProjectionLinks
    from .options import Options

__all__ = ["signed_bipartite_projection", "signed_projection_links"]


def signed_bipartite_projection(
    G: Any,
    nodes: Iterable[Hashable] | None = None,
    *,
    scheme: str = "zero-deflated",
    null: str | None = "local",
    alpha: float = 0.05,
    correction: str | None = "fdr_bh",
    n_samples: int | None = None,
    seed: "Seed" = None,
    tail: str = "inclusive",
    method: str = "exact",
    min_shared: int = 1,
    sign: Hashable = "sign",
    n_jobs: int | None = -1,
    progress: bool | None = None,
    given: Any = None,
) -> nx.Graph:
    """Link the nodes that agree, or disagree, more than a null model explains.

    A pair with ``c`` concordant trials gets ``p = min(1, 2 min(P(C <= c), P(C >= c)))``, and a
    link if that survives the correction. The link's sign is the side of the *deviation*: two
    nodes that agree on most items, but on far fewer than expected, get -1.

    Parameters
    ----------
    G : networkx.Graph, igraph.Graph, numpy.ndarray, SciPy sparse matrix or DataFrame
        An undirected bipartite graph, or a biadjacency matrix to project onto its rows. A
        number counts by its sign alone, and no ``weight`` is used. ``"+"`` and ``"-"`` are
        accepted, and 0 is no tie.

        In an igraph graph, the vertices with ``type`` False are the layer. Their ids are those
        that ``Graph.from_networkx`` saved, else their ``name`` if all differ, else their indices.

        A pandas DataFrame's rows are named by its index. A Polars frame has none, so its first
        column names the rows if its values all differ, and are text or stand under a heading
        such as ``id`` or ``member``. Otherwise the rows are numbered from 0.
    nodes : iterable, optional
        The layer of a graph to project onto; by default the nodes with ``bipartite == 0``.
        Every other node is an item.
    scheme : {"zero-deflated", "zero-inflated"}
        Whether a pair's trials are the items both signed, or all items, in which case two
        missing ties agree.
    null : {"local", "conditional", "item", "global", "naive", None}
        What counts as already explained. "local", the paper's model, keeps every node's and item's
        numbers of positive and negative ties on average. "conditional" keeps the items' exactly,
        and is the one to use where few nodes vote on many items, as on a court; zero-inflated, it
        takes up to 300 nodes. "item" keeps only the items' numbers, and "global" only the totals.
        "naive" makes no test, and links by the sign of the signature. The models' names work too.
    alpha : float
        The significance level.
    correction : {"fdr_bh", "fdr_calibrated", "fdr_by", "holm", "bonferroni", None}
        The correction for multiple testing. ``"fdr_calibrated"`` measures the false share on
        draws from the null, and finds many more links in sparse data. Its level rests on
        simulation, and it is not offered for the zero-inflated local and conditional nulls.
    n_samples : int, optional
        The draws of ``"fdr_calibrated"``, at least ``1 / alpha``. The default is ``10 / alpha``,
        falling to ``2 / alpha`` for large data.
    seed : int, random.Random, numpy.random.Generator, numpy.random.RandomState or None
        The source of those draws. The other corrections are not random.
    tail : {"inclusive", "paper"}
        ``"paper"`` is the printed ``2 min(F, 1 - F)``, which leaves the observed count out of
        the upper tail and finds false links. Use it only to reproduce published work.
    method : {"exact", "normal"}
        Exact tails, or the Gaussian approximation, which ignores `tail`.
    min_shared : int
        Zero-deflated only: pairs sharing fewer items are neither tested nor counted as tests.
    sign : hashable
        The edge attribute that holds the signs.
    n_jobs : int
        The number of threads; -1 uses every core. The result does not depend on it.
    progress : bool, optional
        Show a progress bar; by default only for long work in a terminal or notebook.
    given : str, mapping, list of sets or Camps, optional
        Known groups, such as parties: a node attribute, each node's group, or the groups' members.
        The null then keeps each group's numbers of yes and no on each item, and allows for each
        node's habit and loyalty, so a link shows what the groups do not explain. It is a form of
        the zero-deflated conditional null, which ``null="local"`` then also means. Labels are taken
        as they are, and a node with none is a group of its own. If all of a node's ties carry the
        attribute too, as the readers arrange for a member who changed party, each vote counts
        toward the group at the time.

    Returns
    -------
    networkx.Graph
        Every node of the layer, in order, with a copy of its attributes. Edges have ``sign``,
        ``p_value``, ``p_adjusted``, ``log10_p`` (right even where ``p_value`` underflows to 0),
        ``signature``, ``expected_signature``, ``z_score``, and the link's size: ``trials`` (the
        items compared), ``agreement`` (the share of them agreed on) and ``excess_agreement`` (that
        share minus the null's). Naive ones have only ``sign`` and ``signature``.

        ``graph`` holds the settings, ``n_tests``, ``fit_error`` and ``p_threshold``: a pair is
        linked exactly when its p-value is at most that. Calibration adds ``n_samples``, and a
        ``seed`` that repeats the result in this version. With groups, ``given`` names the node
        attribute that holds them, which is ``given_group`` unless you passed one, and
        ``given_source`` says in which form they came. ``n_groups`` counts them, ``n_ungrouped``
        the nodes with none, and ``n_regrouped`` the nodes whose group changed.

    Raises
    ------
    InputError
        If the data or an argument cannot be used.
    FitError
        If the null model does not converge.
    TooLargeError
        If the graph would not fit in memory; see `signed_projection_links`.

    Warns
    -----
    SignedProjectionWarning
        If all ties have one sign, if there are no links, if ``tail="paper"`` gives p = 0, if
        the local null's bias can account for over 5% of the links, if the null takes the main
        split for habit, or if `given` leaves nodes out or is a `Camps`.

    See Also
    --------
    signed_projection_links : The same as arrays, for large results.
    pair_tests : Every pair's test, linked or not.
    fit_null_model : The votes behind one link.
    draw_network, write_gephi, methods_text

    References
    ----------
    Gallo, Saracco and Squartini, "Statistically validated projection of bipartite signed
    networks", arXiv:2502.08567.

    Examples
    --------
    >>> import networkx as nx, nx_signed_projection as nsp
    >>> G = nx.Graph()
    >>> for bill in range(12):
    ...     vote = 1 if bill % 2 else -1
    ...     G.add_edges_from([("Ada", bill), ("Ben", bill)], sign=vote)
    ...     G.add_edge("Cy", bill, sign=-vote)
    >>> P = nsp.signed_bipartite_projection(G, ["Ada", "Ben", "Cy"], null="global")
    >>> list(P.edges(data="sign"))
    [('Ada', 'Ben', 1), ('Ada', 'Cy', -1), ('Ben', 'Cy', -1)]
    >>> round(P.edges["Ada", "Ben"]["p_value"], 6)
    0.000488
    """
    # Imported here, so that importing the function does not wait for Numba and SciPy.
    from .._biadjacency import to_biadjacency
    from .._significance.corrections import Correction
    from .options import Options

    rule = Correction.checked(correction, alpha, n_samples, seed)
    options = Options.checked(scheme, null, tail, method, min_shared, rule, n_jobs, progress, given)
    return find_links(to_biadjacency(G, nodes, sign), options, as_graph=True).to_networkx()


def signed_projection_links(
    G: Any,
    nodes: Iterable[Hashable] | None = None,
    *,
    scheme: str = "zero-deflated",
    null: str | None = "local",
    alpha: float = 0.05,
    correction: str | None = "fdr_bh",
    n_samples: int | None = None,
    seed: "Seed" = None,
    tail: str = "inclusive",
    method: str = "exact",
    min_shared: int = 1,
    sign: Hashable = "sign",
    n_jobs: int | None = -1,
    progress: bool | None = None,
    given: Any = None,
) -> "ProjectionLinks":
    """Return a projection's links as arrays, in about a tenth of a graph's memory.

    Parameters
    ----------
    G, nodes, scheme, null, alpha, correction, n_samples, seed
        As in `signed_bipartite_projection`.
    tail, method, min_shared, sign, n_jobs, progress, given
        As in `signed_bipartite_projection`.

    Returns
    -------
    ProjectionLinks

    See Also
    --------
    signed_bipartite_projection : The same as a graph.

    References
    ----------
    Gallo, Saracco and Squartini, "Statistically validated projection of bipartite signed
    networks", arXiv:2502.08567.

    Examples
    --------
    >>> import numpy as np, nx_signed_projection as nsp
    >>> votes = np.array([[1, -1] * 5, [1, -1] * 5, [-1, 1] * 5])
    >>> nsp.signed_projection_links(votes, null="global").to_scipy_sparse().toarray().tolist()
    [[0, 1, -1], [1, 0, -1], [-1, -1, 0]]
    """
    # Imported here, so that importing the function does not wait for Numba and SciPy.
    from .._biadjacency import to_biadjacency
    from .._significance.corrections import Correction
    from .options import Options

    rule = Correction.checked(correction, alpha, n_samples, seed)
    options = Options.checked(scheme, null, tail, method, min_shared, rule, n_jobs, progress, given)
    return find_links(to_biadjacency(G, nodes, sign), options, as_graph=False)


def find_links(data: "Biadjacency", options: "Options", *, as_graph: bool) -> "ProjectionLinks":
    from .links import link_demand, validated
    from .study import run_study

    demand = link_demand(options.is_naive, as_graph=as_graph)
    study, inquiry, verdict = run_study(data, options, demand)
    return validated(study, study.pairs, inquiry.correction, verdict)
