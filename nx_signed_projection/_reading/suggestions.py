"""Guesses at what a table's values mean. They are offered, never applied."""

import re
from collections.abc import Iterable, Mapping

from .doubt import Change
from .request import Request
from .values import PLAIN, ValueRule, meaning

_MOST_LISTED = 12
_OTHER_WORDS = {
    **dict.fromkeys(("true", "t", "ja", "oui", "si", "sí", "sì", "sim", "pour", "favor"), 1),
    **dict.fromkeys(("favour", "voor", "approve", "yay", "content", "up", "upvote"), 1),
    **dict.fromkeys(("false", "f", "nein", "nee", "nei", "nej", "non", "não", "contre"), -1),
    **dict.fromkeys(("contra", "tegen", "disapprove", "noe", "down", "downvote"), -1),
}
_HEDGES = {"not", "neither", "nor", "vote", "opinion", "answer", "response", "votant", "paired"}
_ROLL_CALL_CODES = {1: (1, 2, 3), -1: (4, 5, 6), 0: (0, 7, 8, 9)}


def spelled(texts: Iterable[str]) -> list[str | float]:
    """Values as the caller would type them."""
    values = (n if isinstance(n := meaning(text), float) else text for text in texts)
    return list(
        dict.fromkeys(int(v) if isinstance(v, float) and v.is_integer() else v for v in values)
    )


def likely_rules(counts: Mapping[str, int], rule: ValueRule, request: Request) -> list[Change]:
    """`counts` has the table's values."""
    unknown = [text for text in counts if rule.code(text) is None or meaning(text) == "-"]
    if not rule.is_plain:
        guesses = {text: _guess(text) for text in unknown}
        return [_as_lists(guesses, request)] * (
            len(unknown) <= _MOST_LISTED
            and not (rule.threshold is not None and any(guesses.values()))
        )
    texts = [text for text in counts if meaning(text) not in rule.listed]
    numbers = sorted({n for n in map(meaning, texts) if isinstance(n, float)})
    words = [text for text in unknown if not isinstance(meaning(text), float)]
    if len(words) > _MOST_LISTED:
        return []
    if set(numbers) <= {-1, 0, 1}:
        guesses = {text: _guess(text) for text in unknown}
        if any(guesses.values()):
            guesses |= {
                t: code for t in texts if t not in guesses and (code := rule.code(t)) in (1, -1, 0)
            }
        has_signs = {*guesses.values(), *map(rule.code, texts)} >= {1, -1}
        return [_as_lists(guesses, request)] * has_signs
    neutral = [*(request.neutral or ()), *spelled(words)]
    return [
        change | ({"neutral": own} if (own := [*neutral, *change.get("neutral", ())]) else {})
        for change in _for_numbers(numbers)
    ]


def _guess(text: str) -> int:
    """The sign of a phrase such as "Strongly agree"; 0 if it has none."""
    words = set(re.findall(r"\w+", str(meaning(text))))
    signs = {PLAIN.get(word) or _OTHER_WORDS.get(word) for word in words} - {None}
    is_negated = words == {"not", "content"}
    return (
        -1 if is_negated else 0 if len(signs) != 1 or (words & _HEDGES) else int(signs.pop() or 0)
    )


def _as_lists(guesses: Mapping[str, int], request: Request) -> Change:
    names = {1: "positive", -1: "negative", 0: "neutral"}
    return {
        name: [*(getattr(request, name) or ()), *added]
        for code, name in names.items()
        if (added := spelled(text for text, own in guesses.items() if own == code))
    }


def _for_numbers(numbers: list[float]) -> list[Change]:
    def listed(values: Iterable[float]) -> list[str | float]:
        return spelled(map(repr, values))

    if {1, 6} <= set(numbers) <= set(range(10)) and not {2, 3, 4, 5} <= set(numbers):
        lists = {"positive": 1, "negative": -1, "neutral": 0}
        return [
            {
                name: own
                for name, code in lists.items()
                if (own := listed(n for n in numbers if n in _ROLL_CALL_CODES[code]))
            }
        ]
    largest = max((abs(n) for n in numbers if abs(n) < 60), default=100)
    codes = [n for n in numbers if largest <= 12 and abs(n) >= 60 and len(numbers) < 30]
    scale = [n for n in numbers if n not in codes]
    if set(scale) <= {-1, 0, 1}:
        return [{"neutral": listed(codes)}]
    middle = 0.0 if scale[0] < 0 < scale[-1] else (scale[0] + scale[-1]) / 2
    neutral = listed([middle] * (middle in scale) + codes)
    return [{"threshold": listed([middle])[0], **({"neutral": neutral} if neutral else {})}]
