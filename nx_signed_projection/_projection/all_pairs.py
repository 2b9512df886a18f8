"""`pair_tests`: the p-value of every pair, before any correction."""

import math
from collections.abc import Hashable, Iterable
from typing import Any

import networkx as nx
import numpy as np

from .._nulls.spec import null_spec
from .._significance.corrections import Correction
from .._significance.sweep import BYTES_PER_KEPT_PAIR, Demand, take
from .._support.memory import require_memory
from .links import validated
from .study import Study, pair_table, run_study, statistic

__all__ = ["PairTests", "pair_tests"]

_COLUMNS = (
    "trials",
    "concordant",
    "sign",
    "p_value",
    "log10_p",
    "signature",
    "expected_signature",
    "z_score",
)
_KEEP_LINKS_ONLY = "signed_projection_links keeps only the validated pairs."


def pair_tests(
    G: Any,
    nodes: Iterable[Hashable] | None = None,
    *,
    scheme: str = "zero-deflated",
    null: str = "local",
    tail: str = "inclusive",
    method: str = "exact",
    min_shared: int = 1,
    sign: Hashable = "sign",
    n_jobs: int | None = -1,
    progress: bool | None = None,
) -> "PairTests":
    """Test every pair of nodes, and keep every result.

    Parameters
    ----------
    G, nodes, scheme, null, tail, method, min_shared, sign, n_jobs, progress
        As in `signed_bipartite_projection`; `null` cannot be naive.

    Returns
    -------
    PairTests

    Raises
    ------
    TooLargeError
        If the results would not fit in memory.

    Examples
    --------
    >>> import numpy as np, nx_signed_projection as nsp
    >>> tests = nsp.pair_tests(np.array([[1, 1, -1, -1], [-1, -1, 1, 1]]), null="global")
    >>> tests.to_pandas()[["u", "v", "trials", "concordant", "sign", "p_value"]]
       u  v  trials  concordant  sign  p_value
    0  0  1       4           0    -1    0.125
    """
    demand = Demand(
        "The tests of {} pairs",
        _KEEP_LINKS_ONLY,
        BYTES_PER_KEPT_PAIR,
        lambda log_p, _: np.ones(log_p.size, dtype=bool),
    )
    study = run_study(
        G,
        nodes,
        null_spec(scheme, null, allow_naive=False),
        demand,
        cutoff=1.0,
        tail=tail,
        method=method,
        min_shared=min_shared,
        sign=sign,
        n_jobs=n_jobs,
        progress=progress,
    )
    return PairTests(study)


class PairTests:
    """The test of every pair. Get one from `pair_tests`.

    Attributes
    ----------
    nodes : list
        The layer, in order.
    n_tests : int
        The number of tested pairs, which ``len`` gives too.

    Examples
    --------
    >>> import numpy as np, nx_signed_projection as nsp
    >>> nsp.pair_tests(np.array([[1, -1], [-1, 1], [0, 0]]))
    <PairTests BiSCM-FT: 1 tests among 3 nodes>
    """

    def __init__(self, study: Study) -> None:
        self._study = study
        self.nodes = list(study.nodes)
        self.n_tests = study.n_tests

    def __len__(self) -> int:
        return self.n_tests

    def __repr__(self) -> str:
        model = self._study.spec.model
        return f"<PairTests {model}: {self.n_tests:,} tests among {len(self.nodes):,} nodes>"

    def to_pandas(self) -> Any:
        """Return a DataFrame with a row for each tested pair.

        The columns are ``u``, ``v``, ``trials``, ``concordant``, ``sign`` (the side of the
        deviation, 0 where p = 1), ``p_value``, ``log10_p``, ``signature``,
        ``expected_signature`` and ``z_score``.

        Examples
        --------
        >>> import numpy as np, nx_signed_projection as nsp
        >>> nsp.pair_tests(np.array([[1, -1], [-1, 1]])).to_pandas().signature.tolist()
        [-2]
        """
        require_memory(100 * self.n_tests, f"A table of {self.n_tests:,} pairs", _KEEP_LINKS_ONLY)
        return pair_table(list(self._study.nodes), self._study.pairs, _COLUMNS)

    def p_value_matrix(self) -> np.ndarray:
        """Return the symmetric matrix of p-values, in the order of `nodes`.

        The diagonal and the untested pairs are NaN.

        Examples
        --------
        >>> import numpy as np, nx_signed_projection as nsp
        >>> nsp.pair_tests(np.array([[1, -1], [-1, 1]])).p_value_matrix()
        array([[nan, 0.5],
               [0.5, nan]])
        """
        n, pairs = len(self._study.nodes), self._study.pairs
        require_memory(8 * n * n, f"A {n:,} x {n:,} matrix", "to_pandas() lists the tested pairs.")
        matrix = np.full((n, n), np.nan)
        matrix[pairs["u"], pairs["v"]] = matrix[pairs["v"], pairs["u"]] = statistic(
            pairs, "p_value"
        )
        return matrix

    def validate(self, alpha: float = 0.05, correction: str | None = "fdr_bh") -> nx.Graph:
        """Return the projection at a significance level, without testing again.

        Parameters
        ----------
        alpha, correction
            As in `signed_bipartite_projection`.

        Returns
        -------
        networkx.Graph

        Examples
        --------
        >>> import numpy as np, nx_signed_projection as nsp
        >>> tests = nsp.pair_tests(np.array([[1, 1, -1, -1], [-1, -1, 1, 1]]))
        >>> list(tests.validate(alpha=0.2).edges(data="sign"))
        [(0, 1, -1)]
        """
        rule = Correction.checked(correction, alpha)
        pairs = dict(self._study.pairs)
        take(pairs, pairs["log_p"] <= math.log(rule.alpha) + 1e-9)
        return validated(self._study, pairs, rule).to_networkx()
