"""Savings at the start and the end that only the owner of the process may make."""

import atexit
import gc
import importlib
import sys

_OBJECTS_BETWEEN_COLLECTIONS = 200_000


def collect_garbage_rarely() -> None:
    """Importing and compiling make many lasting objects. Scanning them took a third of a run."""
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)


def import_igraph_without_its_plots() -> None:
    """It would spend most of its import on Matplotlib."""
    if "matplotlib" in sys.modules:
        return
    sys.modules["matplotlib"] = None  # type: ignore[assignment]
    try:
        importlib.import_module("igraph")
    finally:
        del sys.modules["matplotlib"]
