"""The validated links of a report: found, given or skipped, and each node's strongest."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import networkx as nx
import numpy as np
from scipy import sparse

from .._biadjacency import Biadjacency
from .._nulls.spec import ZERO_DEFLATED, ZERO_INFLATED
from .._projection.automatic import links_by_the_data
from .._projection.links import NO_LINKS, ProjectionLinks
from .._projection.options import Options
from .._significance.corrections import CALIBRATED, Correction
from .._support.errors import InputError, TooLargeError, collected_warnings, warn

MOST_NODES = 10_000
"""Past it the projection, whose time is quadratic, runs only when asked for."""
_MOST_ENTRIES, _FEWEST_KEPT = 60_000, 5
_LINKS_RECOUNTED = 200
_COLUMNS = "sign", "log10_p", "signature"
_SETTINGS = {"model", "scheme", "correction", "alpha", "n_tests", "tail", "method", "min_shared"}


class LinkPlan(NamedTuple):
    """How a report is to find its links."""

    options: Options
    chooses_null: bool
    chooses_correction: bool

    @classmethod
    def checked(
        cls,
        null: str | None,
        alpha: float,
        correction: str | None,
        seed: int,
        n_jobs: Any,
        progress: Any,
    ) -> "LinkPlan":
        """A null or a correction of None is left to the data."""
        rule = Correction.checked(correction or CALIBRATED, alpha, None, seed)
        tests = ZERO_DEFLATED, null or "local", "inclusive", "exact", 1
        return cls(
            Options.checked(*tests, rule, n_jobs, progress), null is None, correction is None
        )


@dataclass(frozen=True, eq=False)
class Links:
    """The ends are rows of the data."""

    u: np.ndarray
    v: np.ndarray
    sign: np.ndarray
    log10_p: np.ndarray
    source: ProjectionLinks | nx.Graph
    is_correction_chosen: bool = False
    """Whether the data decided between calibration and Benjamini-Hochberg."""
    is_null_chosen: bool = False
    """Whether the data made the conditional null replace the local one."""

    @classmethod
    def found(cls, data: Biadjacency, plan: LinkPlan) -> "Links":
        with collected_warnings(silently=True) as said:
            found = links_by_the_data(
                data,
                plan.options,
                chooses_null=plan.chooses_null,
                chooses_correction=plan.chooses_correction,
            )
        for message in said:
            if not message.startswith(NO_LINKS):  # That one offers options which a report lacks.
                warn(message)
        is_null_chosen = found.graph["null"] != plan.options.null.spec.null
        columns = found.u, found.v, found["sign"], found["log10_p"]
        return cls(*columns, found, plan.chooses_correction, is_null_chosen)

    @classmethod
    def given(cls, data: Biadjacency, source: Any) -> "Links":
        is_result = (
            isinstance(source, ProjectionLinks | nx.Graph) and source.graph.keys() >= _SETTINGS
        )
        if not is_result or source.graph.get("null") == "naive":
            raise InputError(
                "projection must be True, False, None, or what signed_bipartite_projection or "
                "signed_projection_links returned under a null model, with its p-values."
            )
        if set(source.nodes) != set(data.nodes):
            raise InputError("projection has other nodes than G. Pass the projection of this data.")
        if isinstance(source, ProjectionLinks):
            rows = np.array([data.row(node) for node in source.nodes])
            u, v = rows[source.u], rows[source.v]
            sign, log10_p, signature = (source[name] for name in _COLUMNS)
        else:
            u, v, sign, log10_p, signature = _edge_arrays(data, source)
        _require_same_votes(data, u, v, signature, source.graph["scheme"])
        return cls(u, v, sign, log10_p, source)

    @property
    def settings(self) -> dict[str, Any]:
        return self.source.graph

    def to_networkx(self) -> nx.Graph:
        return (
            self.source.to_networkx() if isinstance(self.source, ProjectionLinks) else self.source
        )

    def count(self, sign: int) -> int:
        return int(np.count_nonzero(self.sign == sign))

    def degrees(self, sign: int, n_nodes: int) -> np.ndarray:
        is_own = self.sign == sign
        first, second = (np.bincount(end[is_own], minlength=n_nodes) for end in (self.u, self.v))
        return first + second

    def n_kept(self, n_nodes: int) -> int | None:
        """How many allies, and how many foes, a page keeps of each node; None for all."""
        if 2 * self.u.size <= _MOST_ENTRIES:
            return None
        return max(_MOST_ENTRIES // (2 * n_nodes), _FEWEST_KEPT)

    def strongest(self, sign: int, n_nodes: int) -> list[tuple[np.ndarray, np.ndarray]]:
        """For each node its kept partners and their log10 p, the smallest p first."""
        own, n_kept = np.flatnonzero(self.sign == sign), self.n_kept(n_nodes)
        # The entries number the links from 1, since a sum of matrices drops zeros.
        half = sparse.csr_array((own + 1, (self.u[own], self.v[own])), shape=(n_nodes, n_nodes))
        matrix, found = half + half.T, []
        for node in range(n_nodes):
            row = slice(matrix.indptr[node], matrix.indptr[node + 1])
            partners, log10_p = matrix.indices[row], self.log10_p[matrix.data[row] - 1]
            kept = np.arange(partners.size)
            if n_kept is not None and n_kept < partners.size:
                kept = np.argpartition(log10_p, n_kept)[:n_kept]
            kept = kept[np.lexsort((partners[kept], log10_p[kept]))]
            found.append((partners[kept], log10_p[kept]))
        return found


def _edge_arrays(data: Biadjacency, P: nx.Graph) -> tuple[np.ndarray, ...]:
    edges = P.edges(data=True)
    ends = np.array([(data.row(u), data.row(v)) for u, v, _ in edges], dtype=int).reshape(-1, 2)
    try:
        return *ends.T, *(np.array([own[name] for *_, own in edges]) for name in _COLUMNS)
    except KeyError as error:
        raise InputError(f"An edge of projection lacks the attribute {error}.") from None


def _require_same_votes(
    data: Biadjacency, u: np.ndarray, v: np.ndarray, signature: np.ndarray, scheme: str
) -> None:
    """Recount some links, since the same members may have sat in another session."""
    for link in range(0, u.size, u.size // _LINKS_RECOUNTED + 1):
        first, second = data.dense_row(u[link]), data.dense_row(v[link])
        trials = slice(None) if scheme == ZERO_INFLATED else first * second != 0
        agrees = (first == second)[trials]
        if 2 * np.count_nonzero(agrees) - agrees.size != signature[link]:
            raise InputError("projection comes from other votes than those of G. Project this G.")


def links_or_reason(
    data: Biadjacency, plan: LinkPlan, is_wanted: bool | None, ask: str
) -> Links | str:
    """Run the projection, or say why not. `ask` is how the user can insist on it."""
    if is_wanted is False:
        return "The projection was not asked for."
    if is_wanted is None and len(data.nodes) > MOST_NODES:
        return (
            f"The projection was skipped: its time grows with the square of the nodes, and there "
            f"are more than {MOST_NODES:,}. Ask for it with {ask}."
        )
    try:
        return Links.found(data, plan)
    except TooLargeError:
        if is_wanted:
            raise
        return "The projection was skipped: its links would not fit in the free memory."
