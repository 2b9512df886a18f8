"""The entry point: runs a command, and turns every warning and error into one line."""

import re
import sys
import warnings
from collections.abc import Sequence

from .parser import COMMUNITY_OPTIONS, PROGRAM, PROJECTION_OPTIONS, READER_OPTIONS, build_parser

_KEYWORDS = "|".join((*READER_OPTIONS, *PROJECTION_OPTIONS, *COMMUNITY_OPTIONS, "n_jobs"))
_KEYWORD = re.compile(rf"(?<![\w'])({_KEYWORDS})=(\[\d+\]|(?=[^\s.,;:)]))?")
_PHRASES = {
    "header=True": "--header",
    "header=False": "--no-header",
    "read_signed_matrix": "--format matrix",
    "read_signed_edgelist": "--format edgelist",
    "read_polis": "--format polis",
    "method='exact'": "--community-method exact",
    "method='anneal'": "--community-method anneal",
}


def main(argv: Sequence[str] | None = None) -> int:
    arguments = build_parser().parse_args(argv)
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
    """Print the library's message, with its keywords spelled as this command's flags."""

    def flag(match: re.Match[str]) -> str:
        value = "" if match[2] is None else " " + match[2].strip("[]")
        return f"--{match[1].replace('_', '-')}{value}"

    for phrase, spelling in _PHRASES.items():
        message = message.replace(phrase, spelling)
    print(
        f"{PROGRAM}: {kind}: {' '.join(_KEYWORD.sub(flag, message).splitlines())}", file=sys.stderr
    )
