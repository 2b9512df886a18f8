"""Checks of the arguments that several public functions share."""

import math
import numbers
import random
from collections.abc import Sequence
from typing import Any

import networkx as nx
import numpy as np

from .errors import InputError, UnsupportedGraphError, type_name

Seed = int | random.Random | np.random.Generator | np.random.RandomState | None


def choice(name: str, value: object, options: Sequence[str]) -> str:
    """Return the option that `value` spells, ignoring case and ``_`` for ``-``.

    ``None`` spells the option ``"none"``.
    """
    if value is None or isinstance(value, str):
        for option in options:
            if _fold(option) == _fold(str(value)):
                return option
    listed = ", ".join("None" if option == "none" else repr(option) for option in options)
    raise InputError(f"{name}={value!r} is not an option. Choose from {listed}.")


def _fold(text: str) -> str:
    return text.strip().lower().replace("_", "-")


def _is_integer(value: object) -> bool:
    return isinstance(value, numbers.Integral) and not isinstance(value, bool)


def is_real(value: object) -> bool:
    """Whether `value` is a finite number, which a boolean is not."""
    if not isinstance(value, numbers.Real) or isinstance(value, bool):
        return False
    try:
        return math.isfinite(value)
    except OverflowError:
        return False


def whole_number(name: str, value: Any, minimum: int = 1) -> int:
    if not _is_integer(value) or value < minimum:
        raise InputError(f"{name}={value!r} must be a whole number, at least {minimum}.")
    return int(value)


def positive_number(name: str, value: Any) -> float:
    if not is_real(value) or value <= 0:
        raise InputError(f"{name}={value!r} must be a number above 0.")
    return float(value)


def require_level(alpha: Any) -> None:
    if not is_real(alpha) or not 0 < alpha < 1:
        raise InputError(f"alpha={alpha!r} must be a number between 0 and 1, such as 0.05.")


def worker_count(n_jobs: Any) -> int | None:
    if n_jobs is None:
        return None
    if not _is_integer(n_jobs) or n_jobs == 0:
        raise InputError(f"n_jobs={n_jobs!r} must be a number of workers, or -1 for all cores.")
    return int(n_jobs)


def optional_flag(name: str, value: Any) -> bool | None:
    if value not in (None, True, False):
        raise InputError(f"{name}={value!r} is not an option. Choose from None, True, False.")
    return None if value is None else bool(value)


def random_generator(seed: Any) -> np.random.Generator:
    """Turn any seed NetworkX accepts into a generator. ``None`` leaves global state alone."""
    if seed is None or isinstance(seed, np.random.Generator):
        return np.random.default_rng(seed)
    if _is_integer(seed):
        return np.random.default_rng(int(seed) if seed >= 0 else int(seed) % 2**64)
    if seed is random or isinstance(seed, random.Random):
        return np.random.default_rng(seed.getrandbits(128))
    if isinstance(seed, nx.utils.PythonRandomInterface):  # It has floats, but no raw bits.
        return np.random.default_rng([int(seed.random() * 2**32) for _ in range(4)])
    if seed is np.random or isinstance(seed, np.random.RandomState):
        return np.random.default_rng(int.from_bytes(seed.bytes(16), "little"))
    raise InputError(
        f"seed={seed!r} must be an integer, a random.Random, a NumPy Generator or "
        "RandomState, or None."
    )


def recordable_seed(seed: Any) -> int:
    """An integer as it is, and otherwise one drawn from `seed`, small enough for any file."""
    return int(seed) if _is_integer(seed) else int(random_generator(seed).integers(2**31))


def require_simple_graph(G: object) -> None:
    if not isinstance(G, nx.Graph):
        raise InputError(f"G must be a NetworkX graph or an igraph.Graph, not {type_name(G)}.")
    if G.is_multigraph():
        raise UnsupportedGraphError(
            "G is a multigraph, but a pair can have only one sign. Decide which of the "
            "parallel edges counts, then convert with nx.Graph(G), which keeps the last."
        )
    if G.is_directed():
        raise UnsupportedGraphError(
            "G is directed. Check that opposite edges agree in sign, then convert with "
            "G.to_undirected()."
        )
