"""Compiled tests under the zero-deflated scheme, of some rows against all later rows."""

import math
from typing import NamedTuple

import numpy as np

from .._nulls.fourier import Dependence, joint_chances
from .._support.compile import compiled, compiled_part, int64
from .p_values import PAPER, Rule, surely_above, two_sided
from .row_bits import RowBits, count_by_bits, write_trials
from .tails import moments
from .tally import Limits, Progress, bin_of, memo_slot, record, record_known, remember
from .ties import Ties, begin_row, count_shared, next_tile, take_counts
from .window import CLOSE_UP_TO, add_trial, take_bound
from .workspace import Workspace


class TieChances(NamedTuple):
    """`TieTrials` in column order, and rounded for the windows."""

    first: np.ndarray
    second: np.ndarray
    rounded: np.ndarray
    """`second` in single precision; empty if pairs share too many items for windows to pay."""
    dependence: Dependence | None
    bits: RowBits
    """Empty unless pairs share many of the items."""


@compiled
def unequal_trials(
    ties: Ties,
    chances: TieChances,
    rows: tuple[int, int],
    rule: Rule,
    limits: Limits,
    work: Workspace,
) -> Progress:
    """Bound every pair of a tile, then gather the trials of those that need an exact tail."""
    cutoff, ceiling, least = limits
    log_cutoff, log_ceiling = math.log(cutoff), math.log(ceiling)
    out, bins, counts, windows, ends = work.out, work.bins, work.counts, work.windows, work.ends
    q, r, weight, wanted = work.q, work.r, work.weight, work.wanted
    n_rows, bounds = ties.next_tied.size, chances.rounded.size > 0 and cutoff < 1
    bits, has_bits = chances.bits, chances.bits.tied.size > 0
    kept = tested = 0
    for i in range(*rows):
        if kept + n_rows - i > out.size:
            return i, kept, tested, least
        width = begin_row(ties, i, work.spans)
        while True:
            low, high = next_tile(ties, i, width, work.spans)
            if low == high:
                break
            if bounds:
                _fill_windows(ties, chances, i, low, work)
            elif ties.positive.size:
                count_by_bits(bits.tied, ties.positive, i, low, high, counts)
            else:
                count_shared(ties, i, low, work.spans, counts)
            screen = max(cutoff, math.exp(least))  # So that the smallest p-value stays exact.
            n_wanted = n_trials = 0
            for at in range(high - low):
                n, c = take_counts(counts, at)
                bound = take_bound(windows, at, n, rule.tails != PAPER) if bounds else 0.0
                tested += n >= rule.min_shared
                ends[at] = -1
                if bound > max(screen, ceiling) or n < rule.min_shared:
                    continue
                if bound > screen and n <= CLOSE_UP_TO:
                    bins[bin_of(math.log(bound))] += 1
                    continue
                wanted[n_wanted, 0], wanted[n_wanted, 1], wanted[n_wanted, 2] = at, n, c
                ends[at] = n_trials
                n_wanted, n_trials = n_wanted + 1, n_trials + n
            if n_wanted and not has_bits:
                _gather_trials(ties, chances, chances.dependence, i, low, work)
            for pair in range(n_wanted):
                at, n, c = wanted[pair, 0], wanted[pair, 1], wanted[pair, 2]
                if has_bits:
                    write_trials(bits, ties.row_starts, i, low + at, q, r)
                end = n if has_bits else ends[at]
                trials = q[end - n : end], r[end - n : end], weight[:n]
                mean, variance = moments(*trials)
                if surely_above(max(screen, ceiling), c, mean, 0.0, variance, rule.tails):
                    continue
                log_p, sign = two_sided(*trials, n, c, mean, variance, rule.tails, work.scratch)
                if log_p < least:
                    least, screen = log_p, max(cutoff, math.exp(log_p))
                if log_p <= log_cutoff:
                    record(out[kept], i, low + at, n, c, log_p, sign, mean, variance)
                    kept += 1
                elif log_p <= log_ceiling:
                    bins[bin_of(log_p)] += 1
    return rows[1], kept, tested, least


@compiled_part
def _fill_windows(ties: Ties, chances: TieChances, i: int, low: int, work: Workspace) -> None:
    """Like `count_shared`, and add each shared item to its partner's window."""
    rows, signs, first = ties.rows, ties.signs, ties.row_starts[i]
    spans, counts, windows, rounded = work.spans, work.counts, work.windows, chances.rounded
    for t in range(ties.row_starts[i + 1] - first):
        own = ties.position[first + t]
        sign, a, b = (
            signs[own],
            np.float32(chances.first[own, 0]),
            np.float32(chances.first[own, 1]),
        )
        for other in range(np.uint64(spans[t, 0]), np.uint64(spans[t, 1])):
            at, agrees = int64(rows[other]) - low, signs[other] == sign
            counts[np.uint64(at)] += 1 + (agrees << 32)
            q = a * rounded[other, 0] + b * rounded[other, 1]
            r = a * rounded[other, 1] + b * rounded[other, 0]
            yes = np.float32(np.int32(agrees))
            down, up = yes * r, q - yes * q
            add_trial(windows, at, (down, (r - down) + (q - up), up))


@compiled_part
def _gather_trials(
    ties: Ties,
    chances: TieChances,
    dependence: Dependence | None,
    i: int,
    low: int,
    work: Workspace,
) -> None:
    """Write each wanted partner's trials side by side, advancing its place in `ends`.

    `dependence` is an argument of its own, so that Numba leaves its code out where it is None.
    """
    rows, first, second = ties.rows, ties.row_starts[i], chances.second
    spans, ends, q, r = work.spans, work.ends, work.q, work.r
    for t in range(ties.row_starts[i + 1] - first):
        own, item = np.uint64(ties.position[first + t]), ties.items[first + t]
        a, b = chances.first[own, 0], chances.first[own, 1]
        for other in range(np.uint64(spans[t, 0]), np.uint64(spans[t, 1])):
            partner = np.uint64(rows[other] - low)
            if ends[partner] >= 0:
                at = np.uint64(ends[partner])
                ends[partner] += 1
                if dependence is None:
                    q[at] = a * second[other, 0] + b * second[other, 1]
                    r[at] = a * second[other, 1] + b * second[other, 0]
                else:
                    q[at], r[at] = joint_chances(second, dependence, item, own, other)


@compiled
def equal_trials(
    ties: Ties,
    chances: tuple[float, float],
    rows: tuple[int, int],
    rule: Rule,
    limits: Limits,
    work: Workspace,
) -> Progress:
    """A binomial test, made once for each number of shared and of concordant items."""
    log_cutoff, log_ceiling = math.log(limits.cutoff), math.log(limits.ceiling)
    out, bins, counts, memo = work.out, work.bins, work.counts, work.memo
    kept, tested, least = 0, 0, limits.least_log_p
    for i in range(*rows):
        if kept + ties.next_tied.size - i > out.size:
            return i, kept, tested, least
        width = begin_row(ties, i, work.spans)
        while True:
            low, high = next_tile(ties, i, width, work.spans)
            if low == high:
                break
            count_shared(ties, i, low, work.spans, counts)
            for at in range(high - low):
                n, c = take_counts(counts, at)
                if n < rule.min_shared:
                    continue
                tested += 1
                key = n * (n + 1) // 2 + c
                known = memo[memo_slot(key)]
                if known["key"] != key:
                    _binomial_test(known, key, n, c, chances, rule.tails, work)
                    least = min(least, known["log_p"])
                if known["log_p"] <= log_cutoff:
                    record_known(out[kept], i, low + at, n, c, known)
                    kept += 1
                elif known["log_p"] <= log_ceiling:
                    bins[bin_of(known["log_p"])] += 1
    return rows[1], kept, tested, least


@compiled_part
def _binomial_test(
    known: np.void,
    key: int,
    n: int,
    c: int,
    chances: tuple[float, float],
    tails: int,
    work: Workspace,
) -> None:
    size = 0
    for bit in range(30, -1, -1):
        if n >> bit & 1:
            work.q[size], work.r[size] = chances
            work.weight[size] = 1 << bit
            size += 1
    trials = work.q[:size], work.r[:size], work.weight[:size]
    mean, variance = n * chances[0], n * chances[0] * chances[1]
    log_p, sign = two_sided(*trials, n, c, mean, variance, tails, work.scratch)
    remember(known, key, log_p, sign, mean, variance)
