import numpy as np
import pytest

import nx_signed_projection as nsp

from ..helpers import every_model, papers_projections, quiet, to_matrix
from ..public_data import bipartite, csv_rows

data_sets = pytest.mark.parametrize("name", ["senate", "house", "filmtrust"])


def expected_rows(table, *key):
    return [
        r for r in csv_rows(f"expected/{table}.csv") if (r["data"], r["scheme"], r["null"]) == key
    ]


def sign_counts(links):
    return int((links["sign"] < 0).sum()), int((links["sign"] > 0).sum())


@quiet
@data_sets
@papers_projections
@pytest.mark.parametrize(("tail", "column"), [("inclusive", "inclusive"), ("paper", "paper_rule")])
def test_link_counts(name, scheme, null, tail, column):
    [row] = expected_rows("counts", name, scheme, null)
    links = nsp.signed_projection_links(bipartite(name), scheme=scheme, null=null, tail=tail)
    assert sign_counts(links) == (int(row[f"{column}_neg"]), int(row[f"{column}_pos"]))
    assert links.graph["n_tests"] == int(row["tests"])
    assert links.graph["fit_error"] <= 1e-8


@data_sets
@every_model
def test_single_pairs(name, scheme, null):
    rows = expected_rows("pairs", name, scheme, null)
    table = nsp.pair_tests(bipartite(name), scheme=scheme, null=null).to_pandas()
    named = {row[end] for row in rows for end in "uv"}
    table = table[table.u.isin(named) & table.v.isin(named)]
    found = {frozenset((pair.u, pair.v)): pair for pair in table.itertuples()}
    assert rows
    for row in rows:
        pair = found[frozenset((row["u"], row["v"]))]
        for column in ("trials", "concordant", "sign"):
            assert getattr(pair, column) == int(row[column]), row
        assert pair.log10_p == pytest.approx(float(row["log10_p"]), abs=1e-6, rel=0)


@pytest.mark.parametrize("scheme", ["zero-deflated", "zero-inflated"])
def test_108th_senate_fits_despite_full_rows_and_columns(scheme):
    G = bipartite("S108")
    gaps = np.array(nsp.fit_null_model(G, scheme=scheme).probabilities())
    gaps -= [to_matrix(G) == 1, to_matrix(G) == -1]
    assert max(abs(gaps.sum(axis)).max() for axis in (1, 2)) <= 1e-8


def test_108th_senate_default_projection():
    assert sign_counts(nsp.signed_projection_links(bipartite("S108"))) == (2496, 2480)
