"""Guesses at what a table's values mean. They are offered, never applied."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from ..doubt import Change
from ..request import Request
from ..values import BLANK, PLAIN, guess_sign, is_number, meaning

MOST_LISTED = 12
_LONGEST_SCALE = 100
_LIKE_A_CODE = re.compile(r"-?([6789])\1*[6789]?")
_CODES_BELOW = (-7, -8, -9, -77, -88, -98, -99, -999)
_LISTS = {1: "positive", -1: "negative", 0: "neutral", BLANK: "missing"}
_YEA_AND_NAY = (1, 2), (1, 3), (1, 0), (2, 0)
_ROLL_CALL_CODES = {1: 1, 2: 1, 3: 1, 4: -1, 5: -1, 6: -1, 7: 0, 8: 0}


def spelled(values: Iterable[str | float]) -> list[str | float]:
    """Values as the caller would type them."""
    values = {meaning(str(own)): own for own in values}.values()
    plain = (meaning(own) if isinstance(own, str) and is_number(own) else own for own in values)
    return [int(own) if isinstance(own, float) and own.is_integer() else own for own in plain]


def likely_rules(counts: Mapping[str, int], request: Request, *, is_rating: bool) -> list[Change]:
    """`counts` has the table's values, and how often each occurs. Codes come in both directions."""

    def as_lists(signs: Mapping[Any, int]) -> Change:
        added = {name: spelled(v for v in signs if signs[v] == s) for s, name in _LISTS.items()}
        return {name: [*(getattr(request, name) or ()), *own] for name, own in added.items() if own}

    rule = request.rule
    texts = [text for text in counts if meaning(text) not in rule.listed]
    unknown = [text for text in texts if rule.code(text) is None or meaning(text) == "-"]
    words = {text: guess_sign(text) for text in unknown if not is_number(text)}
    numbers = sorted({number for number in map(meaning, texts) if isinstance(number, float)})
    if len(words) > MOST_LISTED:
        return []
    if not rule.is_plain:
        is_possible = len(unknown) <= MOST_LISTED and (rule.has_lists or not any(words.values()))
        return [as_lists(dict.fromkeys(unknown, 0) | words)] if is_possible else []
    if set(numbers) <= {-1, 0, 1}:
        known = {text: guess_sign(text) for text in texts if meaning(text) in PLAIN}
        return [as_lists(words | known if any(words.values()) else words)]

    commonest = meaning(max(filter(is_number, counts), key=counts.__getitem__))
    scale = _scale(numbers, commonest)
    no_tie: dict[Any, int] = dict.fromkeys(sorted(set(numbers) - set(scale)), BLANK) | words
    if set(scale) <= {-1, 0, 1} and -1 in scale:
        return [as_lists(no_tie | dict.fromkeys(words, 0))]
    # No scale starts where ages and years do.
    if len(scale) < 2 or scale[0] > 10 or (scale[0] >= 0 and scale[-1] > _LONGEST_SCALE):
        return []
    orders = [] if is_rating else list(_orders_of_codes(counts, scale))[:2]
    turned = ({n: -code if abs(code) == 1 else code for n, code in own.items()} for own in orders)
    offers = [as_lists(no_tie | own) for ways in zip(orders, turned, strict=True) for own in ways]
    if any(words.values()) or (orders and (len(scale) < 4 or orders[0].get(6) == -1)):
        return offers
    middle = 0.0 if scale[0] < 0 < scale[-1] else round((scale[0] + scale[-1]) / 2, 3)
    no_tie |= {middle: 0} if middle in scale else {}
    zero = {0: -1} if scale[0] == 0 else {}
    offers.append({"threshold": spelled([middle])[0]} | as_lists(zero | no_tie))
    if not is_rating and scale[0] >= 0 and len(scale) <= MOST_LISTED:
        offers.append(as_lists({n: 1 if n < middle else -1 for n in scale} | no_tie))
    return offers


def _orders_of_codes(counts: Mapping[str, int], scale: list[float]) -> Iterator[dict[float, int]]:
    """The ways in which chambers number yea and nay, if these look like one, likeliest first."""
    often = Counter[float]()
    for text in filter(is_number, counts):
        often[float(meaning(text))] += counts[text]
    if {1, 6} <= set(often) <= set(range(10)) and not {2, 3, 4, 5} <= set(often):
        yield {number: _ROLL_CALL_CODES.get(int(number), BLANK) for number in sorted(often)}
        return
    votes = {pair: min(often[own] for own in pair) for pair in _YEA_AND_NAY}
    for yea, nay in sorted(votes, key=lambda pair: 5 * votes[pair] < max(votes.values())):
        rest = [often[number] for number in scale if number not in (yea, nay)]
        # Abstentions are rare, unlike any step of a survey's scale.
        is_uneven = 1 < len(rest) < 6 and max(rest) / 2 < votes[yea, nay] > 4 * min(rest)
        if votes[yea, nay] and (is_uneven or scale[-1] - scale[0] < 3):
            yield dict.fromkeys(scale, 0) | {yea: 1, nay: -1}


def _scale(numbers: list[float], commonest: str | float) -> list[float]:
    """The numbers, less those that usually stand for no answer."""
    scale = list(numbers)
    while len(scale) > 2 and scale[-1] in (7, 8, 9, 77, 88, 97, 98, 99, 999, 9999):
        rest = [number for number in scale if number < 0.75 * scale[-1]]
        if len(rest) < 2 or rest[-1] > 0.65 * scale[-1]:
            break
        scale = rest
    while len(scale) > 2 and scale[0] in _CODES_BELOW and scale[-1] < -0.8 * scale[0]:
        scale = scale[1:]
    is_code_below = (scale[0] < 0 <= scale[1] and scale[-1] > 1) if len(scale) > 3 else False
    return scale[1:] if is_code_below or (len(scale) > 3 and scale[0] == commonest == 0) else scale


def far_values(texts: Iterable[str], threshold: float) -> list[str]:
    """Grow the scale outward from the threshold; what lies beyond a wide gap may be a code."""
    numbers = {text: number for text in texts if isinstance(number := meaning(text), float)}
    is_short = not any(n % 1 or 10 <= abs(n) < 60 for n in numbers.values()) and len(numbers) > 4
    low, high, far = threshold, threshold, []
    for rank, text in enumerate(sorted(numbers, key=lambda text: abs(numbers[text] - threshold))):
        number, scale = numbers[text], max(high - low, abs(low), abs(high), 1)
        widest_gap = (1.5 if _LIKE_A_CODE.fullmatch(f"{number:g}") else 10) * scale
        # Surveys put their codes for no answer just outside a short scale.
        is_outside = number < 0 or number >= max(7, high + 2)
        is_near_code = is_short and high > threshold > 1 and is_outside
        if is_near_code or (rank > 1 and max(low - number, number - high) > widest_gap):
            far.append(text)
        else:
            low, high = min(low, number), max(high, number)
    return sorted(far, key=numbers.__getitem__)
