"""Users' text, made safe to show."""

import re
from collections.abc import Sequence
from typing import SupportsInt

MOST_LISTED = 12

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ud800-\udfff\ufffe\uffff]")
_ACTS_ON_DISPLAY = re.compile("[\x80-\x9f\u2028-\u202e\u2066-\u2069]")
_DIRECTION_MARKS = re.compile("[\u061c\u200e\u200f]")


def printable(text: str) -> str:
    """Spell out the characters that XML cannot carry, as Python would."""
    return _NOT_IN_XML.sub(lambda match: ascii(match[0])[1:-1], text)


def inert(text: str) -> str:
    """Text that cannot command a terminal or turn what follows it around.

    Controls are spelled out. Direction marks, which honest Hebrew and Arabic hold, are dropped.
    """
    text = _DIRECTION_MARKS.sub("", printable(text))
    return _ACTS_ON_DISPLAY.sub(lambda match: ascii(match[0])[1:-1], text)


def shortened(label: str, width: int) -> str:
    """One line of at most `width` characters."""
    label = inert(" ".join(label.split()))
    return label if len(label) <= width else label[: width - 1].rstrip() + "\N{HORIZONTAL ELLIPSIS}"


def counted(n: SupportsInt, noun: str, nouns: str = "") -> str:
    return f"1 {noun}" if int(n) == 1 else f"{int(n):,} {nouns or plural(noun)}"


def plural(noun: str) -> str:
    if re.search("[^aeiou]y$", noun):
        return f"{noun[:-1]}ies"
    return f"{noun}es" if noun.endswith(("s", "x", "ch", "sh")) else f"{noun}s"


def listed(words: Sequence[str]) -> str:
    if len(words) > MOST_LISTED:
        return f"{', '.join(words[:MOST_LISTED])} and {len(words) - MOST_LISTED:,} more"
    return f"{', '.join(words[:-1])} and {words[-1]}" if len(words) > 1 else "".join(words)
