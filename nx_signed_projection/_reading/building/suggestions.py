"""Guesses at what a table's values mean. They are offered, never applied."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

from ..doubt import Change
from ..finding.table import Column
from ..request import Request
from ..values import PLAIN, ValueRule, is_number, meaning

_MOST_LISTED = 12
_LONGEST_SCALE = 100
_LIKE_A_CODE = re.compile(r"-?([6789])\1*[6789]?")
_OTHER_WORDS = {
    **dict.fromkeys(("true", "t", "ja", "oui", "si", "sí", "sì", "sim", "pour", "favor"), 1),
    **dict.fromkeys(("favour", "voor", "approve", "yay", "up", "upvote"), 1),
    **dict.fromkeys(("false", "f", "nein", "nee", "nei", "nej", "non", "não", "contre"), -1),
    **dict.fromkeys(("contra", "tegen", "disapprove", "noe", "down", "downvote"), -1),
}
_HEDGES = {"not", "neither", "nor", "vote", "opinion", "answer", "response", "votant", "paired"}
_LISTS = {1: "positive", -1: "negative", 0: "neutral"}
_ROLL_CALL_CODES = {1: 1, 2: 1, 3: 1, 4: -1, 5: -1, 6: -1}


def spelled(values: Iterable[str | float]) -> list[str | float]:
    """Values as the caller would type them."""
    plain = (meaning(own) if isinstance(own, str) and is_number(own) else own for own in values)
    whole = (int(own) if isinstance(own, float) and own.is_integer() else own for own in plain)
    return list(dict.fromkeys(whole))


def _guess(text: str) -> int:
    """The sign of a phrase such as "Strongly agree"; 0 if it has none."""
    if (key := meaning(text)) in PLAIN or isinstance(key, float):
        return PLAIN.get(key, 0) * (key != "-")
    words = set(re.findall(r"\w+", key))
    signs = {PLAIN.get(word) or _OTHER_WORDS.get(word, 0) for word in words} - {0}
    return signs.pop() if len(signs) == 1 and not words & _HEDGES else 0


def reads_as_votes(column: Column) -> bool:
    return len(column.texts) <= _MOST_LISTED and set(map(_guess, column.texts)) >= {1, -1}


def likely_rules(counts: Mapping[str, int], rule: ValueRule, request: Request) -> list[Change]:
    """`counts` has the table's values, and how often each occurs."""

    def as_lists(signs: Mapping[Any, int]) -> Change:
        added = {name: spelled(v for v in signs if signs[v] == s) for s, name in _LISTS.items()}
        return {name: [*(getattr(request, name) or ()), *own] for name, own in added.items() if own}

    texts = [text for text in counts if meaning(text) not in rule.listed]
    unknown = [text for text in texts if rule.code(text) is None or meaning(text) == "-"]
    words = {text: _guess(text) for text in unknown if not is_number(text)}
    numbers = sorted({number for number in map(meaning, texts) if isinstance(number, float)})
    if len(words) > _MOST_LISTED:
        return []
    if not rule.is_plain:
        is_possible = len(unknown) <= _MOST_LISTED and (rule.has_lists or not any(words.values()))
        return [as_lists(dict.fromkeys(unknown, 0) | words)] * is_possible
    if set(numbers) <= {-1, 0, 1}:
        known = {text: _guess(text) for text in texts if meaning(text) in PLAIN}
        has_both_signs = {*words.values(), *known.values()} >= {1, -1}
        return [as_lists(words | known if any(words.values()) else words)] * has_both_signs

    commonest = meaning(max(counts, key=lambda text: counts[text] * is_number(text)))
    scale = _scale(numbers, commonest)
    no_tie = dict.fromkeys([*words, *(number for number in numbers if number not in scale)], 0)
    if {1, 6} <= set(numbers) <= set(range(10)) and not {2, 3, 4, 5} <= set(numbers):
        return [as_lists(no_tie | {n: _ROLL_CALL_CODES.get(int(n), 0) for n in numbers})]
    if set(scale) <= {-1, 0, 1} and -1 in scale:
        return [as_lists(no_tie)]
    if len(scale) < 2 or (scale[0] >= 0 and scale[-1] > _LONGEST_SCALE):
        return []
    if scale[0] >= 0 and scale in ([scale[0] // 1 + step for step in range(n)] for n in (2, 3)):
        # Codes, which could stand in any order.
        orders = ((1, -1, 0), (1, 0, -1), (-1, 0, 1)) if len(scale) == 3 else ((1, -1), (-1, 1))
        orders = orders[::-1] if scale == [0, 1] else orders
        return [as_lists(no_tie | dict(zip(scale, order, strict=True))) for order in orders]
    middle = 0.0 if scale[0] < 0 < scale[-1] else (scale[0] + scale[-1]) / 2
    no_tie |= {middle: 0} if middle in scale else {}
    return [{"threshold": spelled([middle])[0]} | as_lists(no_tie)]


def _scale(numbers: list[float], commonest: str | float) -> list[float]:
    """The numbers, less those that usually stand for no answer."""
    scale = list(numbers)
    while len(scale) > 2 and scale[-1] in (7, 8, 9, 77, 88, 97, 98, 99, 999, 9999):
        rest = [number for number in scale if number < 0.75 * scale[-1]]
        if len(rest) < 2 or rest[-1] > 0.6 * scale[-1]:
            break
        scale = rest
    if len(scale) > 3 and (
        (scale[0] < 0 <= scale[1] and scale[-1] > 1) or scale[0] == commonest == 0
    ):
        return scale[1:]
    return scale[1:] if len(scale) > 2 and scale[0] in (-9, -99, -999) and scale[1] > -6 else scale


def far_values(texts: Iterable[str], threshold: float) -> list[str]:
    """Grow the scale outward from the threshold; what lies beyond a wide gap may be a code."""
    numbers = {text: number for text in texts if isinstance(number := meaning(text), float)}
    is_short = not any(n % 1 or 10 <= abs(n) < 60 for n in numbers.values()) and len(numbers) > 4
    low, high, far = threshold, threshold, []
    for rank, text in enumerate(sorted(numbers, key=lambda text: abs(numbers[text] - threshold))):
        number, scale = numbers[text], max(high - low, abs(low), abs(high), 1)
        widest_gap = (1.5 if _LIKE_A_CODE.fullmatch(f"{number:g}") else 10) * scale
        # Surveys put their codes for no answer just outside a short scale.
        is_near_code = (
            is_short and high > threshold > 1 and (number < 0 or number >= max(7, high + 2))
        )
        if is_near_code or (rank > 1 and max(low - number, number - high) > widest_gap):
            far.append(text)
        else:
            low, high = min(low, number), max(high, number)
    return sorted(far, key=numbers.__getitem__)
