import io

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import nx_signed_projection as nsp

from ..helpers import layer, links, to_matrix
from ..public_data import one_mode, shared_file

BODY = "007,1,-1,,1\nNA,-1,0,1,1\nc,1,1,-1,\n"
WIDE = "name,w,x,y,z\n" + BODY
CELLS = [[1, -1, 0, 1], [-1, 0, 1, 1], [1, 1, -1, 0]]

VOTES = """congress,chamber,rollnumber,icpsr,cast_code,prob
1,Senate,1,14226.0,1,99
2,Senate,1,14226,5,99
2,House,1.0,7,3,
2,Senate,1,8,9,
"""
MEMBERS = """congress,icpsr,state_abbrev,party_code,bioname
3,14226,IA,328,"LATE, A."
2,14226,IA,200.0,"GRASS, C."
1,14226,IA,100,"EARLY, B."
2,7,NY,5000,SEVEN
2,8,NY,100,EIGHT
2,9,NY,,ABSENT
"""


def read_matrix(text, **options):
    return nsp.read_signed_matrix(io.StringIO(text), **options)


@pytest.mark.parametrize(
    ("text", "items"),
    [
        (WIDE, "wxyz"),
        (BODY, "0123"),
        ("Votes\n# note\n" + WIDE.replace(",", ";"), "wxyz"),
        ("Votes,,,,\n" + WIDE.replace("name", ""), "wxyz"),
        (WIDE.replace("name", "#"), "wxyz"),
        ("# " + WIDE, "wxyz"),
        ("name,w,x,y,z\n" + BODY.replace("\n", ",\n"), "wxyz"),
        ("A,title,one,short\n" + WIDE, "wxyz"),
        ("Exported,2020-01-01,,,\n" + WIDE, "wxyz"),
        (WIDE.replace("w,x,y,z", "Y,N,1,0"), "YN10"),
        (WIDE.replace("\n", ",\n"), "wxyz"),
        (WIDE.replace("w,x,y,z", "1,2,3,4"), "1234"),
        ('"w" "x" "y" "z"\n007 1 -1 NA 1\nNA -1 0 1 1\nc 1 1 -1 NA\n', "wxyz"),
    ],
)
def test_wide_tables(text, items):
    G = read_matrix(text)
    assert list(G) == ["007", "NA", "c", *(f"item:{item}" for item in items)]
    assert to_matrix(G).tolist() == CELLS
    assert (G.graph["n_blanks"], G.graph["n_abstentions"]) == (2, 1)


def test_wide_options():
    G = read_matrix(
        "party,name,a,b\nL,x,5,1\nR,y,2,4\n", node="name", ignore=["party"], threshold=3
    )
    assert (layer(G), to_matrix(G).tolist()) == (["x", "y"], [[1, -1], [-1, 1]])
    G = read_matrix("1 -1 1\n-1 1 1\n", node=None)
    assert (layer(G), to_matrix(G).tolist()) == (["0", "1"], [[1, -1, 1], [-1, 1, 1]])
    with pytest.warns(nsp.SignedProjectionWarning, match="'Total'"):
        read_matrix(WIDE + "Total,1,0,0,1\n")


def test_no_first_row_is_lost():
    with pytest.warns(nsp.SignedProjectionWarning, match="empty but for its id: 'Zed'"):
        assert layer(read_matrix("Zed,,,,\n" + BODY, header=False))[0] == "Zed"
    with pytest.warns(nsp.SignedProjectionWarning, match="Skipped line 1"):
        read_matrix("Zed,,,,\n" + BODY)
    G = read_matrix("1,2,3\n1,2,3\n3,1,1\n", node=None, header=True, threshold=2)
    assert to_matrix(G).tolist() == [[-1, -1, 1], [1, -1, -1]]


def test_a_dataframes_ratings_are_not_taken_for_ids():
    frame = pd.DataFrame({"a": [5, 1, 3], "b": [1, 2, 4]}, index=[101, 102, 103])
    assert layer(nsp.read_signed_matrix(frame, threshold=3)) == ["101", "102", "103"]
    with pytest.raises(nsp.InputError, match="node='a' if ids"):
        nsp.read_signed_matrix(frame.reset_index(drop=True), threshold=3)
    frame.insert(0, "party", list("LRL"))
    G = nsp.read_signed_matrix(frame, ignore="party", threshold=3)
    assert (layer(G), len(G)) == (["101", "102", "103"], 5)
    assert layer(nsp.read_signed_matrix(pd.DataFrame([["A", 1, -1], ["B", 1, 1]]))) == ["A", "B"]


def test_wide_dataframes():
    frame = pd.DataFrame(CELLS, columns=list("wxyz")).replace(0, np.nan)
    named = frame.set_axis(list("abc"))
    for source, nodes in [(frame, "012"), (named, "abc"), (named.reset_index(), "abc")]:
        before = source.copy()
        G = nsp.read_signed_matrix(source)
        assert (layer(G), to_matrix(G).tolist()) == (list(nodes), CELLS)
        assert source.equals(before)


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (WIDE + "d,1,7,1,1\n", {}, r"'7' on line 5 .*\(column 'x'\)"),
        (WIDE + "d,1,1\n", {}, "Line 5 .* 3 cells where 5"),
        (WIDE + "c,-1,1,-1,\n", {}, "line 4 .* line 5"),
        (WIDE.replace("z", "w"), {}, "repeats the name 'w'"),
        ("Zed,yes,maybe,no\nAda,yes,no,no\n", {}, "'maybe' on line 1"),
        ("Zed,5,4,2,1\nAda,1,2,3,3\n", {"threshold": 3}, "header=True or header=False"),
        ("a,1\nb\nc\n", {"header": False, "node": None}, "Line 2 .* 1 cell where 2"),
        ("1,-1,1\n-1,1,1\n", {}, "node=None"),
        ("a,3,1,2\nb,1,2,3\n", {"threshold": 2}, "header=True or header=False"),
    ],
)
def test_broken_wide_tables(text, options, message):
    with pytest.raises(nsp.InputError, match=message):
        read_matrix(text, **options)


def test_voteview():
    G = nsp.read_voteview(io.StringIO(VOTES), io.StringIO(MEMBERS))
    assert list(G.edges(data="sign")) == [
        ("14226", "item:1-Senate-1", 1),
        ("14226", "item:2-Senate-1", -1),
        ("7", "item:2-House-1", 1),
    ]
    assert dict(G.nodes["14226"]) == {
        "bipartite": 0,
        "name": "GRASS, C.",
        "party": "Republican",
        "party_code": 200,
        "state": "IA",
    }
    assert (layer(G), G.nodes["7"]["party"]) == (["14226", "7", "8"], "5000")
    assert list(nsp.read_voteview(pd.read_csv(io.StringIO(VOTES))).edges) == list(G.edges)
    with pytest.warns(nsp.SignedProjectionWarning, match="lacks 1 .* '8'"):
        nsp.read_voteview(io.StringIO(VOTES), io.StringIO(MEMBERS.replace("2,8,", "2,88,")))


@pytest.mark.parametrize(
    ("reader", "text", "message"),
    [
        (nsp.read_voteview, VOTES + "2,Senate,2,8,12,\n", "'12' on line 6 .* really Voteview's"),
        (nsp.read_voteview, VOTES + "2,Senate,2,8.5,1,\n", "Line 6 .* icpsr '8.5'"),
        (nsp.read_voteview, VOTES + "2,Lords,2,8,1,\n", "Line 6 .* chamber 'Lords'"),
        (nsp.read_voteview, MEMBERS, "no column 'chamber', 'rollnumber', 'cast_code'"),
        (nsp.read_polis, "pid,tid,vote\n0,0,1\n", "participants-votes.csv.* opposite sign"),
        (nsp.read_polis, "participant,0,#REF!\n5,1,-1\n", "'#REF!' above votes"),
    ],
)
def test_broken_exports(reader, text, message):
    with pytest.raises(nsp.InputError, match=message):
        reader(io.StringIO(text))


def test_polis():
    text = "participant,xid,group-id,n-votes,0,1.0,2\n0,007,1,3,1,-1,0\n1,,,1,,0,\n"
    G = nsp.read_polis(io.StringIO(text))
    assert to_matrix(G).tolist() == [[1, -1, 0], [0, 0, 0]]
    assert G.nodes["0"] == {"bipartite": 0, "xid": "007", "group_id": 1, "n_votes": 3}
    assert G.graph == {
        "n_abstentions": 2,
        "n_blanks": 2,
        "n_duplicates": 0,
        "nouns": "participant, statement",
    }


@pytest.mark.parametrize(
    ("name", "reader", "options", "counts"),
    [
        ("senate.txt", nsp.read_signed_edgelist, {}, (145, 1056, 14_979, 12_104)),
        ("house.txt", nsp.read_signed_edgelist, {}, (515, 1281, 61_720, 52_658)),
        (
            "filmtrust.txt",
            nsp.read_signed_edgelist,
            {"threshold": 2, "duplicates": "first"},
            (1508, 2071, 28_580, 6914),
        ),
        ("S108_votes.csv", nsp.read_voteview, {}, (101, 675, 42_686, 22_198)),
        ("polis-brexit.csv", nsp.read_polis, {}, (204, 50, 2685, 1952)),
    ],
)
def test_published_counts(name, reader, options, counts):
    B = to_matrix(reader(shared_file(f"data/{name}"), **options))
    assert (*B.shape, (B > 0).sum(), (B < 0).sum()) == counts


def test_choosing_items_and_dropping_rows():
    text = "name,age,a,b,c,sum\nyear,,1,1,1,\nx,31,1,-1,1,1\ny,45,-1,1,1,1\n"
    for items in (["a..c"], ["2..4"], ["a", 3, "c"]):
        G = read_matrix(text, items=items, drop_rows=[2])
        assert to_matrix(G).tolist() == [[1, -1, 1], [-1, 1, 1]]
        assert G.nodes["y"] == {"bipartite": 0, "age": 45}


def test_voteviews_blanks_and_president():
    G = nsp.read_voteview(io.StringIO(VOTES.replace("House", "President") + "2,Senate,2,8,0,\n"))
    assert G.edges["7", "item:2-Senate-1"]["sign"] == 1
    counts = {"n_abstentions": 0, "n_absences": 1, "n_blanks": 1, "n_duplicates": 0}
    assert G.graph == counts | {"nouns": "member, vote"}
    with pytest.warns(nsp.SignedProjectionWarning, match="do not say which chamber"):
        assert "99" not in nsp.read_voteview(io.StringIO(VOTES + "2,President,1,99,1,\n"))


def test_the_latest_polis_vote_counts():
    text = "timestamp,comment-id,voter-id,vote\n20,0,5,-1\n3,0,5,1\n4,1,5,1\n100,1,5,0\n"
    assert list(nsp.read_polis(io.StringIO(text)).edges(data="sign")) == [("5", "item:0", -1)]


@pytest.mark.parametrize("name", ["votes.csv", "participants-votes.csv"])
def test_a_whole_polis_export(name):
    folder = shared_file("data/polis-taxes")
    for statements, counts in ((None, (148, 8577)), (folder / "comments.csv", (91, 8520))):
        B = to_matrix(G := nsp.read_polis(folder / name, statements=statements))
        assert (len(B), B.shape[1], (B > 0).sum(), (B < 0).sum()) == (334, *counts, 6536)
    assert G.nodes["item:32"]["text"].startswith("The total tax take")


LINKS = {frozenset("ab"): 1, frozenset("ac"): -1, frozenset("cd"): 1}


@pytest.mark.parametrize(
    "source",
    [
        "source,target,sign\na,b,1\nb,a,1\na,c,-1\nc,a,0\nd,c,1\nd,d,-1\n",
        "a b +\nc a -\nc d +\n",
        ",a,b,c,d\na,1,1,-1,0\nb,1,1,0,0\nc,-1,0,1,1\nd,0,0,1,1\n",
        ",d,c,b,a\na,,-1,1,\nb,,,,\nc,1,,,\nd,,,,\n",
        "a,b,c,d\n0,1,-1,0\n1,0,0,0\n-1,0,0,1\n0,0,1,0\n",
        "0 1 -1 0\n1 0 0 0\n-1 0 0 1\n0 0 1 0\n",
        ",0,1,2,3\n0,0,1,-1,0\n1,1,0,0,0\n2,-1,0,0,1\n3,0,0,1,0\n",
        pd.DataFrame([[0, 1, -1, 0], [1, 0, 0, 0], [-1, 0, 0, 1], [0, 0, 1, 0]]),
    ],
)
def test_one_mode_lists_and_matrices(source):
    G = nsp.read_signed_network(io.StringIO(source) if isinstance(source, str) else source)
    assert links(nx.relabel_nodes(G, dict(zip("0123", "abcd", strict=True)))) == LINKS
    assert len(G) == 4


def test_opposite_directions_are_a_conflict_that_net_cancels():
    text = "a,b,1\nb,a,-1\nb,c,-1\nc,c,1\n"
    with pytest.raises(nsp.InputError, match=r"line 1 .* line 2 .* duplicates='net'"):
        nsp.read_signed_network(io.StringIO(text))
    G = nsp.read_signed_network(io.StringIO(text), duplicates="net")
    assert (list(G), list(G.edges), G.graph["n_self_loops"]) == (list("abc"), [("b", "c")], 1)
    with pytest.raises(nsp.InputError, match="not a square one"):
        nsp.read_signed_network(io.StringIO(WIDE))


def test_tribes():
    assert links(nsp.read_signed_network(shared_file("data/tribes.csv"))) == links(
        one_mode("tribes")
    )


def test_what_else_a_survey_export_holds():
    rows = np.random.default_rng(0).integers(1, 6, (20, 4)).tolist()
    lines = [
        "ResponseId,Progress,Q1,Q2,Q3,Q4,w",
        "Response ID,Progress,Parks?,Roads?,Tax?,Rail?,Weight",
    ]
    lines += [f"R{at},100,{','.join(map(str, row))},{1 + at / 41}" for at, row in enumerate(rows)]
    with pytest.warns(nsp.SignedProjectionWarning) as caught:
        G = read_matrix("\n".join([*lines, "Mean,100,3,3,3,3,1", "SD,0,1,1,1,1,1"]), threshold=3)
    said = " ".join(str(warning.message) for warning in caught)
    for advice in ("drop_rows=[2]", "ignore=['w']", "drop_rows=[23, 24]"):
        assert advice in said
    assert G.nodes["item:Q1"]["text"] == "Parks?"
    assert G.nodes["R0"]["Progress"] == 100


def test_a_conflict_of_directions_is_not_blamed_on_the_columns():
    text = "Source,Target,Type,Weight\na,b,Directed,1\nb,a,Directed,-1\nb,c,Directed,1\n"
    with pytest.raises(nsp.InputError, match="duplicates='net'"):
        nsp.read_signed_network(io.StringIO(text))
