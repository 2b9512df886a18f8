"""`camp_communities` on real, planted and random data, for every seed."""

import itertools
from collections import defaultdict
from functools import partial
from unittest import mock

import networkx as nx
import numpy as np

import nx_signed_projection as nsp
from nx_signed_projection._communities import camp_model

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


def with_plain_degrees(P):
    """The textbook model: one degree for both signs, and ln n for a camp."""

    def shares(graph):
        degrees = np.diff(graph.matrix.indptr)
        return np.column_stack([degrees, degrees]) / degrees.sum()

    with mock.patch.multiple(camp_model, _shares=shares, _INDEPENDENT_LINKS=np.inf):
        return nsp.camp_communities(P, seed=0)


def planted():
    rng, results = np.random.default_rng(2026), defaultdict(list)
    for name, spread in itertools.product(POLIS, (3, 5)):
        for k in np.repeat(range(2, 6), 3):
            B, truth = several_camps(to_matrix(bipartite(name)), k, rng, spread)
            if not (P := calibrated(B, n_samples=60, seed=rng)).number_of_edges():
                continue
            found = [*(nsp.camp_communities(P, seed=seed) for seed in SEEDS), with_plain_degrees(P)]
            indices = [agreement_where_linked(P, own, dict(enumerate(truth))) for own in found]
            are_right = [len(linked_camps(P, found[at])) == k for at in (0, -1)]
            is_thin = P.number_of_edges() < 2 * (len(P) - nx.number_of_isolates(P))
            for group in ("under 2" if is_thin else "2 or more", "all"):
                results[group].append(indices + are_right)
    columns = "Mean index, seeds 0 to 2", "Right number", "Plain degrees: index", "Right number"
    heading(
        "Two to five camps planted on Polis ties", "Links for each linked node", "Draws", *columns
    )
    for group, own in sorted(results.items()):
        *indices, plain, right, plain_right = np.mean(own, axis=0)
        row(
            group,
            len(own),
            " / ".join(f"{index:.2f}" for index in indices),
            right,
            plain,
            plain_right,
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
