"""Each sentence about a person, an item or an era, where it is true and where it is tempting."""

import networkx as nx
import numpy as np
import pytest
from scipy import sparse

import nx_signed_projection as nsp
from nx_signed_projection._camps.findings.dissent import Dissent
from nx_signed_projection._cli.main import main

from ..helpers import quiet
from ..public_data import shared_file
from .people import BETWEEN, CROSSING, UNLIKE, chamber, named


def test_dissent_against_a_plain_count():
    votes = np.random.default_rng(0).choice([1, -1, 0], (6, 80), p=[0.55, 0.3, 0.15])
    found = Dissent.of(sparse.csr_array(votes), np.ones((1, 80, 2), dtype=bool))
    for member, own in enumerate(votes):
        others = np.delete(votes, member, axis=0)
        n_voters = np.abs(others).sum(axis=0)
        for at, view in enumerate((1, -1)):
            has_view = (3 * (others == view).sum(axis=0) >= 2 * n_voters) & (n_voters >= 2)
            assert found.n_votes[member, 0, at] == np.count_nonzero(own[has_view])
            assert found.n_against[member, 0, at] == np.count_nonzero(own[has_view] == -view)


@pytest.mark.parametrize("kind", ["noise", "camps", "sparse", "unattached"])
def test_nobody_is_named_where_nobody_stands_out(kind):
    rng = np.random.default_rng(0)
    found = [named(chamber(n, rng, kind, habit=1.2)) for n in (5, 9, 40) for _ in range(8)]
    assert sum(any(own.values()) for own in found) <= 2


@pytest.mark.parametrize("finding", [CROSSING, BETWEEN, UNLIKE])
def test_the_planted_person_is_named_and_only_so(finding):
    found = named(chamber(40, np.random.default_rng(0), "camps", n_items=400, planted=finding))
    assert found == {CROSSING: set(), BETWEEN: set(), UNLIKE: set()} | {finding: {0}}


@pytest.mark.parametrize(("n_votes", "is_named"), [(10, False), (11, True)])
def test_a_run_of_votes_with_the_other_party_must_be_rare_among_forty(n_votes, is_named):
    """Some coin of forty gives ten heads in a row 3.8% of the time, and eleven 1.9%."""
    G = chamber(40, np.random.default_rng(0), "camps", habit=0)
    G.remove_edges_from(list(G.edges(0)))
    for item in range(n_votes):
        for node in range(40):
            side = 1 if node % 2 or node == 0 else -1
            G.add_edge(node, f"item {item}", sign=side * (-1) ** item)
    assert named(G)[CROSSING] == ({0} if is_named else set())


def test_a_habit_of_saying_no_is_no_position():
    G = chamber(30, np.random.default_rng(0), "camps")
    nx.set_edge_attributes(G, dict.fromkeys(G.edges(0), -1), "sign")
    assert not any(named(G).values())


def report(capsys, name, *words):
    assert main(["report", str(shared_file(f"cases/claims/{name}.csv")), *words]) == 0
    return " ".join(capsys.readouterr().out.split())


@pytest.mark.parametrize(
    ("name", "said", "not_said"),
    [
        ("noise_court", "No division", ["Unlike", "Clearest"]),
        ("independents", "Camp 1 (Elm)", ["vote with another"]),
        ("midway", "Zeno Quill (Oak): about midway", ["votes with", "Unlike"]),
        ("few_days", "2 camps", ["vote with another", "Between", "Unlike"]),
        (
            "switcher",
            "switched from voting with Oak to voting with Elm",
            ["of the way", "midway", "vote with another"],
        ),
        ("eight_to_one", "m8 (B): opposes the others", ["no split into camps predicts"]),
        ("zero_of_zero", "no votes m020 (abstentions: 12)", ["% of 0 ", "passe"]),
    ],
)
def test_the_cases_that_went_wrong(capsys, name, said, not_said):
    text = report(capsys, name)
    assert said in text
    assert not [words for words in not_said if words in text]


def test_without_dates_a_switcher_is_between_the_right_camps():
    G = nsp.read_signed_edgelist(shared_file("cases/claims/switcher.csv"))
    text = " ".join(str(nsp.find_camps(G, seed=0)).split())
    assert "from camp 0 (Oak) to camp 1 (Elm)" in text


@pytest.mark.parametrize("label", ["Other", "Liberty"])
def test_three_relabelled_members_lead_nobody_away(label):
    G = nsp.read_voteview(shared_file("data/H119_votes.csv"), shared_file("data/H119_members.csv"))
    camps = nsp.find_camps(G, depth=2, seed=0)
    for node in sorted(camps.communities(2)[1])[:3]:
        camps._data.nodes[node]["party"] = label
    assert "vote with another" not in str(camps)


def test_common_ground_needs_every_camp():
    votes = np.array([[1, -1] * 10 + [1, 1]] * 8 + [[-1, 1] * 10 + [1, 0]] * 8)
    assert nsp.find_camps(votes, seed=0)._description().common_ground == [20]


@quiet
@pytest.mark.parametrize("are_eras", [True, False])
def test_groups_that_never_met_are_eras(are_eras):
    votes = np.random.default_rng(0).choice([1, -1], (16, 60))
    votes[:8, 30:] = votes[8:, :30] = 0
    years = 1950 + (np.arange(60) if are_eras else np.arange(60) % 30)
    [G] = nsp.split_by_period(votes, [], time=years).values()
    text = " ".join(str(nsp.find_camps(G, seed=0)).split())
    assert ("Camps 0 and 1 are eras more than sides: 0%" in text) == are_eras
    assert ("from 1950 to 1979, and the second from 1980 to 2009" in text) == are_eras


def test_scraps_are_not_counted_as_camps():
    votes = np.zeros((22, 22), dtype=int)
    votes[:20, :20] = [[1, -1] * 10] * 10 + [[-1, 1] * 10] * 10
    votes[20:, 20:] = [[1, -1], [1, 1]]
    camps = nsp.find_camps(votes, seed=0)
    assert repr(camps) == "<Camps: 2 camps among 22 nodes, and 1 tiny separate part>"


def test_a_set_of_nodes_takes_the_order_of_the_graph():
    G = nx.relabel_nodes(chamber(12, np.random.default_rng(0), "camps"), str)
    layer = [node for node, side in G.nodes(data="bipartite") if side == 0]
    assert nsp.find_camps(G, set(layer), depth=1, seed=0).nodes == layer
