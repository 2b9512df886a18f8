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
from .._significance.corrections import Verdict
from .._significance.tally import Columns
from .._support.errors import warn
from .._support.text import counted
from .study import Study

FEW_VOTERS = "Few nodes vote on each of many items"

_LEAST_INFLATION = 2.0
"""The bias matters to a pair if it multiplies its chance of a false link by this much."""
_MARGIN, _SHIFT_ERROR = 1.5, 0.2
"""A negative link is in doubt unless, without the bias, it would pass by so many standard
deviations. The estimate of the bias may be too low by the second, as a share."""
_REAL_SHARE = 0.05
_PAIRS_CHECKED = 200


class Suspects(NamedTuple):
    n_foes: int
    """Negative links that the bias can account for."""
    n_allies: int
    """Positive links that it may have hidden."""
    n_links: int

    @property
    def are_many(self) -> bool:
        return self.n_foes + self.n_allies > _REAL_SHARE * self.n_links


def suspect_links(null: Null[Any], fit: Fit, pairs: Columns, verdict: Verdict) -> Suspects:
    """Among many pairs, the counts are estimated from an even sample."""
    n_links = int(np.count_nonzero(verdict.accepted))
    is_foe = verdict.accepted & (pairs["sign"] < 0)
    is_near_miss = ~verdict.accepted & (pairs["sign"] > 0)
    candidates = [np.flatnonzero(own & (pairs["variance"] > 0)) for own in (is_foe, is_near_miss)]
    samples = [own[:: own.size // _PAIRS_CHECKED + 1] for own in candidates]
    checked = {name: own[np.concatenate(samples)] for name, own in pairs.items()}
    if not null.is_biased or not checked["u"].size:
        return Suspects(0, 0, n_links)

    # All in standard deviations of a pair's count.
    sd = np.sqrt(checked["variance"])
    shift = null.agreement_bias(fit, checked["u"], checked["v"]) / sd
    needed = -special.ndtri(max(verdict.p_threshold, 1e-300) / 2)
    by_p_value = -special.ndtri_exp(checked["log_p"] - math.log(2))
    reached = np.minimum(np.abs(checked["concordant"] - checked["mean"]) / sd, by_p_value)

    false_chance = special.ndtr(shift - needed) + special.ndtr(-shift - needed)
    # At a level that most pairs pass, no bias can double the chance.
    matters = (false_chance >= _LEAST_INFLATION * 2 * special.ndtr(-needed)) | (shift > 1)
    is_in_doubt = reached - (1 + _SHIFT_ERROR) * shift < needed + _MARGIN
    is_suspect = matters & np.where(checked["sign"] < 0, is_in_doubt, reached + shift >= needed)
    n_foes, n_allies = (
        round(found.sum() * own.size / max(found.size, 1))
        for found, own in zip(np.split(is_suspect, [samples[0].size]), candidates, strict=True)
    )
    return Suspects(n_foes, n_allies, n_links)


def warn_of_bias(study: Study, pairs: Columns, alpha: float, verdict: Verdict | None) -> None:
    """With no verdict, judge by the links of Benjamini-Hochberg.

    That serves calibration too, which keeps the false foes out but loses the allies with them.
    """
    null, whose = null_named(study.spec.scheme, study.spec.model), "links"
    if study.fitted is None or not null.is_biased:
        return
    if verdict is None:
        pairs, verdict = study.plain_verdict(pairs, alpha)
        whose = f"links that Benjamini-Hochberg would accept at {alpha:g}"
    suspects = suspect_links(null, study.fitted[1], pairs, verdict)
    if not suspects.are_many:
        return
    remedy = "Use null='conditional', which has no such bias."
    if len(study.nodes) > null_named(study.spec.scheme, "conditional").most_nodes:
        remedy = "null='item' has no such bias, though it does not allow for habits."
    effects = []
    if suspects.n_foes:
        effects.append(f"account for about {suspects.n_foes:,} of the {suspects.n_links:,} {whose}")
    if suspects.n_allies:
        effects.append(f"hide {counted(suspects.n_allies, 'positive link')} or more")
    warn(
        f"{FEW_VOTERS}, so the local null expects too much agreement: it "
        f"finds foes in noise, and misses allies. Here that can {', and '.join(effects)}. {remedy}"
    )
