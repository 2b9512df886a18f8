"""Damped Newton's method with conjugate gradients, for the nulls that have parameters."""

from collections.abc import Callable
from typing import NamedTuple, Protocol

import numpy as np
from scipy.sparse.linalg import LinearOperator, cg

Operator = Callable[[np.ndarray], np.ndarray]

_MAX_STEPS = 300
_MAX_CG_STEPS = 5000
TARGET_ERROR = 2e-12
_ROUNDING_FLOOR = 1e-9
"""Below this degree error, a step that gains little has met the limit of double precision."""
_LONGEST_FIRST_STEP = 4.0


class Point(NamedTuple):
    """A negative log-likelihood and its derivatives at one parameter vector."""

    value: float
    gradient: np.ndarray
    """Expected minus observed degree, summed over the nodes that share a parameter."""
    curvature: Callable[[np.ndarray], tuple[Operator, Operator]]
    """Given a diagonal to add, the Hessian product and an approximate inverse."""


class Likelihood(Protocol):
    multiplicity: np.ndarray
    """How many nodes share each parameter."""

    def at(self, theta: np.ndarray) -> Point: ...


def within_rounding(most_ties: int) -> float:
    """A target for degrees that are sums of so many chances, each with some rounding of its own."""
    return min(max(1e-13 * most_ties, TARGET_ERROR), _ROUNDING_FLOOR)


def maximise(likelihood: Likelihood, theta: np.ndarray, target: float = TARGET_ERROR) -> np.ndarray:
    """Return the parameters with the least degree error reached. The caller judges them."""
    point = likelihood.at(theta)
    best, best_error = theta, np.inf
    reach = _LONGEST_FIRST_STEP
    for _ in range(_MAX_STEPS):
        error = float(np.abs(point.gradient / likelihood.multiplicity).max(initial=0))
        stalled = best_error < _ROUNDING_FLOOR and error > 0.7 * best_error
        gain = min(1.0, error / best_error) if best_error < np.inf else 1.0
        if error < best_error:
            best, best_error = theta, error
        if error <= target or stalled:
            break
        step = _newton_step(point, likelihood.multiplicity, error, gain, target)
        length = float(np.abs(step).max())
        if not length > 0:
            break
        scale = min(1.0, reach / length)
        # Near the maximum the gain is below the rounding of the value, so allow for that.
        ceiling = point.value + 1e-12 * (abs(point.value) + np.abs(theta).sum())
        slope = 1e-4 * float(point.gradient @ step)
        while not (point := likelihood.at(theta + scale * step)).value <= ceiling + scale * slope:
            scale /= 2
            if scale * length < 1e-12:
                return best
        theta = theta + scale * step
        reach = max(_LONGEST_FIRST_STEP, 2 * scale * length)
    return best


def _newton_step(
    point: Point, multiplicity: np.ndarray, error: float, gain: float, target: float
) -> np.ndarray:
    # The Hessian is singular, since rows can trade a constant with columns. Damping that
    # shrinks with the error cures that, and still lets forced cells run to 0 or 1.
    product, inverse = point.curvature(1e-4 * min(error, 1.0) * multiplicity)
    shape = (multiplicity.size, multiplicity.size)
    step: np.ndarray = cg(
        LinearOperator(shape, product, dtype=float),
        -point.gradient,
        # Eisenstat and Walker's rule: solve closely only once Newton's steps gain much.
        rtol=min(0.02, max(0.1 * gain**2, 0.1 * target / error)),
        maxiter=_MAX_CG_STEPS,
        M=LinearOperator(shape, inverse, dtype=float),
    )[0]
    return step
