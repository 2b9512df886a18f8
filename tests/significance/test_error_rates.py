"""Noise must give no links, and planted groups must."""

import numpy as np
import pytest
from scipy import stats

import nx_signed_projection as nsp

from ..helpers import every_model, quiet

DRAWS = 200

PAPER_CONFIGURATIONS = [
    ([40, 40], [50, 50], [[0.5, 0.08], [0.08, 0]], [[0, 0.08], [0.08, 0.5]]),
    ([50, 50], [60, 60], [[0.5, 0.4], [0.4, 0]], [[0, 0.4], [0.4, 0.5]]),
    (
        [34, 33, 33],
        [40, 40, 40],
        [[0.6, 0.2, 0.1], [0, 0.6, 0.1], [0.15, 0.1, 0]],
        [[0, 0, 0.1], [0.2, 0, 0.1], [0.1, 0.2, 0.6]],
    ),
]


def draws_with_links(scheme, null, tail, density):
    rng = np.random.default_rng(0)
    chance = 1 / (1 + np.exp(-rng.normal(size=(30, 1)) - rng.normal(size=80)))
    B = np.where(rng.random(chance.shape) < chance, 1, -1) * (rng.random(chance.shape) < density)
    model = nsp.fit_null_model(B, scheme=scheme, null=null)
    return sum(
        len(nsp.signed_projection_links(model.sample(rng), scheme=scheme, null=null, tail=tail)) > 0
        for _ in range(DRAWS)
    )


@quiet
@every_model
@pytest.mark.parametrize("density", [0.2, 0.8])
def test_draws_from_the_null_give_no_links(scheme, null, density):
    assert draws_with_links(scheme, null, "inclusive", density) <= stats.binom.isf(
        0.01, DRAWS, 0.05
    )


@quiet
@pytest.mark.parametrize("null", ["global", "local"])
def test_the_papers_rule_finds_links_in_noise(null):
    assert draws_with_links("zero-deflated", null, "paper", 0.2) == DRAWS


@pytest.mark.parametrize("configuration", PAPER_CONFIGURATIONS)
def test_links_within_the_papers_planted_groups_are_positive(configuration):
    G = nsp.signed_bipartite_block_model(*configuration, seed=0)
    P = nsp.signed_bipartite_projection(G, null="BiSRGM-FT")
    block = dict(P.nodes(data="block"))
    inside = [(block[u], sign) for u, v, sign in P.edges(data="sign") if block[u] == block[v]]
    assert set(inside) == {(group, 1) for group in block.values()}
