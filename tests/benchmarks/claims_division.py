"""How often each sentence about a division is said, where it is true and where it is false."""

import numpy as np

from .. import divisions
from ..known_groups import TRIAL, votes_and_groups
from .measure import heading, row

SIZES = {5: 40, 9: 40, 30: 40, 100: 20, 500: 5}
"""Nodes, and draws."""


def run():
    sentences()
    doubt()


def sentences():
    heading("Share of draws, by the number of nodes", "Votes", "Words", "True", *SIZES)
    for name, (_, truths) in divisions.CASES.items():
        by_size = [divisions.rates(name, n_nodes, n_draws) for n_nodes, n_draws in SIZES.items()]
        for words, is_true in truths.items():
            row(name, words, "yes" if is_true else "no", *(f"{own[words]:.0%}" for own in by_size))


def doubt(n_seeds=6, n_draws=20):
    columns = "Splits", "Doubtful", "Other seeds make those", "And the rest"
    heading(f"Splits at all levels, with {n_seeds} seeds", "Votes", *columns)
    rng = np.random.default_rng(25)
    data = {name: [votes_and_groups(name)[0]] for name in (*TRIAL, "polis-taxes")}
    data["weak camps"] = [divisions.camps(40, rng, 0.5) for _ in range(n_draws)]
    data["continua"] = [divisions.continuum(60, rng) for _ in range(n_draws)]
    for name, matrices in data.items():
        splits = [split for B in matrices for split in divisions.splits_by_seed(B, n_seeds)]
        kinds = [[share for doubted, share in splits if doubted == kind] for kind in (True, False)]
        shares = (f"{np.mean(own):.0%}" if own else "" for own in kinds)
        row(name, len(splits), len(kinds[0]), *shares)
