import copy
import itertools
import math
import os
import random
import subprocess
import sys
from collections import Counter

import igraph
import networkx as nx
import numpy as np
import pytest

import nx_signed_projection as nsp
from nx_signed_projection._communities import (
    bic_moves,
    block_model,
    frustration_moves,
    leiden,
)
from nx_signed_projection._signed_graph import to_signed_graph

searches = pytest.mark.parametrize("search", [nsp.bic_communities, nsp.frustration_communities])
all_searches = pytest.mark.parametrize(
    "search", [nsp.bic_communities, nsp.frustration_communities, nsp.camp_communities]
)
objectives = pytest.mark.parametrize(
    ("search", "score"),
    [(nsp.bic_communities, nsp.ssbm_bic), (nsp.frustration_communities, nsp.frustration)],
)


def planted(sizes, positive, negative, seed=0):
    rng, block = random.Random(seed), np.repeat(range(len(sizes)), sizes).tolist()
    G = nx.empty_graph(len(block))
    for u, v in itertools.combinations(G, 2):
        plus, minus = positive[block[u]][block[v]], negative[block[u]][block[v]]
        if (draw := rng.random()) < plus + minus:
            G.add_edge(u, v, sign=1 if draw < plus else -1, strength=rng.uniform(0.1, 3))
    return G, sorted(nx.utils.groups(dict(enumerate(block))).values(), key=len, reverse=True)


def random_graph(n, seed):
    """Random blocks with extreme densities, so that BIC has something to find."""
    rng = np.random.default_rng(seed)
    chances = rng.dirichlet([rng.choice([0.1, 2])] * 3, (3, 3))
    return planted(rng.multinomial(n, [1 / 3] * 3), chances[..., 0], chances[..., 1], seed)[0]


def partitions(n):
    labelings = [[0]]
    for _ in range(n - 1):
        labelings = [[*head, label] for head in labelings for label in range(max(head) + 2)]
    return labelings


def plain_frustration(G, labels, weight=None):
    return sum(
        data.get(weight, 1)
        for u, v, data in G.edges(data=True)
        if (labels[u] == labels[v]) == (data["sign"] < 0)
    )


def plain_bic(signs, labels):
    """`signs` lists every pair of nodes, linked or not."""
    cells = [(min(labels[u], labels[v]), max(labels[u], labels[v]), s) for u, v, s in signs]
    pairs = Counter(cell[:2] for cell in cells)
    log_likelihood = sum(n * math.log(n / pairs[cell[:2]]) for cell, n in Counter(cells).items())
    k = len(set(labels))
    return k * (k + 1) * math.log(len(signs)) - 2 * log_likelihood


def every_pair(G):
    pairs = itertools.combinations(G, 2)
    return [(u, v, G.get_edge_data(u, v, {"sign": 0})["sign"]) for u, v in pairs]


def as_sets(labels):
    return list(nx.utils.groups(dict(enumerate(labels))).values())


@pytest.mark.parametrize(("seed", "n"), list(enumerate([2, 3, 5, 6, 7, 7, 8, 8, 8, 9, 9, 9])))
def test_bic_equals_exhaustive_search(seed, n):
    G = random_graph(n, seed)
    signs = every_pair(G)
    scores = [(plain_bic(signs, labels), max(labels) + 1) for labels in partitions(n)]
    for options, sizes in [
        ({}, range(1, n + 1)),
        ({"max_blocks": 2}, [1, 2]),
        *(({"n_blocks": k}, [k]) for k in {2, n // 2 + 1, n}),
    ]:
        found = nsp.bic_communities(G, seed=seed, **options)
        assert len(found) in sizes
        assert nsp.ssbm_bic(G, found) == pytest.approx(min(s for s, k in scores if k in sizes))


@pytest.mark.parametrize(("seed", "n"), list(enumerate([2, 4, 6, 7, 8, 8, 8, 8, 9, 9])))
@pytest.mark.parametrize("weight", [None, "strength"])
def test_frustration_equals_exhaustive_search(seed, n, weight):
    G = planted([n], [[0.45]], [[0.45]], seed)[0]
    scores = [(plain_frustration(G, labels, weight), max(labels) + 1) for labels in partitions(n)]
    for method, most in itertools.product(["anneal", "exact"], [None, 1, 2, 3]):
        found = nsp.frustration_communities(
            G, weight=weight, method=method, max_blocks=most, seed=seed
        )
        assert len(found) <= (most or n)
        least = min(score for score, k in scores if k <= (most or n))
        assert nsp.frustration(G, found, weight=weight) == pytest.approx(least)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("longest_table", [40, 1 << 21])
def test_incremental_bic_equals_recomputed(seed, longest_table, monkeypatch):
    monkeypatch.setattr(block_model, "_LONGEST_TABLE", longest_table)
    G, rng = random_graph(30, seed), np.random.default_rng(seed)
    blocks = block_model.new_blocks(to_signed_graph(G, "sign"), np.arange(30) % 4, 13, rng)
    allowed, signs, seen = bic_moves.Range(1, 12), every_pair(G), set()
    for _ in range(15):
        for step in (
            lambda: bic_moves.sweep(blocks, np.arange(30), allowed, 20.0),
            lambda: bic_moves.merge_cheapest(blocks, math.inf),
            lambda: bic_moves.rearrange(blocks, allowed, 20.0, 5000, np.zeros(13, bool)),
        ):
            step()
            assert 2 * blocks.totals["cost"][0] == pytest.approx(
                plain_bic(signs, blocks.labels.tolist()), abs=1e-8
            )
            seen.add(len(set(blocks.labels)))
    assert len(seen) > 2


@pytest.mark.parametrize("n_slots", [3, 30])
def test_incremental_frustration_equals_recomputed(n_slots):
    G, rng = planted([30], [[0.2]], [[0.2]])[0], np.random.default_rng(0)
    matrix = to_signed_graph(G, "sign", "strength").matrix
    camps = frustration_moves.new_camps(matrix, np.zeros(30, int), n_slots, rng)
    running = plain_frustration(G, camps.labels, "strength")
    for temperature in np.linspace(5, 0, 30):
        running += frustration_moves.sweep(camps, np.array([temperature]))
        assert running == pytest.approx(plain_frustration(G, camps.labels, "strength"))


@objectives
@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("max_blocks", [None, 2])
def test_greedy_is_a_local_optimum_and_annealing_no_worse(search, score, seed, max_blocks):
    G = random_graph(24, seed + 20)
    found = search(G, method="greedy", max_blocks=max_blocks, seed=seed)
    spare = [set()] * (len(found) != max_blocks)
    rivals = [
        [block | {node} if block is target else block - {node} for block in found + spare]
        for node, target in itertools.product(G, found + spare)
    ]
    rivals += [
        [a | b, *(block for block in found if block not in (a, b))]
        for a, b in itertools.combinations(found, 2)
    ]
    assert min(score(G, rival) for rival in rivals) >= score(G, found) - 1e-9
    annealed = search(G, max_blocks=max_blocks, seed=seed, effort=0.01)
    assert score(G, annealed) <= score(G, found) + 1e-9


@searches
@pytest.mark.parametrize("seed", range(3))
def test_planted_camps_are_recovered(search, seed):
    friends = np.eye(4)
    G, camps = planted([35, 30, 25, 20], 0.03 + 0.5 * friends, 0.33 - 0.3 * friends, seed)
    assert search(G, seed=seed) == camps
    assert nsp.block_summary(G, camps).balance == "traditional"


@pytest.mark.parametrize("seed", range(3))
def test_only_bic_finds_a_block_of_foes(seed):
    positive, negative = (
        np.diag([0.7, 0.7, 0]),
        np.array([[0, 0.6, 0.1], [0.6, 0, 0.1], [0, 0, 0.7]]),
    )
    G, blocks = planted([30, 25, 20], positive, negative, seed)
    assert nsp.bic_communities(G, seed=seed) == blocks
    assert max(len(camp & blocks[2]) for camp in nsp.frustration_communities(G, seed=seed)) < 10
    assert nsp.block_summary(G, blocks).balance == "relaxed"


@searches
@pytest.mark.parametrize("method", ["greedy", "anneal"])
def test_degenerate_graphs(search, method):
    by_bic = search is nsp.bic_communities
    friends, foes = nx.complete_graph(5), nx.complete_graph(5)
    nx.set_edge_attributes(friends, 1, "sign")
    nx.set_edge_attributes(foes, -1, "sign")
    together, apart = [set(range(5))], [{node} for node in range(5)]
    assert search(nx.Graph(), method=method) == []
    assert search(nx.empty_graph(1), method=method) == [{0}]
    assert search(nx.empty_graph(5), method=method) == (together if by_bic else apart)
    assert search(foes, method=method) == (together if by_bic else apart)
    assert search(friends, method=method) == together
    two = nx.disjoint_union(friends, friends)
    assert search(two, method=method, seed=0) == [*together, set(range(5, 10))]


@objectives
def test_self_loops_are_ignored_and_isolated_nodes_placed(search, score):
    G, camps = planted([12, 10], np.eye(2), 1 - np.eye(2))
    G.add_nodes_from("abc")
    before = score(G, [*camps, set("abc")])
    G.add_edge(0, 0, sign=-1)
    untouched = copy.deepcopy(G)
    assert score(G, [*camps, set("abc")]) == before
    isolated = [set("abc")] if search is nsp.bic_communities else [{"a"}, {"b"}, {"c"}]
    assert search(G, seed=0) == camps + isolated
    assert nx.community.is_partition(G, search(G, seed=0, max_blocks=2))
    assert nx.utils.graphs_equal(G, untouched)


ACROSS_PROCESSES = """
import networkx as nx, nx_signed_projection as nsp
G = nx.Graph()
G.add_nodes_from({f"n{i}" for i in range(60)})
for u, v in nx.gnm_random_graph(60, 200, seed=1).edges:
    G.add_edge(f"n{u}", f"n{v}", sign=1 if (u * v + u) % 3 else -1)
options = dict(seed=7, effort=0.05, n_jobs=N_JOBS)
camps = nsp.frustration_communities(G, **options)
for u, v, link in G.edges(data=True):
    link["side"] = 1 if int(u[1:]) % 3 == int(v[1:]) % 3 else -1
sides = nsp.camp_communities(G, sign="side", **options)
for found in camps, sides, nsp.bic_communities(G, n_blocks=9, **options):
    print([sorted(block) for block in found])
"""


def test_a_seed_repeats_across_processes_hash_seeds_and_threads():
    outputs = {
        subprocess.check_output(
            [sys.executable, "-c", ACROSS_PROCESSES.replace("N_JOBS", number)],
            env=os.environ | {"PYTHONHASHSEED": number},
        )
        for number in "12"
    }
    assert len(outputs) == 1


@all_searches
@pytest.mark.parametrize("in_child_process", [False, True])
def test_global_random_state_is_left_alone(search, in_child_process, monkeypatch):
    if in_child_process:
        monkeypatch.setattr(leiden, "_MOST_EDGES_IN_PROCESS", 0)
    G, camps = planted([12, 10], np.eye(2), 1 - np.eye(2))
    for_igraph = random.Random(1)

    def states():
        return random.getstate(), repr(np.random.get_state()), for_igraph.getstate()  # noqa: NPY002

    igraph.set_random_number_generator(for_igraph)
    try:
        before = states()
        assert search(G, effort=0.1) == camps
        assert states() == before
        igraph.Graph.Erdos_Renyi(5, 0.5)
        assert for_igraph.getstate() != before[2]  # igraph still draws from the caller's.
    finally:
        igraph.set_random_number_generator(random)


def test_exact_method_states_its_limits():
    with pytest.raises(
        nsp.OptimalityError, match=r"not proven within time_limit=0\.01.*between \d+ and \d+"
    ):
        nsp.frustration_communities(
            planted([40], [[0.5]], [[0.5]])[0], method="exact", time_limit=0.01
        )


def test_exact_method_on_a_lone_negative_link_and_on_wild_weights():
    G = nx.Graph([(0, 1, {"sign": -1}), (2, 3, {"sign": 1})])
    assert nsp.frustration(G, nsp.frustration_communities(G, method="exact", max_blocks=2)) == 0
    G.add_edges_from([(0, 2), (1, 2)], sign=1, w=1e-21)
    found = nsp.frustration_communities(G, method="exact", weight="w")
    assert nsp.frustration(G, found, weight="w") == 1e-21


@pytest.mark.parametrize("G", [nx.connected_caveman_graph(20, 8), nx.path_graph(1000)])
def test_two_camps_of_a_balanced_graph_are_perfect(G):
    side = np.random.default_rng(0).choice([1, -1], len(G))
    nx.set_edge_attributes(G, {(u, v): side[u] * side[v] for u, v in G.edges}, "sign")
    found = nsp.frustration_communities(G, max_blocks=2, method="greedy", seed=0)
    assert nsp.frustration(G, found) == 0


def test_a_heavy_link_elsewhere_does_not_spoil_the_annealing():
    G = planted([200], [[0.04]], [[0.04]])[0]
    plain = nsp.frustration(G, nsp.frustration_communities(G, seed=0, effort=0.3))
    G.add_edge(200, 201, sign=1, w=1e6)
    found = nsp.frustration_communities(G, weight="w", seed=0, effort=0.3)
    assert nsp.frustration(G, found) <= 1.02 * plain


def test_signed_weights_serve_as_both():
    G = nx.Graph([(0, 1, {"w": 2.5}), (1, 2, {"w": 3}), (0, 2, {"w": -0.5})])
    assert nsp.frustration(G, [{0, 1, 2}], sign="w", weight="w") == 0.5
    assert type(nsp.frustration(G, [{0, 1, 2}], sign="w")) is int
    G.remove_edge(0, 2)
    assert nsp.frustration_communities(G, sign="w", weight="w") == [{0, 1, 2}]


def test_block_summary_against_direct_counts():
    G, labels = random_graph(30, 3), [node % 11 for node in range(30)]
    summary = nsp.block_summary(G, as_sets(labels))
    for row in summary.to_pandas().itertuples():
        signs = [s for u, v, s in every_pair(G) if {labels[u], labels[v]} == {row.r, row.s}]
        assert (row.positive_links, row.negative_links) == (signs.count(1), signs.count(-1))
        assert row.p_negative == summary.p_negative[row.s, row.r] == signs.count(-1) / len(signs)
        assert row.p_positive == signs.count(1) / len(signs)
    assert summary.bic == pytest.approx(plain_bic(every_pair(G), labels))
    assert summary.frustration == plain_frustration(G, labels)
    assert "and 3 more" in str(summary)
    assert nsp.block_summary(nx.Graph(), []).sizes == []


@pytest.mark.parametrize("seed", range(5))
def test_partition_indices_against_a_count_of_pairs(seed):
    a, b = np.random.default_rng(seed).integers([[3], [5]], size=(2, 25))
    count = Counter((a[u] == a[v], b[u] == b[v]) for u, v in itertools.combinations(range(25), 2))
    both, only_a, only_b = count[True, True], count[True, False], count[False, True]
    expected = both / (both + only_b), 1 - (only_a + only_b) / 300, both / (both + only_a + only_b)
    assert nsp.compare_partitions(as_sets(a), as_sets(b)) == pytest.approx(expected)
    neither = count[False, False]
    adjusted = 2 * (both * neither - only_a * only_b)
    adjusted /= (both + only_a) * (only_a + neither) + (both + only_b) * (only_b + neither)
    agreement = copy.deepcopy(nsp.compare_partitions(as_sets(a), as_sets(b)))
    assert agreement.adjusted_rand == pytest.approx(adjusted)
    assert nsp.compare_partitions([{1, 2}], [{1, 2}]).adjusted_rand == 1
    assert nsp.compare_partitions([{1}, {2}], [{2}, {1}]) == (1, 1, 1)
    with pytest.raises(nsp.InputError, match="Node 3 is only in other"):
        nsp.compare_partitions([{1}], [{1, 3}])


@pytest.mark.parametrize("score", [nsp.ssbm_bic, nsp.frustration, nsp.block_summary])
@pytest.mark.parametrize(
    ("communities", "message"),
    [
        ([{0, 1}], "Node 2 is in no community"),
        ([{0, 1}, {1, 2}], "Node 1 appears twice"),
        ([{0, 1, 2, 9}], "Node 9 is in communities but not in the graph"),
        ({0: 0, 1: 0, 2: 1}, "list of sets"),
        ([0, 0, 1], "list of sets"),
    ],
)
def test_bad_partitions_are_named(score, communities, message):
    with pytest.raises(nsp.InputError, match=message):
        score(planted([3], [[1]], [[0]])[0], communities)


@pytest.mark.parametrize(
    ("search", "arguments", "message"),
    [
        (nsp.bic_communities, {"sign": "vote"}, r"Edge \(0, 1\) has no 'vote'"),
        (nsp.bic_communities, {"method": "exact"}, "'anneal', 'greedy'"),
        (nsp.bic_communities, {"n_blocks": 4}, "more than the 3 nodes"),
        (nsp.bic_communities, {"n_blocks": 3, "max_blocks": 2}, "more than max_blocks=2"),
        (nsp.bic_communities, {"effort": 0}, "effort=0"),
        (nsp.bic_communities, {"seed": "x"}, "seed='x'"),
        (nsp.frustration_communities, {"max_blocks": 0}, "max_blocks=0"),
        (nsp.frustration_communities, {"weight": "typo"}, "No edge has"),
        (nsp.frustration_communities, {"weight": "debt"}, r"Edge \(0, 2\) has the weight -1"),
    ],
)
def test_bad_search_arguments_are_named(search, arguments, message):
    G = planted([3], [[1]], [[0]])[0]
    G.edges[0, 2]["debt"] = -1
    with pytest.raises(nsp.InputError, match=message):
        search(G, **arguments)
