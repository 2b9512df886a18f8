"""Time and memory as the matrix grows."""

import nx_signed_projection as nsp

from ..helpers import MODELS
from .measure import heading, in_fresh_process, peak_gigabytes, row, timed
from .synthetic import ratings

N_ITEMS, TIES_PER_NODE = 10_000, 100


def one_size(n_nodes, scheme, null, as_graph, strength=5):
    B = ratings(n_nodes, N_ITEMS, n_nodes * TIES_PER_NODE, strength=strength)
    model = {"scheme": scheme, "null": null}
    project = nsp.signed_bipartite_projection if as_graph else nsp.signed_projection_links
    project(B[:30], **model)
    fit_seconds = timed(lambda: nsp.fit_null_model(B, **model))[0]
    seconds, result = timed(lambda: project(B, **model))
    n_links = result.number_of_edges() if as_graph else len(result)
    n_tests = result.graph["n_tests"]
    return n_tests, n_links, fit_seconds, seconds, 1e9 * seconds / n_tests, peak_gigabytes()


def run():
    columns = "Tests", "Links", "Fit, s", "Whole call, s", "ns a test", "Peak GB"
    heading("Scale", "Model", "Nodes", "Result", *columns)
    for model in MODELS:
        for n_nodes in (2000, 6325, 20_000)[: 3 if model == MODELS[3] else 2]:
            row(" ".join(model), n_nodes, "arrays", *in_fresh_process(one_size, n_nodes, *model, 0))
    model = "zero-deflated", "local"
    row(" ".join(model), 20_000, "graph", *in_fresh_process(one_size, 20_000, *model, 1))
    # Faint tastes leave a billion tests with a few thousand links.
    row(" ".join(model), 50_000, "arrays", *in_fresh_process(one_size, 50_000, *model, 0, 2))
