"""Agreement between two partitions."""

from collections import Counter
from collections.abc import Hashable, Iterable
from typing import NamedTuple

from .._signed_graph import Communities, block_of_each_node
from .._support.errors import InputError

__all__ = ["compare_partitions"]


class PartitionAgreement(NamedTuple):
    wallace: float
    rand: float
    jaccard: float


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
        is 1.

    Examples
    --------
    >>> import nx_signed_projection as nsp
    >>> nsp.compare_partitions([{1, 2, 3}, {4}], [{1, 2}, {3, 4}])
    PartitionAgreement(wallace=0.5, rand=0.5, jaccard=0.25)
    """
    first, second = block_of_each_node(reference, "reference"), block_of_each_node(other, "other")
    for name, own, rest in (("reference", first, second), ("other", second, first)):
        for node in own:
            if node not in rest:
                raise InputError(f"Node {node!r} is only in {name}. Both need the same nodes.")
    in_both = _pairs_together((block, second[node]) for node, block in first.items())
    in_other = _pairs_together(second.values())
    in_either = _pairs_together(first.values()) + in_other - in_both
    n_pairs = len(first) * (len(first) - 1) // 2
    shares = (in_both, in_other), (n_pairs - in_either + in_both, n_pairs), (in_both, in_either)
    return PartitionAgreement(*(part / whole if whole else 1.0 for part, whole in shares))


def _pairs_together(labels: Iterable[Hashable]) -> int:
    return sum(size * (size - 1) // 2 for size in Counter(labels).values())
