import bz2
import csv
import gzip
import io
import lzma
import random
import re
import sys
import unicodedata
import warnings

import networkx as nx
import openpyxl
import pandas as pd
import pytest

import nx_signed_projection as nsp

ROWS = [
    ("007", "NA", "1"),
    ("007", "7", "-1"),
    ("José", "NA", "-1"),
    ("José", "b", "1"),
    ("7", "7", "1"),
    ("7", "b", "-1"),
]
TIES = {(node, f"item:{item}", int(sign)) for node, item, sign in ROWS}
BARE = "".join(",".join(row) + "\n" for row in ROWS)
CLEAN = "who,what,how\n" + BARE


def ties(G):
    return set(G.edges(data="sign"))


def read(content, **options):
    data = content if isinstance(content, bytes) else content.encode()
    return nsp.read_signed_edgelist(io.BytesIO(data), **options)


def signs(values, **options):
    G = read("".join(f"a;{at};{value}\n" for at, value in enumerate(values)), **options)
    return [G["a"].get(f"item:{at}", {"sign": 0})["sign"] for at in range(len(values))]


FORMS = {
    "no header": BARE,
    "BOM": "\ufeff" + BARE,
    "UTF-16": CLEAN.encode("utf-16"),
    "UTF-16 unmarked": CLEAN.encode("utf-16-be"),
    "UTF-32": CLEAN.encode("utf-32"),
    "gzip": gzip.compress(CLEAN.encode(), mtime=0),
    "bzip2": bz2.compress(CLEAN.encode()),
    "xz": lzma.compress(CLEAN.encode()),
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "CR": CLEAN.replace("\n", "\r"),
    "semicolons": CLEAN.replace(",", ";"),
    "tabs": CLEAN.replace(",", "\t"),
    "bars": CLEAN.replace(",", "|"),
    "spaces": BARE.replace(",", "   "),
    "Excel's hint": "sep=:\n" + CLEAN.replace(",", ":"),
    "decimal commas": CLEAN.replace(",", ";").replace("1\n", "1,0\n"),
    "spaces and decimal commas": BARE.replace(",", " ").replace("1\n", "1,0\n"),
    "Unicode minus": CLEAN.replace("-", "\N{MINUS SIGN}"),
    "decomposed accents": unicodedata.normalize("NFD", CLEAN),
    "title": "Votes of 2003\n\n" + CLEAN,
    "title with commas": "Votes, by member, 2003\n" + CLEAN,
    "padded title": "Votes,,\nExported,today,\n" + CLEAN,
    "title and no header": "Votes of 2003\n" + BARE,
    "title among spaces": "The Senate votes\nwho what vote\n" + BARE.replace(",", " "),
    "comments": '# a,b,1\n% "x\n#note\n' + CLEAN + "# end\n",
    "commented header": "#who,what,how\n" + BARE,
    "empty rows": "\n" + CLEAN.replace("\n", "\n,,\n\n"),
    "padded cells": CLEAN.replace(",", " ,\xa0 "),
    "quotes": "".join('"' + '", "'.join(row) + '"\n' for row in ROWS),
    "quotes and spaces": "".join('"' + '" "'.join(row) + '"\n' for row in ROWS),
    "trailing separators": CLEAN.replace("\n", ",\n"),
    "empty first column": "".join(f",{line}\n" for line in CLEAN.splitlines()),
    "further columns": CLEAN.replace("\n", ',"a\n# b"\n'),
    "N M L": "3 3 6\n" + BARE.replace(",", " "),
    "N M L above a header": "3 3 6\n" + CLEAN.replace(",", " "),
    "N M L below a header": CLEAN.replace("how\n", "how\n3,3,6\n"),
    "a sign word as heading": "user,item,like\n" + BARE,
    "a sign word among unknown headings": "Wer,Was,like\n" + BARE,
    "numbered columns": "0,1,2\n" + BARE,
    "a long licence": "# text\n" * 400 + CLEAN,
    "two columns of decimal commas": BARE.replace(",", " ").replace("1\n", "1,0 0,5\n"),
    "concatenated": CLEAN + CLEAN,
    "words": CLEAN.replace("-1", "NAY").replace("1\n", "Yea\n"),
}


@pytest.mark.parametrize("form", FORMS)
def test_a_file_as_people_save_it(form):
    G = read(FORMS[form])
    assert ties(G) == TIES
    assert len(G) == 6
    assert G.nodes["007"] == {"bipartite": 0}
    assert G.nodes["item:NA"] == {"bipartite": 1, "label": "NA"}


@pytest.mark.parametrize(
    ("name", "encoding"), [("José", "cp1252"), ("Иванов Сергей Петрович", "cp1251")]
)
def test_a_code_page_is_guessed_aloud(name, encoding):
    content = CLEAN.replace("José", name).encode(encoding)
    with pytest.warns(nsp.SignedProjectionWarning, match=f"Line 4 .* read as {encoding}"):
        assert name in read(content)
    assert name in read(content, encoding=encoding)


def test_every_kind_of_source(tmp_path):
    path = tmp_path / "votes.csv"
    path.write_text(CLEAN, encoding="utf-8")
    frame = pd.DataFrame(ROWS, columns=["who", "what", "how"]).astype({"how": float})
    frame.to_excel(tmp_path / "votes.xlsx", index=False, startrow=2, startcol=1)
    for source in (path, str(path), io.StringIO(CLEAN), frame, tmp_path / "votes.xlsx"):
        assert ties(nsp.read_signed_edgelist(source)) == TIES
    shuffled = frame[["how", "who", "what"]]
    assert ties(nsp.read_signed_edgelist(shuffled, node="Who", item=-1, value="how")) == TIES


def test_workbook_sheets(tmp_path, monkeypatch):
    book = openpyxl.Workbook()
    book.active.append(["a", 1.0, -1])
    book.create_sheet("later").append(["b", 2, 1])
    book.save(path := tmp_path / "votes.xlsx")
    with pytest.warns(nsp.SignedProjectionWarning, match="choose with sheet="):
        assert ties(nsp.read_signed_edgelist(path)) == {("a", "item:1", -1)}
    assert ties(nsp.read_signed_edgelist(path, sheet="later")) == {("b", "item:2", 1)}
    with pytest.raises(nsp.InputError, match="no sheet='third'"):
        nsp.read_signed_edgelist(path, sheet="third")
    with pytest.raises(nsp.InputError, match="damaged workbook"):
        read(path.read_bytes()[:-30])
    monkeypatch.setitem(sys.modules, "openpyxl", None)
    with pytest.raises(ImportError, match="'excel' extra"):
        nsp.read_signed_edgelist(path)


def test_a_sheet_of_notes_is_passed_over(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Terms of use"])
    book.create_sheet("data").append(["b", 2, 1])
    book.save(path := tmp_path / "votes.xlsx")
    with pytest.warns(nsp.SignedProjectionWarning, match="'data' was read"):
        assert ties(nsp.read_signed_edgelist(path)) == {("b", "item:2", 1)}


def test_rules_for_values():
    assert signs(["Agree", "no", "+", "-", "+1", "0", "", "Abstain"]) == [1, -1, 1, -1, 1, 0, 0, 0]
    assert signs(["2,5", "2", "0", "NA"], threshold=2) == [1, -1, -1, 0]
    assert signs(["2,5", "0"], threshold=2, neutral=0) == [1, 0]
    assert signs(["JA", "nein", "1.0"], positive="ja", negative=["Nein", 1]) == [1, -1, -1]
    with pytest.warns(nsp.SignedProjectionWarning, match=r"'3' \(first on line 2"):
        assert signs([5, 3, 1], positive=[4, 5], negative=[1, 2]) == [1, 0, -1]


def test_no_tie_is_counted_and_keeps_its_nodes():
    G = read("a,x,\nb,y,absent\nc,y,0\nc,z,1\nc,z,yes\n")
    assert G.graph == {"n_blanks": 1, "n_absences": 1, "n_abstentions": 1, "n_duplicates": 1}
    assert list(G) == ["a", "b", "c", "item:x", "item:y", "item:z"]


def test_a_title_that_ends_in_a_year_is_not_a_rating():
    G = read("Film ratings 2003\nuser film rating\na x 4\n", threshold=2)
    assert ties(G) == {("a", "item:x", 1)}


@pytest.mark.parametrize("options", [{"header": True}, {"node": "who", "value": "how"}])
def test_a_header_behind_a_comment_mark(options):
    assert ties(read("# " + CLEAN, **options)) == TIES


def test_a_count_line_with_swapped_or_named_columns():
    rows = "2 3 4\n0 0 50\n0 1 1\n1 2 50\n1 0 1\n"
    assert len(read(rows, node=1, item=0, threshold=9)) == 5
    assert len(read("u i r\n" + rows, node="u", item="i", value="r", threshold=9)) == 5


def test_conflicting_rows():
    content = "a,x,1\nb,x,1\n\na,x,-1\n"
    with pytest.raises(nx.NetworkXError, match=r"'a' and item 'x' .* line 1 .* line 4"):
        read(content)
    assert read(content, duplicates="first").edges["a", "item:x"]["sign"] == 1
    assert read(content, duplicates="last").edges["a", "item:x"]["sign"] == -1


def test_hashtags_are_ids_or_comments_by_choice():
    content = "a,x,1\n#tag,x,-1\n"
    assert "#tag" in read(content, comments="")
    assert "#tag" not in read(content, comments="#")
    with pytest.raises(nsp.InputError, match=r"Line 2 .* an id or a comment"):
        read(content)


def test_a_count_line_is_not_a_rating():
    rows = "".join(f"{user} {film} {film + 1}\n" for user in range(10) for film in range(4))
    assert len(read("10 4 40\n" + rows, threshold=2)) == 14
    assert len(read("10 4 4\n" + rows, threshold=2)) == 16
    with pytest.raises(nsp.InputError, match="promises 50 rows, but 40 follow"):
        read("10 4 50\n" + rows, threshold=2)
    assert len(read("10 4 50\n" + rows, threshold=2, header=True)) == 14


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("a,p,1,x\nb,q,-1,y\nc,p,1,z\n", {}, "Every node .* one row only"),
        ("9 9 6\n" + BARE.replace(",", " "), {}, "declares 9 nodes"),
        ("Votes, 2003\n" + BARE, {}, "Skipped line 1"),
        ("Film ratings 2020\nann x 5\nbob x 1\n", {"threshold": 3}, "Skipped line 1"),
        ("Zed,q,yess\na,x,yes\nb,x,no\n", {}, "Took line 1 .* for a header"),
        ("Survey,wave,1\n" + BARE * 2, {}, "Read line 1 .* as data"),
        (
            "u,i,time,vote,sign\na,x,9,1,-1\na,y,9,-1,1\n",
            {},
            "from 'vote', not from 'sign'",
        ),
        ("0,1,2\n1,1,4\n", {"threshold": 2}, "Read line 1 .* as data"),
    ],
)
def test_doubtful_readings_warn(content, options, message):
    with pytest.warns(nsp.SignedProjectionWarning, match=message):
        read(content, **options)


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("", {}, "is empty"),
        ("who,what,how\n", {}, "no rows of data"),
        ("a,x,4\na,y,1\n", {}, r"'4' on line 1.*'1', '4'.*threshold="),
        ("a,x,maybe\na,y,yes\n", {}, r"'maybe' on line 1.*positive="),
        ("a,x,1\na,y,-\n", {}, "'-' on line 2"),
        ("a,x,1\na,y,True\n", {}, "'True' on line 2"),
        ("a;x;1\na;y;1,250\n", {"threshold": 2}, "'1,250' on line 2"),
        ("a,x,1\na,y,7\n", {"positive": [1], "neutral": [0]}, "'7' on line 2"),
        (CLEAN + "a,x\n", {}, "Line 8 .* 2 cells where 3"),
        ("007,x\n" + BARE, {}, "Line 1 .* 2 cells where 3"),
        (CLEAN + "a,x,1,5\n", {}, "Line 8 .* 4 cells where 3"),
        ("c;x;1\n" + BARE, {}, "Line 1 .* 1 cell where 3"),
        (CLEAN + ",x,1\n", {}, "Line 8 .* no node id"),
        (CLEAN + 'a,"x,1\nb,y,1\n', {}, "Line 8 .* quote"),
        (CLEAN + 'a,x,"1', {}, "Line 8 .* quote"),
        (CLEAN + "item:b,x,1\n", {}, "'item:b' on line 8"),
        ("id,a,b,c\nx,1,-1,1\ny,-1,1,1\nz,1,1,-1\n", {}, "Use read_signed_matrix"),
        (CLEAN, {"drop_rows": "top"}, "a row's number"),
        (CLEAN.encode() + b"\xe9,x,1\n", {}, "Line 8 .* not valid UTF-8"),
        (gzip.compress(CLEAN.encode(), mtime=0)[:-9], {}, "incomplete archive"),
        (b"\xd0\xcf\x11\xe0", {}, "Save it as .xlsx"),
        (CLEAN, {"value": "stars"}, "no column 'stars'.*'who', 'what', 'how'"),
        (CLEAN, {"value": 3}, "too few columns .* for value=3"),
        (CLEAN, {"item": 1, "value": 1}, "three columns"),
        (CLEAN, {"encoding": "klingon"}, "encoding='klingon'"),
        (CLEAN, {"duplicates": "mean"}, "'error', 'first', 'last'"),
        (CLEAN, {"threshold": 1, "positive": [2]}, "cannot be combined"),
        (CLEAN, {"positive": [1], "negative": ["1.0"]}, "in two of"),
    ],
)
def test_broken_files_name_the_line_and_cause(content, options, message):
    with pytest.raises(nsp.InputError, match=message):
        read(content, **options)


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("user,film,time,rating", "{0},{1},99,{2}"),
        (",who,what,how", "{n},{0},{1},{2}"),
        ("id,date,name,party,bill,vote", "{n},2003,{0},Hill,{1},{2}"),
        ("bill,legislator,sponsor,vote", "{1},{0},Hill,{2}"),
        ("member,party,vote,motion", "{0},Hill,{2},{1}"),
    ],
)
def test_the_header_chooses_where_the_usual_columns_are_plainly_wrong(header, row):
    content = "\n".join([header, *(row.format(*own, n=n) for n, own in enumerate(ROWS))])
    assert ties(read(content)) == TIES


def test_explicit_columns_win_even_if_they_are_the_usual_ones():
    content = "name,bill,sponsor,vote\na,x,no,yes\na,y,yes,no\nb,x,yes,\n"
    assert read(content, value=2).edges["a", "item:x"]["sign"] == -1
    with pytest.warns(nsp.SignedProjectionWarning, match="from 'vote', not from 'sponsor'"):
        assert ties(read(content)) == {("a", "item:x", 1), ("a", "item:y", -1)}


@pytest.mark.parametrize(
    "content",
    [
        "user,item,overall,vote\na,x,5,\na,y,1,12\nb,x,4,2\nb,y,2,3\n",
        "member,bill,mark,vote\na,x,5,1\na,y,1,4\nb,x,4,5\nb,y,2,2\n",
        "deputy,vote,code\na,1,5\na,4,1\nb,1,4\nb,4,2\n",
    ],
)
def test_a_column_named_vote_need_not_hold_the_votes(content):
    with pytest.warns(nsp.SignedProjectionWarning, match="not from 'vote'"):
        G = read(content, threshold=3)
    assert [sign for *_, sign in G.edges(data="sign")] == [1, -1, 1, -1]


@pytest.mark.parametrize("codes", [[8, 9], [-2, -1], [77, 88]])
def test_codes_for_no_answer_are_named(codes):
    with pytest.warns(nsp.SignedProjectionWarning, match=re.escape(f"missing={codes}")):
        signs([1, 2, 3, 4, 5, *codes], threshold=3)


def test_net_is_the_sign_of_the_sum():
    G = read("a,x,1\na,x,-1\na,x,1\na,y,1\na,y,-1\nb,x,\nb,x,\nb,y,0\nb,y,-1\n", duplicates="net")
    assert ties(G) == {("a", "item:x", 1), ("b", "item:y", -1)}
    assert G.graph == {"n_abstentions": 1, "n_blanks": 1, "n_duplicates": 5}


def test_zeros_and_a_threshold_of_zero():
    with pytest.warns(nsp.SignedProjectionWarning, match="count as no tie"):
        assert signs([3, 0, -2], threshold=0) == [1, 0, -1]
    assert signs([3, 0, -2], threshold=0, negative=[0]) == [1, -1, -1]
    assert signs([1, 0, 0], threshold=0) == [1, -1, -1]


def test_a_float32_is_the_number_that_it_prints_as():
    frame = pd.DataFrame({"u": list("aab"), "i": list("xyx"), "r": [3.7, 3.8, 1]})
    for kind in ("float32", "Float32"):
        G = nsp.read_signed_edgelist(frame.astype({"r": kind}), threshold=3.7)
        assert [sign for *_, sign in G.edges(data="sign")] == [-1, 1, -1]


@pytest.mark.parametrize("twins", [("1", "1.0"), ("A  b", "A b"), ("O'Neil", "O\u2019Neil")])
def test_near_twins_stay_apart_and_are_named(twins):
    with pytest.warns(nsp.SignedProjectionWarning, match="nearly the same"):
        assert set(twins) <= set(read("who,what,how\n{},x,1\n{},y,-1\n".format(*twins)))


def test_columns_and_tables_that_describe_the_nodes_and_items():
    content = "name,party,bill,title,vote\nAda,Hill,1,Rail,y\nAda,Hill,2,Farm,n\nBo,,1,Rail,n\n"
    members = pd.DataFrame({"seat": [7, 8], "who": ["Bo", "Cy"], "Name": ["Bo B.", "Cy C."]})
    with pytest.warns(nsp.SignedProjectionWarning, match="lacks 1 .* 'Ada'"):
        G = read(content, members=members)
    assert G.nodes["Ada"] == {"bipartite": 0, "party": "Hill"}
    assert G.nodes["Bo"] == {"bipartite": 0, "seat": 7, "name": "Bo B."}
    assert G.nodes["item:2"] == {"bipartite": 1, "label": "2", "text": "Farm"}
    with pytest.raises(nsp.InputError, match=r"No column .* the nodes' ids"):
        read(content, members=members[["seat", "Name"]])


def test_quotes_in_every_position_against_the_csv_module():
    rng = random.Random(0)
    for _ in range(60):
        ids = ["".join(rng.choices('ab", \n;é', k=rng.randint(0, 80))) for _ in range(6)]
        rows = [(f"n{text}{at}", f"i{text}.", rng.choice([1, -1])) for at, text in enumerate(ids)]
        csv.writer(file := io.StringIO()).writerows([("user", "item", "sign"), *rows])
        with warnings.catch_warnings(action="ignore"):
            G = read(file.getvalue(), delimiter=",")
        assert ties(G) == {(u, f"item:{i}", sign) for u, i, sign in rows}
    assert list(read('5" disk,x,1\nsay "a,y",-1\n'))[:2] == ['5" disk', 'say "a']


def test_a_long_quoted_cell():
    text = "word, " * 25_000
    assert text + "end" in read(f'who,what,how\n"{text}end",x,1\n"{text}\nmore",x,-1\n')
