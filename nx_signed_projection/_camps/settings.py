"""The options of `find_camps`, checked once."""

from dataclasses import dataclass
from typing import Any

from .._nulls.catalogue import camps_null_named, null_named
from .._nulls.spec import ZERO_DEFLATED
from .._support.arguments import recordable_seed, require_level, whole_number
from .._support.errors import InputError

_LEAST_ALPHA = 1e-5


@dataclass(frozen=True)
class Settings:
    """Pickles hold it, so it must not move."""

    null: str
    alpha: float
    depth: int
    max_camps: int | None
    seed: int
    asked_null: str | None = None
    """As the caller named it, which matters to the links of a report. Old pickles lack it."""
    min_ties: int = 1

    @classmethod
    def usual(cls, seed: Any) -> "Settings":
        """The defaults of `find_camps`."""
        return cls.checked("local", 0.05, 3, None, seed)

    @classmethod
    def checked(
        cls, null: Any, alpha: Any, depth: Any, max_camps: Any, seed: Any, min_ties: Any = 1
    ) -> "Settings":
        require_level(alpha)
        if alpha < _LEAST_ALPHA:
            raise InputError(
                f"alpha={alpha:g} is too small: the test takes 1 / alpha draws or more. The least "
                f"is {_LEAST_ALPHA:g}."
            )
        return cls(
            camps_null_named(null),
            float(alpha),
            whole_number("depth", depth),
            None if max_camps is None else whole_number("max_camps", max_camps),
            recordable_seed(seed),
            null_named(ZERO_DEFLATED, null).spec.null,
            whole_number("min_ties", min_ties),
        )
