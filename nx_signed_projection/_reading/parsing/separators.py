"""Which lines of a text are comments, and what separates its cells."""

import csv
import re
from collections import Counter
from collections.abc import Iterable
from itertools import islice

WHITESPACE = " "

_SEPARATORS = ("\t", "::", ";", ",", "|")
_SAMPLE_LINES = 300
_DECIMAL_COMMA = re.compile(r"[^\w,]?\d+,\d+")
_PLAIN_COMMENT = r"[#%]+(?![^ \n])|##|%%|// "


def comment_pattern(comments: str | None) -> re.Pattern[str]:
    """Matches a comment line, with the line break before it."""
    mark = _PLAIN_COMMENT if comments is None else re.escape(comments) or "(?!)"
    return re.compile(rf"\n[^\S\n]*+(?:{mark}).*")


def guess_delimiter(lines: Iterable[str], comment: re.Pattern[str], fewest: int) -> str:
    """The one that gives most lines one width, of `fewest` or more. Spaces are the last resort."""
    filled = (line for line in lines if line.strip() and not comment.match("\n" + line))
    sample = list(islice(filled, _SAMPLE_LINES))
    with_commas = (word for line in sample for word in line.split() if "," in word)
    are_decimal = all(map(_DECIMAL_COMMA.fullmatch, with_commas))

    def width(line: str, separator: str) -> int:
        if separator == WHITESPACE:
            return len(line.split())
        if len(separator) > 1 or '"' not in line:
            return line.count(separator) + 1
        return len(next(csv.reader([line], delimiter=separator)))

    widths = {s: Counter(width(line, s) for line in sample) for s in (*_SEPARATORS, WHITESPACE)}
    if are_decimal and all(len(line.split()) > 1 for line in sample if "," in line):
        widths[","].clear()

    def agreeing(separator: str) -> int:
        return max((n for width, n in widths[separator].items() if width >= fewest), default=0)

    best = max(_SEPARATORS, key=agreeing)
    return best if 2 * agreeing(best) >= agreeing(WHITESPACE) else WHITESPACE
