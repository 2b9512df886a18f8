"""The decorator behind every compiled kernel."""

import functools
import hashlib
import logging
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import event

from .errors import PACKAGE

_Function = TypeVar("_Function", bound=Callable[..., Any])

int64: Callable[[Any], int] = np.int64  # type: ignore[assignment]
"""Widens an integer in a kernel. Numba compiles a callee anew for each width and constant."""


def compiled(function: _Function) -> _Function:
    """Compile without the GIL, and cache the machine code wherever a folder is writable."""
    # Numba checks only a function's own file, so it would serve stale code after an edit to
    # a callee in another. Its cache files are named after this attribute.
    function.__qualname__ += f"_{_kernel_digest()}"
    # Kernels get their memory from the caller. Without Numba's allocator they also do without
    # its atomic reference counts, which would cost more than a short kernel's own work.
    options: dict[str, Any] = {"nogil": True, "_nrt": False, "error_model": "numpy"}
    try:
        return cast(_Function, numba.njit(function, cache=True, **options))
    except RuntimeError:  # Neither the install nor the user's cache folder is writable.
        return cast(_Function, numba.njit(function, **options))


@functools.cache
def _kernel_digest() -> str:
    sources = (path.read_bytes() for path in sorted(Path(__file__).parents[1].rglob("*.py")))
    return hashlib.sha256(
        b"".join(s for s in sources if b"@compiled" in s or b"numba" in s)
    ).hexdigest()[:8]


class _CompilationNotice(event.Listener):
    """Explains the pause, once. Numba sends the event only when its cache has no answer."""

    said = False

    def on_start(self, event: Any) -> None:
        if not self.said and event.data["dispatcher"].py_func.__module__.startswith(PACKAGE):
            self.said = True
            logging.getLogger(PACKAGE).warning(
                "nx-signed-projection: compiling for this machine, which takes some seconds "
                "the first time."
            )

    def on_end(self, event: Any) -> None:
        pass


event.register("numba:compile", _CompilationNotice())
