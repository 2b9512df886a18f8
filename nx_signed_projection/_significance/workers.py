"""Maps row blocks over threads, or over whichever joblib backend the caller configured."""

import uuid
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from typing import Any

import joblib

from .job import Job, Tested, run_block

Mapper = Callable[[Sequence[range]], Iterator[Tested]]


@contextmanager
def block_mapper(job: Job, n_jobs: int | None) -> Iterator[Mapper]:
    """Yield a function from blocks to their results, in order."""
    backend = joblib.parallel.get_active_backend(prefer="threads")[0]
    client = getattr(backend, "client", None)
    on_cluster = client is not None and n_jobs != 1
    if not on_cluster:
        run_block(job, range(0))  # Compile on this thread, where Ctrl-C is heard.
    shipped = _send_once(client, job) if on_cluster else job

    with ExitStack() as running:

        def map_blocks(blocks: Sequence[range]) -> Iterator[Tested]:
            if len(blocks) == 1 and not on_cluster:
                return iter([run_block(job, blocks[0])])
            tasks = (joblib.delayed(run_block)(shipped, block) for block in blocks)
            if not backend.supports_return_generator:
                return iter(joblib.Parallel(n_jobs)(tasks))
            results = joblib.Parallel(n_jobs, prefer="threads", return_as="generator")(tasks)
            running.callback(_abandon, results)
            return results

        yield map_blocks


class _AbandonedError(Exception):
    pass


def _abandon(results: Any) -> None:
    """Stop the remaining blocks now. Closing the generator would, but with a warning."""
    try:
        results.throw(_AbandonedError())
    except _AbandonedError:
        return


def _send_once(client: Any, job: Job) -> Any:
    """Return a Dask future of the job, which each worker fetches once and keeps.

    It is a task and not scattered data, so the scheduler can restore it when workers die.
    """
    import dask

    with dask.config.set({"distributed.admin.large-graph-warning-threshold": "1 TB"}):
        return client.submit(_Parcel(job), key=f"signed-projection-job-{uuid.uuid4().hex}")


class _Parcel:
    """Opaque to Dask, which would take the job apart if it were an argument."""

    def __init__(self, job: Job) -> None:
        self._job = job

    def __call__(self) -> Job:
        return self._job
