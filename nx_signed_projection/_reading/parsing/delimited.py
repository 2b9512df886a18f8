"""From delimited text to a grid.

pandas does not tell how many cells a line had, nor on which line a row stood, and errors must name
both. So the separators are found here, and pandas then parses the cells as one long column. Only
comments, and lines whose quotes are not plainly paired, are looked at one by one.
"""

import re
from dataclasses import replace

import numpy as np

from ..._support.errors import InputError, warn
from .cells import parse_cells
from .grid import Grid, Row, numbered, ragged, require_sane_width
from .separators import WHITESPACE, guess_delimiter, is_comment

_NEWLINE, _QUOTE, _SPACE, _TAB = b'\n" \t'
_INVISIBLE = "\ufeff", "\u200b", "\u2060"
_LONGEST_SAMPLED_LINE = 100_000


class _Lines:
    """UTF-8 text whose lines can be read and overwritten by number, from 0."""

    def __init__(self, content: bytes) -> None:
        self.bytes = np.frombuffer(bytearray(content), dtype=np.uint8)
        self.ends = np.flatnonzero(self.bytes == _NEWLINE)
        self.starts = np.concatenate([[0], self.ends[:-1] + 1])

    def __len__(self) -> int:
        return int(self.ends.size)

    def text(self, at: int, most: int | None = None) -> str:
        line = self.bytes[self.starts[at] : self.ends[at]][:most]
        return line.tobytes().decode(errors="replace")

    def blank(self, at: int) -> None:
        self.bytes[self.starts[at] : self.ends[at]] = _SPACE


def from_text(
    text: str, name: str, delimiter: str | None, comments: str | None, min_columns: int
) -> Grid:
    for mark in _INVISIBLE:
        text = text.replace(mark, "")
    text = text.rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError(f"Line {line} of {name} holds a NUL byte, so this is not a text table.")
    if hint := re.match(r'"?sep=(.)"?$', text[:12], re.IGNORECASE | re.MULTILINE):  # From Excel.
        delimiter, text = delimiter or hint[1], text[hint.end() :]
    if delimiter is None:
        sample = (line[0][:_LONGEST_SAMPLED_LINE] for line in re.finditer(r"[^\n]+", text))
        delimiter = guess_delimiter(sample, comments, min_columns)
    elif not isinstance(delimiter, str) or not delimiter or set(delimiter) & set('"\n\r'):
        raise InputError(f"delimiter={delimiter!r} cannot separate cells; ' ' means any spaces.")
    separator = delimiter if len(delimiter.encode()) == 1 else _unused_character(text, name)
    if delimiter == WHITESPACE:
        text = text.replace("\xa0", " ").replace("\t", " ")
    lines = _Lines((text.replace(delimiter, separator) + "\n").encode(errors="replace"))
    unused = _unused_character(text + separator, name)
    del text

    records, remarks = _take_out_irregular_lines(lines, name, separator, comments)
    widths = _cut_into_cells(lines, separator)
    require_sane_width(int(widths.max()), f"Line {widths.argmax() + 1} of {name}")
    parts = [*parse_cells(lines.bytes, unused), *((np.arange(len(r)), r) for r in records.values())]
    if separator != delimiter:
        parts = [(cells, [t.replace(separator, delimiter) for t in own]) for cells, own in parts]
    grid = ragged(
        name,
        *numbered(parts),
        np.concatenate([widths, np.array(list(map(len, records.values())), dtype=np.int64)]),
        np.concatenate([np.arange(len(lines)), np.array(list(records), dtype=np.int64)]) + 1,
        is_spaced=delimiter == WHITESPACE,
        hashes_are_ids=comments is not None,
    )
    grid = grid.select(np.argsort(grid.numbers, kind="stable"))
    above = remarks.get(grid.numbers[0] - 2, "").lstrip("#%/ ")
    cells = above.split(None if grid.is_spaced else separator) if above else []
    return replace(grid, comment_above=tuple(cell.strip(' "') for cell in cells))


def _unused_character(text: str, name: str) -> str:
    for code in (*range(1, 9), *range(14, 28)):
        if chr(code) not in text:
            return chr(code)
    raise InputError(f"{name} is full of control characters, so this is not a text table.")


def _take_out_irregular_lines(
    lines: _Lines, name: str, separator: str, comments: str | None
) -> tuple[dict[int, Row], dict[int, str]]:
    """Blank those lines out, and return the records and the comments that they held."""
    marks = b"#%/" if comments is None else comments.encode()[:1]
    could_be_comment = np.isin(lines.bytes[lines.starts], [*marks, _SPACE, _TAB] if marks else [])
    has_odd_quotes = _has_odd_quotes(lines, separator)
    records, remarks, done = {}, {}, 0
    for at in np.flatnonzero(could_be_comment | has_odd_quotes).tolist():
        if at < done:
            continue
        if could_be_comment[at] and is_comment(lines.text(at, 200), comments):
            remarks[at], done = lines.text(at), at + 1
        elif has_odd_quotes[at]:
            records[at], done = _quoted_record(lines, at, separator, f"Line {at + 1} of {name}")
        for taken in range(at, done):
            lines.blank(taken)
    return records, remarks


def _has_odd_quotes(lines: _Lines, separator: str) -> np.ndarray:
    """For each line, whether a quote stays open or opens in the middle of a cell."""
    quotes = np.flatnonzero(lines.bytes == _QUOTE)
    first = np.searchsorted(quotes, lines.starts)
    counts = np.diff(first, append=quotes.size)
    line_of = np.repeat(np.arange(len(lines)), counts)
    opens = (np.arange(quotes.size) - first[line_of]) % 2 == 0
    before, borders = lines.bytes[quotes[opens] - 1], [ord(separator), _NEWLINE]
    is_padded = (before == _SPACE) & np.isin(lines.bytes[quotes[opens] - 2], borders)
    is_doubled = before == _QUOTE
    is_odd = counts % 2 == 1
    is_odd[line_of[opens][~(np.isin(before, borders) | is_padded | is_doubled)]] = True
    return is_odd


def _quoted_record(lines: _Lines, first: int, separator: str, where: str) -> tuple[Row, int]:
    """Parse the record that starts on a line; also return the line after its last."""
    gap = re.escape(separator)
    cell = re.compile(rf' *+(?:"((?:[^"]++|"")*+)"|(?!"))([^{gap}\n]*+)({gap}|\n)')
    text, end, at = lines.text(first) + "\n", first + 1, 0
    text, cells = text.strip() + "\n" if separator == WHITESPACE else text, list[str]()
    unclosed = InputError(f'{where} opens a quote (") that is never properly closed.')
    while at < len(text):
        if match := cell.match(text, at):
            if "\n" in (match[1] or "") and match[2].strip():  # A stray quote swallowed rows.
                raise unclosed
            cells.append((match[1] or "").replace('""', '"') + match[2])
            require_sane_width(len(cells), where)
            at = match.end()
            continue
        more = list[str]()
        while end < len(lines) and (not more or more[-1].count('"') % 2 == 0):
            more.append(lines.text(end) + "\n")
            end += 1
        if not more:
            raise unclosed
        text += "".join(more)
    widths = {line.count(separator) + 1 for line in text.splitlines()}
    if end > first + 1 and widths == {len(cells)} and len(cells) > 2:
        problem = (
            f"{where} opens a quote that joins {end - first} lines, each a whole row, into one."
        )
        if '"' in text.partition("\n")[0].split(separator):
            raise InputError(f'{problem} If " is a ditto mark, write out what it stands for.')
        warn(f"{problem} If that is not meant, remove the quotes.")
    return tuple(cells), end


def _cut_into_cells(lines: _Lines, separator: str) -> np.ndarray:
    """Turn every separator outside quotes into a line end, and count each line's cells."""
    content = lines.bytes
    if separator == WHITESPACE:
        is_gap = (content == _SPACE) | (content == _NEWLINE)
        words = np.flatnonzero(~is_gap & np.roll(is_gap, 1))
        follows_a_word = np.diff(np.searchsorted(lines.ends, words), prepend=-1) == 0
        cuts = words[follows_a_word] - 1
    else:
        cuts = np.flatnonzero(content == ord(separator))
    quotes = np.flatnonzero(content == _QUOTE)
    if quotes.size:
        cuts = cuts[np.searchsorted(quotes, cuts) % 2 == 0]
    content[cuts] = _NEWLINE
    return np.diff(np.searchsorted(cuts, lines.ends), prepend=0) + 1
