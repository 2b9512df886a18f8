"""What the text of a vote or rating means."""

import functools
import re
from collections.abc import Iterable, Mapping
from typing import Any

from .._support.arguments import is_real
from .._support.errors import InputError
from .._support.headings import normalise
from .parsing.grid import UNSAVED, cell_text

ABSTENTION, BLANK, ABSENCE = NO_TIES = 0, 2, 3
"""The kinds of no tie, beside the signs -1 and +1."""

_BLANKS = ("", "na", "n/a", "#n/a", "<na>", "nan", "null", "none", "?", ".")
_ABSTENTIONS = ("abstain", "abstained", "abstention", "present", "pass", "skip", "neutral")
_NO_TIE = dict.fromkeys(_BLANKS, BLANK) | dict.fromkeys(_ABSTENTIONS, ABSTENTION)
_NO_TIE |= dict.fromkeys(("absent", "excused", "not voting", "did not vote"), ABSENCE)
_ABSENT = re.compile(
    r"nv|dnv|no vote|.*\b(not (vot|present|a member|in office|asked)|non.?vot|absen[ct]|excus|away"
    "|pair|nieobecn|nie głosowa|abwesend|(un)?entschuldigt|nicht (teilg|abgeg)|a[su]sente|afwezig"
    "|frånvar|poissa|fravær|ikke til stede|fjarverandi|nepřítom).*"
)
_PLAIN_YESES = (1.0, "+", "yes", "y", "yea", "aye", "agree", "for", "support", "like", "positive")
_PLAIN_NOES = (-1.0, "-", "no", "n", "nay", "disagree", "against", "oppose", "dislike", "negative")
PLAIN = dict.fromkeys(_PLAIN_YESES, 1) | dict.fromkeys(_PLAIN_NOES, -1) | {0.0: ABSTENTION}

# These are offered as votes, but never taken for them.
_YES = (
    "true|t|ja|j|oui|s[iíì]|sim|[aá]no|tak|za|já|kyllä|jaa|igen|da|pour|pro|för|favou?r(abl[ey])?"
    "|voor|approve|yay|up(vote)?|tellaye|favorevole|dafür|zu|content|afirmativo|satisfied|helpful"
    "|poolt|už|pentru|tá|за|да|בעד|賛成|[贊赞]成|찬성"
)
_NO = (
    "false|f|nein|nee|nei|nej|non|não|nao|ne|nie|ei|nem|przeciw|protiv?|contr[ea]|tegen|mot|imod"
    "|noe|down(vote)?|tellno|contrario|dagegen|oppos(ed|ition)|negativo|vastu|prieš|nu"
    f"|níl|проти|против|нет|נגד|反[対對对]|반대|(un|dis)({_YES})"
)
_DEGREE = re.compile(
    "very|strongly|somewhat|slightly|completely|totally|mostly|rather|tend|to|i|voted|in|a|en"
    "|eher|stimme|teller"
)
_LISTS = "positive=, negative=, neutral= and missing="
_DASHES = str.maketrans("\N{MINUS SIGN}\N{EN DASH}\N{FULLWIDTH HYPHEN-MINUS}", "---")
_NUMBER = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?")
_THOUSANDS_OR_DECIMAL = re.compile(r"[+-]?[1-9]\d{0,2},(?!000)\d{3}|[+-]?[1-9]\d{1,2},000")


@functools.lru_cache(1 << 14)
def meaning(text: str) -> str | float:
    """A number, or else the word in one spelling."""
    word = text
    if not _NUMBER.fullmatch(text):
        words = normalise(text).casefold().translate(_DASHES).replace("_", " ").split()
        word = " ".join(words) or text.strip()
    if _NUMBER.fullmatch(word) and not _THOUSANDS_OR_DECIMAL.fullmatch(word):
        return float(word.replace(",", "."))
    return word


def is_number(text: str) -> bool:
    return isinstance(meaning(text), float)


def is_no_tie(text: str) -> bool:
    return meaning(text) in _NO_TIE


def guess_sign(text: str) -> int:
    """The sign of a phrase such as "Strongly agree"; 0 if any of its words is unknown."""
    if (key := meaning(text)) in PLAIN or isinstance(key, float):
        return 0 if key == "-" else PLAIN.get(key, 0)
    words = {word for word in re.findall(r"\w+", key) if not _DEGREE.fullmatch(word)}
    signs = set(map(_sign_of_word, words - {"not", "nicht"}))
    sign = signs.pop() if len(signs) == 1 else 0
    return -max(sign, 0) if words & {"not", "nicht"} else sign


def _sign_of_word(word: str) -> int:
    if re.fullmatch(_YES, word):
        return 1
    return -1 if re.fullmatch(_NO, word) else PLAIN.get(word, 0)


def loosely(text: str) -> str:
    """A spreadsheet writes 12.0 for 12. Zeros in front do tell ids apart."""
    return (whole_number_text(text) if "." in text else None) or text.casefold()


def whole_number_text(text: str) -> str | None:
    """``14226`` for any spelling of it, such as ``14226.0``; None for anything else."""
    if text.isascii() and text.isdigit():
        return text.lstrip("0") or "0"
    number = meaning(text)
    return str(int(number)) if isinstance(number, float) and number.is_integer() else None


def as_list(values: Any) -> list[Any]:
    if values is None:
        return []
    is_many = isinstance(values, Iterable) and not isinstance(values, str)
    return list(values) if is_many else [values]


class ValueRule:
    """The caller's lists of values or `threshold`, or else ±1 and words."""

    def __init__(self, lists: Mapping[int, Any], threshold: Any) -> None:
        """`lists` has the values for each sign and each kind of no tie, or None."""
        self.given = {c: [cell_text(v).strip() for v in as_list(own)] for c, own in lists.items()}
        positive, negative = lists[1], lists[-1]
        self.listed: dict[str | float, int] = {}
        for code, texts in self.given.items():
            for text in texts:
                if self.listed.setdefault(meaning(text), code) != code:
                    raise InputError(f"{text!r} is in two of {_LISTS}.")
        self.has_lists = positive is not None or negative is not None
        self.has_neutral = lists[ABSTENTION] is not None or lists[BLANK] is not None
        if threshold is not None:
            only_places_zero = positive is None and list(map(meaning, self.given[-1])) in ([], [0])
            if not only_places_zero or not is_real(threshold):
                raise InputError(
                    f"threshold={threshold!r} must be a number, and cannot be combined with "
                    "positive= or negative=, except to list 0 as negative."
                )
            threshold, self.has_lists = meaning(cell_text(threshold)), False
        self.threshold = threshold
        self.is_plain = threshold is None and not self.has_lists
        signed = self.given[1] + self.given[-1]
        self.speaks_of_numbers = threshold is not None or any(map(is_number, signed))
        self.code = functools.lru_cache(1 << 12)(self._code)
        self.could_be_value = functools.lru_cache(1 << 12)(self._could_be_value)

    def _code(self, text: str) -> int | None:
        """+1, -1 or one of `NO_TIES`; None if the rule does not cover the text."""
        key = meaning(text)
        if self.listed.get(key) == ABSTENTION and _ABSENT.fullmatch(str(key)):
            return ABSENCE
        if key in self.listed:
            return self.listed[key]
        if isinstance(key, str) and key in _NO_TIE:
            return _NO_TIE[key]
        if self.threshold is not None and isinstance(key, float):
            return 1 if key > self.threshold else -1
        return PLAIN.get(key) if self.is_plain else None

    def _could_be_value(self, text: str) -> bool:
        is_known = self.code(text) is not None or meaning(text) in PLAIN
        return is_known or is_number(text) or text == UNSAVED
