"""Chooses between Benjamini-Hochberg and calibration, after one fit and one sweep."""

import math
from dataclasses import replace

import numpy as np
from scipy import sparse

from .._biadjacency import Biadjacency
from .._significance.corrections import Correction
from .._significance.tally import Tested
from .links import ProjectionLinks, link_demand, validated
from .options import Options
from .study import Inquiry, run_study

_LEAST_ROOM = 0.1
"""Calibration must be able to add this share to the links of Benjamini-Hochberg."""
_MOST_SHIFT = 0.3
"""In standard deviations. It turns a test at 5% into one at 6%."""


def links_calibrated_where_it_helps(
    data: Biadjacency, options: Options, *, as_graph: bool = True
) -> ProjectionLinks:
    """Like `find_links`, but a calibrated correction in `options` is used only where it can help.

    Otherwise Benjamini-Hochberg is, and ``graph["correction"]`` says which. Any other correction
    in `options` is applied as it is.
    """
    demand = link_demand(options.is_naive, as_graph=as_graph)
    study, inquiry, verdict = run_study(data, options, demand, _plain_if_enough)
    return validated(study, study.pairs, inquiry.correction, verdict)


def _plain_if_enough(inquiry: Inquiry, tested: Tested) -> Inquiry:
    """A calibrated link has p <= alpha, so the number of such pairs bounds what it can add."""
    if not inquiry.options.correction.is_calibrated or fit_shift(inquiry.matrix) > _MOST_SHIFT:
        return inquiry
    plain = Correction("fdr_bh", inquiry.options.correction.alpha)
    n_links = np.count_nonzero(plain.judge(tested).accepted)
    n_kept = np.count_nonzero(tested.pairs["log_p"] <= math.log(plain.alpha))
    if n_kept + tested.bins.sum() > (1 + _LEAST_ROOM) * n_links:
        return inquiry
    return replace(inquiry, options=replace(inquiry.options, correction=plain))


def fit_shift(matrix: sparse.csr_array) -> float:
    """About how far fitting the items can move a pair's count, in standard deviations.

    Given an item's total, two of its h votes have a correlation of -1 / (h - 1). The local null's
    p-values ignore that, so among few nodes with many items they find foes in noise. Draws do not.
    """
    others = np.bincount(matrix.indices, minlength=matrix.shape[1]) - 1.0
    squares = np.divide(1, others**2, out=np.zeros_like(others), where=others > 0)
    return math.sqrt((abs(matrix) @ squares).max(initial=0))
