"""Maps tasks over threads, or over whichever joblib backend the caller configured."""

import threading
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from typing import Any, TypeVar

import joblib

from .cluster import Cluster

_Result = TypeVar("_Result")

Work = Callable[[Any, Any, Callable[[], bool]], _Result]
"""Takes what all tasks share, one task, and a function that tells when to give up."""


class Workers:
    """Get one from `workers`."""

    def __init__(self, n_jobs: int | None) -> None:
        self._backend, configured = joblib.parallel.get_active_backend(prefer="threads")
        self._n_jobs = n_jobs or configured or self._backend.default_n_jobs
        self._abandoned = threading.Event()
        self._pool: ThreadPoolExecutor | None = None
        self._cluster = None
        if hasattr(self._backend, "client") and self._n_jobs != 1:
            self._cluster = Cluster(self._backend)
        self.are_local = self._cluster is None

    def map(self, work: Work[_Result], shared: Any, tasks: Sequence[Any]) -> Iterator[_Result]:
        """Yield the results in order. Only a few are ever waiting."""
        if cluster := self._cluster:
            submit = cluster.submitter(work, shared)
            return map(cluster.result, _submitted_ahead(submit, tasks, cluster.queue_length()))
        n_workers = 1 if len(tasks) == 1 else self._backend.effective_n_jobs(self._n_jobs)
        if n_workers == 1:
            return (work(shared, task, bool) for task in tasks)
        if not isinstance(self._backend, joblib.parallel.ThreadingBackend):
            form = "generator" if self._backend.supports_return_generator else "list"
            calls = (joblib.delayed(work)(shared, task, bool) for task in tasks)
            return iter(joblib.Parallel(n_workers, return_as=form)(calls))
        # joblib's own threads are polled every 10 ms, which is long beside a block.
        pool = self._pool = self._pool or ThreadPoolExecutor(n_workers)
        futures = _submitted_ahead(
            lambda task: pool.submit(work, shared, task, self._abandoned.is_set),
            tasks,
            4 * n_workers,
        )
        return (future.result() for future in futures)

    def close(self) -> None:
        self._abandoned.set()
        if self._pool:
            self._pool.shutdown(wait=False, cancel_futures=True)
        if self._cluster:
            self._cluster.close()


def _submitted_ahead(submit: Callable[[Any], Any], tasks: Sequence[Any], n: int) -> Iterator[Any]:
    waiting: deque[Any] = deque()
    for task in tasks:
        waiting.append(submit(task))
        if len(waiting) > n:
            yield waiting.popleft()
    while waiting:
        yield waiting.popleft()


@contextmanager
def workers(n_jobs: int | None) -> Iterator[Workers]:
    """Whatever has not finished when the block is left is abandoned."""
    team = Workers(n_jobs)
    try:
        yield team
    finally:
        team.close()
