"""Where on Gephi's timeline each period lies."""

import datetime
import math
from collections.abc import Hashable
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from .._support.arguments import is_real
from .._support.errors import InputError

Span = tuple[str, str]
"""A start and an end as GEXF spells them. Both are part of the period."""

_GAP = 1e-3
"""Between two numbered periods, as a share of the shortest."""


def place_periods(keys: list[Hashable]) -> tuple[str, dict[Hashable, Span]]:
    """GEXF's ``timeformat``, and each period's span, earliest first.

    Gephi's intervals include both ends, so each period ends just before the next begins.
    NetworkX refuses the format "dateTime", but both programs take a time of day under "date".
    """
    are_dates = all(_is_date(key.left if isinstance(key, pd.Interval) else key) for key in keys)
    if are_dates:
        bounds = [_days(key) for key in keys]
    elif all(is_real(key) or (isinstance(key, pd.Interval) and is_real(key.mid)) for key in keys):
        bounds = [_numbers(key) for key in keys]
    else:
        bounds = [(number, None) for number in range(1, len(keys) + 1)]
    order = sorted(range(len(keys)), key=lambda at: bounds[at][0])
    starts = [bounds[at][0] for at in order]
    # A single date or number lasts until the next, and the last as long as the shortest.
    shortest = min((later - start for start, later in pairwise(starts)), default=1)
    following = [*starts[1:], math.inf]
    spans = {}
    for at, start, next_start in zip(order, starts, following, strict=True):
        stop = bounds[at][1]
        if stop is None:
            stop = start + shortest if next_start == math.inf else next_start
        if not start < stop <= next_start:
            raise InputError(
                f"The period {keys[at]} overlaps the next, or is too short for a timeline, on "
                "which dates count in whole days. Use the keys 1, 2, 3 and so on instead."
            )
        if are_dates:
            spans[keys[at]] = _iso_date(start), f"{_iso_date(stop - 1)}T23:59:59.999"
        else:
            end = stop - _GAP * min(shortest, stop - start)
            spans[keys[at]] = repr(float(start)), repr(min(end, math.nextafter(stop, start)))
    return "date" if are_dates else "double", spans


def _is_date(value: object) -> bool:
    return isinstance(value, pd.Period | datetime.date | np.datetime64) and not pd.isna(value)


def _days(key: Any) -> tuple[Any, Any]:
    """The number of the period's first day, and of the day after it if that is known."""
    if isinstance(key, pd.Period):
        return _day(key.asfreq("D", "start")), _day(key.asfreq("D", "end")) + 1
    if isinstance(key, pd.Interval):
        return _day(key.left) + key.open_left, _day(key.right) + key.closed_right
    return _day(pd.Timestamp(key)), None


def _day(moment: Any) -> int:
    return datetime.date(moment.year, moment.month, moment.day).toordinal()


def _iso_date(day: int) -> str:
    return datetime.date.fromordinal(day).isoformat()


def _numbers(key: Any) -> tuple[Any, Any]:
    if isinstance(key, pd.Interval):
        return float(key.left), float(key.right)
    return float(key), None
