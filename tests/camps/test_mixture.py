"""The mixture's sweep, against quadrature and plain counting."""

import numpy as np
import pytest
from scipy import integrate, sparse, special, stats

from nx_signed_projection._camps.mixture import Mixture

from ..simulation import several_camps


def fitted(has_habits):
    rng = np.random.default_rng(0)
    B, truth = several_camps(rng.random((80, 30)) < 0.7, 2, rng, 1.5, 1.0)
    whole = Mixture.one_camp(sparse.csr_array(B.astype(np.int8)), has_habits=has_habits)
    mixture = whole.divided(truth)
    for _ in range(300):
        mixture.fitted()
    return B, whole, mixture


def test_without_habits_a_node_is_judged_by_the_plain_counts_of_the_others():
    B, _, mixture = fitted(has_habits=False)
    chances, shrinkage = np.exp(mixture.log_chances), mixture._shrinkage
    priors = np.split(mixture._ties.prior, mixture._ties.starts[1:-1])
    shares = (chances.sum(axis=0) + 1) / (len(B) + 2)
    for node, own in enumerate(B):
        others, weights = np.delete(B, node, 0)[:, own != 0], np.delete(chances, node, 0).T
        same, cast = weights @ (others == own[own != 0]), weights @ (others != 0)
        joint = shares * ((same + shrinkage * priors[node]) / (cast + shrinkage)).prod(axis=1)
        assert chances[node] == pytest.approx(joint / joint.sum(), abs=1e-4)
        assert mixture.scores[node] == pytest.approx(np.log(joint.sum()), abs=1e-4)


def test_the_habit_is_integrated_out():
    B, whole, _ = fitted(has_habits=True)
    for _ in range(300):
        whole.fitted()
    ties, state, shrinkage = whole._ties, whole._state, whole._shrinkage
    habits = stats.norm(0, np.sqrt(whole._habit_variance))
    assert habits.std() == pytest.approx(1, abs=0.35)
    for node in range(0, len(B), 8):
        own = slice(*ties.starts[node : node + 2])
        counts, sides = state.counts[0, ties.items[own]], ties.sides[own]
        same = counts[np.arange(sides.size), sides] - state.given[0, own]
        cast = counts.sum(axis=1) - state.given[0, own]
        logits = special.logit((same + shrinkage * ties.prior[own]) / (cast + shrinkage))

        def density(habit, logits=logits, sides=sides):
            return special.expit(logits + habit * (1 - 2 * sides)).prod() * habits.pdf(habit)

        exact = integrate.quad(density, -8, 8, epsabs=0)[0]
        assert whole.scores[node] == pytest.approx(np.log(exact), abs=0.02)
