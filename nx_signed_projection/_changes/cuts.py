"""Finds all the changes in one record, be it the blocs' or a person's, once it has a first."""

from collections.abc import Callable
from itertools import pairwise
from typing import Protocol, TypeVar

from .scan import Series

Change = TypeVar("Change", covariant=True)
Test = Callable[[Series, int, int], float]
"""Takes the series of the days from a first to before a stop. Gives 1 unless the test passes."""


class Record(Protocol[Change]):
    def series(
        self, first: int, stop: int, cut: int | None = None, *, is_weighted: bool = True
    ) -> Series | None:
        """Those that could change in these days; with a `cut`, those that best show one near it."""
        ...

    def change(self, first: int, cut: int, stop: int, p_value: float) -> Change | None:
        """What differs between the two sides, or None if that is too little."""
        ...


def changes_in(
    record: Record[Change], n_days: int, first_cuts: list[int], p_value: float, test: Test
) -> list[Change]:
    """Look again between the cuts, then date each between its neighbours, and drop weak ones."""
    found = dict.fromkeys(first_cuts, p_value)
    waiting = list(pairwise([0, *first_cuts, n_days]))
    while waiting:
        first, stop = waiting.pop()
        series = record.series(first, stop)
        if series and (cuts := series.best_stretch()) and (p := test(series, first, stop)) < 1:
            found |= dict.fromkeys(cuts, p)
            waiting += pairwise([first, *cuts, stop])

    edges, p_values = [0, *sorted(found), n_days], [found[cut] for cut in sorted(found)]
    while True:
        changes, strengths = [], []
        for at in range(len(p_values)):
            edges[at + 1] = _best_date(record, *edges[at : at + 3])
        for at, p in enumerate(p_values):
            first, cut, stop = edges[at : at + 3]
            series, change = record.series(first, stop, cut), record.change(first, cut, stop, p)
            # A stretch's two ends passed one test together, so each must now stand by itself.
            is_alone = len(p_values) == 1
            if series and change and (is_alone or test(series, first, stop) < 1):
                changes.append(change)
            else:
                strengths.append((series.score() if series else 0.0, at))
        if not strengths:
            return changes
        weakest = min(strengths)[1]
        del edges[weakest + 1], p_values[weakest]


def _best_date(record: Record[Change], first: int, cut: int, stop: int) -> int:
    """Weights blur the date of a change during a long debate, so all votes date it if they can."""
    plain = record.series(first, stop, cut, is_weighted=False)
    if plain and record.change(first, day := plain.best_cut(), stop, 1.0):
        return day
    weighted = record.series(first, stop, cut)
    return weighted.best_cut() if weighted else cut
