"""Reading beside pandas and NetworkX, and refusing what is too large."""

import gzip
import resource
import tempfile
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd

import nx_signed_projection as nsp
from nx_signed_projection._reading.pipeline import read
from nx_signed_projection._reading.request import Request

from .measure import heading, in_fresh_process, peak_gigabytes, row, timed
from .synthetic import ratings


def baseline(path):
    return nx.from_pandas_edgelist(pd.read_csv(path), "user", "item", "sign")


def to_graph(path):
    return nsp.read_signed_edgelist(path)


def to_arrays(path):
    return read(path, Request()).ties.to_biadjacency()


def measured(reader, path):
    return timed(lambda: reader(path))[0], peak_gigabytes()


def speed():
    columns = "pandas + NetworkX, s", "Graph, s", "Ratio", "GB", "Arrays, s", "Ratio", "GB"
    heading("Reading a list of votes", "Rows", "Form", *columns)
    sizes = [(300_000, "plain"), (2_000_000, "plain"), (3_000_000, "plain")]
    for n_rows, form in [
        *sizes,
        (2_000_000, "quoted"),
        (2_000_000, "with times"),
        (2_000_000, "dated"),
    ]:
        cells = ratings(n_rows // 100, 10_000, n_rows).tocoo()
        table = pd.DataFrame({"user": cells.row, "item": cells.col + 10**6, "sign": cells.data})
        if form == "with times":
            table["timestamp"] = 10**9 + np.arange(n_rows)
        if form == "dated":
            days = pd.date_range("2000-01-01", periods=10_000).strftime("%d/%m/%Y")
            table["date"] = days[cells.col]
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "votes.csv")
            table.sample(frac=1, random_state=0).to_csv(
                path, index=False, quoting=int(form == "quoted")
            )
            readers = baseline, to_graph, to_arrays
            runs = [[in_fresh_process(measured, own, path) for own in readers] for _ in range(3)]
        (theirs, _), *ours = np.median(runs, axis=0).tolist()
        row(n_rows, form, theirs, *(cell for s, peak in ours for cell in (s, s / theirs, peak)))


def refusal(path):
    resource.setrlimit(resource.RLIMIT_AS, (4_000_000_000, 4_000_000_000))

    def answer():
        try:
            return f"read: {read(path, Request()).ties}"
        except nsp.TooLargeError as error:
            return str(error).replace(f"{path.parent}/", "").partition(". ")[0]

    return timed(answer)


def limits():
    import openpyxl

    heading("Oversized files under a 4 GB cap", "File", "Seconds", "Answer")
    with tempfile.TemporaryDirectory() as folder:
        bomb, line, far = (Path(folder, name) for name in ("5GB.csv.gz", "line.csv", "far.xlsx"))
        bomb.write_bytes(gzip.compress(b"ada,rail,1\n" * 5_000_000) * 91)
        line.write_text("1," * 12_000_000)
        book = openpyxl.Workbook()
        for cells in ("name", "bill", "vote"), ("Ada", "Rail", 1), ("Ben", "Rail", -1):
            book.active.append(cells)
        book.active["XFD1048576"] = "x"
        book.save(far)
        breaks = Path(folder, "breaks.csv")
        rows = (
            f'{n // 100},{n % 997},{n % 2 * 2 - 1},"line {n}\nsecond line"\n'
            for n in range(2_000_000)
        )
        breaks.write_text("user,item,sign,comment\n" + "".join(rows))
        for path in bomb, line, far, breaks:
            row(path.name, *in_fresh_process(refusal, path))
