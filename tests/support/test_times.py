"""Dates as people write them."""

import contextlib
from datetime import date, datetime, timedelta, timezone

import numpy as np
import pandas as pd
import pytest

from nx_signed_projection import InputError
from nx_signed_projection._support.date_formats import checked_format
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


FORMS = [
    *("%Y-%m-%d", "%Y/%m/%d %H:%M", "%d.%m.%Y", "%m/%d/%Y", "%d/%m/%y", "%m/%d/%y", "%d-%m-%y"),
    *("%y-%m-%d", "%d %b %Y", "%d-%b-%y", "%B %d, %Y", "%H:%M %b %d %Y", "%H:%M %d %b %Y"),
    *("%Y%m%d", "%d%m%Y", "%m%d%Y", "%Y%m%d%H", "%Y%m%d%H%M", "%Y%m%d%H%M%S", "%y%m%d%H%M"),
    *("%a %b %d %H:%M:%S EST %Y", "%Y-%m-%dT%H:%M:%S-0800", "%d%b%y:%H:%M:%S"),
]
COUNTS = {"days since 1899-12-30": "1D", "seconds since 1970-01-01": "1s"}
COUNTS |= {"milliseconds since 1970-01-01": "1ms", "nanoseconds since 1970-01-01": "1ns"}


@pytest.mark.parametrize("form", [*FORMS, *COUNTS])
def test_random_dates_come_back_equal_or_are_refused(form):
    rng, n_read = np.random.default_rng(0), 0
    for _ in range(40):
        start = pd.Timestamp("1975") + pd.Timedelta(days=int(rng.integers(16_000)))
        hours = rng.integers(24 * rng.choice([20, 400, 2000]), size=rng.choice([3, 8, 50]))
        moments = start + pd.to_timedelta(hours, "h")
        if form in COUNTS:
            values = ((moments - pd.Timestamp(form[-10:])) // pd.Timedelta(COUNTS[form])).tolist()
        else:  # As numbers where possible, which lose a zero in front.
            values = [int(own) if own.isdigit() else own for own in moments.strftime(form)]
        days = moments.strftime("%Y-%m-%d").tolist()
        stated = form.replace("-0800", "%z")
        assert list(map(time_text, parse_times(values, "It", date_format=stated))) == days
        with contextlib.suppress(InputError):
            times = parse_times(values, "It")
            if times.dtype.kind == "M" or len(str(max(values))) == len(f"{start:{form}}"):
                assert list(map(time_text, times)) == days, values
                n_read += 1
    assert n_read >= 20 or form in ("%d-%m-%y", "%y-%m-%d", "%y%m%d%H%M")


@pytest.mark.parametrize(
    ("values", "culprit"),
    [
        ([20190315, 20200101, 0], "'0'"),
        ([20190315, 20200101, 20190230], "'20190230'"),
        ([201903151200, 202001011200, 0], "'0'"),
        ([43539, 44000, 99999], "'99999'"),
        ([1552608000, 1600000000, 0], "'0'"),
        ([1552608000000, 1600000000000, 1552608000], "'1552608000'"),
        ([1994, 1995, 9999], "'9999'"),
        ([201903, 202001, 0], "'0'"),
        ([1994, 1995, "unknown"], "'unknown'"),
    ],
)
def test_a_few_values_that_spoil_a_reading_are_named(values, culprit):
    with pytest.raises(InputError, match=f"except for {culprit}"):
        parse_times(values, "It")


@pytest.mark.parametrize(
    "numbers", [range(100, 119), range(0, 70_000, 700), [201903, 202112], [190315, 229945], [0, 1]]
)
def test_other_numbers_stay_numbers(numbers):
    assert parse_times(numbers, "It").tolist() == list(numbers)


def test_a_year_of_two_digits_is_last_unless_first_is_likelier():
    assert time_text(parse_times(["15/03/19", "28/09/22"], "It")[0]) == "2019-03-15"
    texts = ["19/03/15", "22/09/28"]
    with pytest.raises(InputError, match=r"2019-03-15 .*'ymd'.* 2015-03-19 .*day_first=True"):
        parse_times(texts, "It")
    assert time_text(parse_times(texts, "It", date_format="ymd")[0]) == "2019-03-15"
    assert time_text(parse_times(texts, "It", day_first=True)[0]) == "2015-03-19"


@pytest.mark.parametrize("form", ["%d/%m", "mixed", "%Y %Q", "days since 1970", 3, "%Y%Y"])
def test_a_format_is_checked(form):
    with pytest.raises(InputError, match="must be a pattern with a year"):
        checked_format(form)
