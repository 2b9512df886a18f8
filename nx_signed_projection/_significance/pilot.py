"""Tests a spread of rows first, to choose what a large sweep keeps, or to refuse it at once."""

import math
from typing import NamedTuple

import numpy as np

from .._support.memory import available_bytes, fits, too_large
from .corrections import Correction
from .job import Job, run_block
from .tally import BIN_BOTTOMS, BIN_TOPS, Limits
from .workers import Workers

BYTES_PER_KEPT_PAIR = 90
"""The peak while pairs are gathered, sorted and corrected."""

_PILOT_ROWS = 96
_SPARE_PAIRS = 250_000
"""So many pairs may be kept by chance alone, which makes a second sweep rare."""
_HEADROOM, _CALIBRATED_HEADROOM = 3, 30
"""How far above the pilot's threshold the cutoff lies. Calibration raises a threshold much."""


class Demand(NamedTuple):
    """What the caller will build from the links."""

    what: str
    """For the refusal, with ``{}`` for the count."""
    way_out: str
    bytes_each: int


class Plan(NamedTuple):
    cutoff: float
    ceiling: float
    """As in `Limits`."""
    kept_share: float = 1.0
    room: float = math.inf
    """The bytes that the kept pairs may take."""


def plan_sweep(job: Job, correction: Correction, demand: Demand, team: Workers) -> Plan:
    """A wrong guess at the cutoff costs a second sweep, but never changes the result."""
    alpha, most_pairs, n_rows = correction.alpha, float(job.most_pairs.sum()), job.cost.size
    surely_fits = fits(most_pairs * (BYTES_PER_KEPT_PAIR + demand.bytes_each))
    if surely_fits and most_pairs * alpha <= _SPARE_PAIRS:
        return Plan(alpha, alpha)
    step, limits = max(1, n_rows // _PILOT_ROWS), Limits(0.0, alpha, -math.inf)
    tasks = [(range(row, row + 1), limits) for row in range(step // 2, n_rows, step)]
    pilot = list(team.map(run_block, job, tasks))
    bins = np.array([tested.bins for tested in pilot]) * (n_rows / len(pilot))
    bins[:, -1] += [tested.pairs["u"].size * n_rows / len(pilot) for tested in pilot]  # p = 0
    n_tests = max(1, sum(tested.n_tests for tested in pilot) * n_rows // len(pilot))
    threshold = correction.reach(bins.sum(axis=0), 0, n_tests)
    headroom = _CALIBRATED_HEADROOM if correction.is_calibrated else _HEADROOM
    threshold = alpha if correction.name == "none" else threshold  # No guess is needed.
    cutoff = min(alpha, max(_SPARE_PAIRS / n_tests, headroom * threshold))

    def clearly_too_many(limit: float, bytes_each: int) -> float:
        """The estimated number of pairs up to `limit` if they cannot fit, and otherwise 0."""
        shares = bins[:, limit >= BIN_TOPS].sum(axis=1)
        standard_error = shares.std() * np.sqrt(shares.size)
        is_hopeless = not fits((shares.sum() - 3 * standard_error) * bytes_each)
        return float(f"{shares.sum():.2g}") * is_hopeless

    if count := clearly_too_many(threshold, demand.bytes_each):
        what = demand.what.format(f"about {count:,.0f}")
        raise too_large(count * demand.bytes_each, what, demand.way_out)
    if count := clearly_too_many(cutoff, BYTES_PER_KEPT_PAIR):
        raise too_many_candidates(count, "about ")
    kept_share = bins[:, cutoff > BIN_BOTTOMS].sum() / max(most_pairs, 1)
    return Plan(cutoff, alpha, kept_share, math.inf if surely_fits else available_bytes())


def too_many_candidates(count: float, qualifier: str) -> Exception:
    return too_large(
        count * BYTES_PER_KEPT_PAIR,
        f"Holding {qualifier}{count:,.0f} pairs",
        "signed_projection_links holds only the pairs that could be links: lower alpha, use "
        "null='local', raise min_shared, or project fewer nodes.",
    )
