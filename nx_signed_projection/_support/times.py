"""The one rule for dates, and for the years or plain numbers that stand in for dates."""

import re
from collections.abc import Iterable, Sequence
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from .date_formats import DATES, YEAR_FIRST, by_format
from .date_numbers import EXCEL, PLAIN, read_numbers, spoilt
from .date_words import read_words
from .errors import InputError

_MISSING = {"", "na", "n/a", "#n/a", "nan", "nat", "null", "none", "-", ".", "0000-00-00"}
_NUMBER = re.compile(r"[-+]?\d+(\.\d*)?(e\+?\d\d?)?", re.IGNORECASE)
_MONTH_DOT_YEAR = re.compile(r"(0?[1-9]|1[0-2])\.(1[7-9]|20)\d\d")
_TYPED = "%Y-%m-%d %H:%M:%S"
"""How a date of a workbook or a DataFrame is held as text."""
_ISO = "%Y-%m-%d", _TYPED, "%Y-%m-%dT%H:%M:%S"
_PACKED_DAY = re.compile(r"(1[7-9]|20)\d{6}")
_STARTS_WITH_A_YEAR = re.compile(r"(1[7-9]|20)\d\d(\d\d){0,2}")


class Spelling(NamedTuple):
    """What the caller has said of how the dates are written."""

    day_first: bool | None = None
    date_format: str | None = None


UNSAID = Spelling()


def parse_times(
    values: Iterable[Any], what: str, day_first: bool | None = None, date_format: str | None = None
) -> np.ndarray:
    """Dates as ``datetime64[s]``, or years and plain numbers as floats; NaT or NaN where missing.

    A zone is dropped, so that the day stays as written. `what` names the values in errors.
    """
    return read_times(values, what, Spelling(day_first, date_format))[0]


def read_times(values: Iterable[Any], what: str, spelling: Spelling) -> tuple[np.ndarray, str]:
    """As `parse_times`, and what it assumed of any numbers, in words."""
    import pandas as pd

    # By their text, since one instant in two zones is equal, yet may be on two days.
    keys = [(own if isinstance(own, str) else _as_text(own)).strip() for own in values]
    places, distinct = pd.factorize(np.array(keys, dtype=object))
    is_filled = np.array([text.casefold() not in _MISSING for text in distinct], dtype=bool)
    texts = distinct[is_filled].tolist()
    if not texts:
        return np.full(len(keys), np.nan), ""
    if (form := spelling.date_format) in (None, YEAR_FIRST):
        found, assumed = _by_the_values(texts, what, spelling)
    else:
        found, assumed = by_format(texts, str(form)), ""
        for typed in _ISO[:2] if not str(form).startswith("%Y") else [_TYPED]:
            if np.isnat(found).any():
                found = np.where(np.isnat(found), by_format(texts, typed), found)
    if unread := [texts[at] for at in np.flatnonzero(pd.isna(found))[:6]]:
        if not pd.isna(found).all():
            raise spoilt(what, f"dates of the form {form!r}" if form else "dates", unread)
        problem = f"does not fit date_format={form!r}" if form else "is neither a date nor a number"
        raise InputError(
            f"{what} has the value {unread[0][:60]!r}, which {problem}. Write it as "
            "year-month-day, such as 2024-02-13, or read the file with its pattern as date_format=."
        )
    times = np.array([None], dtype=found.dtype).repeat(distinct.size)
    times[is_filled] = found
    return times[places], assumed


def _by_the_values(texts: list[str], what: str, spelling: Spelling) -> tuple[np.ndarray, str]:
    for form in _ISO:
        is_likely = re.match(r"\d{4}-", texts[0]) and not np.isnat(by_format(texts[:1], form)[0])
        if is_likely and not np.isnat(times := by_format(texts, form)).any():
            return times, ""
    is_number = np.array([bool(_NUMBER.fullmatch(text)) for text in texts])
    is_number &= not all(map(_MONTH_DOT_YEAR.fullmatch, texts))
    if spelling.date_format == YEAR_FIRST and is_number.all() and len(max(texts, key=len)) <= 6:
        return by_format(texts, "%y%m%d"), ""
    numbers, words = (np.array(texts, dtype=object)[own] for own in (is_number, ~is_number))
    times = np.full(len(texts), "NaT", dtype=DATES)
    year_first = spelling.date_format == YEAR_FIRST
    times[~is_number] = read_words(words.tolist(), what, spelling.day_first, year_first)
    if not numbers.size:
        return times, ""
    reading = read_numbers(numbers.astype(float), what, spelling.day_first)
    if reading.form != PLAIN:
        times[is_number] = reading.times
    elif np.isnat(times).all():
        if words.size:
            raise spoilt(what, "numbers", words.tolist())
        return reading.times, f"as {PLAIN}"
    if "since" not in reading.form:
        return times, ""
    other = reading.form.replace("1970", "1960").replace("1899-12-30", "1970-01-01")
    return times, (
        f"as {'Excel' if reading.form == EXCEL else 'Unix'}'s {reading.form} (for another origin, "
        f"pass one such as date_format={other!r})"
    )


def parse_bounds(bounds: Sequence[Any], times: np.ndarray, what: str, own: Spelling) -> np.ndarray:
    """Moments to compare `times` with: numbers if they are, and else dates."""
    texts = [time_text(bound) if isinstance(bound, Real) else _as_text(bound) for bound in bounds]
    texts = [text.strip() for text in texts]
    if times.dtype.kind == "f":
        return np.array([_numbered_bound(text, times, what) for text in texts])
    # A year is one, whatever the format of the dates.
    texts = [f"{text}-01-01" if re.fullmatch(r"[12]\d{3}", text) else text for text in texts]
    if own.date_format not in (None, YEAR_FIRST):
        found = by_format(texts, str(own.date_format))
        is_packed = "since" in str(own.date_format) and any(map(_PACKED_DAY.fullmatch, texts))
        if not (np.isnat(found).any() or is_packed):
            return found
        own = own._replace(date_format=None)
    found = parse_times(texts, what, *own)
    if found.dtype.kind == "f" or np.isnat(found).any():
        text = texts[int(np.isnat(found).argmax()) if found.dtype.kind == "M" else 0]
        raise InputError(f"{what} {text!r} must be a date, such as 2005, 2005-05 or 2005-05-10.")
    return found


def _numbered_bound(text: str, times: np.ndarray, what: str) -> float:
    known = np.unique(times[np.isfinite(times)])
    span = f"the times are numbers from {time_text(known[0])} to {time_text(known[-1])}"
    if not (_NUMBER.fullmatch(text) or text in ("inf", "-inf")):
        raise InputError(f"{what} {text!r} must be a number, since {span}.")
    has_its_like = np.any(np.floor(np.log10(np.maximum(known, 1))) == len(text) - 1)
    if _STARTS_WITH_A_YEAR.fullmatch(text) and not has_its_like:
        raise InputError(
            f"{what} {text!r} looks like a year or a date, but {span}. Give a number like those, "
            "or if they are dates, read the file with their pattern as date_format=."
        )
    return float(text)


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
        value = value.astype(DATES)
    return "" if pd.isna(value) is True else str(value)
