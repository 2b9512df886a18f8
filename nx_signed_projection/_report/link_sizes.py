"""How large the links are, and which of them a page keeps."""

from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from .._biadjacency import Biadjacency
from .._nulls.spec import ZERO_INFLATED
from .._support.text import inert
from .links import Links

_MOST_LINKS, _FEWEST_KEPT = 20_000, 4
_LINKS_AT_ONCE = 20_000


class Sizes(NamedTuple):
    trials: np.ndarray
    n_agreed: np.ndarray
    excess: np.ndarray
    """The share agreed on, less the null's."""

    @classmethod
    def of(cls, links: Links, data: Biadjacency) -> "Sizes":
        trials, signature, expected = map(
            links.column, ("trials", "signature", "expected_signature")
        )
        trials = _counted_trials(links, data) if trials is None else trials
        assert signature is not None
        assert expected is not None
        n_agreed = np.rint((trials + signature) / 2).astype(int)
        return cls(trials.astype(int), n_agreed, (signature - expected) / (2 * trials))


def _counted_trials(links: Links, data: Biadjacency) -> np.ndarray:
    if links.settings["scheme"] == ZERO_INFLATED:
        return np.full(links.u.size, len(data.items))
    ties = abs(data.matrix).astype(np.int32)
    parts = np.array_split(np.arange(links.u.size), links.u.size // _LINKS_AT_ONCE + 1)
    return np.concatenate([ties[links.u[at]].multiply(ties[links.v[at]]).sum(1) for at in parts])


def n_kept(links: Links, n_nodes: int) -> int | None:
    """How many allies, and how many foes, a page keeps of each node; None for all."""
    return None if links.u.size <= _MOST_LINKS else max(_MOST_LINKS // (2 * n_nodes), _FEWEST_KEPT)


def link_data(links: Links, data: Biadjacency) -> dict[str, Any]:
    """For the page's script: the kept links, the largest first."""
    sizes, n_nodes = Sizes.of(links, data), len(data.nodes)
    amounts, kept = np.abs(sizes.excess), np.arange(links.u.size)
    if most := n_kept(links, n_nodes):
        kept = np.union1d(*(_largest(links, amounts, sign, n_nodes, most) for sign in (1, -1)))
    kept = kept[np.argsort(-amounts[kept], kind="stable")]
    log10_p = links.log10_p[kept]
    return {
        "u": links.u[kept].tolist(),
        "v": links.v[kept].tolist(),
        "sign": links.sign[kept].astype(int).tolist(),
        "trials": sizes.trials[kept].tolist(),
        "agreed": sizes.n_agreed[kept].tolist(),
        "excess": np.rint(10_000 * sizes.excess[kept]).astype(int).tolist(),
        "log10P": np.where(np.isfinite(log10_p), log10_p.round(2), np.array(None)).tolist(),
        "nAllies": links.degrees(1, n_nodes).tolist(),
        "nFoes": links.degrees(-1, n_nodes).tolist(),
        "nKept": most,
        "isGiven": "given" in links.settings,
        "given": inert(str(links.settings.get("given", ""))),
        "countsAbsences": links.settings["scheme"] == ZERO_INFLATED,
    }


def _largest(links: Links, amounts: np.ndarray, sign: int, n_nodes: int, most: int) -> np.ndarray:
    """The links that are among the largest of this sign at either end."""
    own = np.flatnonzero(links.sign == sign)
    # The entries number the links from 1, since a sum of matrices drops zeros.
    half = sparse.csr_array((own + 1, (links.u[own], links.v[own])), shape=(n_nodes, n_nodes))
    matrix, found = half + half.T, []
    for row in np.split(matrix.data - 1, matrix.indptr[1:-1]):
        found.append(row[np.argpartition(-amounts[row], most)[:most]] if row.size > most else row)
    return np.concatenate(found)
