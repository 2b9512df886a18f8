"""`fit_null_model` and the object it returns."""

from collections.abc import Hashable, Iterable
from typing import Any, NamedTuple

import networkx as nx
import numpy as np

from .._biadjacency import Biadjacency, to_biadjacency
from .._support.arguments import Seed, random_generator
from .._support.errors import FitError, InputError
from .._support.memory import require_memory
from . import fixed_topology, free_topology
from .fit import Fit
from .spec import ZERO_DEFLATED, NullSpec, null_spec

__all__ = ["NullModel", "fit_null_model"]

_MAX_DEGREE_ERROR = 1e-8


class Probabilities(NamedTuple):
    positive: np.ndarray
    negative: np.ndarray


class SignatureDistribution(NamedTuple):
    signatures: np.ndarray
    probabilities: np.ndarray


def fit_null_model(
    G: Any,
    nodes: Iterable[Hashable] | None = None,
    *,
    scheme: str = "zero-deflated",
    null: str = "local",
    sign: Hashable = "sign",
) -> "NullModel":
    """Fit a maximum-entropy null model to signed two-mode data.

    Parameters
    ----------
    G, nodes, scheme, null, sign
        As in `signed_bipartite_projection`; `null` cannot be naive.

    Returns
    -------
    NullModel

    Raises
    ------
    FitError
        If an expected degree misses the observed one by more than 1e-8.

    Examples
    --------
    >>> import numpy as np, nx_signed_projection as nsp
    >>> model = nsp.fit_null_model(np.array([[1, -1, 1], [-1, 1, 1]]))
    >>> model.probabilities().positive
    array([[0.5, 0.5, 1. ],
           [0.5, 0.5, 1. ]])
    """
    spec = null_spec(scheme, null, allow_naive=False)
    data = to_biadjacency(G, nodes, sign)
    return NullModel(data, spec, fit_checked(data, spec), sign, isinstance(G, nx.Graph))


def fit_checked(data: Biadjacency, spec: NullSpec) -> Fit:
    family = fixed_topology if spec.scheme == ZERO_DEFLATED else free_topology
    if spec.null == "global":  # A closed form, which cannot fail.
        closed_form: Fit = family.fit_global(data)
        return closed_form
    fit: Fit = family.fit_local(data)
    if not fit.quality.max_abs_error <= _MAX_DEGREE_ERROR:
        raise FitError(
            f"{spec.model} did not converge: an expected degree is off by "
            f"{fit.quality.max_abs_error:.3g}, above the {_MAX_DEGREE_ERROR:g} allowed. "
            "null='global' needs no solver."
        )
    return fit


class NullModel:
    """A fitted null model. Get one from `fit_null_model`.

    Attributes
    ----------
    nodes, items : list
        The labels of the rows and of the columns.
    scheme, null, model : str
        The settings, and the paper's name for the model.
    max_abs_error, max_rel_error : float
        The largest gap between an expected and an observed constraint: signed degrees for a
        local model, the totals of each sign for a global one.
    log_likelihood : float
        The natural logarithm of the probability of the data.

    Examples
    --------
    >>> import numpy as np, nx_signed_projection as nsp
    >>> model = nsp.fit_null_model(np.array([[1, -1], [-1, 1]]), null="global")
    >>> model.model, model.max_abs_error, round(model.log_likelihood, 4)
    ('BiSRGM-FT', 0.0, -2.7726)
    """

    def __init__(
        self, data: Biadjacency, spec: NullSpec, fit: Fit, sign: Hashable, from_graph: bool
    ) -> None:
        self._data, self._fit, self._sign, self._from_graph = data, fit, sign, from_graph
        self.nodes, self.items = list(data.nodes), list(data.items)
        self.scheme, self.null, self.model = spec
        self.max_abs_error = fit.quality.max_abs_error
        self.max_rel_error = fit.quality.max_rel_error
        self.log_likelihood = fit.quality.log_likelihood

    def __repr__(self) -> str:
        return (
            f"<NullModel {self.model}: {len(self.nodes):,} nodes x {len(self.items):,} items, "
            f"max_abs_error={self.max_abs_error:.1e}>"
        )

    def probabilities(self, nodes: Iterable[Hashable] | None = None) -> Probabilities:
        """Return the chance of a positive and of a negative tie in each cell.

        Parameters
        ----------
        nodes : iterable, optional
            The rows wanted; all by default.

        Returns
        -------
        positive, negative : numpy.ndarray
            A named pair of dense arrays, nodes by `items`. Under the zero-deflated scheme both
            are 0 where the data have no tie.

        Examples
        --------
        >>> import numpy as np, nx_signed_projection as nsp
        >>> model = nsp.fit_null_model(np.array([[1, 1, 0], [-1, 0, 1]]), null="global")
        >>> model.probabilities([0]).negative
        array([[0.25, 0.25, 0.  ]])
        """
        rows = [self._data.row(node) for node in (self._data.nodes if nodes is None else nodes)]
        shape = len(rows), len(self._data.items)
        require_memory(
            16 * shape[0] * shape[1],
            f"Two {shape[0]:,} x {shape[1]:,} arrays",
            "Ask for some rows at a time with probabilities(nodes).",
        )
        chances = np.empty((2, *shape))
        for position, row in enumerate(rows):
            chances[:, position] = self._fit.row_probabilities(row)[:2]
        return Probabilities(*chances)

    def sample(self, seed: Seed = None) -> nx.Graph:
        """Draw a signed bipartite graph from the model.

        Parameters
        ----------
        seed : int, random.Random, numpy.random.Generator, numpy.random.RandomState or None
            The source of randomness.

        Returns
        -------
        networkx.Graph
            `nodes` have ``bipartite=0`` and `items` ``bipartite=1``. The columns of a matrix
            are named ``"item:<label>"``, to keep them apart from its rows.

        Examples
        --------
        >>> import numpy as np, nx_signed_projection as nsp
        >>> model = nsp.fit_null_model(np.array([[1, 0], [0, -1]]))
        >>> list(model.sample(seed=1).edges(data="sign"))
        [(0, 'item:0', 1), (1, 'item:1', -1)]
        """
        rng = random_generator(seed)
        items = self._data.items
        if not self._from_graph:
            items = [f"item:{item}" for item in items]
        G = nx.Graph()
        G.add_nodes_from((node, {**own, "bipartite": 0}) for node, own in self._data.nodes.items())
        G.add_nodes_from(items, bipartite=1)
        if len(G) != len(self._data.nodes) + len(items):
            raise InputError("Two labels of the table give the same node name. Rename one.")
        for row, node in enumerate(self._data.nodes):
            positive, _, absent = self._fit.row_probabilities(row)
            draws = rng.random(len(items))
            tied = np.flatnonzero(draws < 1 - absent)
            signs = np.where(draws[tied] < positive[tied], 1, -1).tolist()
            G.add_edges_from(
                (node, items[a], {self._sign: sign}) for a, sign in zip(tied, signs, strict=True)
            )
        return G

    def signature(self, u: Hashable, v: Hashable) -> int:
        """Return a pair's observed signature: concordant minus discordant trials.

        Parameters
        ----------
        u, v : node
            Two of `nodes`.

        Returns
        -------
        int

        Examples
        --------
        >>> import numpy as np, nx_signed_projection as nsp
        >>> nsp.fit_null_model(np.array([[1, -1, 1, 0], [1, -1, -1, 1]])).signature(0, 1)
        1
        """
        i, j, trials = self._pair(u, v)
        agrees = (self._data.dense_row(i) == self._data.dense_row(j))[trials]
        return int(2 * agrees.sum() - agrees.size)

    def signature_distribution(self, u: Hashable, v: Hashable) -> SignatureDistribution:
        """Return the exact distribution of a pair's signature under the model.

        Parameters
        ----------
        u, v : node
            Two of `nodes`.

        Returns
        -------
        signatures, probabilities : numpy.ndarray
            A named pair: the values ``-n, -n + 2, .. n`` for ``n`` trials, and their chances.
            Chances below 1e-308 underflow to 0.

        Examples
        --------
        >>> import numpy as np, nx_signed_projection as nsp
        >>> model = nsp.fit_null_model(np.array([[1, -1], [-1, 1]]))
        >>> signatures, probabilities = model.signature_distribution(0, 1)
        >>> signatures, probabilities
        (array([-2,  0,  2]), array([0.25, 0.5 , 0.25]))
        """
        i, j, trials = self._pair(u, v)
        first, second = (self._fit.row_probabilities(row)[:, trials] for row in (i, j))
        agree = (first * second).sum(axis=0)
        differ = (first * (np.roll(second, 1, axis=0) + np.roll(second, 2, axis=0))).sum(axis=0)
        factors = list(np.column_stack([differ, agree])) or [np.ones(1)]
        while len(factors) > 1:  # Direct convolution, since an FFT loses the tails.
            paired = [np.convolve(*factors[at : at + 2]) for at in range(0, len(factors) - 1, 2)]
            factors = paired + factors[2 * len(paired) :]
        return SignatureDistribution(np.arange(-agree.size, agree.size + 1, 2), factors[0])

    def _pair(self, u: Hashable, v: Hashable) -> tuple[int, int, np.ndarray]:
        """Return both rows, and which items are the pair's trials."""
        i, j = self._data.row(u), self._data.row(v)
        if i == j:
            raise InputError(f"A signature needs two different nodes, but both are {u!r}.")
        shared = self._data.dense_row(i) * self._data.dense_row(j) != 0
        return i, j, shared if self.scheme == ZERO_DEFLATED else np.ones_like(shared)
