"""What a figure for a paper needs: fixed colours, fixed places, and a choice of names."""

import networkx as nx
import numpy as np
import pytest
from matplotlib.colors import to_hex, to_rgb
from matplotlib.figure import Figure

import nx_signed_projection as nsp

from ..simulation import nested_camps


@pytest.fixture(scope="module")
def chamber():
    rng = np.random.default_rng(0)
    votes, faction = nested_camps(rng.random((90, 80)) < 0.9, rng)
    P = nsp.signed_bipartite_projection(votes)
    nx.set_node_attributes(P, dict(enumerate(np.where(faction < 2, "Hill", "Shore"))), "party")
    return votes, P, nsp.find_camps(votes, seed=0)


def keys(draw, *arguments, **options):
    legend = draw(*arguments, ax=Figure().subplots(), **options).get_legend()
    pairs = zip(legend.texts, legend.legend_handles, strict=True)
    return {text.get_text().rpartition(" (")[0]: to_hex(own.get_mfc()) for text, own in pairs}


@pytest.mark.parametrize("draw", [nsp.draw_network, nsp.draw_adjacency])
def test_a_party_keeps_its_colour_when_it_is_outgrown(chamber, draw):
    P = chamber[1]
    for party in "Hill", "Shore":
        few = [node for node in P if P.nodes[node]["party"] != party or node % 4 == 0]
        found = keys(draw, P.subgraph(few), color_by="party", palette={"Hill": "red", "Shore": "b"})
        assert (found["party: Hill"], found["party: Shore"]) == ("#ff0000", "#0000ff")


@pytest.mark.parametrize("draw", [nsp.draw_network, nsp.draw_adjacency, nsp.draw_biadjacency])
def test_factions_are_shades_of_their_camp(chamber, draw):
    votes, P, camps = chamber
    data = votes if draw is nsp.draw_biadjacency else P
    found = keys(draw, data, camps, palette={0: "red", "1.1": "black"})
    assert found["faction 1.1"] == "#000000"
    shades = [to_rgb(found[f"faction 0.{own}"]) for own in (0, 1)]
    assert shades[0] != shades[1]
    assert all(red > green == blue for red, green, blue in shades)


def test_the_layout_is_the_pictures_and_names_can_be_chosen(chamber):
    _, P, camps = chamber
    pos = nsp.signed_layout(P, camps)
    ax = nsp.draw_network(P, camps, labels={3: "$Ann$"}, legend=False, ax=Figure().subplots())
    np.testing.assert_allclose(ax.collections[1].get_offsets(), [pos[node] for node in P])
    assert ([text.get_text() for text in ax.texts], ax.get_legend()) == (["$Ann$"], None)
    assert not nsp.draw_network(P, labels=False, ax=Figure().subplots()).texts
    assert not np.allclose(nsp.signed_layout(P, camps, seed=1)[0], pos[0])


def test_a_wrong_palette_is_named(chamber):
    with pytest.raises(nsp.InputError, match="'Hill' the colour 'reed'"):
        keys(nsp.draw_network, chamber[1], palette={"Hill": "reed"})
    with pytest.warns(nsp.SignedProjectionWarning, match="names no group .* 'Shore'"):
        keys(nsp.draw_network, chamber[1], color_by="party", palette={"hill": "red"})
