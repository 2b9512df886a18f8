"""Quality and time of the community searches, for every seed, beside plain Leiden."""

import random
from functools import partial

import igraph
import leidenalg

import nx_signed_projection as nsp

from ..public_data import PROVEN_FRUSTRATION, bipartite, csv_rows, one_mode, shared_file
from .measure import heading, in_fresh_process, peak_gigabytes, row, timed
from .synthetic import factions

SEEDS = range(3)


def igraph_leiden(G, seed):
    random.seed(seed)
    graph = igraph.Graph.from_networkx(G)
    found = graph.community_leiden("CPM", "sign", resolution=0, n_iterations=2)
    return [set(graph.vs[block]["_nx_name"]) for block in found]


def leidenalg_leiden(G, seed):
    graph = igraph.Graph.from_networkx(G)
    found = leidenalg.find_partition(
        graph, leidenalg.CPMVertexPartition, weights="sign", resolution_parameter=0, seed=seed
    )
    return [set(graph.vs[block]["_nx_name"]) for block in found]


def each_seed(G, search, score, seeds=SEEDS):
    """The scores, and in brackets the longest time."""
    runs = [timed(partial(search, G, seed=seed)) for seed in seeds]
    scores = " / ".join(f"{score(G, found):.0f}" for _, found in runs)
    return f"{scores} ({max(seconds for seconds, _ in runs):.2f} s)"


def methods(search):
    return search, partial(search, method="greedy")


def quality():
    warm_up = factions(50, 200, 2)[0]
    nsp.bic_communities(warm_up), nsp.frustration_communities(warm_up)
    best_known = csv_rows("expected/communities.csv")
    best_known.append({"data": "filmtrust", "scheme": "zero-inflated", "null": "local"})
    projections = [
        (
            f"{r['data']} {r['scheme']} {r['null']}",
            nsp.signed_bipartite_projection(
                bipartite(r["data"]), scheme=r["scheme"], null=r["null"]
            ),
            r,
        )
        for r in best_known
    ]
    proven = [(name, one_mode(name), {"frustration": f}) for name, f in PROVEN_FRUSTRATION.items()]

    heading("Frustration", "Graph", "Best known", "anneal", "greedy", "igraph", "leidenalg")
    searches = *methods(nsp.frustration_communities), igraph_leiden, leidenalg_leiden
    for name, G, best in proven + projections:
        cells = (each_seed(G, search, nsp.frustration) for search in searches)
        row(name, best.get("frustration", ""), *cells)

    heading("BIC", "Graph", "Best known", "anneal", "greedy", "igraph's partition")
    for name, G, best in projections:
        cells = (each_seed(G, search, nsp.ssbm_bic) for search in methods(nsp.bic_communities))
        row(name, best.get("bic", ""), *cells, f"{nsp.ssbm_bic(G, igraph_leiden(G, 0)):.0f}")


def _chambers():
    for name in "S108", "H119":
        yield name, nsp.read_voteview(shared_file(f"data/{name}_votes.csv"))
    for name in "senate1961", "canada38", "estonia15":
        yield name, nsp.read_signed_edgelist(shared_file(f"data/{name}.csv.gz"))
    for name in "senate", "house":
        yield name, bipartite(name)


def bounds():
    heading("The least frustration, slowest of three seeds", "Data", "Two blocks", "Any number")
    nsp.frustration_bounds(one_mode("tribes"), max_blocks=2, seed=0)
    for name, votes in _chambers():
        P, cells = nsp.signed_bipartite_projection(votes), []
        for most in 2, None:
            call = partial(nsp.frustration_bounds, P, max_blocks=most)
            runs = [timed(partial(call, seed=seed)) for seed in SEEDS]
            lower, upper = min(own.lower for _, own in runs), max(own.upper for _, own in runs)
            cells.append(f"{lower:,} to {upper:,} in {max(own[0] for own in runs):.1f} s")
        row(name, *cells)


def two_layers(G, seed):
    graph = igraph.Graph.from_networkx(G)
    parts = (graph.subgraph_edges(graph.es.select(sign=own), False) for own in (1, -1))
    layers, optimiser = (
        list(map(leidenalg.RBConfigurationVertexPartition, parts)),
        leidenalg.Optimiser(),
    )
    optimiser.consider_comms = leidenalg.ALL_COMMS
    optimiser.set_rng_seed(seed)
    optimiser.optimise_partition_multiplex(layers, [1, -1])
    return [set(graph.vs[block]["_nx_name"]) for block in layers[0]]


def modularity():
    heading("Signed modularity", "Data", "Ours, worst seed", "leidenalg, best seed", "Seconds")
    for name, votes in _chambers():
        P = nsp.signed_bipartite_projection(votes)
        ours = [timed(partial(nsp.modularity_communities, P, seed=seed)) for seed in SEEDS]
        worst = min(nsp.signed_modularity(P, own) for _, own in ours)
        best = max(nsp.signed_modularity(P, two_layers(P, seed)) for seed in SEEDS)
        row(name, f"{worst:.5f}", f"{best:.5f}", max(own[0] for own in ours))


def triangles():
    house = nsp.signed_bipartite_projection(nsp.read_voteview(shared_file("data/H119_votes.csv")))
    heading(
        "triangle_balance",
        "Graph",
        "Links",
        "Triangles",
        "Balanced share",
        "Seconds",
        "node_balance",
    )
    for name, P in (("119th House", house), ("100,000 nodes", factions(100_000, 1_000_000)[0])):
        seconds, balance = timed(partial(nsp.triangle_balance, P))
        row(
            name,
            P.number_of_edges(),
            sum(balance),
            balance.share,
            seconds,
            timed(partial(nsp.node_balance, P))[0],
        )


def on_large_graph(search, score, seeds):
    search(factions(50, 200, 2)[0], seed=0)
    G, planted = factions(100_000, 1_000_000)
    return f"{score(G, planted):.0f}", each_seed(G, search, score, seeds), peak_gigabytes()


def large():
    heading("100,000 nodes and 1,000,000 edges", "Search", "Planted", "Found", "Peak GB")
    anneal, greedy = methods(nsp.frustration_communities)
    for name, *case in (
        ("frustration, anneal", anneal, nsp.frustration, SEEDS),
        ("frustration, greedy", greedy, nsp.frustration, [0]),
        ("igraph", igraph_leiden, nsp.frustration, [0]),
        ("leidenalg", leidenalg_leiden, nsp.frustration, [0]),
        ("BIC, greedy", methods(nsp.bic_communities)[1], nsp.ssbm_bic, [0]),
    ):
        row(name, *in_fresh_process(on_large_graph, *case))
