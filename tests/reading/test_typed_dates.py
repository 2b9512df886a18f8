"""Dates whose type a file states, and the shared files whose dates were misread."""

import io
import re
import shlex

import pandas as pd
import pytest

import nx_signed_projection as nsp
from nx_signed_projection._cli.main import main
from nx_signed_projection._reading.parsing.stata_dates import stata_dates

from ..public_data import shared_file
from .test_dates import dates, reading

STARTS = pd.to_datetime(["1955-01-01", "2021-01-01"])
VOTES = pd.DataFrame({"member": [*"aabb"], "bill": [*"xyxy"], "vote": [1, -1, -1, 1]})
EXPECTED = {"item:x": "1955-01-01", "item:y": "2021-01-01"}


@pytest.mark.parametrize("unit", ["tc", "td", "tw", "tm", "tq", "th"])
def test_stata_in_every_unit(tmp_path, unit):
    table = VOTES.assign(date=[*STARTS] * 2)
    table.to_stata(path := tmp_path / "votes.dta", convert_dates={"date": unit}, write_index=False)
    assert dates(nsp.read_signed_edgelist(path)) == EXPECTED


@pytest.mark.parametrize(
    ("display", "count", "text"),
    [
        ("%-tdDD/NN/CCYY", 21623, "2019-03-15"),
        ("%dD_m_Y", -1, "1959-12-31"),
        ("%tw", 52 * 59 + 10, "2019-03-12"),
        ("%tq", -1, "1959-10-01"),
        # By 2019 there had been 27 leap seconds.
        ("%tC", 1000 * (21624 * 86_400 + 26), "2019-03-15 23:59:59"),
        ("%tbsimple", 12_000, "business day 12000"),
    ],
)
def test_stata_displays(display, count, text):
    texts = stata_dates(pd.Series([count, None], dtype=float), display)
    assert (texts[0], pd.isna(texts[1])) == (text, True)


@pytest.mark.parametrize("frequency", ["D", "M", "Q", "Q-MAR", "W", "h"])
def test_periods_of_pandas(frequency):
    periods = STARTS.to_period(frequency)
    G = nsp.read_signed_edgelist(VOTES.assign(date=[*periods] * 2))
    assert list(dates(G).values()) == periods.start_time.strftime("%Y-%m-%d").tolist()


@pytest.mark.parametrize("kind", ["date32", "date64", "s", "ms", "us", "ns"])
def test_parquet_in_every_unit(tmp_path, kind):
    import pyarrow as pa
    from pyarrow import parquet

    stored = getattr(pa, kind)() if "date" in kind else pa.timestamp(kind)
    table = pa.table(VOTES).append_column("date", pa.array([*STARTS] * 2).cast(stored))
    parquet.write_table(table, path := tmp_path / "votes.parquet")
    assert dates(nsp.read_signed_edgelist(path)) == EXPECTED


def case(tmp_path, name, options=""):
    return reading(tmp_path, shared_file(f"cases/dates/{name}.csv").read_text(), options)


@pytest.mark.parametrize("name", ["stata.dta", "clock_first.csv", "day_month_year.csv"])
def test_spellings_of_one_table(name):
    plain, own = (shared_file(f"cases/dates/{file}") for file in ("plain.csv", name))
    assert dates(nsp.read_signed_edgelist(own)) == dates(nsp.read_signed_edgelist(plain))


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("compact_with_zero", "except for '0'"),
        ("serial_with_zero", "except for '0'"),
        ("year_month", "looks like a year or a date, but the times are numbers"),
        ("year_first", "could be 2019-03-15 .* or 2015-03-19"),
    ],
)
def test_a_span_is_refused_where_the_dates_are_in_doubt(tmp_path, name, message):
    with pytest.raises(nsp.InputError, match=message):
        case(tmp_path, name, "--since 2021")


def test_the_offered_formats_work(tmp_path):
    for name in "year_first", "days_since_1970":
        read = case(tmp_path, name)
        [offer] = re.findall("--date-format '.*?'", read.ties.why_no_dates + read.dates)
        assert case(tmp_path, name, offer).ties.items == case(tmp_path, "plain").ties.items
        assert len(case(tmp_path, name, f"{offer} --since 2021").ties.items) == 4
    assert "Excel's days since 1899-12-30" in read.dates
    assert len(case(tmp_path, "year_month", "--since 202101").ties.items) == 4
    assert len(case(tmp_path, "year_month", "--date-format %Y%m --since 2021").ties.items) == 4


def test_periods_are_written_like_the_dates(tmp_path, capsys):
    options = f"--periods 01/06/2021 --day-first --gephi {tmp_path}/t.gexf -o {tmp_path}/t.html"
    assert main(["report", str(shared_file("cases/dates/plain.csv")), *shlex.split(options)]) == 0
    assert "from 2021-06-01" in (tmp_path / "t.gexf").read_text()
    assert "2 periods, each with the local null and fdr_calibrated" in capsys.readouterr().out


def test_a_party_is_the_same_in_any_letter_case():
    text = "member,bill,vote,party\na,x,1,Oak\na,y,1,OAK\nb,x,-1,Oak\nb,y,1,Oak\nc,x,1,Elm\n"
    G = nsp.read_signed_edgelist(io.StringIO(text))
    assert (G.nodes["a"]["party"], G.edges["a", "item:y"]) == ("Oak", {"sign": 1})


def test_another_column_does_not_stand_in_for_doubtful_dates_in_silence():
    table = VOTES.assign(date=[20190315, 0] * 2, created_at=["2010-01-01", "2011-01-01"] * 2)
    with pytest.warns(nsp.SignedProjectionWarning, match=r"except for '0'.*from 'created_at'"):
        nsp.read_signed_edgelist(table)


@pytest.mark.parametrize(
    ("values", "options"),
    [
        ([1552608000, 1617235200], "--date-format 'seconds since 1970-01-01' --until 20200101"),
        ([2019.3, 2020.1], "--until 2019"),
        (["11.2019", "03.2020"], "--until 2019"),
        ([190315, 200101], "--date-format ymd --until 2019"),
        (["2019Q2", "2019Q3"], "--until 2019Q2"),
    ],
)
def test_a_bound_means_what_it_says_in_any_format(tmp_path, values, options):
    text = VOTES.assign(date=values * 2).to_csv(index=False)
    assert list(reading(tmp_path, text, options).ties.items) == ["item:x"]
