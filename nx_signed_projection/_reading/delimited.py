"""From text to rows of cells, whatever the separator."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from .._support.errors import InputError

Row = tuple[str, ...]

WHITESPACE = " "
_SEPARATORS = ("\t", ";", ",", "|")
_SAMPLE_LINES = 300
_DECIMAL_COMMA = re.compile(r"[^\w,]?\d+,\d+")
_INVISIBLE = re.compile("[\ufeff\u200b\u2060]")
_PLAIN_COMMENT = re.compile(r"\s*([#%]+( |$)|##|%%|// )")


def split_rows(
    text: str, name: str, delimiter: str | None, comments: str | None, min_columns: int
) -> tuple[list[int], list[Row], str, tuple[int, Row] | None]:
    """Return the rows' line numbers and trimmed cells, the separator, and any commented header."""
    text = _INVISIBLE.sub("", text).rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError(f"Line {line} of {name} holds a NUL byte, so this is not a text table.")
    lines = text.split("\n")
    if hint := re.fullmatch(r'"?sep=(.)"?', lines[0], re.IGNORECASE):  # Excel's convention
        delimiter, lines[0] = delimiter or hint[1], ""
    if delimiter is None:
        delimiter = _guess_delimiter(lines, comments, min_columns)
    elif not isinstance(delimiter, str) or len(delimiter) != 1 or delimiter in '"\n\r':
        raise InputError(f"delimiter={delimiter!r} must be one character; ' ' means any spaces.")
    numbers, rows = [], []
    for number, row in _parse(lines, name, delimiter, comments):
        numbers.append(number)
        rows.append(row)
    above = None
    if rows and numbers[0] > 1 and _is_comment(comment := lines[numbers[0] - 2], comments):
        cells = comment.lstrip("#%/ ").split(None if delimiter == WHITESPACE else delimiter)
        if len(cells) == len(rows[0]):
            above = numbers[0] - 1, tuple(cell.strip(' "') for cell in cells)
    return numbers, rows, delimiter, above


def _is_comment(line: str, comments: str | None) -> bool:
    if comments is None:
        return _PLAIN_COMMENT.match(line) is not None
    return bool(comments) and line.lstrip().startswith(comments)


def _guess_delimiter(lines: list[str], comments: str | None, min_columns: int) -> str:
    """The separator that gives most lines one width. Spaces are the last resort."""
    filled = (line for line in lines if line.strip() and not _is_comment(line, comments))
    sample = [line[:100_000] for line in islice(filled, _SAMPLE_LINES)]
    with_commas = [word for line in sample for word in line.split() if "," in word]
    are_decimal = all(map(_DECIMAL_COMMA.fullmatch, with_commas))

    def widths(separator: str) -> Counter[int]:
        return Counter(len(next(csv.reader([line], delimiter=separator))) for line in sample)

    agreeing = {
        separator: max((n for w, n in widths(separator).items() if w >= min_columns), default=0)
        for separator in _SEPARATORS
    }
    if are_decimal and all(len(line.split()) > 1 for line in sample if "," in line):
        agreeing[","] = 0
    best = max(_SEPARATORS, key=agreeing.__getitem__)
    spaced = Counter(len(line.split()) for line in sample)
    by_spaces = max((n for width, n in spaced.items() if width >= min_columns), default=0)
    return best if 2 * agreeing[best] >= by_spaces else WHITESPACE


def _parse(
    lines: list[str], name: str, delimiter: str, comments: str | None
) -> Iterator[tuple[int, Row]]:
    separator = None if delimiter == WHITESPACE else delimiter
    numbered = enumerate(lines, 1)
    for number, line in numbered:
        if _is_comment(line, comments):
            continue
        if '"' in line:
            cells = _quoted_cells(line, numbered, delimiter, f"Line {number} of {name}")
        else:
            cells = line.split(separator)
        if any(row := tuple(map(str.strip, cells))):
            yield number, row


def _quoted_cells(
    line: str, later: Iterator[tuple[int, str]], delimiter: str, where: str
) -> list[str]:
    """Parse one record, taking further lines from `later` while a quote is open."""
    if delimiter == WHITESPACE:
        line = line.replace("\t", " ").strip()
    taken = [line + "\n"]

    def feed() -> Iterator[str]:
        yield taken[0]
        for _, more in later:
            taken.append(more + "\n")
            yield taken[-1]

    try:
        cells = next(csv.reader(feed(), delimiter=delimiter, skipinitialspace=True))
        if len(taken) > 1 or cells[-1].endswith("\n"):  # A stray quote would swallow whole rows.
            next(csv.reader(taken, delimiter=delimiter, skipinitialspace=True, strict=True))
    except csv.Error:
        raise InputError(f'{where} opens a quote (") that is never properly closed.') from None
    return cells
