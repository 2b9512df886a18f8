"""The package's errors and its one warning class."""

import importlib
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from types import FrameType, ModuleType

import networkx as nx

PACKAGE = __name__.partition(".")[0]


class InputError(nx.NetworkXError, ValueError):
    """A graph, matrix, file or argument cannot be used. The message names the culprit."""


class FitError(nx.NetworkXError, nx.NetworkXAlgorithmError):
    """A null model did not reproduce the degrees to 1e-8."""


class OptimalityError(nx.NetworkXError, nx.NetworkXAlgorithmError):
    """The exact method could not prove a minimum within its time limit."""


class TooLargeError(nx.NetworkXError, MemoryError):
    """A result would not fit in the memory that is free."""


class SignedProjectionWarning(UserWarning):
    """A result is valid, but may not be what was meant."""


class UnsupportedGraphError(InputError, nx.NetworkXNotImplemented):
    """A directed graph or multigraph, catchable the way NetworkX's own refusal is."""


class UnknownNodeError(InputError, nx.NodeNotFound):
    """A node that is not there, catchable the way NetworkX's own refusal is."""


class ClusterError(nx.NetworkXError, RuntimeError):
    """A Dask cluster cannot do the work."""


class UnsupportedSettingError(nx.NetworkXError, RuntimeError):
    """The environment rules the compiled kernels out."""


class MissingExtraError(nx.NetworkXError, ImportError):
    """An optional dependency is not installed."""


_COLLECTOR: ContextVar[tuple[list[str], bool] | None] = ContextVar("collector", default=None)


@contextmanager
def collected_warnings(*, silently: bool = False) -> Iterator[list[str]]:
    """Yield a list that receives our warnings from this thread, whatever the caller's filters."""
    said: list[str] = []
    token = _COLLECTOR.set((said, silently))
    try:
        yield said
    finally:
        _COLLECTOR.reset(token)


def warn(message: str) -> None:
    """Warn at the user's own line, however deep in the package the cause was found."""
    said, silently = _COLLECTOR.get() or ([], False)
    said.append(message)
    if silently:
        return
    level = 1
    frame: FrameType | None = sys._getframe()
    ours = PACKAGE, "contextlib"  # The latter wraps some of our functions.
    while frame is not None and frame.f_globals.get("__name__", "").startswith(ours):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, SignedProjectionWarning, stacklevel=level)


def import_extra(module: str, extra: str, purpose: str) -> ModuleType:
    """Import an optional dependency, or say which extra brings it."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise MissingExtraError(
            f"{purpose} needs {module.partition('.')[0]}, which the '{extra}' extra brings: "
            f'run pip install ".[{extra}]" in the nx-signed-projection folder.'
        ) from error


def type_name(value: object) -> str:
    """With its library, as in "polars.Series", since libraries use the same names."""
    library, name = type(value).__module__.partition(".")[0], type(value).__name__
    return name if library in ("builtins", PACKAGE) else f"{library}.{name}"
