"""The path that every projection takes: fit the null, test the pairs, judge them."""

import math
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse

from .._biadjacency import Biadjacency
from .._nulls.fit import Fit
from .._nulls.groups import with_groups
from .._nulls.null import Shuffler
from .._nulls.spec import NullSpec
from .._significance.calibration import Calibration, default_samples
from .._significance.corrections import Correction, Verdict
from .._significance.job import Job, compile_kernel, make_job
from .._significance.pilot import Demand, plan_sweep
from .._significance.sweep import sweep
from .._significance.tally import Columns, Tested
from .._significance.workers import Workers, workers
from .._support.errors import warn
from .._support.memory import FEWER_TIES, out_of_memory
from .options import KEEP_ALL, Options


@dataclass(frozen=True, eq=False)
class Study:
    """The tested pairs, and all that a result needs to say how they were tested."""

    nodes: dict[Hashable, dict[Any, Any]]
    pairs: Columns
    spec: NullSpec
    tail: str
    method: str
    min_shared: int
    n_tests: int
    least_log_p: float
    fit_error: float
    fitted: tuple[sparse.csr_array, Fit] | None = None
    """What calibration draws from. Pickles of version 0.1 lack it."""
    given: dict[str, Any] | None = None
    """What is recorded of the groups that the null knew."""

    def plain_verdict(self, pairs: Columns, alpha: float) -> tuple[Columns, Verdict]:
        """The pairs with p <= alpha, and what Benjamini-Hochberg makes of them."""
        candidates = np.flatnonzero(pairs["log_p"] <= math.log(alpha))
        pairs = {name: own[candidates] for name, own in pairs.items()}
        return pairs, Correction("fdr_bh", alpha).judge_all(pairs["log_p"], self.n_tests)


@dataclass(frozen=True, eq=False)
class Inquiry:
    """One matrix under one fitted null."""

    matrix: sparse.csr_array
    fit: Fit
    options: Options

    @cached_property
    def job(self) -> Job:
        return make_job(self.matrix, self.options.null.trials(self.fit), self.options.rule)

    @cached_property
    def shuffler(self) -> Shuffler:
        return self.options.null.shuffler(self.matrix, self.fit)

    @cached_property
    def correction(self) -> Correction:
        """As it is applied and recorded."""
        given = self.options.correction
        if self.options.is_naive:
            return Correction("none", given.alpha)
        if given.is_calibrated and given.n_samples is None:
            return given._replace(n_samples=default_samples(self.job, given.alpha))
        return given

    def judge(self, tested: Tested, team: Workers) -> Verdict:
        if not self.correction.is_calibrated:
            return self.correction.judge(tested)
        return Calibration(
            self.job, self.matrix, self.shuffler, self.correction, team, self.options.progress
        ).judge(tested)


@out_of_memory("The projection", FEWER_TIES)
def run_study(
    data: Biadjacency,
    options: Options,
    demand: Demand,
    reconsider: Callable[[Inquiry, Tested], Inquiry] = lambda inquiry, _: inquiry,
) -> tuple[Study, Inquiry, Verdict | None]:
    """Test every pair, and keep those that may be links. There is no verdict if all are kept.

    `reconsider` may change the correction once the tests are made.
    """
    data = with_groups(data, options.given)
    inquiry = Inquiry(data.matrix, options.null.fit(data), options)
    job, verdict = inquiry.job, None
    correction = KEEP_ALL if options.is_naive else options.correction
    with workers(options.n_jobs) as team:
        if team.are_local:
            compile_kernel(job)  # On this thread, where Ctrl-C is heard.
        plan = plan_sweep(job, correction, demand, team)
        tested = sweep(job, plan, team, options.progress)
        if correction is not KEEP_ALL:
            inquiry = reconsider(inquiry, tested)
            verdict = inquiry.judge(tested, team)
            if verdict.reach > plan.cutoff:
                plan = plan._replace(cutoff=verdict.reach, ceiling=verdict.reach, kept_share=1.0)
                del tested, verdict
                tested = sweep(job, plan, team, options.progress)
                verdict = inquiry.judge(tested, team)
    if tested.least_log_p == -math.inf:
        warn(
            f"tail='paper' gave p = 0 to {np.isneginf(tested.pairs['log_p']).sum():,} pairs: it "
            "leaves the observed count out of the upper tail, so a pair that agrees as much as "
            "it can is linked however little it shares. tail='inclusive' is a valid test."
        )
    study = Study(
        nodes=data.nodes,
        pairs=tested.pairs,
        spec=options.null.spec,
        tail=options.tail,
        method=options.method,
        min_shared=options.min_shared,
        n_tests=tested.n_tests,
        least_log_p=tested.least_log_p,
        fit_error=inquiry.fit.quality.max_abs_error,
        fitted=(data.matrix, inquiry.fit),
        given=data.groups.record if data.groups else None,
    )
    return study, inquiry, verdict
