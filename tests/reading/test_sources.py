import gzip
import io
import pickle
import sys
import zipfile

import networkx as nx
import openpyxl
import pandas as pd
import pytest

import nx_signed_projection as nsp
from nx_signed_projection._reading.parsing import sources, workbook
from nx_signed_projection._support import memory

from .test_edgelist import CLEAN, ROWS, TIES, read, ties

FRAME = pd.DataFrame(ROWS, columns=["who", "what", "how"])


def written(write):
    write(file := io.BytesIO())
    return file.getvalue()


def zipped(file, **members):
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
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
    ],
    ids=range(11),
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
