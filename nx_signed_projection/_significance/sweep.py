"""Tests all pairs, block by block."""

import math

import numpy as np

from .._support.progress import progress_bar
from .job import Job, run_block
from .pilot import BYTES_PER_KEPT_PAIR, Plan, too_many_candidates
from .tally import N_BINS, Columns, Limits, Tested, join, take
from .workers import Workers

ROUNDING_MARGIN = 1 + 1e-7
"""Keeps a p-value that is at a limit but for rounding; the correction decides."""


def sweep(job: Job, plan: Plan, team: Workers, progress: bool | None) -> Tested:
    """Return the kept pairs, sorted by their two rows, and the counts of the others."""
    limits = Limits(plan.cutoff * ROUNDING_MARGIN, plan.ceiling * ROUNDING_MARGIN)
    tasks = [(rows, limits) for rows in job.blocks(plan.kept_share)]
    chunks: list[Columns] = []
    bins, n_kept, n_tests, least = np.zeros(N_BINS, dtype=np.int64), 0, 0, math.inf
    with progress_bar("Testing pairs", len(tasks), progress) as advance:
        for tested in team.map(run_block, job, tasks):
            chunks.append(tested.pairs)
            bins += tested.bins
            n_kept += tested.pairs["u"].size
            n_tests, least = n_tests + tested.n_tests, min(least, tested.least_log_p)
            if n_kept * BYTES_PER_KEPT_PAIR > plan.room:
                raise too_many_candidates(n_kept, "over ")
            advance()
    pairs = join(chunks)
    if job.original_row is not None:
        take(pairs, np.argsort(pairs["u"].astype(np.int64) * job.cost.size + pairs["v"]))
    return Tested(pairs, bins, n_tests, least)
