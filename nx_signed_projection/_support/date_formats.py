"""Reading dates strictly, by one format: ``%d.%m.%Y``, or ``days since 1970-01-01``."""

import re
from collections.abc import Sequence
from datetime import date, datetime

import numpy as np

from .errors import InputError

DATES = np.dtype("datetime64[s]")
YEAR_FIRST = "ymd"
"""The format that only says that a year of two digits comes first."""

_SECONDS_IN = {"days": 86_400, "hours": 3600, "minutes": 60, "seconds": 1}
_PER_SECOND = {"milliseconds": 1e3, "microseconds": 1e6, "nanoseconds": 1e9}
_COUNTED = re.compile(rf"({'|'.join([*_SECONDS_IN, *_PER_SECOND])}) since (\d{{4}}-\d\d-\d\d)")
_PLAUSIBLE = np.array(["1000", "3000"], dtype=DATES)


def checked_format(form: object) -> str:
    if isinstance(form, str) and form == YEAR_FIRST:
        return form
    try:
        if not isinstance(form, str) or not (_COUNTED.fullmatch(form) or re.search("%[YyG]", form)):
            raise ValueError
        by_format(["0"], form)
    except (ValueError, re.error):
        raise InputError(
            f"date_format={form!r} must be a pattern with a year, such as '%d.%m.%Y', or a unit "
            "and an origin, such as 'days since 1970-01-01'."
        ) from None
    return form


def by_format(texts: Sequence[str], form: str) -> np.ndarray:
    """NaT where a text does not fit."""
    import pandas as pd

    if _COUNTED.fullmatch(form):
        return by_count(pd.to_numeric(np.array(texts, dtype=object), errors="coerce"), form)
    cells = pd.Series(texts, dtype=object).replace(["now", "today"], "")  # pandas knows these.
    if (example := datetime(2000, 10, 10).strftime(form)).isdigit():
        # A spreadsheet drops zeros in front, and pandas would take the next digits for them.
        n_lost = 3 if form.startswith("%y") else 1
        cells = cells.str.zfill(len(example)).where(cells.str.len() >= len(example) - n_lost)
    if "%z" in form.lower():  # The day stays as written, and the zones may differ.
        moments = cells.map(
            lambda text: pd.to_datetime(text, format=form, errors="coerce").tz_localize(None)
        )
    else:
        moments = pd.to_datetime(cells, format=form, errors="coerce")
    moments = pd.DatetimeIndex(moments).as_unit("s")
    if "%y" in form:
        moments = moments.where(moments.year <= latest_year(), moments - pd.DateOffset(years=100))
        is_early = moments.year <= latest_year() - 100
        moments = moments.where(~is_early, moments + pd.DateOffset(years=100))
    return np.array(moments, dtype=DATES)


def by_count(numbers: np.ndarray, form: str) -> np.ndarray:
    unit, origin = form.split(" since ")
    numbers, start = np.asarray(numbers, dtype=float), np.datetime64(origin, "s")
    with np.errstate(invalid="ignore"):
        if unit in _SECONDS_IN:  # A fraction of a day is seldom a whole second.
            seconds = np.floor(np.round(numbers * _SECONDS_IN[unit], 2))
        else:
            seconds = numbers // _PER_SECOND[unit]
    low, high = (_PLAUSIBLE - start).astype(float)
    return start + np.where((low < seconds) & (seconds < high), seconds, np.nan).astype("m8[s]")


def latest_year() -> int:
    """Votes lie in the past, so the year 46 is 1946."""
    return date.today().year + 1
