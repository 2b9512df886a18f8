"""`triangle_balance` against a count by enumeration."""

import math
from itertools import combinations

import networkx as nx
import numpy as np
import pytest

import nx_signed_projection as nsp
from nx_signed_projection._communities import triangles


@pytest.mark.parametrize("entries_at_once", [1, 100, 1 << 22])
@pytest.mark.parametrize("density", [0.2, 0.6, 1])
def test_the_counts_are_those_of_enumeration(density, entries_at_once, monkeypatch):
    monkeypatch.setattr(triangles, "_ENTRIES_AT_ONCE", entries_at_once)
    rng, P = np.random.default_rng(0), nx.gnp_random_graph(30, density, seed=0)
    P.add_edge(3, 3)
    nx.set_edge_attributes(P, {edge: rng.choice([-1, 0, 1, 1]) for edge in P.edges}, "tone")
    expected = [0, 0, 0, 0]
    for trio in combinations(P, 3):
        signs = [P[u].get(v, {"tone": 0})["tone"] for u, v in combinations(trio, 2)]
        expected[signs.count(-1)] += 0 not in signs
    balance = nsp.triangle_balance(P, sign="tone")
    assert list(balance) == expected
    assert balance.share == (expected[0] + expected[2]) / sum(expected)


@pytest.mark.parametrize("n_nodes", [0, 1, 5])
def test_no_triangle_has_no_share(n_nodes):
    P = nx.path_graph(n_nodes)
    nx.set_edge_attributes(P, 1, "sign")
    assert nsp.triangle_balance(P) == (0, 0, 0, 0)
    assert math.isnan(nsp.triangle_balance(P).share)


def test_a_spectrum_with_no_camps_projects_to_a_balanced_graph():
    rng = np.random.default_rng(0)
    leaning = 2 * rng.choice([-1, 1], 400) * (rng.normal(size=(100, 1)) - rng.normal(size=400))
    votes = np.sign(leaning + rng.logistic(size=leaning.shape))
    assert nsp.triangle_balance(nsp.signed_bipartite_projection(votes)).share > 0.95
