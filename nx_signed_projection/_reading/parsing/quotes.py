"""Quotes that are not plainly paired on one line, masked so that the rest is easy to cut up."""

import re

from ..._support.errors import InputError, warn

_QUOTED_CELL = re.compile(r'(?:"[^"]*+")++(?!")')


def masked(
    text: str, name: str, separator: str, comment: re.Pattern[str], marks: tuple[str, str]
) -> str:
    """Put `marks` for the line breaks inside quotes, and for the quotes that open no cell.

    `text` starts and ends with a line break.
    """
    border, (line_break, stray_quote) = rf"[{re.escape(separator)}\n]", marks
    plain_cell = rf'(?:(?<={border})|(?<={border} ))(?:"[^"\n]*+")++(?!")'
    plain_stretch = re.compile(rf'(?:[^"]++|{plain_cell})*+')
    pieces, done, row_start = list[str](), 0, 1
    while (stretch := plain_stretch.match(text, done)) and (at := stretch.end()) < len(text):
        row_start = text.rfind("\n", done, at) + 1 or row_start
        cell_start = text.rfind(separator, row_start, at) + 1 or row_start
        pieces.append(text[done:at])
        if text[cell_start:at].strip(" ") or comment.match(text, row_start - 1):
            pieces.append(stray_quote)
            done = at + 1
            continue
        cell = _QUOTED_CELL.match(text, at)
        done = cell.end() if cell else at
        after = text[done : text.index("\n", done)]
        # Words after the closing quote show that a stray one swallowed rows.
        if not cell or ("\n" in cell[0] and after.partition(separator)[0].strip()):
            raise InputError(f'{_where(text, at, name)} opens a quote (") that is never closed.')
        if "\n" in cell[0] and separator in cell[0]:
            _doubt_joined_rows(text, name, separator, (text[row_start:at], cell[0], after), at)
        pieces.append(cell[0].replace("\n", line_break))
    return "".join([*pieces, text[done:]]) if pieces else text


def _where(text: str, at: int, name: str) -> str:
    line = text.count("\n", 0, at)
    return f"Line {line} of {name}"


def _doubt_joined_rows(
    text: str, name: str, separator: str, row: tuple[str, str, str], at: int
) -> None:
    """`row` is a quoted cell between the text before and after it."""
    before, cell, after = row
    lines, n_cuts = "".join(row).split("\n"), (before + after).count(separator)
    if n_cuts < 2 or any(line.count(separator) != n_cuts for line in lines):
        return
    problem = f"{_where(text, at, name)} opens a quote that joins {len(lines)} whole rows into one."
    if cell[1] in (separator, "\n"):
        raise InputError(f'{problem} If " is a ditto mark, write out what it stands for.')
    warn(f"{problem} If that is not meant, remove the quotes.")
