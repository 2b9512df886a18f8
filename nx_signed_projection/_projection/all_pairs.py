"""`pair_tests`: the p-value of every pair, before any correction."""

import math
from collections.abc import Hashable, Iterable
from typing import Any

import networkx as nx
import numpy as np

from .._biadjacency import to_biadjacency
from .._significance.corrections import Correction
from .._significance.pilot import BYTES_PER_KEPT_PAIR, Demand
from .._significance.sweep import ROUNDING_MARGIN
from .._significance.tally import N_BINS, Tested, take
from .._significance.workers import workers
from .._support.arguments import Seed
from .._support.errors import InputError
from .._support.memory import require_memory
from .bias import warn_of_bias
from .habits import warn_of_habits
from .links import validated
from .options import KEEP_ALL, Options
from .statistics import pair_table, statistic
from .study import Inquiry, Study, run_study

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
    "agreement",
    "excess_agreement",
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
    given: Any = None,
) -> "PairTests":
    """Test every pair of nodes, and keep every result.

    Parameters
    ----------
    G, nodes, scheme, null, tail, method, min_shared, sign, n_jobs, progress, given
        As in `signed_bipartite_projection`; `null` cannot be naive.

    Returns
    -------
    PairTests

    Raises
    ------
    TooLargeError
        If the results would not fit in memory.

    Warns
    -----
    SignedProjectionWarning
        If the null suits these data badly; see `signed_bipartite_projection`.

    See Also
    --------
    signed_bipartite_projection : Only the pairs that are linked.

    References
    ----------
    Gallo, Saracco and Squartini, "Statistically validated projection of bipartite signed
    networks", arXiv:2502.08567.

    Examples
    --------
    >>> import numpy as np, nx_signed_projection as nsp
    >>> tests = nsp.pair_tests(np.array([[1, 1, -1, -1], [-1, -1, 1, 1]]), null="global")
    >>> tests.to_pandas()[["u", "v", "trials", "concordant", "sign", "p_value"]]
       u  v  trials  concordant  sign  p_value
    0  0  1       4           0    -1    0.125
    """
    options = Options.checked(
        scheme, null, tail, method, min_shared, KEEP_ALL, n_jobs, progress, given
    )
    demand = Demand("The tests of {} pairs", _KEEP_LINKS_ONLY, BYTES_PER_KEPT_PAIR)
    study = run_study(to_biadjacency(G, nodes, sign), options, demand)[0]
    warn_of_habits(study, study.pairs, alpha=0.05, verdict=None)
    warn_of_bias(study, study.pairs, alpha=0.05, verdict=None)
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
        ``expected_signature``, ``z_score``, ``agreement`` and ``excess_agreement``.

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

    def validate(
        self,
        alpha: float = 0.05,
        correction: str | None = "fdr_bh",
        *,
        n_samples: int | None = None,
        seed: Seed = None,
        n_jobs: int | None = -1,
        progress: bool | None = None,
    ) -> nx.Graph:
        """Return the projection at a significance level, without testing the data again.

        Parameters
        ----------
        alpha, correction, n_samples, seed, n_jobs, progress
            As in `signed_bipartite_projection`.

        Returns
        -------
        networkx.Graph

        Examples
        --------
        >>> import numpy as np, nx_signed_projection as nsp
        >>> tests = nsp.pair_tests(np.array([[1, 1, -1, -1], [-1, -1, 1, 1]]), null="global")
        >>> list(tests.validate(alpha=0.2).edges(data="sign"))
        [(0, 1, -1)]
        """
        study, rule = self._study, Correction.checked(correction, alpha, n_samples, seed)
        tests = study.spec.scheme, study.spec.model, study.tail, study.method, study.min_shared
        options = Options.checked(*tests, rule, n_jobs, progress)
        pairs = dict(study.pairs)
        take(pairs, pairs["log_p"] <= math.log(rule.alpha * ROUNDING_MARGIN))
        tested = Tested(pairs, np.zeros(N_BINS, dtype=np.int64), study.n_tests, study.least_log_p)
        if not rule.is_calibrated:
            return validated(study, pairs, rule, rule.judge(tested)).to_networkx()
        if study.fitted is None:
            raise InputError(
                "These tests were stored by version 0.1, without the data that calibration draws "
                "from. Run pair_tests on the data again."
            )
        inquiry = Inquiry(*study.fitted, options)
        with workers(options.n_jobs) as team:
            verdict = inquiry.judge(tested, team)
        return validated(study, pairs, inquiry.correction, verdict).to_networkx()
