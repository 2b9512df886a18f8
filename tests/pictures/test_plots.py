import itertools
import sys

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

import nx_signed_projection as nsp
from nx_signed_projection._pictures import grid, network

from ..helpers import assembly

TRIANGLE = nx.Graph([("a", "$b_$", {"sign": -1}), ("a", "c", {"sign": 1})])


@pytest.fixture
def ax():
    axes = Figure().subplots()
    yield axes
    axes.figure.draw_without_rendering()


def legend(ax):
    return [text.get_text() for text in ax.get_legend().texts]


def test_adjacency_is_ordered_by_community(ax):
    assert nsp.draw_adjacency(TRIANGLE, [{"c", "a"}, {"$b_$"}], ax=ax) is ax
    image = np.asarray(ax.images[0].get_array())
    assert np.sign(image[..., 2] - image[..., 0]).tolist() == [[0, 1, -1], [1, 0, 0], [-1, 0, 0]]
    assert image[1, 2].tolist() == [1, 1, 1]
    assert [label.get_text() for label in ax.get_yticklabels()] == ["a", "c", "$b_$"]
    assert [line[0, 1] for line in ax.collections[0].get_segments()] == [1.5]


def test_a_large_adjacency_is_blended(ax, monkeypatch):
    monkeypatch.setattr(grid, "_MOST_PIXELS", 2)
    P = nsp.signed_bipartite_projection(assembly())
    image = np.asarray(nsp.draw_adjacency(P, ax=ax).images[0].get_array())
    assert np.sign(image[..., 2] - image[..., 0]).tolist() == [[1, -1], [-1, 1]]


def test_a_lone_link_among_many_nodes_stays_visible(ax):
    G = nx.path_graph(1500)
    nx.set_edge_attributes(G, 1, "sign")
    G.add_edge(10, 900, sign=-1)
    image = nsp.draw_adjacency(G, ax=ax).images[0].get_array()
    assert image[10 * 400 // 1500, 900 * 400 // 1500, 1] < 0.4


def test_network_uses_the_given_positions(ax):
    pos = {"a": (0, 0), "$b_$": (1, 0), "c": (0, 1)}
    nsp.draw_network(TRIANGLE, [{"c", "a"}, {"$b_$"}], pos=pos, ax=ax)
    lines = ax.collections[0]
    is_blue = {
        tuple(segment.sum(axis=0)): colour[2] > colour[0]
        for segment, colour in zip(lines.get_segments(), lines.get_colors(), strict=True)
    }
    assert is_blue == {(1, 0): False, (0, 1): True}
    assert legend(ax) == ["1 positive", "1 negative", "community 0 (2)", "community 1 (1)"]
    with pytest.raises(nsp.InputError, match="node 'c'"):
        nsp.draw_network(TRIANGLE, pos=pos | {"c": 1}, ax=ax)


def test_a_sample_of_links_is_declared(ax, monkeypatch):
    monkeypatch.setattr(network, "_MOST_DRAWN_LINKS", 1)
    assert "1 links drawn" in legend(nsp.draw_network(TRIANGLE, ax=ax))


@pytest.mark.parametrize("draw", [nsp.draw_adjacency, nsp.draw_network])
@pytest.mark.parametrize("n", [0, 1, 50])
def test_graphs_without_links(ax, draw, n):
    assert legend(draw(nx.empty_graph(n), ax=ax))


def test_signature_bars_follow_their_gaussian(ax):
    model = nsp.fit_null_model(assembly())
    gaussian, observed = nsp.draw_signature(model, 0, 1, ax=ax).lines
    heights = [bar.get_height() for bar in ax.patches]
    assert sum(heights) == pytest.approx(1, abs=1e-5)
    assert max(heights) == pytest.approx(gaussian.get_ydata().max(), rel=0.02)
    assert observed.get_xdata()[0] == model.signature(0, 1)


def test_the_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib.pyplot", None)
    with pytest.raises(ImportError, match="'plot' extra"):
        nsp.draw_network(TRIANGLE)


@pytest.fixture
def sparse_camps():
    """Two camps of 25, after a larger set of isolated nodes."""
    G = nsp.signed_bipartite_projection(assembly(members=25))
    nx.set_node_attributes(G, {n: {"name": f"NAME{n}, Given", "odd": n % 2} for n in G})
    G.add_nodes_from(range(100, 160))
    return G, [set(range(100, 160)), set(range(25)), set(range(25, 50))]


def test_isolated_nodes_are_counted_and_left_out(ax, sparse_camps):
    nsp.draw_network(*sparse_camps, ax=ax)
    assert legend(ax)[2:] == ["community 1 (25)", "community 2 (25)", "isolated, not drawn (60)"]
    assert len(ax.collections[1].get_offsets()) == 50
    other = nsp.draw_adjacency(*sparse_camps, ax=Figure().subplots())
    assert other.images[0].get_array().shape[:2] == (50, 50)
    assert legend(other)[-1] == "isolated, not drawn (60)"


def test_isolated_nodes_with_a_position_are_grey(ax, sparse_camps):
    G, communities = sparse_camps
    nsp.draw_network(G, communities, pos=nx.circular_layout(G), ax=ax)
    is_grey = np.ptp(ax.collections[1].get_facecolors()[:, :3], axis=1) == 0
    assert is_grey.tolist() == [node >= 100 for node in sorted(G)]


def test_some_of_each_camp_are_named_and_no_names_overlap(sparse_camps):
    ax = nsp.draw_network(*sparse_camps, ax=Figure((8, 6), layout="constrained").subplots())
    ax.figure.draw_without_rendering()
    assert {int(text.get_text()[4:]) // 25 for text in ax.texts} == {0, 1}
    boxes = [text.get_window_extent() for text in ax.texts]
    assert not any(a.overlaps(b) for a, b in itertools.combinations(boxes, 2))


def test_colour_by_an_attribute(ax, sparse_camps):
    nsp.draw_network(*sparse_camps, ax=ax, color_by="odd")
    assert legend(ax)[2:4] == ["odd: 0 (25)", "odd: 1 (25)"]
    colours = ax.collections[1].get_facecolors()
    assert (colours[0] == colours[::2]).all()
    assert (colours[0] != colours[1]).any()
    with pytest.raises(nsp.InputError, match=r"No node has the attribute 'party'.* 'odd'"):
        nsp.draw_network(*sparse_camps, ax=ax, color_by="party")


def test_allied_blocks_are_adjacent(ax):
    G = nx.complete_graph(8)
    for u, v, link in G.edges(data=True):
        link["sign"] = 1 if u // 2 % 2 == v // 2 % 2 else -1
    nsp.draw_adjacency(G, [{0, 1}, {2, 3}, {4, 5}, {6, 7}], ax=ax)
    sides = [int(label.get_text()) // 2 % 2 for label in ax.get_yticklabels()]
    assert np.count_nonzero(np.diff(sides)) == 1


def test_the_votes_are_sorted_by_camp_and_by_what_divides(ax):
    votes = pd.DataFrame({"all": [1] * 9, "right": [-1, 1] * 4 + [0], "left": [1, -1] * 4 + [0]})
    nsp.draw_biadjacency(votes, [{0, 2, 4, 6}, {1, 3, 5, 7}, {8}], ax=ax)
    image = np.asarray(ax.images[0].get_array())
    assert [label.get_text() for label in ax.get_xticklabels()] == ["left", "right", "all"]
    expected = [[1, -1, 1]] * 4 + [[-1, 1, 1]] * 4 + [[0, 0, 1]]
    assert np.sign(image[..., 2] - image[..., 0]).tolist() == expected
    assert legend(ax)[3:] == ["camp 0 (4)", "camp 1 (4)", "in no camp (1)"]


def test_votes_with_no_camp_at_all(ax):
    G = assembly(members=30)
    nsp.draw_biadjacency(G, [{node} for node in range(60)], ax=ax)
    assert ax.images[0].get_array().shape[:2] == (60, 120)
