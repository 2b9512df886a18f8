"""Samples of a long record's items must lose no camp, and make none."""

import numpy as np
import pandas as pd
from scipy import stats

import nx_signed_projection as nsp
from nx_signed_projection._camps import thinning

from ..known_groups import index
from ..simulation import habits_alone, nested_camps


def test_a_long_record_is_sampled_and_everyone_is_placed_by_all_their_votes():
    rng = np.random.default_rng(0)
    ties = rng.random((60, 3000)) < 0.9
    ties[:8, 60:] = False  # The sample holds only a dozen of their votes.
    B, factions = nested_camps(ties, rng)
    camps, again = (nsp.find_camps(B, seed=0, n_jobs=n) for n in (1, 2))
    assert "on a sample" in " ".join(str(camps).split())
    assert index(pd.Series(factions), camps.communities(2)) == 1
    assert camps.to_pandas(2).equals(again.to_pandas(2))


def test_the_test_on_a_sample_is_valid_whatever_the_pilot_says(monkeypatch):
    monkeypatch.setattr(thinning, "_STRONG", 0)
    rng = np.random.default_rng(0)
    found = [nsp.find_camps(habits_alone(12, 500, rng), depth=1, seed=rng) for _ in range(80)]
    assert all(camps._parts[0].n_items_tested for camps in found)
    for level in (0.05, 0.3):
        n_below = sum(camps.divisions.p_value.iloc[0] <= level for camps in found)
        assert n_below <= stats.binom.ppf(0.999, len(found), level)


def test_unanimous_items_change_nothing():
    B = nested_camps(np.ones((40, 60)), np.random.default_rng(0))[0]
    plain, padded = (
        nsp.find_camps(own, depth=1, seed=0)
        for own in (B, np.pad(B, ((0, 0), (0, 500)), constant_values=1))
    )
    assert padded.divisions.equals(plain.divisions)
    assert padded.to_pandas().confidence.equals(plain.to_pandas().confidence)


def test_a_party_that_sat_briefly_is_not_lost_to_the_sample():
    rng, party = np.random.default_rng(0), np.repeat([0, 1, 2], [12, 12, 10])
    B = rng.choice([-1, 1], (3, 4000))[party] * rng.choice([1, -1], (34, 4000), p=[0.97, 0.03])
    B[24:, 200:] = 0
    for seed in range(8):
        assert set(range(24, 34)) in nsp.find_camps(B, seed=seed).communities(2)
