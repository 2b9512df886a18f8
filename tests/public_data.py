"""The public data sets, parsed without the package's readers."""

import csv
import functools
import os
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest

VARIABLE = "NX_SIGNED_PROJECTION_SHARED"
SHARED = Path(os.environ.get(VARIABLE, Path(__file__).resolve().parents[2] / "shared"))

PROVEN_FRUSTRATION = {
    "ce50-20": 187,
    "ce50-40": 385,
    "ce50-50": 449,
    "ce60-40": 557,
    "ce70-20": 390,
    "ce80-20": 525,
    "tribes": 2,
}


def shared_file(name):
    if not (SHARED / name).exists():
        pytest.skip(f"{name} is absent; set {VARIABLE} to a folder with data/ and expected/")
    return SHARED / name


def csv_rows(name):
    with shared_file(name).open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def _graph(ties):
    G = nx.Graph()
    for node, item, sign in ties:
        G.add_node(node, bipartite=0)
        G.add_node(("item", item), bipartite=1)
        if sign and not G.has_edge(node, ("item", item)):
            G.add_edge(node, ("item", item), sign=sign)
    return G


def polis_rows(name):
    return csv_rows(f"data/{name}{'/participants-votes' * (name == 'polis-taxes')}.csv")


@functools.cache
def bipartite(name):
    if name == "S108":
        signs = dict.fromkeys("123", 1) | dict.fromkeys("456", -1)
        rows = csv_rows("data/S108_votes.csv")
        return _graph((r["icpsr"], r["rollnumber"], signs.get(r["cast_code"])) for r in rows)
    if name.startswith("polis"):
        rows = polis_rows(name)
        cells = ((r["participant"], key, r[key]) for r in rows for key in r if key.isdigit())
        return _graph((who, statement, int(vote or 0)) for who, statement, vote in cells)
    lines = [line.split() for line in shared_file(f"data/{name}.txt").read_text().splitlines()]
    if name == "filmtrust":
        return _graph((user, film, 1 if float(stars) > 2 else -1) for user, film, stars in lines)
    return _graph((member, bill, int(sign)) for member, bill, sign in lines[1:])


def one_mode(name):
    G = nx.Graph()
    if name == "tribes":
        for row in csv_rows("data/tribes.csv"):
            G.add_edge(row["source"], row["target"], sign=int(row["sign"]))
        return G
    n, *signs = map(int, shared_file(f"data/cplib/{name}.txt").read_text().split())
    pairs = [(u, v) for u in range(n) for v in range(u + 1, n)]
    G.add_edges_from((u, v, {"sign": sign}) for (u, v), sign in zip(pairs, signs, strict=True))
    return G


@functools.cache
def court(first_term=1946, last_term=2023):
    rows = pd.read_csv(shared_file("data/court.csv.gz")).query("@first_term <= term <= @last_term")
    return rows.pivot(index="justice", columns="case", values="vote").fillna(0).astype(int)
