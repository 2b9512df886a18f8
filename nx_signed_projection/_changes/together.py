"""Tells a group that changed sides on one date from people who each crossed on their own."""

from collections.abc import Iterator

import numpy as np

from .blocs import Views
from .history import History
from .moves import Careers, Move
from .realignments import rate
from .rules import DAYS_OF_A_MOVE, FEWEST_IN_BLOC, LEAST_SWITCH, TOGETHER

_MEMBERS_ASKED = 15


def are_near(earliest: np.ndarray, latest: np.ndarray) -> np.ndarray:
    """For events that each lie between two days, whether they could have been simultaneous."""
    is_after = (earliest - latest[:, None] > DAYS_OF_A_MOVE / 2).astype(bool)
    return ~(is_after | is_after.T)


def cohorts(is_with: np.ndarray) -> Iterator[np.ndarray]:
    """From who went with whom, the groups that are large enough for a bloc, the largest first."""
    is_with = is_with.copy()
    while is_with.sum(axis=1).max(initial=0) >= FEWEST_IN_BLOC:
        cohort = np.flatnonzero(is_with[is_with.sum(axis=1).argmax()])
        is_with[cohort] = is_with[:, cohort] = False
        yield cohort


def went_together(history: History, views: Views, moves: list[Move]) -> np.ndarray:
    """Moves x moves: whether two people left one bloc on one date.

    Where the evidence is thin, one event gets several dates. The people then vote alike between
    those dates, whereas one who has crossed votes against one who has not.
    """
    days, lefts = np.array([(move.day, move.left) for move in moves], dtype=int).reshape(-1, 2).T
    votes = history.votes[[move.rows[1] for move in moves]].toarray()
    is_with, starts = are_near(days, days), history.day_starts[days]
    for at, move in enumerate(moves):
        own = votes[at] * (views.sides[move.left] * views.sides[move.joined] < 0)
        columns = np.flatnonzero(own)
        product, places = votes[:, columns] * own[columns], np.searchsorted(columns, starts)
        steps = np.arange(columns.size)
        is_between = (steps >= places[:, None]) != (steps >= places[at])
        n_alike, n_shared = (
            (kind & is_between).sum(axis=1) for kind in (product > 0, product != 0)
        )
        is_with[at] |= (n_alike >= TOGETHER * n_shared) & (2 * n_shared > is_between.sum(axis=1))
    # One who goes back is not with another who only now sets out.
    n_earlier = np.array([sum(m.rows == own.rows and m < own for m in moves) for own in moves])
    return is_with & (lefts == lefts[:, None]) & (n_earlier == n_earlier[:, None])


def are_switchers(history: History, members: list[np.ndarray], views: Views, number: int) -> bool:
    """Whether most of a group changed sides between the other groups, and on different dates.

    People who crossed between the same two blocs vote alike, and so can be taken for a third.
    """
    others = [at for at in range(len(members)) if at != number]
    their_views = Views(views.counts[:, others], views.quorum[others])
    careers = Careers(history, [members[at] for at in others], their_views)
    rows, n_days, moves = members[number], history.days.size, []
    asked = rows[np.argsort(-np.diff(history.votes.indptr)[rows], kind="stable")[:_MEMBERS_ASKED]]
    for row in asked.tolist():
        career = careers.of([row])
        series = career.series(0, n_days)
        move = career.change(0, series.best_cut(), n_days, 1.0) if series else None
        if move and rate(move.after) - rate(move.before) >= LEAST_SWITCH:
            moves.append(move)
    if 2 * len(moves) <= asked.size:
        return False
    return 2 * len(next(cohorts(went_together(history, their_views, moves)), ())) <= len(moves)
