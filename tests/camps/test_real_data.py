import pytest

import nx_signed_projection as nsp

from ..known_groups import TRIAL, index, n_groups, votes_and_groups
from ..public_data import bipartite, shared_file


def camps_and_groups(name, seed=0, **options):
    votes, groups = votes_and_groups(name)
    return nsp.find_camps(votes, seed=seed, **options), groups


@pytest.mark.parametrize("name", TRIAL)
def test_the_trials_figures_are_reached(name):
    camps, groups = camps_and_groups(name, depth=len(TRIAL[name]))
    for level, figure in enumerate(TRIAL[name], 1):
        assert index(groups, camps.communities(level)) >= figure - 0.03


def test_the_swiss_council_has_a_left_a_centre_and_a_right():
    camps, groups = camps_and_groups("swiss", depth=1)
    found = {frozenset(groups[list(camp)]) for camp in camps.communities()}
    assert found >= {frozenset({"V"}), frozenset({"C", "RL", "BD", "GL"})}


def test_no_faint_faction_is_cut_from_a_camp_with_a_blurred_border():
    divisions = camps_and_groups("polis-brexit")[0].divisions.query("level > 0")
    faint = divisions.query("p_value <= 0.05 and strength < 1.5")
    assert set(faint.parts) == {1}


def test_filmtrusts_division_is_called_faint():
    assert "The division is faint" in str(nsp.find_camps(bipartite("filmtrust"), depth=1, seed=0))


@pytest.mark.parametrize("seed", range(3))
def test_the_small_cases(seed):
    camps, groups = camps_and_groups("short_survey", seed)
    assert (n_groups(camps), round(index(groups, camps.communities()), 2) >= 0.85) == (2, True)

    camps, groups = camps_and_groups("five_parties", seed)
    assert index(groups, camps.communities(3)) == 1

    assert "null='item'" in str(camps_and_groups("keyed_scale", seed)[0])
    camps, groups = camps_and_groups("keyed_scale", seed, null="item")
    assert round(index(groups, camps.communities()), 2) >= 0.95

    camps, groups = camps_and_groups("straightliners", seed)
    assert n_groups(camps, 3) == 2
    assert camps.to_pandas().confidence[groups.str.startswith("all")].max() < 0.7

    camps, _ = camps_and_groups("lone_dissenter", seed)
    assert (n_groups(camps), "Unlike their camp (1)" in str(camps)) == (1, True)

    G = nsp.read_signed_edgelist(shared_file("cases/camps/two_chambers.csv"))
    camps = nsp.find_camps(G, seed=seed)
    kinds = [{(node[0], G.nodes[node]["party"]) for node in camp} for camp in camps.communities()]
    assert list(map(len, kinds)) == [1, 1, 1, 1]
    assert "cannot be compared" in " ".join(str(camps).split())
