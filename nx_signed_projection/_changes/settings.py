"""The options of `find_changes`, checked once."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

from .._support.arguments import require_level
from .._support.errors import InputError, type_name

LEAST_ALPHA = 1e-4


@dataclass(frozen=True)
class Settings:
    """Pickles hold it, so it must not move."""

    alpha: float
    by: Hashable
    identity: Hashable
    seed: int
    subject: Hashable = None

    @classmethod
    def checked(cls, alpha: Any, by: Any, identity: Any, seed: int, subject: Any) -> "Settings":
        require_level(alpha)
        if alpha < LEAST_ALPHA:
            raise InputError(
                f"alpha={alpha:g} is too small to look for changes: a test takes some times "
                f"1 / alpha shuffles for each node. The least is {LEAST_ALPHA:g}."
            )
        for name, value in ("by", by), ("identity", identity), ("subject", subject):
            if not isinstance(value, Hashable):
                whose = "items" if name == "subject" else "nodes"
                raise InputError(
                    f"{name} must name an attribute of the {whose}, not be a {type_name(value)}. "
                    "Give them one with nx.set_node_attributes."
                )
        return cls(float(alpha), by, identity, seed, subject)
