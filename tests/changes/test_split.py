"""`split_by_period`, against selections made by hand."""

import copy
import datetime

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import nx_signed_projection as nsp
from nx_signed_projection._biadjacency import to_biadjacency

DAYS = ["2019-12-31", "2020-01-01", "2020-03-31", "2020-04-01", "2020-04-01 23:59", "2022-07-04"]
ITEMS = list("abcdef")
VOTES = pd.DataFrame(
    [[1, -1, 1, 1, -1, 0], [-1, 1, 1, -1, 1, 1], [0, 0, 0, -1, -1, -1]],
    index=["Ann", "Bo", "Cy"],
    columns=ITEMS,
)


@pytest.fixture
def G():
    G = nx.Graph(source=["by hand"])
    G.add_nodes_from(VOTES.index, bipartite=0, party="Red")
    for item, day, session in zip(ITEMS, DAYS, ["z", "z", "m", "m", "m", "b"], strict=True):
        G.add_node(item, bipartite=1, date=day, session=session)
    G.add_edges_from((*pair, {"sign": sign}) for pair, sign in VOTES.stack().items() if sign)
    return G


def items_of(graphs):
    return [
        "".join(node for node, side in graph.nodes(data="bipartite") if side == 1)
        for graph in graphs.values()
    ]


@pytest.mark.parametrize(
    ("periods", "keys", "items"),
    [
        ("year", "2019 2020 2022", "a bcde f"),
        ("quarter", "2019Q4 2020Q1 2020Q2 2022Q3", "a bc de f"),
        ("month", "2019-12 2020-01 2020-03 2020-04 2022-07", "a b c de f"),
        ("session", "z m b", "ab cde f"),
    ],
)
def test_named_periods(G, periods, keys, items):
    graphs = nsp.split_by_period(G, periods)
    assert (list(map(str, graphs)), items_of(graphs)) == (keys.split(), items.split())
    for graph, own in zip(graphs.values(), items.split(), strict=True):
        ties = {pair: sign for pair, sign in VOTES[list(own)].stack().items() if sign}
        assert nx.get_edge_attributes(graph, "sign") == ties
        assert set(graph) == {end for pair in ties for end in pair}


@pytest.mark.parametrize(
    ("boundaries", "items"),
    [
        (["2020-04-01"], "abc def"),
        ([datetime.date(2021, 1, 1), pd.Timestamp("2020-01-01")], "a bcde f"),
        ([2020, 2021, 2022], "a bcde f"),
        (["1990-01-01", "2019-12-31", "2022-07-04", "2030-01-01"], "abcde f"),
        ([], "abcdef"),
    ],
)
def test_a_boundary_is_the_first_day_of_a_period(G, boundaries, items):
    graphs = nsp.split_by_period(G, boundaries)
    assert items_of(graphs) == items.split()
    for key, own in zip(graphs, items.split(), strict=True):
        assert all(pd.Timestamp(G.nodes[item]["date"]) in key for item in own)
    assert items_of(nsp.split_by_period(G, pd.IntervalIndex(list(graphs)))) == items.split()


def test_numbers_and_years(G):
    assert items_of(nsp.split_by_period(G, [3, 5.5], time=range(1, 7))) == ["ab", "cde", "f"]
    closed_right = pd.interval_range(0, 6, freq=3)
    assert items_of(nsp.split_by_period(G, closed_right, time=range(1, 7))) == ["abc", "def"]
    years = nsp.split_by_period(G, "year", time=[1999, 1999.5, 1946, 1946, 2001, 2001])
    assert ([key.year for key in years], items_of(years)) == (
        [1946, 1999, 2001],
        ["cd", "ab", "ef"],
    )


def test_an_attribute_needs_no_dates(G):
    for item, year in zip(ITEMS, [10, 10, 9, 9, 9, 100], strict=True):
        del G.nodes[item]["date"]
        G.nodes[item]["year"] = year
    assert list(nsp.split_by_period(G, "year")) == [9, 10, 100]


@pytest.mark.parametrize("periods", ["year", "session", ["2020-01-01", "2021-01-01"]])
def test_items_in_no_period_are_counted(G, periods):
    G.nodes["c"].update(date=None, session=float("nan"))
    with pytest.warns(nsp.SignedProjectionWarning, match="1 of 6 items, such as 'c'"):
        assert "".join(items_of(nsp.split_by_period(G, periods))) == "abdef"


def test_a_series_is_matched_by_label(G):
    backwards = pd.Series(DAYS, index=ITEMS)[::-1]
    for data in (G, VOTES):
        for time in (backwards, backwards.to_dict()):
            assert items_of(nsp.split_by_period(data, "year", time=time)) == ["a", "bcde", "f"]


@pytest.mark.parametrize("convert", [np.array, sparse.csr_array])
def test_matrices(convert):
    graph = nsp.split_by_period(convert(VOTES.to_numpy()), "year", time=DAYS)[pd.Period("2020")]
    assert (to_biadjacency(graph, None, "sign").matrix.toarray() == VOTES[list("bcde")]).all(
        axis=None
    )
    assert len(nsp.split_by_period(graph, "month")) == 3


def test_dates_as_column_labels():
    assert len(nsp.split_by_period(VOTES.set_axis(DAYS, axis=1), "quarter")) == 4
    for undated in (VOTES, VOTES.to_numpy()):
        with pytest.raises(nsp.InputError, match="No item has a date"):
            nsp.split_by_period(undated, "year")


def test_the_graphs_are_independent(G):
    before = copy.deepcopy(G)
    first, second, _ = nsp.split_by_period(G, "year").values()
    assert first.graph == G.graph
    first.nodes["Ann"]["party"] = first.edges["Ann", "a"]["sign"] = first.graph["source"] = 7
    assert nx.utils.graphs_equal(G, before)
    assert second.nodes["Ann"]["party"] == "Red"


def test_nodes_and_sign(G):
    bare = nx.Graph((u, v, {"vote": sign}) for u, v, sign in G.edges(data="sign"))
    time = dict(zip(ITEMS, DAYS, strict=True))
    graphs = nsp.split_by_period(bare, "year", time=time, nodes=VOTES.index, sign="vote")
    P = nsp.signed_bipartite_projection(graphs[pd.Period("2020")], null="naive", sign="vote")
    assert nx.get_edge_attributes(P, "signature") == {("Ann", "Bo"): -2}


def test_the_party_at_the_time(G):
    for item, party in zip(ITEMS, ["Red", "Red", "Blue", "Blue", "Blue", "Green"], strict=True):
        G.edges["Bo", item]["party"] = party
    graphs = nsp.split_by_period(G, "year").values()
    assert [graph.nodes["Bo"]["party"] for graph in graphs] == ["Red", "Blue", "Green"]


def test_abstentions_stay_known():
    words = VOTES.replace({1: "yes", -1: "no", 0: "abstain"}).stack().reset_index()
    G = nsp.read_signed_edgelist(words.set_axis(["member", "bill", "vote"], axis=1))
    graphs = nsp.split_by_period(G, "year", time=DAYS).values()
    passes = [to_biadjacency(graph, None, "sign").item_passes.tolist() for graph in graphs]
    assert passes == [[1], [1, 1, 0, 0], [1]]
    assert [graph.graph["n_abstentions"] for graph in graphs] == [1, 2, 1]


@pytest.mark.parametrize(
    ("periods", "time", "message"),
    [
        ("week", "date", "must be 'year'.*'session'"),
        ("year", "day", "No item has a date under 'day'. The dates differ. .*'session'"),
        ("session", "day", "No item has a date under 'day'"),
        ("year", DAYS[1:], "5 values, but there are 6 items"),
        ("year", [None] * 6, "holds no date"),
        ("year", pd.Series(DAYS), "by label"),
        ("year", pd.Series(DAYS, index=list("aacdef")), "'a' twice"),
        ("year", range(6), "needs dates"),
        ("month", [2000] * 6, "needs dates"),
        ([3], "date", "must be a date"),
        (["2020-01-01"], range(6), "must be a number"),
        ([None], "date", "must be a date"),
        ([pd.Interval(0, 3), pd.Interval(2, 5)], range(6), "overlap"),
        ([pd.Interval(10, 20)], range(6), "No item falls"),
    ],
)
def test_refusals(G, periods, time, message):
    G.graph["why_no_dates"] = "The dates differ."
    with pytest.raises(nsp.InputError, match=message):
        nsp.split_by_period(G, periods, time=time)


def test_an_edges_own_label_does_not_rename_its_node():
    G = nx.Graph([("Ada", "bill", {"sign": 1, "label": "yes"}), ("Ben", "bill", {"sign": -1})])
    G.add_nodes_from(["Ada", "Ben"], bipartite=0, label="A member")
    [votes] = nsp.split_by_period(G, "year", time=["2020-01-01"]).values()
    assert votes.nodes["Ada"]["label"] == "A member"
