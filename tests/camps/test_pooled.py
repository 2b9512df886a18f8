"""The pooled test, against dense algebra, enumeration and noise."""

import dataclasses
import itertools

import numpy as np
import pytest
from scipy import sparse, stats

import nx_signed_projection as nsp
from nx_signed_projection._camps.pooled import fit_null, pooled_test
from nx_signed_projection._camps.spectrum import largest_square, leading_axes
from nx_signed_projection._nulls.catalogue import null_named
from nx_signed_projection._significance.workers import workers

from ..simulation import several_camps


@pytest.mark.parametrize("shape", [(1, 5), (5, 1), (4, 9), (9, 4), (60, 40)])
def test_the_spectrum_is_numpys(shape):
    rng = np.random.default_rng(0)
    matrix = rng.normal(size=shape) + 2 * np.outer(*(rng.normal(size=n) for n in shape))
    rows, lengths, _ = np.linalg.svd(matrix)
    found = largest_square(sparse.csr_array(matrix), rng.normal(size=shape[1]))
    assert found == pytest.approx(lengths[0] ** 2, rel=1e-8)
    first = leading_axes(sparse.csr_array(matrix), 3, rng)[:, 0]
    assert np.abs(first) == pytest.approx(np.abs(rows[:, 0]) * lengths[0], rel=1e-6, abs=1e-8)


def plain_statistic(B, chances):
    variance = chances * (1 - chances)
    r, c = variance.sum(axis=1), variance.sum(axis=0)
    residuals = ((B > 0) - chances) / np.sqrt(np.outer(r + r.mean(), c + c.mean()))
    return np.linalg.norm(residuals, 2) ** 2


@pytest.mark.parametrize("null", ["item", "local"])
def test_the_p_value_and_strength_are_those_of_all_matrices_with_these_margins(null):
    B = np.array([[1, 1, -1, -1], [1, 1, -1, 1], [-1, -1, 1, 1], [-1, 1, 1, -1], [1, -1, 1, -1]])
    orders = (set(itertools.permutations(column)) for column in B.T)
    matrices = [np.array(columns).T for columns in itertools.product(*orders)]
    if null == "local":
        matrices = [own for own in matrices if (own.sum(axis=1) == B.sum(axis=1)).all()]
    chances = nsp.fit_null_model(B, null=null).probabilities()[0]
    statistics = np.array([plain_statistic(own, chances) for own in matrices])
    observed = plain_statistic(B, chances)

    votes = sparse.csr_array(B.astype(np.int8))
    fitted = fit_null(votes, null_named("zero-deflated", null))
    with workers(1) as team:
        tests = [
            pooled_test(votes, fitted, 1, 100, np.random.default_rng(seed), team, bool)
            for seed in range(30)
        ]
    p_value, strength, *_ = np.mean(tests, axis=0)
    assert p_value == pytest.approx(np.mean(statistics >= observed - 1e-9), abs=0.04)
    assert strength == pytest.approx(observed / statistics.mean(), rel=0.03)


@pytest.mark.parametrize(("null", "habit"), [("local", 0.6), ("local", 2), ("item", 0)])
def test_noise_gives_no_more_small_p_values_than_chance(null, habit):
    rng, n_draws = np.random.default_rng(1), 80
    found = []
    for seed in range(n_draws):
        B = several_camps(rng.random((60, 20)) < 0.7, 1, rng, 0, habit)[0]
        found.append(nsp.find_camps(B, null=null, depth=1, seed=seed, n_jobs=1).divisions.iloc[0])
    for level in (0.05, 0.2, 0.5):
        n_below = sum(test.p_value <= level for test in found)
        assert n_below <= stats.binom.ppf(0.999, n_draws, level)
    assert np.mean([test.strength for test in found]) == pytest.approx(1, abs=0.05)


class OneItemAtATime:
    """A sampler of the item null that is right in the long run, and mixes very badly."""

    def draw(self, votes, rng):
        drawn = votes.copy()
        ties = np.flatnonzero(drawn.indices == rng.integers(drawn.shape[1]))
        drawn.data[ties] = rng.permutation(drawn.data[ties])
        return drawn


def test_the_p_value_is_uniform_however_badly_the_sampler_mixes():
    """Draws that set out from the data itself would surround it, and give middling p-values."""
    rng, p_values = np.random.default_rng(0), []
    with workers(1) as team:
        for _ in range(300):
            votes = sparse.csr_array(rng.choice(np.int8([-1, 1]), (30, 12)))
            fitted = fit_null(votes, null_named("zero-deflated", "item"))
            slow = dataclasses.replace(fitted, shuffler=OneItemAtATime())
            p_values.append(pooled_test(votes, slow, 1, 9, rng, team, bool).p_value)
    counts = np.bincount(np.rint(10 * np.array(p_values)).astype(int), minlength=11)[1:]
    assert stats.chisquare(counts).pvalue > 0.001
