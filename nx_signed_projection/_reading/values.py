"""What the text of a vote or rating means."""

import re
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from .._support.arguments import is_real
from .._support.errors import InputError, warn
from .table import cell_text, normalise, show

ABSTENTION, BLANK = 0, 2
"""The two kinds of no tie, beside the signs -1 and +1."""

_BLANKS = ("", "na", "n/a", "#n/a", "<na>", "nan", "null", "none", "?", ".")
_ABSTENTIONS = ("abstain", "abstained", "abstention", "absent", "present", "not voting")
_NO_TIE = {
    **dict.fromkeys(_BLANKS, BLANK),
    **dict.fromkeys((*_ABSTENTIONS, "did not vote", "pass", "skip", "neutral"), ABSTENTION),
}
_OPPOSITES = (
    ("+", "-"),
    ("yes", "no"),
    ("y", "n"),
    ("yea", "nay"),
    ("aye", "nay"),
    ("agree", "disagree"),
    ("for", "against"),
    ("support", "oppose"),
    ("like", "dislike"),
    ("positive", "negative"),
)
_PLAIN: dict[str | float, int] = {
    **{word: sign for pair in _OPPOSITES for word, sign in zip(pair, (1, -1), strict=True)},
    **{1.0: 1, -1.0: -1, 0.0: ABSTENTION},
}
_DASHES = str.maketrans("\N{MINUS SIGN}\N{EN DASH}\N{FULLWIDTH HYPHEN-MINUS}", "---")
_NUMBER = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?")
_THOUSANDS_OR_DECIMAL = re.compile(r"[+-]?[1-9]\d{0,2},(?!000)\d{3}|[+-]?[1-9]\d{1,2},000")


def meaning(text: str) -> str | float:
    """A number, or else the word in one spelling."""
    word = " ".join(normalise(text).casefold().translate(_DASHES).split())
    if _NUMBER.fullmatch(word) and not _THOUSANDS_OR_DECIMAL.fullmatch(word):
        return float(word.replace(",", "."))
    return word


def is_number(text: str) -> bool:
    return isinstance(meaning(text), float)


def whole_number_text(text: str) -> str | None:
    """``14226`` for any spelling of it, such as ``14226.0``; None for anything else."""
    number = meaning(text)
    return str(int(number)) if isinstance(number, float) and number.is_integer() else None


class ValueRule:
    """The caller's `positive`, `negative`, `neutral` and `threshold`, or else ±1 and words."""

    def __init__(
        self, positive: Any = None, negative: Any = None, neutral: Any = None, threshold: Any = None
    ) -> None:
        self._has_lists = positive is not None or negative is not None
        self._has_neutral = neutral is not None
        if threshold is not None and (self._has_lists or not is_real(threshold)):
            raise InputError(
                f"threshold={threshold!r} must be a number, and cannot be combined with "
                "positive= or negative=."
            )
        self._threshold = threshold
        self.is_plain = threshold is None and not self._has_lists
        self._listed: dict[str | float, int] = {}
        for code, values in ((1, positive), (-1, negative), (ABSTENTION, neutral)):
            for value in _as_list(values):
                if self._listed.setdefault(meaning(cell_text(value)), code) != code:
                    raise InputError(f"{value!r} is in two of positive=, negative= and neutral=.")

    def code(self, text: str) -> int | None:
        """+1, -1, `ABSTENTION` or `BLANK`; None if the rule does not cover the text."""
        key = meaning(text)
        if key in self._listed:
            return self._listed[key]
        if isinstance(key, str) and key in _NO_TIE:
            return _NO_TIE[key]
        if self._threshold is not None and isinstance(key, float):
            return 1 if key > self._threshold else -1
        return _PLAIN.get(key) if self.is_plain else None

    def could_be_value(self, text: str) -> bool:
        return self.code(text) is not None or is_number(text) or meaning(text) in _PLAIN

    def codes(self, texts: list[str], where: Callable[[int], str]) -> np.ndarray:
        code_of = {text: self.code(text) for text in dict.fromkeys(texts)}
        if self.is_plain:
            self._doubt_lone_dashes(code_of)
        unknown = [text for text, code in code_of.items() if code is None]
        if self._has_lists and not self._has_neutral and unknown and all(map(is_number, unknown)):
            warn(
                f"The values {show(sorted(unknown, key=meaning))} (first on "
                f"{where(texts.index(unknown[0]))}) are in neither positive= nor negative=, so "
                "they count as no tie. List them in neutral= to confirm that."
            )
            code_of |= dict.fromkeys(unknown, ABSTENTION)
        elif unknown:
            raise self._refusal(unknown, list(code_of), where(texts.index(unknown[0])))
        return np.fromiter(map(code_of.__getitem__, texts), dtype=np.int8, count=len(texts))

    def _doubt_lone_dashes(self, code_of: dict[str, int | None]) -> None:
        """Beside numbers or words, and with no "+", a dash often stands for no value."""
        keys = {meaning(text) for text, code in code_of.items() if code in (1, -1)}
        if "-" in keys and "+" not in keys and len(keys) > 1 and "-" not in self._listed:
            code_of |= {text: None for text in code_of if meaning(text) == "-"}

    def _refusal(self, unknown: list[str], seen: list[str], where: str) -> InputError:
        seen = sorted(filter(None, seen), key=lambda text: (not is_number(text), meaning(text)))
        way_out = "Say which values mean what with positive=, negative= and neutral= (no tie)."
        if self.is_plain and all(map(is_number, unknown)):
            way_out = (
                "Ratings or codes need a rule: threshold= (above it is positive, the rest "
                "negative), or positive= and negative= lists."
            )
        elif self._threshold is not None:
            way_out = "threshold= needs plain numbers; list what means no tie in neutral=."
        return InputError(
            f"The value {unknown[0]!r} on {where} is not a sign. The values seen are "
            f"{show(seen, 12)}. {way_out}"
        )


def _as_list(values: Any) -> list[Any]:
    if values is None:
        return []
    return (
        list(values) if isinstance(values, Iterable) and not isinstance(values, str) else [values]
    )
