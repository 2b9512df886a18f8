"""The path from a history and its blocs to their realignments and moves."""

from collections.abc import Callable

import numpy as np

from .blocs import Bloc, Views
from .cuts import Test, changes_in
from .history import History
from .moves import Careers, Move
from .realignments import Alignment, Shift, rate
from .scan import Series
from .shuffling import DayShuffler

_REALIGNMENTS, _MOVES = range(2)
_FURTHER_LEVEL = 0.04
"""Of alpha, for a person's further moves, which Benjamini-Hochberg does not cover."""
_MEMBERS_ASKED, _SAME_TIME = 15, 10
"""The latter is in days on which there were votes."""
_NEARLY_WHOLE, _OWN_LINE, _LARGE = 0.7, 0.05, 0.1


def _test(shuffler: DayShuffler, key: tuple[int, ...], level: float) -> Test:
    known: dict[tuple[int, int, bytes], float] = {}

    def test(series: Series, first: int, stop: int) -> float:
        own = first, stop, series.hits.tobytes()
        if own not in known:
            known[own] = shuffler.p_value(series, (*key, first, stop), level)
        return known[own]

    return test


def find_realignments(record: Alignment, shuffler: DayShuffler, alpha: float) -> list[Shift]:
    n_days, test = record.history.days.size, _test(shuffler, (_REALIGNMENTS,), alpha)
    series = record.series(0, n_days)
    if not series or not (cuts := series.best_stretch()) or (p := test(series, 0, n_days)) == 1:
        return []
    return [shift for own in changes_in(record, n_days, cuts, p, test) for shift in own]


def find_moves(
    careers: Careers,
    people: list[list[int]],
    shuffler: DayShuffler,
    alpha: float,
    advance: Callable[[], object],
) -> list[Move]:
    n_days, candidates = careers.history.days.size, []
    for number, person in enumerate(people):
        series = careers.of(person).series(0, n_days)
        if series and (cuts := series.best_stretch()):
            candidates.append((number, series, cuts))
        advance()
    p_values = shuffler.p_values([own[1] for own in candidates], (_MOVES,), alpha, len(people))
    moves = []
    for (number, _, cuts), p_value in zip(candidates, p_values.tolist(), strict=True):
        if p_value < 1:
            test = _test(shuffler, (_MOVES, number), _FURTHER_LEVEL * alpha)
            moves += changes_in(careers.of(people[number]), n_days, cuts, p_value, test)
    return sorted(moves)


def without_switchers(history: History, blocs: list[Bloc]) -> list[Bloc]:
    """People who crossed between the same two blocs vote alike, and so can be taken for a third.

    A true bloc changes sides all at once, and is large or keeps a line of its own.
    """
    views, n_days = Views.of(history.votes, [bloc.rows for bloc in blocs]), history.days.size
    kept = blocs[:2]
    for number, bloc in list(enumerate(blocs))[2:]:
        others = [at for at in range(len(blocs)) if at != number]
        their_views = Views(views.counts[:, others], views.quorum[others])
        careers = Careers(history, [blocs[at] for at in others], their_views)
        n_votes = np.diff(history.votes.indptr)[bloc.rows]
        asked = bloc.rows[np.argsort(-n_votes, kind="stable")[:_MEMBERS_ASKED]].tolist()
        moves = []
        for career in (careers.of([row]) for row in asked):
            if series := career.series(0, n_days):
                move = career.change(0, series.best_cut(), n_days, 1.0)
                if move and rate(move.after) - rate(move.before) >= _NEARLY_WHOLE:
                    moves.append(move)
        days = [move.day for move in moves]
        n_together = max(
            (sum(abs(day - own) <= _SAME_TIME // 2 for own in days) for day in days), default=0
        )
        if 2 * len(days) <= len(asked):
            kept.append(bloc)
        elif n_together >= _NEARLY_WHOLE * len(days):
            move = sorted(moves)[len(moves) // 2]
            start = history.day_starts[move.day]
            before, after = (
                (views.sides[number] * their_views.sides[other] * views.is_contested)[columns]
                for other, columns in ((move.left, slice(start)), (move.joined, slice(start, None)))
            )
            is_own_line = any(
                (own < 0).sum() > _OWN_LINE * (own > 0).sum() for own in (before, after)
            )
            if is_own_line or views.shares[number] >= _LARGE:
                kept.append(bloc)
    return kept
