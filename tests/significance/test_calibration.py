import math
import pickle
import warnings

import networkx as nx
import numpy as np
import pytest

import nx_signed_projection as nsp
from nx_signed_projection._significance import calibration, job, null_counts

from ..helpers import CALIBRATED_MODELS, assembly, quiet, to_matrix
from ..nulls.test_shufflers import shuffler_of
from ..public_data import bipartite
from ..simulation import false_share_and_true_links, two_camps

calibrated_models = pytest.mark.parametrize(("scheme", "null"), CALIBRATED_MODELS)


def calibrated(G, **options):
    return nsp.signed_bipartite_projection(G, correction="fdr_calibrated", **options)


@calibrated_models
def test_against_refitting_and_testing_every_draw(scheme, null):
    B, model = to_matrix(assembly(members=12, bills=6)), {"scheme": scheme, "null": null}
    matrix, shuffler = shuffler_of(B, scheme, null)
    start = shuffler.draw(matrix, null_counts._generator(7, 0))
    draws = [shuffler.draw(start, null_counts._generator(7, k + 1)) for k in range(12)]
    null_p = np.concatenate([nsp.pair_tests(D, **model).to_pandas().p_value for D in draws])
    table = nsp.pair_tests(B, **model).to_pandas().query("p_value <= 0.1")
    p = table.p_value.to_numpy()
    n_null, n_observed = ((own[:, None] <= p * (1 + 1e-8)).sum(axis=0) for own in (null_p, p))
    shares = n_null / (12 * (n_observed - 0.5)) + 1 / (12 * n_observed)
    table["adjusted"] = [shares[p >= own].min() for own in p]
    expected = table.query("adjusted <= 0.1")

    P = calibrated(B, **model, alpha=0.1, n_samples=12, seed=7)
    assert list(P.edges) == list(zip(expected.u, expected.v, strict=True)) != []
    assert [p for *_, p in P.edges(data="p_adjusted")] == pytest.approx(expected.adjusted.tolist())
    assert [p for *_, p in P.edges(data="p_value")] == expected.p_value.tolist()
    assert (table.p_value <= P.graph["p_threshold"]).sum() == len(expected)


@calibrated_models
def test_a_seed_repeats_for_any_threads_blocks_and_route(scheme, null, monkeypatch):
    G, model = assembly(bills=12), {"scheme": scheme, "null": null}
    P = calibrated(G, **model, n_jobs=1)
    assert (P.graph["n_samples"], type(P.graph["seed"])) == (200, int)
    seed = P.graph["seed"]
    tests = pickle.loads(pickle.dumps(nsp.pair_tests(G, **model)))
    assert nx.utils.graphs_equal(P, tests.validate(0.05, "fdr_calibrated", seed=seed))
    monkeypatch.setattr(job, "_BLOCK_NANOSECONDS", (2000, 2000))
    assert nx.utils.graphs_equal(P, calibrated(G, **model, seed=seed, n_jobs=2))


def test_any_seed_is_recorded_as_one_that_repeats():
    G = assembly(bills=12)
    for seed in (-3, np.int64(4), np.random.default_rng(0), np.random.RandomState(0)):
        P = calibrated(G, seed=seed, n_samples=20)
        assert nx.utils.graphs_equal(P, calibrated(G, seed=P.graph["seed"], n_samples=20))
    assert "seed" not in nsp.signed_bipartite_projection(G, seed=1).graph


def test_default_samples_follow_alpha_and_size(monkeypatch):
    assert calibrated(assembly(), alpha=0.1).graph["n_samples"] == 100
    monkeypatch.setattr(calibration, "_DEFAULT_SIZE", 1)
    assert calibrated(assembly(), alpha=0.01).graph["n_samples"] == 200


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"n_samples": 19}, "Pass n_samples=20 or more"),
        ({"n_samples": 50, "alpha": 0.01}, "Pass n_samples=100 or more"),
        ({"n_samples": 20.5}, "whole number"),
        ({"n_samples": 50, "correction": "holm"}, "or pass correction='fdr_calibrated'"),
        ({"scheme": "zero-inflated"}, "not offered for BiSCM: .* Use null='item'"),
        ({"alpha": 1e-8}, "too small to calibrate"),
        ({"seed": "x"}, "seed='x'"),
    ],
)
def test_refusals(options, message):
    with pytest.raises(nsp.InputError, match=message):
        nsp.signed_projection_links(assembly(), **{"correction": "fdr_calibrated"} | options)


@pytest.mark.parametrize(
    ("B", "null"), [(np.tri(6, dtype=int) * 2 - 1, "local"), (np.tile([1, -1], (5, 4)), "item")]
)
def test_margins_that_allow_one_matrix(B, null):
    with pytest.warns(nsp.SignedProjectionWarning, match="allow only one matrix"):
        assert calibrated(B, null=null).number_of_edges() == 0


@pytest.mark.parametrize("scheme", ["zero-deflated", "zero-inflated"])
def test_an_empty_projection_points_to_options_that_work(scheme):
    B = np.random.default_rng(0).choice([-1, 0, 1], (30, 12))
    with pytest.warns(nsp.SignedProjectionWarning) as caught:
        nsp.signed_projection_links(B, scheme=scheme, alpha=0.01)
    assert all(way in str(caught[0].message) for way in ("'fdr_calibrated'", "null='item'"))
    with pytest.warns(nsp.SignedProjectionWarning, match="the null's draws") as caught:
        calibrated(B, scheme=scheme, null="item", alpha=0.01, seed=0)
    assert "more links" not in str(caught[0].message)


def test_progress(capsys):
    calibrated(assembly(), progress=True)
    assert "Calibrating: 100%" in capsys.readouterr().err


@quiet
@pytest.mark.parametrize("null", ["local", "item"])
@pytest.mark.parametrize(("share", "n_draws"), [(0, 120), (0.4, 40)])
def test_the_false_share_in_simulation(null, share, n_draws):
    rng = np.random.default_rng(0)
    ties = rng.random((80, 40)) < rng.uniform(0.2, 0.9, (80, 1))
    plain, results = [], []
    for _ in range(n_draws):
        votes = two_camps(ties, share, rng, habits=null == "local")
        plain.append(false_share_and_true_links(*votes, null=null)[1])
        options = {"correction": "fdr_calibrated", "n_samples": 40, "seed": rng}
        results.append(false_share_and_true_links(*votes, null=null, **options))
    false_shares, true_links = np.transpose(results)
    assert false_shares.mean() <= 0.05 + 2 * false_shares.std() / math.sqrt(n_draws)
    assert true_links.mean() >= 2 * np.mean(plain)


@pytest.mark.parametrize(
    ("name", "null", "n_samples", "expected"),
    [
        ("polis-brexit", "local", None, 215),
        ("polis-brexit", "item", None, 300),
        ("polis-seattle", "local", None, 141),
        ("polis-seattle", "item", None, 150),
        ("polis-taxes", "local", 40, 6670),
        ("polis-taxes", "item", 40, 7190),
        ("filmtrust", "local", 20, 0),
        ("filmtrust", "item", 20, 51_900),
        ("senate", "local", 20, 2296),
        ("house", "local", 20, 32_190),
    ],
)
def test_reference_counts(name, null, n_samples, expected):
    with warnings.catch_warnings(action="ignore" if expected == 0 else "error"):
        P = calibrated(bipartite(name), null=null, n_samples=n_samples, seed=0)
    assert P.number_of_edges() == pytest.approx(expected, rel=0.15, abs=1)


def test_the_fewest_samples_allowed_can_give_a_lone_link():
    B = np.random.default_rng(0).choice([-1, 1], (4, 200))
    B[1] = B[0]
    assert list(calibrated(B, null="global", n_samples=20, seed=0).edges) == [(0, 1)]
