"""Dates as people write them."""

from datetime import date, datetime, timedelta, timezone

import numpy as np
import pandas as pd
import pytest

from nx_signed_projection import InputError
from nx_signed_projection._support.times import parse_times, time_text

SPELLINGS = [
    *("2024-02-13", "2024/2/13", "2024-02-13T23:30:00-08:00", "2024-02-13 00:10:00.5+0100"),
    *("2024-02-13T10:00Z", "13/02/2024", "2/13/24 11:05 PM", "13.02.2024", "13-02-2024"),
    *("13 Feb 2024", "13-Feb-24", "Tuesday, February 13th, 2024", "13. Februar 2024"),
    *("Tue Feb 13 22:08:08 PST 2024", "20240213", 20240213, "20240213101500", 45335, "45335.75"),
    *(1707825600, "1707825600000", date(2024, 2, 13), pd.Period("2024-02-13")),
    datetime(2024, 2, 13, 23, tzinfo=timezone(timedelta(hours=-8))),
    pd.Timestamp("2024-02-13 00:30", tz="Asia/Tokyo"),
    np.datetime64("2024-02-13T05:00:00.000000001"),
]


@pytest.mark.parametrize("value", SPELLINGS, ids=str)
def test_each_spelling_gives_the_day_as_written(value):
    times = parse_times([value, None, "", np.nan, pd.NaT, pd.NA], "It")
    assert times.dtype == "datetime64[s]"
    assert time_text(times[0]) == "2024-02-13"
    assert np.isnat(times[1:]).all()


def test_years_and_plain_numbers_stay_numbers():
    times = parse_times([1994, "1995", 3.5, None], "It")
    np.testing.assert_array_equal(times, [1994, 1995, 3.5, np.nan])
    assert [time_text(own) for own in times[:3]] == ["1994", "1995", "3.5"]


def test_day_or_month_first_is_asked_unless_another_date_tells():
    with pytest.raises(InputError, match="Is the day or the month first"):
        parse_times(["01/02/2024", "03/03/2024"], "It")
    assert time_text(parse_times(["01/02/2024"], "It", day_first=True)[0]) == "2024-02-01"
    assert time_text(parse_times(["01/02/2024"], "It", day_first=False)[0]) == "2024-01-02"
    assert time_text(parse_times(["01/02/2024", "13/02/2024"], "It")[0]) == "2024-02-01"
    with pytest.raises(InputError, match="all alike"):
        parse_times(["02/13/2024", "13/02/2024"], "It")


@pytest.mark.parametrize(
    "value", ["soon", "2024-02-30", "10:30", "13/02", "24-02-13", "1994", "Feb 13", True]
)
def test_an_unreadable_value_is_named(value):
    with pytest.raises(InputError, match=f"The column .*'{value}'"):
        parse_times(["2024-02-13", value], "The column")
