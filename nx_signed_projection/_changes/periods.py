"""Each item's time, and the period that it falls in."""

import contextlib
from collections.abc import Hashable, Iterable, Mapping
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from .._biadjacency import Biadjacency
from .._support.arguments import is_real
from .._support.errors import InputError
from .._support.labels import attribute_text
from .._support.times import UNSAID, Spelling, parse_bounds, parse_times

_FREQUENCIES = {"year": "Y", "quarter": "Q", "month": "M"}
_FIRST_YEAR, _LAST_YEAR = 1000, 2999

Periods = tuple[np.ndarray, list[Hashable]]
"""Each item's period number, -1 if it has none, and the periods' keys in order."""


def item_times(data: Biadjacency, time: Any, why_none: str = "") -> np.ndarray:
    """Each item's date as datetime64[s] or its number as a float; NaT or NaN if it has none."""
    if isinstance(time, pd.Series | Mapping):
        times = parse_times(_aligned(time, data.items), "time")
    elif _is_collection(time):
        values: Any = time if isinstance(time, np.ndarray) else list(time)
        if getattr(values, "ndim", 1) != 1 or len(values) != len(data.items):
            raise InputError(
                f"time has {np.size(values):,} values, but there are {len(data.items):,} items. "
                "Give a date or number for each item, in their order."
            )
        is_parsed = isinstance(values, np.ndarray) and values.dtype.kind == "M"
        times = values.astype("datetime64[s]") if is_parsed else parse_times(values, "time")
    else:
        return _times_by_name(data, time, why_none)
    if pd.isna(times).all():
        raise InputError("time holds no date or number. Give one for each item.")
    return times


def _is_collection(value: Any) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes)


def _aligned(time: Any, items: list[Hashable]) -> list[Any]:
    time_of = dict(time.items())
    if len(time_of) < len(time):
        repeated = time.index[time.index.duplicated()][0]
        raise InputError(f"time lists the item {repeated!r} twice. Give each item one date.")
    if items and not any(item in time_of for item in items):
        raise InputError(
            f"time is matched to the items by label, and has none of them, such as {items[0]!r}. "
            "Label it by item, or pass its values as a list in the items' order."
        )
    return [time_of.get(item) for item in items]


def _times_by_name(data: Biadjacency, name: Hashable, why_none: str) -> np.ndarray:
    if _has_attribute(data, name):
        times = parse_times(_attribute(data, name), f"the item attribute {name!r}")
        if not pd.isna(times).all():
            return times
    # A matrix's columns are numbered, and those numbers are not times.
    if data.item_records is None and name == "date" and not any(map(is_real, data.items)):
        with contextlib.suppress(InputError):
            times = parse_times(data.items, "the column labels")
            if times.dtype.kind == "M" and not pd.isna(times).all():
                return times
    raise InputError(
        f"No item has a date under {name!r}. {why_none + ' ' if why_none else ''}"
        f"{known_attributes(data)} Pass as time= the attribute that holds the dates, or a list "
        "with a date or number for each item."
    )


def _attribute(data: Biadjacency, name: Hashable) -> list[Any]:
    return [record.get(name) for record in data.item_records or []]


def _has_attribute(data: Biadjacency, name: Hashable) -> bool:
    return any(map(attribute_text, _attribute(data, name)))


def known_attributes(data: Biadjacency) -> str:
    names = dict.fromkeys(name for record in data.item_records or [] for name in record)
    return f"The items' attributes are: {', '.join(map(repr, names)) or 'none'}."


def periods_of(
    data: Biadjacency, periods: Any, time: Any, why_none: str = "", spelling: Spelling = UNSAID
) -> Periods:
    """Sort the items into periods, as `split_by_period` describes. Empty periods are dropped."""
    if _is_collection(periods):
        times, given = item_times(data, time, why_none), list(periods)
        if given and all(isinstance(own, pd.Interval) for own in given):
            return _by_intervals(times, given)
        starts = parse_bounds(given, times, "periods=", spelling) if given else times[:0]
        return _by_intervals(times, _between(times, starts))
    if _has_attribute(data, periods):
        times_if_any = _optional_times(data, time)
        # Where there are dates, "month" is the calendar's, whatever attributes the items have.
        if periods not in _FREQUENCIES or times_if_any is None:
            return _by_values(_attribute(data, periods), times_if_any)
    if periods in _FREQUENCIES:
        return _by_calendar(item_times(data, time, why_none), periods)
    raise InputError(
        f"periods={periods!r} must be 'year', 'quarter', 'month', an attribute of the items, or "
        f"a list of the dates on which periods begin. {known_attributes(data)}"
    )


def _optional_times(data: Biadjacency, time: Any) -> np.ndarray | None:
    if isinstance(time, str) and time == "date" and not _has_attribute(data, time):
        return None
    return item_times(data, time)


def _by_values(values: list[Any], times: np.ndarray | None) -> Periods:
    cells = pd.Series([value if attribute_text(value) else None for value in values], dtype=object)
    try:
        keys = cells.dropna().unique().tolist()
    except TypeError:
        raise InputError("periods names an attribute that holds lists, not labels.") from None
    with contextlib.suppress(TypeError):
        keys = sorted(keys)
    if times is not None:
        middles = pd.Series(times).groupby(_places(cells, keys)).median().drop(-1, errors="ignore")
        keys = [keys[at] for at in middles.sort_values(kind="stable").index]
    return _places(cells, keys), keys


def _places(values: Iterable[Any], keys: list[Any]) -> np.ndarray:
    place_of = {key: at for at, key in enumerate(keys)}
    return np.array([place_of.get(value, -1) for value in values], dtype=np.int64)


def _by_calendar(times: np.ndarray, unit: str) -> Periods:
    if times.dtype.kind != "M":
        if unit != "year" or not _are_years(times):
            raise InputError(
                f"periods={unit!r} needs dates, but the items' times are numbers from "
                f"{np.nanmin(times):g} to {np.nanmax(times):g}. Pass as periods a list of the "
                "numbers at which periods begin."
            )
        times = _new_years_days(times)
    numbers, keys = pd.DatetimeIndex(times).to_period(_FREQUENCIES[unit]).factorize(sort=True)
    return numbers.astype(np.int64), list(keys)


def _are_years(numbers: np.ndarray) -> bool:
    return bool(np.nanmin(numbers) >= _FIRST_YEAR and np.nanmax(numbers) <= _LAST_YEAR)


def _new_years_days(years: np.ndarray) -> np.ndarray:
    texts = ["NaT" if np.isnan(year) else str(int(year)) for year in years]
    return np.array(texts, dtype="datetime64[s]")


def _between(times: np.ndarray, boundaries: np.ndarray) -> list[Any]:
    """The spans between the boundaries, from the first item to just after the last."""
    known = times[~pd.isna(times)]
    first, last = known.min(), known.max()
    if times.dtype.kind == "M":
        first, stop = first.astype("datetime64[D]"), last.astype("datetime64[D]") + 1
    else:
        stop = np.floor(last) + 1
    ends = np.unique(np.append(boundaries, [first, stop]))
    edges = pd.Index(
        ends.astype(int) if ends.dtype.kind == "f" and not (ends % 1).any() else ends
    ).tolist()
    return [pd.Interval(left, right, closed="left") for left, right in pairwise(edges)]


def _by_intervals(times: np.ndarray, intervals: list[Any]) -> Periods:
    ends = [end for own in intervals for end in (own.left, own.right)]
    lefts, rights = parse_bounds(ends, times, "periods=", UNSAID).reshape(-1, 2).T
    numbers, keys = np.full(len(times), -1, dtype=np.int64), list[Hashable]()
    for at in np.argsort(lefts, kind="stable"):
        interval = intervals[at]
        is_inside = times >= lefts[at] if interval.closed_left else times > lefts[at]
        is_inside &= times <= rights[at] if interval.closed_right else times < rights[at]
        if (earlier := numbers[is_inside].max(initial=-1)) >= 0:
            raise InputError(
                f"The periods {keys[earlier]} and {interval} overlap, but an item can be in only "
                "one. Use periods that do not, or take each in a call of its own."
            )
        if is_inside.any():
            numbers[is_inside] = len(keys)
            keys.append(interval)
    return numbers, keys
