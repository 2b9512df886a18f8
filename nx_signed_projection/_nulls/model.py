"""`fit_null_model` and the object it returns."""

from collections.abc import Hashable, Iterable
from typing import Any, NamedTuple

import networkx as nx
import numpy as np

from .._biadjacency import Biadjacency, to_biadjacency
from .._support.arguments import Seed, random_generator
from .._support.errors import InputError
from .._support.labels import label_index
from .._support.memory import FEWER_TIES, out_of_memory, require_memory
from .._support.other_libraries import as_networkx
from .catalogue import null_given, null_named
from .fit import Fit
from .groups import with_groups
from .null import Null
from .spec import ZERO_DEFLATED, NullSpec

__all__ = ["NullModel", "fit_null_model"]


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
    given: Any = None,
) -> "NullModel":
    """Fit a maximum-entropy null model to signed two-mode data.

    Parameters
    ----------
    G, nodes, scheme, null, sign, given
        As in `signed_bipartite_projection`; `null` cannot be naive.

    Returns
    -------
    NullModel

    Raises
    ------
    FitError
        If an expected degree misses the observed one by more than 1e-8.

    See Also
    --------
    signed_bipartite_projection, draw_signature

    References
    ----------
    Gallo, Saracco and Squartini, "Statistically validated projection of bipartite signed
    networks", arXiv:2502.08567.

    Examples
    --------
    >>> import numpy as np, nx_signed_projection as nsp
    >>> model = nsp.fit_null_model(np.array([[1, -1, 1], [-1, 1, 1]]))
    >>> model.probabilities().positive
    array([[0.5, 0.5, 1. ],
           [0.5, 0.5, 1. ]])
    """
    kind = null_given(null_named(scheme, null), given)
    G = as_networkx(G)
    data = with_groups(to_biadjacency(G, nodes, sign), given)
    with out_of_memory("Fitting the null model", FEWER_TIES):
        return NullModel(data, kind.spec, kind.fit(data), sign, isinstance(G, nx.Graph))


class NullModel:
    """A fitted null model. Get one from `fit_null_model`.

    Attributes
    ----------
    nodes, items : list
        The labels of the rows and of the columns.
    scheme, null, model : str
        The settings, and the model's name.
    max_abs_error, max_rel_error : float
        The largest gap between an expected and an observed constraint: signed degrees for a
        local or conditional model, the totals of each sign for a global one. The item null has
        none.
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

    @property
    def _kind(self) -> Null[Any]:
        return null_named(self.scheme, self.model)

    def __repr__(self) -> str:
        given = f" given {self._data.groups.record['given']!r}" if self._data.groups else ""
        return (
            f"<NullModel {self.model}{given}: {len(self.nodes):,} nodes x "
            f"{len(self.items):,} items, max_abs_error={self.max_abs_error:.1e}>"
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

        The item and conditional nulls keep each item's counts exactly, and with ``given`` each
        group's counts on each item. All else that a null keeps, it keeps on average.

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
        rows = self._kind.sample_rows(self._data.matrix, self._fit, rng)
        for node, (tied, signs) in zip(self._data.nodes, rows, strict=True):
            ties = zip(tied.tolist(), signs.tolist(), strict=True)
            G.add_edges_from((node, items[a], {self._sign: sign}) for a, sign in ties)
        if self._data.groups:
            name = self._data.groups.record["given"]
            for node, by_item in (self._data.spells or {}).get(name, {}).items():
                nx.set_edge_attributes(G, {(node, a): own for a, own in by_item.items()}, name)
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
        agree, differ = (q[trials] for q in self._kind.pair_chances(self._fit, i, j))
        factors = list(np.column_stack([differ, agree])) or [np.ones(1)]
        while len(factors) > 1:  # Direct convolution, since an FFT loses the tails.
            paired = [np.convolve(*factors[at : at + 2]) for at in range(0, len(factors) - 1, 2)]
            factors = paired + factors[2 * len(paired) :]
        return SignatureDistribution(np.arange(-agree.size, agree.size + 1, 2), factors[0])

    def pair_items(self, u: Hashable, v: Hashable) -> Any:
        """Return the trials behind a pair's link, the most surprising first.

        Parameters
        ----------
        u, v : node
            Two of `nodes`.

        Returns
        -------
        pandas.DataFrame
            A row for each trial: ``item``, its ``label``, ``sign_u`` and ``sign_v`` (0 is no
            tie), whether they are ``concordant``, and ``p_agree``, the chance of that under the
            model. ``concordant - p_agree`` adds up to the pair's deviation, whose side is the
            link's sign.

        Examples
        --------
        >>> import numpy as np, nx_signed_projection as nsp
        >>> votes = np.array([[1, 1], [1, -1], [1, 1], [-1, 1], [-1, 1]])
        >>> nsp.fit_null_model(votes, null="item").pair_items(0, 1)
           item label  sign_u  sign_v  concordant  p_agree
        0     0     0       1       1        True      0.4
        1     1     1       1      -1       False      0.6
        """
        import pandas as pd

        i, j, trials = self._pair(u, v)
        first, second = (self._data.dense_row(row).astype(np.int64) for row in (i, j))
        agree, differ = self._kind.pair_chances(self._fit, i, j)
        order = np.argsort(np.where(first == second, agree, differ), kind="stable")
        order = order[trials[order]]
        table = {
            "item": label_index(self._data.items).take(order),
            "label": [self._data.item_label(item) for item in order.tolist()],
            "sign_u": first[order],
            "sign_v": second[order],
            "concordant": (first == second)[order],
            "p_agree": agree[order],
        }
        return pd.DataFrame(table)

    def _pair(self, u: Hashable, v: Hashable) -> tuple[int, int, np.ndarray]:
        """Return both rows, and which items are the pair's trials."""
        i, j = self._data.row(u), self._data.row(v)
        if i == j:
            raise InputError(f"A signature needs two different nodes, but both are {u!r}.")
        shared = self._data.dense_row(i) * self._data.dense_row(j) != 0
        return i, j, shared if self.scheme == ZERO_DEFLATED else np.ones_like(shared)
