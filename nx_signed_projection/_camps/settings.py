"""The options of `find_camps`, checked once."""

from dataclasses import dataclass
from typing import Any

from .._support.arguments import choice, is_real, recordable_seed, whole_number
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

    @classmethod
    def checked(cls, null: Any, alpha: Any, depth: Any, max_camps: Any, seed: Any) -> "Settings":
        if not is_real(alpha) or not 0 < alpha < 1:
            raise InputError(f"alpha={alpha!r} must be a number between 0 and 1, such as 0.05.")
        if alpha < _LEAST_ALPHA:
            raise InputError(
                f"alpha={alpha:g} is too small: the test takes 1 / alpha draws or more. The least "
                f"is {_LEAST_ALPHA:g}."
            )
        return cls(
            choice("null", null, ("local", "item")),
            float(alpha),
            whole_number("depth", depth),
            None if max_camps is None else whole_number("max_camps", max_camps),
            recordable_seed(seed),
        )
