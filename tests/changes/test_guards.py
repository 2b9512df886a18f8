"""Each guard of `find_changes`, on a small chamber made to need it."""

import numpy as np
import pandas as pd
import pytest

import nx_signed_projection as nsp

N_DAYS, A_DAY = 200, 4
DAYS = np.repeat(np.arange(N_DAYS), A_DAY)


class Chamber:
    """Oak opposes Elm, Ash goes its own way, and members stray from their line 3% of the time."""

    def __init__(self, sizes=(20, 20, 8)):
        self.rng = np.random.default_rng(0)
        oak, ash = self.rng.choice([1, -1], (2, DAYS.size))
        self.line = {"Oak": oak, "Elm": -oak, "Ash": ash}
        self.parties = np.repeat(list(self.line), sizes).astype(object)
        self.votes = np.array([self.line[own] for own in self.parties])
        self.bills = np.full(DAYS.size, "", dtype=object)

    def follow(self, rows, party, first, stop=N_DAYS, share=1.0):
        when = (first <= DAYS) & (stop > DAYS) & (self.rng.random(DAYS.size) < share)
        self.votes[np.ix_(rows, when)] = self.line[party][when]
        return self

    def graph(self, has_parties=True, days_apart=1):
        votes = self.votes * self.rng.choice([1, -1], self.votes.shape, p=[0.97, 0.03])
        dates = np.datetime64("2020-01-01") + days_apart * DAYS
        [G] = nsp.split_by_period(votes, [], time=dates).values()
        for row, party in enumerate(self.parties):
            G.nodes[row].update(
                {"name": f"Member {row}"} | ({"party": party} if has_parties else {})
            )
        for item, bill in enumerate(self.bills):
            G.nodes["item", item]["bill"] = bill
        return G

    def changes(self, has_parties=True, **options):
        return nsp.find_changes(self.graph(has_parties), seed=0, **options)


def days_of(table):
    return sorted({(time - pd.Timestamp("2020-01-01")).days for time in table.time})


def told(changes):
    return " ".join(str(changes).split())


@pytest.mark.parametrize("has_parties", [True, False])
@pytest.mark.parametrize("n_leavers", [3, 5, 16])
def test_people_who_cross_on_one_date_are_a_bloc(has_parties, n_leavers):
    changes = Chamber((20, 60, 20)).follow(range(n_leavers), "Elm", 120).changes(has_parties)
    assert (days_of(changes.realignments), len(changes.moves)) == ([120], 0)
    assert set(range(n_leavers)) in changes.blocs.values()


@pytest.mark.parametrize("has_parties", [True, False])
def test_people_who_cross_on_different_dates_each_switch(has_parties):
    chamber, days = Chamber(), [70, 85, 100, 115, 130]
    for row, day in enumerate(days):
        chamber.follow([row], "Elm", day)
    changes = chamber.changes(has_parties)
    assert (days_of(changes.moves), changes.moves.node.tolist()) == (days, [0, 1, 2, 3, 4])
    assert changes.realignments.empty


@pytest.mark.parametrize("by", ["party", None])
@pytest.mark.parametrize("rows", [range(40, 45), range(40, 48)])
def test_a_recorded_merger_is_one_event_and_moves_nobody_who_stayed(by, rows):
    chamber = Chamber()
    chamber.line["Ash"] = np.where(chamber.rng.random(DAYS.size) < 0.8, 1, -1) * chamber.line["Oak"]
    G = chamber.follow(range(40, 48), "Ash", 0).follow(rows, "Elm", 120).graph()
    for row in rows:
        for (_, item), tie in G[row].items():
            tie["party"] = "Elm" if DAYS[item] >= 120 else "Ash"
    changes = nsp.find_changes(G, by=by, seed=0)
    assert (days_of(changes.realignments), len(changes.moves)) == ([120], 0)


def test_nobody_moves_by_staying_put_or_by_going_with_their_party():
    chamber = Chamber((20, 20, 6)).follow(range(40, 46), "Oak", 0, share=0.7)
    changes = chamber.follow(range(42, 46), "Elm", 100).changes(by="party")
    assert (days_of(changes.realignments), len(changes.moves)) == ([100], 0)


def test_one_who_crosses_with_a_bloc_is_part_of_its_realignment():
    chamber = Chamber().follow(range(40, 48), "Oak", 0).follow([0, *range(40, 48)], "Elm", 100)
    changes = chamber.follow([1], "Elm", 130).changes(by="party")
    assert (days_of(changes.realignments), changes.moves.node.tolist()) == ([100], [1])


@pytest.mark.parametrize("by", ["party", None])
def test_people_who_join_a_new_party_one_by_one_each_switch(by):
    chamber, days = Chamber((20, 20, 0)), [50, 100, 150]
    for row, day in enumerate(days):
        chamber.follow([row], "Elm", day)
    G = chamber.graph()
    for row, day in enumerate(days):
        for (_, item), tie in G[row].items():
            tie["party"] = "Reform" if DAYS[item] >= day else "Oak"
    changes = nsp.find_changes(G, by=by, seed=0)
    assert (days_of(changes.moves), len(changes.realignments)) == (days, 0)


def test_new_members_alone_make_no_realignment():
    """Ash's first members side with Oak, and those who replace them with Elm."""
    chamber = Chamber((20, 20, 12)).follow(range(40, 46), "Oak", 0).follow(range(46, 52), "Elm", 0)
    chamber.votes[40:46, DAYS >= 100] = chamber.votes[46:, DAYS < 100] = 0
    assert chamber.changes(by="party").realignments.empty
    chamber.follow(range(40, 52), "Oak", 0, 100)
    chamber.follow(range(40, 52), "Elm", 100)
    assert days_of(chamber.changes(by="party").realignments) == [100]


def test_independents_are_a_bloc_only_if_they_vote_together():
    chamber = Chamber()
    chamber.parties[40:] = "Independent"
    assert set(chamber.changes(by="party").blocs) == {"Oak", "Elm", "Independent"}
    chamber.follow(range(40, 44), "Oak", 0).follow(range(44, 48), "Elm", 0)
    assert set(chamber.changes(by="party").blocs) == {"Oak", "Elm"}


def test_a_long_debate_counts_once_or_is_named():
    chamber = Chamber().follow(range(40, 48), "Oak", 0).follow(range(40, 48), "Elm", 90, 120)
    chamber.bills[(DAYS >= 90) & (DAYS < 120)] = "Tax Act"
    changes = chamber.changes(by="party")
    assert days_of(changes.realignments) == [90, 120]
    assert told(changes).count("From 2020") == 1
    assert "that ended on 2020-04-30" in told(changes)
    assert "a long debate on one bill can look like a change" in told(changes)
    assert chamber.changes(by="party", subject="bill").realignments.empty

    chamber.bills[(DAYS >= 108) & (DAYS < 120)] = ""
    changes = chamber.changes(by="party", subject="bill")
    assert "mostly on Tax Act" in told(changes)
    assert "long debate" not in told(changes)


def test_each_congress_has_its_own_bill_of_a_number():
    G = Chamber().follow([0], "Elm", 100).graph()
    for item in range(DAYS.size):
        G.nodes["item", item].update(bill_number="S1", label=f"{item // 4}-Senate-{item}")
    assert days_of(nsp.find_changes(G, by="party", seed=0).moves) == [100]
    for item in range(DAYS.size):
        G.nodes["item", item]["label"] = f"108-Senate-{item}"
    assert nsp.find_changes(G, by="party", seed=0).moves.empty


def test_what_is_soon_undone_is_an_episode():
    chamber = Chamber().follow([0], "Elm", 80, 120)
    changes = chamber.changes(by="party")
    assert changes.moves.kind.tolist() == ["episode", "episode"]
    assert told(changes).startswith("1 episode in 200 days")
    assert "Member 0 (Oak) had an episode from 2020-03-21 until 2020-04-30" in told(changes)
    assert told(changes).count("Member 0") == 1

    slow, G = chamber.graph(days_apart=3), chamber.graph()
    for (_, item), tie in G[0].items():
        tie["party"] = "Elm" if 80 <= DAYS[item] < 120 else "Oak"
    for data, time in (slow, "date"), (G, "date"), (chamber.graph(), DAYS):
        kinds = nsp.find_changes(data, time=time, by="party", seed=0).moves.kind
        assert kinds.tolist() == ["switch", "switch"]


@pytest.mark.parametrize(
    ("shares", "words"),
    [
        ((0, 0.42), "broke with Oak more often"),
        ((0.2, 0.7), "drifted from Oak toward Elm"),
        ((0.42, 0), "sided with Oak against Elm more often"),
    ],
)
def test_a_drift_is_toward_a_bloc_only_if_it_ends_closer_to_it(shares, words):
    chamber = Chamber((20, 20, 0)).follow([0], "Elm", 0, 100, shares[0])
    changes = chamber.follow([0], "Elm", 100, share=shares[1]).changes(by="party")
    assert words in told(changes)
    assert ("toward" in told(changes)) == ("toward" in words)


def test_a_faction_goes_by_its_party_and_a_member():
    text = told(Chamber().follow(range(8), "Elm", 120).changes())
    assert "the Oak faction around Member" in text
    assert "faction 0" not in text
