"""Random draws inside kernels, from a state that the caller owns."""

import math

import numpy as np

from .compile import compiled_part

HEAT_BATH_REACH = 10.0
"""An option this many temperatures above the best is never drawn."""


def new_stream(rng: np.random.Generator) -> np.ndarray:
    return rng.integers(2**64, size=1, dtype=np.uint64)


@compiled_part
def uniform(stream: np.ndarray) -> float:
    """The next number of a SplitMix64 sequence, in [0, 1)."""
    stream[0] += np.uint64(0x9E3779B97F4A7C15)
    z = stream[0]
    z = (z ^ (z >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    z = (z ^ (z >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return float(((z ^ (z >> np.uint64(31))) >> np.uint64(11)) * 2.0**-53)


@compiled_part
def below(stream: np.ndarray, n: int) -> int:
    return int(uniform(stream) * n)


@compiled_part
def heat_bath(
    costs: np.ndarray, n_options: int, temperature: float, margin: float, stream: np.ndarray
) -> int:
    """Draw an option by its Boltzmann weight.

    At temperature 0, take the cheapest, but leave option 0 only to gain more than `margin`.
    """
    best = 0
    for option in range(1, n_options):
        if costs[option] < costs[best]:
            best = option
    if temperature == 0:
        return best if costs[best] < costs[0] - margin else 0
    chosen, total = best, 1.0
    for option in range(n_options):
        excess = costs[option] - costs[best]
        if option != best and excess < HEAT_BATH_REACH * temperature:
            weight = math.exp(-excess / temperature)
            total += weight
            if uniform(stream) * total < weight:
                chosen = option
    return chosen
