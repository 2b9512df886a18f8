"""Agreement between two partitions."""

import math
from collections import Counter
from collections.abc import Hashable, Iterable
from typing import NamedTuple

from .._signed_graph import Communities, block_of_each_node
from .._support.errors import InputError

__all__ = ["compare_partitions"]


class _ThreeIndices(NamedTuple):
    wallace: float
    rand: float
    jaccard: float


class PartitionAgreement(_ThreeIndices):
    """Unpacks as three values. The adjusted Rand index is an attribute only."""

    adjusted_rand: float = math.nan
    """NaN in a pickle of version 0.1, which did not hold it."""


def compare_partitions(reference: Communities, other: Communities) -> PartitionAgreement:
    """Compare two partitions of the same nodes by their pairs of nodes.

    Parameters
    ----------
    reference, other : iterable of sets

    Returns
    -------
    wallace, rand, jaccard : float
        A named tuple. Wallace is asymmetric: of the pairs together in `other`, the share that
        is together in `reference`. Rand is the share of all pairs that both treat alike.
        Jaccard is the share together in both, of those together in either. A share of no pairs
        is 1. The attribute ``adjusted_rand`` is Hubert and Arabie's index: 1 for equal
        partitions, and 0 on average for unrelated ones.

    Examples
    --------
    >>> import nx_signed_projection as nsp
    >>> nsp.compare_partitions([{1, 2, 3}, {4}], [{1, 2}, {3, 4}])
    PartitionAgreement(wallace=0.5, rand=0.5, jaccard=0.25)
    >>> nsp.compare_partitions([{1, 2, 3}, {4}], [{1, 2}, {3, 4}]).adjusted_rand
    0.0
    """
    first, second = block_of_each_node(reference, "reference"), block_of_each_node(other, "other")
    for name, own, rest in (("reference", first, second), ("other", second, first)):
        for node in own:
            if node not in rest:
                raise InputError(f"Node {node!r} is only in {name}. Both need the same nodes.")
    in_both = _pairs_together((block, second[node]) for node, block in first.items())
    in_reference, in_other = _pairs_together(first.values()), _pairs_together(second.values())
    in_either = in_reference + in_other - in_both
    n_pairs = len(first) * (len(first) - 1) // 2
    shares = (in_both, in_other), (n_pairs - in_either + in_both, n_pairs), (in_both, in_either)
    agreement = PartitionAgreement(*(part / whole if whole else 1.0 for part, whole in shares))
    by_chance = 2 * in_reference * in_other
    most = (in_reference + in_other) * n_pairs - by_chance
    agreement.adjusted_rand = (2 * in_both * n_pairs - by_chance) / most if most else 1.0
    return agreement


def _pairs_together(labels: Iterable[Hashable]) -> int:
    return sum(size * (size - 1) // 2 for size in Counter(labels).values())
