"""Tasks on a Dask cluster.

They go to the client itself. joblib's backend never reports a task that the scheduler gave up, and
on a cluster of one thread or none it runs the tasks in the caller.
"""

import io
import pickle
import threading
import time
import uuid
import weakref
from collections.abc import Callable
from typing import Any

import numpy as np

from .._support.compile import build_name
from .._support.errors import PACKAGE, ClusterError

_PATIENCE_SECONDS = 60
"""With no worker at all, unless the backend was told to wait longer."""
_CHANGING_CONFIGURATION = threading.Lock()
"""Dask's is global, and two threads would restore each other's changes."""


class Cluster:
    def __init__(self, backend: Any) -> None:
        self._client = backend.client
        self._patience = max(_PATIENCE_SECONDS, backend.wait_for_workers_timeout or 0)
        self._options: dict[str, Any] = backend.submit_kwargs
        self._last_sent: tuple[Any, Any] | None = None
        self._has_seceded = False
        self._futures: weakref.WeakSet[Any] = weakref.WeakSet()

    def queue_length(self) -> int:
        """Enough tasks to keep every thread busy, and to make an adaptive cluster grow."""
        return max(256, 4 * int(sum(self._client.nthreads().values())))

    def submitter(self, work: Callable[..., Any], shared: Any) -> Callable[[Any], Any]:
        self._has_seceded = self._has_seceded or _secede()
        if self._last_sent is None or self._last_sent[0] is not shared:
            self._last_sent = shared, self._send(_pack(shared))
        parcel = self._last_sent[1]
        run = _checked_runner(PACKAGE, build_name())
        return lambda task: self._submit(run, "block", parcel, pickle.dumps((work, task)))

    def _send(self, contents: Any) -> Any:
        """As a task and not as scattered data, so the scheduler can restore it when workers die."""
        import dask

        no_warning = {"distributed.admin.large-graph-warning-threshold": "1 TB"}
        with _CHANGING_CONFIGURATION, dask.config.set(no_warning):
            return self._submit(lambda: contents, "data")

    def _submit(self, function: Callable[..., Any], kind: str, *arguments: Any) -> Any:
        key = f"signed-projection-{kind}-{uuid.uuid4().hex}"
        future = self._client.submit(function, *arguments, key=key, **self._options)
        self._futures.add(future)
        return future

    def result(self, future: Any) -> Any:
        from distributed import KilledWorker

        last_seen = time.monotonic()
        while True:
            try:
                return future.result(timeout=1)
            except TimeoutError:
                # A task may fail just as the wait ends. The next round then tells its error.
                if future.status == "error" and isinstance(future.exception(), TimeoutError):
                    raise
            except KilledWorker as error:
                raise ClusterError(
                    "Dask gave a block of tests up, because its workers died on it each time. They "
                    f"may have run out of memory; their logs will say. Dask reports: {error}"
                ) from error
            except Exception as error:
                raise ClusterError(
                    f"A block of tests failed on the cluster. {type(error).__name__}: {error}"
                ) from error
            if self._has_a_worker():
                last_seen = time.monotonic()
            elif time.monotonic() - last_seen > self._patience:
                meant = f" that meets {self._options}" if self._options else ""
                raise ClusterError(
                    f"The Dask cluster has had no worker{meant} for {self._patience:g} s. If they "
                    "are slow to start, give joblib.parallel_config a larger "
                    "wait_for_workers_timeout."
                )

    def _has_a_worker(self) -> bool:
        """One that the backend's options allow. Only the scheduler knows all that they can mean."""
        if not self._client.nthreads():
            return False
        if not self._options:
            return True
        keys = {future.key for future in list(self._futures)}
        return not self._client.run_on_scheduler(
            lambda dask_scheduler: any(task.key in keys for task in dask_scheduler.unrunnable)
        )

    def close(self) -> None:
        for future in list(self._futures):
            future.release()
        if self._has_seceded:
            from distributed import rejoin

            rejoin()


def _secede() -> bool:
    """If this runs as a task, give its thread's place to the tasks that it will wait for."""
    from distributed import secede

    try:
        secede()
    except (ValueError, KeyError, AttributeError):  # In no task, seceded, or on another pool.
        return False
    return True


def _pack(shared: Any) -> tuple[bytes, list[np.ndarray]]:
    """Bytes and arrays, which a machine can pass on whether or not it has this package."""
    arrays: dict[int, np.ndarray] = {}

    class Packer(pickle.Pickler):
        def persistent_id(self, part: Any) -> int | None:
            if type(part) is not np.ndarray:
                return None
            arrays[id(part)] = part
            return list(arrays).index(id(part))

    Packer(outline := io.BytesIO()).dump(shared)
    return outline.getvalue(), list(arrays.values())


def run_packed(parcel: tuple[bytes, list[np.ndarray]], order: bytes) -> Any:
    class Unpacker(pickle.Unpickler):
        def persistent_load(self, number: int) -> np.ndarray:
            # Numba would compile anew for an array that came over the wire read-only.
            parcel[1][number] = np.require(parcel[1][number], requirements=["C", "A", "W"])
            return parcel[1][number]

    work, task = pickle.loads(order)
    return work(Unpacker(io.BytesIO(parcel[0])).load(), task, bool)


def _checked_runner(package: str, expected: str) -> Callable[[Any, bytes], Any]:
    """A local function travels by value, so it runs even where the package is missing."""

    def run(parcel: Any, order: bytes) -> Any:
        from importlib import import_module

        advice = f"Install the caller's nx-signed-projection, {expected}, on every worker."
        try:
            found = import_module(package).__version__
        except ImportError as error:
            raise ImportError(f"A worker cannot import the package ({error}). {advice}") from None
        if expected.startswith(f"{found} "):
            found = import_module(f"{package}._support.compile").build_name()
        if found != expected:
            raise ImportError(f"A worker has another version of the package, {found}. {advice}")
        return import_module(f"{package}._significance.cluster").run_packed(parcel, order)

    return run
