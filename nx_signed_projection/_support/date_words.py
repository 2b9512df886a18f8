"""Dates written with separators or with a month's name. One order of the parts holds for all."""

import re
from datetime import datetime, timedelta
from typing import NamedTuple

import numpy as np

from .date_formats import DATES, YEAR_FIRST, latest_year
from .date_numbers import DoubtfulDatesError, undecided

_MONTHS = (
    "january february march april may june july august september october november december",
    "januar februar märz april mai juni juli august september oktober november dezember",
    "janvier février mars avril mai juin juillet août septembre octobre novembre décembre",
    "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
)
_MONTH_OF = {
    name[:length]: month
    for names in _MONTHS
    for month, name in enumerate(names.split(), 1)
    for length in (3, 4, None)
    if name[:length] != "jui"
}
_CLOCK = re.compile(
    r"(?<!\d)(\d\d?):(\d\d)(?::(\d\d)(?:[.,]\d+)?)?(?:\s*([ap])\.?m\b\.?)?"
    rf"(?:\s*(?!(?:{'|'.join(_MONTH_OF)})\b)(?:z|utc|[a-z]{{1,3}}t)\b)?"
    r"(?:\s*[-+]\d\d?(?::?\d\d)?$)?"
)
_FILLER = re.compile(r"(mon|tue|wed|thu|fri|sat|sun)[a-z]*|st|nd|rd|th|of|at|t|de|er")
_SAS_DAY = re.compile(r"^(\d\d?[a-z]{3}\d+):")
_QUARTER = re.compile(r"(\d{4})[- ]?q([1-4])")
_WEEK = re.compile(r"(\d{4}-\d\d-\d\d)/\d{4}-\d\d-\d\d")
"""As pandas prints its periods."""


class _Written(NamedTuple):
    year: int
    month: int
    day: int
    clock: timedelta = timedelta()
    could_swap: bool = False
    """Whether `month` and `day` are merely the first and the second number."""
    year_first: "_Written | None" = None
    """The other reading of a date whose year has two digits."""

    def moment(self, day_first: bool = False) -> datetime | None:
        is_swapped = self.could_swap and day_first
        month, day = (self.day, self.month) if is_swapped else (self.month, self.day)
        try:
            return datetime(self.year, month, day) + self.clock
        except (ValueError, OverflowError):
            return None


def read_words(
    texts: list[str], what: str, day_first: bool | None, year_first: bool = False
) -> np.ndarray:
    """NaT where a text is no date."""
    written = {text: own for text in texts if (own := _written(text.strip().casefold()))}
    spans = [re.fullmatch(r"(\d{4})[-/](\d\d)", text) for text in texts]
    if spans[1:] and all(own and (int(own[1]) + 1) % 100 == int(own[2]) for own in spans):
        raise DoubtfulDatesError(
            f"{what} has values such as {texts[0]!r}, which could be months or spans of two years. "
            f"For months, read the file with date_format='%Y{texts[0][4]}%m'. For spans, keep only "
            "the first year."
        )
    if year_first:
        written = {text: own.year_first or own for text, own in written.items()}
    order = _is_day_first(written, what) if day_first is None else day_first
    times = np.array([own.moment(bool(order)) for own in written.values()], dtype=DATES)
    if day_first is None:
        _refuse_if_year_could_be_first(written, order, what)
    if order is None:
        either = next(text for text, own in written.items() if _could_be_either(own))
        raise DoubtfulDatesError(
            f"{what} has dates such as {either!r}. Is the day or the month first? Read the file "
            "with day_first=True or day_first=False, or write the dates as year-month-day."
        )
    found = dict(zip(written, times, strict=True))
    return np.array([found.get(text) for text in texts], dtype=DATES)


def _written(text: str) -> _Written | None:
    if match := _QUARTER.fullmatch(text):
        return _Written(int(match[1]), 3 * int(match[2]) - 2, 1)
    if match := _WEEK.fullmatch(text):
        text = match[1]
    clock, text = timedelta(), _SAS_DAY.sub(r"\1 ", text)
    if match := _CLOCK.search(text):
        hour, minute, second = (int(part or 0) for part in match.groups()[:3])
        if hour > 24 or minute > 59 or second > 60:
            return None
        hour = hour % 12 + 12 * (match[4] == "p") if match[4] else hour
        clock = timedelta(hours=hour, minutes=minute, seconds=second)
        text = f"{text[: match.start()]} {text[match.end() :]}"
    words = [word for word in re.findall(r"[^\W\d]+", text) if not _FILLER.fullmatch(word)]
    parts = re.findall(r"\d+", text)
    lengths = "".join(str(len(part)) if len(part) > 2 else "2" for part in parts)
    if not words and lengths == "8":
        parts, lengths = [parts[0][:4], parts[0][4:6], parts[0][6:]], "422"
    if not re.fullmatch("42?2?|22?4|22|222", lengths):
        return None
    numbers = list(map(int, parts))
    year, rest = (numbers[0], numbers[1:]) if lengths[0] == "4" else (numbers[-1], numbers[:-1])
    if words:
        if len(words) > 1 or words[0] not in _MONTH_OF or len(rest) > 1:
            return None
        rest.insert(0, _MONTH_OF[words[0]])
    elif lengths in ("4", "22"):  # 13/02 has no year.
        return None
    could_swap = not words and lengths.startswith("22")
    if "4" in lengths:
        return _Written(year, rest[0], rest[1] if rest[1:] else 1, clock, could_swap)
    # A month's name that comes before the numbers leaves no room for a year in front.
    is_possible = len(parts[0]) == 2 and all(text.index(w) > text.index(parts[0]) for w in words)
    first_year = _full_year(parts[0]) if is_possible else 0
    other = _Written(first_year, rest[0 if words else 1], int(parts[-1]), clock)
    return _Written(_full_year(parts[-1]), rest[0], rest[1], clock, could_swap, other)


def _full_year(digits: str) -> int:
    """0, which is no year, for a single digit."""
    return latest_year() - (latest_year() - int(digits)) % 100 if len(digits) == 2 else 0


def _could_be_either(own: _Written) -> bool:
    return own.could_swap and own.month != own.day and max(own.month, own.day) <= 12


def _is_day_first(written: dict[str, _Written], what: str) -> bool | None:
    """None if that matters, and no date tells."""
    unsure = {text: own for text, own in written.items() if own.could_swap}
    day_first = next((text for text, own in unsure.items() if own.month > 12 >= own.day), None)
    month_first = next((text for text, own in unsure.items() if own.day > 12 >= own.month), None)
    if day_first and month_first:
        raise DoubtfulDatesError(
            f"{what} has the day first in {day_first!r}, and the month first in {month_first!r}. "
            "Write them all alike."
        )
    if not (day_first or month_first) and any(map(_could_be_either, unsure.values())):
        return None
    return bool(day_first)


def _refuse_if_year_could_be_first(
    written: dict[str, _Written], day_first: bool | None, what: str
) -> None:
    """A year of two digits is last, unless it also fits in front and gives a shorter span there.

    Between dashes it is in front so often, as in 24-02-13, that a fit is enough.
    """
    short = {text: own for text, own in written.items() if own.year_first}
    first = np.array([(own.year_first or own).moment() for own in short.values()], dtype=DATES)
    orders = [True, False] if day_first is None else [day_first]
    lasts = {
        order: np.array([own.moment(order) for own in short.values()], dtype=DATES)
        for order in orders
    }
    if np.isnat(first).any() or all((first == last).all() for last in lasts.values()):
        return
    at = int(np.argmax(first != lasts[orders[0]]))
    text, lasts = list(short)[at], {o: own for o, own in lasts.items() if not np.isnat(own).any()}
    if re.search(r"\d-\d\d?-\d", text) or all(np.ptp(first) < np.ptp(t) for t in lasts.values()):
        readings = {f"day_first={order}": times[at] for order, times in lasts.items()}
        raise undecided(what, text, {f"date_format={YEAR_FIRST!r}": first[at]} | readings)
