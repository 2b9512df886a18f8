"""People who crossed between the same two blocs vote alike, and so can be taken for a third."""

import numpy as np

from .blocs import Bloc, Views
from .history import History
from .moves import Careers, Move
from .realignments import rate

_MEMBERS_ASKED = 15
_NEARLY_WHOLE = 0.7
_SAME_TIME = 5
"""In days on which there were votes."""
_OWN_LINE, _LARGE = 0.05, 0.1
"""A group is a bloc if it opposes its ally this often, or has this share of the votes."""


def without_switchers(history: History, blocs: list[Bloc]) -> list[Bloc]:
    """The two largest are always kept, as the sides to cross between."""
    views = Views.of(history.votes, [bloc.rows for bloc in blocs])
    return [bloc for at, bloc in enumerate(blocs) if at < 2 or _is_true(history, blocs, views, at)]


def _is_true(history: History, blocs: list[Bloc], views: Views, number: int) -> bool:
    """A true bloc changes sides all at once if at all, and is large or keeps a line of its own."""
    others = [at for at in range(len(blocs)) if at != number]
    their_views = Views(views.counts[:, others], views.quorum[others])
    careers = Careers(history, [blocs[at] for at in others], their_views)
    rows = blocs[number].rows
    asked = rows[np.argsort(-np.diff(history.votes.indptr)[rows], kind="stable")[:_MEMBERS_ASKED]]
    moves = sorted(filter(None, (_crossing(careers, row) for row in asked.tolist())))
    if 2 * len(moves) <= asked.size:
        return True
    days = np.array([move.day for move in moves])
    n_together = (np.abs(days - days[:, None]) <= _SAME_TIME).sum(axis=1).max()
    if n_together < _NEARLY_WHOLE * days.size:
        return False
    move = moves[len(moves) // 2]
    cut, own = history.day_starts[move.day], views.sides[number] * views.is_contested
    with_ally = (
        (own * their_views.sides[move.left])[:cut],
        (own * their_views.sides[move.joined])[cut:],
    )
    has_own_line = any((side < 0).sum() > _OWN_LINE * (side > 0).sum() for side in with_ally)
    return bool(has_own_line or views.shares[number] >= _LARGE)


def _crossing(careers: Careers, row: int) -> Move | None:
    """The node's likeliest move, untested, if it is a nearly whole change of sides."""
    career, n_days = careers.of([row]), careers.history.days.size
    series = career.series(0, n_days)
    move = career.change(0, series.best_cut(), n_days, 1.0) if series else None
    return move if move and rate(move.after) - rate(move.before) >= _NEARLY_WHOLE else None
