"""Which null model a scheme and a null name."""

from typing import NamedTuple

from .._support.arguments import choice
from .._support.errors import InputError

ZERO_DEFLATED, ZERO_INFLATED = "zero-deflated", "zero-inflated"

_MODELS = {
    "BiSCM-FT": (ZERO_DEFLATED, "local"),
    "BiSRGM-FT": (ZERO_DEFLATED, "global"),
    "BiSCM": (ZERO_INFLATED, "local"),
    "BiSRGM": (ZERO_INFLATED, "global"),
}


class NullSpec(NamedTuple):
    scheme: str
    null: str
    model: str


def null_spec(scheme: object, null: object, *, allow_naive: bool) -> NullSpec:
    scheme = choice("scheme", scheme, (ZERO_DEFLATED, ZERO_INFLATED))
    null = choice("null", null, ("local", "global", "naive", "none", *_MODELS))
    if null in ("naive", "none"):
        if not allow_naive:
            raise InputError(
                "The naive projection has no null model and makes no tests. Choose null='local' "
                "or 'global', or call signed_bipartite_projection(..., null='naive')."
            )
        return NullSpec(scheme, "naive", "naive")
    for model, (own_scheme, reach) in _MODELS.items():
        if own_scheme == scheme and null in (model, reach):
            return NullSpec(scheme, reach, model)
    raise InputError(
        f"null={null!r} belongs to scheme={_MODELS[null][0]!r}, not {scheme!r}. Change the "
        "scheme, or choose null='local' or 'global'."
    )
