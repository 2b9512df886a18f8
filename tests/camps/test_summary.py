"""The summary must not say more than the result holds."""

import re

import numpy as np
import pandas as pd
from scipy import linalg

import nx_signed_projection as nsp
from nx_signed_projection._report.item_data import item_data
from nx_signed_projection._report.tables import item_table

from ..simulation import signs
from .test_planted import blocs


def told(B, **options):
    return " ".join(str(nsp.find_camps(B, seed=0, **options)).split())


def test_a_bell_curve_is_no_sharp_division():
    rng = np.random.default_rng(0)
    B = signs(np.ones((400, 100)), np.outer(rng.normal(size=400), rng.normal(0, 2.5, 100)), rng)
    text = told(B, depth=1)
    assert ("is sharp" in text, "A gap parts" in text) == (False, False)


def test_undivided_parts_and_scraps_are_not_counted_as_found():
    rng = np.random.default_rng(0)
    scraps = [np.array([[1], [-1], [1], [-1]])] * 30
    text = told(linalg.block_diag(blocs([50, 40], 30, rng), blocs([20], 30, rng), *scraps))
    assert text.startswith("2 camps, of 50 and 40 members, and 1 separate part with no division.")
    assert "120 members, set apart in 30 small groups" in text
    assert told(np.diag([1, -1, 1])).startswith("No camps: no two members voted on the same item.")


def test_with_many_camps_no_vote_is_lost_from_the_tables():
    rng = np.random.default_rng(0)
    B = linalg.block_diag(*(blocs([8, 6], 30, rng, 0.97) for _ in range(14)))
    camps = nsp.find_camps(B, depth=1, seed=0)
    assert str(camps).startswith("28 camps, of 6 to 8 members.")
    expected = nsp.item_summary(B, camps.communities())
    pd.testing.assert_frame_equal(item_table(camps._description()), expected)
    items = item_data(camps._description())["groupings"]["camps"]
    assert np.sum([own["yes"] for own in items], axis=0).tolist() == (B > 0).sum(axis=0).tolist()


def test_a_small_camp_can_deny_common_ground():
    B = blocs([40, 40, 4], 60, np.random.default_rng(0), 0.98)
    votes = pd.DataFrame(B).assign(Tolls=[1] * 80 + [-1] * 4, Peace=1)
    common_ground = told(votes).partition("Common ground")[2]
    assert ("Peace" in common_ground, "Tolls" in common_ground) == (True, False)


def test_a_limit_that_stops_the_search_is_named():
    B = blocs([15] * 4, 80, np.random.default_rng(0))
    assert "as many camps as max_camps allows" in told(B, max_camps=3)
    assert told(B, max_camps=1).startswith("Left undivided, as asked")
    assert "max_camps" not in told(B)


def test_a_camp_of_coin_flippers_is_flagged():
    rng = np.random.default_rng(0)
    B = np.vstack([blocs([100, 0, 100], 100, rng), rng.choice([-1, 1], (25, 100))])
    assert re.search("camp 2 agree with each other (49|50|51)% of the time", told(B))


def test_nobody_is_said_to_be_past_the_middle():
    B = blocs([30, 30], 100, np.random.default_rng(0), 0.97)
    B[0, :48] = B[-1, :48]
    assert "Between camps (1): 0: about midway between camp" in told(B)
