import copy

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import nx_signed_projection as nsp

from ..helpers import assembly, layer


def test_counts_and_the_measure_against_a_plain_calculation():
    G = assembly(members=9, bills=8)
    G.nodes[20].update(label="20a", text="Raise the levy")
    camps, before = [set(range(5)), {17}, set(range(5, 9)), set(range(9, 16))], copy.deepcopy(G)
    table = nsp.item_summary(G, camps).set_index("item")
    assert nx.utils.graphs_equal(G, before)
    assert sorted(table.index) == layer(G, 1)
    assert table.division.is_monotonic_decreasing
    assert table.label[20] == "Raise the levy"
    assert "positive_1" not in table
    for item, row in table.iterrows():
        views = []
        for number in (0, 2, 3):
            signs = [G[item][node]["sign"] for node in camps[number] if node in G[item]]
            counts = [row[f"positive_{number}"], row[f"negative_{number}"]]
            assert counts == [signs.count(1), signs.count(-1)]
            views.append((counts[0] / max(len(signs), 1), len(signs) / (len(signs) + 10)))
        gap = max((s - t) * min(v, w) for s, v in views for t, w in views)
        heard = [(s, w) for s, w in views if w >= 5 / 15]
        views = heard if len(heard) > 1 else views
        is_shared = len({s > 0.5 for s, _ in views}) == 1
        shared = is_shared * min(w * abs(2 * s - 1) for s, w in views)
        assert row.division == pytest.approx(gap - shared)


def test_a_few_votes_top_neither_end():
    def item(left, right):
        return [vote for camp in (left, right) for vote in (*camp, *[0] * (50 - len(camp)))]

    votes = {
        "three against three": item([1] * 3, [-1] * 3),
        "three with three": item([1] * 3, [1] * 3),
        "one camp only": item([1] * 50, []),
        "divides": item([1] * 37 + [-1] * 13, [1] * 13 + [-1] * 37),
        "unites": item([-1] * 40 + [1] * 10, [-1] * 40 + [1] * 10),
    }
    table = nsp.item_summary(pd.DataFrame(votes), [range(50), range(50, 100)])
    assert table.label.iloc[[0, -1]].tolist() == ["divides", "unites"]


def test_the_layer_follows_the_communities():
    G = assembly(members=3, bills=4)
    assert sorted(nsp.item_summary(G, [range(6, 10), range(10, 14)]).item) == layer(G)
    for record in G.nodes.values():
        record.clear()
    assert len(nsp.item_summary(G, [{0, 1}, {3, 4}])) == 8


@pytest.mark.parametrize(
    ("camps", "message"),
    [([{0, "ghost"}], "'ghost'"), ([{0}, {1}], "no camp"), ([], "empty"), ([{0, 1}, {1}], "twice")],
)
def test_bad_communities(camps, message):
    with pytest.raises(nsp.InputError, match=message):
        nsp.item_summary(assembly(), camps)


def test_the_projection_is_the_wrong_graph():
    P = nsp.signed_bipartite_projection(assembly())
    with pytest.raises(nsp.InputError, match="not its projection"):
        nsp.item_summary(P, nsp.camp_communities(P))


def test_a_tiny_camp_that_did_not_vote_leaves_the_common_ground():
    votes = np.array([[1, 1]] * 30 + [[1, -1]] * 30 + [[0, 1]] * 2)
    table = nsp.item_summary(votes, [range(30), range(30, 60), [60, 61]])
    assert table.division.tolist() == [0.75, -0.75]
