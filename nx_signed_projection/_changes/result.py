"""`Changes`: what `find_changes` returns."""

from typing import Any

import numpy as np
import pandas as pd

from .._support.labels import label_index
from .._support.text import counted
from .moves import Move
from .periods import periods_of
from .realignments import Shift, pair_counts, rate
from .settings import Settings
from .story import Story
from .timeline import Timeline

__all__ = ["Changes"]


class Changes:
    """How the sides changed over time. Get one from `find_changes`.

    ``print(changes)`` tells the story in words. In the tables, ``time`` is the first day of the new
    pattern, and the rates run from the change before it to the change after it. A ``p_value`` is
    an upper bound, since the shuffling stops once it is small enough.

    Attributes
    ----------
    realignments : pandas.DataFrame
        A row for each pair of blocs that changed: ``time``, ``bloc``, ``other``, the share of the
        contested items on which the two agreed ``before`` and ``after``, and the date's
        ``p_value``. An item is *contested* if some two blocs take opposite sides on it.
    moves : pandas.DataFrame
        A row for each move: ``node``, ``time``, ``kind``, the blocs ``left`` and ``joined``, the
        share of its votes with the latter ``before`` and ``after`` where the two were opposed, and
        ``p_value``. A ``"switch"`` changes that share by 60 points, or by 50 where the data record
        a change of party too; a lesser move is a ``"drift"``. A move and its reversal within 100
        days, with no recorded change of party, are both an ``"episode"``.
    periods : pandas.IntervalIndex
        The spans between the realignments, for `split_by_period`.
    blocs : dict
        Each bloc's name in the tables, and the set of its nodes.
    alpha, seed
        The settings. This seed repeats the result.

    Examples
    --------
    >>> import numpy as np, nx_signed_projection as nsp
    >>> votes = np.array([[1, -1] * 60] * 6 + [[-1, 1] * 60] * 6)
    >>> nsp.find_changes(votes, time=range(120), seed=0)
    <Changes: 0 realignments and 0 moves among 2 blocs>
    """

    def __init__(
        self, timeline: Timeline, settings: Settings, shifts: list[Shift], moves: list[Move]
    ) -> None:
        self._timeline, self._settings, self._shifts, self._moves = (
            timeline,
            settings,
            shifts,
            moves,
        )
        self.alpha, self.seed = settings.alpha, settings.seed

    @property
    def blocs(self) -> dict[str, set[Any]]:
        nodes = list(self._timeline.data.nodes)
        return {own.name: {nodes[row] for row in own.rows} for own in self._timeline.blocs}

    @property
    def realignments(self) -> Any:
        shifts = self._shifts
        names = {"bloc": [own.bloc for own in shifts], "other": [own.other for own in shifts]}
        return pd.DataFrame({"time": self._times(shifts), **self._named(names), **_rates(shifts)})

    @property
    def moves(self) -> Any:
        moves, nodes = self._moves, label_index(list(self._timeline.data.nodes))
        names = {"left": [own.left for own in moves], "joined": [own.joined for own in moves]}
        columns = {
            "node": nodes.take([own.rows[1] for own in moves]),
            "time": self._times(moves),
            "kind": pd.Index([own.kind for own in moves], dtype=str),
        }
        return pd.DataFrame(columns | self._named(names) | _rates(moves))

    @property
    def periods(self) -> Any:
        days = self._timeline.history.days
        stop = days[-1] + 1 if self._timeline.has_dates else np.floor(days[-1]) + 1
        breaks = np.append(days[[0, *self._story.realigned_on]], stop)
        return pd.IntervalIndex.from_breaks(self._timeline.index(breaks), closed="left")

    def agreement(self, periods: Any = None) -> Any:
        """Return how often each two blocs took the same side, period by period.

        Parameters
        ----------
        periods : optional
            As in `split_by_period`; by default the spans between the realignments.

        Returns
        -------
        pandas.DataFrame
            A row for each ``period``, ``bloc`` and ``other``. Of the ``n_items`` contested items
            on which both took a side, they took the same on ``n_agreed``. ``agreement`` is that
            share, and is missing where there is no such item.

        Examples
        --------
        >>> import numpy as np, nx_signed_projection as nsp
        >>> votes = np.array([[1, -1] * 60] * 6 + [[-1, 1] * 60] * 6)
        >>> nsp.find_changes(votes, time=range(120), seed=0).agreement([50])
              period bloc other  agreement  n_agreed  n_items
        0    [0, 50)    0     1        0.0         0       50
        1  [50, 120)    0     1        0.0         0       70
        """
        timeline = self._timeline
        periods = self.periods if periods is None else periods
        period_of, keys = periods_of(timeline.data, periods, timeline.times)
        period_of, views = period_of[timeline.history.items], timeline.views
        order = np.argsort(period_of, kind="stable")[np.count_nonzero(period_of < 0) :]
        used, starts = np.unique(period_of[order], return_index=True)
        hits, trials = pair_counts((views.sides * views.is_contested)[:, order], starts)
        pairs = np.tile(np.triu_indices(len(timeline.blocs), 1), used.size)
        hits, trials = hits.T.ravel(), trials.T.ravel()
        columns = {
            "period": label_index(keys).take(used.repeat(pairs.shape[1] // max(used.size, 1))),
            **self._named({"bloc": pairs[0], "other": pairs[1]}),
            "agreement": hits / np.where(trials > 0, trials, np.nan),
        }
        return pd.DataFrame(columns | {"n_agreed": hits, "n_items": trials})

    def _times(self, changes: list[Shift] | list[Move]) -> Any:
        return self._timeline.index(self._timeline.history.days[[own.day for own in changes]])

    def _named(self, columns: dict[str, Any]) -> dict[str, Any]:
        names = pd.Index([bloc.name for bloc in self._timeline.blocs], dtype=str)
        return {column: names.take(numbers) for column, numbers in columns.items()}

    @property
    def _story(self) -> Story:
        return Story(self._timeline, self._shifts, self._moves)

    def __str__(self) -> str:
        return self._story.as_text()

    def __repr__(self) -> str:
        n_dates, n_moves = len(self._story.realigned_on), len(self._moves)
        found = f"{counted(n_dates, 'realignment')} and {counted(n_moves, 'move')}"
        return f"<Changes: {found} among {counted(len(self._timeline.blocs), 'bloc')}>"


def _rates(changes: list[Shift] | list[Move]) -> dict[str, Any]:
    return {
        "before": np.array([rate(own.before) for own in changes]),
        "after": np.array([rate(own.after) for own in changes]),
        "p_value": np.array([own.p_value for own in changes]),
    }
