import os
import re
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest

import nx_signed_projection as nsp
from nx_signed_projection._cli.main import main

from ..helpers import assembly, links, to_matrix
from ..public_data import shared_file


@pytest.fixture(autouse=True)
def _folder_with_votes(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    rows = [(u, v, sign, 3 + sign) for u, v, sign in assembly().edges(data="sign")]
    pd.DataFrame(rows, columns=["who", "bill", "vote", "mark"]).to_csv("votes.csv", index=False)
    pd.DataFrame(to_matrix(assembly())).to_csv("wide.csv")


def run(command):
    try:
        return main(command.split())
    except SystemExit as stop:
        return stop.code


def test_demo_finds_the_parties(capsys):
    assert run("demo") == 0
    P = nx.read_gexf("demo.gexf")
    P.remove_node("Ada Amberwhistle")  # The switcher votes like neither party throughout.
    assert {(n["party"], n["community"]) for n in P.nodes.values()} == {
        ("Left", 0),
        ("Right", 1),
        ("Rural", 2),
    }
    assert Path("demo.png").read_bytes().startswith(b"\x89PNG")
    assert "Rural" in Path("demo.html").read_text("utf-8")
    assert "BiSCM-FT" in capsys.readouterr().out


def test_links_given_a_column(capsys):
    table = pd.read_csv("votes.csv")
    table.assign(bench=table.who % 2).to_csv("benches.csv", index=False)
    assert run("project benches.csv --given bench -o out.gexf") == 0
    assert "Given        bench: 2 groups" in capsys.readouterr().out
    expected = nsp.signed_bipartite_projection(assembly(), given={n: n % 2 for n in range(24)})
    assert links(nx.read_gexf("out.gexf", node_type=int)) == links(expected) != {}
    assert run("project benches.csv --given bench --null item") == 1
    assert "--given cannot be used with --null item" in capsys.readouterr().err


def test_without_matplotlib(capsys, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    assert run("demo") == 0
    assert run("project votes.csv -o out.gexf --plot") == 1
    assert "'plot' extra" in capsys.readouterr().err
    assert [path.name for path in Path().glob("*.[gp]*")] == ["demo.gexf"]


@pytest.mark.parametrize(
    "source",
    [
        "votes.csv",
        "votes.csv --value mark --threshold 3 --communities frustration",
        "votes.csv --positive 1 --negative -1 --community-method greedy --n-blocks 2",
        "wide.csv --format matrix --plot picture.svg",
    ],
)
def test_project_gives_the_librarys_result(source, capsys):
    assert run(f"project {source} -o out.graphml --null global --correction holm") == 0
    P = nsp.signed_bipartite_projection(assembly(), null="global", correction="holm")
    assert links(nx.read_graphml("out.graphml", node_type=int)) == links(P)
    out = capsys.readouterr().out
    for fact in (
        "24 nodes x 120 items",
        "276 pairs",
        f"{P.graph['p_threshold']:.3g} (Holm",
        "12, 12",
    ):
        assert fact in out


def test_projecting_the_items(capsys):
    assert run("project votes.csv --onto items --null naive --communities none") == 0
    assert "120 nodes x 24 items" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("", "required"),
        ("project nothing.csv", "nothing.csv: No such file"),
        ("project .", "directory"),
        ("project votes.csv --value mark", "--threshold"),
        ("project votes.csv --alpha 2", "--alpha 2.0 must be"),
        ("project votes.csv --alpha x", "invalid float"),
        ("project votes.csv --null best", "'local', 'global'"),
        ("project votes.csv -o out.txt", ".gexf"),
        ("project votes.csv -o no/out.gexf", "does not exist"),
        ("project votes.csv --plot", "needs a file name"),
        ("project votes.csv --statements votes.csv", "--statements does not apply to --format"),
        ("project votes.csv --n-samples 50", "or pass --correction fdr_calibrated"),
        ("project votes.csv --format network", "invalid choice"),
        ("camps votes.csv --format network --null item", "--null does not apply"),
        ("camps votes.csv --by party", "No node has the attribute 'party'"),
        ("camps votes.csv --item-table votes.csv", "would replace the input"),
        ("project votes.csv --communities frustration --n-blocks 2", "--n-blocks does not apply"),
        ("project out_edges.csv -o out.csv", "would replace the input"),
    ],
)
def test_errors_are_one_line(command, message, capsys):
    assert run(command) in (1, 2)
    [line] = capsys.readouterr().err.splitlines()
    assert message in line


def test_help_imports_nothing_heavy():
    command = [sys.executable, "-X", "importtime", "-m", "nx_signed_projection", "project", "-h"]
    result = subprocess.run(command, capture_output=True, text=True, check=True)
    assert "--threshold" in result.stdout
    assert "argparse" in result.stderr
    assert not [name for name in ("numpy", "networkx", "numba") if name in result.stderr]


@pytest.mark.parametrize(("name", "n_nodes"), [("S108_votes.csv", 101), ("polis-brexit.csv", 204)])
def test_voteview_and_polis_are_recognised(name, n_nodes):
    assert main(["project", str(shared_file(f"data/{name}")), "-o", "out.gexf"]) == 0
    assert len(nx.read_gexf("out.gexf")) == n_nodes


def test_options_may_precede_the_file(capsys):
    assert run("project --node who --item bill votes.csv --inspect -o out.gexf") == 0
    assert "Links" not in capsys.readouterr().out
    assert not Path("out.gexf").exists()


@pytest.mark.parametrize("unbuffered", ["", "1"])
def test_a_closed_pipe_loses_no_file(unbuffered):
    command = [sys.executable, "-m", "nx_signed_projection", "project", "votes.csv", "-o", "x.gexf"]
    reading_end, writing_end = os.pipe()
    os.close(reading_end)
    environment = os.environ | {"PYTHONUNBUFFERED": unbuffered}
    result = subprocess.run(command, stdout=writing_end, stderr=subprocess.PIPE, env=environment)
    os.close(writing_end)
    assert (result.returncode, b"Error" in result.stderr) == (0, False)
    assert len(nx.read_gexf("x.gexf")) == 24


def test_the_advice_on_isolated_nodes_finds_more_links(capsys):
    def n_links(*options):
        path = str(shared_file("data/polis-brexit.csv"))
        assert main(["project", path, "--communities", "none", *options]) == 0
        out = capsys.readouterr().out
        return sum(map(int, re.search(r"Links +(\d+) positive and (\d+)", out).groups())), out

    plain, out = n_links()
    ways = re.findall(r"(--\w+) (\w+)", re.search("Advice.*", out)[0])
    assert len(ways) == 2
    assert all(n_links(*way)[0] > 2 * plain for way in ways)
