"""Tests all pairs, block by block, within the memory that is free."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from .._support.memory import available_bytes, fits, too_large
from .._support.progress import progress_bar
from .job import Columns, Job, Tested
from .workers import Mapper, block_mapper

BYTES_PER_KEPT_PAIR = 90
"""The peak while pairs are gathered, sorted and corrected."""

_BLOCK_NANOSECONDS = 1e7, 1.5e8
"""Long enough to hide the overhead, short enough for Ctrl-C."""
_BLOCK_PAIRS = 1_000_000
_BLOCKS_WANTED = 24
_PILOT_ROWS = 96


class Demand(NamedTuple):
    """What the caller will build from the pairs."""

    what: str
    """For the refusal, with ``{}`` for the count."""
    way_out: str
    bytes_each: int
    selects: Callable[[np.ndarray, int], np.ndarray]
    """Given the ln p of kept pairs and the number of tests, which pairs it will use."""


def sweep(job: Job, demand: Demand, n_jobs: int | None, progress: bool | None) -> Tested:
    """Return the kept pairs, sorted by their two rows."""
    blocks = _blocks(job)
    chunks: list[Columns] = []
    n_kept, n_tests, least = 0, 0, np.inf
    with block_mapper(job, n_jobs) as map_blocks:
        room = np.inf
        if not fits(job.most_pairs.sum() * (BYTES_PER_KEPT_PAIR + demand.bytes_each)):
            _refuse_if_hopeless(job, demand, map_blocks)
            room = available_bytes()
        with progress_bar("Testing pairs", len(blocks), progress) as advance:
            for tested in map_blocks(blocks):
                chunks.append(tested.pairs)
                n_kept += tested.pairs["u"].size
                n_tests, least = n_tests + tested.n_tests, min(least, tested.least_log_p)
                if n_kept * BYTES_PER_KEPT_PAIR > room:
                    raise _too_many_candidates(n_kept, "over ")
                advance()
    pairs = _join(chunks, n_threads=1 if n_jobs == 1 else 2)
    if job.original_row is not None:
        take(pairs, np.argsort(pairs["u"].astype(np.int64) * job.cost.size + pairs["v"]))
    return Tested(pairs, n_tests, least)


def _join(chunks: list[Columns], n_threads: int) -> Columns:
    """Concatenate a field or two at a time, so that only those are ever held twice."""
    if len(chunks) == 1:
        return chunks[0]
    names = list(chunks[0])
    with ThreadPoolExecutor(n_threads) as pool:
        joined = pool.map(lambda name: np.concatenate([c.pop(name) for c in chunks]), names)
        return dict(zip(names, joined, strict=True))


def take(pairs: Columns, which: np.ndarray) -> None:
    """Index every column in place of the old one, which is freed as it goes."""
    for name in pairs:
        pairs[name] = pairs[name][which]


def _blocks(job: Job) -> list[range]:
    each = np.clip(job.cost.sum() / _BLOCKS_WANTED, *_BLOCK_NANOSECONDS)
    load = np.maximum(job.cost / each, job.most_pairs / _BLOCK_PAIRS)
    starts = np.flatnonzero(np.diff((np.cumsum(load) - load).astype(np.int64), prepend=-1))
    return [range(start, stop) for start, stop in pairwise([*starts.tolist(), load.size])]


def _refuse_if_hopeless(job: Job, demand: Demand, map_blocks: Mapper) -> None:
    """Test a spread of rows, and refuse at once if the whole clearly cannot fit."""
    n_rows = job.cost.size
    step = max(1, n_rows // _PILOT_ROWS)
    pilot = list(map_blocks([range(row, row + 1) for row in range(step // 2, n_rows, step)]))
    kept = np.array([tested.pairs["u"].size for tested in pilot])
    log_p = np.concatenate([tested.pairs["log_p"] for tested in pilot])
    selected = demand.selects(log_p, sum(tested.n_tests for tested in pilot))
    used = np.bincount(np.repeat(np.arange(kept.size), kept)[selected], minlength=kept.size)

    def clearly_too_much(bytes_per_row: np.ndarray) -> bool:
        standard_error = bytes_per_row.std() / np.sqrt(bytes_per_row.size)
        return not fits(n_rows * (bytes_per_row.mean() - 3 * standard_error))

    def rounded_total(per_row: np.ndarray) -> float:
        return float(f"{n_rows * per_row.mean():.2g}")

    if clearly_too_much(used * demand.bytes_each):
        count = rounded_total(used)
        what = demand.what.format(f"about {count:,.0f}")
        raise too_large(count * demand.bytes_each, what, demand.way_out)
    if clearly_too_much(kept * BYTES_PER_KEPT_PAIR):
        raise _too_many_candidates(rounded_total(kept), "about ")


def _too_many_candidates(count: float, qualifier: str) -> Exception:
    return too_large(
        count * BYTES_PER_KEPT_PAIR,
        f"Holding {qualifier}{count:,.0f} pairs",
        "signed_projection_links holds only the pairs with p <= alpha: lower alpha, use "
        "null='local', raise min_shared, or project fewer nodes.",
    )
