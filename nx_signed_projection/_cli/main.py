"""The entry point: runs a command, and turns every warning and error into one line."""

import importlib
import sys
import warnings
from argparse import Namespace
from collections.abc import Callable, Sequence

from .parser import PROGRAM, build_parser
from .startup import collect_garbage_rarely
from .streams import show
from .wording import with_flags


def main(argv: Sequence[str] | None = None) -> int:
    if argv is None:
        collect_garbage_rarely()
    try:
        arguments = build_parser().parse_args(argv)
    finally:
        show("", end="")  # Flushes the help.
    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: _say("warning", str(message))
            from .._support.errors import SignedProjectionWarning

            warnings.simplefilter("always", SignedProjectionWarning)
            arguments.words = sys.argv[1:] if argv is None else list(argv)
            _command(arguments.command)(arguments)
    except KeyboardInterrupt:
        _say("error", "Interrupted.")
        return 130
    except Exception as error:
        _say("error", _describe(error))
        return 1
    return 0


def _command(name: str) -> Callable[[Namespace], None]:
    """Import only what this one needs."""
    module = "report" if name == "report" else "commands"
    return getattr(importlib.import_module(f"{__package__}.{module}"), name)


def _describe(error: Exception) -> str:
    if type(error).__module__.startswith(__name__.partition(".")[0]):
        return str(error)
    if isinstance(error, OSError) and error.filename:
        return f"{error.filename}: {error.strerror}."
    return f"{type(error).__name__}: {error}"


def _say(kind: str, message: str) -> None:
    show(f"{PROGRAM}: {kind}: {' '.join(with_flags(message).splitlines())}", sys.stderr)
