import sys

import networkx as nx
import numpy as np
import pytest
from matplotlib.figure import Figure

import nx_signed_projection as nsp
from nx_signed_projection._pictures import plots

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
    monkeypatch.setattr(plots, "_MOST_PIXELS", 2)
    P = nsp.signed_bipartite_projection(assembly())
    image = np.asarray(nsp.draw_adjacency(P, ax=ax).images[0].get_array())
    assert np.sign(image[..., 2] - image[..., 0]).tolist() == [[1, -1], [-1, 1]]


def test_a_lone_link_among_many_nodes_stays_visible(ax):
    G = nx.empty_graph(1500)
    G.add_edge(10, 900, sign=-1)
    assert nsp.draw_adjacency(G, ax=ax).images[0].get_array()[..., 1].min() < 0.4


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
    monkeypatch.setattr(plots, "_MOST_DRAWN_LINKS", 1)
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
