"""Changes in the report: the command's files, and the page."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import nx_signed_projection as nsp
from nx_signed_projection._cli.main import main

from ..changes.test_find import as_graph, small
from .test_page import browser, visit  # noqa: F401


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    truth, folder = small("sides"), tmp_path_factory.mktemp("private folder")
    rows, items = np.nonzero(truth.votes)
    table = {
        "member": [f"Seat {row}." for row in rows],
        "bill": [f"bill {item}" for item in items],
        "vote": truth.votes[rows, items],
        "date": np.datetime64("2020-01-01") + truth.days[items],
        "party": np.array(["<b>Oak", "Elm", "Fir", "Yew"])[truth.party[rows]],
    }
    pd.DataFrame(table).to_csv(folder / "votes.csv", index=False)
    files = {"-o": "page.html", "--change-table": "changes.csv", "--gephi": "time.gexf"}
    words = [word for flag, name in files.items() for word in (flag, str(folder / name))]
    assert main(["report", str(folder / "votes.csv"), *words, "--periods", "realignments"]) == 0
    return truth, folder


def test_the_table_and_the_timeline(written):
    truth, folder = written
    table = pd.read_csv(folder / "changes.csv")
    assert set(table.node[table.kind == "switch"]) == {f"Seat {row}." for row, _ in truth.switches}
    assert table.time[table.kind == "realignment"].nunique() == 1
    signs = [sign for *_, sign in nx.read_gexf(folder / "time.gexf").edges(data="sign")]
    assert any(isinstance(own, list) and {value for value, *_ in own} == {1, -1} for own in signs)


@pytest.mark.parametrize("width", [360, 1200])
def test_the_page(written, visit, width):  # noqa: F811
    truth, folder = written
    page = visit(folder / "page.html", width)
    assert page.locator("#agreement .change").count() == 1
    assert page.locator("#agreement polyline").count() >= 2
    assert "<b>Oak" in page.inner_text("#changes")
    assert "Between camps" not in page.inner_text("#camps")
    page.fill("#search", f"Seat {truth.switches[0][0]}.")
    assert "Switched from" in page.inner_text("#card")
    assert "confidence" not in page.inner_text("#card")
    assert page.locator("#course .change").count() == 1
    assert page.evaluate("document.documentElement.scrollWidth") <= width
    assert "private" not in (folder / "page.html").read_text("utf-8")


def test_no_change_takes_one_sentence(tmp_path):
    G, path = as_graph(small("none", n_days=60)), tmp_path / "page.html"
    camps = nsp.find_camps(G, depth=1, seed=0)
    nsp.write_report(G, path, camps=camps, projection=False)
    text = path.read_text("utf-8")
    assert text.count("No change of sides was found in 60 days") == 1
    assert 'id="changes"' not in text
    nsp.write_report(G, path, camps=camps, projection=False, changes=False)
    assert "No change of sides" not in path.read_text("utf-8")
    others = nsp.find_changes(as_graph(small("none", 1, n_days=30)), by="party")
    with pytest.raises(nsp.InputError, match="changes comes from other votes"):
        nsp.write_report(G, path, camps=camps, changes=others)
