"""Lets the data choose what the user left open: the null, and whether to calibrate."""

import math
from dataclasses import replace

import numpy as np

from .._biadjacency import Biadjacency
from .._nulls.catalogue import null_named
from .._significance.corrections import Correction
from .._significance.tally import Tested
from .bias import suspect_links
from .links import ProjectionLinks, link_demand, validated
from .options import Options
from .study import Inquiry, run_study

_LEAST_ROOM = 0.1
"""Calibration must be able to add this share to the links of Benjamini-Hochberg."""


class _BiasedNullError(Exception):
    """Ends a study before it is calibrated in vain."""


def links_by_the_data(
    data: Biadjacency, options: Options, *, chooses_null: bool, chooses_correction: bool
) -> ProjectionLinks:
    """Like `find_links`, with two choices that the result's ``graph`` records.

    With `chooses_null`, the conditional null replaces one that would warn of its bias. With
    `chooses_correction`, Benjamini-Hochberg replaces calibration where that can add little.
    """

    def reconsider(inquiry: Inquiry, tested: Tested) -> Inquiry:
        plain = options.correction
        if plain.is_calibrated:
            plain = Correction("fdr_bh", plain.alpha)
        verdict = plain.judge(tested)
        if (
            chooses_null
            and suspect_links(options.null, inquiry.fit, tested.pairs, verdict).are_many
        ):
            raise _BiasedNullError
        # A calibrated link has p <= alpha, so the number of such pairs bounds what it can add.
        n_kept = np.count_nonzero(tested.pairs["log_p"] <= math.log(plain.alpha))
        has_room = n_kept + tested.bins.sum() > (1 + _LEAST_ROOM) * verdict.accepted.sum()
        if has_room or not chooses_correction:
            return inquiry
        return replace(inquiry, options=replace(options, correction=plain))

    demand = link_demand(options.is_naive, as_graph=False)
    try:
        study, inquiry, verdict = run_study(data, options, demand, reconsider)
        return validated(study, study.pairs, inquiry.correction, verdict)
    except _BiasedNullError:
        options = replace(options, null=null_named(options.null.spec.scheme, "conditional"))
    return links_by_the_data(
        data, options, chooses_null=False, chooses_correction=chooses_correction
    )
