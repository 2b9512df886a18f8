"""Many draws in one visit to each pair, against the plain sweep of each draw and against mpmath."""

import tracemalloc

import numpy as np
import pytest

import nx_signed_projection as nsp
from nx_signed_projection._biadjacency import to_biadjacency
from nx_signed_projection._nulls.catalogue import null_named
from nx_signed_projection._significance import bulk, many_draws, null_counts
from nx_signed_projection._significance.job import make_job
from nx_signed_projection._significance.p_values import INCLUSIVE, NORMAL, PAPER, Rule
from nx_signed_projection._significance.workers import workers

from ..helpers import exact_pmf, from_python, quiet, random_matrix

every_rule = pytest.mark.parametrize("tails", [INCLUSIVE, PAPER, NORMAL])
every_null = pytest.mark.parametrize("null", ["local", "conditional", "item", "global"])


def both_counts(B, null, rule, n_draws, log_p):
    data, kind = to_biadjacency(B, None, "sign"), null_named("zero-deflated", null)
    fit = kind.fit(data)
    job = make_job(data.matrix, kind.trials(fit), rule)
    draws = null_counts.Draws.around(data.matrix, kind.shuffler(data.matrix, fit), 0)
    with workers(1) as team:
        return [
            count(job, draws, range(n_draws), np.sort(log_p), team, False).tolist()
            for count in (null_counts._count_in_batches, null_counts._count_one_by_one)
        ]


@quiet
@every_rule
@every_null
def test_small_matrices_with_forced_signs(null, tails, monkeypatch):
    rng, n_counted = np.random.default_rng(0), 0
    for n_draws in [1, 7, 63, 64, 65, 9, 20, 20, 20, 257]:
        monkeypatch.setattr(many_draws, "_TRIALS_FOR_EACH_TIE", int(rng.choice([1, 3, 48])))
        log_p = np.log(rng.random(rng.integers(1, 60)) * rng.choice([0.05, 0.99]))
        rule = Rule(tails, int(rng.choice([1, 1, 4])))
        batched, plain = both_counts(random_matrix(rng, 25, 70), null, rule, n_draws, log_p)
        assert batched == plain
        n_counted += sum(plain)
    assert n_counted > 100


@every_rule
@pytest.mark.parametrize(
    ("shape", "density"), [((14, 1500), 0.9), ((2500, 12), 0.3), ((3000, 3000), 0.001)]
)
def test_long_rows_many_tiles_and_lonely_rows(shape, density, tails):
    rng = np.random.default_rng(0)
    B = rng.choice([1, -1, 0], shape, p=[0.7 * density, 0.3 * density, 1 - density])
    n_draws = 100 if shape[0] < 100 else 2
    batched, plain = both_counts(B, "local", Rule(tails, 1), n_draws, np.log(rng.random(300) / 2))
    assert batched == plain
    assert sum(plain) > 100


@every_null
def test_p_values_that_equal_an_observed_one(null):
    B = np.random.default_rng(0).choice([1, -1], (60, 9))
    log_p = nsp.pair_tests(B, null=null).to_pandas().query("p_value < 0.5").log10_p * np.log(10)
    for margin in (1e-9, -1e-9):
        batched, plain = both_counts(B, null, Rule(INCLUSIVE, 1), 20, np.unique(log_p) + margin)
        assert batched == plain


@pytest.mark.parametrize("n_items", [40, 100, 900])
def test_a_pair_that_the_margins_force_into_the_far_tail(n_items):
    """Each item has one vote of each sign, so the two differ on everything in every draw."""
    B = np.tile([[1, -1], [-1, 1]], n_items // 2)
    log_p = (1 - n_items) * np.log(2) + np.array([-1e-9, 1e-9, 5])
    assert both_counts(B, "local", Rule(INCLUSIVE, 1), 3, log_p) == [[0, 3, 0]] * 2


def test_below_the_range_of_a_double_a_draw_counts_against_every_link():
    B = np.tile([[1, -1], [-1, 1]], 1000)
    assert both_counts(B, "local", Rule(INCLUSIVE, 1), 3, [-5000.0, -3.0])[0] == [3, 0]


@pytest.mark.parametrize("n", [1, 2, 3, 4, 5, 31, 32, 33, 300])
def test_the_bulk_against_mpmath(n):
    rng = np.random.default_rng(n)
    q = np.where(rng.random(n) < 0.1, rng.integers(2, size=n), rng.beta(0.4, 0.4, n))
    trials = [np.concatenate([[np.nan], own, np.empty(bulk.GROUP)]) for own in (q, 1 - q)]
    mass = np.zeros(n + bulk.SPARE)
    low, high = from_python(bulk.fill_bulk)(*trials, 1, n, 1e-26, mass)
    expected = np.array(exact_pmf(q, 1 - q), dtype=float)
    assert mass[bulk.GROUP :][: n + 1] == pytest.approx(expected, rel=1e-12, abs=1e-23)
    mass[bulk.GROUP + low : bulk.GROUP + high] = 0
    assert not mass.any()


def test_memory_does_not_grow_with_the_draws():
    B = np.random.default_rng(0).choice([1, -1], (20, 400))
    B[1] = B[0]

    def peak(n_samples):
        options = {"correction": "fdr_calibrated", "n_samples": n_samples, "seed": 0, "n_jobs": 1}
        tracemalloc.start()
        try:
            nsp.signed_projection_links(B, null="item", **options)
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    peak(20)  # Compiles.
    assert peak(2048) < 1.1 * peak(256)
