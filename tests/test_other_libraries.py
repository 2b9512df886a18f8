"""igraph's graphs and Polars's frames give what NetworkX's and pandas's do."""

import subprocess
import sys
from datetime import date

import igraph
import networkx as nx
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from matplotlib.figure import Figure

import nx_signed_projection as nsp

G = nsp.example_assembly()
MEMBERS = [node for node, side in G.nodes(data="bipartite") if side == 0]
BILLS = [node for node in G if node not in MEMBERS]
VOTES = pl.DataFrame(list(G.edges(data="sign")), ["member", "bill", "vote"], orient="row")
WIDE = VOTES.pivot("bill", index="member", values="vote").select("member", *BILLS).fill_null(0)


def as_igraph(graph):
    """As an igraph user would have it: with `name` and `type`."""
    own = igraph.Graph.from_networkx(graph, vertex_attr_hashable="name")
    own.vs["type"] = [side == 1 for side in own.vs["bipartite"]]
    del own.vs["bipartite"]
    return own


def links(P):
    return {frozenset((u, v)): own for u, v, own in P.edges(data=True)}


@pytest.fixture(scope="module")
def P():
    return nsp.signed_bipartite_projection(G)


@pytest.mark.parametrize(
    "data",
    [as_igraph(G), igraph.Graph.from_networkx(G), WIDE, WIDE.lazy(), pa.table(WIDE.to_dict())],
    ids=["igraph", "from_networkx", "polars", "lazy", "arrow"],
)
def test_two_mode_data(data, P):
    assert links(nsp.signed_bipartite_projection(data)) == links(P)
    parties = nx.utils.groups(nx.get_node_attributes(G, "party")).values()
    assert nsp.item_summary(data, parties).shape == nsp.item_summary(G, parties).shape
    dates = pl.Series([date.fromisoformat(G.nodes[bill]["date"]) for bill in BILLS])
    years = nsp.split_by_period(data, "year", time=dates)
    assert [len(graph) for graph in years.values()] == [60 + 208] * 2
    assert nsp.find_changes(data, time=dates, seed=0).moves["node"].tolist() == [MEMBERS[0]]


def test_an_igraph_graph_gives_the_same_page_and_samples(tmp_path):
    pages = []
    for data in G, as_igraph(G):
        nsp.write_report(data, tmp_path / "page.html", seed=0, projection=False)
        pages.append((tmp_path / "page.html").read_text("utf-8"))
        assert isinstance(nsp.fit_null_model(data).sample(seed=0), nx.Graph)
    assert pages[0] == pages[1]


def test_one_mode_igraph_graphs(P, tmp_path):
    own = as_igraph(P)
    for search in nsp.bic_communities, nsp.frustration_communities, nsp.camp_communities:
        blocks = search(own, seed=0, effort=0.1)
        assert blocks == search(P, seed=0, effort=0.1)
    assert nsp.ssbm_bic(own, blocks) == nsp.ssbm_bic(P, blocks)
    assert nsp.triangle_balance(own) == nsp.triangle_balance(P)
    assert nsp.methods_text(own) == nsp.methods_text(P)
    for draw in nsp.draw_network, nsp.draw_adjacency:
        draw(own, blocks, color_by="party", ax=Figure().subplots())
    for given in own, {2021: own, 2022: own}:
        nsp.write_gephi(given, tmp_path / "out.gexf", communities=blocks)
        written = nx.read_gexf(tmp_path / "out.gexf")
        assert links(written).keys() == links(P).keys()


def test_names_indices_and_clusterings():
    own = igraph.Graph([(0, 1), (1, 2)], edge_attrs={"sign": [1, -1]})
    for names, expected in ([2, 1, 0], [{1, 2}, {0}]), (["a", "a", "b"], [{0, 1}, {2}]):
        own.vs["name"] = names
        assert nsp.frustration_communities(own, seed=0) == expected
        assert nsp.frustration(own, igraph.VertexClustering(own, [0, 0, 1])) == 0
    assert own.vs.attributes() == ["name"]


@pytest.mark.parametrize("directed", [True, False])
def test_the_advice_on_an_unsupported_igraph_graph_works(directed):
    own = igraph.Graph([(0, 1), (1, 0)], directed=directed, edge_attrs={"sign": [-1, -1]})
    with pytest.raises(nx.NetworkXError, match=r"igraph\.Graph") as caught:
        nsp.frustration(own, [{0, 1}])
    advice = "G." + str(caught.value).split(" G.")[1].partition(")")[0] + ")"
    assert nsp.frustration(eval(advice, {"G": own}), [{0, 1}]) == 1


def test_what_names_the_rows_of_a_wide_frame():
    def rows(frame):
        return list(nsp.signed_bipartite_projection(frame, null="naive"))

    votes = {"a": [1, -1, 0], "b": [-1, 1, 1]}
    assert rows(pl.DataFrame(votes)) == [0, 1, 2]
    assert rows(pl.DataFrame({"member_id": [7, 8, 9]} | votes)) == [7, 8, 9]
    assert rows(pl.DataFrame({"x": ["p", "q", "r"]} | votes)) == ["p", "q", "r"]
    with pytest.warns(nsp.SignedProjectionWarning, match="look like ids"):
        rows(pl.DataFrame({"x": [7, 8, 9]} | votes))
    with pytest.raises(nsp.InputError, match="read_signed_edgelist"):
        rows(VOTES)
    with pytest.raises(nsp.InputError, match="fill_null"):
        rows(pl.DataFrame({"a": [1, None], "b": [-1, 1]}))


def test_the_readers_take_polars_frames():
    members = pl.DataFrame({"member": MEMBERS, "badge": [None, *range(2**49, 2**49 + 59)]})
    bills = pl.DataFrame({"bill": BILLS, "date": [G.nodes[bill]["date"] for bill in BILLS]})
    beside = {"members": members, "item_info": bills.with_columns(pl.col("date").str.to_date())}
    expected = {(u, f"item:{v}", sign) for u, v, sign in G.edges(data="sign")}
    for read in nsp.read_signed_edgelist(VOTES, **beside), nsp.read_signed_matrix(WIDE, **beside):
        assert set(read.edges(MEMBERS, data="sign")) == expected
        assert [read.nodes[node].get("badge") for node in MEMBERS[:2]] == [None, 2**49]
        assert read.nodes["item:Bill 001"]["date"] == "2021-01-05"


def test_polars_needs_no_pyarrow():
    code = """if True:
        import sys; sys.modules["pyarrow"] = None
        import polars as pl, nx_signed_projection as nsp
        votes = pl.DataFrame({"member": ["a", "b"], "bill": ["x", "x"], "vote": [1, -1]})
        assert nsp.read_signed_edgelist(votes).number_of_edges() == 2
    """
    subprocess.run([sys.executable, "-c", code], check=True)


@pytest.mark.parametrize(
    ("call", "given", "name"),
    [
        (nsp.find_camps, pl.Series([1]), "polars.Series"),
        (nsp.find_camps, pd.Series([1]), "pandas.Series"),
        (nsp.bic_communities, WIDE, "polars.DataFrame"),
        (nsp.read_signed_edgelist, igraph.Graph(), "igraph.Graph"),
        (nsp.read_signed_edgelist, [], "list"),
    ],
)
def test_a_refusal_names_the_library(call, given, name):
    with pytest.raises(nsp.InputError, match=f"not {name}"):
        call(given)
