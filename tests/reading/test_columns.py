"""A second column of votes, rows that complete each other, absences, titles and nouns."""

import io
import re
import warnings

import pandas as pd
import pytest

import nx_signed_projection as nsp
from nx_signed_projection._biadjacency import to_biadjacency
from nx_signed_projection._support.nouns import Nouns
from nx_signed_projection._support.party import party_attribute

from ..public_data import shared_file
from .tables import chamber
from .test_cases import counts, followed, inspected
from .test_chambers import from_command
from .test_edgelist import read, ties
from .test_known_names import outcome
from .test_other_readers import read_matrix


def case(name):
    return shared_file(f"cases/columns/{name}")


@pytest.mark.parametrize(
    ("name", "options", "expected", "offered"),
    [
        ("party_position.csv", "", (12, 10, 56, 64), "--value party_position"),
        ("vote_after_party_position.csv", "", (40, 12, 275, 125), "--value party_position"),
        ("party_vote.csv", "", (12, 10, 56, 64), "--value party_vote"),
        ("voter_id_question.csv", "--format matrix --threshold 3", (40, 6, 96, 144), ""),
        ("two_rows.csv", "", (20, 12, 119, 121), ""),
        ("two_rows_as_list.csv", "", (20, 12, 124, 116), ""),
        ("support_header.csv", "", (12, 10, 56, 64), ""),
    ],
)
def test_the_files_that_were_misread(capsys, name, options, expected, offered):
    results, _ = followed(capsys, case(name), options)
    assert results[""] == counts(*expected)
    assert offered in results


@pytest.mark.parametrize(("n_rows", "n_tables"), [(40, 150), (400, 40)])
def test_beside_a_partys_line_or_a_second_vote_nothing_is_wrong_in_silence(n_rows, n_tables):
    outcomes = [outcome(chamber(seed, n_rows), None) for seed in range(n_tables)]
    assert "wrong" not in outcomes
    assert sum(own.startswith("right") for own in outcomes) > n_tables / 2


def test_where_the_wrong_column_is_taken_an_offer_gives_the_right_ties():
    n_wrong = 0
    tables = (chamber(seed, 40) for seed in range(60))
    for table in (own for own in tables if outcome(own, "edgelist") != "refused"):
        with warnings.catch_warnings(record=True, action="always") as said:
            found = ties(read(table.text, **table.options))
        if found != (expected := {(u, f"item:{v}", sign) for u, v, sign in table.ties}):
            n_wrong += 1
            names = re.findall(r"value='(\w+)'", " ".join(str(own.message) for own in said))
            assert expected in [ties(read(table.text, value=n, **table.options)) for n in names]
    assert n_wrong > 5


def test_a_rival_is_named_behind_two_that_give_the_same_ties():
    rows = ["a,x,1,1,1,-1", "a,y,-1,-1,-1,1", "b,x,-1,-1,-1,1", "b,y,1,1,1,1"]
    with pytest.warns(nsp.SignedProjectionWarning, match="pass value='again'"):
        read("\n".join(["who,what,vote,sign,choice,again", *rows]))


def test_a_partys_position_is_the_vote_where_parties_vote():
    text = "party,thesis,party_position,score\nOak,x,1,-1\nOak,y,-1,1\nElm,x,-1,1\nElm,y,1,1\n"
    with pytest.warns(nsp.SignedProjectionWarning, match="value='score'"):
        assert ("Oak", "item:x", 1) in ties(read(text))


@pytest.mark.parametrize("duplicates", ["error", "first", "last", "net"])
def test_a_blank_in_a_second_row_takes_no_vote_away(duplicates):
    G = read_matrix("member,x,y\na,yes,\nb,no,no\na,,no\n", duplicates=duplicates)
    assert dict(G["a"]) == {"item:x": {"sign": 1}, "item:y": {"sign": -1}}


def test_a_last_blank_in_a_list_still_withdraws_a_vote():
    assert not read("u,i,vote\na,x,1\nb,x,-1\na,x,\n", duplicates="last")["a"]


def test_namesakes_are_not_merged_because_their_blanks_fit():
    with pytest.raises(nsp.InputError, match="node='id'"):
        read_matrix("name,id,x,y\nLee,p1,yes,\nKim,p2,no,no\nLee,p3,,no\n")


def test_a_group_comes_before_a_country():
    records = list(
        from_command(
            case("country_and_group.csv"), "--positive", "for", "--negative", "against"
        ).nodes.values()
    )
    assert party_attribute(records) == "member.group.short_label"


def test_a_date_is_no_party():
    records = [{"date": f"2024-03-1{n % 2}", "topic": "ab"[n // 4]} for n in range(8)]
    assert party_attribute(records) == "topic"


def test_a_respelt_name_stays_a_name():
    with pytest.warns(nsp.SignedProjectionWarning, match="more than one 'name' .*'700'"):
        G = nsp.read_signed_edgelist(case("respelt_name.csv"))
    assert G.nodes["701"]["name"] == "Boro Arvik"


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("motions_numbered.csv", "1. Plan for the north quay"),
        ("motions_to_reject.csv", "Motion 1 to reject: Harbour Budget Act"),
    ],
)
def test_titles(name, text):
    G = nsp.read_signed_edgelist(case("motions.csv"), item_info=case(name))
    assert G.nodes["item:m000"]["text"] == text


def test_a_numbered_title_needs_no_known_heading():
    info = pd.DataFrame({"id": ["x", "y"], "Sache": ["1. Salt tax", "2) Pier dues"]})
    G = read_matrix("name,x,y\na,1,-1\n", item_info=info)
    assert G.nodes["item:y"]["text"] == "2) Pier dues"


def test_a_lists_own_description_is_shown_with_its_title():
    rows = "a,x,1,Harbour Act,To reject\na,y,-1,Rail Act,Rail Act as amended\n"
    G = read(f"member,motion,vote,title,description\n{rows}")
    texts = [G.nodes[f"item:{item}"]["text"] for item in "xy"]
    assert texts == ["To reject: Harbour Act", "Rail Act as amended"]


def test_the_pandas_step_for_a_pair_of_flags(capsys):
    status, _, said = inspected(capsys, case("flag_pairs.tsv"), "")
    assert (status, "--negative 0" in said) == (1, False)
    scope = {"table": pd.read_csv(case("flag_pairs.tsv"), sep="\t")}
    exec(re.search(r"pandas: (.*?)\. Save", said)[1], scope)
    G = nsp.read_signed_edgelist(scope["table"], node="participantId", item="noteId", value="vote")
    signs = [sign for _, _, sign in ties(G)]
    assert (signs.count(1), signs.count(-1)) == (13, 17)


def test_empty_and_constant_columns_are_not_offered_as_items(capsys):
    results, _ = followed(capsys, case("empty_columns.csv"), "")
    assert set(results.values()) == {counts(24, 30, 314, 331), counts(24, 30, 331, 314)}


def test_never_asked_is_no_abstention(capsys):
    path, rule = shared_file("cases/claims/silence.csv"), "--positive 1 --negative 2"
    results, _ = followed(capsys, path, rule)
    assert results["--missing 0"] == results["--neutral 0"]
    left_out = inspected(capsys, path, f"{rule} --missing 0")[1]["Left"]
    assert "0 abstentions, 276 blanks" in left_out


@pytest.mark.parametrize("absence", ["absent", "Not Voting", "NV", "Nieobecny", "Entschuldigt"])
def test_an_absence_is_no_abstention(absence):
    text = f"name,x,y\na,yes,{absence}\nb,no,Wstrzymał się\nc,{absence},abstain\n"
    G = read_matrix(text, neutral=[absence, "Wstrzymał się"])
    assert to_biadjacency(G, None, "sign").item_passes.tolist() == [0, 2]
    assert [G.graph[f"n_{kind}"] for kind in ("abstentions", "absences", "blanks")] == [2, 2, 0]


def test_of_voteviews_codes_only_present_is_an_abstention():
    rows = "".join(f"1,Senate,1,{10 + code},{code}\n" for code in range(10))
    G = nsp.read_voteview(io.StringIO(f"congress,chamber,rollnumber,icpsr,cast_code\n{rows}"))
    item = G.nodes["item:1-Senate-1"]
    assert (item["n_abstentions"], item["n_answers"], G.graph["nouns"]) == (2, 8, "member, vote")


@pytest.mark.parametrize(
    ("header", "expected"),
    [
        ("justiceName,caseId,vote", "justice, case"),
        ("people_id,roll_call_id,vote", "member, vote"),
        ("user,Gesetz,vote", "user, item"),
        ("Wer,division,vote", "member, vote"),
        ("Wer,Was,vote", None),
    ],
)
def test_nouns_of_a_list(header, expected):
    assert read(f"{header}\na,x,1\na,y,-1\nb,x,1\n").graph.get("nouns") == expected


def test_nouns_of_a_matrix_either_way_round(tmp_path):
    (path := tmp_path / "v.csv").write_text("party,claim 1,claim 2\nOak,1,-1\nElm,1,1\n")
    usual, turned = Nouns.of(["party", "claim"]), Nouns.of(["claim", "party"])
    assert (usual.nodes, from_command(path, "--format", "matrix").nouns) == ("parties", usual)
    assert from_command(path, "--format", "matrix", "--onto", "items").nouns == turned
    assert from_command(path, "--transpose").nouns == turned
    with warnings.catch_warnings(action="ignore", category=nsp.SignedProjectionWarning):
        assert to_biadjacency(nsp.read_signed_matrix(path), None, "sign").nouns == usual
