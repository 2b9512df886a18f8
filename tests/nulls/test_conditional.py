"""The conditional null, against a list of every column that an item could have."""

import functools
import itertools
import pickle
from collections import Counter

import mpmath
import numpy as np
import pandas as pd
import pytest
from scipy import special, stats

import nx_signed_projection as nsp

from ..helpers import links, quiet, random_matrix, to_matrix, two_sided
from ..public_data import court, shared_file
from ..simulation import habits_alone

pytestmark = quiet
both_schemes = pytest.mark.parametrize("scheme", ["zero-deflated", "zero-inflated"])


def possible_columns(column, scheme):
    moved = np.flatnonzero((column != 0) | (scheme == "zero-inflated"))
    orders = sorted(set(itertools.permutations(column[moved])))
    columns = np.tile(column, (len(orders), 1))
    columns[:, moved] = orders
    return columns


def enumerated(B, scheme):
    """Each item's possible columns and their chances, by plain Newton steps on the likelihood."""
    kinds, kind_of, repeats = np.unique(B, axis=1, return_inverse=True, return_counts=True)
    columns = [possible_columns(kind, scheme) for kind in kinds.T]
    features = [np.hstack([own == 1, own == -1]).astype(float) for own in columns]
    observed = np.concatenate([(B == 1).sum(axis=1), (B == -1).sum(axis=1)])
    theta = np.zeros(2 * len(B))
    for _ in range(200):
        chances = [special.softmax(own @ theta) for own in features]
        gradient, curvature = -observed, 1e-11 * np.eye(theta.size)
        for own, p, n in zip(features, chances, repeats, strict=True):
            centred = own - p @ own
            gradient, curvature = gradient + n * p @ own, curvature + n * centred.T * p @ centred
        if np.abs(gradient).max() < 1e-11:
            return [(columns[kind], chances[kind]) for kind in kind_of]
        step = np.linalg.solve(curvature, gradient)
        theta -= step / max(1, np.abs(step).max())
    raise AssertionError("The reference did not converge.")


def enumerated_p(B, scheme, items, i, j):
    trials = np.flatnonzero((B[i] * B[j] != 0) | (scheme == "zero-inflated"))
    agree, differ = (
        [items[a][1] @ ((items[a][0][:, i] == items[a][0][:, j]) == same) for a in trials]
        for same in (True, False)
    )
    pmf = functools.reduce(np.convolve, zip(differ, agree, strict=True), np.ones(1))
    return two_sided(pmf.tolist(), int((B[i] == B[j])[trials].sum()), "inclusive")[0]


@both_schemes
@pytest.mark.parametrize("seed", range(40))
def test_small_matrices_with_gaps_and_forced_cells(scheme, seed):
    rng = np.random.default_rng(seed)
    B = random_matrix(rng, 5, 14)
    if seed % 2:
        B = np.vstack([B, B[:1]])  # An equal habit
    items, model = enumerated(B, scheme), nsp.fit_null_model(B, scheme=scheme, null="conditional")
    for sign, found in zip((1, -1), model.probabilities(), strict=True):
        expected = np.array([chances @ (columns == sign) for columns, chances in items]).T
        assert found == pytest.approx(expected, abs=1e-8)
    chances = [
        p[(columns == own).all(axis=1)] for (columns, p), own in zip(items, B.T, strict=True)
    ]
    assert model.log_likelihood == pytest.approx(np.log(chances).sum(), abs=1e-7)
    for pair in nsp.pair_tests(B, scheme=scheme, null="conditional").to_pandas().itertuples():
        expected = float(enumerated_p(B, scheme, items, pair.u, pair.v))
        assert pair.p_value == pytest.approx(expected, rel=1e-7)
        signatures, chances = model.signature_distribution(pair.v, pair.u)
        assert signatures @ chances == pytest.approx(pair.expected_signature, abs=1e-9)


@both_schemes
@pytest.mark.parametrize("gap", [0, 1, 40])
def test_deep_tails_with_equal_and_nearly_equal_habits(scheme, gap):
    """Nodes 0 and 1 vote alike but for `gap` items, and some items have two voters."""
    B = habits_alone(5, 900, np.random.default_rng(gap))
    B[2:4, :200] = 0
    B[1] = B[0]
    B[1, np.flatnonzero(B[0] == -1)[-gap:] if gap else []] = 1
    items = enumerated(B, scheme)
    table = nsp.pair_tests(B, scheme=scheme, null="conditional").to_pandas()
    assert -300 < table.log10_p[0] < -50
    for pair in table.head(3).itertuples():
        expected = mpmath.log10(enumerated_p(B, scheme, items, pair.u, pair.v))
        assert pair.log10_p == pytest.approx(float(expected), abs=1e-9 / np.log(10))


def test_pair_chances_among_many_voters():
    """Beyond enumeration, the reference multiplies the other voters' factors out exactly."""
    rng = np.random.default_rng(0)
    B = habits_alone(400, 12, rng)
    B[1] = B[0]
    model = nsp.fit_null_model(B, null="conditional")
    yes = model.probabilities().positive
    odds = np.zeros(B.shape)
    odds[B != 0] = model._fit.dependence.odds
    for i, j in (0, 1), (2, 3), (5, 399):
        for trial in model.pair_items(i, j).itertuples():
            own, n_yes = odds[:, trial.item], round(yes[odds[:, trial.item] > 0, trial.item].sum())
            rest = np.ones(1)
            for other in np.delete(own, [i, j]):
                rest = np.convolve(rest, [1 / (1 + other), other / (1 + other)])
            agree = rest[n_yes] + own[i] * own[j] * rest[n_yes - 2]
            differ = (own[i] + own[j]) * rest[n_yes - 1]
            assert own[i] * own[j] > 0
            assert trial.p_agree == pytest.approx(agree / (agree + differ), rel=1e-12)


@both_schemes
def test_with_equal_habits_it_is_the_item_null(scheme):
    columns = np.random.default_rng(0).choice([1, -1, 0], (40, 6), p=[0.5, 0.3, 0.2])
    B = np.hstack([np.roll(columns, turn, axis=0) for turn in range(40)])
    found, expected = (
        nsp.pair_tests(B, scheme=scheme, null=null).to_pandas() for null in ("conditional", "item")
    )
    pd.testing.assert_frame_equal(found, expected, rtol=1e-9, atol=1e-9)


def test_two_voters_have_the_odds_of_their_record():
    B = np.array([[1] * 7 + [-1] * 3 + [1], [-1] * 7 + [1] * 3 + [1]])
    model = nsp.fit_null_model(B, null="conditional")
    assert model.probabilities().positive[0].tolist() == pytest.approx([0.7] * 10 + [1])
    assert sorted(model.pair_items(0, 1).p_agree) == [0] * 10 + [1]


@both_schemes
def test_the_supreme_court(scheme):
    expected = pd.read_csv(shared_file("expected/conditional.csv")).query("scheme == @scheme")
    tests = nsp.pair_tests(court(1994, 2004), scheme=scheme, null="conditional")
    both = expected.merge(tests.to_pandas(), on=["u", "v"])
    assert len(both) == 36
    for name in ("log10_p", "expected_signature", "sign", "trials"):
        assert both[f"{name}_y"].tolist() == pytest.approx(both[f"{name}_x"].tolist(), abs=1e-4)
    assert Counter(links(tests.validate()).values()) == {1: 15, -1: 18}


@both_schemes
def test_samples_follow_the_enumerated_law(scheme):
    B = np.array([[1, 1, -1, 1, 0], [-1, 1, 1, 0, 1], [1, -1, -1, -1, 1], [0, -1, 1, 1, -1]])
    model, rng = nsp.fit_null_model(B, scheme=scheme, null="conditional"), np.random.default_rng(0)
    samples = np.array([to_matrix(model.sample(rng)) for _ in range(600)])
    assert (np.sort(samples, axis=1) == np.sort(B, axis=0)).all()
    for item, (columns, chances) in enumerate(enumerated(B, scheme)):
        counts = [(samples[:, :, item] == column).all(axis=1).sum() for column in columns]
        assert stats.chisquare(counts, 600 * chances).pvalue > 1e-4


@both_schemes
def test_results_survive_a_pickle_and_any_number_of_threads(scheme):
    B, options = habits_alone(30, 200, np.random.default_rng(0)), {"scheme": scheme}
    one, two = (nsp.pair_tests(B, null="conditional", n_jobs=n, **options) for n in (1, 2))
    assert pickle.loads(pickle.dumps(one)).to_pandas().equals(two.to_pandas())


@both_schemes
def test_noise_has_no_links_and_allies_are_found(scheme):
    rng, options = np.random.default_rng(0), {"scheme": scheme, "null": "conditional"}
    noise = [nsp.signed_projection_links(habits_alone(9, 500, rng), **options) for _ in range(60)]
    assert stats.binomtest(sum(map(bool, noise)), 60, 0.05, "greater").pvalue > 0.02
    P = nsp.signed_bipartite_projection(habits_alone(9, 3000, rng, shared=1.5), **options)
    assert P.edges[0, 1]["sign"] == 1


def test_the_zero_inflated_form_refuses_a_large_layer_at_once():
    with pytest.raises(nsp.InputError, match="at most 300 nodes, and there are 301"):
        nsp.fit_null_model(np.eye(301), scheme="zero-inflated", null="conditional")


def test_the_zero_inflated_form_keeps_rare_columns_in_range():
    B = habits_alone(300, 30, np.random.default_rng(0))
    B[B == 0] = 1
    B[2:, 0], B[:2, 1], B[:2, 0] = 0, 0, (1, -1)
    B[:-2, 2] = 0
    assert nsp.fit_null_model(B, scheme="zero-inflated", null="conditional").max_abs_error < 1e-8


def test_find_camps_takes_it_for_the_local_null():
    B = np.array([[1, -1] * 10] * 5 + [[-1, 1] * 10] * 4)
    camps = nsp.find_camps(B, null="conditional", seed=0)
    assert camps.divisions.equals(nsp.find_camps(B, seed=0).divisions)
