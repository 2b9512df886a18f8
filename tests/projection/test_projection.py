import copy
import itertools
import json
import math
import pickle

import igraph
import mpmath
import networkx as nx
import numpy as np
import pytest
from scipy import stats
from statsmodels.stats.multitest import multipletests

import nx_signed_projection as nsp
from nx_signed_projection._significance import job

from ..helpers import (
    ITEM,
    MODELS,
    assembly,
    edge_data,
    every_model,
    every_projection,
    exact_pmf,
    layer,
    links,
    pair_trials,
    quiet,
    random_matrix,
    to_matrix,
    two_sided,
)

project = nsp.signed_bipartite_projection


def assert_same_projection(P, Q):
    first, second = edge_data(P), edge_data(Q)
    assert first
    assert first.keys() == second.keys()
    for pair, data in first.items():
        assert data == pytest.approx(second[pair], rel=1e-8, abs=1e-9)


@quiet
@every_model
@pytest.mark.parametrize("tail", ["inclusive", "paper"])
def test_every_pair_against_a_plain_calculation(scheme, null, tail):
    rng = np.random.default_rng(2)
    for B in [to_matrix(assembly(members=3, bills=70))] + [random_matrix(rng) for _ in range(25)]:
        model = nsp.fit_null_model(B, scheme=scheme, null=null)
        rows = nsp.pair_tests(B, scheme=scheme, null=null, tail=tail).to_pandas().itertuples()
        for i, j in itertools.combinations(range(len(B)), 2):
            agree, differ, c = pair_trials(B, model, i, j)
            if not agree.size:
                continue
            row = next(rows)
            p, side = two_sided(exact_pmf(agree, differ), c, tail)
            assert (row.u, row.v, row.trials, row.concordant) == (i, j, agree.size, c)
            # The reference takes p0 as 1 - p+ - p-, so where p is exactly 0 it may see rounding.
            assert row.p_value == pytest.approx(float(p), rel=1e-9, abs=1e-14 * (tail == "paper"))
            assert row.sign == (side if p < 1 - 1e-10 else 0)
            assert row.signature == 2 * c - agree.size
            assert row.expected_signature == pytest.approx(agree.sum() - differ.sum(), abs=1e-9)
            if agree @ differ > 1e-6:
                assert row.z_score == pytest.approx((c - agree.sum()) / math.sqrt(agree @ differ))
        assert next(rows, None) is None


@every_model
def test_normal_method_is_the_gaussian_tail_of_z(scheme, null):
    table = nsp.pair_tests(assembly(), scheme=scheme, null=null, method="normal").to_pandas()
    expected = 2 * stats.norm.sf(abs(table.z_score))
    assert table.p_value.to_numpy() == pytest.approx(expected, rel=1e-9, abs=0)


def test_log10_p_stays_right_where_p_underflows():
    B = np.array([[1, -1] * 2000, [1, -1] * 2000])
    data = project(B, null="global").edges[0, 1]
    assert data["p_value"] == data["p_adjusted"] == 0
    assert data["log10_p"] == pytest.approx(float(mpmath.log10(2 * mpmath.mpf(2) ** -4000)))


@pytest.mark.parametrize("scheme", ["zero-deflated", "zero-inflated"])
def test_naive_projection_is_the_sign_of_the_signature(scheme):
    B = np.random.default_rng(0).integers(-1, 2, (15, 8))
    signature = B @ B.T if scheme == "zero-deflated" else 2 * (B[:, None] == B).sum(axis=2) - 8
    np.fill_diagonal(signature, 0)
    P = project(B, scheme=scheme, null=None)
    assert (nx.to_numpy_array(P, weight="signature") == signature).all()
    assert (nx.to_numpy_array(P, weight="sign") == np.sign(signature)).all()
    assert {key for *_, data in P.edges(data=True) for key in data} == {"sign", "signature"}


@every_model
@pytest.mark.parametrize("correction", ["fdr_bh", "fdr_by", "holm", "bonferroni", None])
@pytest.mark.parametrize("members", [10, 30])
@pytest.mark.filterwarnings("ignore:Few nodes vote")
def test_corrections_against_statsmodels(scheme, null, correction, members):
    G = assembly(members=members, bills=16)
    tests = nsp.pair_tests(G, scheme=scheme, null=null)
    table = tests.to_pandas()
    adjusted = multipletests(table.p_value, method=correction)[1] if correction else table.p_value
    expected = table.assign(adjusted=adjusted)[adjusted <= 0.02]
    P = project(G, scheme=scheme, null=null, alpha=0.02, correction=correction)
    assert 0 < len(expected) < len(table)
    assert list(P.edges) == list(zip(expected.u, expected.v, strict=True))
    found = [p for *_, p in P.edges(data="p_adjusted")]
    assert found == pytest.approx(expected.adjusted.tolist(), rel=1e-10, abs=0)
    assert ((table.p_value <= P.graph["p_threshold"]) == (adjusted <= 0.02)).all()
    assert nx.utils.graphs_equal(P, tests.validate(0.02, correction))


def test_min_shared_leaves_pairs_out_of_the_tests():
    B = to_matrix(assembly(bills=15))
    enough = np.triu(abs(B) @ abs(B).T >= 21, 1)
    tests = nsp.pair_tests(B, min_shared=21)
    assert 0 < enough.sum() == len(tests) < 24 * 23 / 2
    assert (~np.isnan(tests.p_value_matrix()) == enough | enough.T).all()
    for null in ("local", "global", "naive"):
        assert project(B, null=null, min_shared=21).graph["n_tests"] == enough.sum()


def test_a_links_sign_is_the_side_of_the_deviation():
    B = np.ones((12, 400), dtype=int)
    B[0, :40] = B[1, 40:80] = -1
    data = project(B, null="global").edges[0, 1]
    assert data["signature"] == 240
    assert data["sign"] == -1


@every_projection
def test_node_order_and_flipped_signs_do_not_matter(scheme, null):
    G = assembly()
    shuffled = nx.Graph()
    rng = np.random.default_rng(0)
    shuffled.add_nodes_from((n, G.nodes[n]) for n in rng.permutation(len(G)).tolist())
    shuffled.add_edges_from(G.edges(data=True))
    P = project(G, scheme=scheme, null=null)
    assert_same_projection(P, project(shuffled, scheme=scheme, null=null))
    assert_same_projection(P, project(-to_matrix(G), scheme=scheme, null=null))


@every_projection
def test_threads_and_blocks_do_not_change_a_bit(scheme, null, monkeypatch):
    G = assembly()
    whole = list(project(G, scheme=scheme, null=null, n_jobs=1).edges(data=True))
    monkeypatch.setattr(job, "_BLOCK_PAIRS", 20)
    for n_jobs in (1, 2, -1, None):
        assert list(project(G, scheme=scheme, null=null, n_jobs=n_jobs).edges(data=True)) == whole


@every_projection
def test_arrays_hold_what_the_graph_holds(scheme, null):
    G = nx.relabel_nodes(assembly(), lambda node: ("n", node))
    P = project(G, scheme=scheme, null=null)
    arrays = nsp.signed_projection_links(G, scheme=scheme, null=null)
    assert (arrays.to_scipy_sparse().toarray() == nx.to_numpy_array(P, weight="sign")).all()
    assert arrays.graph == P.graph
    records = arrays.to_pandas().to_dict("records")
    assert records == [{"u": u, "v": v, **data} for u, v, data in P.edges(data=True)]
    with pytest.raises(nsp.InputError, match="signature"):
        arrays["weight"]


def test_nodes_keep_their_order_and_attributes_and_the_input_is_untouched():
    G = assembly()
    G.add_node("absent", bipartite=0, party="none")
    before = copy.deepcopy(G)
    nodes = layer(G)[::-1]
    P = project(G, iter(nodes))
    assert list(P) == nodes
    assert P.nodes["absent"] == {"bipartite": 0, "party": "none"}
    P.nodes["absent"]["party"] = "changed"
    assert nx.utils.graphs_equal(G, before)


@every_projection
def test_result_passes_through_the_ecosystem(scheme, null, tmp_path):
    P = project(nx.relabel_nodes(assembly(), str), scheme=scheme, null=null, correction=None)
    values = [*P.graph.values(), *(v for *_, data in P.edges(data=True) for v in data.values())]
    assert {type(value) for value in values} <= {int, float, str}

    nx.write_graphml(P, tmp_path / "p.graphml")
    nx.write_gexf(P, tmp_path / "p.gexf")
    from_gexf = nx.read_gexf(tmp_path / "p.gexf")
    for *_, data in from_gexf.edges(data=True):
        del data["id"]
    from_igraph = igraph.Graph.from_networkx(P).to_networkx()
    for *_, data in from_igraph.edges(data=True):
        data.pop("_igraph_index", None)
    as_json = json.dumps(nx.node_link_data(P, edges="edges"), allow_nan=False)
    for read_back in (
        from_gexf,
        nx.read_graphml(tmp_path / "p.graphml"),
        nx.node_link_graph(json.loads(as_json), edges="edges"),
        nx.from_pandas_edgelist(nx.to_pandas_edgelist(P), edge_attr=True),
        pickle.loads(pickle.dumps(P)),
        from_igraph,
    ):
        assert edge_data(read_back) == edge_data(P)


def test_result_objects_pickle():
    G = assembly()
    tests, model = pickle.loads(pickle.dumps((nsp.pair_tests(G), nsp.fit_null_model(G))))
    assert links(tests.validate()) == links(project(G))
    assert model.signature(0, 1) == tests.to_pandas().signature[0]


def test_empty_projection_says_why():
    B = np.random.default_rng(0).choice([-1, 1], (30, 12))
    smallest = nsp.pair_tests(B).to_pandas().p_value.min()
    message = f"435 tests, the smallest p-value is {smallest:.3g}, .* needs p <= {1e-6 / 435:.3g}"
    with pytest.warns(nsp.SignedProjectionWarning, match=message) as caught:
        P = project(B, alpha=1e-6)
    assert (len(P), P.number_of_edges()) == (30, 0)
    assert caught[0].filename == __file__


def test_paper_rule_warns_of_its_zero_p_values():
    B = np.array([[1, 0], [1, -1]])
    with pytest.warns(nsp.SignedProjectionWarning, match="p = 0 to 1 pairs"):
        assert project(B, null="global", tail="paper").edges[0, 1]["p_value"] == 0


def test_progress_is_shown_only_on_request_when_nobody_watches(capsys):
    project(assembly())
    assert "Testing pairs" not in capsys.readouterr().err
    project(assembly(), progress=True)
    assert "Testing pairs: 100%" in capsys.readouterr().err


@quiet
@pytest.mark.parametrize(("scheme", "null"), [*MODELS, *ITEM, ("zero-deflated", "conditional")])
def test_a_links_size_is_counted_from_its_trials(scheme, null):
    G, options = assembly(members=6), {"scheme": scheme, "null": null}
    P, model = nsp.signed_bipartite_projection(G, **options), nsp.fit_null_model(G, **options)
    assert P.edges
    for u, v, link in P.edges(data=True):
        trials = model.pair_items(u, v)
        expected = (
            len(trials),
            trials.concordant.mean(),
            (trials.concordant - trials.p_agree).mean(),
        )
        assert list(link)[-3:] == ["trials", "agreement", "excess_agreement"]
        assert list(link.values())[-3:] == pytest.approx(expected)
