import itertools
from collections import Counter

import numpy as np
import pytest
from scipy import sparse, stats

from nx_signed_projection._biadjacency import to_biadjacency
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
    data, kind = (
        to_biadjacency(B if sparse.issparse(B) else np.array(B), None, "sign"),
        null_named(scheme, null),
    )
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


@pytest.mark.parametrize("longest", [1000, 5])
def test_a_draw_too_short_to_mix_is_as_likely_one_way_as_the_other(longest):
    """Short, since a draw that forgets its start is reversible whatever its steps are."""
    B = np.array([[1, -1, 1, 1], [-1, 1, 1, 0], [1, -1, -1, -1], [0, 1, -1, 1]])
    matrix, shuffler = shuffler_of(B, "zero-deflated", "local")
    plan, rng = shuffler._plan.copy(), np.random.default_rng(0)
    plan["n_loops"], plan["longest"] = 2, longest
    states = [M[B != 0] for M in all_like(B, "zero-deflated", "local")]
    number = {state.tobytes(): at for at, state in enumerate(states)}
    moves = np.zeros((len(states), len(states)))
    for state in states:
        for _ in range(3000):
            shuffler._walk(signs := state.astype(matrix.dtype), plan, rng)
            moves[number[state.tobytes()], number[signs.tobytes()]] += 1
    assert moves.trace() > moves.sum() / 3
    there, back = (own[np.triu(moves + moves.T, 1) > 10] for own in (moves, moves.T))
    assert there.size > len(states)
    assert stats.chi2.sf(((there - back) ** 2 / (there + back)).sum(), there.size) > 1e-4


def chain_of_squares(n):
    return sum(sign * np.eye(n, k=k, dtype=int) for k, sign in {-1: 1, 0: -1, 1: 1}.items())


@quiet
def test_the_length_of_a_draw_depends_on_ties_and_degrees_alone():
    rng = np.random.default_rng(0)
    for B in [chain_of_squares(60), *(random_matrix(rng, 12, 12) for _ in range(30))]:
        matrix, shuffler = shuffler_of(B, "zero-deflated", "local")
        for _ in range(0 if shuffler.is_rigid else 3):
            other = shuffler_of(shuffler.draw(matrix, rng).toarray(), "zero-deflated", "local")[1]
            assert other._plan.tolist() == shuffler._plan.tolist()
            assert other._network.hub.tolist() == shuffler._network.hub.tolist()


@pytest.mark.parametrize("shape", ["dense", "survey", "sparse", "clumps", "chain"])
def test_a_draw_forgets_polarised_data(shape):
    rng = np.random.default_rng(0)
    ties = {
        "dense": np.ones((80, 120)),
        "survey": np.ones((800, 12)),
        "sparse": rng.random((600, 300)) < 0.03,
        "clumps": np.kron(np.eye(20), np.ones((20, 12))) + (rng.random((400, 240)) < 5e-4),
        "chain": np.abs(np.subtract.outer(np.arange(500), np.arange(500))) <= 5,
    }[shape]
    B = np.outer(*(rng.choice([-1, 1], size) for size in ties.shape)) * (ties != 0)
    matrix, shuffler = shuffler_of(B, "zero-deflated", "local")
    changed, drawn = np.zeros(8), [matrix] * 10
    for step in range(changed.size):
        drawn = [shuffler.draw(own, rng) for own in drawn]
        changed[step] = sum((own.data != matrix.data).sum() for own in drawn)
    memory = 1 - changed[:2] / changed[-1]
    assert memory[0] < 0.15
    assert memory[1] < 0.03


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
