"""The page vouches only for the projection that the data give, and shows its links."""

import re
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

import nx_signed_projection as nsp

from ..helpers import assembly, quiet, to_matrix
from ..simulation import habits_alone


def page(tmp_path, G, **options):
    nsp.write_report(G, tmp_path / "page.html", seed=0, **options)
    return " ".join((tmp_path / "page.html").read_text("utf-8").split())


@pytest.mark.parametrize("edit", ["remove", "flip", "p-value", "empty", "alpha"])
def test_an_edited_projection_is_not_vouched_for(tmp_path, edit):
    G = assembly()
    P = nsp.signed_bipartite_projection(G)
    u, v, link = list(P.edges(data=True))[-1]
    match edit:
        case "remove":
            P.remove_edge(u, v)
        case "flip":
            link["sign"] *= -1
        case "p-value":
            link["log10_p"] -= 1
        case "empty":
            P.clear_edges()
        case "alpha":
            P.graph["alpha"] = 1e-30
    with pytest.warns(nsp.SignedProjectionWarning, match="does not vouch"):
        text = page(tmp_path, G, projection=P)
    assert "does not vouch for them" in text
    assert "links passed" not in text


def test_a_true_projection_is_vouched_for_in_any_order_of_nodes(tmp_path):
    G = assembly(bills=8)
    P = nsp.signed_bipartite_projection(G, range(23, -1, -1), correction="fdr_calibrated")
    assert "links passed" in page(tmp_path, G, projection=P)


@quiet
def test_a_given_projection_keeps_its_warning_of_bias(tmp_path):
    B = habits_alone(9, 1000, np.random.default_rng(0))
    assert "foes in noise" in page(tmp_path, B, projection=nsp.signed_bipartite_projection(B))


def test_the_links_within_and_between_the_camps(tmp_path):
    G = assembly()
    P = nsp.signed_bipartite_projection(G)
    camps = nsp.find_camps(G, seed=0)
    first, second = camps.communities()
    expected = []
    for own, other in (first, first), (second, first), (second, second):
        signs = [
            s
            for u, v, s in P.edges(data="sign")
            if {u, v} <= own | other and {u, v} & own and {u, v} & other
        ]
        expected.append((str(signs.count(1)), str(signs.count(-1))))
    text = page(tmp_path, G, camps=camps, nouns=("person/people", "bill"))
    assert re.findall(r'tally">(\d+) positive, (\d+) negative', text) == expected
    assert "2 camps, of 12 and 12 people." in text


def test_a_column_named_nan_does_not_disown_the_camps(tmp_path):
    votes = pd.DataFrame(to_matrix(assembly()), columns=[np.nan, *map(float, range(119))])
    assert "2 camps" in page(tmp_path, votes, camps=nsp.find_camps(votes, seed=0))


def test_a_table_does_not_replace_the_file_that_is_piped_in(tmp_path):
    path = tmp_path / "votes.csv"
    pd.DataFrame(to_matrix(assembly())).add_prefix("bill ").to_csv(path)
    before = path.read_bytes()
    command = [sys.executable, "-m", "nx_signed_projection", "report", "-", "--node-table", path]
    with path.open() as piped:
        result = subprocess.run(command, stdin=piped, capture_output=True, text=True)
    assert "would replace the input" in result.stderr
    assert path.read_bytes() == before


def test_pairs_that_share_no_item_are_not_counted_as_tested(tmp_path):
    votes = np.array([[1, -1] * 30] * 8 + [[-1, 1] * 30] * 6)
    votes[:2, :30] = votes[2:5, 30:] = 0
    assert re.findall(r"of (\d+) pairs tested", page(tmp_path, votes)) == ["22", "48", "15"]
