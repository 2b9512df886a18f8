"""Pictures and exports of camps whose members have no link."""

import networkx as nx
import numpy as np
import pytest
from matplotlib import colors, pyplot

import nx_signed_projection as nsp

from ..helpers import assembly, layer


@pytest.fixture(autouse=True)
def _close_figures():
    yield
    pyplot.close("all")


@pytest.fixture(params=[0, 10], ids=["no link", "some links"])
def links_and_camps(request):
    G = assembly(members=25)
    P = nsp.signed_bipartite_projection(G)
    P.remove_edges_from(list(P.edges([n for n in layer(G) if n % 25 >= request.param])))
    return P, nsp.find_camps(G, seed=0).communities()


def legend(ax):
    return {text.get_text() for text in ax.get_legend().texts}


def test_gephi_colours_them_and_lays_them_in_their_camp(links_and_camps, tmp_path):
    P, camps = links_and_camps
    nsp.write_gephi(P, tmp_path / "out.gexf", communities=iter(camps))
    looks = dict(nx.read_gexf(tmp_path / "out.gexf", node_type=int).nodes(data="viz"))
    colours = [{tuple(looks[node]["color"].values()) for node in camp} for camp in camps]
    assert list(map(len, colours)) == [1, 1]
    assert colours[0] != colours[1]
    points = np.array([[list(looks[n]["position"].values()) for n in camp] for camp in camps])
    distances = np.linalg.norm(points[:, :, None] - points.mean(axis=1), axis=3)
    assert distances.argmin(axis=2).tolist() == [[0] * 25, [1] * 25]


@pytest.mark.parametrize("draw", [nsp.draw_network, nsp.draw_adjacency])
def test_pictures_draw_them_but_not_the_isolates_of_other_sets(links_and_camps, draw):
    P, camps = links_and_camps
    assert {"community 0 (25)", "community 1 (25)"} <= legend(draw(P, camps))
    n_isolated = nx.number_of_isolates(P)
    assert f"isolated, not drawn ({n_isolated})" in legend(draw(P, [set(own) for own in camps]))


def test_a_party_has_one_colour_in_every_picture():
    G = assembly(members=25)
    nx.set_node_attributes(G, {n: ["Oak", "Elm", "Ash"][n % 3] for n in layer(G)}, "party")
    P, camps = nsp.signed_bipartite_projection(G), nsp.find_camps(G, seed=0).communities()
    P.remove_edges_from(list(P.edges([0, 3, 6])))
    camps = [set(camp) for camp in camps]

    def party_colours(ax):
        keys = zip(ax.get_legend().texts, ax.get_legend().legend_handles, strict=True)
        return {
            text.get_text().split()[1]: colors.to_hex(key.get_markerfacecolor())
            for text, key in keys
            if text.get_text().startswith("party")
        }

    expected = party_colours(nsp.draw_network(P, camps, color_by="party"))
    assert len(set(expected.values())) == 3
    assert party_colours(nsp.draw_adjacency(P, camps, color_by="party")) == expected
    assert party_colours(nsp.draw_biadjacency(G, camps, color_by="party")) == expected
