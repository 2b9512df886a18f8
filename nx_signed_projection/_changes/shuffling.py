"""Tests series for a change by shuffling whole days, since one day's votes share a subject.

A test stops at the third shuffle that scores as high as the data (Besag and Clifford, 1991). Until
then its p-value can only fall, so the draws may also stop once it is small enough.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from .._significance.workers import Workers
from .._support.random_stream import new_stream
from .scan import Series

_AS_HIGH = 3
_FIRST_DRAWS, _FEWEST_DRAWS = 24, 300
"""A test that passes gets at least the latter, for a p-value of 0.01."""
_CELLS_IN_A_TASK = 3_000_000
_EQUAL = 1e-9


@dataclass(frozen=True)
class DayShuffler:
    seed: int
    team: Workers

    def p_value(self, series: Series, key: tuple[int, ...], level: float) -> float:
        return float(self.p_values([series], key, level, 1)[0])

    def p_values(
        self, candidates: Sequence[Series], key: tuple[int, ...], level: float, n_tests: int
    ) -> np.ndarray:
        """Return 1 for those that Benjamini-Hochberg rejects among `n_tests`.

        `key` picks the random numbers. The tests that are not candidates count with p = 1.
        """
        n_draws, n_high = np.zeros((2, len(candidates)), dtype=np.int64)
        target = _FIRST_DRAWS
        while True:
            p_values = _AS_HIGH / (n_draws + _AS_HIGH - n_high)
            passes = _benjamini_hochberg(p_values, level, n_tests)
            is_open = (n_high < _AS_HIGH) & (~passes | (n_draws < _FEWEST_DRAWS))
            if not is_open.any():
                return np.where(passes, p_values, 1.0)
            enough = _AS_HIGH * n_tests / (level * np.count_nonzero(is_open | passes))
            stop = min(target, max(math.ceil(enough), _FEWEST_DRAWS))
            tasks = []
            for at in np.flatnonzero(is_open).tolist():
                size = (
                    _CELLS_IN_A_TASK // (candidates[at].hits.size + 3 * candidates[at].days.size)
                    + 1
                )
                for first in range(n_draws[at], stop, size):
                    entropy = abs(self.seed), self.seed < 0, *key, at, first
                    tasks.append((at, min(size, stop - first), entropy))
            for (at, *_), is_high in zip(
                tasks, self.team.map(_draw, candidates, tasks), strict=True
            ):
                used = np.searchsorted(n_high[at] + np.cumsum(is_high), _AS_HIGH) + 1
                if n_high[at] < _AS_HIGH:
                    n_draws[at] += is_high[:used].size
                    n_high[at] += is_high[:used].sum()
            target = 4 * stop


def _draw(
    candidates: Sequence[Series], task: tuple[int, int, tuple[int, ...]], _: Callable[[], bool]
) -> np.ndarray:
    """For each shuffle, whether it scores as high as the data."""
    at, n_draws, entropy = task
    statistics = candidates[at].statistics(n_draws, new_stream(np.random.default_rng(entropy)))
    return statistics[1:] >= statistics[0] * (1 - _EQUAL)


def _benjamini_hochberg(p_values: np.ndarray, level: float, n_tests: int) -> np.ndarray:
    ascending = np.sort(p_values)
    is_below = ascending <= level * np.arange(1, ascending.size + 1) / n_tests * (1 + _EQUAL)
    return p_values <= ascending[is_below].max(initial=0)
