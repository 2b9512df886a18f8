"""`find_camps` as a function: its result's shape, edge cases, errors and repeatability."""

import copy
import pickle

import joblib
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import nx_signed_projection as nsp
from nx_signed_projection._camps import pooled
from nx_signed_projection._support import memory

from ..helpers import assembly, layer, quiet, random_matrix, to_matrix
from ..simulation import nested_camps


@pytest.fixture(scope="module")
def votes():
    return nested_camps(np.ones((90, 70)), np.random.default_rng(0))[0]


def assert_same(first, second):
    pd.testing.assert_frame_equal(first.to_pandas(3), second.to_pandas(3), check_exact=True)
    pd.testing.assert_frame_equal(first.divisions, second.divisions, check_exact=True)


@quiet
@pytest.mark.parametrize("null", ["local", "item"])
def test_any_matrix_gives_nested_partitions_and_a_summary(null):
    rng = np.random.default_rng(0)
    for seed in range(150):
        B = random_matrix(rng, 25, 20)
        B *= rng.random(B.shape) < rng.choice([0.1, 0.4, 1])
        camps, has_tie = nsp.find_camps(B, null=null, alpha=0.3, seed=seed, n_jobs=1), B.any(axis=1)
        above = [set(range(len(B)))]
        for level in (1, 2, 3):
            sets, table = camps.communities(level), camps.to_pandas(level)
            assert sorted(node for own in sets for node in own) == list(range(len(B)))
            assert all(any(own <= larger for larger in above) for own in sets)
            assert sets[table.camp.nunique() :] == [{node} for node in np.flatnonzero(~has_tie)]
            assert table.camp.notna().tolist() == has_tie.tolist()
            assert table.confidence[has_tie].between(0, 1).all()
            assert table.n_ties.tolist() == np.count_nonzero(B, axis=1).tolist()
            assert set(table.runner_up.dropna()) <= set(table.camp)
            assert not (table.runner_up == table.camp)[has_tie].any()
            above = sets
        assert "nan" not in str(camps).split() + camps._repr_html_().split()


@quiet
@pytest.mark.parametrize(
    ("B", "reason"),
    [
        ([[1, -1, 1]], "only one member"),
        ([[1], [-1], [1], [-1], [1]], "only one item"),
        ([[1, 1, 0], [0, 1, 1]] * 4, "nobody disagrees"),
        ([[1, -1, 1, -1]] * 6, "identical"),
        ([[1, -1] * 9, [-1, 1] * 9, [1, -1] * 9], "at least four members"),
        (np.where(np.tri(6), 1, -1), "only these very answers"),
    ],
)
def test_one_camp_comes_with_the_reason(B, reason):
    camps = nsp.find_camps(np.array(B), seed=0)
    assert camps.communities() == [set(range(len(B)))]
    assert camps.to_pandas().confidence.eq(1).all()
    assert camps.to_pandas().runner_up.isna().all()
    assert camps.divisions.p_value.tolist() == [1]
    assert reason in str(camps)


def test_no_ties_at_all():
    camps = nsp.find_camps(np.zeros((2, 3)))
    assert camps.communities() == [{0}, {1}]
    assert camps.divisions.empty
    assert "nobody voted" in str(camps)


def test_every_form_of_input_gives_one_answer_and_stays_as_it_was():
    G = assembly()
    before, B = copy.deepcopy(G), to_matrix(G)
    renamed = nx.Graph([(u, v, {"vote": sign}) for u, v, sign in G.edges(data="sign")])
    expected = nsp.find_camps(G, seed=0)
    for form in (B, sparse.coo_array(B), pd.DataFrame(B)):
        assert_same(nsp.find_camps(form, seed=0), expected)
    assert nsp.find_camps(renamed, layer(G), sign="vote").communities() == expected.communities()
    assert nx.utils.graphs_equal(G, before)


@pytest.mark.parametrize("backend", ["threading", "loky"])
def test_a_seed_repeats_for_any_workers(votes, backend):
    camps = nsp.find_camps(votes, n_jobs=1)
    with joblib.parallel_config(backend=backend):
        assert_same(nsp.find_camps(votes, seed=camps.seed, n_jobs=2), camps)
    other = nsp.find_camps(votes, seed=camps.seed + 1)
    assert other.divisions.strength.iloc[0] != camps.divisions.strength.iloc[0]


def test_a_pickle_is_whole(votes):
    camps = nsp.find_camps(votes, seed=0)
    stored, sets = pickle.loads(pickle.dumps((camps, camps.communities(2))))
    assert_same(stored, camps)
    assert (str(stored), sets) == (str(camps), camps.communities(2))


def test_the_bar_ends_full(votes, capsys):
    nsp.find_camps(votes, seed=0, progress=True)
    assert "Finding camps: 100%" in capsys.readouterr().err
    nsp.find_camps(votes, seed=0)
    assert "Finding" not in capsys.readouterr().err


def test_an_interrupt_abandons_the_remaining_draws(votes, monkeypatch):
    calls = []

    def interrupted(*_):
        calls.append(1)
        if len(calls) == 20:
            raise KeyboardInterrupt
        return 1e9 if len(calls) == 1 else 1.0

    monkeypatch.setattr(pooled, "largest_square", interrupted)
    with pytest.raises(KeyboardInterrupt):
        nsp.find_camps(votes, alpha=1e-5, n_jobs=2)
    assert len(calls) < 50


def test_too_many_ties_are_refused(monkeypatch):
    B = np.random.default_rng(0).choice([-1, 1], (1000, 400))
    monkeypatch.setattr(memory, "available_bytes", lambda: 40 << 20)
    with pytest.raises(nsp.TooLargeError, match="camps in 400,000 ties"):
        nsp.find_camps(B)


@pytest.mark.parametrize(
    "options",
    [
        *({"null": "global"}, {"null": None}, {"alpha": 1}, {"alpha": 1e-9}, {"depth": 0}),
        *({"max_camps": 0}, {"seed": "a"}, {"n_jobs": 0}, {"progress": "yes"}),
    ],
    ids=str,
)
def test_a_bad_argument_is_named(options):
    with pytest.raises(nsp.InputError, match=f"{next(iter(options))}="):
        nsp.find_camps(assembly(), **options)


def test_a_bad_level_and_a_projection_are_refused():
    with pytest.raises(nsp.InputError, match="level=0"):
        nsp.find_camps(assembly()).communities(0)
    with pytest.raises(nsp.InputError, match="within one layer"):
        nsp.find_camps(nsp.signed_bipartite_projection(assembly()))


def test_names_cannot_command_a_terminal_or_a_notebook():
    hostile = "\x1b[31m\x9b\u202e\u200f<b>"
    votes = (
        pd.DataFrame(to_matrix(assembly())).add_prefix(hostile).rename(lambda n: f"{hostile}{n}")
    )
    camps = nsp.find_camps(votes, seed=0)
    assert r"\x1b[31m\x9b\u202e<b>" in str(camps)
    assert str(camps).isascii()
    assert "<b>" not in camps._repr_html_()
