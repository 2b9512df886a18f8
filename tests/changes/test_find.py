"""`find_changes`, on histories whose changes are known."""

import pickle

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import stats

import nx_signed_projection as nsp
from nx_signed_projection._changes.scan import Series
from nx_signed_projection._changes.shuffling import DayShuffler
from nx_signed_projection._significance.workers import workers

from ..histories import history, score
from ..public_data import shared_file


def small(kind, seed=0, **options):
    options = {"n_seats": 60, "n_days": 160, "n_switchers": 2, "unity": 2.6} | options
    return history(np.random.default_rng(seed), kind, **options)


def as_graph(truth):
    """With parties, and with dates from the start of 2020."""
    dates = np.datetime64("2020-01-01") + truth.days
    [G] = nsp.split_by_period(truth.votes, [], time=dates).values()
    nx.set_node_attributes(G, {row: "ABCD"[own] for row, own in enumerate(truth.party)}, "party")
    return G


@pytest.fixture(scope="module")
def found():
    truth = small("sides")
    G = as_graph(truth)
    return truth, G, nsp.find_changes(G, by="party", seed=0)


@pytest.mark.parametrize("kind", ["none", "sides", "short", "split", "return"])
def test_invented_histories(kind):
    truth = small(kind, n_days=240)
    scores = score(nsp.find_changes(truth.votes, time=truth.days, seed=0), truth)
    for name in ("switches", "realignments"):
        assert scores[name] == scores[f"{name} dated"] == scores[f"{name} found"]


def test_the_rates_are_plain_counts(found):
    truth, _, changes = found
    views = {}
    for name, rows in changes.blocs.items():
        n_for, n_against = ((truth.votes[sorted(rows)] == sign).sum(axis=0) for sign in (1, -1))
        views[name] = 1 * (n_for >= 2 * n_against) - (n_against >= 2 * n_for)
    is_contested = np.ptp(list(views.values()), axis=0) == 2
    dates = np.datetime64("2020-01-01") + truth.days
    assert len(changes.realignments) >= 2
    for shift in changes.realignments.itertuples():
        product = views[shift.bloc] * views[shift.other] * is_contested
        sides = product[dates < shift.time], product[dates >= shift.time]
        expected = [np.mean(side[side != 0] > 0) for side in sides]
        assert [shift.before, shift.after] == pytest.approx(expected, abs=0.01)
        own = changes.agreement().query("bloc == @shift.bloc and other == @shift.other")
        assert own.agreement.tolist() == [shift.before, shift.after]
    assert len(changes.agreement("month")) == 6 * 6


def test_the_periods_split_the_data(found):
    truth, G, changes = found
    graphs = nsp.split_by_period(G, changes.periods)
    assert [period.left for period in graphs][1:] == list(changes.realignments.time.unique())
    assert sum(own.number_of_edges() for own in graphs.values()) == np.count_nonzero(truth.votes)


def test_a_seed_repeats_and_a_pickle_is_whole(found):
    _, G, changes = found
    again = pickle.loads(pickle.dumps(nsp.find_changes(G, by="party", seed=0, n_jobs=1)))
    assert again.moves.equals(changes.moves)
    assert again.realignments.equals(changes.realignments)
    assert str(again) == str(changes)
    assert "1 realignment and 2 switches in 160 days" in str(changes)


def test_the_score_is_a_likelihood_ratio_and_the_test_holds_its_level():
    """Days differ greatly in their rates, which a test of single votes would take for change."""
    rng, n_passed = np.random.default_rng(0), 0
    with workers(1) as team:
        for seed in range(200):
            trials = rng.integers(1, 20, (1, 60))
            hits = rng.binomial(trials, rng.beta(0.5, 0.5, trials.shape))
            series = Series.of(np.arange(60), hits, trials, 1.0, 10)
            n_passed += DayShuffler(seed, team).p_value(series, (), 0.1) < 1
    assert stats.binomtest(n_passed, 200, 0.1).pvalue > 0.01

    hits, trials = np.repeat([[1, 3]], 10, axis=1), np.full((1, 20), 4)
    ratio = stats.chi2_contingency([[10, 30], [30, 10]], correction=False, lambda_=0).statistic
    assert Series.of(np.arange(20), hits, trials, 1.0, 10).score() == pytest.approx(ratio / 2)


def test_one_person_under_two_ids(found):
    truth, G, _ = found
    (row, day), G = truth.switches[0], G.copy()
    G.add_node("new", bipartite=0, party="BA"[truth.party[row]], person="x")
    G.nodes[row]["person"] = "x"
    for item, own in list(G[row].items()):
        if G.nodes[item]["date"] >= pd.Timestamp("2020-01-01") + pd.Timedelta(days=day):
            G.add_edge("new", item, **own)
            G.remove_edge(row, item)
    assert len(nsp.find_changes(G, by="party", seed=0).moves) == 1
    changes = nsp.find_changes(G, by="party", identity="person", seed=0)
    assert "new" in changes.moves.node.tolist()
    assert ", then " in str(changes)


def test_too_few_days_and_undated_items(found):
    truth, *_ = found
    changes = nsp.find_changes(truth.votes, time=truth.days // 20, seed=0)
    assert str(changes).startswith("Too few time points to look for change: the votes fall on 8")
    assert changes.moves.empty
    assert len(changes.periods) == 1
    with pytest.warns(nsp.SignedProjectionWarning, match="for want of a date: 3 items"):
        nsp.find_changes(truth.votes, time=[None] * 3 + [*truth.days[3:] // 20], seed=0)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"time": "day"}, "No item has a date under 'day'"),
        ({"by": "club"}, "No node has the attribute 'club'"),
        ({"subject": "bill"}, "No item has a subject under 'bill'"),
        ({"by": {0: "A"}}, "must name an attribute"),
        ({"identity": "party"}, "second votes on the same items"),
        ({"camps": [{0}]}, "what find_camps returned"),
        ({"alpha": 1e-9}, "too small"),
    ],
)
def test_bad_arguments(found, options, message):
    with pytest.raises(nsp.InputError, match=message):
        nsp.find_changes(found[1], **options)


def test_the_chart_marks_the_changes_and_text_stays_text(found):
    G = found[1].copy()
    for node, party in found[1].nodes(data="party"):
        if party == "D":
            G.nodes[node]["party"] = "$\\frac{\x1b[31m$"
    changes = nsp.find_changes(G, by="party", seed=0)
    assert "\\x1b[31m" in str(changes)
    ax = nsp.draw_changes(changes)
    ax.figure.canvas.draw()
    [mark] = [line for line in ax.lines if line.get_label() == "realignment"]
    assert mark.get_xdata()[0] == changes.realignments.time[0]


def dates_of(G, changes, name):
    moves = changes.moves
    return moves.time[[name in G.nodes[node].get("name", node) for node in moves.node]].tolist()


def test_canada():
    G = nsp.read_signed_edgelist(shared_file("data/canada38.csv.gz"))
    changes = nsp.find_changes(G, seed=0)
    assert changes.moves.node.tolist() == ["STRONACH, Belinda", "O'BRIEN, Pat"]
    assert changes.moves.time.astype(str).tolist() == ["2005-05-19", "2005-06-14"]
    assert "From 2005-05-10, Liberal Party of Canada and New Democratic Party" in str(changes)


def test_jeffords(tmp_path):
    for kind in ("votes", "members", "rollcalls"):
        texts = (shared_file(f"data/S{n}_{kind}.csv").read_bytes() for n in (107, 108))
        (tmp_path / kind).write_bytes(b"".join(texts))
    G = nsp.read_voteview(
        tmp_path / "votes", tmp_path / "members", item_info=tmp_path / "rollcalls"
    )
    changes = nsp.find_changes(G, seed=0)
    [day] = dates_of(G, changes, "JEFFORDS")
    assert "JEFFORDS, James Merrill (Republican, then Independent) switched" in str(changes)
    assert "long debate" not in str(changes)
    assert abs(day - pd.Timestamp("2001-06-06")).days <= 7
    assert changes.realignments.empty
    assert (changes.moves.kind == "switch").sum() <= 3


def test_blackmun():
    G = nsp.read_signed_edgelist(shared_file("data/court.csv.gz"))
    [day] = dates_of(G, nsp.find_changes(G, seed=0), "Blackmun")
    assert abs(day.year - 1979) <= 1  # A plain trial's date for a drift that took years.


def without_parties(G):
    for node in G:
        G.nodes[node].pop("party", None)
    return G


@pytest.mark.parametrize("prepare", [nx.Graph, without_parties])
def test_estonias_change_of_cabinet_is_no_ones_switch(prepare):
    G = prepare(nsp.read_signed_edgelist(shared_file("data/estonia15.csv.gz")))
    changes = nsp.find_changes(G, seed=0)
    assert changes.realignments.time[0] == pd.Timestamp("2016-11-09")
    surnames = [node.split()[-1] for node in changes.moves.node]
    assert surnames == ["Mihkelson", "Ivanova", "Ernits", "Haukanõmm"]


@pytest.mark.parametrize("prepare", [nx.Graph, without_parties])
def test_the_civil_rights_act_is_no_realignment(prepare):
    G = prepare(nsp.read_signed_edgelist(shared_file("data/senate1961.csv.gz")))
    changes = nsp.find_changes(G, subject="bill", seed=0)
    assert changes.realignments.time.nunique() <= 2
    assert not (changes.realignments.time.dt.year == 1964).any()
    assert not (changes.moves.kind == "switch").any()


@pytest.mark.parametrize("how", ["camps", "no parties", "by party", "numerals"])
def test_a_junior_partner(how):
    G = nsp.read_signed_edgelist(shared_file("cases/changes/junior_partner.csv.gz"))
    if how == "numerals":
        names = {"Oak": "I", "Elm": "II", "Ash": "III", "Fir": "NA"}
        parties = nx.get_node_attributes(G, "party")
        nx.set_node_attributes(G, {node: names[own] for node, own in parties.items()}, "party")
    by = "party" if how in ("by party", "numerals") else None
    changes = nsp.find_changes(without_parties(G) if how == "no parties" else G, by=by, seed=0)
    assert set(changes.realignments.time) == {pd.Timestamp("2021-09-13")}
    assert (len(changes.blocs), len(changes.moves)) == (4, 0)
