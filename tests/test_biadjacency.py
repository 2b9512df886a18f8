import random
from decimal import Decimal

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import nx_signed_projection as nsp

from .helpers import assembly, edge_data, every_projection, layer, links, quiet, to_matrix

project = nsp.signed_bipartite_projection


def with_signs(convert, attribute="sign"):
    G = assembly()
    for *_, data in G.edges(data=True):
        data[attribute] = convert(data.pop("sign"))
    return G


@pytest.mark.parametrize(
    "convert",
    [
        np.asarray,
        lambda B: B * 2.5,
        lambda B: B.astype(object),
        lambda B: np.ma.masked_equal(np.where(B == 0, 9, B), 9),
        lambda B: np.array(["-", "0", "+"])[B + 1],
        lambda B: sparse.csr_matrix(B).todense(),
        sparse.csr_matrix,
        sparse.csc_array,
        sparse.dok_array,
        pd.DataFrame,
        lambda B: pd.DataFrame(B, dtype="Int64"),
    ],
)
@pytest.mark.parametrize("scheme", ["zero-deflated", "Zero_Inflated"])
def test_matrices_give_what_the_graph_gives(convert, scheme):
    G = assembly()
    assert edge_data(project(convert(to_matrix(G)), scheme=scheme)) == edge_data(
        project(G, scheme=scheme)
    )


def test_a_dataframe_names_the_nodes():
    frame = pd.DataFrame(to_matrix(assembly())).rename(index=lambda row: f"member {row}")
    assert list(project(frame)) == list(frame.index)


def test_either_layer():
    G = assembly()
    P = nx.relabel_nodes(project(G, layer(G, 1)), lambda item: item - 24)
    assert edge_data(P) == edge_data(project(to_matrix(G).T))


@pytest.mark.parametrize(
    "convert", [lambda s: "+" if s > 0 else "-", lambda s: s * 0.3, np.int8, str, Decimal]
)
def test_spellings_of_a_sign(convert):
    assert links(project(with_signs(convert, "vote"), sign="vote")) == links(project(assembly()))


def test_zero_is_no_tie_and_views_work():
    G = assembly()
    zeroed = list(G.edges)[::5]
    view = nx.restricted_view(G.copy(), [], zeroed)
    nx.set_edge_attributes(G, dict.fromkeys(zeroed, 0), "sign")
    assert edge_data(project(G)) == edge_data(project(view))


def test_any_hashable_labels():
    names = {0: (1, 2), 1: frozenset("a"), 2: "2", 3: 2.5, 30: ("item", 1), 31: b"x"}
    P = project(nx.relabel_nodes(assembly(), names))
    assert links(P) == links(nx.relabel_nodes(project(assembly()), names))
    assert nsp.pair_tests(nx.relabel_nodes(assembly(), names)).to_pandas().u[0] == (1, 2)


@every_projection
def test_disconnected_and_complete_graphs(scheme, null):
    P = project(nx.disjoint_union(assembly(0), assembly(1)), scheme=scheme, null=null)
    assert P.edges[0, 1]["sign"] == 1
    assert P.graph["n_tests"] == (2 * 276 if scheme == "zero-deflated" else 48 * 47 / 2)
    full = np.where(to_matrix(assembly()) > 0, 1, -1)
    assert links(project(full, scheme=scheme, null=null)) == links(project(full, null=null))


@every_projection
def test_one_node(scheme, null):
    with pytest.warns(nsp.SignedProjectionWarning, match="only one node"):
        assert list(project(np.array([[1, -1]]), scheme=scheme, null=null)) == [0]


@quiet
@every_projection
@pytest.mark.parametrize("n_items", [0, 3])
def test_no_edges(scheme, null, n_items):
    P = project(nx.empty_graph(3 + n_items), range(3), scheme=scheme, null=null)
    agree_by_absence = (scheme, null, n_items) == ("zero-inflated", "naive", 3)
    assert (list(P), P.number_of_edges()) == ([0, 1, 2], 3 * agree_by_absence)


@every_projection
@pytest.mark.parametrize("sign", [1, -1])
def test_one_sign_warns_and_works(scheme, null, sign):
    B = sign * (to_matrix(assembly()) > 0)
    with pytest.warns(nsp.SignedProjectionWarning) as caught:
        P = project(B, scheme=scheme, null=null)
    assert "ties are " + ("positive" if sign > 0 else "negative") in str(caught[0].message)
    assert bool(P.edges) == (scheme == "zero-inflated" or null == "naive")


def test_an_isolated_node_left_out_of_nodes_is_noticed():
    G = assembly()
    G.add_node("absent", bipartite=0)
    with pytest.warns(nsp.SignedProjectionWarning, match="'absent' .* counts as an item"):
        project(G, range(24))


@pytest.mark.parametrize(
    ("edge", "data", "message"),
    [
        ((0, 1), {"sign": 1}, r"Edge \(0, 1\) lies within one layer"),
        ((0, 0), {"sign": 1}, r"Edge \(0, 0\) lies within one layer"),
        ((30, 31), {"sign": 1}, r"Edge \(30, 31\) lies within one layer"),
        ((3, "x"), {}, r"Edge \(3, 'x'\) has no 'sign'"),
        ((3, "x"), {"sign": float("nan")}, r"Edge \(3, 'x'\) has the sign NaN"),
        ((3, "x"), {"sign": True}, r"Edge \(3, 'x'\) has the boolean"),
        ((3, "x"), {"sign": np.False_}, r"Edge \(3, 'x'\) has the boolean"),
        ((3, "x"), {"sign": None}, r"Edge \(3, 'x'\) has the unreadable sign None"),
        ((3, "x"), {"sign": "maybe"}, "unreadable sign 'maybe'"),
        ((3, "x"), {"sign": [1]}, r"unreadable sign \[1\]"),
    ],
)
def test_bad_edges_are_named(edge, data, message):
    G = assembly()
    G.add_edge(*edge, **data)
    with pytest.raises(nx.NetworkXError, match=message):
        project(G)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (nx.DiGraph(), "to_undirected"),
        (nx.MultiGraph(), r"nx\.Graph\(G\)"),
        (nx.path_graph(3), "No node has the attribute bipartite=0"),
        ("votes.csv", "read_signed_edgelist"),
        (np.ones(3), "two dimensions"),
        (np.array([[1, 5], [3, 0]]), r"\(1, 3, 5\).*raw ratings.*threshold="),
        (np.array([[-2, -1]]), "raw ratings"),
        (np.array([[True, False]]), "boolean"),
        (pd.DataFrame({"bill": [1, np.nan]}, index=["a", "b"]), "row 'b', column 'bill'.*fillna"),
        (pd.DataFrame({"bill": [1, -1]}, index=["a", "a"]), "'a' is repeated"),
        (sparse.coo_array(([1, -1], ([0, 0], [1, 1]))), "row 0, column 1 is stored more than once"),
    ],
)
def test_bad_data_is_refused(data, message):
    with pytest.raises(nsp.InputError, match=message):
        project(data)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"nodes": [0, "ghost"]}, "'ghost' is in nodes but not in the graph"),
        ({"nodes": [0, 1, 0]}, "Node 0 is repeated"),
        ({"nodes": []}, "nodes is empty"),
        ({"nodes": 3}, "collection of nodes"),
        ({"scheme": "deflated"}, "'zero-deflated', 'zero-inflated'"),
        ({"null": "best"}, "'local', 'global', 'item', 'conditional', 'naive', None, 'BiSCM-FT'"),
        ({"null": "BiSCM"}, "belongs to scheme='zero-inflated'"),
        (
            {"correction": "sidak"},
            "'fdr_bh', 'fdr_calibrated', 'fdr_by', 'holm', 'bonferroni', None",
        ),
        ({"tail": None}, "'inclusive', 'paper'"),
        ({"method": "poisson"}, "'exact', 'normal'"),
        ({"alpha": 5}, "alpha=5"),
        ({"alpha": float("nan")}, "alpha=nan"),
        ({"min_shared": 0}, "min_shared=0"),
        ({"min_shared": 3, "scheme": "zero-inflated"}, "'zero-deflated' only"),
        ({"n_jobs": 0}, "n_jobs=0"),
        ({"progress": "yes"}, "progress='yes'"),
    ],
)
def test_bad_arguments_are_named(arguments, message):
    with pytest.raises(nsp.InputError, match=message):
        project(assembly(), **arguments)


@pytest.mark.parametrize("function", [nsp.pair_tests, nsp.fit_null_model])
def test_the_naive_projection_has_no_model(function):
    with pytest.raises(nsp.InputError, match="no null model"):
        function(assembly(), null="naive")


@pytest.mark.parametrize("seed", [int, random.Random, np.random.default_rng, np.random.RandomState])
def test_every_kind_of_seed_repeats(seed):
    assert links(assembly(seed(4))) == links(assembly(seed(4))) != links(assembly(seed(5)))


def test_block_model_follows_its_probabilities():
    positive, negative = np.array([[0.5, 0.1, 0]]), np.array([[0.2, 0.9, 0]])
    G = nsp.signed_bipartite_block_model([100], [100] * 3, positive, negative, seed=0)
    blocks = to_matrix(G).reshape(100, 3, 100)
    assert (blocks == 1).mean(axis=(0, 2)) == pytest.approx(positive[0], abs=0.02)
    assert (blocks == -1).mean(axis=(0, 2)) == pytest.approx(negative[0], abs=0.02)
    assert G.nodes[399] == {"bipartite": 1, "block": 2}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([2], [2], [[0.6]], [[0.6]]), "above 1"),
        (([2], [2], [[-0.1]], [[0.6]]), r"p_positive\[0\]\[0\]"),
        (([2], [2, 2], [[0.1]], [[0.6]]), "1 x 2"),
        (([2.5], [2], [[0.1]], [[0.6]]), r"row_sizes\[0\]"),
    ],
)
def test_block_model_refuses_bad_parameters(arguments, message):
    with pytest.raises(nsp.InputError, match=message):
        nsp.signed_bipartite_block_model(*arguments)
