"""Stata keeps a date as a count from 1960, in the unit that the column's display format names."""

import re

import numpy as np
import pandas as pd

_ORIGIN = np.datetime64("1960", "Y")
_MONTHS_IN = {"m": 1, "q": 3, "h": 6}
_AFTER_LEAP_SECONDS = np.array(
    [f"{year}-01" for year in (*range(1973, 1981), 1988, 1990, 1991, 1996, 1999, 2006, 2009, 2017)]
    + [f"{year}-07" for year in (1972, 1981, 1982, 1983, 1985, 1992, 1993, 1994, 1997, 2012, 2015)],
    dtype="M8[ms]",
)


def stata_dates(column: pd.Series, display: str) -> pd.Series | None:
    """As text. None for a column of anything else, and for years, which are kept as they are."""
    match = re.match(r"%-?(?:t([cCdwmqhb])|d)", display)
    if not match or column.dtype.kind not in "iuf":
        return None
    unit, known = match[1] or "d", column.dropna()
    counts = np.floor(known.to_numpy(dtype=float)).astype(np.int64)
    if unit == "b":  # Its calendar is in another file, and the count must not pass for a date.
        return known.map("business day {:.0f}".format).reindex(column.index)
    if unit == "C":
        leaps = np.sort(_AFTER_LEAP_SECONDS - _ORIGIN).astype(np.int64)
        counts -= 1000 * np.searchsorted(leaps + 1000 * np.arange(leaps.size), counts, "right")
    if unit in "cC":
        times = _ORIGIN + (counts // 1000).astype("m8[s]")
    elif unit == "d":
        times = _ORIGIN + counts.astype("m8[D]")
    elif unit == "w":  # Each year has 52, and the first begins on January 1.
        times = _ORIGIN + (counts // 52).astype("m8[Y]") + (7 * (counts % 52)).astype("m8[D]")
    else:
        times = (_ORIGIN + (counts * _MONTHS_IN[unit]).astype("m8[M]")).astype("M8[D]")
    texts = pd.Series(np.datetime_as_string(times), known.index, dtype=object)
    return texts.str.replace("T", " ").reindex(column.index)
