"""`write_report`: its arguments, and what its methods paragraph says."""

import copy
import html
import re

import networkx as nx
import numpy as np
import pytest

import nx_signed_projection as nsp
from nx_signed_projection._report import links, page

from ..helpers import assembly, layer, to_matrix


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def written(G, **options):
    nsp.write_report(G, "page.html", **options)
    with open("page.html", encoding="utf-8") as file:
        return html.unescape(file.read())


def test_the_methods_are_those_really_used():
    G = assembly()
    camps = nsp.find_camps(G, null="item", alpha=0.1, depth=2, max_camps=4, seed=7)
    P = nsp.signed_bipartite_projection(
        G, null="global", correction="holm", alpha=0.01, min_shared=3
    )
    methods = re.search('id="methods-text">(.*)', written(G, camps=camps, projection=P))[1]
    for fact in (
        f"nx-signed-projection {nsp.__version__}",
        "BiSRGM-FT, keeps the total numbers of yes and no on average. We tested 276 "
        "pairs that share at least 3 items",
        "Holm's correction at 0.01",
        "camps is the software's own, and not from that paper",
        "item null",
        "level 0.1, seed 7; p = 0.02 from 49 draws",
        "up to 4",
        "down to level 2",
    ):
        assert fact in methods


def test_the_recorded_call_makes_the_same_page():
    G = assembly()
    before, first = copy.deepcopy(G), written(G)
    exec(re.search("<pre>(.*?)</pre>", first, re.S)[1], {"nsp": nsp, "G": G})
    with open("page.html", encoding="utf-8") as file:
        assert html.unescape(file.read()) == first
    assert nx.utils.graphs_equal(G, before)


def test_the_recorded_call_names_another_layer_and_sign():
    G = nx.Graph([(u, v, {"vote": sign}) for u, v, sign in assembly().edges(data="sign")])
    nodes = layer(assembly(), 1)
    P = nsp.signed_bipartite_projection(G, nodes, sign="vote", scheme="zero-inflated")
    first = written(G, nodes=nodes, sign="vote", projection=P)
    exec(
        re.search("<pre>(.*?)</pre>", first, re.S)[1], {"nsp": nsp, "G": G, "nodes": nodes, "P": P}
    )
    with open("page.html", encoding="utf-8") as file:
        assert html.unescape(file.read()) == first


def test_results_are_matched_to_the_data_by_name():
    G = assembly()
    camps, reordered = nsp.find_camps(G, seed=0), nx.Graph()
    reordered.add_nodes_from(reversed(list(G.nodes(data=True))))
    reordered.add_edges_from(G.edges(data=True))
    arrays = nsp.signed_projection_links(reordered)
    graph = nsp.signed_bipartite_projection(reordered)
    assert written(G, camps=camps, projection=arrays) == written(G, camps=camps, projection=graph)
    assert '"ids":["0","1",' in written(reordered, camps=camps, nodes=layer(reordered))


def test_past_its_size_the_projection_is_skipped_until_asked_for(monkeypatch):
    monkeypatch.setattr(links, "MOST_NODES", 10)
    assert "more than 10. Ask for it with projection=True." in written(assembly())
    assert "We tested 276 pairs" in written(assembly(), projection=True)
    assert "was not run" in written(assembly(), projection=False)


def test_it_calibrates_only_where_that_can_add_links():
    assert "Benjamini-Hochberg correction at 0.05" in written(assembly(members=30), seed=0)
    assert "calibrated on 200 draws from the null with seed 0" in written(assembly(bills=6), seed=0)


def test_a_warning_reaches_both_the_caller_and_the_page():
    with pytest.warns(nsp.SignedProjectionWarning, match="ties are positive"):
        assert "Warning.</strong> All 12 ties are positive" in written(np.ones((4, 3)))


def test_what_does_not_fit_is_refused_and_nothing_is_written(tmp_path):
    G = assembly()
    naive = nsp.signed_bipartite_projection(G, null="naive")
    fewer = nsp.signed_bipartite_projection(to_matrix(G)[:20])
    for path, options, cause in (
        ("page.pdf", {}, "must end in .html"),
        ("absent/page.html", {}, "does not exist"),
        ("page.html", {"by": "colour"}, "No node has the attribute 'colour'"),
        ("page.html", {"camps": [set(layer(G))]}, "what find_camps returned"),
        ("page.html", {"camps": nsp.find_camps(assembly(seed=1))}, "other votes"),
        ("page.html", {"projection": G}, "projection must be"),
        ("page.html", {"projection": naive}, "p-values"),
        ("page.html", {"projection": fewer}, "other nodes"),
        ("page.html", {"projection": nsp.signed_projection_links(assembly(seed=1))}, "other votes"),
    ):
        with pytest.raises(nsp.InputError, match=cause):
            nsp.write_report(G, path, **options)
    assert not list(tmp_path.iterdir())


def test_an_interrupt_leaves_the_old_page(tmp_path, monkeypatch):
    def interrupted(*_):
        raise KeyboardInterrupt

    (tmp_path / "page.html").write_text("old")
    monkeypatch.setattr(page, "page_data", interrupted)
    with pytest.raises(KeyboardInterrupt):
        written(assembly())
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]
