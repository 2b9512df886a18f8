"""Tests series for a change by shuffling whole days, since one day's votes share a subject.

The shuffling goes on until the p-value is clearly on one side of its threshold. A close call so
gets many more shuffles than a clear one, and seldom depends on the seed.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from .._significance.corrections import Correction
from .._significance.workers import Workers
from .._support.random_stream import new_stream
from .scan import Series

_MARGIN = 3
"""With no shuffle as high as the data among n, p is below 3 / n at 95% confidence."""
_MOST_AS_HIGH = 200
"""With so many, p is known to within 7%, and is taken as it is."""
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
        correction = Correction("fdr_bh", level)
        while True:
            # The root of a count has a standard error near 1/2, whatever the count.
            margin = math.sqrt(_MARGIN) * (n_high < _MOST_AS_HIGH)
            most, least = (np.maximum(np.sqrt(n_high) + own, 0) ** 2 for own in (margin, -margin))
            p_values = np.minimum(most / np.maximum(n_draws, 1), 1)
            passes = correction.judge_all(np.log(p_values), n_tests).accepted
            at_best = np.log(np.maximum(least / np.maximum(n_draws, 1), _EQUAL))
            may_pass = correction.judge_all(at_best, n_tests).accepted
            is_open = may_pass & (n_high < _MOST_AS_HIGH) & (~passes | (n_draws < _FEWEST_DRAWS))
            if not is_open.any():
                return np.where(passes, p_values, 1.0)
            enough = most * n_tests / (level * np.count_nonzero(may_pass))
            stops = np.minimum(
                np.maximum(4 * n_draws, _FIRST_DRAWS),
                np.maximum(1.2 * enough, _FEWEST_DRAWS).astype(np.int64) + 1,
            )
            tasks = []
            for at in np.flatnonzero(is_open).tolist():
                size = (
                    _CELLS_IN_A_TASK // (candidates[at].hits.size + 3 * candidates[at].days.size)
                    + 1
                )
                for first in range(n_draws[at], stops[at], size):
                    entropy = abs(self.seed), self.seed < 0, *key, at, first
                    tasks.append((at, min(size, stops[at] - first), entropy))
            for (at, *_), is_high in zip(
                tasks, self.team.map(_draw, candidates, tasks), strict=True
            ):
                n_draws[at] += is_high.size
                n_high[at] += is_high.sum()


def _draw(
    candidates: Sequence[Series], task: tuple[int, int, tuple[int, ...]], _: Callable[[], bool]
) -> np.ndarray:
    """For each shuffle, whether it scores as high as the data."""
    at, n_draws, entropy = task
    statistics = candidates[at].statistics(n_draws, new_stream(np.random.default_rng(entropy)))
    return statistics[1:] >= statistics[0] * (1 - _EQUAL)
