"""The decorator behind every compiled kernel."""

import functools
import hashlib
import importlib
import logging
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import event

from .errors import PACKAGE, UnsupportedSettingError
from .pipelines import KernelPipeline, PartPipeline

if numba.config.DISABLE_JIT:  # type: ignore[attr-defined]
    raise UnsupportedSettingError(
        "NUMBA_DISABLE_JIT is set, but this package's kernels cannot run uncompiled. Unset it, or "
        "set it to 0, before Python starts."
    )

_Function = TypeVar("_Function", bound=Callable[..., Any])
_OUR_KERNELS: dict[int, object] = {}

int64: Callable[[Any], int] = np.int64  # type: ignore[assignment]
"""Widens an integer in a kernel. Numba compiles a callee anew for each width and constant."""


def compiled(function: _Function) -> _Function:
    """Compile without the GIL, and cache the machine code wherever a folder is writable."""
    return _kernel(function, pipeline_class=KernelPipeline)


def compiled_part(function: _Function) -> _Function:
    """Likewise for what only other kernels call. With no entry from Python it compiles sooner."""
    return _kernel(function, pipeline_class=PartPipeline, no_cpython_wrapper=True)


def _kernel(function: _Function, **options: Any) -> _Function:
    # Numba checks only a function's own file, so it would serve stale code after an edit to
    # a callee in another. Its cache files are named after this attribute.
    function.__qualname__ += f"_{_kernel_digest()}"
    # Kernels get their memory from the caller. Without Numba's allocator they also do without
    # its atomic reference counts, which would cost more than a short kernel's own work.
    options |= {"nogil": True, "_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
    try:
        kernel = numba.njit(function, cache=True, **options)
    except RuntimeError:  # Neither the install nor the user's cache folder is writable.
        kernel = numba.njit(function, **options)
    _OUR_KERNELS[id(kernel)] = kernel
    return cast(_Function, kernel)


@functools.cache
def _kernel_digest() -> str:
    sources = (
        path.read_bytes().replace(b"\r", b"")
        for path in sorted(Path(__file__).parents[1].rglob("*.py"))
    )
    return hashlib.sha256(
        b"".join(s for s in sources if b"@compiled" in s or b"numba" in s)
    ).hexdigest()[:8]


def build_name() -> str:
    """What two machines must have in common to share a job."""
    return f"{importlib.import_module(PACKAGE).__version__} (kernels {_kernel_digest()})"


class _CompilationNotice(event.Listener):
    """Explains the pause, once. Numba sends the event only when its cache has no answer.

    It hears every compilation in the process, so it must assume nothing of the others.
    """

    said = False

    def on_start(self, event: Any) -> None:
        if not self.said and id(event.data.get("dispatcher")) in _OUR_KERNELS:
            self.said = True
            logging.getLogger(PACKAGE).warning(
                "nx-signed-projection: compiling for this machine, which takes some seconds "
                "the first time."
            )

    def on_end(self, event: Any) -> None:
        pass


event.register("numba:compile", _CompilationNotice())
