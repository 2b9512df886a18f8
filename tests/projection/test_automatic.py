import math

import networkx as nx
import numpy as np
import pytest

import nx_signed_projection as nsp
from nx_signed_projection._biadjacency import to_biadjacency
from nx_signed_projection._projection import study
from nx_signed_projection._projection.automatic import links_by_the_data
from nx_signed_projection._projection.options import Options
from nx_signed_projection._significance.corrections import Correction

from ..helpers import assembly, quiet
from ..simulation import noise


def automatic(G, null="local", correction="fdr_calibrated", n_samples=None, seed=0):
    rule = Correction.checked(correction, 0.05, n_samples, seed)
    options = Options.checked("zero-deflated", null, "inclusive", "exact", 1, rule, 1, False)
    data = to_biadjacency(G, None, "sign")
    return links_by_the_data(data, options, chooses_null=True, chooses_correction=True)


@pytest.mark.parametrize(
    ("members", "bills", "null", "asked", "used"),
    [
        (30, 60, "local", "fdr_calibrated", "fdr_bh"),
        (30, 6, "local", "fdr_calibrated", "fdr_calibrated"),
        (12, 60, "item", "holm", "holm"),
        (12, 6, "naive", "fdr_calibrated", None),
    ],
)
def test_the_result_is_that_of_the_correction_it_names(
    members, bills, null, asked, used, monkeypatch
):
    G, sweeps, sweep = assembly(members=members, bills=bills), [], study.sweep
    expected = nsp.signed_bipartite_projection(G, null=null, correction=used, seed=0)
    monkeypatch.setattr(study, "sweep", lambda *given: sweeps.append(1) or sweep(*given))
    assert nx.utils.graphs_equal(automatic(G, null, asked).to_networkx(), expected)
    assert len(sweeps) == 1


@quiet
@pytest.mark.parametrize("shape", [(3, 200), (6, 60)])
def test_choosing_by_the_data_keeps_the_level_on_noise(shape):
    """With so few nodes, the local null accepts nearly every candidate, and wrongly."""
    rng, n_draws = np.random.default_rng(0), 150
    results = [
        automatic(noise(np.ones(shape), "zero-deflated", "local", rng), n_samples=40, seed=rng)
        for _ in range(n_draws)
    ]
    assert np.mean([len(links) > 0 for links in results]) <= 0.05 + 2 * math.sqrt(0.0475 / n_draws)
