"""What every fitted null model offers, and how its quality is measured."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from .._support.errors import FitError

_MAX_DEGREE_ERROR = 1e-8


@dataclass(frozen=True)
class Quality:
    max_abs_error: float
    max_rel_error: float
    log_likelihood: float

    @classmethod
    def of(cls, excess: np.ndarray, observed: np.ndarray, log_likelihood: float) -> "Quality":
        """Measure a fit by `excess`, its expected minus its `observed` constraints."""
        errors = np.abs(excess)
        relative = errors[observed > 0] / observed[observed > 0]
        return cls(
            float(errors.max(initial=0)), float(relative.max(initial=0)), float(log_likelihood)
        )

    def checked(self, model: str) -> "Quality":
        if not self.max_abs_error <= _MAX_DEGREE_ERROR:
            raise FitError(
                f"{model} did not converge: an expected degree is off by "
                f"{self.max_abs_error:.3g}, above the {_MAX_DEGREE_ERROR:g} allowed. "
                "null='global' and null='item' need no solver."
            )
        return self


class Fit(Protocol):
    @property
    def quality(self) -> Quality: ...

    def row_probabilities(self, row: int) -> np.ndarray:
        """A 3 x M array: the chances of a positive, a negative and no tie with each item."""
        ...
