"""A projection that the user passes in, and whether it is what these data give."""

from collections.abc import Hashable
from dataclasses import replace
from typing import Any

import networkx as nx
import numpy as np

from .._biadjacency import Biadjacency
from .._nulls.spec import ZERO_INFLATED
from .._projection.links import ProjectionLinks
from .._projection.options import Options
from .._significance.corrections import Correction
from .._support.errors import InputError, warn
from .links import LinkPlan, Links

_LINKS_RECOUNTED = 200
_COLUMNS = "sign", "log10_p", "signature", "expected_signature"
_TESTS = "scheme", "null", "tail", "method", "min_shared"
_SETTINGS = {*_TESTS, "model", "correction", "alpha", "n_tests"}


def is_validated_projection(source: Any) -> bool:
    is_result = isinstance(source, ProjectionLinks | nx.Graph) and source.graph.keys() >= _SETTINGS
    return is_result and source.graph["null"] != "naive"


def given_links(
    data: Biadjacency | None,
    source: Any,
    n_jobs: int | None,
    progress: bool | None,
    data_name: str = "G",
) -> Links:
    """If there are data, refuse the projection of other votes, and mark one that was edited."""
    if not is_validated_projection(source):
        raise InputError(
            "projection must be True, False, None, or what signed_bipartite_projection or "
            "signed_projection_links returned under a null model, with its p-values."
        )
    if data is not None and set(source.nodes) != set(data.nodes):
        raise InputError(
            f"projection has other nodes than {data_name}. Pass the projection of the same data."
        )
    row_of = {node: row for row, node in enumerate((data or source).nodes)}
    u, v, sign, log10_p, signature, _ = _arrays(source, row_of)
    links = Links(u, v, sign, log10_p, source, is_genuine=None)
    if data is None:
        return links
    if not _has_same_votes(data, u, v, signature, source.graph["scheme"]):
        raise InputError(
            f"projection comes from other votes than those of {data_name}. Pass the projection "
            "of the same data."
        )

    settings = source.graph
    level = (
        settings["correction"],
        settings["alpha"],
        settings.get("n_samples"),
        settings.get("seed"),
    )
    scheme, null, tail, method, min_shared = (settings[name] for name in _TESTS)
    options = Options.checked(
        scheme, null, tail, method, min_shared, Correction.checked(*level), n_jobs, progress
    )
    options = replace(options, given=settings.get("given"))
    # Calibration's draws depend on the order of the rows.
    order = np.array([row_of[node] for node in source.nodes])
    attributes = source._attributes if isinstance(source, ProjectionLinks) else source.nodes
    reordered = replace(data, matrix=data.matrix[order], nodes=dict(attributes))
    again = Links.found(reordered, LinkPlan(options, chooses_null=False, chooses_correction=False))
    is_genuine = _are_same(links, replace(again, u=order[again.u], v=order[again.v]))
    if not is_genuine:
        warn(
            f"projection has {u.size:,} links that differ from the {again.u.size:,} which these "
            "data give with its settings. It was edited, made from other data, or calibrated by "
            "another version, so the methods paragraph does not vouch for it."
        )
    return replace(links, is_genuine=is_genuine, is_biased=again.is_biased)


def _arrays(source: Any, row_of: dict[Hashable, int]) -> tuple[np.ndarray, ...]:
    if isinstance(source, ProjectionLinks):
        rows = np.array([row_of[node] for node in source.nodes])
        return rows[source.u], rows[source.v], *(source[name] for name in _COLUMNS)
    edges = source.edges(data=True)
    ends = np.array([(row_of[u], row_of[v]) for u, v, _ in edges], dtype=int).reshape(-1, 2)
    try:
        return *ends.T, *(np.array([own[name] for *_, own in edges]) for name in _COLUMNS)
    except KeyError as error:
        raise InputError(f"An edge of projection lacks the attribute {error}.") from None


def _has_same_votes(
    data: Biadjacency, u: np.ndarray, v: np.ndarray, signature: np.ndarray, scheme: str
) -> bool:
    """Recount some links, since the same members may have sat in another session."""
    for link in range(0, u.size, u.size // _LINKS_RECOUNTED + 1):
        first, second = data.dense_row(u[link]), data.dense_row(v[link])
        trials = slice(None) if scheme == ZERO_INFLATED else first * second != 0
        agrees = (first == second)[trials]
        if 2 * np.count_nonzero(agrees) - agrees.size != signature[link]:
            return False
    return True


def _are_same(links: Links, others: Links) -> bool:
    if links.u.size != others.u.size or any(
        links.settings[key] != others.settings[key] for key in _SETTINGS
    ):
        return False
    tables = []
    for own in (links, others):
        low, high = np.minimum(own.u, own.v), np.maximum(own.u, own.v)
        tables.append(np.array([low, high, own.sign, own.log10_p])[:, np.lexsort((high, low))])
    return np.allclose(tables[0], tables[1], rtol=1e-9, atol=1e-6)
