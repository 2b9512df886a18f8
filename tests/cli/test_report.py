import html
import re
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import nx_signed_projection as nsp

from ..public_data import shared_file
from ..simulation import nested_camps, signs
from .test_project import run


@pytest.fixture(autouse=True)
def _folder_with_votes(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    B, faction = nested_camps(np.ones((80, 80)), np.random.default_rng(0))
    votes = pd.DataFrame(B.astype(int), [f"Seat {n}" for n in range(80)]).add_prefix("bill ")
    votes.insert(0, "faction", np.array(["Oak", "Elm", "Ash", "=Yew"])[faction])
    votes.to_csv("votes.csv", index_label="name")


def page_text():
    return html.unescape(Path("page.html").read_text("utf-8"))


def test_the_camps_and_the_wait_are_told_before_the_links_are_tested(capsys, monkeypatch):
    def interrupted(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr("nx_signed_projection._report.links._SECONDS_FOR_A_PAIR", 1.0)
    monkeypatch.setattr("nx_signed_projection._report.links.Links.found", interrupted)
    assert run("report votes.csv --n-jobs 1") == 130
    assert re.search("2 camps.*roughly 53 minutes.*--no-projection", capsys.readouterr().out, re.S)
    assert run("report votes.csv --no-projection") == 0
    assert "roughly" not in capsys.readouterr().out


def test_every_output_holds_the_librarys_result(capsys):
    files = "-o page.html --gephi out.gexf --plot --item-table items.csv --node-table nodes.csv"
    assert run(f"report votes.csv {files} --seed 3") == 0
    G = nsp.read_signed_matrix("votes.csv")
    camps = nsp.find_camps(G, seed=3)
    out, said = capsys.readouterr()
    assert str(camps) in out
    assert "warning" not in said
    assert f"nx-signed-projection report votes.csv {files} --seed 3" in page_text()
    assert Path("page.png").stat().st_size > 10_000
    items = pd.read_csv("items.csv").drop(columns="passes", errors="ignore")
    pd.testing.assert_frame_equal(items, nsp.item_summary(G, camps.communities()))

    nodes = pd.read_csv("nodes.csv", index_col="node", dtype={"camp": str, "faction": str})
    gephi = pd.DataFrame.from_dict(dict(nx.read_gexf("out.gexf").nodes), orient="index")
    for table in (nodes, gephi):
        assert table.camp.tolist() == camps.to_pandas().camp.tolist()
        assert table.faction.tolist() == camps.to_pandas(3).camp.tolist()
        expected = camps.to_pandas(3).confidence.tolist()
        assert table.faction_confidence.tolist() == pytest.approx(expected)
    assert set(nodes["faction (2)"]) == {"Oak", "Elm", "Ash", "'=Yew"}
    assert set(gephi.user_faction) == {"Oak", "Elm", "Ash", "=Yew"}


def test_the_users_column_still_colours_when_it_bears_one_of_our_names():
    assert run("report votes.csv --gephi out.gexf --color-by faction --depth 1") == 0
    nodes = nx.read_gexf("out.gexf").nodes.values()
    assert len({str(node["viz"]["color"]) for node in nodes}) == 4


def test_the_advice_on_habit_works_when_followed(capsys):
    rng = np.random.default_rng(0)
    logits = rng.normal(0, 1, 24) + rng.choice([-1.5, 1.5], (200, 1))
    pd.DataFrame(signs(np.ones((200, 24)), logits, rng)).add_prefix("q").to_csv("scale.csv")
    assert run("report scale.csv -o page.html --no-projection --item-table items.csv") == 0
    flags, n_camps = re.search(r"use (--null \w+), which finds (\d+) camps", page_text()).groups()
    assert "No division" in capsys.readouterr().out
    assert run(f"report scale.csv {flags} --no-projection --gephi out.graphml --plot p.png") == 0
    assert f"\n{n_camps} camps, of" in capsys.readouterr().out


def test_the_readers_warnings_stand_on_the_page(capsys):
    Path("twins.csv").write_text("who,bill,vote\nAda,a,1\nada,a,-1\nAda,b,-1\nBen,b,1\nBen,a,1\n")
    assert run("report twins.csv -o page.html") == 0
    warnings = re.findall("warning: (.*)", capsys.readouterr().err)
    assert warnings
    assert all(warning in page_text() for warning in warnings)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("-o out.gexf", "must end in .html"),
        ("--node-table votes.csv", "would replace the input"),
        ("--node-table t.csv --item-table t.csv", "Two outputs"),
        ("-o page.html --null global", "--null global is not an option"),
        ("-o page.html --depth 0", "--depth 0 must be"),
        ("-o page.html --no-projection --correction holm", "--correction does not apply"),
        ("-o page.html --by colour", "colour"),
    ],
)
def test_a_slip_is_one_line_and_writes_nothing(capsys, options, cause):
    assert run(f"report votes.csv {options}") == 1
    assert cause in capsys.readouterr().err
    assert [path.name for path in Path().iterdir()] == ["votes.csv"]


@pytest.mark.parametrize("command", ["camps", "report"])
def test_what_most_passed_on_is_no_common_ground(capsys, command):
    assert run(f"{command} {shared_file('cases/camps/mostly_passed')}") == 0
    *_, common_ground, passed = re.split("Common ground|Mostly passed on", capsys.readouterr().out)
    assert re.search(r"100% of 50 +75% PASSED, 25% AGREED \(passes: 150\)", passed)
    assert "75% PASSED" not in common_ground


@pytest.mark.parametrize("command", ["camps", "report"])
@pytest.mark.parametrize("onto", ["nodes", "items"])
def test_odd_text_is_inert_and_missing_glyphs_cost_one_warning(capsys, command, onto):
    source = shared_file("cases/camps/odd_text.csv")
    assert run(f"{command} {source} --onto {onto} --plot p.png --item-table items.csv") == 0
    out, said = capsys.readouterr()
    assert not set(out + said + Path("items.csv").read_text("utf-8")) & set("\x1b\x07\x9b\u202e")
    assert len(re.findall("warning: .*(?:font|Glyph)", said)) == 1
