"""Dates as people write them, and the years or plain numbers that stand in for dates."""

import re
from collections.abc import Iterable
from datetime import date, datetime, timedelta
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from .errors import InputError

_MISSING = {"", "na", "n/a", "#n/a", "nan", "nat", "null", "none", "-", ".", "0000-00-00"}
_NUMBER = re.compile(r"[-+]?\d+(\.\d*)?(e\+?\d\d?)?")
_CLOCK = re.compile(
    r"(?<!\d)(\d\d?):(\d\d)(?::(\d\d)(?:[.,]\d+)?)?(?:\s*([ap])\.?m\b\.?)?"
    r"(?:\s*(?:z|utc|[a-z]{1,3}t)\b)?(?:\s*[-+]\d\d?(?::?\d\d)?$)?"
)
_FILLER = re.compile(r"(mon|tue|wed|thu|fri|sat|sun)[a-z]*|st|nd|rd|th|of|at|t|de|er")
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
_EXCEL_DAYS, _EXCEL_1970 = (10_000, 60_000), 25_569
"""The serial numbers from 1927 to 2064, and that of Unix's first day."""
_DAY = 86_400


class _Written(NamedTuple):
    year: int
    month: int
    day: int
    clock: timedelta
    could_swap: bool
    """Whether `month` and `day` are merely the first and the second number."""


def parse_times(values: Iterable[Any], what: str, day_first: bool | None = None) -> np.ndarray:
    """Dates as ``datetime64[s]``, or years and plain numbers as floats; NaT or NaN where missing.

    A zone is dropped, so that the day stays as written. `what` names the values in errors.
    """
    # By their text, since one instant in two zones is equal, yet may be on two days.
    keys = [own if isinstance(own, str) else _as_text(own) for own in values]
    read = {text: _read(text, what) for text in dict.fromkeys(keys)}
    numbers = {text: own for text, own in read.items() if isinstance(own, float)}
    written = {text: own for text, own in read.items() if isinstance(own, _Written)}
    times = _numbers_as_times(np.array(list(numbers.values())))
    if written and numbers and times.dtype.kind == "f":
        raise InputError(
            f"{what} mixes dates such as {next(iter(written))!r} with numbers such as "
            f"{next(iter(numbers))!r}. Write them all alike."
        )
    if day_first is None:
        day_first = _is_day_first(written, what)
    found = dict(zip(numbers, times, strict=True))
    found |= {text: _moment(text, own, day_first, what) for text, own in written.items()}
    kind = "datetime64[s]" if written else times.dtype
    return np.array([found.get(text) for text in keys], dtype=kind)


def time_text(value: Any) -> str:
    """A date's day, as 2005-05-10, or a number without needless decimals."""
    if isinstance(value, Real):
        return f"{float(value):.15g}"
    return _as_text(value)[:10]


def _as_text(value: Any) -> str:
    import pandas as pd

    if isinstance(value, pd.Period):
        value = value.start_time
    if isinstance(value, np.datetime64):
        value = value.astype("datetime64[s]")
    return "" if pd.isna(value) is True else str(value)


def _read(text: str, what: str) -> float | _Written | None:
    plain = text.strip().casefold()
    if plain in _MISSING:
        return None
    if _NUMBER.fullmatch(plain):
        return float(plain)
    if (written := _written(plain)) is None:
        raise _unreadable(text, what)
    return written


def _unreadable(text: str, what: str) -> InputError:
    return InputError(
        f"{what} has the value {text[:60]!r}, which is neither a date nor a number. Write it as "
        "year-month-day, such as 2024-02-13, or leave it blank."
    )


def _written(text: str) -> _Written | None:
    clock = timedelta()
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
    year = _full_year(parts.pop(0 if lengths[0] == "4" else -1))
    rest = [int(part) for part in parts]
    if words:
        if len(words) > 1 or words[0] not in _MONTH_OF or len(rest) > 1:
            return None
        rest.insert(0, _MONTH_OF[words[0]])
    # 24-02-13 may start with its year, and 13/02 has none.
    elif lengths in ("4", "22") or (lengths == "222" and "-" in text):
        return None
    could_swap = not words and lengths.startswith("22")
    return _Written(year, rest[0], rest[1] if rest[1:] else 1, clock, could_swap)


def _full_year(digits: str) -> int:
    """Votes lie in the past, so 46 is 1946."""
    latest = date.today().year + 1
    return int(digits) if len(digits) == 4 else latest - (latest - int(digits)) % 100


def _is_day_first(written: dict[str, _Written], what: str) -> bool:
    unsure = {text: own for text, own in written.items() if own.could_swap and own.month != own.day}
    day_first = next((text for text, own in unsure.items() if own.month > 12 >= own.day), None)
    month_first = next((text for text, own in unsure.items() if own.day > 12 >= own.month), None)
    if day_first and month_first:
        raise InputError(
            f"{what} has the day first in {day_first!r}, and the month first in {month_first!r}. "
            "Write them all alike."
        )
    either = next((text for text, own in unsure.items() if max(own.month, own.day) <= 12), None)
    if either and not (day_first or month_first):
        raise InputError(
            f"{what} has dates such as {either!r}. Is the day or the month first? Read the file "
            "with day_first=True or day_first=False, or write the dates as year-month-day."
        )
    return bool(day_first)


def _moment(text: str, own: _Written, day_first: bool, what: str) -> datetime:
    month, day = (own.day, own.month) if own.could_swap and day_first else (own.month, own.day)
    try:
        return datetime(own.year, month, day) + own.clock
    except (ValueError, OverflowError):
        raise _unreadable(text, what) from None


def _numbers_as_times(numbers: np.ndarray) -> np.ndarray:
    """Their size tells 20240213, Excel's days and Unix's seconds from years and plain numbers."""
    import pandas as pd

    if not numbers.size:
        return numbers
    low, high, size = numbers.min(), numbers.max(), np.median(np.abs(numbers))
    for n_digits, form in ((8, "%Y%m%d"), (12, "%Y%m%d%H%M"), (14, "%Y%m%d%H%M%S")):
        if 1700 <= low / 10 ** (n_digits - 4) <= high / 10 ** (n_digits - 4) < 2100:
            days = pd.to_datetime([f"{own:.0f}" for own in numbers], format=form, errors="coerce")
            if not days.hasnans:
                return np.asarray(days, dtype="datetime64[s]")
    if _EXCEL_DAYS[0] <= low <= high <= _EXCEL_DAYS[1]:
        return np.round((numbers - _EXCEL_1970) * _DAY).astype(np.int64).astype("datetime64[s]")
    for per_second in (1, 1e3, 1e6, 1e9):
        if size >= 1e8 * per_second and max(-low, high) < 1e10 * per_second:
            return (numbers // per_second).astype(np.int64).astype("datetime64[s]")
    return numbers
