"""Members in columns, tables about the members and the items, and each item's passes."""

import io

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import nx_signed_projection as nsp
from nx_signed_projection._biadjacency import to_biadjacency
from nx_signed_projection._cli.inputs import read_input
from nx_signed_projection._cli.parser import build_parser
from nx_signed_projection._support.party import party_attribute

from ..helpers import layer, to_matrix
from ..public_data import shared_file
from .test_cases import counts, followed
from .test_other_readers import VOTES, read_matrix

N, M = 14, 30
SIGNS = np.random.default_rng(0).choice([1, -1, 0], (N, M), p=[0.5, 0.4, 0.1])
IDS, PARTIES = [str(400 + n) for n in range(N)], ["Hill", "Shore"] * (N // 2)
NAMES = [f"{first} Fam{chr(97 + n)}" for n, first in enumerate(["Ann", "Bo"] * (N // 2))]
TITLES = [f"Act on subject {item}" for item in range(M)]
SIZE = counts(N, M, (SIGNS > 0).sum(), (SIGNS < 0).sum())


def text(rows, separator=","):
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)


def cast(item, *words):
    """Each member's vote, given the words for no tie, yea and nay."""
    return [words[sign] for sign in SIGNS[:, item]]


def from_command(*words):
    arguments = build_parser().parse_args(["camps", *map(str, words)])
    return read_input(arguments).ties.to_biadjacency(arguments.onto == "items")


def test_header_rows_describe_the_members_and_side_columns_the_items():
    rows = [
        ["", "", "", "Name", *NAMES, "", ""],
        ["", "", "", "Fraktion", *PARTIES, "", ""],
        ["VoteDate", "AffairTitle", "Number", "", *IDS, "Decision", "Ja"],
    ]
    for item in range(M):
        votes = cast(item, "Enthaltung", "Ja", "Nein")
        rows.append([item // 9, TITLES[item], 900 + item, "", *votes, "ja", votes.count("Ja")])
    rule = {"positive": "Ja", "negative": "Nein", "neutral": "Enthaltung"}
    G = read_matrix(text(rows), transpose=True, node="Number", **rule)
    assert (layer(G), to_matrix(G).tolist()) == (IDS, SIGNS.tolist())
    assert G.nodes["401"] == {"bipartite": 0, "name": NAMES[1], "Fraktion": "Shore"}
    assert G.nodes["item:902"]["text"] == TITLES[2]


@pytest.fixture
def commons(tmp_path):
    rows = [["rowid", "voteno", "Bill", *(f"mpid{own}" for own in IDS), ""]]
    rows += [[70 + n, n % 20 + 101, TITLES[n], *cast(n, -9, 2, 4), ""] for n in range(M)]
    members = [
        [own, *name.split(), party] for own, name, party in zip(IDS, NAMES, PARTIES, strict=True)
    ]
    preamble = [["Data values"], ["aye: 2"], [], ["mpid", "firstname", "surname", "party"]]
    (votes := tmp_path / "votes.dat").write_text(text(rows, "\t"))
    (about := tmp_path / "mps.txt").write_text(text(preamble + members, "\t"))
    return votes, about


def test_the_offers_turn_a_chamber_round(commons, capsys):
    results, _ = followed(capsys, commons[0], f"--members {commons[1]}")
    assert SIZE in results.values()
    assert all("--transpose" in added for added in results)


@pytest.mark.parametrize("way", ["--transpose", "--onto=items"])
def test_members_and_titles_land_on_the_side_that_is_projected(commons, way):
    rule = "--positive", 2, "--negative", 4, "--neutral", -9
    data = from_command(commons[0], "--members", commons[1], way, *rule)
    assert data.matrix.toarray().tolist() == SIGNS.tolist()
    records = list(data.nodes.values())
    assert [(own["label"], own["party"]) for own in records] == list(
        zip(NAMES, PARTIES, strict=True)
    )
    assert data.item_passes.tolist() == (SIGNS == 0).sum(axis=0).tolist()
    assert data.item_labels == TITLES


def test_a_table_about_the_wrong_layer_is_refused():
    votes, members = "who,what,how\na,x,1\na,y,-1\n", pd.DataFrame({"k": ["x", "y"], "party": "H"})
    with pytest.raises(nsp.InputError, match="node='what', item='who'"):
        nsp.read_signed_edgelist(io.StringIO(votes), members=members)


@pytest.mark.parametrize(
    "info",
    [
        "genre,movieId,title\nWar,2,Pier\nWar,1,Salt\n",
        "1::Salt (1999)::War\n2::Pier (2004)::War\n",
        pd.DataFrame({"name": ["Salt", "Pier"]}, index=pd.Index([1.0, 2.0], name="film")),
    ],
    ids=["header", "no header", "index"],
)
def test_item_info(info):
    for reader, votes in [
        (nsp.read_signed_edgelist, "user,movieId,sign\na,1,1\na,2,-1\n"),
        (nsp.read_signed_matrix, "name,1,2\na,1,-1\nb,1,1\n"),
        (nsp.read_polis, "participant,group-id,1,2\n7,0,1,-1\n"),
    ]:
        G = reader(
            io.StringIO(votes), item_info=io.StringIO(info) if isinstance(info, str) else info
        )
        assert [G.nodes[f"item:{n}"]["text"].split()[0] for n in (1, 2)] == ["Salt", "Pier"]
        assert G.nodes["item:1"]["label"] == "1"


def test_voteviews_titles_tell_roll_calls_apart():
    rollcalls = """congress,chamber,rollnumber,yea_count,bill_number,vote_desc,vote_question
1,Senate,1,2,S5,Rail Act,On Passage
2,Senate,1.0,1,S5,Rail Act,On Passage
2,House,1,1,S5,Rail Act,On Motion to Recommit
"""
    G = nsp.read_voteview(io.StringIO(VOTES), item_info=io.StringIO(rollcalls))
    assert to_biadjacency(G, None, "sign").item_labels == [
        "[1-Senate-1] S5, On Passage: Rail Act",
        "[2-Senate-1] S5, On Passage: Rail Act",
        "S5, On Motion to Recommit: Rail Act",
    ]


def test_passes_are_not_blanks_and_are_dropped_once_they_could_be_false():
    G = read_matrix("name,x,y,z\na,1,0,\nb,-1,pass,1\nc,0,1,\n")
    assert to_biadjacency(G, None, "sign").item_passes.tolist() == [1, 2, 0]
    G.remove_node("item:x")
    G.add_edge("a", "item:z", sign=-1)
    assert to_biadjacency(G, None, "sign").item_passes.tolist() == [2, 0]
    nx.write_graphml(G, io.BytesIO())
    G.remove_node("c")
    assert to_biadjacency(G, None, "sign").item_passes is None


def test_labels_tell_people_apart_and_a_party_beats_its_number():
    members = pd.DataFrame({"id": list("abcd"), "name": ["Ann", "Ann", "Bo", "Bo"]})
    members = members.assign(surname=list("PQRR"), district=list("NNSS"), party_id=[1, 2, 1, 2])
    G = read_matrix(
        "id,x,y\na,1,1\nb,1,-1\nc,1,1\nd,1,1\n", members=members.assign(party=list("HSHS"))
    )
    records = [G.nodes[node] for node in "abcd"]
    assert [own["label"] for own in records] == ["Ann P", "Ann Q", "Bo R (c)", "Bo R (d)"]
    assert party_attribute(records) == "party"


@pytest.mark.parametrize("options", [["--items", "v*", "--by", "Q9"], ["--color-by", "Q9"]])
def test_a_column_that_is_asked_for_is_kept(tmp_path, options):
    (path := tmp_path / "votes.csv").write_text("name,v1,v2,Q9\na,1,-1,2\nb,-1,1,3\nc,1,1,2\n")
    data = from_command(path, *options)
    assert ([own["Q9"] for own in data.nodes.values()], len(data.items)) == ([2, 3, 2], 2)


@pytest.mark.parametrize(
    ("name", "options", "expected"),
    [
        ("sejm8.csv", "--members {}/sejm8_clubs.csv", "478 873 195,500 153,650"),
        (
            "michigan/votes.csv",
            "--members {0}/michigan/people.csv --item-info {0}/michigan/rollcalls.csv",
            "150 3,929 125,371 46,696",
        ),
        ("H119_votes.csv", "--item-info {}/H119_rollcalls.csv", "444 304 78,237 49,024"),
        ("swiss-2017.csv", "", "200 269 31,528 18,588"),
        ("nonvoters.csv", "--items Q3_* Q8_* Q9_*", "5,836 19 65,104 44,857"),
    ],
)
def test_public_files_in_two_attempts(capsys, name, options, expected):
    results, _ = followed(capsys, shared_file(f"data/{name}"), options.format(shared_file("data")))
    assert counts(*expected.split()) in results.values()


def test_projected_items_are_labelled_by_title_and_their_voters_by_name(tmp_path):
    (votes := tmp_path / "v.csv").write_text("who,bill,vote,title\na,1,1,Rail\na,2,-1,Tax\n")
    (members := tmp_path / "m.csv").write_text("who,title,name\na,Dr,Ada\n")
    data = from_command(votes, "--members", members, "--onto", "items")
    assert [own["label"] for own in data.nodes.values()] == ["Rail", "Tax"]
    assert data.item_labels == ["Ada"]


def test_titles_are_joined_on_the_number_in_an_items_id():
    info = pd.DataFrame({"Number": [44, 7], "Title": ["Salt tax", "Pier dues"]})
    with pytest.warns(nsp.SignedProjectionWarning, match="'vote' and the number in 'Number'"):
        G = read_matrix("name,vote7,vote44\na,1,-1\nb,1,1\n", item_info=info)
    assert G.nodes["item:vote44"]["text"] == "Salt tax"


def test_a_column_of_numbers_does_not_take_the_place_of_the_ids():
    members = pd.DataFrame({"seat": [1, 2], "who": ["m2", "m9"], "party": ["Hill", "Shore"]})
    with pytest.warns(nsp.SignedProjectionWarning, match="lacks 1"):
        G = read_matrix("name,x,y\nm1,1,-1\nm2,1,1\n", members=members)
    assert G.nodes["m2"]["party"] == "Hill"


def test_rows_with_a_date_and_a_title_may_be_the_items():
    text = "act,date,title,AT,BE\n31,2011-01-28,Rail act,1,-1\n47,2011-02-02,Farm act,1,1\n"
    with pytest.warns(nsp.SignedProjectionWarning, match="transpose=True"):
        read_matrix(text)


def test_parties_that_vote_are_labelled_by_name():
    header = ["Partei: Nr.", "Partei: Name", "These: Nr.", "Position"]
    rows = [[1, "Hill", 1, 1], [1, "Hill", 2, -1], [2, "Shore", 1, -1], [2, "Shore", 2, -1]]
    G = nsp.read_signed_edgelist(pd.DataFrame(rows, columns=header))
    assert [G.nodes[node]["label"] for node in "12"] == ["Hill", "Shore"]
