"""Which null model a scheme and a null name."""

from typing import Any

from .._support.arguments import choice
from .._support.errors import InputError
from .conditional.cells import ConditionalCells
from .conditional.signs import ConditionalSigns
from .fixed_topology import GlobalSigns, LocalSigns
from .free_topology import GlobalCells, LocalCells
from .item import ItemCells, ItemSigns
from .naive import Naive
from .null import Null
from .spec import ZERO_DEFLATED, ZERO_INFLATED

_NULLS: tuple[Null[Any], ...] = (
    *(LocalSigns(), GlobalSigns(), ItemSigns(), ConditionalSigns()),
    *(LocalCells(), GlobalCells(), ItemCells(), ConditionalCells()),
)
_BY_MODEL = {null.spec.model: null for null in _NULLS}
_KINDS = tuple(dict.fromkeys(null.spec.null for null in _NULLS))


def null_named(scheme: object, null: object, *, allow_naive: bool = False) -> Null[Any]:
    scheme = choice("scheme", scheme, (ZERO_DEFLATED, ZERO_INFLATED))
    null = choice("null", null, (*_KINDS, "naive", "none", *_BY_MODEL))
    kinds = ", ".join(map(repr, _KINDS))
    if null in ("naive", "none"):
        if not allow_naive:
            raise InputError(
                f"The naive projection has no null model and makes no tests. Choose null={kinds}, "
                "or call signed_bipartite_projection(..., null='naive')."
            )
        return Naive(scheme)
    for found in _NULLS:
        if found.spec.scheme == scheme and null in (found.spec.model, found.spec.null):
            return found
    raise InputError(
        f"null={null!r} belongs to scheme={_BY_MODEL[null].spec.scheme!r}, not {scheme!r}. Change "
        f"the scheme, or choose null={kinds}."
    )


def null_given(null: Null[Any], given: object) -> Null[Any]:
    """The null that runs when this one is asked for together with these groups, or with None."""
    if given is None:
        return null
    if null.spec.scheme != ZERO_DEFLATED:
        raise InputError(
            "given= needs scheme='zero-deflated': it keeps each group's numbers of yes and no "
            "among the members who voted, and has no model of who is absent."
        )
    if not null.allows_for_habits:
        raise InputError(
            f"given= cannot be used with null={null.spec.null!r}, which does not allow for how "
            "loyal each node is, and so would link every rebel to every other. Use "
            "null='conditional'."
        )
    return null_named(ZERO_DEFLATED, "conditional")


def camps_null_named(null: object) -> str:
    """The name of the null that `find_camps` runs when it is asked for this one."""
    offered = {own.spec.null: own.camps_null for own in _NULLS if own.camps_null}
    return offered[choice("null", null, list(offered))]
