import copy
import math

import networkx as nx
import numpy as np
import pytest

import nx_signed_projection as nsp
from nx_signed_projection._communities import camp_model, camp_moves
from nx_signed_projection._signed_graph import to_signed_graph

from ..helpers import quiet, to_matrix
from ..public_data import bipartite, csv_rows, one_mode, polis_rows
from ..simulation import agreement_where_linked, linked_camps, random_signs, several_camps
from .test_searches import partitions, planted


def plain_cost(G, labels):
    """The formula of docs/communities.md, term by term."""
    n, m, camps = len(G), G.number_of_edges(), set(labels)
    if len(camps) == 1:
        return 0
    cost = (len(camps) - 1) * math.log(n) * max(1, 2 * m / n / 6)
    cost -= 2 * sum(labels.count(camp) * math.log(labels.count(camp) / n) for camp in camps)
    for sign in (1, -1):
        own = [(u, v) for u, v, s in G.edges(data="sign") if s == sign]
        volumes = dict.fromkeys(camps, 0)
        for links in own, G.edges:
            for end in (end for link in links for end in link):
                volumes[labels[end]] += 1 / (4 * len(links))
        chance, inside = (
            sum(v**2 for v in volumes.values()),
            sum(labels[u] == labels[v] for u, v in own),
        )
        cells = (inside, chance), (len(own) - inside, 1 - chance)
        ratio = sum(count * math.log(count / (len(own) * p)) for count, p in cells if count)
        cost -= 2 * sign * math.copysign(ratio, inside - chance * len(own))
    return cost


def small_graph(n, seed):
    rng = np.random.default_rng(seed)
    k, noise = rng.integers(2, 4), rng.choice([0, 0.05, 0.3])
    friends = np.eye(k) * (0.9 - 2 * noise) + noise
    G = planted(rng.multinomial(n, [1 / k] * k), friends, 0.9 - friends, seed)[0]
    return nx.convert_node_labels_to_integers(G.subgraph(n for n in G if G.degree(n)))


def test_the_search_equals_exhaustive_search():
    n_camps = set()
    for seed, n in enumerate([3, 5, 6, 6, 7, 7, 7, 8, 8, 8, 8, 8, 9, 9]):
        G = small_graph(n, seed)
        costs = [(plain_cost(G, labels), max(labels) + 1) for labels in partitions(len(G))]
        for most in (None, 2):
            found = nsp.camp_communities(G, max_blocks=most, seed=seed)
            labels = [next(at for at, own in enumerate(found) if v in own) for v in range(len(G))]
            assert plain_cost(G, labels) == pytest.approx(
                min(c for c, k in costs if k <= (most or n))
            )
            n_camps.add(len(found))
    assert n_camps >= {1, 2, 3}


@pytest.mark.parametrize("n_camps", [3, 90])
def test_incremental_costs_equal_recomputed_ones(n_camps):
    rng = np.random.default_rng(0)
    G = random_signs(nx.connected_watts_strogatz_graph(120, 8, 0.5, seed=0), rng)
    state = camp_model.new_partition(to_signed_graph(G, "sign"), np.arange(120) % n_camps, rng)

    def largest():
        return np.flatnonzero(state.labels == state.sizes.argmax())

    for _ in range(6):
        for step in (
            lambda: camp_moves.split(state, largest()),
            lambda: camp_moves.sweep(state, np.arange(0, 120, 3), 120, 20.0),
            lambda: camp_moves.offer_merge(state, largest(), 5.0, True),
        ):
            step()
            expected = plain_cost(G, state.labels.tolist())
            assert camp_model.current_cost(state) == pytest.approx(expected, abs=1e-7)
        # The price that a move was chosen by is what the partition then costs.
        for node in range(0, 120, 17):
            camp_moves.sweep(state, np.array([node]), 120, 20.0)
            chosen = state.options.tolist().index(state.labels[node])
            assert state.costs[chosen] == pytest.approx(camp_model.current_cost(state), abs=1e-7)


@pytest.mark.parametrize("method", ["greedy", "anneal"])
def test_odd_graphs(method):
    def search(G, **options):
        return nsp.camp_communities(G, method=method, seed=0, **options)

    friends, foes, sides = (
        nx.complete_graph(5),
        nx.complete_graph(5),
        nx.complete_bipartite_graph(5, 5),
    )
    for G, sign in (friends, 1), (foes, -1), (sides, -1):
        nx.set_edge_attributes(G, sign, "sign")
    halves = [set(range(5)), set(range(5, 10))]
    assert search(nx.Graph()) == []
    assert search(nx.empty_graph(2)) == [{0}, {1}]
    assert search(friends) == search(foes) == halves[:1]
    assert search(nx.disjoint_union(friends, friends)) == search(sides) == halves
    sides.add_nodes_from("ab")
    sides.add_edge("a", "a", sign=1)
    before = copy.deepcopy(sides)
    assert search(sides, max_blocks=2) == [*halves, {"a"}, {"b"}]
    assert search(sides, max_blocks=1) == [set(range(10)), {"a"}, {"b"}]
    assert nx.utils.graphs_equal(sides, before)


def test_blocks_of_foes_who_like_the_others_are_no_camps():
    G = planted([20, 20], 0.6 * (1 - np.eye(2)), 0.6 * np.eye(2))[0]
    assert len(nsp.camp_communities(G, seed=0)) == 1


@pytest.mark.parametrize("method", ["greedy", "anneal"])
def test_many_small_camps(method):
    G = nx.ring_of_cliques(80, 8)
    nx.set_edge_attributes(G, {(u, v): 1 if u // 8 == v // 8 else -1 for u, v in G.edges}, "sign")
    found = nsp.camp_communities(G, method=method, seed=0, effort=0.1)
    assert sorted(map(sorted, found)) == np.arange(640).reshape(80, 8).tolist()
    assert len(nsp.camp_communities(G, method=method, seed=0, effort=0.1, max_blocks=5)) == 5


def test_random_signs_give_one_camp():
    rng, graphs = np.random.default_rng(0), []
    for seed in range(10):
        graphs += [nx.gnm_random_graph(100, 100 * (1 + seed), seed=seed)]
        graphs += [nx.barabasi_albert_graph(100, 1 + seed // 2, seed=seed)]
    graphs = [random_signs(G, rng) for G in graphs]
    assert sum(len(linked_camps(G, nsp.camp_communities(G, seed=0))) > 1 for G in graphs) <= 1


@pytest.mark.parametrize(
    ("name", "index"), [("polis-brexit", 0.47), ("polis-seattle", 1.0), ("polis-taxes", 0.67)]
)
def test_polis_groups(name, index):
    groups = {row["participant"]: row["group-id"] for row in polis_rows(name) if row["group-id"]}
    P = nsp.signed_bipartite_projection(bipartite(name), correction="fdr_calibrated", seed=0)
    assert agreement_where_linked(P, nsp.camp_communities(P, seed=0), groups) >= index - 0.05


def test_roll_calls_and_tribes():
    parties = {row["icpsr"]: row["party_code"] for row in csv_rows("data/S108_members.csv")}
    senate, house = (nsp.signed_bipartite_projection(bipartite(name)) for name in ("S108", "house"))
    camps = nsp.camp_communities(senate, seed=0)
    assert len(camps) == 2
    assert agreement_where_linked(senate, camps, parties) >= 0.89
    assert 2 <= len(nsp.camp_communities(house, seed=0)) <= 4
    assert list(map(len, nsp.camp_communities(one_mode("tribes"), seed=0))) == [7, 5, 4]


@quiet
def test_camps_planted_on_real_ties():
    ties, rng, indices = to_matrix(bipartite("polis-taxes")), np.random.default_rng(0), []
    for k in range(2, 6):
        B, truth = several_camps(ties, k, rng)
        P = nsp.signed_bipartite_projection(B, correction="fdr_calibrated", n_samples=20, seed=0)
        indices.append(
            agreement_where_linked(P, nsp.camp_communities(P, seed=0), dict(enumerate(truth)))
        )
    assert np.mean(indices) >= 0.8
