"""The warning that the null took the main split for habit."""

import numpy as np
import pytest

import nx_signed_projection as nsp
from nx_signed_projection._projection.habits import SPLIT_IS_HABIT
from nx_signed_projection._support.errors import collected_warnings

from ..known_groups import votes_and_groups
from ..public_data import court
from ..simulation import habits_alone, signs


def warned(B, function=nsp.signed_projection_links, **options):
    with collected_warnings(silently=True) as said:
        function(B, **options)
    return [message for message in said if message.startswith(SPLIT_IS_HABIT)]


def one_side_says_yes():
    rng = np.random.default_rng(0)
    logits = np.repeat([[4], [-0.5]], 15, axis=0) + rng.normal(0, 1, 400)
    return signs(np.ones(logits.shape), logits, rng)


@pytest.mark.parametrize("function", [nsp.signed_projection_links, nsp.pair_tests])
@pytest.mark.parametrize("null", ["local", "conditional"])
def test_the_advice_works(function, null):
    B = one_side_says_yes()
    [message] = warned(B, function, null=null)
    assert "of the 435 pairs." in message
    assert "null='item'" in message
    assert len(nsp.signed_projection_links(B, null="item")) > 435 / 2


def test_it_is_quiet_where_the_advice_would_not_help():
    B = one_side_says_yes()
    assert not warned(B, null="item")
    assert not warned(B, given=[range(15), range(15, 30)])
    assert not warned(B[:, :6])
    assert not warned(habits_alone(40, 500, np.random.default_rng(0)))


def test_michigans_senate_but_not_its_house():
    B, groups = votes_and_groups("michigan")
    is_senator = groups.str.endswith("Sen").to_numpy()
    assert "66 of the 703 pairs." in warned(B[is_senator])[0]
    assert "95 of the 703 pairs." in warned(B[is_senator], null="conditional")[0]
    assert not warned(B[~is_senator])
    [message] = warned(B)
    assert "703 pairs in the separate part" in message


@pytest.mark.parametrize("name", ["S108", "H119", "sejm", "swiss", "polis-brexit", "court"])
def test_ordinary_data(name):
    assert not warned(court() if name == "court" else votes_and_groups(name)[0])
