"""The mechanism, and each kind of table with two readings."""

import io
import json
import warnings
from itertools import combinations, product

import pandas as pd
import pytest

import nx_signed_projection as nsp
from nx_signed_projection._reading.choice import RULED_OUT, STRONG, Candidate, choose

from .test_cases import counts, followed, inspected
from .test_edgelist import read, ties
from .test_other_readers import read_matrix


@pytest.mark.parametrize(
    ("default", "other", "lead", "expected"),
    [
        (0, 0, 1, ("default", [])),
        (0, 0, 7, ("default", ["other"])),
        (0, 0, 8, ("other", ["default"])),
        (0, RULED_OUT, 30, ("default", [])),
        (STRONG, 0, 2, ("default", ["other"])),
        (STRONG, 0, 4, ("other", ["default"])),
        (RULED_OUT, 0, 0, ("other", [])),
    ],
)
def test_the_worse_the_default_fits_the_smaller_a_lead_overrules_it(default, other, lead, expected):
    usual = Candidate("default", 0, lambda: default)
    winner, rivals = choose(usual, [Candidate("other", lead, lambda: other)])
    assert (winner.reading, rivals) == expected
    assert choose(usual, [Candidate("other", lead, can_overrule=False)]).winner is usual


VOTES = [("a", "x", 5), ("a", "y", 1), ("b", "x", 2), ("b", "y", 4)]


@pytest.mark.parametrize("copies", [1, 100])
@pytest.mark.parametrize("is_repeated", [False, True])
@pytest.mark.parametrize(
    ("header", "extra"),
    [
        ("member,motion,ballot,weight", [1, 1, 1, 1]),
        ("annotator,tweet,label,score", [9, 0.8, 7, 0.6]),
        ("user,city,rating,comment", ["Fine", "Grey", "Loud", "Fine"]),
        ("party,thesis,position,source", ["web", "web", "talk", "book"]),
        ("party,thesis,position,country", ["N", "N", "N", "N"]),
    ],
)
def test_neither_a_name_nor_a_row_more_overrules_what_works(header, extra, is_repeated, copies):
    pairs = list(zip(VOTES, extra, strict=True))
    rows = [(f"{u}{n}", v, x, own) for n in range(copies) for (u, v, x), own in pairs]
    lines = [",".join(map(str, row)) for row in rows + (rows[-1:] if is_repeated else [])]
    expected = {(u, f"item:{v}", 1 if x > 3 else -1) for u, v, x, _ in rows}
    with warnings.catch_warnings(record=True, action="always") as said:
        assert ties(read("\n".join([header, *lines]), threshold=3)) == expected
    # Only the scores lie on both sides of the threshold, and so could be the votes.
    assert ["value='score'" in str(own.message) for own in said] == [True] * ("score" in header)


def test_one_conflicting_row_is_not_blamed_on_the_columns():
    text = "user,inn,rating,comment\na,x,5,p\na,y,1,q\nb,x,2,q\nb,y,4,p\nb,y,1,r\n"
    with pytest.raises(nsp.InputError, match="duplicates='last'"):
        read(text, threshold=3)


def test_the_other_way_round_is_named():
    with pytest.warns(nsp.SignedProjectionWarning, match="node='member', item='bill'"):
        assert "x" in read("bill,member,vote\nx,a,1\nx,b,-1\ny,a,1\n")


def test_a_rival_that_gives_the_same_ties_is_not_named():
    G = read("who,what,ballot,vote\na,x,yes,1\na,y,no,-1\nb,x,no,-1\n")
    assert G.number_of_edges() == 3


@pytest.mark.parametrize("name", ["country", "id", "red_party", "weight"])
def test_an_item_on_the_scale_stays_whatever_its_name(name):
    text = f"name,rock,{name},jazz\nAda,5,4,2\nBen,1,2,4\nCy,4,5,1\nDi,2,1,5\n"
    assert len(read_matrix(text, threshold=3)[f"item:{name}"]) == 4
    frame = pd.read_csv(io.StringIO(text))[[name, "rock"]].set_axis([7, 9, 11, 13])
    assert ("7" in nsp.read_signed_matrix(frame, threshold=3)) == (name != "id")


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("Cy,dam,yse\na,rail,1\na,tax,-1\n", {}, "'yse'"),
        ("u9,i9,maybe\nu1,i1,1\nu1,i2,-1\n", {}, "'maybe'"),
        (
            "who,sponsor_party,what,how\na,Green,x,1\na,Blue,y,-1\nb,Green,x,1\n",
            {"item": "what"},
            "more than one 'sponsor_party'",
        ),
        ("u,i,seen,my_stars\na,x,4,1\na,y,1,5\n", {"threshold": 3}, "value='my_stars'"),
    ],
)
def test_what_stays_open_is_said(text, options, message):
    with pytest.warns(nsp.SignedProjectionWarning, match=message):
        read(text, **options)


def offers(tmp_path, capsys, table, options=""):
    pd.DataFrame(table).to_csv(path := tmp_path / "votes.csv", index=False)
    return followed(capsys, path, options)


def test_codes_are_offered_in_both_directions(tmp_path, capsys):
    table = {"mp": list("abcd"), "v1": [2, 4, -9, 1], "v2": [5, 2, 2, 4], "v3": [2, 2, 4, -9]}
    results, said = offers(tmp_path, capsys, table)
    assert set(results.values()) == {counts(4, 3, 6, 4), counts(4, 3, 4, 6)}
    assert "Only the codebook knows" in said


def test_no_threshold_comes_from_ages_or_weights(tmp_path, capsys):
    answers = {f"Q{n}": [1 + (n + at) % 4 for at in range(8)] for n in range(3)}
    table = {"id": range(70, 78), "w": [at / 7 + 0.1 for at in range(8)], **answers}
    results, _ = offers(tmp_path, capsys, table | {"yrs": range(20, 84, 8)})
    assert set(results.values()) == {counts(8, 3, 12, 12)}


def test_a_survey_is_offered_its_commonest_scale(tmp_path, capsys):
    tops = [4] * 6 + [2] * 5 + [6] * 4
    table = {f"Q{n}": [1 + (n + at) % top for at in range(120)] for n, top in enumerate(tops)}
    results, _ = offers(tmp_path, capsys, {"id": range(500, 620), **table})
    assert set(results.values()) == {counts(120, 6, 360, 360)}
    assert all("--items Q0..Q5" in added for added in results)


def test_an_unknown_word_is_no_vote_and_one_sign_is_no_offer(tmp_path, capsys):
    table = {"who": list("aabb"), "what": list("xyxy"), "how": ["já", "nei", "f: villa", "no idea"]}
    results, _ = offers(tmp_path, capsys, table, "--positive já --negative nei")
    assert list(results.values()) == [counts(2, 2, 1, 1)]
    assert offers(tmp_path, capsys, table | {"how": ["ja", "ja", "eh", "ja"]})[0] == {}


@pytest.mark.parametrize(("yea", "nay"), [(1, 2), (1, 3), (0, 1)])
def test_the_usual_codes_for_yea_and_nay_are_offered(tmp_path, capsys, yea, nay):
    rare, absent = sorted({0, 1, 2, 3} - {yea, nay}, reverse=True)
    codes = [yea] * 50 + [nay] * 28 + [absent] * 20 + [rare] * 2
    table = {"mp": [at % 10 for at in range(100)], "bill": [at // 10 for at in range(100)]}
    results, _ = offers(tmp_path, capsys, table | {"vote": codes[::2] + codes[1::2]})
    assert {counts(10, 10, 50, 28), counts(10, 10, 28, 50)} <= set(results.values())


def test_an_offered_range_of_items_leaves_out_the_text_within_it(tmp_path, capsys):
    answers = [{f"{part}{n}": [1, 2, 3, 4] * 3 for n in range(10)} for part in "AB"]
    times = {f"T{n}": range(900, 2100, 100) for n in range(9)}
    table = {"id": range(70, 82), **answers[0], "land": ["US", "GB"] * 6, **answers[1], **times}
    results, _ = offers(tmp_path, capsys, table)
    assert set(results.values()) == {counts(12, 20, 120, 120)}


def test_real_conflicts_do_not_make_another_column_the_items():
    rows = [f"d{n % 30},o{n % 7},c{n % 5},t{n // 2},{1 - 2 * (n % 3 == 0)}" for n in range(140)]
    with pytest.raises(nsp.InputError, match="item 'c"):
        read("\n".join(["time,organization,concept,text,agreement", *rows]))


def test_rows_that_agree_in_sign_do_not_count_against_the_ids():
    rows = [f"u{n % 3},i{n % 4},{n % 2 * 3 + 1 + n // 12},p{n % 11}" for n in range(24)]
    with warnings.catch_warnings(action="ignore", category=nsp.SignedProjectionWarning):
        assert len(read("\n".join(["u,i,r,post", *rows]), threshold=3)) == 3 + 4


def test_an_unnamed_flag_does_not_replace_votes_that_cannot_be_read():
    text = "mp,bill,date,hlas,paired\na,x,d1,A,yes\na,y,d2,B,no\nb,x,d1,B,no\nb,y,d2,A,no\n"
    with pytest.raises(nsp.InputError, match="not a sign"):
        read(text)


SIX = [("Ada", "A1", 1), ("Ada", "A2", -1), ("Ben", "A1", -1), ("Ben", "A2", 1)]
SIX += [("Cy", "A3", 1), ("Cy", "A1", 1), ("Ada", "A3", 1), ("Ben", "A3", -1)]


@pytest.mark.filterwarnings("ignore:The nodes of")
@pytest.mark.parametrize("as_json", [False, True])
@pytest.mark.parametrize("options", [{}, {"duplicates": "last"}, {"value": "vote"}])
@pytest.mark.parametrize(
    ("name", "of_item"),
    [("bill", "BBC"), ("name", ["Cats", "Dogs", "Eels"]), ("question_id", "789")],
)
def test_two_columns_that_work_stay_when_the_values_move(name, of_item, options, as_json):
    rows = [(u, v, 2020 + at % 3, x, of_item[int(v[1]) - 1]) for at, (u, v, x) in enumerate(SIX)]
    table = pd.DataFrame(rows, columns=["account", "answer_id", "date", "vote", name])
    content = table.to_json(orient="records") if as_json else table.to_csv(index=False)
    assert ties(read(content, **options)) == {(u, f"item:{v}", x) for u, v, x in SIX}


@pytest.mark.parametrize("options", [{"value": "vote"}, {"node": "critic", "value": -1}])
def test_naming_the_values_makes_no_id_of_the_rows_numbers(options):
    table = pd.DataFrame(SIX, columns=["critic", "film", "vote"]).reset_index()
    assert ties(nsp.read_signed_edgelist(table, **options)) == {
        (u, f"item:{v}", x) for u, v, x in SIX
    }


@pytest.mark.parametrize(
    "order", ["from to date sign post_id", "year from to sign", "year a b sign", "a b post_id sign"]
)
def test_the_ends_of_links_are_one_set_of_nodes(order):
    u, v = zip(*combinations("ABCDEFGH", 2), strict=True)
    columns = {"from": u, "to": v, "a": u, "b": v, "sign": [1, -1] * 14}
    columns |= {name: [2000 + at % 9 for at in range(28)] for name in ("date", "year", "post_id")}
    table = pd.DataFrame({name: columns[name] for name in order.split()})
    assert nsp.read_signed_network(table).number_of_edges() == 28
    with pytest.raises(nsp.InputError, match="pass duplicates='net'"):
        nsp.read_signed_network(pd.concat([table, table[:4].assign(sign=-table["sign"])]))


def test_onto_items_keeps_the_order_of_the_only_two_ids(tmp_path, capsys):
    table = pd.DataFrame([(v, u, 2020, x) for u, v, x in SIX[:4]])
    table.to_csv(path := tmp_path / "v.csv", header=["bill", "member", "date", "vote"], index=False)
    assert "nodes from 'member'" in inspected(capsys, path, "")[1]["Read"]
    assert "nodes from 'bill'" in inspected(capsys, path, "--onto items")[1]["Read"]


def test_a_count_that_is_mostly_blank_is_not_the_rating():
    rows = [
        {"vote": 9 - at if at % 4 == 0 else None, "reviewerID": u, "asin": v, "overall": 3 + 2 * x}
        for at, (u, v, x) in enumerate(SIX)
    ]
    G = read(json.dumps(rows), threshold=3)
    assert ties(G) == {(u, f"item:{v}", x) for u, v, x in SIX}


def test_ids_that_count_the_rows_and_unanimous_items_stay():
    rows = [{"key": n, "name": f"N{n}", "tax": n, "summer_time": 5} for n in range(1, 6)]
    with warnings.catch_warnings(action="ignore", category=nsp.SignedProjectionWarning):
        G = read_matrix(json.dumps(rows), threshold=3)
    assert list(G) == [*"12345", "item:tax", "item:summer_time"]


def test_ids_are_not_offered_as_the_values(tmp_path, capsys):
    rows = [(u, v, 20 + u, u * v % 5 + 1) for u in range(1, 7) for v in (101, 102, 103)]
    results, _ = offers(
        tmp_path, capsys, pd.DataFrame(rows, columns=["user", "film", "age", "pref"])
    )
    assert results
    assert all("--value pref" in added for added in results)


@pytest.mark.parametrize("options", [{"node": None}, {"item": []}, {"value": None}])
def test_a_list_needs_its_three_columns(options):
    with pytest.raises(nsp.InputError, match="needs a column"):
        read("1,101,1\n1,102,-1\n2,101,-1\n", **options)


@pytest.mark.filterwarnings("ignore:The (nodes|values) of")
@pytest.mark.parametrize(
    ("order", "options"),
    [
        ("post_id user topic video vote", {}),
        ("user topic result video vote", {}),
        ("topic user video vote", {"node": "user", "value": "vote"}),
        ("weight user video vote", {}),
        ("user video verified score", {}),
        ("user topic id video score", {"threshold": 0}),
    ],
)
def test_columns_in_front_that_describe_the_ids_are_passed_over(order, options):
    u, v = zip(*product(range(1, 7), range(1, 7)), strict=True)
    table = pd.DataFrame({"user": u, "video": v, "id": range(36), "vote": [1, -1, -1, 1] * 9})
    table = table.assign(score=table["vote"], weight=table["user"] / 7, post_id=table["video"] // 2)
    table = table.assign(topic=table["video"] % 2, result=table["video"] % 2 * 2 - 1)
    table = table.assign(verified=table["id"] % 5 == 0)
    expected = {(str(a), f"item:{b}", x) for a, b, x in zip(u, v, table["vote"], strict=True)}
    assert ties(nsp.read_signed_edgelist(table[order.split()], **options)) == expected
