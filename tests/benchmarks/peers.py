"""Whole calls, graph in and graph out, beside the tools that people use today."""

import contextlib
import io
import itertools
import warnings
from functools import partial

import networkx as nx
import numpy as np

import nx_signed_projection as nsp

from ..helpers import MODELS, layer, to_matrix
from ..public_data import bipartite
from .measure import heading, in_fresh_process, peak_gigabytes, row, timed, warm_seconds

SAMPLED_PAIRS = 3000


def bicm_projection(B):
    from bicm import BipartiteGraph

    with contextlib.redirect_stdout(io.StringIO()), warnings.catch_warnings(action="ignore"):
        graph = BipartiteGraph(biadjacency=abs(B))
        graph.compute_projection(approx_method="poisson", threads_num=2, progress_bar=False)


def fast_poibin_seconds(G):
    """The tails alone, for a sample of pairs, scaled to all of them."""
    from fast_poibin import PoiBin

    positive, negative = nsp.fit_null_model(G, scheme="zero-inflated").probabilities()
    states = np.stack([positive, negative, 1 - positive - negative], axis=1)
    pairs = np.array(list(itertools.combinations(range(len(states)), 2)))
    sample = np.random.default_rng(0).permutation(pairs)[:SAMPLED_PAIRS]
    chances = [(states[i] * states[j]).sum(axis=0).clip(0, 1) for i, j in sample]
    seconds = warm_seconds(lambda: [PoiBin(q).cdf for q in chances], repeats=3)
    return seconds * len(pairs) / len(sample)


def house_peak():
    nsp.signed_bipartite_projection(bipartite("house"), scheme="zero-inflated")
    return peak_gigabytes()


def run():
    ours, others = {}, {}
    for name in ("house", "filmtrust"):
        G = bipartite(name)
        for scheme, null in MODELS:
            call = partial(nsp.signed_bipartite_projection, G, scheme=scheme, null=null)
            ours[name, scheme, null] = warm_seconds(call)
        B = to_matrix(G)
        bicm_projection(B[:60, B[:60].any(axis=0)])  # It compiles too.
        others[name] = (
            timed(partial(nx.bipartite.weighted_projected_graph, G, layer(G)))[0],
            timed(partial(bicm_projection, B))[0],
        )
    heading("Peers", "Data", "Model", "Seconds", "NetworkX, s", "Ratio", "bicm, s", "Ratio")
    for (name, *model), seconds in ours.items():
        networkx, bicm = others[name]
        row(name, " ".join(model), seconds, networkx, networkx / seconds, bicm, bicm / seconds)

    beside_fast_poibin()


def beside_fast_poibin():
    G = bipartite("house")
    call = partial(nsp.signed_bipartite_projection, G, scheme="zero-inflated")
    # Alternating, so that a drift in the machine's speed hits both alike.
    runs = np.array([(warm_seconds(call, repeats=3), fast_poibin_seconds(G)) for _ in range(7)])
    ratios = runs[:, 1] / runs[:, 0]
    columns = "Seconds", "fast-poibin, s", "Ratio", "Lowest", "Highest", "Peak GB"
    heading("House, zero-inflated local", *columns)
    spread = np.median(ratios), ratios.min(), ratios.max()
    row(*np.median(runs, axis=0), *spread, in_fresh_process(house_peak))
