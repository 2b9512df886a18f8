"""`find_changes`: when the coalitions shifted, and who crossed the floor."""

from collections.abc import Hashable, Iterable
from typing import TYPE_CHECKING, Any

import networkx as nx

if TYPE_CHECKING:
    from .._camps.result import Camps
    from .._support.arguments import Seed
    from .result import Changes

__all__ = ["find_changes"]


def find_changes(
    G: Any,
    nodes: Iterable[Hashable] | None = None,
    *,
    time: Any = "date",
    camps: "Camps | None" = None,
    by: Hashable = None,
    identity: Hashable = None,
    alpha: float = 0.05,
    sign: Hashable = "sign",
    seed: "Seed" = None,
    n_jobs: int | None = -1,
    progress: bool | None = None,
    subject: Hashable = None,
) -> "Changes":
    """Find the dates on which blocs changed partners, and on which single nodes changed sides.

    The *blocs* are fixed groups, and only their votes change. A *realignment* is a date at which
    two blocs' agreement changes by 30 percentage points or more. A *move* is one at which a node,
    on the items where two blocs are opposed, begins to side that much more with one of them. Both
    are tested by shuffling whole days, since one day's votes share a subject.

    Parameters
    ----------
    G, nodes
        The two-mode data, as for `signed_bipartite_projection`; not the projection.
    time : hashable or sequence
        The attribute of the items that holds their dates, or a date or number for each item.
        Items with none are left out, with a warning.
    camps : Camps, optional
        From `find_camps` on these data. The blocs are its camps, or their factions where those
        vote together. People who change sides on one date are a bloc too. By default it is run
        here.
    by : hashable, optional
        A node attribute, such as the party, whose values are the blocs instead.
    identity : hashable, optional
        A node attribute; nodes that share its value are one person, with one history. The
        default is Voteview's ``bioguide_id``, where the nodes have it.
    alpha : float
        The level of the test for a realignment, and the false discovery rate among the movers.
    sign : hashable
        The edge attribute that holds the signs.
    seed : int, random.Random, numpy.random.Generator, numpy.random.RandomState or None
        The source of the shuffles; by default that of `camps`. The result records it.
    n_jobs, progress
        As in `find_camps`.
    subject : hashable, optional
        An attribute of the items, such as the bill. The votes on one subject then count for
        at most five, so that a long debate is not taken for a change. An item with none
        counts alone. The default is Voteview's ``bill_number``, where the items have it.

    Returns
    -------
    Changes
        Print it for the story in words. With too few days it is empty, and says so.

    Raises
    ------
    InputError
        If no item has a date, an argument cannot be used, or `camps` comes from other data.

    See Also
    --------
    draw_changes, split_by_period, find_camps

    Examples
    --------
    >>> import numpy as np, nx_signed_projection as nsp
    >>> votes = np.array([[1, -1] * 60] * 6 + [[-1, 1] * 60] * 6)
    >>> votes[0, 70:] *= -1
    >>> changes = nsp.find_changes(votes, time=np.arange(120) // 2, seed=0)
    >>> changes.moves[["node", "time", "kind", "before", "after"]]
       node  time    kind  before  after
    0     0    35  switch     0.0    1.0
    """
    # Imported here, so that importing the function does not wait for Numba and SciPy.
    from .._biadjacency import to_biadjacency
    from .._camps.result import checked_camps, found_camps, in_order_of
    from .._camps.settings import Settings as CampSettings
    from .._support.arguments import optional_flag, recordable_seed, worker_count
    from .._support.errors import InputError
    from .._support.labels import require_attribute
    from .._support.other_libraries import as_networkx
    from .analysis import analyse
    from .history import people_of, subjects_of
    from .periods import item_times
    from .settings import Settings

    camps = checked_camps(camps)
    if camps is not None and by is not None:
        raise InputError("The blocs come from camps= or from by=, so pass only one of the two.")
    seed = camps.seed if camps is not None and seed is None else recordable_seed(seed)
    settings = Settings.checked(alpha, by, identity, seed, subject)
    n_jobs, progress = worker_count(n_jobs), optional_flag("progress", progress)
    G = as_networkx(G)
    is_graph = isinstance(G, nx.Graph)
    if camps is not None and nodes is None and is_graph:
        nodes = camps.nodes
    data = to_biadjacency(G, nodes, sign)
    if by is not None:
        require_attribute(list(data.nodes.values()), by)
    if camps is not None:
        data = in_order_of(camps, data)
    times = item_times(data, time, G.graph.get("why_no_dates", "") if is_graph else "")
    people_of(data, identity), subjects_of(data, subject)  # Fail before the camps are found.
    if camps is None and by is None:
        camps = found_camps(data, CampSettings.usual(seed), n_jobs, progress)
    return analyse(data, times, camps, settings, n_jobs, progress)
