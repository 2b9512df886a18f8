"""What a sweep keeps of its tests: the pairs with small p-values, and mere counts of the rest."""

import math
from typing import NamedTuple

import numpy as np

from .._support.compile import compiled_part

PAIR = np.dtype(
    [
        ("log_p", np.float64),
        ("mean", np.float64),
        ("variance", np.float64),
        ("u", np.int32),
        ("v", np.int32),
        ("trials", np.int32),
        ("concordant", np.int32),
        ("sign", np.int8),
    ],
    align=True,
)
"""One tested pair. `mean` and `variance` are those of its concordant count."""

Columns = dict[str, np.ndarray]
"""Pairs, as one array for each field of `PAIR`."""

N_BINS, _BINS_PER_E = 256, 4
BIN_TOPS = np.exp(-np.arange(N_BINS) / _BINS_PER_E)
BIN_BOTTOMS = np.append(BIN_TOPS[1:], 0.0)
"""The p-values that bound each bin, from 1 downward."""

MEMO = np.dtype(
    [
        ("key", np.int64),
        ("log_p", np.float64),
        ("mean", np.float64),
        ("variance", np.float64),
        ("sign", np.int64),
    ]
)
"""A remembered test; key 0 is none. A clash overwrites it, which cannot change a result."""
MEMO_SIZE = 1 << 16


class Limits(NamedTuple):
    cutoff: float
    """Pairs with a p-value up to this are kept."""
    ceiling: float
    """Others up to this are counted by bin, under their p-value or a lower bound on it."""
    least_log_p: float = math.inf
    """The smallest ln p so far, which is found exactly. Minus infinity spares that work."""


class Tested(NamedTuple):
    pairs: Columns
    bins: np.ndarray
    n_tests: int
    least_log_p: float


Progress = tuple[int, int, int, float]
"""From a kernel: the row at which it stopped, pairs written, pairs tested, the smallest ln p."""


@compiled_part
def bin_of(log_p: float) -> int:
    return int(min(-log_p * _BINS_PER_E, N_BINS - 1))


@compiled_part
def record(
    pair: np.void, i: int, j: int, n: int, c: int, log_p: float, sign: int, mean: float, var: float
) -> None:
    pair["u"], pair["v"], pair["trials"], pair["concordant"] = i, j, n, c
    pair["log_p"], pair["sign"], pair["mean"], pair["variance"] = log_p, sign, mean, var


@compiled_part
def record_known(pair: np.void, i: int, j: int, n: int, c: int, known: np.void) -> None:
    record(pair, i, j, n, c, known["log_p"], known["sign"], known["mean"], known["variance"])


@compiled_part
def remember(
    known: np.void, key: int, log_p: float, sign: int, mean: float, variance: float
) -> None:
    known["key"], known["log_p"], known["sign"] = key, log_p, sign
    known["mean"], known["variance"] = mean, variance


@compiled_part
def memo_slot(key: int) -> np.uint64:
    """Fibonacci hashing, to the 16 bits that index the memo."""
    return (np.uint64(key) * np.uint64(0x9E3779B97F4A7C15)) >> np.uint64(48)


def take(pairs: Columns, which: np.ndarray) -> None:
    """Index every column in place of the old one, which is freed as it goes."""
    for name in pairs:
        pairs[name] = pairs[name][which]


def join(chunks: list[Columns]) -> Columns:
    """Concatenate a field at a time, so that only that one is ever held twice."""
    if len(chunks) == 1:
        return chunks[0]
    return {name: np.concatenate([c.pop(name) for c in chunks]) for name in list(chunks[0])}
