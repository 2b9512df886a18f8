"""`frustration_bounds`, signed modularity and `node_balance`, against plain enumeration."""

import functools
import itertools

import igraph
import leidenalg
import networkx as nx
import numpy as np
import pytest

import nx_signed_projection as nsp
from nx_signed_projection._cli.main import main
from nx_signed_projection._communities import proof
from nx_signed_projection._communities.cycles import pack_cycles
from nx_signed_projection._signed_graph import to_signed_graph

from ..public_data import PROVEN_FRUSTRATION, bipartite, one_mode, shared_file


def random_graph(rng, n, density=None):
    G = nx.gnp_random_graph(n, density or rng.choice([0.3, 0.6, 1]), seed=rng)
    share = rng.choice([0.3, 0.5, 0.8])
    for *_, link in G.edges(data=True):
        link.update(sign=-1 if rng.random() < share else 1, whole=int(rng.integers(1, 9)))
        link["real"] = rng.lognormal(0, 2)
    return G


@functools.cache
def all_partitions(n):
    rows = [[0]]
    for _ in range(n - 1):
        rows = [[*row, block] for row in rows for block in range(max(row) + 2)]
    return np.array(rows)


def least_by_listing(G, most, weight):
    labels = all_partitions(len(G))
    costs = sum(
        ((labels[:, u] == labels[:, v]) != (link["sign"] > 0)) * link.get(weight, 1)
        for u, v, link in G.edges(data=True)
    )
    return costs[labels.max(axis=1) < (most or len(G))].min()


@pytest.mark.parametrize("weight", [None, "whole", "real"])
@pytest.mark.parametrize("most", [None, 1, 2, 3])
@pytest.mark.parametrize("has_search", [True, False])
def test_the_bounds_meet_at_the_listed_minimum(monkeypatch, weight, most, has_search):
    if not has_search:  # The proof must not lean on a partition that is the best already.
        monkeypatch.setattr(proof._Part, "search", lambda *_: None)
    rng = np.random.default_rng(0)
    for _ in range(12):
        G = random_graph(rng, 9)
        options, least = {"max_blocks": most, "weight": weight}, least_by_listing(G, most, weight)
        lower, upper, communities = nsp.frustration_bounds(G, **options, seed=0)
        assert lower == upper == pytest.approx(least, rel=1e-9)
        assert upper == nsp.frustration(G, communities, weight=weight)
        assert len(communities) <= (most or 9)
        hurried = nsp.frustration_bounds(G, **options, time_limit=0.002, seed=0)
        assert hurried.lower <= least * (1 + 1e-9)
        assert hurried.upper >= least * (1 - 1e-9)


@pytest.mark.parametrize("has_two_blocks", [True, False])
def test_packed_cycles_are_closed_and_cannot_be_satisfied(has_two_blocks):
    rng = np.random.default_rng(0)
    graph = to_signed_graph(random_graph(rng, 60, 0.08), "sign")
    links, lengths = np.arange(graph.u.size), 1 + rng.random(graph.u.size)
    cycles, amounts = pack_cycles(graph, has_two_blocks, links, lengths, [np.inf], lambda: False)
    assert amounts.size > 5
    assert (amounts @ cycles <= 1).all()
    for own in cycles.toarray() > 0:
        cycle = nx.Graph(zip(graph.u[own], graph.v[own], strict=True))
        n_negative = np.count_nonzero(graph.weight[own] < 0)
        assert {degree for _, degree in cycle.degree} == {2}
        assert n_negative % 2 == 1 if has_two_blocks else n_negative == 1


@pytest.mark.parametrize("most", [None, 2, 3])
def test_parts_and_isolated_nodes(most):
    rng = np.random.default_rng(1)
    parts = [random_graph(rng, 7, 0.9) for _ in range(20)]
    G = nx.disjoint_union_all([*parts, nx.empty_graph(3)])
    least = sum(least_by_listing(own, most, None) for own in parts)
    assert nsp.frustration_bounds(G, max_blocks=most, seed=0)[:2] == (least, least)
    assert nsp.frustration_bounds(nx.Graph()) == (0, 0, [])


@pytest.mark.parametrize(("name", "minimum"), PROVEN_FRUSTRATION.items())
def test_the_bounds_enclose_published_minima(name, minimum):
    lower, upper, _ = nsp.frustration_bounds(one_mode(name), time_limit=0.5, seed=0)
    assert lower <= minimum <= upper


@pytest.mark.parametrize(
    ("name", "minima"), [("S108", (0, 0)), ("senate", (90, 84)), ("house", (1419, 1365))]
)
def test_real_chambers_are_proven(name, minima):
    P = nsp.signed_bipartite_projection(bipartite(name))
    for most, minimum in zip((2, None), minima, strict=True):
        found = nsp.frustration_communities(P, method="exact", max_blocks=most)
        assert nsp.frustration(P, found) == minimum


def modularity_by_networkx(G, communities, resolution, weight):
    total = weighted_sum = 0
    for sign in 1, -1:
        layer = nx.empty_graph(G)
        layer.add_edges_from(edge for edge in G.edges(data=True) if edge[2]["sign"] == sign)
        if size := layer.size(weight):
            total += size
            own = nx.community.modularity(layer, communities, weight, resolution)
            weighted_sum += sign * size * own
    return weighted_sum / total


@pytest.mark.parametrize("only", [None, 1, -1])
@pytest.mark.parametrize(("resolution", "weight"), [(1, None), (0.4, "real"), (2, "whole")])
def test_modularity_and_its_maximum(only, resolution, weight):
    rng, options = np.random.default_rng(0), {"resolution": resolution, "weight": weight}
    G = random_graph(rng, 7, 0.6)
    if only:
        nx.set_edge_attributes(G, only, "sign")
    scores = []
    for labels in all_partitions(7):
        communities = list(nx.utils.groups(dict(enumerate(labels))).values())
        scores.append(modularity_by_networkx(G, communities, resolution, weight))
        assert nsp.signed_modularity(G, communities, **options) == pytest.approx(scores[-1])
    found = nsp.modularity_communities(G, **options, seed=0)
    assert nsp.signed_modularity(G, found, **options) == pytest.approx(max(scores))


@pytest.mark.parametrize("seed", range(4))
def test_the_search_is_no_worse_than_two_layers_of_leidenalg(seed):
    G = random_graph(np.random.default_rng(seed), 80, 0.1)
    layers = [
        leidenalg.RBConfigurationVertexPartition(
            igraph.Graph(80, [(u, v) for u, v, own in G.edges(data="sign") if own == sign])
        )
        for sign in (1, -1)
    ]
    optimiser = leidenalg.Optimiser()
    optimiser.consider_comms = leidenalg.ALL_COMMS
    optimiser.set_rng_seed(seed)
    optimiser.optimise_partition_multiplex(layers, [1, -1])
    ours = nsp.modularity_communities(G, seed=seed)
    assert nsp.signed_modularity(G, ours) >= nsp.signed_modularity(G, list(layers[0]))


def test_node_balance_against_a_plain_count():
    G = nx.relabel_nodes(random_graph(np.random.default_rng(0), 25, 0.4), lambda n: str(30 - n))
    G.add_node("alone")
    communities = nsp.frustration_communities(G, seed=0)
    table = nsp.node_balance(G, communities)
    assert list(table.index) == list(G)
    for node, row in table.iterrows():
        signs = {other: link["sign"] for other, link in G[node].items()}
        pairs = [pair for pair in itertools.combinations(signs, 2) if G.has_edge(*pair)]
        products = [signs[u] * signs[v] * G.edges[u, v]["sign"] for u, v in pairs]
        [own] = [block for block in communities if node in block]
        n_frustrated = sum((other in own) != (sign > 0) for other, sign in signs.items())
        counts = [list(values).count(s) for values in (signs.values(), products) for s in (1, -1)]
        assert row.tolist() == [*counts, n_frustrated]
    triangles = nsp.triangle_balance(G)
    assert table.unbalanced_triangles.sum() == 3 * (triangles.one_negative + triangles.all_negative)
    assert table.frustrated_links.sum() == 2 * nsp.frustration(G, communities)
    assert "frustrated_links" not in nsp.node_balance(G)


def test_the_commands(capsys):
    command = ["project", str(shared_file("data/estonia15.csv.gz")), "--communities"]
    assert main([*command, "frustration"]) == main([*command, "modularity"]) == 0
    said = capsys.readouterr().out
    assert "proven: no partition has a frustration below 893" in said
    assert "(signed modularity, seed 0)" in said


def test_a_longer_record_alone_lowers_the_balanced_share():
    """One unchanging chamber, spread over a line and a weaker second dimension."""
    rng, shares = np.random.default_rng(0), {100: [], 4000: []}
    for _ in range(5):
        places = rng.normal(size=(60, 2)) * [2, 1]
        logits = places @ rng.normal(size=(2, 4000)) + rng.normal(size=4000)
        votes = np.sign(logits + rng.logistic(size=logits.shape))
        for n_items, own in shares.items():
            P = nsp.signed_bipartite_projection(votes[:, :n_items], null="conditional")
            own.append(nsp.triangle_balance(P).share)
    assert (np.array(shares[100]) > np.array(shares[4000]) + 0.03).all()


def test_many_small_parts_that_no_cycle_bounds():
    G = nx.disjoint_union_all([nx.complete_graph(4)] * 100)
    nx.set_edge_attributes(G, -1, "sign")
    seed = np.random.Generator(np.random.Philox(key=1))
    assert nsp.frustration_bounds(G, max_blocks=3, seed=seed)[:2] == (100, 100)
