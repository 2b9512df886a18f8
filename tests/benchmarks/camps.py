"""`camp_communities` on real, planted and random data, for every seed."""

from functools import partial

import networkx as nx
import numpy as np

import nx_signed_projection as nsp

from ..helpers import to_matrix
from ..public_data import bipartite, csv_rows, polis_rows
from ..simulation import agreement_where_linked, linked_camps, noise, random_signs, several_camps
from .measure import heading, in_fresh_process, peak_gigabytes, row, timed
from .synthetic import factions

SEEDS = range(3)
POLIS = "polis-brexit", "polis-seattle", "polis-taxes"
calibrated = partial(nsp.signed_bipartite_projection, correction="fdr_calibrated")


def real_data():
    columns = "Camps", "BIC", "Frustration", "Camps, s"
    heading("Adjusted Rand index (groups), seeds 0 to 2", "Data", *columns)
    groups = {
        n: {r["participant"]: r["group-id"] for r in polis_rows(n) if r["group-id"]} for n in POLIS
    }
    groups["S108"] = {r["icpsr"]: r["party_code"] for r in csv_rows("data/S108_members.csv")}
    for name in (*groups, "house"):
        project = calibrated if name in POLIS else nsp.signed_bipartite_projection
        graphs = [project(bipartite(name), seed=seed) for seed in SEEDS]

        def cell(P, found, name=name):
            index = (
                f"{agreement_where_linked(P, found, groups[name]):.2f} " if name in groups else ""
            )
            return f"{index}({len(linked_camps(P, found))})"

        runs = [timed(partial(nsp.camp_communities, P, seed=s)) for s, P in enumerate(graphs)]
        ours = " / ".join(cell(P, found) for P, (_, found) in zip(graphs, runs, strict=True))
        searches = nsp.bic_communities, nsp.frustration_communities
        others = (cell(graphs[0], search(graphs[0], seed=0)) for search in searches)
        row(name, ours, *others, np.median([seconds for seconds, _ in runs]))


def planted():
    columns = "Draws with links", "Linked nodes", "Mean index, seeds 0 to 2", "Right number"
    heading("Two to five planted camps, three draws of each", "Ties", "Spread", *columns)
    rng = np.random.default_rng(2026)
    for name in POLIS:
        ties = to_matrix(bipartite(name))
        for spread in (3, 5):
            results = []
            for k in np.repeat(range(2, 6), 3):
                B, truth = several_camps(ties, k, rng, spread)
                if not (P := calibrated(B, n_samples=60, seed=rng)).number_of_edges():
                    continue
                found = [nsp.camp_communities(P, seed=seed) for seed in SEEDS]
                indices = [agreement_where_linked(P, own, dict(enumerate(truth))) for own in found]
                is_right = len(linked_camps(P, found[0])) == k
                results.append([len(P) - nx.number_of_isolates(P), *indices, is_right])
            n_linked, *indices, right = np.mean(results, axis=0)
            row(
                name,
                spread,
                len(results),
                round(n_linked),
                " / ".join(f"{i:.2f}" for i in indices),
                right,
            )


def random_graphs():
    heading("Share of 40 draws with one camp", "Graph of 200 nodes", "Seeds 0 to 2")
    rng = np.random.default_rng(0)
    kinds = {
        "200 to 2,000 random links": lambda s: nx.gnm_random_graph(200, 200 * (1 + s % 10), seed=s),
        "preferential attachment": lambda s: nx.barabasi_albert_graph(200, 1 + s % 8, seed=s),
    }
    for name, make in kinds.items():
        graphs = [random_signs(make(s), rng, rng.choice([0.3, 0.5, 0.7])) for s in range(40)]
        shares = (
            np.mean([len(linked_camps(G, nsp.camp_communities(G, seed=seed))) == 1 for G in graphs])
            for seed in SEEDS
        )
        row(name, " / ".join(f"{share:.2f}" for share in shares))

    heading("Noise through the whole analysis", "Ties", "Draws", "With links", "With camps")
    for name in POLIS[:2]:
        ties = to_matrix(bipartite(name))
        draws = (calibrated(noise(ties, "zero-deflated", "local", rng), seed=0) for _ in range(100))
        linked = [P for P in draws if P.number_of_edges()]
        n_divided = sum(len(linked_camps(P, nsp.camp_communities(P, seed=0))) > 1 for P in linked)
        row(name, 100, len(linked), n_divided)


def quality():
    nsp.camp_communities(factions(50, 200, 2)[0])
    real_data()
    planted()
    random_graphs()


def on_large_graph(seed):
    nsp.camp_communities(factions(50, 200, 2)[0])
    G, truth = factions(100_000, 1_000_000)
    seconds, found = timed(partial(nsp.camp_communities, G, seed=seed))
    return len(found), nsp.compare_partitions(truth, found).adjusted_rand, seconds, peak_gigabytes()


def large():
    columns = "Camps", "Adjusted Rand index", "Seconds", "Peak GB"
    heading("100,000 nodes, 1,000,000 links and 50 planted camps", "Seed", *columns)
    for seed in SEEDS:
        row(seed, *in_fresh_process(on_large_graph, seed))
