import gzip
import io
import json
import pickle
import sys
import zipfile
from functools import partial

import networkx as nx
import openpyxl
import pandas as pd
import pytest

import nx_signed_projection as nsp
from nx_signed_projection._reading.parsing import sources, workbook
from nx_signed_projection._support import memory

from .test_cases import counts, inspected
from .test_edgelist import CLEAN, ROWS, TIES, read, ties

FRAME = pd.DataFrame(ROWS, columns=["who", "what", "how"])
NESTED = [
    {"who": who, "votes": own[["what", "how"]].to_dict("records")}
    for who, own in FRAME.groupby("who")
]


def written(write):
    write(file := io.BytesIO())
    return file.getvalue()


def zipped(file, method=zipfile.ZIP_DEFLATED, **members):
    with zipfile.ZipFile(file, "w", method) as archive:
        for name, text in members.items():
            archive.writestr(name, text)


@pytest.mark.parametrize(
    "write",
    [
        FRAME.to_parquet,
        FRAME.set_index("who").to_parquet,
        lambda file: FRAME.to_stata(file, write_index=False),
        lambda file: FRAME.to_stata(file, write_index=False, version=118),
        lambda file: FRAME.to_json(file, orient="records"),
        lambda file: FRAME.to_json(file, orient="records", lines=True),
        lambda file: file.write(b'{"data": %b}' % FRAME.to_json(orient="records").encode()),
        FRAME.assign(who=FRAME.who.map(str.encode)).to_parquet,
        FRAME.set_axis([9, 4, 7, 1, 3, 8]).to_parquet,
        lambda file: file.write(json.dumps(FRAME.to_dict("records"), sort_keys=True).encode()),
        lambda file: file.write(json.dumps(NESTED).encode()),
        lambda file: zipped(
            file, zipfile.ZIP_STORED, votes=written(partial(FRAME.to_excel, index=False))
        ),
        lambda file: zipped(file, votes=CLEAN, README="About"),
        lambda file: file.write(CLEAN.replace(",", "::").encode()),
    ],
)
def test_formats(write):
    assert ties(read(written(write))) == TIES


def test_stata_labels_count_unless_the_rule_speaks_of_numbers():
    frame, labels = FRAME.assign(how=[1, 2, 2, 1, 1, 2]), {"how": {1: "Yea", 2: "Nay"}}
    content = written(lambda file: frame.to_stata(file, write_index=False, value_labels=labels))
    assert ties(read(content)) == ties(read(content, positive=1, negative=2)) == TIES


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (gzip.compress(b"RDX3\nX\n\0\0\0\3"), "R data .* write.csv"),
        (b"$FL2@(#) IBM SPSS", "SPSS .*read_spss"),
        (written(lambda file: nx.write_gexf(nx.path_graph(2), file)), "GEXF .*read_gexf"),
        (written(lambda file: nx.write_graphml(nx.path_graph(2), file)), "GraphML"),
        (written(FRAME.to_feather), "Feather"),
        (pickle.dumps(FRAME), "pickle"),
        (b"<!DOCTYPE html><html>", "web page"),
        (written(lambda file: zipped(file, a=CLEAN, b=CLEAN)), "holds 'a', 'b'. Unpack"),
        (written(FRAME.to_parquet)[:-20], "damaged Parquet"),
        (b"[[1, 2, 3]]", "not a list of records"),
        (b'[{"a": 1}', "not valid JSON"),
        (rb'[{"a\ud83d": 1}]', "not valid JSON"),
        (
            written(partial(FRAME.to_parquet, compression=None)).replace(b"Jos", b"\xffos"),
            "damaged",
        ),
    ],
    ids=range(13),
)
def test_other_formats_are_refused_by_name(content, message):
    with pytest.raises(nsp.InputError, match=message):
        read(content)


def test_parquet_names_its_extra(monkeypatch):
    content = written(FRAME.to_parquet)
    monkeypatch.setitem(sys.modules, "pyarrow.parquet", None)
    with pytest.raises(ImportError, match="'parquet' extra"):
        read(content)


def test_unpacking_stops_at_the_limit_or_at_the_free_memory(monkeypatch):
    # The archive is damaged at its end, so an answer about its size shows an early stop.
    bomb = (gzip.compress(b"a,b,1\n" * 1_000_000) * 30)[:-9]
    with monkeypatch.context() as patch:
        patch.setattr(sources, "MOST_BYTES", 20_000_000)
        with pytest.raises(nsp.TooLargeError, match="the most that is read"):
            read(bomb)
    monkeypatch.setattr(memory, "available_bytes", lambda: 300_000_000)
    with pytest.raises(nsp.TooLargeError, match="GB is free"):
        read(bomb)


@pytest.mark.parametrize("start", ["", 'a "b,'])
def test_a_line_of_too_many_cells(start):
    with pytest.raises(nsp.TooLargeError, match="a row may have 1,000,000"):
        read(start + "1," * 1_000_001)


def test_a_workbook_with_many_far_cells(monkeypatch):
    monkeypatch.setattr(workbook, "MOST_CELLS", 40_000)
    book = openpyxl.Workbook()
    for row in range(1, 5):
        book.active[f"XFD{row}"] = 1
    with pytest.raises(nsp.TooLargeError, match="stray cells"):
        read(written(book.save))


def test_a_label_that_repeats_in_one_stata_column_spares_the_others():
    frame = FRAME.assign(how=[-1, 1, 1, -1, -1, 1], party=[1, 1, 2, 2, 3, 3])
    labels = {"how": {-1: "Agree", 1: "Disagree"}, "party": {1: "Hill", 2: "Other", 3: "Other"}}
    G = read(written(partial(frame.to_stata, write_index=False, value_labels=labels)))
    assert (ties(G), G.nodes["7"]["party"]) == (TIES, "Other")


def test_a_labelled_voteview_file():
    codes = {"congress": 1, "chamber": 1, "rollnumber": [1, 2], "icpsr": 7, "cast_code": [1, 6]}
    labels = {"chamber": {1: "Senate"}, "cast_code": {1: "Yea", 6: "Nay"}, "icpsr": {7: "ADA"}}
    content = written(partial(pd.DataFrame(codes).to_stata, write_index=False, value_labels=labels))
    G = nsp.read_voteview(io.BytesIO(content))
    assert ties(G) == {("7", "item:1-Senate-1", 1), ("7", "item:1-Senate-2", -1)}


def test_a_parquet_matrix_is_read_as_its_dataframe():
    frame = pd.DataFrame({"a": [90, 10, 70], "b": [20, 80, 60]}, index=[31, 7, 12])
    G = nsp.read_signed_matrix(io.BytesIO(written(frame.to_parquet)), threshold=50)
    assert ties(G) == ties(nsp.read_signed_matrix(frame, threshold=50))
    assert G.edges["31", "item:a"]["sign"] == 1


def test_a_folder_of_parquet_parts(tmp_path):
    FRAME.to_parquet(tmp_path, partition_cols=["how"])
    with pytest.raises(nsp.InputError, match="read_parquet"):
        nsp.read_signed_edgelist(tmp_path)


def test_a_present_polis_download(tmp_path, capsys):
    files = {
        "participant-votes": "participant,group-id,0,1,2\n7,0,1,-1,1\n",
        "participant-importance": "participant,group-id,n-important,0,1,2\n7,0,1,1,0,0\n",
        "comments": "comment-id,moderated,comment-body,is-meta\n0,1,A,false\n1,1,B,\n2,1,C,true\n",
    }
    for name, content in files.items():
        (tmp_path / f"2025-06-19-1201-abc-{name}.csv").write_text(content)
    assert inspected(capsys, tmp_path, "")[1]["Data"] == counts(1, 2, 1, 1)
    with pytest.raises(nsp.InputError, match=r"participant-importance\.csv"):
        nsp.read_polis(io.StringIO(files["participant-importance"]))


def test_lines_are_counted_through_quoted_line_breaks():
    with pytest.raises(nsp.InputError, match="'7' on line 6 "):
        read('who,what,how,why\na,x,1,"so\n\nthere"\nb,x,-1,5" tall\nb,y,7,\n')
