"""The pooled test: do the signs hold any division, beyond what the null explains?

The statistic is the largest squared singular value of the null's scaled residuals. The draws keep
the null's constraints exactly and set out from one draw away from the data, which makes them
exchangeable with the data however well the sampler mixes. The test gives up as soon as it cannot
pass. Both devices, and the p-values that go with them, are Besag and Clifford's.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse, special

from .._biadjacency import Biadjacency
from .._nulls.item import ItemCounts
from .._nulls.null import Null, Shuffler
from .._nulls.shuffles import with_signs
from .._significance.workers import Workers
from .spectrum import largest_square

FAINT_STRENGTH = 1.5

_EQUAL = 1e-9
"""A draw this close to the data, relatively, counts as no smaller."""
_FIRST_WAVE = 8
_TIES_PER_TASK = 200_000


class Evidence(NamedTuple):
    p_value: float
    strength: float
    """The statistic over the draws' mean."""
    n_draws: int
    spread: float
    """The draws' standard deviation over their mean."""

    def passes_narrowly(self, alpha: float) -> bool:
        """Whether other draws might fail it. The margin allows for their long upper tail."""
        n_as_large = round(self.p_value * (self.n_draws + 1)) - 1
        is_near = self.strength - 1 < -special.ndtri(alpha / 50) * self.spread
        return bool(is_near or (n_as_large > 0 and self.p_value > alpha / 2))

    @property
    def may_be_faint(self) -> bool:
        """Whether other draws might give a strength under `FAINT_STRENGTH`."""
        error = self.strength * self.spread / math.sqrt(self.n_draws)
        return self.strength - 3 * error < FAINT_STRENGTH


@dataclass(frozen=True, eq=False)
class FittedNull:
    """It serves the data and all draws, since they have the same ties and margins."""

    expected: np.ndarray
    """Each tie's chance to be positive."""
    scale: np.ndarray
    shuffler: Shuffler
    has_habits: bool

    def residuals(self, signs: sparse.csr_array) -> sparse.csr_array:
        return with_signs(signs, ((signs.data > 0) - self.expected) * self.scale)


def fit_null(votes: sparse.csr_array, null: Null[Any]) -> FittedNull | None:
    """Return None if the null's margins allow no other signs than these."""
    n_rows, n_items = votes.shape
    data = Biadjacency(votes, {row: {} for row in range(n_rows)}, list(range(n_items)))
    fit = null.rough_fit(data)
    shuffler = null.shuffler(votes, fit)
    if shuffler.is_rigid:
        return None
    if isinstance(fit, ItemCounts):
        expected = (fit.counts[0] / fit.counts.sum(axis=0))[votes.indices]
    else:
        expected = fit.positive
    variance, scale = expected * (1 - expected), np.ones(votes.nnz)
    for ends in (data.tie_rows, votes.indices):
        totals = np.bincount(ends, variance)
        # The mean keeps a row or column with few ties from leading.
        scale /= np.sqrt(totals + totals.mean())[ends]
    return FittedNull(expected, scale, shuffler, has_habits=null.allows_for_habits)


@dataclass(frozen=True, eq=False)
class _Draws:
    null: FittedNull
    origin: sparse.csr_array
    start: np.ndarray
    seed: int


def _statistics(draws: _Draws, numbers: range, is_abandoned: Callable[[], bool]) -> list[float]:
    # The tasks do not depend on the workers, so it does not matter who makes a draw.
    rng, found = np.random.default_rng([draws.seed, numbers.start]), []
    for _ in numbers:
        if is_abandoned():
            raise InterruptedError
        signs = draws.null.shuffler.draw(draws.origin, rng)
        found.append(largest_square(draws.null.residuals(signs), draws.start))
    return found


def _in_waves(draws: _Draws, n_draws: int, team: Workers) -> Iterator[float]:
    """Ask the workers for few draws at first, since a test that fails mostly does so at once."""
    done = 0
    while done < n_draws:
        wave = range(done, min(max(2 * done, _FIRST_WAVE), n_draws))
        at_once = math.ceil(min(_TIES_PER_TASK / draws.origin.nnz, len(wave) / 2))
        tasks = [wave[first : first + at_once] for first in range(0, len(wave), at_once)]
        for batch in list(team.map(_statistics, draws, tasks)):
            yield from batch
        done = wave.stop


def pooled_test(
    votes: sparse.csr_array,
    null: FittedNull,
    alpha: float,
    n_draws: int,
    rng: np.random.Generator,
    team: Workers,
    after_draw: Callable[[], object],
) -> Evidence:
    start = rng.normal(size=votes.shape[1])
    observed = largest_square(null.residuals(votes), start)
    draws = _Draws(null, null.shuffler.draw(votes, rng), start, int(rng.integers(2**62)))
    drawn, n_as_large = [], 0
    for statistic in _in_waves(draws, n_draws, team):
        after_draw()
        drawn.append(statistic)
        n_as_large += statistic >= observed * (1 - _EQUAL)
        p_value = (n_as_large + 1) / (n_draws + 1)
        if p_value > alpha:
            p_value = max(p_value, n_as_large / len(drawn))
            break
    mean = float(np.mean(drawn))
    return Evidence(p_value, observed / mean, len(drawn), float(np.std(drawn)) / mean)
