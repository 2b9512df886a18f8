"""Printing that survives a reader who has gone, as in ``| head``."""

import os
import sys
from typing import TextIO

from .._support.text import inert


def show(text: str, stream: TextIO | None = None, end: str = "\n") -> None:
    stream = stream or sys.stdout
    if stream is None:
        return
    text = inert(text).replace("\r", "\\r")
    encoding = stream.encoding or "utf-8"
    try:
        print(text.encode(encoding, "replace").decode(encoding), file=stream, end=end, flush=True)
    except BrokenPipeError:
        # The files are still wanted. Python flushes once more at exit, which must not fail.
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
