"""`find_camps`: the camps and factions of two-mode data."""

from collections.abc import Hashable, Iterable
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .._support.arguments import Seed
    from .result import Camps

__all__ = ["find_camps"]


def find_camps(
    G: Any,
    nodes: Iterable[Hashable] | None = None,
    *,
    null: str = "local",
    alpha: float = 0.05,
    depth: int = 3,
    max_camps: int | None = None,
    sign: Hashable = "sign",
    seed: "Seed" = None,
    n_jobs: int | None = -1,
    progress: bool | None = None,
    min_ties: int = 1,
) -> "Camps":
    """Test whether the nodes are divided, and place every one in a camp and a faction.

    The test pools all pairs: it sets the largest singular value of the null's residuals against
    those of exact draws from the null. If it passes, a mixture of the null, with
    ``logit P(+) = b(camp, item) + a(node)``, places the nodes. A split is kept only if it also
    predicts left-out votes better. The same is then done inside each camp. A missing tie is no
    information, and parts of the data that share hardly any items are divided separately.

    Parameters
    ----------
    G, nodes
        The two-mode data, as for `signed_bipartite_projection`; not the projection.
    null : {"local", "item", "conditional"}
        The local null takes how often a node says yes for a habit, which makes no camp. The item
        null takes it for an opinion, as it is on a scale whose items all point one way. The draws
        keep each item's counts exactly, so "conditional" is here another name for "local".
    alpha : float
        The level of each test. The draws number from ``1 / alpha`` to ``5 / alpha``.
    depth : int
        The most levels: 1 for camps alone, 2 for their factions too, and so on.
    max_camps : int, optional
        The most camps at level 1, in each part of the data; by default 20. Factions are not
        limited by it.
    sign : hashable
        The edge attribute that holds the signs.
    seed : int, random.Random, numpy.random.Generator, numpy.random.RandomState or None
        The source of the draws. The result records an integer that repeats it.
    n_jobs : int
        The number of threads; -1 uses every core. The result does not depend on it.
    progress : bool, optional
        Show a progress bar; by default only for long work in a terminal or notebook.
    min_ties : int
        A node with fewer ties takes no part, and is left in no camp. The confidence trusts the
        model, and can be high on a single vote.

    Returns
    -------
    Camps
        Print it for the answer in words. With no division it has one camp, and says why.

    Raises
    ------
    InputError
        If the data or an argument cannot be used.
    FitError
        If the null model does not converge.
    TooLargeError
        If the work would not fit in memory.

    See Also
    --------
    item_summary : What divides the camps.
    camp_communities : Camps of a link graph.
    find_changes, draw_biadjacency, write_report

    Examples
    --------
    >>> import numpy as np, nx_signed_projection as nsp
    >>> votes = np.array([[1, -1] * 10] * 5 + [[-1, 1] * 10] * 4)
    >>> [sorted(camp) for camp in nsp.find_camps(votes, seed=0).communities()]
    [[0, 1, 2, 3, 4], [5, 6, 7, 8]]
    """
    # Imported here, so that importing the function does not wait for Numba and SciPy.
    from .._biadjacency import to_biadjacency
    from .._support.arguments import optional_flag, worker_count
    from .result import found_camps
    from .settings import Settings

    settings = Settings.checked(null, alpha, depth, max_camps, seed, min_ties)
    n_jobs, progress = worker_count(n_jobs), optional_flag("progress", progress)
    data = to_biadjacency(G, nodes, sign)
    return found_camps(data, settings, n_jobs, progress)
