"""A mixture of the local null: logit P(+) = b(camp, item) + a(node).

A camp's rate on an item is a count of its members' votes, shrunk toward the item's overall rate.
Every node is judged with its own votes taken out of those counts. So its chances of membership are
an honest confidence, and their normalisers add up to a leave-one-out score.

The habit a has a normal law, and is integrated out by Laplace's method. It also weighs the votes:
a yes counts for less from a node that says yes to most things.
"""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.spatial.distance import pdist

from .._support.compile import compiled, compiled_part

_FIRST_SHRINKAGE, _SHRINKAGE_RANGE = 2.0, (0.02, 200.0)
"""In votes. Disciplined parties need little of it, and faint camps much."""
_LONGEST_SHRINKAGE_STEP = 0.7
_HABIT_VARIANCE_RANGE = 0.01, 25.0
_MOST_HABIT_STEPS, _HABIT_TOLERANCE = 20, 0.2
_NEGLIGIBLE = 1e-7
_SETTLED, _SETTLED_FOR_A_TIE = 3e-4, 2e-5
"""The change in score for each node or tie, in nats, below which a sweep has no more to gain."""
_MOST_SWEEPS, _SWEEPS_TO_CARRY = 60, 2


class _Ties(NamedTuple):
    starts: np.ndarray
    items: np.ndarray
    sides: np.ndarray
    """0 for a positive tie and 1 for a negative one."""
    prior: np.ndarray
    """The chance of each tie's own sign, toward which a camp's rate is shrunk."""


class _State(NamedTuple):
    counts: np.ndarray
    """Camps x items x sides."""
    given: np.ndarray
    """Camps x ties: what each tie has added to `counts`."""
    habits: np.ndarray
    """Nodes x camps: the likeliest habit, were the node in that camp."""
    log_chances: np.ndarray
    """Nodes x camps."""
    scores: np.ndarray
    """For each node, the log-probability of its votes, given the other nodes'."""


class Mixture:
    """Get the first from `one_camp`, and others from its `divided`."""

    def __init__(
        self, ties: _Ties, n_items: int, labels: np.ndarray, habit_variance: float
    ) -> None:
        n_camps, degrees = int(labels.max()) + 1, np.diff(ties.starts)
        is_member = labels == np.arange(n_camps)[:, None]
        given = np.repeat(is_member.astype(np.float32), degrees, axis=1)
        cells = 2 * ties.items + ties.sides
        counts = np.array([np.bincount(cells, own, 2 * n_items) for own in given])
        self._ties = ties
        self._state = _State(
            counts.reshape(n_camps, n_items, 2),
            given,
            np.zeros((labels.size, n_camps)),
            np.zeros((labels.size, n_camps)),
            np.zeros(labels.size),
        )
        self._room = np.empty((2, n_camps, int(degrees.max())))
        self._least_variance = habit_variance if n_camps > 1 else _HABIT_VARIANCE_RANGE[0]
        self._shrinkage, self._habit_variance = _FIRST_SHRINKAGE, habit_variance
        self._sizes = is_member.sum(axis=1)
        self.score = -math.inf

    @classmethod
    def one_camp(
        cls, votes: sparse.csr_array, *, has_habits: bool, most_sweeps: int = _MOST_SWEEPS
    ) -> "Mixture":
        sides = (votes.data < 0).astype(np.int8)
        shares = (np.bincount(sides, minlength=2) + 1) / (sides.size + 2)
        starts, items = votes.indptr.astype(np.int64), votes.indices.astype(np.int32)
        ties = _Ties(starts, items, sides, shares[sides])
        return cls(ties, votes.shape[1], np.zeros(votes.shape[0], int), float(has_habits)).fitted(
            most_sweeps
        )

    def divided(self, labels: np.ndarray) -> "Mixture":
        """Start camps inside this one, not yet fitted.

        Their habits spread at least as widely as its own, so sorting by habit gains nothing.
        """
        return Mixture(
            self._ties_of_camps, self._state.counts.shape[1], labels, self._habit_variance
        )

    @cached_property
    def _ties_of_camps(self) -> _Ties:
        """Shrunk toward this one camp's rates."""
        ties, counts, given = self._ties, self._state.counts[0].ravel(), self._state.given[0]
        cells = 2 * ties.items + ties.sides
        same, opposite = np.maximum(counts[cells] - given, 0), np.maximum(counts[cells ^ 1], 0)
        rates = (same + self._shrinkage * ties.prior) / (same + opposite + self._shrinkage)
        return ties._replace(prior=rates)

    def carried_to(self, votes: sparse.csr_array) -> "Mixture":
        """These camps, with what was learned of their spread, on more votes of the same nodes."""
        whole = self.one_camp(votes, has_habits=self._habit_variance > 0, most_sweeps=1)
        whole._habit_variance = self._least_variance
        carried = whole.divided(self.labels)
        carried._shrinkage, carried._habit_variance = self._shrinkage, self._habit_variance
        return carried.fitted(_SWEEPS_TO_CARRY)

    def fitted(self, most_sweeps: int = _MOST_SWEEPS) -> "Mixture":
        settled = max(_SETTLED * self.scores.size, _SETTLED_FOR_A_TIE * self._ties.items.size)
        for _ in range(most_sweeps):
            before = self.score
            self._sweep()
            if abs(self.score - before) < settled:
                break
        return self

    def _sweep(self) -> None:
        slope, curvature, habit_squares, habit_evidence = _sweep(
            self._ties,
            self._state,
            np.log((self._sizes + 1) / (self._sizes + 1).sum()),
            self._shrinkage,
            self._habit_variance,
            self._room,
            np.empty(self._sizes.size),
        )
        self.score = float(self.scores.sum())
        self._sizes = np.exp(self.log_chances).sum(axis=0)
        step = np.clip(slope / (curvature + 1), -_LONGEST_SHRINKAGE_STEP, _LONGEST_SHRINKAGE_STEP)
        self._shrinkage = float(np.clip(self._shrinkage * np.exp(step), *_SHRINKAGE_RANGE))
        if self._habit_variance:  # By MacKay's rule, which settles sooner than EM's.
            variance = max(habit_squares / max(habit_evidence, _NEGLIGIBLE), self._least_variance)
            self._habit_variance = min(variance, _HABIT_VARIANCE_RANGE[1])

    @property
    def log_chances(self) -> np.ndarray:
        return self._state.log_chances

    @property
    def scores(self) -> np.ndarray:
        return self._state.scores

    @property
    def distances(self) -> np.ndarray:
        """Between each two camps: the squared gap in their rates, as a mean over the ties."""
        counts, ties = self._state.counts, self._ties
        n_ties = np.bincount(ties.items)
        overall = np.bincount(ties.items, np.abs(ties.sides - ties.prior)) / n_ties
        rates = (counts[..., 0] + self._shrinkage * overall) / (counts.sum(2) + self._shrinkage)
        return pdist(rates * np.sqrt(n_ties / n_ties.sum()), "sqeuclidean")

    @property
    def labels(self) -> np.ndarray:
        return self.log_chances.argmax(axis=1)


@compiled
def _sweep(
    ties: _Ties,
    state: _State,
    log_shares: np.ndarray,
    shrinkage: float,
    habit_variance: float,
    room: np.ndarray,
    evidences: np.ndarray,
) -> tuple[float, float, float, float]:
    """Take each node out of the counts, place it, and put it back.

    Return the score's slope and curvature in the log of the shrinkage, then the sum of the squared
    habits and how many habits' worth of evidence it holds.
    """
    slope = curvature = habit_squares = habit_evidence = 0.0
    for node in range(state.scores.size):
        first, stop = ties.starts[node], ties.starts[node + 1]
        log_chances, best = state.log_chances[node], -math.inf
        for camp in range(log_shares.size):
            counts, given = state.counts[camp], state.given[camp]
            rates, pulls = room[0, camp], room[1, camp]
            for tie in range(first, stop):
                item, side = ties.items[tie], ties.sides[tie]
                same = counts[item, side] = max(counts[item, side] - given[tie], 0.0)
                pull = 1 / (same + counts[item, 1 - side] + shrinkage)
                rates[tie - first] = (same + shrinkage * ties.prior[tie]) * pull
                pulls[tie - first] = shrinkage * pull
            habit, log_likelihood, evidence = _integrate_habit(
                rates, ties.sides[first:stop], state.habits[node, camp], habit_variance
            )
            state.habits[node, camp] = habit
            evidences[camp] = evidence
            log_chances[camp] = log_shares[camp] + log_likelihood
            best = max(best, log_chances[camp])

        total = 0.0
        for camp in range(log_shares.size):
            total += math.exp(log_chances[camp] - best)
        state.scores[node] = best + math.log(total)

        for camp in range(log_shares.size):
            log_chances[camp] -= state.scores[node]
            chance, odds = math.exp(log_chances[camp]), math.exp(state.habits[node, camp])
            counts, given = state.counts[camp], state.given[camp]
            if chance < _NEGLIGIBLE:
                for tie in range(first, stop):
                    given[tie] = 0
                continue
            habit_squares += chance * state.habits[node, camp] ** 2
            habit_evidence += chance * evidences[camp]
            tilts = odds, 1 / odds
            for tie in range(first, stop):
                rate, side = room[0, camp, tie - first], ties.sides[tie]
                weight = chance / (1 - rate + rate * tilts[side])
                given[tie] = weight
                counts[ties.items[tie], side] += given[tie]
                gain = weight * room[1, camp, tie - first] * (ties.prior[tie] / rate - 1)
                slope, curvature = slope + gain, curvature + gain**2
    return slope, curvature, habit_squares, habit_evidence


@compiled_part
def _integrate_habit(
    rates: np.ndarray, sides: np.ndarray, habit: float, variance: float
) -> tuple[float, float, float]:
    """Return the likeliest habit, the log-likelihood, and the votes' share in what is known of it.

    `rates` are the chances of the node's own signs with no habit.
    """
    log_likelihood = precision = 0.0
    for _ in range(_MOST_HABIT_STEPS):
        tilts = math.exp(habit), math.exp(-habit)
        log_likelihood, product, slope, precision = 0.0, 1.0, 0.0, 0.0
        for tie in range(sides.size):
            tilted = rates[tie] * tilts[sides[tie]]
            chance = tilted / (1 - rates[tie] + tilted)
            slope += (1 - 2 * sides[tie]) * (1 - chance)
            precision += chance * (1 - chance)
            product *= chance
            if product < 1e-200:  # One logarithm serves many ties.
                log_likelihood, product = log_likelihood + math.log(product), 1.0
        log_likelihood += math.log(product)
        if variance == 0:
            return 0.0, log_likelihood, 0.0
        slope, precision = slope - habit / variance, precision + 1 / variance
        step = slope / precision
        log_likelihood += (slope * step - habit**2 / variance - math.log(variance * precision)) / 2
        habit += max(-1.0, min(step, 1.0))
        if abs(step) < _HABIT_TOLERANCE:
            break
    return habit, log_likelihood, 1 - 1 / (variance * precision)
