"""`Camps`: what `find_camps` returns."""

from typing import Any

import numpy as np

from .._biadjacency import Biadjacency
from .._signed_graph import Camp
from .._support.arguments import whole_number
from .._support.errors import InputError, type_name
from .._support.labels import label_index
from .._support.text import counted
from .groups import Group, deepest_level, descend, groups_at
from .placement import place
from .settings import Settings
from .summary.description import Description
from .summary.text import as_table, as_text
from .tree import grow_trees

__all__ = ["Camps"]


class Camps:
    """The camps and factions of two-mode data. Get one from `find_camps`.

    ``print(camps)`` tells the answer in words, and a notebook shows a short table.

    Attributes
    ----------
    nodes : list
        The layer, in order.
    n_levels : int
        The deepest level at which a group was divided, and at least 1.
    null, alpha, seed
        The settings. This seed repeats the result.
    divisions : pandas.DataFrame
        A row for each group that was examined: ``"all"``, or ``"part 0"`` and so on, then camps
        and factions by name. It has the group's ``size``; the ``parts`` it was split into, 1 if
        none; the ``p_value``, which is exact only at ``level`` 0; the ``strength``, which is the
        statistic over the mean of ``n_draws`` draws; and the ``outcome`` in words.

    Examples
    --------
    >>> import numpy as np, nx_signed_projection as nsp
    >>> camps = nsp.find_camps(np.array([[1, -1] * 10] * 5 + [[-1, 1] * 10] * 4), seed=0)
    >>> camps
    <Camps: 2 camps among 9 nodes>
    >>> camps.divisions.outcome.to_dict()
    {'all': 'divided', '0': 'unanimous', '1': 'unanimous'}
    """

    def __init__(self, data: Biadjacency, settings: Settings, parts: list[Group]) -> None:
        self._data, self._settings, self._parts = data, settings, parts
        self.nodes = list(data.nodes)
        self.n_levels = deepest_level(parts)
        self.null, self.alpha, self.seed = settings.null, settings.alpha, settings.seed

    def communities(self, level: int = 1) -> list[set[Any]]:
        """Return a partition of the nodes, as NetworkX's community functions do.

        The camps come largest first, and each camp's factions in its place. A node with fewer
        than `min_ties` ties is a set of its own, at the end. Pictures and exports colour a member
        of these sets even if it has no link.

        Parameters
        ----------
        level : int
            1 for camps, 2 for their factions, and so on. Past the last, the last repeats.

        Returns
        -------
        list of sets

        Examples
        --------
        >>> import numpy as np, nx_signed_projection as nsp
        >>> nsp.find_camps(np.array([[1, -1], [1, -1], [0, 0]])).communities()
        [{0, 1}, {2}]
        """
        nodes = list(self._data.nodes)
        sets: list[set[Any]] = [
            Camp(nodes[row] for row in group.rows.tolist())
            for group in groups_at(self._parts, whole_number("level", level))
        ]
        return sets + [
            {nodes[row]} for row in np.flatnonzero(self._n_ties < self._settings.min_ties)
        ]

    def to_pandas(self, level: int = 1) -> Any:
        """Return a DataFrame indexed by node.

        Parameters
        ----------
        level : int
            As in `communities`.

        Returns
        -------
        pandas.DataFrame
            ``camp`` is the group's name as text, such as ``"1"`` or ``"1.0"``; at level 1 it is
            the place in `communities`. ``confidence`` is the model's chance that the node belongs
            there, judged without its own votes. ``runner_up`` is the next likeliest group, if
            there is one to compare with. All three are missing for a node in no camp.

        Examples
        --------
        >>> import numpy as np, nx_signed_projection as nsp
        >>> votes = np.array([[1, -1] * 10] * 5 + [[-1, 1] * 10] * 4)
        >>> nsp.find_camps(votes, seed=0).to_pandas().round(2).tail(1).to_dict("records")
        [{'camp': '1', 'confidence': 1.0, 'runner_up': '0', 'n_ties': 20}]
        """
        import pandas as pd

        placement = place(self._data.matrix, self._parts, whole_number("level", level))
        names = np.array([*(group.name for group in placement.groups), None], dtype=object)
        columns = {
            "camp": names[placement.group_of],
            "confidence": placement.confidence,
            "runner_up": names[placement.runner_up],
            "n_ties": self._n_ties,
        }
        return pd.DataFrame(columns, index=label_index(list(self._data.nodes)).rename("node"))

    @property
    def divisions(self) -> Any:
        import pandas as pd

        rows = {}
        for number, part in enumerate(self._parts):
            for level, group in descend([part]):
                if group.outcome is None:
                    continue
                name = group.name
                if group is part:
                    name = "all" if len(self._parts) == 1 else f"part {number}"
                n_parts = len(group.children) or 1
                test = group.p_value, group.strength, group.n_draws
                rows[name] = group.rows.size, n_parts, *test, level, group.outcome
        columns = ["size", "parts", "p_value", "strength", "n_draws", "level", "outcome"]
        return pd.DataFrame(list(rows.values()), pd.Index(rows, name="group"), columns)

    @property
    def _n_ties(self) -> np.ndarray:
        return np.diff(self._data.matrix.indptr).astype(np.int64)

    def _description(self) -> Description:
        return Description(self._data, self._settings, self._parts)

    def __str__(self) -> str:
        return as_text(self._description())

    def __repr__(self) -> str:
        about = self._description()
        found = f"{counted(len(about.main_camps), 'camp')} among {counted(len(self.nodes), 'node')}"
        scraps = f", and {counted(len(about.scraps), 'tiny separate part')}" * bool(about.scraps)
        return f"<Camps: {found}{scraps}>"

    def _repr_html_(self) -> str:
        return as_table(self._description())


def found_camps(
    data: Biadjacency, settings: Settings, n_jobs: int | None, progress: bool | None
) -> Camps:
    votes = data.matrix
    if settings.min_ties > 1:
        votes = votes.copy()
        votes.data[np.diff(votes.indptr)[data.tie_rows] < settings.min_ties] = 0
        votes.eliminate_zeros()
    return Camps(data, settings, grow_trees(votes, settings, n_jobs, progress))


def checked_camps(camps: Any) -> Camps | None:
    if camps is not None and not isinstance(camps, Camps):
        raise InputError(f"camps must be what find_camps returned, not {type_name(camps)}.")
    return camps


def in_order_of(camps: Camps, data: Biadjacency) -> Biadjacency:
    """Check that the camps were found in these very votes, and put the rows in their order."""
    if (ordered := data.in_order_of(camps._data)) is None:
        raise InputError("camps comes from other votes than those of G. Run find_camps on this G.")
    return ordered
