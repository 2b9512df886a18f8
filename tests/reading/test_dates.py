"""The items' dates, the party at the time, and the commands' selection of votes."""

import io
import shlex

import pandas as pd
import pytest

import nx_signed_projection as nsp
from nx_signed_projection._biadjacency import to_biadjacency
from nx_signed_projection._cli.inputs import read_input
from nx_signed_projection._cli.main import main
from nx_signed_projection._cli.parser import build_parser
from nx_signed_projection._support.times import parse_times, time_text

from ..public_data import shared_file
from .test_cases import counts, inspected

DAYS = {"item:x": "2005-04-30", "item:y": "2005-05-31", "item:z": "2006-01-02"}
VOTES = """member,bill,vote,date,party
a,x,yes,2005-04-30,Red
a,y,no,2005-05-31 23:59,Blue
a,z,no,2006-01-02,Blue
b,x,no,2005-04-30,Blue
b,y,abstain,2005-05-31 09:00,Blue
c,x,abstain,,Red
c,y,yes,2005-05-31,Red
c,w,yes,,Red
"""
BARE = "member,bill,vote\na,x,1\na,y,-1\na,z,1\nb,x,-1\nb,y,1\nb,z,1\n"
RATINGS = """user,film,rating,date
a,x,1,2020-01-01
b,x,-1,2020-01-01
a,y,1,2020-01-01
c,x,1,2021-06-01
d,x,-1,2021-06-01
"""


def dates(G):
    return {node: date for node, date in G.nodes(data="date") if date is not None}


def listed(text, **options):
    return nsp.read_signed_edgelist(io.StringIO(text), **options)


def reading(tmp_path, text, options=""):
    (path := tmp_path / "votes.csv").write_text(text)
    return read_input(build_parser().parse_args(["project", str(path), *shlex.split(options)]))


def test_a_list_dates_its_items():
    G = listed(VOTES)
    assert dates(G) == DAYS
    assert "why_no_dates" not in G.graph
    assert dates(listed(VOTES.replace("date", "sitting"))) == {}
    assert dates(listed(VOTES.replace("date", "sitting"), time="sitting")) == DAYS


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("member,x,y,z\ndate,30/04/2005,31/05/2005,02/01/2006\na,1,-1,1\nb,-1,1,1\n", {}),
        ("member,x,y,z\nDate,30 Apr 2005,31 May 2005,2 Jan 2006\na,1,-1,1\nb,-1,1,1\n", {}),
        ("member,x,y,z\ndate,38472,38503,38719\na,1,-1,1\nb,-1,1,1\n", {}),
        ("member,x,y,z\nheld,38472,38503,38719\na,1,-1,1\nb,-1,1,1\n", {"time": "held"}),
        (
            "bill,date,a,b\nx,2005-04-30,1,-1\ny,2005-05-31,-1,1\nz,2006-01-02,1,1\n",
            {"transpose": True},
        ),
        (
            "bill,held,a,b\nx,38472,1,-1\ny,38503,-1,1\nz,38719,1,1\n",
            {"transpose": True, "time": "held"},
        ),
    ],
)
def test_a_matrix_dates_its_items(text, options):
    G = nsp.read_signed_matrix(io.StringIO(text), **options)
    days = map(time_text, parse_times(dates(G).values(), "They"))
    assert (dict(zip(dates(G), days, strict=True)), G.number_of_edges()) == (DAYS, 6)


def test_a_header_of_dates_or_years():
    text = "member,2005-04-30,2005-05-31\na,1,-1\nb,-1,1\n"
    assert [*dates(nsp.read_signed_matrix(io.StringIO(text))).values()] == [*DAYS.values()][:2]
    G = nsp.read_signed_matrix(io.StringIO("member,1994,1995\na,1,-1\nb,-1,1\n"), time="header")
    assert dates(G) == {"item:1994": 1994, "item:1995": 1995}


def test_a_table_of_items_keeps_its_spelling_unless_asked():
    info = pd.DataFrame({"bill": [*"xyz"], "date": ["30.4.2005", "31.5.2005", "2.1.2006"]})
    assert dates(listed(BARE, item_info=info))["item:z"] == "2.1.2006"
    assert dates(listed(BARE, item_info=info, time="date")) == DAYS


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        (RATINGS, "ties have different dates in 'date': 'x' has 2020-01-01 and 2021-06-01"),
        (VOTES.replace("2006-01-02", "soon"), "'soon'"),
        ("member,bill,vote,date\na,x,1,01/02/2024\nb,x,-1,01/02/2024\n", "day_first=True"),
    ],
)
def test_unusable_dates_are_an_error_only_if_asked_for(text, reason):
    G = listed(text)
    assert (dates(G), reason in G.graph["why_no_dates"]) == ({}, True)
    with pytest.raises(nsp.InputError, match=reason):
        listed(text, time="date")


def test_the_advice_on_dates_works(tmp_path):
    advice = reading(tmp_path, RATINGS).ties.why_no_dates.partition("pass ")[2].removesuffix(".")
    records = reading(tmp_path, RATINGS, advice).ties.to_biadjacency().item_records
    assert [own["date"] for own in records] == ["2020-01-01", "2020-01-01", "2021-06-01"]
    assert list(reading(tmp_path, RATINGS, "--since 2021").ties.nodes) == ["c", "d"]
    info = pd.DataFrame({"film": ["x", "y"], "date": [1, 2]})
    assert dates(listed(RATINGS, item_info=info, time="date")) == {"item:x": 1, "item:y": 2}

    unsure = "member,bill,vote,date\na,x,1,01/02/2024\nb,x,-1,01/02/2024\n"
    assert "--day-first or --month-first" in reading(tmp_path, unsure).ties.why_no_dates
    for flag, day in ("--day-first", "2024-02-01"), ("--month-first", "2024-01-02"):
        assert reading(tmp_path, unsure, flag).ties.items["item:x"]["date"] == day


def test_the_party_at_the_time(tmp_path):
    G, data = listed(VOTES), reading(tmp_path, VOTES).ties.to_biadjacency()
    assert (G.nodes["a"]["party"], G.edges["b", "item:x"]) == ("Blue", {"sign": -1})
    expected = {"party": {"a": {"item:x": "Red", "item:y": "Blue", "item:z": "Blue"}}}
    assert data.spells == to_biadjacency(G, None, "sign").spells == expected
    early = reading(tmp_path, VOTES, "--until 2005-04").ties
    assert (early.nodes["a"]["party"], early.spells) == ("Red", {})


@pytest.mark.parametrize(
    ("options", "nodes", "items", "passes"),
    [
        ("--since 2005 --until 2005", "abc", "xy", [1, 1]),
        ("--since 2005-05 --until 'May 2005'", "ac", "y", [1]),
        ("--until 2005-05-31", "abc", "xy", [1, 1]),
        ("--until 2005-05-30", "ab", "x", [1]),
        ("--where party=red", "ac", "xyw", [1, 0, 0]),
        ("--where bill=x --where bill=z --where party=Blue", "ab", "xz", [0, 0]),
    ],
)
def test_selection(tmp_path, options, nodes, items, passes):
    data = reading(tmp_path, VOTES, options).ties.to_biadjacency()
    assert (list(data.nodes), data.item_labels) == (list(nodes), list(items))
    assert data.item_passes.tolist() == passes


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (BARE, ""),
        ("member,x,y,z\na,1,-1,1\nb,-1,1,1\n", "--format matrix"),
        ("bill,a,b\nx,1,-1\ny,-1,1\nz,1,1\n", "--transpose"),
    ],
)
def test_selection_by_the_tables_beside(tmp_path, text, options):
    (members := tmp_path / "members.csv").write_text("member,seat\nb,North\na,South\n")
    (bills := tmp_path / "bills.csv").write_text("bill,date\nz,\ny,2/1/2006\nx,30/4/2005\n")
    options += f" --members {members} --item-info {bills} --where seat=North --since 2006"
    read = reading(tmp_path, text, options)
    G = read.ties.to_networkx()
    assert list(G.edges(data="sign")) == [("b", "item:y", 1)]
    assert dates(G) == {"item:y": "2006-01-02"}
    assert read.selection.endswith("1 of 2 nodes, 1 of 3 items; left out 1 item with no date")


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (VOTES, "--where side=Red", "no column 'side'. There are 'member', 'bill'"),
        (VOTES, "--where party=Green", "which has 'Blue', 'Red'"),
        (VOTES, "--where party=Red --since 2006", "No tie is left|Nothing is dated"),
        (VOTES, "--since 2007", "runs from 2005-04-30 to 2006-01-02"),
        (VOTES, "--since 12", "must be a date"),
        (VOTES, "--time term", "No column 'term'"),
        (BARE, "--since 2005", "need dates"),
    ],
)
def test_a_selection_that_fails_says_why(tmp_path, text, options, message):
    with pytest.raises(nsp.InputError, match=message):
        reading(tmp_path, text, options)


def test_terms_of_the_court_against_pandas(capsys):
    path = shared_file("data/court.csv.gz")
    own = pd.read_csv(path).query("1994 <= term <= 2004")
    signs = (f"{(own.vote == sign).sum():,}" for sign in (1, -1))
    lines = inspected(capsys, path, "--time term --since 1994 --until 2004")[1]
    assert lines["Data"] == counts(own.justice.nunique(), own.case.nunique(), *signs)


def test_stacked_congresses():
    def stacked(kind):
        paths = (shared_file(f"data/S{congress}_{kind}.csv") for congress in (107, 108))
        return io.BytesIO(b"".join(path.read_bytes() for path in paths))

    G = nsp.read_voteview(stacked("votes"), stacked("members"), item_info=stacked("rollcalls"))
    rolls = pd.read_csv(stacked("rollcalls"), dtype=str).query("date != 'date'")
    assert dates(G) == {
        f"item:{r.congress}-Senate-{r.rollnumber}": r.date for r in rolls.itertuples()
    }
    jeffords = [own for own in G.nodes.values() if own.get("bioguide_id") == "J000072"]
    assert sorted(own["party"] for own in jeffords) == ["Independent", "Republican"]


def test_a_voteview_member_has_the_party_of_each_congress():
    votes = (
        "congress,chamber,rollnumber,icpsr,cast_code\n1,House,1,7,1\n1,House,2,7,6\n2,House,1,7,1\n"
    )
    members = "congress,icpsr,bioname,party_code,state_abbrev\n2,7,A,200,IA\n1,7,A,100,IA\n"
    G = nsp.read_voteview(io.StringIO(votes), io.StringIO(members))
    assert (G.nodes["7"]["party"], G.nodes["7"]["party_code"]) == ("Democrat", 100)
    assert [own["party"] for own in G["7"].values()] == ["Democrat", "Democrat", "Republican"]


def test_items_that_where_took_out_are_not_called_undated(tmp_path, capsys):
    rows = (
        "A,1,1,tax,2020-01-05\nB,1,-1,tax,2020-01-05\nA,2,1,farm,2020-02-05\nB,2,-1,farm,2020-02-05"
    )
    (path := tmp_path / "votes.csv").write_text(f"member,bill,vote,topic,date\n{rows}\n")
    assert (
        main(["project", str(path), "--where", "topic=farm", "--since", "2020", "--inspect"]) == 0
    )
    assert "1 of 2 items\n" in capsys.readouterr().out
