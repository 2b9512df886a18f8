"""What is said about one person. Each is a test, corrected for the number of people tried."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..._support.headings import names_parties
from ..._support.party import is_party
from ..facts import Facts
from ..groups import Group, groups_at, tallies
from .dissent import Dissent, view_of

_LEVEL = 0.02
"""The chance that a list names anyone, where it is true of nobody."""
_LEAST_LEAN, _MIDWAY = 0.25, 0.45
_EACH_WAY = 0.01
_FEWEST_IN_PARTY, _MOSTLY = 3, 2 / 3


class Remark(NamedTuple):
    weight: float
    """The most telling remark has the most."""
    row: int
    words: str


class PeopleList(NamedTuple):
    title: str
    entries: list[tuple[int, str]]
    """Rows, each with a remark."""


def people_lists(about: Facts) -> list[PeopleList]:
    """Nobody is on two lists, nor on any if they changed sides, which explains the same votes."""
    crossing = f"Vote apart from most of their {about.by}"
    if names_parties(str(about.by)) and about.parties == about.values:
        crossing = f"Sit with one {about.by} and vote with another"
    kinds = {
        crossing: with_another_party,
        "Between camps": between_camps,
        "Unlike their camp": unlike_their_camp,
    }
    named, found = set(about.movers), []
    for title, finding in kinds.items():
        entries = []
        for _, row, words in sorted(finding(about), key=lambda remark: -remark.weight):
            if row not in named:
                named.add(row)
                entries.append((row, words))
        found.append(PeopleList(title, entries))
    return [own for own in found if own.entries]


def with_another_party(about: Facts) -> Iterator[Remark]:
    """Placed in a group that another party leads, they mostly side with it against their own."""
    votes, nouns = about.data.matrix, about.data.nouns
    changed_party = (about.data.spells or {}).get(about.by, {})
    nodes = list(about.data.nodes)
    for part in about.divided_parts:
        rows_of = defaultdict(list)
        for row in part.rows.tolist():
            if is_party(about.parties[row]):
                rows_of[about.parties[row]].append(row)
        members = {
            party: np.array(rows)
            for party, rows in rows_of.items()
            if len(rows) >= _FEWEST_IN_PARTY
        }
        for (own, host), guests in _guests(part, about.parties, members).items():
            counts = tallies(votes, [Group(members[host])])[:, 0]
            is_opposed = _opposed(view_of(counts[0], counts[1], 2)[None])
            dissent = Dissent.of(votes[members[own]], is_opposed).summed()
            is_sure = dissent.chance_of_as_many(0.5) <= _LEVEL / len(nodes)
            for at in np.flatnonzero(is_sure & (dissent.rates >= _MOSTLY)):
                row, k, n = int(members[own][at]), dissent.n_against[at, 0], dissent.n_votes[at, 0]
                if row in guests and nodes[row] not in changed_party:
                    words = (
                        f"votes with {host} on {k:,} of the {nouns.n_items(n)} where that party "
                        f"opposed {own}"
                    )
                    yield Remark(k / n, row, words)


def _guests(
    part: Group, parties: list[str], members: dict[str, np.ndarray]
) -> dict[tuple[str, str], set[int]]:
    """For a party and a host, its members in a group that the host leads, away from the rest."""
    guests = defaultdict(set)
    for group in (*groups_at([part], 1), *groups_at([part], 2)):
        rows = [row for row in group.rows.tolist() if parties[row] in members]
        sizes = Counter(parties[row] for row in rows)
        for row in rows:
            own, (host, n_hosts) = parties[row], sizes.most_common(1)[0]
            if sizes[own] < min(n_hosts, members[own].size / 2):
                guests[own, host].add(row)
    return guests


def _opposed(views: np.ndarray) -> np.ndarray:
    """The items on which each view would oppose a group that is for, and one that is against."""
    return np.stack([views < 0, views > 0], axis=-1)


def between_camps(about: Facts) -> Iterator[Remark]:
    """Where their camp and another are opposed, they side with the other a good part of the time.

    That must be beyond the rate of the camp's other members, and beyond the person's own rate of
    dissent where the two camps agree, which is all that a habit or carelessness would give.
    """
    votes, nouns = about.data.matrix, about.data.nouns
    for part in about.divided_parts:
        camps, counts = part.children, tallies(votes, part.children)
        views = view_of(counts[0], counts[1], 2)
        opposed = _opposed(views)
        both = [
            Dissent.of(votes[camp.rows], np.vstack([opposed, opposed[..., ::-1]])) for camp in camps
        ]
        # Camps x camps: how often the first's members side with the second.
        usual = np.array([Dissent(*(own.sum(axis=(0, 2)) for own in each)).rates for each in both])
        for number, (camp, each) in enumerate(zip(camps, both, strict=True)):
            crossing = Dissent(*(own[:, : len(camps)] for own in each))
            elsewhere = Dissent(*(own[:, len(camps) :] for own in each))
            total, chances = crossing.summed(), _chance_of_such_crossing(crossing, elsewhere)
            low, high = total.of_the_others.rates, 1 - usual[:, number]
            lean = (total.rates - low) / np.maximum(high - low, 1e-9)
            is_between = (chances <= _LEVEL / (votes.shape[0] * (len(camps) - 1))) & (
                np.minimum(lean, 1 - lean) >= _LEAST_LEAN
            )
            is_between[:, number] = False
            for at in np.flatnonzero(is_between.any(axis=1)):
                rival = int(np.where(is_between[at], chances[at], np.inf).argmin())
                own, other, way = about.name_of(camp), about.name_of(camps[rival]), lean[at, rival]
                where = f"{way:.0%} of the way from {own} to {other}"
                if way >= _MIDWAY:
                    where = (
                        f"{'about midway ' if 1 - way >= _MIDWAY else ''}between {own} and {other}"
                    )
                evidence = (
                    f"{total.n_against[at, rival]:,} of the "
                    f"{nouns.n_items(total.n_votes[at, rival])}"
                )
                words = (
                    f"{where}, siding with the latter on {evidence} that divided the two (the "
                    f"rest of the former: {low[at, rival]:.0%})"
                )
                yield Remark(-abs(way - 0.5), int(camp.rows[at]), words)


def _chance_of_such_crossing(crossing: Dissent, elsewhere: Dissent) -> np.ndarray:
    usual, total = crossing.of_the_others.highest_rates, crossing.summed()
    explained = np.maximum(usual, elsewhere.rates)
    # A habit makes a person cross one way only, and must then be ruled out with a margin.
    is_both_ways = (crossing.chance_of_as_many(explained) <= _EACH_WAY).all(axis=-1, keepdims=True)
    explained = np.where(is_both_ways, explained, np.maximum(usual, elsewhere.highest_rates))
    expected = (explained * crossing.n_votes).sum(axis=-1) / np.maximum(total.n_votes, 1)
    return total.chance_of_as_many(expected)


def unlike_their_camp(about: Facts) -> Iterator[Remark]:
    """They oppose half of their camp's views or more, and far more than its other members do.

    Where saying yes is a habit, that must hold for its views for and its views against alike.
    """
    votes, nouns = about.data.matrix, about.data.nouns
    for camp in about.main_camps:
        dissent = Dissent.of(votes[camp.rows], np.ones((1, votes.shape[1], 2), dtype=bool))
        total = dissent.summed()
        chances = total.chance_of_as_many(total.of_the_others.highest_rates)
        is_unlike = (total.rates >= 0.5) & (chances <= _LEVEL / votes.shape[0])
        if about.has_habits:
            each_way = dissent.chance_of_as_many(dissent.of_the_others.highest_rates)
            is_unlike &= (each_way <= _EACH_WAY).all(axis=-1)
        others = f"the rest of {about.name_of(camp)}" if about.is_divided else "the others"
        for at in np.flatnonzero(is_unlike):
            k, n = total.n_against[at, 0], total.n_votes[at, 0]
            words = (
                f"opposes {others} on {k:,} of the {nouns.n_items(n)} where two thirds of them "
                "agree"
            )
            yield Remark(k / n, int(camp.rows[at]), words)
