"""Whether the local null's bias can account for a real share of a projection's links.

That null fits a parameter to each item from the very votes that it then treats as independent. So
it expects too much agreement on every item, and a pair's z-score is too low by about the root of
its shared items over the voters of an item.
"""

import math
from typing import Any, NamedTuple

import numpy as np
from scipy import special

from .._nulls.catalogue import null_named
from .._nulls.fit import Fit
from .._nulls.null import Null
from .._significance.corrections import Correction, Verdict
from .._significance.tally import N_BINS, Columns, Tested
from .._support.errors import warn
from .study import Study

_LEAST_INFLATION = 2.0
"""A link is suspect only if the bias multiplies its pair's chance of a false link by this much,"""
_MARGIN = 1.5
"""and if without the bias it would pass by fewer standard deviations than this."""
_REAL_SHARE = 0.05
_LINKS_CHECKED = 200


class Suspects(NamedTuple):
    n_suspect: int
    n_links: int

    @property
    def are_many(self) -> bool:
        return self.n_suspect > _REAL_SHARE * self.n_links


def suspect_links(null: Null[Any], fit: Fit, pairs: Columns, verdict: Verdict) -> Suspects:
    """Count the negative links that the bias can account for; among many, from an even sample."""
    n_links = int(np.count_nonzero(verdict.accepted))
    negative = np.flatnonzero(verdict.accepted & (pairs["sign"] < 0) & (pairs["variance"] > 0))
    if not negative.size or not null.is_biased:
        return Suspects(0, n_links)
    checked = negative[:: math.ceil(negative.size / _LINKS_CHECKED)]
    excess = null.excess_agreement(fit, pairs["u"][checked], pairs["v"][checked])
    shift = excess / np.sqrt(pairs["variance"][checked])
    # Both as the distance from the mean at which a Gaussian has such a p-value.
    needed = -special.ndtri(max(verdict.p_threshold, 1e-300) / 2)
    reached = -special.ndtri_exp(pairs["log_p"][checked] - math.log(2))
    false_chance = special.ndtr(shift - needed) + special.ndtr(-shift - needed)
    is_inflated = false_chance >= _LEAST_INFLATION * 2 * special.ndtr(-needed)
    # At a level that nearly any pair passes, no bias can double the chance.
    is_suspect = (is_inflated | (shift > 1)) & (reached - shift < needed + _MARGIN)
    return Suspects(round(is_suspect.mean() * negative.size), n_links)


def warn_of_bias(study: Study, pairs: Columns, alpha: float, verdict: Verdict | None) -> None:
    """With no verdict, judge by the links of Benjamini-Hochberg.

    That serves calibration too, which keeps the false foes out but loses the allies with them.
    """
    null, whose = null_named(study.spec.scheme, study.spec.model), "links"
    if study.fitted is None or not null.is_biased:
        return
    if verdict is None:
        candidates = np.flatnonzero(pairs["log_p"] <= math.log(alpha))
        pairs = {name: pairs[name][candidates] for name in ("u", "v", "sign", "log_p", "variance")}
        tested = Tested(pairs, np.zeros(N_BINS, dtype=np.int64), study.n_tests, study.least_log_p)
        verdict = Correction("fdr_bh", alpha).judge(tested)
        whose = f"links that Benjamini-Hochberg would accept at {alpha:g}"
    suspects = suspect_links(null, study.fitted[1], pairs, verdict)
    if not suspects.are_many:
        return
    remedy = "Use null='conditional', which has no such bias."
    if len(study.nodes) > null_named(study.spec.scheme, "conditional").most_nodes:
        remedy = "null='item' has no such bias, though it does not allow for habits."
    warn(
        "Few nodes vote on each of many items, so the local null expects too much agreement: it "
        "finds foes in noise, and misses allies. That bias can account for about "
        f"{suspects.n_suspect:,} of the {suspects.n_links:,} {whose}. {remedy}"
    )
