import re
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import linalg

from ..helpers import assembly, to_matrix
from ..public_data import shared_file
from .test_project import run


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_the_summary_the_table_and_the_files(capsys):
    votes = pd.DataFrame(to_matrix(assembly(bills=20))).add_prefix("bill ")
    votes["=Ports"], votes["Peace"] = [1] * 12 + [-1] * 12, 1
    votes.loc[24] = 0
    votes.insert(0, "party", ["Hill"] * 11 + ["Shore"] * 14)
    votes.to_csv("votes.csv", index_label="name")
    assert run("camps votes.csv -o out.gexf --plot --item-table items.csv") == 0
    out = capsys.readouterr().out
    for fact in ("calibrated on 200 draws", "sizes 12, 12; 1 of 25 nodes are unlinked"):
        assert fact in out
    assert re.search(r"Hill \(11\), Shore \(1\)\n(.+\n){4} +100% of 12 +0% of 12 +=Ports", out)
    assert re.search(r"Common ground.*\n +100% of 24 +Peace \(abstentions: 1\)", out)
    table = pd.read_csv("items.csv")
    assert table.label.iloc[[0, -1]].tolist() == ["'=Ports", "Peace"]
    assert nx.read_gexf("out.gexf").nodes["24"]["community"] == 2
    assert Path("out.png").stat().st_size > 10_000


@pytest.mark.parametrize("options", ["", "--correction none --alpha 0.01"])
def test_no_structure_is_said_plainly(capsys, options):
    pd.DataFrame(np.random.default_rng(0).choice([-1, 1], (50, 30))).to_csv("noise.csv")
    assert run(f"camps noise.csv --plot p.png --item-table t.csv {options}") == 0
    out, said = capsys.readouterr()
    assert re.search("Camps +none found: the.* links", out)
    assert "Camp 0" not in out
    assert "no camps to compare" in said
    assert [path.name for path in Path().glob("?.*")] == ["p.png"]


@pytest.mark.parametrize("search", ["camps", "bic", "frustration"])
def test_a_one_mode_network(capsys, search):
    path = shared_file("data/tribes.csv")
    assert run(f"camps {path} --format network --plot p.svg --communities {search}") == 0
    out = capsys.readouterr().out
    assert "16 nodes; 29 positive and 29 negative links" in out
    assert "sizes 7, 5, 4" in out or search == "bic"


def test_the_folder_of_a_polis_export(capsys):
    assert run(f"camps {shared_file('data/polis-taxes')} --n-samples 20") == 0
    out = " ".join(capsys.readouterr().out.split())
    for fact in ("334 nodes x 91 items", "By group_id: ", "We are taxed more than what can be"):
        assert fact in out


def test_it_points_to_the_report_where_links_fall_short(capsys):
    one = to_matrix(assembly())
    thin = np.vstack([one, one[:8] * (np.arange(120) < 2)])
    noise = np.random.default_rng(0).choice([-1, 1], (50, 30))
    for votes, shortfall in (
        (linalg.block_diag(one, one[8:16]), "share no items"),
        (thin, "The unlinked nodes are in no camp"),
        (noise, "camps can go unseen"),
        (one, None),
    ):
        pd.DataFrame(votes).add_prefix("bill ").to_csv("votes.csv", index_label="name")
        assert run("camps votes.csv --n-samples 20 --max-blocks 2") == 0
        advice = "".join(re.findall("^Next .*", capsys.readouterr().out, re.M))
        assert (shortfall in advice and "report" in advice) if shortfall else not advice
