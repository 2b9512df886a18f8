import itertools

import numpy as np
import pytest
import statsmodels.api as sm
from scipy import optimize, special

import nx_signed_projection as nsp
from nx_signed_projection._nulls import newton

from ..helpers import (
    assembly,
    every_model,
    exact_pmf,
    pair_trials,
    quiet,
    random_matrix,
    to_matrix,
)

schemes = pytest.mark.parametrize("scheme", ["zero-deflated", "zero-inflated"])


def degree_error(B, model):
    gaps = [p - (sign == B) for p, sign in zip(model.probabilities(), (1, -1), strict=True)]
    return max(np.abs(gap.sum(axis)).max() for gap in gaps for axis in (0, 1))


@quiet
@schemes
def test_degrees_are_met_on_the_boundary_too(scheme):
    rng = np.random.default_rng(1)
    for size in [4] * 100 + [9] * 200 + [40] * 30:
        B = random_matrix(rng, size, size)
        model = nsp.fit_null_model(B, scheme=scheme)
        assert degree_error(B, model) <= 1e-9, B
        assert model.max_abs_error == pytest.approx(degree_error(B, model), abs=1e-11)


@schemes
@pytest.mark.parametrize("swaps", [0, 1])
def test_a_staircase_whose_odds_span_hundreds_of_orders(scheme, swaps):
    n = 300
    B = np.where(np.arange(n)[:, None] > np.arange(n), 1, -1)
    steps = np.arange(n - 1)
    B[steps, steps + 1] = 1 if swaps else -1
    B[-1, -1] = 0
    assert degree_error(B, nsp.fit_null_model(B, scheme=scheme)) <= 1e-8


def test_forced_ties_are_exactly_certain():
    B = np.array([[1, 1, 1, 1], [1, -1, 1, 0], [-1, 1, 1, 0], [-1, -1, 1, 0]])
    expected = [[1, 1, 1, 1], [0.5, 0.5, 1, 0], [0.5, 0.5, 1, 0], [0, 0, 1, 0]]
    for scheme in ("zero-deflated", "zero-inflated"):
        positive = nsp.fit_null_model(B, scheme=scheme).probabilities().positive
        assert positive.round(12).tolist() == expected
        assert set(positive[[0, 3]].ravel()) == {0, 1}


def test_biscm_ft_is_a_logistic_regression_on_node_and_item():
    B = to_matrix(assembly(members=8, bills=10))
    rows, columns = B.nonzero()
    design = np.hstack([np.eye(len(B))[rows], np.eye(B.shape[1])[columns, 1:]])
    regression = sm.Logit(B[rows, columns] > 0, design).fit(disp=0, tol=1e-12)
    model = nsp.fit_null_model(B)
    assert model.probabilities().positive[rows, columns] == pytest.approx(regression.predict())
    assert model.log_likelihood == pytest.approx(regression.llf, rel=1e-10)


@quiet
@pytest.mark.parametrize("seed", range(12))
def test_biscm_reaches_the_maximum_that_a_general_optimiser_approaches(seed):
    B = random_matrix(np.random.default_rng(seed))
    observed = np.stack([B == 1, B == -1, B == 0])

    def log_chances(theta):
        rows, columns = np.split(theta.reshape(3, -1), [len(B)], axis=1)
        return special.log_softmax(rows[:, :, None] + columns[:, None], axis=0)

    def cost(theta):
        excess = np.exp(log_chances(theta)) - observed
        gradient = np.hstack([excess.sum(axis=2), excess.sum(axis=1)])
        return -log_chances(theta)[observed].sum(), gradient.ravel()

    best = optimize.minimize(cost, np.zeros(3 * sum(B.shape)), jac=True, options={"gtol": 1e-9})
    model = nsp.fit_null_model(B, scheme="zero-inflated")
    assert model.log_likelihood == pytest.approx(-best.fun, abs=1e-6)
    assert np.array(model.probabilities()) == pytest.approx(
        np.exp(log_chances(best.x))[:2], abs=1e-5
    )


def test_global_models_are_the_shares_of_each_sign():
    B = np.array([[1, 1, 0, -1], [0, 1, 0, 0]])
    fixed = nsp.fit_null_model(B, null="BiSRGM-FT")
    assert fixed.probabilities().positive == pytest.approx(0.75 * (B != 0))
    assert fixed.log_likelihood == pytest.approx(np.log(0.75**3 * 0.25))
    free = nsp.fit_null_model(B, scheme="zero-inflated", null="BiSRGM")
    assert free.probabilities().positive == pytest.approx(np.full(B.shape, 3 / 8))
    assert free.probabilities().negative == pytest.approx(np.full(B.shape, 1 / 8))
    assert free.log_likelihood == pytest.approx(np.log((3 / 8) ** 3 / 8 * 0.5**4))


@schemes
def test_a_fit_that_stops_short_raises(scheme, monkeypatch):
    monkeypatch.setattr(newton, "_MAX_STEPS", 2)
    with pytest.raises(nsp.FitError, match="did not converge"):
        nsp.signed_bipartite_projection(assembly(), scheme=scheme)


@every_model
def test_samples_follow_the_probabilities(scheme, null):
    model = nsp.fit_null_model(assembly(members=3, bills=4), scheme=scheme, null=null)
    rng = np.random.default_rng(0)
    draws = np.array([to_matrix(model.sample(rng)) for _ in range(600)])
    for sign, p in zip((1, -1), model.probabilities(), strict=True):
        assert (abs((draws == sign).mean(0) - p) <= 4.5 * np.sqrt(p * (1 - p) / 600)).all()
    assert list(model.sample(3).edges(data=True)) == list(model.sample(3).edges(data=True))


@every_model
def test_signature_distribution(scheme, null):
    B = to_matrix(assembly(members=3, bills=9))
    model = nsp.fit_null_model(B, scheme=scheme, null=null)
    for i, j in itertools.combinations(range(4), 2):
        agree, differ, c = pair_trials(B, model, i, j)
        signatures, chances = model.signature_distribution(i, j)
        assert signatures.tolist() == list(range(-agree.size, agree.size + 1, 2))
        assert chances == pytest.approx([float(p) for p in exact_pmf(agree, differ)], rel=1e-9)
        assert model.signature(i, j) == 2 * c - agree.size
    with pytest.raises(nsp.InputError, match="'nobody'"):
        model.signature_distribution(0, "nobody")
    with pytest.raises(nsp.InputError, match="two different nodes"):
        model.signature_distribution(0, 0)
