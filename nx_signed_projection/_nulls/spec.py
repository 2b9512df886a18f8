"""The names of a null model."""

from typing import NamedTuple

ZERO_DEFLATED, ZERO_INFLATED = "zero-deflated", "zero-inflated"


class NullSpec(NamedTuple):
    scheme: str
    null: str
    model: str
