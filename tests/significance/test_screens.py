"""Whatever spares a tail or a kept pair must change no result."""

import itertools
import math
from dataclasses import replace

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import linalg, sparse

import nx_signed_projection as nsp
from nx_signed_projection._biadjacency import to_biadjacency
from nx_signed_projection._nulls.catalogue import null_named
from nx_signed_projection._nulls.trials import TieTrials
from nx_signed_projection._projection import study
from nx_signed_projection._significance import pilot, sketch, tally
from nx_signed_projection._significance.job import RowTester, make_job
from nx_signed_projection._significance.p_values import INCLUSIVE, PAPER, Rule
from nx_signed_projection._significance.row_bits import NO_BITS
from nx_signed_projection._significance.tally import Limits
from nx_signed_projection._significance.ties import TILE, index_ties

from ..benchmarks.synthetic import ratings
from ..helpers import (
    CALIBRATED_MODELS,
    ITEM,
    MODELS,
    from_python,
    pair_trials,
    quiet,
    random_matrix,
)


@quiet
@pytest.mark.parametrize(("scheme", "null"), MODELS + ITEM)
@pytest.mark.parametrize("tails", [INCLUSIVE, PAPER])
def test_bins_never_count_too_few_and_the_kept_pairs_are_all_there(scheme, null, tails):
    rng, kind = np.random.default_rng(0), null_named(scheme, null)
    for B in [ratings(150, 300, 6000), *(random_matrix(rng, 30, 90) for _ in range(8))]:
        data = to_biadjacency(B, None, "sign")
        job, rows = (
            make_job(data.matrix, kind.trials(kind.fit(data)), Rule(tails, 1)),
            range(B.shape[0]),
        )
        exact = RowTester(job, Limits(1.0, 1.0)).test(rows)
        screened = RowTester(job, Limits(0.0013, 0.21)).test(rows)
        log_p = exact.pairs["log_p"]
        assert screened.pairs["log_p"].tolist() == log_p[log_p <= math.log(0.0013)].tolist()
        assert screened[2:] == exact[2:]
        counted = screened.pairs["u"].size + np.cumsum(screened.bins[::-1])[::-1]
        true = (np.exp(log_p)[:, None] <= np.minimum(tally.BIN_TOPS, 0.21)).sum(axis=0)
        assert (counted >= true).all()
        assert counted[0] <= 1.1 * true[0] + 2


@quiet
@pytest.mark.parametrize("guess", [1e-12, 1e-4])
@pytest.mark.parametrize(
    ("scheme", "null", "correction"),
    [
        *((*model, "fdr_bh") for model in MODELS + ITEM),
        *((*MODELS[1], other) for other in ("fdr_by", "holm", "bonferroni", None)),
        *((*model, "fdr_calibrated") for model in CALIBRATED_MODELS),
    ],
)
def test_a_cutoff_that_is_too_low_costs_only_a_second_sweep(
    scheme, null, correction, guess, monkeypatch
):
    B, model = ratings(120, 90, 6500), {"scheme": scheme, "null": null}
    level = {"correction": correction, "seed": 0} | {
        "n_samples": 20 if "cal" in str(correction) else None
    }
    expected = nsp.pair_tests(B, **model).validate(**level)
    monkeypatch.setattr(study, "plan_sweep", lambda *_: pilot.Plan(guess, 0.05))
    assert expected.number_of_edges()
    assert nx.utils.graphs_equal(nsp.signed_bipartite_projection(B, **model, **level), expected)


def test_the_kept_pairs_follow_the_links(monkeypatch):
    B, kept, sweep = ratings(1500, 1500, 90_000), [], study.sweep
    expected = nsp.signed_projection_links(B).to_pandas()

    def counting(*arguments):
        kept.append((tested := sweep(*arguments)).pairs["u"].size)
        return tested

    monkeypatch.setattr(pilot, "_SPARE_PAIRS", 100)
    monkeypatch.setattr(study, "sweep", counting)
    pd.testing.assert_frame_equal(nsp.signed_projection_links(B).to_pandas(), expected)
    assert len(kept) == 1
    assert len(expected) <= kept[0] < 3 * len(expected)


@quiet
def test_the_sketch_encloses_the_moments():
    rng = np.random.default_rng(0)
    for B in [ratings(60, 400, 900).toarray(), *(random_matrix(rng, 30, 40) for _ in range(6))]:
        model = nsp.fit_null_model(B, scheme="zero-inflated")
        fit = model._fit
        own = sketch.sketch_of(fit.table, np.bincount(fit.column_class))
        for i, j in itertools.combinations(range(0, len(B), 3), 2):
            agree, differ, _ = pair_trials(B, model, i, j)
            mean, doubt, variance = from_python(sketch.sketched_moments)(
                own, *fit.row_class[[i, j]], B.shape[1]
            )
            assert abs(mean - agree.sum()) <= doubt
            assert variance <= agree @ differ + 1e-9


@quiet
@pytest.mark.parametrize(("scheme", "null"), MODELS + ITEM)
def test_a_vast_matrix_of_empty_rows(scheme, null):
    """Were empty rows visited pair by pair, this would take a quarter of an hour."""
    n = 300_000
    B = sparse.coo_array(([1, -1, -1, 1], ([5, 5, n - 9, n - 9], [0, 7, 0, 7])), shape=(n, n))
    links = nsp.signed_projection_links(B, scheme=scheme, null=null, alpha=1e-7)
    assert links.graph["n_tests"] == (1 if scheme == "zero-deflated" else n * (n - 1) // 2)


@pytest.mark.parametrize("ties_each", [1, 12])
def test_rows_beyond_one_tile_against_a_matrix_product(ties_each):
    rng, n = np.random.default_rng(0), 5000
    cells = np.unique(rng.integers(n * 9000, size=n * ties_each))
    B = sparse.csr_array((rng.choice([-1, 1], cells.size), divmod(cells, 9000)), shape=(n, 9000))
    shared, signature = (sparse.triu(M @ M.T, 1).tocsr() for M in (abs(B), B))
    for null in ("global", "item"):
        table = nsp.pair_tests(B, null=null).to_pandas()
        assert len(table) == shared.nnz
        assert (shared[table.u, table.v] == table.trials).all()
        assert (signature[table.u, table.v] == table.signature).all()


def test_a_naive_link_that_the_pilot_misses():
    B = linalg.hadamard(1024)
    B[1] = B[0]
    assert list(nsp.signed_bipartite_projection(B, null="naive").edges) == [(0, 1)]


def test_with_no_ceiling_the_bins_count_every_test():
    """The pilot estimates the size of `pair_tests` from them."""
    data, kind = to_biadjacency(ratings(150, 300, 3000), None, "sign"), null_named(*MODELS[1])
    job = make_job(data.matrix, kind.trials(kind.fit(data)), Rule(INCLUSIVE, 1))
    tested = RowTester(job, Limits(0.0, 1.0, -math.inf)).test(range(150))
    assert tested.bins.sum() == tested.n_tests


@pytest.mark.parametrize("null", ["local", "item"])
@pytest.mark.parametrize("shape", [(30, 127), (30, 128), (30, 129), (12, 3000), (TILE + 50, 130)])
def test_rows_of_bits_give_what_the_columns_give(null, shape):
    B = np.random.default_rng(0).choice([-1, 0, 1], shape, p=[0.4, 0.05, 0.55])
    B[3], B[4, :60], B[5, 60:], B[6], B[:, 7] = 0, 0, 0, 1, -1
    data, kind = to_biadjacency(B, None, "sign"), null_named("zero_deflated", null)
    by_bits = make_job(data.matrix, kind.trials(kind.fit(data)), Rule(INCLUSIVE, 1))
    assert by_bits.model.bits.tied.size
    assert by_bits.ties.positive.size
    model = by_bits.model._replace(bits=NO_BITS)
    by_columns = replace(
        by_bits, ties=index_ties(data.matrix), model=model, n_trials=data.matrix.nnz
    )
    found, expected = (
        RowTester(own, Limits(1.0, 1.0)).test(range(10)).pairs for own in (by_bits, by_columns)
    )
    assert found["u"].size > 5 * shape[0] - 20
    assert pd.DataFrame(found).equals(pd.DataFrame(expected))


def test_rows_whose_items_are_out_of_order_get_the_same_tests():
    """Bits find a tie's chances by its rank in the row."""
    B = sparse.csr_array(np.random.default_rng(0).choice([-1, 1], (8, 200)).astype(np.int8))
    backwards = sparse.csr_array((B.data, 199 - B.indices, B.indptr))
    backwards.indices[:200] = np.roll(backwards.indices[:200], 1)
    plus = np.random.default_rng(1).random(B.nnz)
    chances = np.column_stack([plus, 1 - plus])
    own = make_job(backwards, TieTrials(chances, chances), Rule(INCLUSIVE, 1))
    found = RowTester(own, Limits(1.0, 1.0)).test(range(1)).pairs["mean"]
    P = sparse.csr_array((plus, backwards.indices, B.indptr)).toarray()
    assert found == pytest.approx(P[1:] @ P[0] + (1 - P[1:]) @ (1 - P[0]))
