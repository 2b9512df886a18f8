import copy
import csv
import itertools
import math
import re
from xml.etree import ElementTree

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest

import nx_signed_projection as nsp
from nx_signed_projection._export import writers

from ..helpers import assembly, edge_data, quiet

xml_formats = pytest.mark.parametrize("suffix", ["gexf", "graphml"])


def round_trip(G, folder, suffix, **options):
    nsp.write_gephi(G, path := folder / f"out.{suffix}", **options)
    return getattr(nx, f"read_{suffix}")(path)


def tables(G, folder, **options):
    nsp.write_gephi(G, folder / "out.csv", **options)
    for name in ("nodes", "edges"):
        with (folder / f"out_{name}.csv").open(newline="", encoding="utf-8") as file:
            yield list(csv.DictReader(file))


@pytest.fixture(scope="module")
def projection():
    P = nsp.signed_bipartite_projection(nx.relabel_nodes(assembly(bills=300), str))
    P.add_node("alone", name="A. Lone")
    assert min(p for *_, p in P.edges(data="p_value")) < 1e-60
    return P


@xml_formats
def test_values_come_back_exactly(projection, tmp_path, suffix):
    camps = nsp.frustration_communities(projection, seed=0)
    before = copy.deepcopy(projection)
    back = round_trip(projection, tmp_path, suffix, communities=iter(camps))
    assert nx.utils.graphs_equal(projection, before)
    assert list(back) == list(projection)
    assert edge_data(back).keys() == edge_data(projection).keys()
    for u, v, data in projection.edges(data=True):
        assert (data | {"weight": 1}).items() <= back.edges[u, v].items()
    assert list(nx.utils.groups(dict(back.nodes(data="community"))).values()) == camps
    assert back.nodes["alone"]["label"] == "A. Lone"
    assert "model=BiSCM-FT; alpha=0.05" in (tmp_path / f"out.{suffix}").read_text()


def test_igraph_reads_the_graphml_even_past_underflow(tmp_path):
    B = np.array([[1, -1] * 520] * 2 + [[1, -1] * 100 + [0] * 840])
    P = nsp.signed_bipartite_projection(B, null="global")
    assert -323 < P.edges[0, 1]["log10_p"] < -308
    nsp.write_gephi(P, tmp_path / "out.graphml")
    back = igraph.Graph.Read_GraphML(str(tmp_path / "out.graphml"))
    for name in ("sign", "p_value", "p_adjusted", "log10_p"):
        assert back.es[name] == [value for *_, value in P.edges(data=name)]


def test_the_gexf_opens_ready_to_read(projection, tmp_path):
    camps = nsp.frustration_communities(projection, seed=0)
    looks = dict(round_trip(projection, tmp_path, "gexf", communities=camps).nodes(data="viz"))
    colours = [{tuple(looks[node]["color"].values()) for node in camp} for camp in camps]
    assert [len(own) for own in colours] == [1, 1, 1]
    assert len(set.union(*colours)) == 3

    at = {node: (look["position"]["x"], look["position"]["y"]) for node, look in looks.items()}
    lengths = {1: [], -1: []}
    for u, v, sign in projection.edges(data="sign"):
        lengths[sign].append(math.dist(at[u], at[v]))
    assert max(lengths[1]) < min(lengths[-1])
    assert min(itertools.starmap(math.dist, itertools.combinations(at.values(), 2))) > (
        2 * looks["0"]["size"]
    )
    for edge in ElementTree.parse(tmp_path / "out.gexf").iterfind(".//{*}edge"):
        colour, sign = edge.find("{*}color").attrib, int(edge.find(".//{*}attvalue").get("value"))
        assert (int(colour["b"]) - int(colour["r"])) * sign > 0
        assert float(colour["a"]) > 0
        assert edge.find(".//{*}attvalue").get("for") == "sign"


def test_csv_tables(projection, tmp_path):
    nodes, edges = tables(projection, tmp_path)
    assert [row["Id"] for row in nodes] == list(projection)
    assert [
        (r["Source"], r["Target"], int(r["sign"]), float(r["p_value"]), r["Type"], r["Weight"])
        for r in edges
    ] == [
        (u, v, data["sign"], data["p_value"], "Undirected", "1.0")
        for u, v, data in projection.edges(data=True)
    ]


def test_csv_text_never_starts_a_formula(tmp_path):
    G = nx.Graph([("=A1", "'=A1", {"sign": -1, "note": "@x"}), (-3, "+b", {"sign": 1})])
    G.nodes["+b"]["=head"] = " -2+3"
    with pytest.warns(nsp.SignedProjectionWarning, match="gets the id"):
        nodes, edges = tables(G, tmp_path)
    assert [row["Id"] for row in nodes] == ["'=A1", "'=A1 (2)", "-3", "'+b"]
    assert nodes[3]["'=head"] == "' -2+3"
    assert [edges[0][key] for key in ("Source", "note", "sign")] == ["'=A1", "'@x", "-1"]


@xml_formats
def test_awkward_attributes(tmp_path, suffix):
    G = nx.Graph([("a", "b", {"sign": np.int8(-1), "Source": "x", "p": np.float32(0.5)})])
    reserved = {"ID": 1, "type": "t", "Size": 2, "color": "red", "X": 3, "community": "own"}
    G.nodes["a"].update(reserved, none=None, tags=["x", np.int64(1)], mixed=1, text='<&"\x00\n')
    G.nodes["a"].update(real=np.float64(1e-60), flag=np.True_, huge=2**70, Real=math.inf)
    G.nodes["b"].update(mixed="one", real=2, flag=pd.NA, Real=math.nan, tags={3, 2}, label=[1])
    with pytest.warns(nsp.SignedProjectionWarning, match="'user_ID'.* infinite .*'user_Source'"):
        back = round_trip(G, tmp_path, suffix, communities=[{"a", "b"}])
    expected = {f"user_{name}": value for name, value in reserved.items()}
    expected |= {"tags": '["x", 1]', "mixed": "1", "text": '<&"\\x00\n', "real": 1e-60}
    expected |= {"flag": True, "huge": str(2**70), "community": 0}
    assert expected.items() <= back.nodes["a"].items()
    assert {"real": 2.0, "tags": "[2, 3]", "user_label": "[1]"}.items() <= back.nodes["b"].items()
    assert not {"none", "Real (2)"} & {*back.nodes["a"], *back.nodes["b"]}
    assert {"sign": -1, "user_Source": "x", "p": 0.5}.items() <= back.edges["a", "b"].items()


@xml_formats
def test_nodes_that_print_alike_stay_apart(tmp_path, suffix):
    G = nx.path_graph([1, "1", "1 (2)", (1, 2), "\x01", "\\x01", "", "\ud800"])
    nx.set_edge_attributes(G, 1, "sign")
    with pytest.warns(nsp.SignedProjectionWarning, match="gets the id"):
        back = round_trip(G, tmp_path, suffix)
    assert nx.is_isomorphic(back, G)
    assert list(back)[:4] == ["1 (3)", "1", "1 (2)", "(1, 2)"]


@quiet
@xml_formats
def test_weights_are_made_positive_and_the_originals_kept(tmp_path, suffix):
    G = nx.Graph(
        [("a", "b", {"weight": -2.5}), ("b", "c", {"weight": 0}), ("c", "d", {"weight": 3})]
    )
    back = round_trip(G, tmp_path, suffix, sign="weight")
    found = [(d["sign"], d["weight"], d["user_weight"]) for *_, d in back.edges(data=True)]
    assert found == [(-1, 2.5, -2.5), (0, 1, 0), (1, 3, 3)]


@xml_formats
@pytest.mark.parametrize("n", [0, 1, 3])
def test_graphs_without_links(tmp_path, suffix, n):
    assert len(round_trip(nx.empty_graph(n), tmp_path, suffix)) == n


def test_a_failed_write_leaves_the_old_files(projection, tmp_path, monkeypatch):
    def fill_the_disk(scene, file):
        file.write("half")
        raise OSError("disk full")

    (tmp_path / "out_nodes.csv").write_text("old")
    monkeypatch.setattr(writers, "write_edge_table", fill_the_disk)
    with pytest.raises(OSError, match="disk full"):
        nsp.write_gephi(projection, tmp_path / "out.csv")
    assert {p.name: p.read_text() for p in tmp_path.iterdir()} == {"out_nodes.csv": "old"}


@pytest.mark.parametrize(
    ("name", "communities", "message"),
    [
        ("out.txt", None, ".gexf, .graphml or .csv"),
        ("nowhere/out.gexf", None, "does not exist"),
        ("out.gexf", [{"0"}], "'1' is in no community"),
    ],
)
def test_bad_requests_write_nothing(projection, tmp_path, name, communities, message):
    with pytest.raises(nsp.InputError, match=message):
        nsp.write_gephi(projection, tmp_path / name, communities=communities)
    assert not list(tmp_path.iterdir())


def test_csv_survives_gephis_escapes_and_its_guess_at_the_table(tmp_path):
    G = nx.Graph([("C:\\", 'a\\n"b', {"sign": 1})])
    G.nodes["C:\\"].update(source="survey", Target="none")
    with pytest.warns(nsp.SignedProjectionWarning, match="'user_source'.* doubled"):
        nsp.write_gephi(G, tmp_path / "out.csv")
    nodes, edges = (
        pd.read_csv(tmp_path / f"out_{part}.csv", escapechar="\\") for part in ("nodes", "edges")
    )
    assert nodes.Id.tolist() == [edges.Source[0], edges.Target[0]] == list(G)
    assert not {"source", "target"} & set(nodes.columns.str.lower())
    assert round_trip(G, tmp_path, "gexf").nodes["C:\\"]["source"] == "survey"


@pytest.mark.parametrize("text", ['"a" "b"', "R & <D>", "a\n\nb", "< & ]]> x", "x &\r\n< y"])
def test_graphml_text_has_no_piece_that_gephi_would_drop(text, tmp_path):
    G = nx.Graph([("a", "b", {"sign": 1, "note": text})])
    assert round_trip(G, tmp_path, "graphml").edges["a", "b"]["note"] == text
    written = (tmp_path / "out.graphml").read_text("utf-8")
    assert not re.search(r"&#\d+;\s+&#\d+;|&#(9|10|32);", written)


@xml_formats
def test_isolated_nodes_are_grey_and_use_no_colour_up(tmp_path, suffix):
    def colours(G, **options):
        back = round_trip(G, tmp_path, suffix, **options)
        own = (data.get("viz", {}).get("color", data) for data in back.nodes.values())
        return [tuple(colour[part] for part in "rgb") for colour in own]

    G = nx.Graph([("a", "b", {"sign": -1})])
    linked = colours(G, communities=[{"a"}, {"b"}])
    G.add_nodes_from("xyz")
    nx.set_node_attributes(G, "Hill", "party")
    found = colours(G, communities=[set("xyz"), {"a"}, {"b"}])
    assert found[:2] == linked
    assert len({part for colour in found[2:] for part in colour}) == 1
    assert colours(G, color_by="party")[:3] == [linked[0], linked[0], found[2]]
