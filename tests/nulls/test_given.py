"""The null that knows the groups, against a list of every column that each group could have."""

import itertools
import pickle

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import stats

import nx_signed_projection as nsp

from ..helpers import edge_data, links, quiet, random_matrix, to_matrix, two_sided
from ..public_data import court, shared_file
from ..simulation import parties, raters
from .test_conditional import enumerated


def enumerated_given(B, group):
    """For each item and group, its possible columns and their chances. `group` is for each cell."""
    found = {}
    for name in np.unique(group):
        own = B * (group == name)
        kinds = 3 * np.sign(own.sum(axis=0)) + np.sign((B - own).sum(axis=0))
        for kind in np.unique(kinds):
            items = np.flatnonzero(kinds == kind)
            for item, law in zip(items, enumerated(own[:, items], "zero-deflated"), strict=True):
                found[item, name] = law
    return found


def enumerated_p(B, group, laws, i, j):
    pmf = np.ones(1)
    for item in np.flatnonzero(B[i] * B[j]):
        (first, p), (second, q) = (laws[item, group[row, item]] for row in (i, j))
        if group[i, item] == group[j, item]:
            agree = p @ (first[:, i] == first[:, j])
        else:
            agree = p @ (first[:, i, None] == second[:, j]) @ q
        pmf = np.convolve(pmf, [1 - agree, agree])
    return float(two_sided(pmf.tolist(), int((B[i] * B[j] > 0).sum()), "inclusive")[0])


def as_graph(B, party):
    G = nx.Graph()
    G.add_nodes_from((node, {"bipartite": 0, "party": own}) for node, own in party.items())
    G.add_nodes_from((f"v{item}" for item in range(B.shape[1])), bipartite=1)
    G.add_edges_from((i, f"v{a}", {"sign": B[i, a]}) for i, a in np.argwhere(B).tolist())
    return G


@pytest.fixture(scope="module")
def chamber():
    """A record so long that a caucus's pairs are far beyond any threshold."""
    return parties([12, 8, 5, 1], 4000, np.random.default_rng(0), caucus=4)


@quiet
@pytest.mark.parametrize("seed", range(40))
def test_small_cases_with_ties_absences_unanimous_groups_and_groups_of_one(seed):
    rng = np.random.default_rng(seed)
    B = random_matrix(rng, 6, 30) if seed % 2 else rng.choice([1, 1, -1, -1, 0], (6, 40))
    B = np.vstack([B, B[:1]])
    party = np.append(rng.integers(0, 3, len(B) - 1), 0)
    party[0] = 0
    group = np.tile(party[:, None], B.shape[1])
    laws, given = enumerated_given(B, group), dict(enumerate(party))
    model = nsp.fit_null_model(B, given=given)
    yes = [[p @ (c[:, i] == 1) for c, p in (laws[a, g] for a in range(B.shape[1]))]
           for i, g in given.items()]  # fmt: skip
    assert model.probabilities().positive == pytest.approx(np.array(yes), abs=1e-8)
    for pair in nsp.pair_tests(B, given=given).to_pandas().itertuples():
        assert pair.p_value == pytest.approx(enumerated_p(B, group, laws, pair.u, pair.v), rel=1e-6)
        trials = model.pair_items(pair.u, pair.v)
        excess = (trials.concordant - trials.p_agree).mean()
        assert pair.excess_agreement == pytest.approx(excess, abs=1e-9)


def test_a_member_who_changed_party_counts_where_they_sat():
    rng = np.random.default_rng(0)
    B, party = rng.choice([1, -1], (7, 80)), dict(enumerate("aaaabbb"))
    G, group = as_graph(B, party), np.tile(np.array([*party.values()])[:, None], 80)
    group[0, 50:70], group[0, 70:] = "b", ""
    for item in range(80):
        G.edges[0, f"v{item}"]["party"] = str(group[0, item])
    laws, tests = enumerated_given(B, group), nsp.pair_tests(G, given="party")
    for pair in tests.to_pandas().itertuples():
        assert pair.p_value == pytest.approx(enumerated_p(B, group, laws, pair.u, pair.v), rel=1e-6)
    P = tests.validate(alpha=0.9, correction=None)
    assert P.graph["n_regrouped"] == 1
    drawn = nsp.fit_null_model(G, given="party").sample(0)
    assert nx.get_edge_attributes(drawn, "party") == nx.get_edge_attributes(G, "party")
    assert "For 1 node whose group changed" in nsp.methods_text(P)


@pytest.mark.parametrize("parties", [("1.5", "2.5", "2.5"), ("Oak", "Elm", "")])
def test_a_files_parties_at_the_time_reach_the_null(parties, tmp_path):
    """Member 0 ends in the last of `parties`, which may be none."""
    B, lines = np.random.default_rng(0).choice([1, -1], (8, 40)), ["member,bill,vote,party"]
    for i, a in np.ndindex(B.shape):
        lines.append(f"m{i},b{a},{B[i, a]},{parties[2 if i == 0 and a > 25 else i // 4]}")
    (tmp_path / "votes.csv").write_text("\n".join(lines))
    tests = nsp.pair_tests(nsp.read_signed_edgelist(tmp_path / "votes.csv"), given="party")
    assert tests.validate(alpha=0.9, correction=None).graph["n_regrouped"] == 1


@pytest.mark.parametrize("name", ["court", "S108"])
def test_the_reference_values(name):
    if name == "court":
        G, left = court(1994, 2004), {"JPStevens", "DHSouter", "RBGinsburg", "SGBreyer"}
        given = [left, set(G.index) - left]
    else:
        votes, members = (shared_file(f"data/S108_{own}.csv") for own in ("votes", "members"))
        G, given = nsp.read_voteview(votes, members=members), "party_code"
    expected = pd.read_csv(shared_file("expected/given.csv"), dtype={"u": str, "v": str})
    expected, tests = expected[expected.data == name], nsp.pair_tests(G, given=given)
    found = tests.to_pandas()
    found = pd.concat([found, found.rename(columns={"u": "v", "v": "u"})])
    both = expected.merge(found, on=["u", "v"])
    assert len(both) == len(expected) > 30
    for column in ("log10_p", "expected_signature", "sign", "trials"):
        assert list(both[f"{column}_y"]) == pytest.approx(list(both[f"{column}_x"]), abs=1e-4)
    signs = list(links(tests.validate()).values())
    assert (signs.count(1), signs.count(-1)) == {"court": (2, 1), "S108": (18, 2)}[name]


def test_flipped_signs_and_every_way_to_give_the_groups_change_nothing(chamber):
    B, party, _ = chamber
    expected = nsp.pair_tests(B, given=party).to_pandas()
    renamed = {node: ("Independent", "nan", 0, (1, 2))[own] for node, own in party.items()}
    sets = list(nx.utils.groups(party).values())[::-1]
    for given in (renamed, pd.Series(party), sets, iter(sets)):
        assert nsp.pair_tests(B, given=given).to_pandas().equals(expected)
    G = as_graph(B, party)
    assert nsp.pair_tests(G, null="conditional", given="party").to_pandas().equals(expected)
    flipped = nsp.pair_tests(-B, given=party).to_pandas()
    pd.testing.assert_frame_equal(flipped, expected, rtol=1e-7, atol=1e-9)


@pytest.mark.parametrize("correction", ["fdr_bh", "fdr_by", "holm", "fdr_calibrated"])
def test_a_caucus_is_found_under_every_correction(chamber, correction):
    B, party, caucus = chamber
    options = {"correction": correction, "seed": 0}
    P = nsp.signed_bipartite_projection(B, given=party, n_jobs=1, **options)
    inside = set(map(frozenset, itertools.combinations(caucus.tolist(), 2)))
    found = {pair for pair, sign in links(P).items() if sign > 0}
    assert len(found & inside) > len(inside) / 2 > len(found - inside)
    stored = pickle.loads(pickle.dumps(nsp.pair_tests(B, given=party, n_jobs=2)))
    again = stored.validate(**options)
    assert (edge_data(again), again.graph) == (edge_data(P), P.graph)


def test_samples_follow_the_enumerated_law():
    B, party = np.random.default_rng(1).choice([1, 1, -1, -1, 0], (7, 12)), [0] * 4 + [1] * 3
    group = np.tile(np.array(party)[:, None], 12)
    model, rng = nsp.fit_null_model(B, given=dict(enumerate(party))), np.random.default_rng(0)
    samples = np.array([to_matrix(model.sample(rng)) for _ in range(500)])
    n_free = 0
    for (item, name), (columns, chances) in enumerated_given(B, group).items():
        drawn, is_open = samples[:, :, item] * (group[:, item] == name), chances > 1e-6
        counts = np.array([(drawn == column).all(axis=1).sum() for column in columns[is_open]])
        assert counts.sum() == 500
        if counts.size > 1:
            n_free += 1
            expected = 500 * chances[is_open] / chances[is_open].sum()
            assert stats.chisquare(counts, expected).pvalue > 1e-4
    assert n_free > 3


def test_calibration_draws_keep_each_groups_counts_and_so_the_fit(chamber):
    B, party, _ = chamber
    model = nsp.fit_null_model(B, given=party)
    matrix = model._data.matrix
    drawn = model._kind.shuffler(matrix, model._fit).draw(matrix, np.random.default_rng(0))
    assert (drawn.data != matrix.data).mean() > 0.1
    again = nsp.fit_null_model(drawn, given=party).probabilities().positive
    assert again == pytest.approx(model.probabilities().positive, abs=1e-8)


@quiet
def test_parties_alone_and_skill_alone_leave_no_links():
    rng = np.random.default_rng(0)
    draws = [parties([9, 6, 2, 1], 600, rng, habit=0.7)[:2] for _ in range(40)]
    n_linked = sum(bool(nsp.signed_projection_links(B, given=party)) for B, party in draws)
    assert stats.binomtest(n_linked, 40, 0.05, "greater").pvalue > 0.02
    B = raters(30, 600, rng)
    assert len(nsp.signed_projection_links(B, given=[range(30)])) == 0
    assert len(nsp.signed_projection_links(B, null="conditional")) > 100


def test_the_result_records_the_groups(chamber, tmp_path):
    B, party, _ = chamber
    G = as_graph(B, party | {0: None, 1: float("nan"), 2: ""})
    with pytest.warns(nsp.SignedProjectionWarning, match="leave out 3 nodes of 26, such as 0"):
        P = nsp.signed_bipartite_projection(G, given="party")
    record = {"null": "conditional", "given": "party", "n_groups": 4, "n_ungrouped": 3}
    assert record.items() <= P.graph.items()
    assert "given 4 groups (the values of party)" in nsp.methods_text(P)

    G = as_graph(B, party)
    P = nsp.signed_bipartite_projection(G, given={node: f"g{own}" for node, own in party.items()})
    assert (P.graph["given_source"], P.nodes[25][P.graph["given"]]) == ("mapping", "g3")
    assert "given_group" not in G.nodes[25]
    nsp.write_gephi(P, tmp_path / "out.gexf")
    assert nx.read_gexf(tmp_path / "out.gexf").nodes["25"]["given_group"] == "g3"
    # With the votes at hand the projection is run again, and would warn if it differed.
    assert "links passed" in nsp.methods_text(P, nsp.find_camps(G, depth=1, seed=0))


def test_camps_give_their_first_level_with_a_warning(chamber):
    B = chamber[0][:, :500]
    camps = nsp.find_camps(B, depth=2, seed=0)
    with pytest.warns(nsp.SignedProjectionWarning, match="An outsider in a camp"):
        found = nsp.pair_tests(B, given=camps).to_pandas()
    assert found.equals(nsp.pair_tests(B, given=camps.communities(1)).to_pandas())


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"given": "club"}, "No node has the attribute 'club'. They have 'bipartite', 'party'"),
        ({"given": {0: "a", "Zed": "a"}}, "given names 'Zed', which is not in the projected"),
        ({"given": {"a": {0, 1}}}, "given names 'a'"),
        ({"given": [{0, 1}, {1, 2}]}, "Node 1 is in given more than once"),
        ({"given": [{0}, {1}, {2}]}, "No two nodes are in the same"),
        ({"given": {}}, "No two nodes are in the same"),
        ({"given": ["a", "a", "b"]}, r"pass dict\(zip\(nodes, groups\)\)"),
        ({"given": {0: ["a", "b"]}}, "The group of node 0 is a list"),
        ({"given": True}, "given must be a node attribute"),
        ({"given": "party", "null": "item"}, "cannot be used with null='item'"),
        ({"given": "party", "null": "global"}, "cannot be used with null='global'"),
        ({"given": "party", "scheme": "zero-inflated"}, "needs scheme='zero-deflated'"),
    ],
)
@pytest.mark.parametrize("function", [nsp.fit_null_model, nsp.signed_bipartite_projection])
def test_bad_groups_are_refused(function, options, message):
    G = as_graph(np.array([[1, -1], [-1, 1], [1, 1]]), dict(enumerate("aab")))
    with pytest.raises(nsp.InputError, match=message):
        function(G, **options)


@pytest.mark.parametrize("is_disciplined", [True, False])
def test_an_empty_result_does_not_deny_the_ties(is_disciplined):
    B = np.random.default_rng(0).choice([1, -1], (8, 30))
    B = B[[0] * 4 + [1] * 4] if is_disciplined else B
    with pytest.warns(nsp.SignedProjectionWarning, match="may well exist") as said:
        nsp.signed_bipartite_projection(B, given=[range(4), range(4, 8)])
    assert ("votes as one" in str(said[0].message)) == is_disciplined
    assert "null=" not in str(said[0].message)


def test_a_warning_points_at_the_callers_line():
    G = nsp.example_assembly(caucus=True)
    with pytest.warns(nsp.SignedProjectionWarning, match="leave out 54 nodes") as said:
        nsp.signed_bipartite_projection(G, given="coast")
    assert said[0].filename == __file__


def test_the_example_assembly_has_a_caucus_only_if_asked():
    plain, G = nsp.example_assembly(), nsp.example_assembly(caucus=True)
    coast = set(nx.get_node_attributes(G, "coast"))
    changed = {u for u, v, sign in G.edges(data="sign") if plain.edges[u, v]["sign"] != sign}
    assert changed == coast
    G.remove_node("Ada Amberwhistle")  # She changed sides, which is a link beyond party too.
    P = nsp.signed_bipartite_projection(G, given="party")
    assert {node for node, degree in P.degree if degree} == coast
