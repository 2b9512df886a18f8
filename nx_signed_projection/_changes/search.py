"""The path from a history and its blocs to their realignments and moves."""

from collections.abc import Callable

from .cuts import Test, changes_in
from .moves import Careers, Move
from .realignments import Alignment, Shift
from .scan import Series
from .shuffling import DayShuffler

_REALIGNMENTS, _MOVES = range(2)
_FURTHER_LEVEL = 0.04
"""Of alpha, for a person's further moves, which Benjamini-Hochberg does not cover."""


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
