import itertools
from collections import Counter

import numpy as np
import pytest
from scipy import stats

from nx_signed_projection._biadjacency import to_biadjacency
from nx_signed_projection._nulls import loops
from nx_signed_projection._nulls.catalogue import null_named

from ..helpers import CALIBRATED_MODELS, quiet, random_matrix
from .enumeration import all_like, margins

calibrated_models = pytest.mark.parametrize(("scheme", "null"), CALIBRATED_MODELS)

FIXED_TIES = {
    "one swap": [[1, -1], [-1, 1]],
    "a ring with no swap": [[1, -1, 0], [0, 1, -1], [-1, 0, 1]],
    "a ring of ten": np.eye(5, dtype=int) - np.roll(np.eye(5, dtype=int), 1, axis=1),
    "two parts and a bridge": [[1, -1, 1, 0], [-1, 1, 0, 0], [0, 0, 1, -1], [0, 0, -1, 1]],
    "a hub": [[1, -1, 1, -1, 1, 1], [-1, 1, 0, 0, 0, -1], [0, 0, -1, 1, 0, 0], [0, 1, 0, 0, -1, 0]],
    "nearly nested": [[1, 1, 1, -1], [1, 1, -1, 1], [1, -1, 1, -1], [-1, 1, -1, -1]],
    "irregular": [[1, -1, 0, 1, -1], [-1, 1, 1, 0, 1], [0, -1, -1, 1, 1], [1, 1, -1, -1, 0]],
}


def shuffler_of(B, scheme, null):
    data, kind = to_biadjacency(np.array(B), None, "sign"), null_named(scheme, null)
    return data.matrix, kind.shuffler(data.matrix, kind.fit(data))


def assert_uniform(B, scheme, null):
    matrix, shuffler = shuffler_of(B, scheme, null)
    allowed = {M.tobytes() for M in all_like(np.array(B), scheme, null)}
    rng = np.random.default_rng(0)
    n_draws = max(2000, 25 * len(allowed))
    seen = Counter(shuffler.draw(matrix, rng).toarray().tobytes() for _ in range(n_draws))
    assert seen.keys() == allowed
    assert stats.chisquare(list(seen.values())).pvalue > 1e-4


@pytest.mark.parametrize("case", FIXED_TIES)
def test_one_draw_of_loops_is_uniform(case):
    assert_uniform(FIXED_TIES[case], "zero-deflated", "local")


def test_undoing_long_loops_keeps_the_law(monkeypatch):
    monkeypatch.setattr(loops, "_MOST_STEPS_PER_VERTEX", 1)
    monkeypatch.setattr(loops, "SWEEPS", 100)  # With most loops undone, a draw takes longer.
    assert_uniform(FIXED_TIES["irregular"], "zero-deflated", "local")


@calibrated_models
@pytest.mark.parametrize("B", [[[1, -1, 0], [-1, 1, 1]], [[1, -1], [0, 1], [-1, 1]]])
def test_every_shuffler_is_uniform(B, scheme, null):
    assert_uniform(B, scheme, null)


@quiet
@calibrated_models
def test_draws_keep_the_constraints_and_leave_their_start_alone(scheme, null):
    rng = np.random.default_rng(0)
    for size in [5] * 40 + [40] * 15:
        B = random_matrix(rng, size, size)
        matrix, shuffler = shuffler_of(B, scheme, null)
        drawn = shuffler.draw(matrix, rng)
        assert drawn.has_sorted_indices
        assert (margins(drawn.toarray(), scheme, null) == margins(B, scheme, null)).all()
        assert (matrix.toarray() == B).all()


@quiet
@calibrated_models
def test_rigid_means_one_matrix(scheme, null):
    rng = np.random.default_rng(0)
    for B in [random_matrix(rng, 3, 2) for _ in range(60)]:
        assert shuffler_of(B, scheme, null)[1].is_rigid == (len(all_like(B, scheme, null)) == 1)


def test_loops_end_where_the_odds_span_hundreds_of_orders():
    n = 200
    B = np.where(np.arange(n)[:, None] > np.arange(n), 1, -1)
    B[np.arange(n - 1), np.arange(1, n)] = 1
    matrix, shuffler = shuffler_of(B, "zero-deflated", "local")
    drawn = shuffler.draw(matrix, np.random.default_rng(0)).toarray()
    assert (drawn != B).any()
    assert (margins(drawn, "zero-deflated", "local") == margins(B, "zero-deflated", "local")).all()


def test_why_biscm_has_no_shuffler():
    """Twelve matrices have these margins, and no swap of two states leads from one to another."""
    squares = all_like(np.array([[1, -1, 0], [-1, 0, 1], [0, 1, -1]]), "zero-inflated", "local")
    assert len(squares) == 12
    for first, second in itertools.combinations(squares, 2):
        assert len(set(first[first != second])) == 3 or (first != second).any(axis=1).all()
