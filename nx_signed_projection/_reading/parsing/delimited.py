"""From delimited text to a grid.

pandas does not tell how many cells a line had, nor on which line a row stood, and errors must name
both. So the separators are found here, and pandas then parses the cells as one long column.
"""

import re
from dataclasses import replace
from itertools import islice

import numpy as np

from ..._support.errors import InputError
from .cells import parse_cells
from .grid import Grid, numbered, ragged, require_cells, require_sane_width
from .quotes import masked
from .separators import WHITESPACE, comment_pattern, guess_delimiter

_NEWLINE, _QUOTE, _SPACE = b'\n" '
_INVISIBLE = "\ufeff", "\u200b", "\u2060"
_LONGEST_SAMPLED_LINE, _LONGEST_PREAMBLE = 100_000, 1 << 20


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
    comment = comment_pattern(comments)
    if delimiter is None:
        sample = (line[0][:_LONGEST_SAMPLED_LINE] for line in re.finditer(r"[^\n]+", text))
        delimiter = guess_delimiter(sample, comment, min_columns)
    elif not isinstance(delimiter, str) or not delimiter or set(delimiter) & set('"\n\r'):
        raise InputError(f"delimiter={delimiter!r} cannot separate cells; ' ' means any spaces.")
    unused, line_break, stray_quote, spare = _unused_characters(text, delimiter, name)
    separator = delimiter if len(delimiter.encode()) == 1 else spare
    if delimiter == WHITESPACE:
        text = text.replace("\xa0", " ").replace("\t", " ")
    text = f"\n{text.replace(delimiter, separator)}\n"
    top = text[:_LONGEST_PREAMBLE]
    if '"' in text:
        text = masked(text, name, separator, comment, (line_break, stray_quote))
    if any(mark in text for mark in comments or "#%/"):
        text = comment.sub("\n", text)
    masks = {line_break: "\n", stray_quote: '"', spare: delimiter}
    masks = {mark: original for mark, original in masks.items() if mark in text}
    content = np.frombuffer(bytearray(text, "utf-8", "replace"), dtype=np.uint8)[1:]
    del text
    ends = np.flatnonzero(content == _NEWLINE)
    # Spaces may be padding.
    n_gaps = 0 if separator == WHITESPACE else np.count_nonzero(content == ord(separator))
    require_cells(ends.size + int(n_gaps), name, content.size)
    numbers = np.arange(1, ends.size + 1)
    if line_break in masks:
        numbers[1:] += np.searchsorted(np.flatnonzero(content == ord(line_break)), ends[:-1])
    widths = _cut_into_cells(content, ends, separator)
    require_sane_width(int(widths.max()), f"Line {numbers[widths.argmax()]} of {name}")
    texts, cells = numbered(parse_cells(content, unused, masks))
    traits = {"is_spaced": delimiter == WHITESPACE, "hashes_are_ids": comments is not None}
    grid = ragged(name, texts, cells, widths, numbers, **traits)
    above = "".join(top.split("\n", grid.numbers[0])[grid.numbers[0] - 1 :][:1])
    if not comment.match("\n" + above):
        return grid
    names = above.lstrip("#%/ ").split(None if grid.is_spaced else separator)
    return replace(grid, comment_above=tuple(cell.strip(' "') for cell in names))


def _unused_characters(text: str, delimiter: str, name: str) -> list[str]:
    controls = map(chr, (*range(1, 9), *range(14, 28)))
    unused = list(islice((c for c in controls if c not in delimiter and c not in text), 4))
    if len(unused) < 4:
        raise InputError(f"{name} is full of control characters, so this is not a text table.")
    return unused


def _cut_into_cells(content: np.ndarray, ends: np.ndarray, separator: str) -> np.ndarray:
    """Turn every separator outside quotes into a line end, and count each line's cells."""
    if separator == WHITESPACE:
        is_gap = (content == _SPACE) | (content == _NEWLINE)
        words = np.flatnonzero(~is_gap & np.roll(is_gap, 1))
        follows_a_word = np.diff(np.searchsorted(ends, words), prepend=-1) == 0
        cuts = words[follows_a_word] - 1
    else:
        cuts = np.flatnonzero(content == ord(separator))
    if (is_quote := content == _QUOTE).any():
        cuts = cuts[~np.logical_xor.accumulate(is_quote)[cuts]]
    content[cuts] = _NEWLINE
    return np.diff(np.searchsorted(cuts, ends), prepend=0) + 1
