"""`find_camps` on real, planted and random data, and its speed."""

import itertools
from functools import partial

import numpy as np
import pandas as pd
from scipy import special

import nx_signed_projection as nsp

from ..helpers import assembly
from ..known_groups import TRIAL, index, n_groups, placed_rightly, votes_and_groups
from ..simulation import several_camps
from .measure import heading, in_fresh_process, peak_gigabytes, row, timed, warm_seconds
from .synthetic import ratings

SEEDS = range(3)
PLANTED = [
    *((2, 1.0, 0.6), (2, 1.0, 1.5), (2, 2.5, 0.6), (3, 1.5, 0.6)),
    *((3, 2.5, 0.6), (4, 2.5, 0.6), (5, 2.5, 0.6)),
]
"""The number of camps, and the standard deviations of their views and of the habits."""


def real_data():
    heading("Adjusted Rand index (groups), seeds 0 to 2", "Data", "Level 1", "Level 2", "Level 3")
    for name in TRIAL:
        votes, groups = votes_and_groups(name)
        runs = [nsp.find_camps(votes, seed=seed) for seed in SEEDS]
        cells = (
            [
                f"{index(groups, own.communities(level)):.2f} ({n_groups(own, level)})"
                for own in runs
            ]
            for level in (1, 2, 3)
        )
        row(name, *map(" / ".join, cells))


def noise(n_draws=160):
    columns = "Habits", "Draws", "Test passes", "Divided", "Divided, by seed"
    heading("No camps planted", "Ties", *columns)
    for name, habit in itertools.product(("polis-brexit", "polis-seattle", "swiss"), (0.6, 1.5)):
        ties, tests = votes_and_groups(name)[0], []
        for seed in SEEDS:
            rng = np.random.default_rng([2027, seed])
            for _ in range(n_draws):
                B = several_camps(ties, 1, rng, 0, habit)[0]
                first = nsp.find_camps(B, depth=1, seed=rng, n_jobs=1).divisions.iloc[0]
                tests.append((first.p_value <= 0.05, first.parts > 1))
        by_seed = np.reshape(tests, (len(SEEDS), n_draws, 2)).mean(axis=1)
        shares = (f"{share:.1%}" for share in by_seed.mean(axis=0))
        row(name, habit, len(tests), *shares, " / ".join(f"{own:.1%}" for own in by_seed[:, 1]))


def planted(n_draws=30):
    columns = "Index at level 2, by seed", "Right number at level 1", "Too many at level 3"
    heading("Camps planted on Brexit's ties", "Camps", "Views", "Habits", *columns)
    ties, placed = votes_and_groups("polis-brexit")[0], []
    for k, spread, habit in PLANTED:
        results = []
        for seed in SEEDS:
            rng = np.random.default_rng([2028, seed])
            for _ in range(n_draws):
                B, truth = several_camps(ties, k, rng, spread, habit)
                camps, truth = (
                    nsp.find_camps(B, seed=rng, n_jobs=1),
                    pd.Series(truth)[B.any(axis=1)],
                )
                is_right, are_too_many = n_groups(camps) == k, n_groups(camps, 3) > k
                results.append((index(truth, camps.communities(2)), is_right, are_too_many))
                if n_groups(camps) > 1:
                    placed.append(placed_rightly(truth, camps).assign(is_right=is_right))
        by_seed = np.reshape(results, (len(SEEDS), n_draws, 3)).mean(axis=1)
        shares = (f"{share:.0%}" for share in by_seed.mean(axis=0)[1:])
        row(k, spread, habit, " / ".join(f"{own:.2f}" for own in by_seed[:, 0]), *shares)

    heading("Confidence, in the draws with a division", "Draws", "Bin", "Nodes", "Mean", "Right")
    table = pd.concat(placed, ignore_index=True)
    for name, own in (("all", table), ("with the right number", table[table.is_right])):
        for span, nodes in own.groupby(
            pd.cut(own.confidence, [0, 0.6, 0.7, 0.8, 0.9, 1]), observed=True
        ):
            row(name, str(span), len(nodes), nodes.confidence.mean(), nodes.right.mean())


def _nested(matrix):
    """The same ties, with two groups inside each group at all three levels."""
    rng, (n_nodes, n_items) = np.random.default_rng(0), matrix.shape
    leaf = np.repeat(rng.integers(8, size=n_nodes), np.diff(matrix.indptr))
    views = sum(
        rng.normal(0, spread, (8 // size, n_items))[np.arange(8) // size]
        for size, spread in ((4, 2.5), (2, 1.3), (1, 0.8))
    )
    is_positive = rng.random(matrix.nnz) < special.expit(views[leaf, matrix.indices])
    matrix.data = np.where(is_positive, 1, -1).astype(np.int8)
    return matrix


def _on_large_matrix(n_nodes, is_nested):
    nsp.find_camps(assembly())
    matrix = ratings(n_nodes, 10_000, 100 * n_nodes, strength=1.5)
    matrix = _nested(matrix) if is_nested else matrix
    seconds, camps = timed(partial(nsp.find_camps, matrix, seed=0))
    printing = timed(partial(str, camps))[0]
    return n_groups(camps), n_groups(camps, 3), seconds, printing, peak_gigabytes()


def speed():
    heading("Warm, to three levels", "Data", "Seconds")
    for name in ("H119", "polis-brexit", "sejm", "nonvoters"):
        row(name, warm_seconds(partial(nsp.find_camps, votes_and_groups(name)[0], seed=0), 3))
    columns = "Camps", "Groups at level 3", "Seconds", "To print, s", "Peak GB"
    heading("10,000 items, and 100 ties a node", "Planted", "Nodes", *columns)
    for is_nested, n_nodes in itertools.product((False, True), (5_000, 50_000)):
        planted = "2 x 2 x 2 groups" if is_nested else "5 camps"
        row(planted, n_nodes, *in_fresh_process(_on_large_matrix, n_nodes, is_nested))
