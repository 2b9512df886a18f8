import itertools
from collections import Counter

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import nx_signed_projection as nsp

from ..helpers import assembly, quiet, to_matrix
from ..public_data import bipartite
from .enumeration import all_like

schemes = pytest.mark.parametrize("scheme", ["zero-deflated", "zero-inflated"])


@quiet
@schemes
@pytest.mark.parametrize("seed", range(8))
def test_against_every_shuffle(scheme, seed):
    shape = (3, 3) if scheme == "zero-inflated" else (4, 4)
    B = np.random.default_rng(seed).choice([1, -1, 0], shape, p=[0.45, 0.35, 0.2])
    shuffles = all_like(B, scheme, "item")
    model = nsp.fit_null_model(B, scheme=scheme, null="item")
    assert model.log_likelihood == pytest.approx(-np.log(len(shuffles)))
    assert model.probabilities().negative == pytest.approx((shuffles < 0).mean(axis=0))
    for pair in nsp.pair_tests(B, scheme=scheme, null="item").to_pandas().itertuples():
        trials = (B[pair.u] * B[pair.v] != 0) | (scheme == "zero-inflated")
        agrees = (shuffles[:, pair.u] == shuffles[:, pair.v])[:, trials]
        counts, c = agrees.sum(axis=1), pair.concordant
        expected = min(1, 2 * min((counts <= c).mean(), (counts >= c).mean()))
        assert pair.p_value == pytest.approx(expected, rel=1e-12)
        assert model.signature_distribution(pair.u, pair.v).probabilities == pytest.approx(
            np.bincount(counts, minlength=trials.sum() + 1) / len(shuffles)
        )
        items = model.pair_items(pair.u, pair.v).sort_values("item")
        assert items.p_agree.to_numpy() == pytest.approx(agrees.mean(axis=0))


@schemes
def test_rewording_items_changes_not_a_bit(scheme):
    B = to_matrix(assembly())
    flipped = B * np.random.default_rng(0).choice([-1, 1], B.shape[1])
    before, after = (nsp.pair_tests(M, scheme=scheme, null="item") for M in (B, flipped))
    pd.testing.assert_frame_equal(before.to_pandas(), after.to_pandas(), check_exact=True)


@schemes
def test_samples_are_uniform_over_the_shuffles(scheme):
    B = np.array([[1, 0], [-1, 1], [0, -1]])
    model, rng = nsp.fit_null_model(B, scheme=scheme, null="item"), np.random.default_rng(0)
    seen = Counter(tuple(to_matrix(model.sample(rng)).ravel()) for _ in range(900))
    assert seen.keys() == {tuple(M.ravel()) for M in all_like(B, scheme, "item")}
    assert stats.chisquare(list(seen.values())).pvalue > 1e-4


@pytest.mark.parametrize(
    ("name", "counts"),
    [
        ("polis-brexit", (96, 3)),
        ("polis-seattle", (2, 1)),
        ("polis-taxes", (3289, 1663)),
        ("filmtrust", (13_890, 9698)),
        ("senate", (1092, 1209)),
        ("house", (15_587, 15_995)),
    ],
)
def test_reference_counts(name, counts):
    signs = nsp.signed_projection_links(bipartite(name), null="item")["sign"]
    assert ((signs < 0).sum(), (signs > 0).sum()) == counts


@schemes
@pytest.mark.parametrize("null", ["local", "item", "global"])
@pytest.mark.filterwarnings("ignore:Few nodes vote")
def test_pair_items_add_up_to_the_test(scheme, null):
    G = assembly(members=3, bills=9)
    G.nodes[6]["text"] = "Raise the levy"
    model = nsp.fit_null_model(G, scheme=scheme, null=null)
    tests = nsp.pair_tests(G, scheme=scheme, null=null).to_pandas().set_index(["u", "v"])
    for u, v in itertools.combinations(range(6), 2):
        items, test = model.pair_items(u, v), tests.loc[u, v]
        assert (len(items), items.concordant.sum()) == (test.trials, test.concordant)
        assert 2 * items.p_agree.sum() - len(items) == pytest.approx(test.expected_signature)
        for row in items.itertuples():
            signs = [G[node].get(row.item, {"sign": 0})["sign"] for node in (u, v)]
            assert [row.sign_u, row.sign_v] == signs
            assert row.label == ("Raise the levy" if row.item == 6 else str(row.item))
        assert (np.diff((items.concordant - items.p_agree).abs()) < 1e-12).all()
