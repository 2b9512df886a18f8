"""The search itself. It takes votes, days and blocs, and knows nothing of names or parties."""

from dataclasses import dataclass

import numpy as np

from .._support.progress import progress_bar
from .blocs import Views
from .cuts import Test, changes_in
from .history import History
from .moves import Careers, Move
from .realignments import Alignment, Shift
from .scan import Series
from .shuffling import DayShuffler

_REALIGNMENTS, _MOVES = range(2)
_FURTHER_LEVEL = 0.04
"""Of alpha, for a person's further moves, which Benjamini-Hochberg does not cover."""


@dataclass(frozen=True, eq=False)
class Search:
    history: History
    people: list[list[int]]
    shuffler: DayShuffler
    alpha: float
    progress: bool | None

    def realignments(self, blocs: list[np.ndarray], views: Views) -> list[Shift]:
        record = Alignment(self.history, blocs, views)
        n_days, test = self.history.days.size, self._test((_REALIGNMENTS,), self.alpha)
        series = record.series(0, n_days)
        if not series or not (cuts := series.best_stretch()) or (p := test(series, 0, n_days)) == 1:
            return []
        return [shift for own in changes_in(record, n_days, cuts, p, test) for shift in own]

    def moves(self, blocs: list[np.ndarray], views: Views) -> list[Move]:
        careers = Careers(self.history, blocs, views)
        n_days, n_people, candidates = self.history.days.size, len(self.people), []
        with progress_bar("Finding changes", n_people, self.progress) as advance:
            for number, person in enumerate(self.people):
                series = careers.of(person).series(0, n_days)
                if series and (cuts := series.best_stretch()):
                    candidates.append((number, series, cuts))
                advance()
        all_series = [own[1] for own in candidates]
        p_values, moves = self.shuffler.p_values(all_series, (_MOVES,), self.alpha, n_people), []
        for (number, _, cuts), p_value in zip(candidates, p_values.tolist(), strict=True):
            if p_value < 1:
                test = self._test((_MOVES, number), _FURTHER_LEVEL * self.alpha)
                moves += changes_in(careers.of(self.people[number]), n_days, cuts, p_value, test)
        return sorted(moves)

    def _test(self, key: tuple[int, ...], level: float) -> Test:
        known: dict[tuple[int, int, bytes], float] = {}

        def test(series: Series, first: int, stop: int) -> float:
            own = first, stop, series.hits.tobytes()
            if own not in known:
                known[own] = self.shuffler.p_value(series, (*key, first, stop), level)
            return known[own]

        return test
