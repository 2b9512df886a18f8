import pytest

import nx_signed_projection as nsp

from ..helpers import papers_projections
from ..public_data import PROVEN_FRUSTRATION, bipartite, csv_rows, one_mode


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(("name", "minimum"), PROVEN_FRUSTRATION.items())
def test_proven_minima_of_frustration(name, minimum, seed):
    G = one_mode(name)
    assert nsp.frustration(G, nsp.frustration_communities(G, seed=seed)) == minimum


@pytest.mark.parametrize("method", ["anneal", "exact"])
@pytest.mark.parametrize(("max_blocks", "minimum"), [(None, 2), (2, 7)])
def test_tribes(method, max_blocks, minimum):
    G = one_mode("tribes")
    found = nsp.frustration_communities(G, method=method, max_blocks=max_blocks, seed=0)
    assert nsp.frustration(G, found) == minimum


@papers_projections
def test_best_known_values_of_the_senate(scheme, null):
    """The benchmarks add the House, and three seeds."""
    rows = csv_rows("expected/communities.csv")
    [best] = (r for r in rows if (r["data"], r["scheme"], r["null"]) == ("senate", scheme, null))
    P = nsp.signed_bipartite_projection(bipartite("senate"), scheme=scheme, null=null)
    assert nsp.frustration(P, nsp.frustration_communities(P, seed=0)) <= int(best["frustration"])
    assert nsp.ssbm_bic(P, nsp.bic_communities(P, seed=0)) <= 1.002 * float(best["bic"])


@pytest.mark.parametrize("search", [nsp.bic_communities, nsp.frustration_communities])
@pytest.mark.parametrize("seed", range(3))
def test_two_blocks_of_the_108th_senate_are_the_parties(search, seed):
    rows = csv_rows("data/S108_members.csv")
    republicans = {row["icpsr"] for row in rows if row["party_code"] == "200"}
    camps = search(nsp.signed_bipartite_projection(bipartite("S108")), max_blocks=2, seed=seed)
    assert min(len(camp ^ republicans) for camp in camps) <= 4
