"""The entry point: runs a command, and turns every warning and error into one line."""

import sys
import warnings
from collections.abc import Sequence

from .parser import PROGRAM, build_parser
from .streams import show
from .wording import with_flags


def main(argv: Sequence[str] | None = None) -> int:
    try:
        arguments = build_parser().parse_args(argv)
    finally:
        show("", end="")  # Flushes the help.
    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: _say("warning", str(message))
            from .._support.errors import SignedProjectionWarning
            from . import commands

            warnings.simplefilter("always", SignedProjectionWarning)
            getattr(commands, arguments.command)(arguments)
    except KeyboardInterrupt:
        _say("error", "Interrupted.")
        return 130
    except Exception as error:
        _say("error", _describe(error))
        return 1
    return 0


def _describe(error: Exception) -> str:
    if type(error).__module__.startswith(__name__.partition(".")[0]):
        return str(error)
    if isinstance(error, OSError) and error.filename:
        return f"{error.filename}: {error.strerror}."
    return f"{type(error).__name__}: {error}"


def _say(kind: str, message: str) -> None:
    show(f"{PROGRAM}: {kind}: {' '.join(with_flags(message).splitlines())}", sys.stderr)
