"""Runs independent searches on threads, in slices short enough for progress and Ctrl-C."""

import threading
from collections.abc import Generator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait

import joblib
import numpy as np

from .._support.progress import progress_bar

Chain = Generator[float, None, np.ndarray]
"""Yields the share of its work that is done, and returns its best labels."""

N_CHAINS = 2
"""Fixed, so that a seed's result does not depend on the machine."""

_PERCENT = 100


def fork(rng: np.random.Generator) -> np.random.Generator:
    return np.random.default_rng(rng.integers(2**63, size=2))


def run_chains(
    label: str, chains: Sequence[Chain], n_jobs: int | None, progress: bool | None
) -> list[np.ndarray]:
    stop = threading.Event()
    done = [0.0] * len(chains)

    def run(number: int) -> np.ndarray:
        try:
            while not stop.is_set():
                done[number] = min(1.0, next(chains[number]))
        except StopIteration as finished:
            done[number] = 1.0
            return finished.value
        raise InterruptedError

    # The chains share memory, so they stay on threads whichever joblib backend is active.
    n_threads = n_jobs or 1
    if n_threads < 0:
        n_threads = max(1, joblib.cpu_count() + 1 + n_threads)
    pool = ThreadPoolExecutor(min(n_threads, len(chains)))
    try:
        futures = [pool.submit(run, number) for number in range(len(chains))]
        with progress_bar(label, _PERCENT, progress) as advance:
            shown, pending = 0, set(futures)
            while pending:
                pending = wait(pending, timeout=0.1).not_done
                while shown < int(_PERCENT * sum(done) / len(done)):
                    shown += 1
                    advance()
        return [future.result() for future in futures]
    finally:
        stop.set()
        pool.shutdown(wait=False)
