"""Validated links as arrays, and their conversion to a graph."""

from typing import Any

import networkx as nx
import numpy as np
from scipy import sparse

from .._significance.corrections import Correction, Verdict
from .._significance.pilot import BYTES_PER_KEPT_PAIR, Demand
from .._significance.tally import Columns, take
from .._support.errors import InputError, warn
from .._support.memory import require_memory
from .advice import why_empty
from .bias import warn_of_bias
from .habits import warn_of_habits
from .statistics import pair_table, statistic
from .study import Study

__all__ = ["ProjectionLinks"]

NO_LINKS = "The projection has no links."

_NAIVE_ATTRIBUTES = ("sign", "signature")
_TESTED_ATTRIBUTES = (
    "sign",
    "p_value",
    "p_adjusted",
    "log10_p",
    "signature",
    "expected_signature",
    "z_score",
    "trials",
    "agreement",
    "excess_agreement",
)
_EDGES_AT_ONCE = 1 << 16
_USE_ARRAYS = "signed_projection_links gives the same links as arrays or a sparse matrix."


def _edge_bytes(is_naive: bool) -> int:
    return 330 if is_naive else 620


def link_demand(is_naive: bool, *, as_graph: bool) -> Demand:
    if as_graph:
        return Demand("A graph of {} links", _USE_ARRAYS, _edge_bytes(is_naive))
    way_out = "Lower alpha, use null='local', raise min_shared, or project fewer nodes."
    return Demand("Arrays of {} links", way_out, BYTES_PER_KEPT_PAIR)


def validated(
    study: Study, pairs: Columns, correction: Correction, verdict: Verdict | None
) -> "ProjectionLinks":
    """Keep the links among `pairs`. The dictionary is taken over; its arrays are not changed."""
    if verdict is not None:
        warn_of_habits(study, pairs, correction.alpha, verdict)
        warn_of_bias(study, pairs, correction.alpha, None if correction.is_calibrated else verdict)
        take(pairs, verdict.accepted)
        pairs["p_adjusted"] = verdict.p_adjusted
    if not pairs["u"].size:
        warn(f"{NO_LINKS} {why_empty(study, correction, verdict)}")
    return ProjectionLinks(study, pairs, correction, verdict.p_threshold if verdict else 1.0)


class ProjectionLinks:
    """A projection's links as arrays. Get one from `signed_projection_links`.

    ``len(links)`` counts them. ``links[name]`` is an array with one value a link, for each name
    in `columns`.

    Attributes
    ----------
    nodes : list
        The layer, in order.
    u, v : numpy.ndarray
        Each link's ends as positions in `nodes`, with ``u < v``, sorted.
    columns : tuple of str
        The edge attributes that the graph would have.
    graph : dict
        The graph attributes that it would have.

    Examples
    --------
    >>> import numpy as np, nx_signed_projection as nsp
    >>> votes = np.array([[1, -1] * 5, [1, -1] * 5, [-1, 1] * 5])
    >>> links = nsp.signed_projection_links(votes, null="global")
    >>> len(links), links.u.tolist(), links.v.tolist(), links["sign"].tolist()
    (3, [0, 0, 1], [1, 2, 2], [1, -1, -1])
    """

    def __init__(
        self, study: Study, pairs: Columns, correction: Correction, p_threshold: float
    ) -> None:
        for column in pairs.values():
            column.flags.writeable = False
        self._attributes, self._pairs = study.nodes, pairs
        self.nodes = list(study.nodes)
        self.u, self.v = pairs["u"], pairs["v"]
        self.graph: dict[str, Any] = {
            **study.spec._asdict(),
            "alpha": correction.alpha,
            "correction": correction.name,
            "tail": study.tail,
            "method": study.method,
            "min_shared": study.min_shared,
            "n_tests": study.n_tests,
            "p_threshold": p_threshold,
            "fit_error": study.fit_error,
            **(study.given or {}),
        }
        if correction.is_calibrated:
            self.graph |= {"n_samples": correction.n_samples, "seed": correction.seed}

    @property
    def columns(self) -> tuple[str, ...]:
        # Not stored, so that links which an earlier release pickled have today's columns.
        return _NAIVE_ATTRIBUTES if self.graph["null"] == "naive" else _TESTED_ATTRIBUTES

    def __len__(self) -> int:
        return int(self.u.size)

    def __repr__(self) -> str:
        return (
            f"<ProjectionLinks {self.graph['model']}: {len(self):,} links among "
            f"{len(self.nodes):,} nodes>"
        )

    def __getitem__(self, name: str) -> np.ndarray:
        if name not in self.columns:
            raise InputError(f"{name!r} is not a column. Choose from {', '.join(self.columns)}.")
        return statistic(self._pairs, name)

    def to_scipy_sparse(self, column: str = "sign") -> sparse.csr_array:
        """Return the symmetric adjacency matrix, in the order of `nodes`.

        Parameters
        ----------
        column : str
            What the entries hold. Signs are 32-bit, so that matrix products do not overflow.

        Returns
        -------
        scipy.sparse.csr_array

        Examples
        --------
        >>> import numpy as np, nx_signed_projection as nsp
        >>> links = nsp.signed_projection_links(np.array([[1, 1], [-1, -1]]), null="naive")
        >>> links.to_scipy_sparse().toarray().tolist()
        [[0, -1], [-1, 0]]
        """
        require_memory(
            len(self) * (36 if column == "sign" else 56),
            f"A sparse matrix of {len(self):,} links",
            "Use the arrays u and v.",
        )
        values = self[column].astype(np.int32) if column == "sign" else self[column]
        n = len(self._attributes)
        starts = np.searchsorted(self.u, np.arange(n + 1, dtype=np.int32))
        starts = starts.astype(np.int32 if 2 * len(self) < 2**31 else np.int64)
        upper = sparse.csr_array((values, self.v, starts), shape=(n, n))
        return upper + upper.T

    def to_pandas(self) -> Any:
        """Return a DataFrame with a row for each link: the labels `u` and `v`, then `columns`.

        Examples
        --------
        >>> import numpy as np, nx_signed_projection as nsp
        >>> nsp.signed_projection_links(np.array([[1, 1], [-1, -1]]), null="naive").to_pandas()
           u  v  sign  signature
        0  0  1    -1         -2
        """
        require_memory(
            len(self) * 8 * (len(self.columns) + 4),
            f"A table of {len(self):,} links",
            "Take one column at a time with links[name].",
        )
        return pair_table(list(self._attributes), self._pairs, self.columns)

    def to_networkx(self) -> nx.Graph:
        """Return the graph that `signed_bipartite_projection` gives.

        Examples
        --------
        >>> import numpy as np, nx_signed_projection as nsp
        >>> links = nsp.signed_projection_links(np.array([[1, 1], [-1, -1]]), null="naive")
        >>> list(links.to_networkx().edges(data=True))
        [(0, 1, {'sign': -1, 'signature': -2})]
        """
        n_bytes = len(self) * _edge_bytes(self.columns == _NAIVE_ATTRIBUTES)
        require_memory(n_bytes, f"A graph of {len(self):,} links", _USE_ARRAYS)
        G = nx.Graph(**self.graph)
        G.add_nodes_from(self._attributes.items())
        # Filling the adjacency dictionaries is several times quicker than add_edges_from.
        labels, neighbours = zip(*G.adjacency(), strict=True)
        for start in range(0, len(self), _EDGES_AT_ONCE):
            part = slice(start, start + _EDGES_AT_ONCE)
            ends = self.u[part].tolist(), self.v[part].tolist()
            for u, v, attributes in zip(*ends, self._edge_attributes(part), strict=True):
                neighbours[u][labels[v]] = neighbours[v][labels[u]] = attributes
        return G

    def _edge_attributes(self, part: slice) -> list[dict[str, Any]]:
        rows = zip(*(statistic(self._pairs, c, part).tolist() for c in self.columns), strict=True)
        if self.columns == _NAIVE_ATTRIBUTES:
            return [{"sign": sign, "signature": signature} for sign, signature in rows]
        return [  # A literal, since dict(zip(...)) takes three times as long.
            {
                "sign": sign,
                "p_value": p_value,
                "p_adjusted": p_adjusted,
                "log10_p": log10_p,
                "signature": signature,
                "expected_signature": expected,
                "z_score": z,
                "trials": n,
                "agreement": share,
                "excess_agreement": excess,
            }
            for sign, p_value, p_adjusted, log10_p, signature, expected, z, n, share, excess in rows
        ]
