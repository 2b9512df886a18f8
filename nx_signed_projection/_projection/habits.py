"""Whether a null that allows for habits has taken the data's main split for one.

Where one side says yes to nearly everything and the other does not, a node's side is its rate of
yes, and such a null explains the split away.
"""

import numpy as np
from scipy import sparse, special

from .._nulls.catalogue import null_named
from .._significance.corrections import Verdict
from .._significance.tally import Columns
from .._support.components import components
from .._support.errors import warn
from .._support.labels import node_label
from .study import Study

SPLIT_IS_HABIT = "Much of what sets the nodes apart is how often they say yes"

_LEAST_EXPLAINED = 1 / 3
"""Of the variation within items, by the nodes' means. It is below a fifth in ordinary chambers."""
_LEAST_PART = 0.1
"""Of the ties. Chambers that share no item are judged apart."""
_ROWS_CHECKED = 100


def warn_of_habits(study: Study, pairs: Columns, alpha: float, verdict: Verdict | None) -> None:
    """Warn if the item null would link most pairs, and over twice as many as were linked.

    With no verdict, judge by the links of Benjamini-Hochberg.
    """
    null = null_named(study.spec.scheme, study.spec.model)
    if study.fitted is None or study.given or not study.n_tests or not null.allows_for_habits:
        return
    matrix = study.fitted[0]
    n_ties = np.diff(matrix.indptr)
    rows = np.repeat(np.arange(n_ties.size, dtype=np.int32), n_ties)
    n_voters = np.bincount(matrix.indices, minlength=matrix.shape[1])
    balance = np.bincount(matrix.indices, matrix.data, matrix.shape[1])
    centred = matrix.data - (balance / np.maximum(n_voters, 1))[matrix.indices]
    explained = np.bincount(rows, centred, n_ties.size) ** 2 / np.maximum(n_ties, 1)
    variation = np.bincount(rows, centred**2, n_ties.size)
    # The mean of the product of two signs that are drawn from an item's, without replacement.
    alike = (balance**2 - n_voters) / np.maximum(n_voters * (n_voters - 1.0), 1)

    part_of = components(rows, matrix.indices + n_ties.size, sum(matrix.shape))[: n_ties.size]
    for part in np.flatnonzero(np.bincount(part_of, n_ties) > _LEAST_PART * matrix.nnz):
        members = np.flatnonzero(part_of == part)
        if explained[members].sum() <= _LEAST_EXPLAINED * variation[members].sum():
            continue
        if verdict is None:
            pairs, verdict = study.plain_verdict(pairs, alpha)
        p_threshold = max(verdict.p_threshold, alpha / study.n_tests)
        sample = matrix[members[:: members.size // _ROWS_CHECKED + 1]]
        p_values = _rough_item_p_values(sample, alike, study.min_shared)
        n_pairs = members.size * (members.size - 1) // 2
        n_links = np.count_nonzero(part_of[pairs["u"][verdict.accepted]] == part)
        share = np.mean(p_values <= p_threshold) if p_values.size else 0.0
        if share > max(0.5, 2 * n_links / n_pairs):
            where = ""
            if n_ties[members].sum() < matrix.nnz:
                label = node_label(*list(study.nodes.items())[members[0]])
                where = f" in the separate part of the data that has {label!r}"
            warn(
                f"{SPLIT_IS_HABIT}, and the {study.spec.null} null takes that for habit: it links "
                f"{n_links:,} of the {n_pairs:,} pairs{where}. If saying yes is itself taking a "
                "side, as where a majority passes its own bills, use null='item', which would link "
                "most of those pairs."
            )


def _rough_item_p_values(rows: sparse.csr_array, alike: np.ndarray, min_shared: int) -> np.ndarray:
    """Of every pair of these rows under the item null, by the Gaussian approximation."""
    signs = rows.astype(float)
    tied, pairs = abs(signs), np.triu_indices(rows.shape[0], 1)
    shared, mean, variance = (
        (tied.multiply(per_item) @ tied.T).toarray()[pairs]
        for per_item in (np.ones(alike.size), alike, 1 - alike**2)
    )
    deviation = np.abs((signs @ signs.T).toarray()[pairs] - mean) - 1  # Signatures step by 2.
    p_values = 2 * special.ndtr(-deviation / np.sqrt(np.maximum(variance, 1e-12)))
    return np.where(shared >= min_shared, p_values, 1.0)
