"""How often each sentence about a person is printed, where it is false and where it is true."""

import numpy as np

import nx_signed_projection as nsp

from ..camps.people import BETWEEN, CROSSING, UNLIKE, chamber, named
from ..histories import history
from .measure import heading, row

SIZES = {5: 100, 9: 100, 30: 100, 100: 60, 500: 20}
"""Nodes, and draws."""
FINDINGS = CROSSING, BETWEEN, UNLIKE


def run():
    rng = np.random.default_rng(1)
    heading(f"Percent of draws that name anyone: {' / '.join(FINDINGS)}", "Data", *SIZES)
    for kind, habit in (
        ("noise", 0.7),
        ("camps", 0.7),
        ("camps", 1.5),
        ("sparse", 0.7),
        ("unattached", 0.7),
    ):
        cells = []
        for n, n_draws in SIZES.items():
            found = [named(chamber(n, rng, kind, habit=habit)) for _ in range(n_draws)]
            cells.append(
                " / ".join(
                    f"{100 * np.mean([bool(own[k]) for own in found]):.0f}" for k in FINDINGS
                )
            )
        row(f"{kind}, habits {habit}", *cells)
    heading("Percent of 20 draws that name the planted node", "Finding", *SIZES)
    for finding in FINDINGS:
        found = [
            [0 in named(chamber(n, rng, "camps", planted=finding))[finding] for _ in range(20)]
            for n in SIZES
        ]
        row(finding, *(f"{100 * np.mean(own):.0f}" for own in found))

    heading("Percent of 20 draws that speak of eras", "Data", *SIZES)
    for are_eras in (False, True):
        found = [[_speaks_of_eras(n, are_eras, rng) for _ in range(20)] for n in SIZES]
        row(
            "two eras" if are_eras else "parties with turnover",
            *(f"{100 * np.mean(own):.0f}" for own in found),
        )


def _speaks_of_eras(n, are_eras, rng):
    truth = history(rng, n_seats=n, n_days=40)
    if are_eras:
        is_late = np.arange(len(truth.votes))[:, None] % 2 == 1
        truth.votes[is_late != (truth.days >= 20)] = 0
    [G] = nsp.split_by_period(truth.votes, [], time=truth.days).values()
    return "eras" in str(nsp.find_camps(G, depth=1, seed=0))
