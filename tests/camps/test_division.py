"""Each sentence about a division, where it is true and where it is tempting."""

import numpy as np
import pytest
from scipy import sparse

import nx_signed_projection as nsp
from nx_signed_projection._camps.findings import division
from nx_signed_projection._camps.findings.agreement import Agreement
from nx_signed_projection._camps.groups import Group
from nx_signed_projection._support.nouns import Nouns

from .. import divisions
from ..divisions import said
from ..known_groups import votes_and_groups
from ..public_data import shared_file
from .test_planted import blocs


@pytest.mark.parametrize("name", divisions.CASES)
def test_a_sentence_is_said_where_it_is_true_and_not_where_it_is_false(name):
    n_nodes = 300 if "votes each" in name else 100
    found = divisions.rates(name, n_nodes, 3)
    for words, is_true in divisions.CASES[name][1].items():
        assert found[words] > 0 if is_true else found[words] == 0, words


def test_agreement_is_that_of_all_pairs_on_the_contested_items():
    rng = np.random.default_rng(0)
    B = rng.choice([-1, 0, 1], (7, 40), p=[0.15, 0.3, 0.55])
    contested = B[:, (B > 0).any(axis=0) & (B < 0).any(axis=0)]
    products = {True: [], False: []}
    for one, other in zip(*np.triu_indices(7, 1), strict=True):
        both = contested[one] * contested[other]
        products[bool((one < 3) == (other < 3))] += list(both[both != 0] > 0)
    found = Agreement.of(sparse.csr_array(B), [Group(np.arange(3)), Group(np.arange(3, 7))])
    assert found[:2] == pytest.approx((np.mean(products[True]), np.mean(products[False])))


@pytest.mark.parametrize(("loyalty", "grade"), [(0.95, "sharp"), (0.73, "clear"), (0.63, "faint")])
def test_the_grade_follows_the_agreement_and_ignores_unanimous_items(loyalty, grade):
    """Within and between camps, the agreement is 90% and 10%, 61% and 39%, or 53% and 47%."""
    B = blocs([60, 60], 100, np.random.default_rng(0), loyalty)
    padded = np.hstack([B, np.ones((120, 300)), -np.ones((120, 100))])
    assert f"The division is {grade}" in said(B)
    assert f"The division is {grade}" in said(padded)
    assert "leaving out 400 unanimous items" in said(padded)


def test_no_share_is_given_of_no_pairs():
    votes = sparse.csr_array(np.array([[1, 0], [0, 1], [-1, 0], [0, -1]]))
    group = Group(
        np.arange(4), strength=2.0, children=[Group(np.arange(2)), Group(np.arange(2, 4))]
    )
    assert "%" not in division.on_factions(votes, group, Nouns())


def test_opposed_factions_are_not_said_to_answer_at_random():
    rng = np.random.default_rng(0)
    opposed = divisions.beside_a_camp(80, rng, loyalty=1, are_opposed=True)
    text = said(opposed, depth=2, max_camps=2)
    assert (divisions.COIN_FLIPS in text, divisions.AT_RANDOM in text) == (True, False)
    assert divisions.AT_RANDOM in said(divisions.beside_a_camp(80, rng), depth=2)


def test_a_split_that_most_other_seeds_do_not_make_is_doubtful():
    rng = np.random.default_rng(0)
    matrices = [divisions.camps(40, rng, spread) for spread in [0.5] * 12 + [0.8] * 3]
    splits = [split for B in matrices for split in divisions.splits_by_seed(B, 4)]
    doubted = [share for is_doubtful, share in splits if is_doubtful]
    trusted = [share for is_doubtful, share in splits if not is_doubtful]
    assert min(doubted) < 0.5 < min(trusted)


def test_a_clear_split_is_not_searched_for_again(monkeypatch):
    monkeypatch.setattr("nx_signed_projection._camps.examine.is_found_again", None)
    assert "doubtful" not in said(blocs([30, 30], 60, np.random.default_rng(0)), depth=3)


def test_the_factions_of_the_tax_conversation_repeat_or_are_doubtful():
    splits = divisions.splits_by_seed(votes_and_groups("polis-taxes")[0], 4)
    assert {share for is_doubtful, share in splits if not is_doubtful} == {1}
    assert any(is_doubtful for is_doubtful, _ in splits)


@pytest.mark.parametrize(
    ("name", "read", "words"),
    [
        ("unanimous", nsp.read_signed_edgelist, "The division is sharp."),
        ("thin_camps", nsp.read_signed_edgelist, "too little power"),
        ("eight_to_one", nsp.read_signed_matrix, "against the other 8, and a camp needs at least"),
    ],
)
def test_the_small_cases(name, read, words):
    text = said(read(shared_file(f"cases/claims/{name}.csv")))
    assert (words in text, divisions.HABIT in text) == (True, False)
