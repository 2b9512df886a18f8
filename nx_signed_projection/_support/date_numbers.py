"""Whether a column of numbers holds dates, such as 20240213 or Excel's days, or plain numbers."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from .date_formats import by_count, by_format
from .errors import InputError

EXCEL = "days since 1899-12-30"
PLAIN = "plain numbers"

_EXCEL_DAYS, _YEARS, _MONTHS = (10_000, 60_000), (1700, 2100), (170_001, 210_012)
"""The first runs from 1927 to 2064."""
_PER_SECOND = {"seconds": 1, "milliseconds": 1e3, "microseconds": 1e6, "nanoseconds": 1e9}
_YEAR = 365 * 86_400
_PACKED = {
    6: ("%y%m%d", "%d%m%y", "%m%d%y", "%m%Y"),
    8: ("%Y%m%d", "%d%m%Y", "%m%d%Y"),
    9: ("%y%m%d%H%M",),
    10: ("%Y%m%d%H", "%y%m%d%H%M"),
    12: ("%Y%m%d%H%M", "%y%m%d%H%M%S"),
    14: ("%Y%m%d%H%M%S",),
}
"""By the number of digits."""


class DoubtfulDatesError(InputError):
    """The values are surely dates, but it is not sure which."""


class Reading(NamedTuple):
    form: str
    times: np.ndarray
    fits: np.ndarray


def read_numbers(numbers: np.ndarray, what: str, day_first: bool | None) -> Reading:
    """The one reading that fits all of some distinct numbers. It is an error if one nearly does."""
    readings = [*_packed(numbers, day_first), *_counted(numbers)]
    whole = [own for own in readings if own.fits.all()]
    sure = [own for own in whole if own.form.startswith("%Y") or own.form == PLAIN]
    if sure:
        return sure[0]
    # A count fits anything of its size, so it says less than a pattern that nearly fits.
    is_code = _are_codes(numbers)
    nearly = [own for own in readings if own.fits.any() and not own.fits.all()]
    nearly = [own for own in nearly if own.fits.sum() >= (~own.fits & ~is_code).sum()]
    nearly = [own for own in nearly if "%y" not in own.form and own.form != "%m%Y"]
    nearly = [own for own in nearly if not whole or own.form.startswith("%Y")]
    if nearly and not any("%Y" in own.form for own in whole):
        best = max(nearly, key=lambda own: own.fits.sum())
        kind = f"dates of the form {best.form!r}" if best.form != PLAIN else "years or months"
        raise spoilt(what, kind, [f"{own:.15g}" for own in numbers[~best.fits]])
    whole = list({own.times.tobytes(): own for own in reversed(whole)}.values())[::-1]
    # Six digits with the year first are in order as they stand, and need not be dates.
    if not whole or min(whole, key=lambda own: np.ptp(own.times)).form == "%y%m%d":
        return Reading(PLAIN, numbers, np.ones(numbers.size, dtype=bool))
    if len(whole) == 1 and "%y" not in whole[0].form:
        return whole[0]
    at = int(np.argmax(whole[0].times != whole[-1].times))
    offers = {f"date_format={own.form!r}": own.times[at] for own in whole}
    raise undecided(what, f"{numbers[at]:.15g}", offers)


def spoilt(what: str, kind: str, texts: list[str]) -> InputError:
    named = ", ".join(repr(text[:60]) for text in texts[:5]) + ", ..." * (len(texts) > 5)
    return DoubtfulDatesError(
        f"{what} holds {kind}, except for {named}. Correct such values, or leave them blank."
    )


def undecided(what: str, text: str, readings: dict[str, np.datetime64]) -> InputError:
    """`readings` has the date that each option would give."""
    days = [f"{time.astype('M8[D]')} (with {option})" for option, time in readings.items()]
    return DoubtfulDatesError(
        f"{what} has values such as {text!r}, which could be {' or '.join(days)}. Read the file "
        "with the option that is right, or write the dates as year-month-day."
    )


def _packed(numbers: np.ndarray, day_first: bool | None) -> Iterator[Reading]:
    """A date's digits without separators."""
    texts = [f"{own:.0f}" if own.is_integer() else "" for own in numbers.tolist()]
    lengths = set(map(len, texts))
    unwanted = {None: "none", True: "%m%d", False: "%d%m"}[day_first]
    for n_digits in sorted(lengths & _PACKED.keys()):
        for form in _PACKED[n_digits]:
            # The first few rule most forms out, and there may be millions.
            if not form.startswith(unwanted) and not np.isnat(by_format(texts[:50], form)).all():
                times = by_format(texts, form)
                # Ten digits that start with 17 or 18 are Unix's seconds of our own time.
                first, stop = np.array(["1900" if n_digits == 10 else "1700", "2100"], "M8[s]")
                yield Reading(form, times, (first <= times) & (times < stop))


def _counted(numbers: np.ndarray) -> Iterator[Reading]:
    """Numbers that only their size can tell apart."""
    is_code = _are_codes(numbers)
    is_month = (numbers % 100 >= 1) & (numbers % 100 <= 12)
    for fits in _within(numbers, _YEARS), _within(numbers, _MONTHS) & is_month:
        if (fits | is_code).all():
            yield Reading(PLAIN, numbers, fits)
    # A count of votes may run through Excel's span. A code for "no date" lies far from it.
    fits = _within(numbers, _EXCEL_DAYS)
    others = numbers[~fits & ~is_code]
    if others.size < 2 and not _within(others, (_EXCEL_DAYS[0] / 2, 1.5 * _EXCEL_DAYS[1])).any():
        yield Reading(EXCEL, by_count(numbers, EXCEL), fits)
    for unit, per_second in _PER_SECOND.items():
        size = np.abs(numbers) / per_second
        if 1e8 <= np.median(size[size > 0] if size.any() else size) < 1e10:
            is_near_1970 = size < _YEAR
            is_code = (size == 0) | (is_near_1970 & (size[~is_near_1970].min() > 10 * _YEAR))
            form = f"{unit} since 1970-01-01"
            yield Reading(form, by_count(numbers, form), ~is_code & (size < 1e10))


def _are_codes(numbers: np.ndarray) -> np.ndarray:
    """Such as people write for "no date"."""
    return (numbers <= 0) | np.isin(numbers, [10**n - 1 for n in range(2, 15)])


def _within(numbers: np.ndarray, span: tuple[float, float]) -> np.ndarray:
    return (span[0] <= numbers) & (numbers <= span[1])
