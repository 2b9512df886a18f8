"""What `find_camps` makes of votes with a known truth."""

import numpy as np
import pandas as pd
import pytest
from scipy import linalg

import nx_signed_projection as nsp

from ..known_groups import index, n_groups, placed_rightly
from ..simulation import nested_camps, several_camps, signs


def blocs(sizes, n_items, rng, loyalty=0.92):
    """The first two blocs are opposed on every item."""
    views = rng.choice([-1, 1], (len(sizes), n_items))
    views[1:2] = -views[0]
    votes = np.repeat(views, sizes, axis=0)
    return votes * np.where(rng.random(votes.shape) < loyalty, 1, -1)


@pytest.mark.parametrize("k", [2, 3, 5, 8])
def test_equal_camps_stand_side_by_side(k):
    rng = np.random.default_rng(k)
    B, truth = several_camps(rng.random((40 * k, 90)) < 0.7, k, rng, 2.5, 1)
    camps = nsp.find_camps(B, seed=0)
    assert n_groups(camps) == n_groups(camps, 3) == k
    assert index(truth, camps.communities()) > 0.95


def test_factions_come_inside_their_camps():
    B, faction = nested_camps(np.ones((160, 120)), np.random.default_rng(0))
    camps = nsp.find_camps(B, seed=0)
    assert index(faction // 2, camps.communities()) == 1
    assert index(faction, camps.communities(2)) > 0.95
    table, upper = camps.to_pandas(2), camps.to_pandas()
    assert sorted(set(table.camp)) == ["0.0", "0.1", "1.0", "1.1"]
    assert (table.camp.str[0] == upper.camp).all()
    assert (table.runner_up.str[0] == upper.camp).all()
    assert camps.n_levels == 2
    assert camps.communities(9) == camps.communities(2)
    assert camps.divisions.parts.to_dict() == {"all": 2, "0": 2, "1": 2} | dict.fromkeys(
        set(table.camp), 1
    )
    assert nsp.find_camps(B, depth=1, seed=0).communities(2) == camps.communities()


def test_a_centre_bloc_is_a_camp_and_is_not_cut_in_two():
    rng = np.random.default_rng(0)
    bloc = np.repeat([0, 1, 2], 40)
    # Mostly one wing stands alone; now and then both stand against the centre.
    views = np.array([[1, -1, -1], [1, 1, -1]] * 5 + [[1, -1, 1]] * 2).T
    views = np.tile(views, 10) * rng.choice([-1, 1], 120)
    B = signs(np.ones((120, 120)), 3.5 * views[bloc], rng)
    assert index(bloc, nsp.find_camps(B, seed=0).communities()) == 1


def test_max_camps_leaves_the_rest_to_the_factions():
    rng = np.random.default_rng(0)
    B, truth = several_camps(np.ones((120, 80)), 4, rng, 3)
    camps = nsp.find_camps(B, max_camps=2, seed=0)
    assert n_groups(camps) == 2
    assert index(truth, camps.communities(3)) == 1
    assert nsp.find_camps(B, max_camps=1, seed=0).divisions.outcome.tolist() == ["max_camps is 1"]


def test_a_confidence_is_the_share_that_is_right():
    rng, placed = np.random.default_rng(0), []
    for seed in range(8):
        B, truth = several_camps(rng.random((500, 40)) < 0.4, 2, rng, 1.2, 1)
        placed.append(placed_rightly(truth, nsp.find_camps(B, depth=1, max_camps=2, seed=seed)))
    table = pd.concat(placed, ignore_index=True)
    bins = table.groupby(pd.cut(table.confidence, [0, 0.7, 0.9, 1]), observed=False).mean()
    assert bins.right.tolist() == pytest.approx(bins.confidence.tolist(), abs=0.05)


def test_habit_makes_camps_only_under_the_item_null_and_both_say_so():
    rng = np.random.default_rng(0)
    side = rng.choice([-1, 1], 200)
    B = signs(np.ones((200, 24)), rng.normal(0, 1, 24) + 1.5 * side[:, None], rng)
    local, item = (nsp.find_camps(B, null=null, seed=0) for null in ("local", "item"))
    assert n_groups(local) == 1
    assert index(side, item.communities()) > 0.95
    for camps in (local, item):
        assert "just in how often they say yes" in " ".join(str(camps).split())
    assert "null='item', which finds 2 camps" in " ".join(str(local).split())
    assert "how often" not in str(nsp.find_camps(blocs([20, 20], 30, rng), null="item", seed=0))


def test_those_who_always_say_yes_make_no_camp_and_are_unsure():
    B = np.vstack([blocs([30, 30], 40, np.random.default_rng(0)), np.ones((15, 40))])
    camps = nsp.find_camps(B, seed=0)
    assert n_groups(camps, 3) == 2
    assert camps.to_pandas().confidence[60:].max() < 0.8 < camps.to_pandas().confidence[:60].min()


@pytest.mark.parametrize("seed", range(20))
def test_a_lone_dissenter_is_named_and_makes_no_camp(seed):
    camps = nsp.find_camps(blocs([50, 1], 40, np.random.default_rng(seed)), seed=seed)
    assert n_groups(camps) == 1
    assert "Unlike their camp (1):\n  50: opposes the others" in str(camps)


@pytest.mark.parametrize("bridge", ["none", "a few ties", "a member of both", "a joint vote"])
def test_chambers_that_share_hardly_anything_are_divided_separately(bridge):
    rng = np.random.default_rng(0)
    B = linalg.block_diag(blocs([22, 20], 60, rng), blocs([9, 7], 50, rng))
    if bridge == "a few ties":
        B[[0, 25, 44], [70, 80, 3]] = 1
    elif bridge == "a member of both":
        B[0, 60:85] = B[42, 60:85]
    elif bridge == "a joint vote":
        B[42:, 0] = 1
    camps = nsp.find_camps(B, seed=0)
    assert index(np.repeat(range(4), [22, 20, 9, 7]), camps.communities()) == 1
    assert camps.to_pandas().groupby("camp").runner_up.first().tolist() == ["1", "0", "3", "2"]
    assert camps.divisions.query("level == 0")["size"].to_dict() == {"part 0": 42, "part 1": 16}
    assert "cannot be compared" in " ".join(str(camps).split())


def test_terms_that_share_many_members_are_one_part():
    B = blocs([30, 30], 100, np.random.default_rng(0))
    B[0::3, :50] = B[1::3, 50:] = 0
    assert index(np.repeat([0, 1], 30), nsp.find_camps(B, seed=0).communities()) == 1


def test_the_summary_names_parties_issues_and_those_between():
    B = blocs([20, 15], 60, np.random.default_rng(0), loyalty=0.97)
    B[0, :24] = B[-1, :24]
    votes = pd.DataFrame(B).add_prefix("bill ").assign(Ports=[1] * 20 + [-1] * 15, Peace=1)
    votes.insert(0, "party", ["Hill"] * 19 + ["Shore"] * 16)
    votes.insert(0, "name", [f"Seat {number}" for number in range(35)])
    camps = nsp.find_camps(nsp.read_signed_matrix(votes), seed=0)
    text = str(camps)
    assert text.startswith("2 camps, of 20 and 15 members.\nThe division is sharp.")
    assert "Camp 0 (Hill): 20 members\n  By party: Hill (19), Shore (1)" in text
    assert "Between camps (1):\n  Seat 0 (Hill): " in text
    assert "vote with another (1):\n  Seat 19 (Shore): votes with Hill on " in text
    assert "100% of 20      0% of 15" in text
    assert text.endswith("Common ground (votes for, of those cast):\n    100% of 35    Peace")
    assert "Hill (19), Shore (1)" in camps._repr_html_()
