"""The invented assembly holds what its docstring says, and the analyses find just that."""

import networkx as nx
import pandas as pd
import pytest

import nx_signed_projection as nsp


@pytest.mark.parametrize("seed", range(5))
def test_the_planted_patterns_are_found(seed):
    G = nsp.example_assembly(seed)
    parties = nx.utils.groups(nx.get_node_attributes(G, "party"))
    camps = nsp.find_camps(G, seed=seed)
    assert camps.communities() == [parties["Left"], parties["Right"], parties["Rural"]]
    assert camps.n_levels == 1
    changes = nsp.find_changes(G, camps=camps, seed=seed)
    assert set(changes.realignments["time"].map(pd.Timestamp)) == {pd.Timestamp("2022-01-04")}
    (move,) = changes.moves.itertuples()
    assert (move.node, move.kind) == ("Ada Amberwhistle", "switch")
    assert pd.Timestamp(move.time) == pd.Timestamp("2022-06-07")
    assert len(nsp.signed_bipartite_projection(G)) == 60  # A warning would fail the test.


def test_a_seed_repeats_and_the_graph_exports(tmp_path):
    G = nsp.example_assembly()
    assert nx.utils.graphs_equal(G, nsp.example_assembly(0))
    assert not nx.utils.graphs_equal(G, nsp.example_assembly(1))
    assert len(set(nx.get_node_attributes(G, "text").values())) == 416
    nx.write_gexf(G, tmp_path / "assembly.gexf")
    assert nx.read_gexf(tmp_path / "assembly.gexf").number_of_edges() == G.number_of_edges()
