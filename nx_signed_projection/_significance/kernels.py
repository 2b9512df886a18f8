"""Compiled tests of some rows against all later rows, one kernel for each kind of null."""

import math
from typing import NamedTuple

import numpy as np

from .._nulls.class_table import ClassTable, fill_probabilities
from .._support.compile import compiled, int64
from .p_values import moments, surely_above, two_sided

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

MEMO = np.dtype(
    [
        ("key", np.int64),
        ("log_p", np.float64),
        ("mean", np.float64),
        ("variance", np.float64),
        ("sign", np.int64),
    ]
)
"""A remembered test. A clash overwrites it, which costs time but cannot change a result."""


class Ties(NamedTuple):
    """The matrix by rows and by columns; `rows` and `signs` are in column order."""

    row_starts: np.ndarray
    items: np.ndarray
    position: np.ndarray
    """Where each row-order tie stands in column order. Its later rows follow it there."""
    item_starts: np.ndarray
    rows: np.ndarray
    signs: np.ndarray


class Settings(NamedTuple):
    rule: int
    min_shared: int
    cutoff: float
    """Pairs with a larger p-value are counted, but not returned."""


class Workspace(NamedTuple):
    shared: np.ndarray
    agreeing: np.ndarray
    q: np.ndarray
    r: np.ndarray
    weight: np.ndarray
    scratch: np.ndarray
    memo: np.ndarray
    ends: np.ndarray
    """For each partner, where its trials end in `q` and `r`."""
    chances: np.ndarray
    """Room for the probabilities of two row classes."""


Tally = tuple[int, int, float]
"""Pairs written, pairs tested, and the smallest ln p."""


@compiled
def _count_shared(ties: Ties, i: int, shared: np.ndarray, agreeing: np.ndarray) -> None:
    """For each later row, count the items it shares with row i, and those of the same sign."""
    for j in range(i, shared.size):
        shared[j] = agreeing[j] = 0
    rows, signs = ties.rows, ties.signs
    for tie in range(ties.row_starts[i], ties.row_starts[i + 1]):
        own = ties.position[tie]
        sign = signs[own]
        for other in range(np.uint64(own + 1), np.uint64(ties.item_starts[ties.items[tie] + 1])):
            shared[rows[other]] += 1
            agreeing[rows[other]] += signs[other] == sign


@compiled
def _record(
    pair: np.void, i: int, j: int, n: int, c: int, log_p: float, sign: int, mean: float, var: float
) -> None:
    pair["u"], pair["v"], pair["trials"], pair["concordant"] = i, j, n, c
    pair["log_p"], pair["sign"], pair["mean"], pair["variance"] = log_p, sign, mean, var


@compiled
def _remember(
    known: np.void, key: int, log_p: float, sign: int, mean: float, variance: float
) -> None:
    known["key"], known["log_p"], known["sign"] = key, log_p, sign
    known["mean"], known["variance"] = mean, variance


@compiled
def _slot(key: int) -> np.uint64:
    """Fibonacci hashing, to the 16 bits that index the memo."""
    return (np.uint64(key) * np.uint64(0x9E3779B97F4A7C15)) >> np.uint64(48)


MEMO_SIZE = 1 << 16


@compiled
def shared_items_local(
    ties: Ties,
    chances: np.ndarray,
    block: np.ndarray,
    settings: Settings,
    work: Workspace,
    out: np.ndarray,
) -> Tally:
    """BiSCM-FT. `chances` holds p+ and p- for each tie, in column order."""
    rule, min_shared, cutoff = settings
    shared, agreeing, q, r, weight, scratch, _, ends, _ = work
    rows, log_cutoff = ties.rows, math.log(cutoff)
    kept, tested, least = 0, 0, np.inf
    screen = 1.0  # Never below the smallest p so far, so that one stays exact.
    for i in block:
        _count_shared(ties, i, shared, agreeing)
        # Sort this row's trials by partner, so that each pair's are contiguous.
        total = 0
        for j in range(i + 1, shared.size):
            ends[j] = total
            total += shared[j]
        for tie in range(ties.row_starts[i], ties.row_starts[i + 1]):
            own = ties.position[tie]
            plus, minus = chances[own, 0], chances[own, 1]
            stop = ties.item_starts[ties.items[tie] + 1]
            for other in range(np.uint64(own + 1), np.uint64(stop)):
                at = ends[rows[other]]
                ends[rows[other]] += 1
                q[at] = plus * chances[other, 0] + minus * chances[other, 1]
                r[at] = plus * chances[other, 1] + minus * chances[other, 0]

        for j in range(i + 1, shared.size):
            n, c, end = int64(shared[j]), int64(agreeing[j]), int64(ends[j])
            if n < min_shared:
                continue
            tested += 1
            trials = q[end - n : end], r[end - n : end], weight[:n]
            mean, variance = moments(*trials)
            if surely_above(screen, c, mean, variance, rule):
                continue
            log_p, sign = two_sided(*trials, n, c, mean, variance, rule, scratch)
            if log_p < least:
                least, screen = log_p, max(cutoff, math.exp(log_p))
            if log_p <= log_cutoff:
                _record(out[kept], i, j, n, c, log_p, sign, mean, variance)
                kept += 1
    return kept, tested, least


@compiled
def shared_items_global(
    ties: Ties,
    chances: tuple[float, float],
    block: np.ndarray,
    settings: Settings,
    work: Workspace,
    out: np.ndarray,
) -> Tally:
    """BiSRGM-FT. `chances` holds p+ and p-, the same for every tie."""
    rule, min_shared, cutoff = settings
    shared, agreeing, q, r, weight, scratch, memo, _, _ = work
    plus, minus = chances
    agree, differ, log_cutoff = plus * plus + minus * minus, 2 * plus * minus, math.log(cutoff)
    kept, tested, least = 0, 0, np.inf
    for i in block:
        _count_shared(ties, i, shared, agreeing)
        for j in range(i + 1, shared.size):
            n, c = int64(shared[j]), int64(agreeing[j])
            if n < min_shared:
                continue
            tested += 1
            key = n * (n + 1) // 2 + c
            known = memo[_slot(key)]
            if known["key"] != key:
                size = 0
                for bit in range(30, -1, -1):
                    if n >> bit & 1:
                        q[size], r[size], weight[size] = agree, differ, 1 << bit
                        size += 1
                mean, variance = n * agree, n * agree * differ
                trials = q[:size], r[:size], weight[:size]
                log_p, sign = two_sided(*trials, n, c, mean, variance, rule, scratch)
                _remember(known, key, log_p, sign, mean, variance)
                least = min(least, log_p)
            if known["log_p"] <= log_cutoff:
                log_p, sign = known["log_p"], known["sign"]
                _record(out[kept], i, j, n, c, log_p, sign, known["mean"], known["variance"])
                kept += 1
    return kept, tested, least


class Classes(NamedTuple):
    """A free-topology model, with a column class listed once for each bit of its size."""

    table: ClassTable
    row_class: np.ndarray
    weight: np.ndarray


@compiled
def all_items(
    ties: Ties,
    classes: Classes,
    block: np.ndarray,
    settings: Settings,
    work: Workspace,
    out: np.ndarray,
) -> Tally:
    """BiSCM, and BiSRGM as its case of one class. Rows of a class should be adjacent."""
    rule, _, cutoff = settings
    shared, agreeing, q, r, _, scratch, memo, _, chances = work
    table, row_class, weight = classes
    n, log_cutoff = ties.item_starts.size - 1, math.log(cutoff)
    n_classes = table.allowed.shape[0]
    first, second = chances[0], chances[1]
    kept, tested, least = 0, 0, np.inf
    screen, mean, variance = 1.0, 0.0, 0.0
    for i in block:
        _count_shared(ties, i, shared, agreeing)
        fill_probabilities(table, row_class[i], first)
        loaded = -1
        for j in range(i + 1, shared.size):
            c = _concordant_items(ties.row_starts, n, i, j, shared[j], agreeing[j])
            tested += 1
            key = (row_class[i] * n_classes + row_class[j]) * (n + 1) + c
            known = memo[_slot(key)]
            if known["key"] != key:
                if loaded != row_class[j]:
                    loaded = row_class[j]
                    fill_probabilities(table, loaded, second)
                    _fill_trials(first, second, q, r)
                    mean, variance = moments(q, r, weight)
                log_p, sign = np.inf, 0
                if not surely_above(screen, c, mean, variance, rule):
                    log_p, sign = two_sided(q, r, weight, n, c, mean, variance, rule, scratch)
                _remember(known, key, log_p, sign, mean, variance)
                if log_p < least:
                    least, screen = log_p, max(cutoff, math.exp(log_p))
            if known["log_p"] <= log_cutoff:
                log_p, sign = known["log_p"], known["sign"]
                _record(out[kept], i, j, n, c, log_p, sign, known["mean"], known["variance"])
                kept += 1
    return kept, tested, least


@compiled
def _concordant_items(
    row_starts: np.ndarray, n_items: int, i: int, j: int, shared: int, agreeing: int
) -> int:
    """Items with the same sign from both rows, or a tie to neither."""
    either = row_starts[i + 1] - row_starts[i] + row_starts[j + 1] - row_starts[j] - shared
    return int(n_items - either + agreeing)


@compiled
def _fill_trials(first: np.ndarray, second: np.ndarray, q: np.ndarray, r: np.ndarray) -> None:
    for a in range(q.size):
        plus, minus, zero = second[0, a], second[1, a], second[2, a]
        q[a] = first[0, a] * plus + first[1, a] * minus + first[2, a] * zero
        r[a] = (
            first[0, a] * (minus + zero)
            + first[1, a] * (plus + zero)
            + first[2, a] * (plus + minus)
        )


@compiled
def signatures_only(
    ties: Ties,
    every_item: bool,
    block: np.ndarray,
    settings: Settings,
    work: Workspace,
    out: np.ndarray,
) -> Tally:
    """The naive projection: every pair whose signature is not 0."""
    shared, agreeing, n_items = work.shared, work.agreeing, ties.item_starts.size - 1
    kept = tested = 0
    for i in block:
        _count_shared(ties, i, shared, agreeing)
        for j in range(i + 1, shared.size):
            n, c = int64(shared[j]), int64(agreeing[j])
            if every_item:
                n, c = n_items, _concordant_items(ties.row_starts, n_items, i, j, n, c)
            elif n < settings.min_shared:
                continue
            tested += 1
            if 2 * c != n:
                _record(out[kept], i, j, n, c, 0.0, 1 if 2 * c > n else -1, 0.0, 0.0)
                kept += 1
    return kept, tested, 0.0
