"""Small inputs and slow, obvious reference calculations."""

import functools

import mpmath
import networkx as nx
import numba
import numpy as np
import pytest

import nx_signed_projection as nsp

MODELS = [(s, n) for s in ("zero-deflated", "zero-inflated") for n in ("global", "local")]
NAIVE = [("zero-deflated", "naive"), ("zero-inflated", "naive")]
ITEM = [("zero-deflated", "item"), ("zero-inflated", "item")]
CALIBRATED_MODELS = MODELS[:3] + ITEM

every_model = pytest.mark.parametrize(("scheme", "null"), MODELS)
papers_projections = pytest.mark.parametrize(("scheme", "null"), MODELS + NAIVE)
every_projection = pytest.mark.parametrize(("scheme", "null"), MODELS + ITEM + NAIVE)
quiet = pytest.mark.filterwarnings("ignore::nx_signed_projection.SignedProjectionWarning")


@functools.cache
def from_python(part):
    """A way to call what only kernels can."""
    return numba.njit(lambda *arguments: part(*arguments))


def assembly(seed=0, members=12, bills=60):
    """Two parties that vote against each other."""
    loyal, rebel = [[0.75, 0.08], [0.08, 0.75]], [[0.08, 0.75], [0.75, 0.08]]
    return nsp.signed_bipartite_block_model([members] * 2, [bills] * 2, loyal, rebel, seed=seed)


def layer(G, side=0):
    return [node for node, own in G.nodes(data="bipartite") if own == side]


def to_matrix(G):
    return nx.bipartite.biadjacency_matrix(G, layer(G), layer(G, 1), weight="sign").toarray()


def random_matrix(rng, most_rows=8, most_columns=10):
    """Often full, empty or one-sided along a row or column, which puts the fit on a boundary."""
    shape = rng.integers(1, most_rows + 1), rng.integers(1, most_columns + 1)
    spread = rng.choice([0.3, 1.5, 4])
    logits = spread * (rng.normal(size=(3, shape[0], 1)) + rng.normal(size=(3, 1, shape[1])))
    return (logits + rng.gumbel(size=logits.shape)).argmax(axis=0) - 1


def links(P):
    return {frozenset((u, v)): sign for u, v, sign in P.edges(data="sign")}


def edge_data(P):
    return {frozenset((u, v)): data for u, v, data in P.edges(data=True)}


def exact_pmf(successes, failures):
    """The Poisson-binomial distribution by plain convolution, in mpmath's unbounded range."""
    pmf = [mpmath.mpf(1)]
    for q, r in zip(successes, failures, strict=True):
        pmf = [a * r + b * q for a, b in zip([*pmf, 0], [0, *pmf], strict=True)]
    return pmf


def two_sided(pmf, c, tail):
    """Return the p-value and its side."""
    lower, upper = mpmath.fsum(pmf[: c + 1]), mpmath.fsum(pmf[c + (tail == "paper") :])
    return min(1, 2 * min(lower, upper)), 1 if upper < lower else -1


def pair_trials(B, model, i, j):
    """The chances that a pair agrees and differs in each trial, and its concordant count."""
    positive, negative = model.probabilities([i, j])
    states = np.stack([positive, negative, np.maximum(1 - positive - negative, 0)])
    trials = np.ones(B.shape[1], bool)
    if model.scheme == "zero-deflated":
        states, trials = states[:2], B[i] * B[j] != 0
    joint = states[:, None, 0] * states[None, :, 1]
    same = np.eye(len(states), dtype=bool)
    agree, differ = joint[same].sum(axis=0), joint[~same].sum(axis=0)
    return agree[trials], differ[trials], int((B[i] == B[j])[trials].sum())
