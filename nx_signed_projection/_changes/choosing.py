"""Which groups to follow: the parties, or the camps and those factions that vote together."""

from collections import Counter, defaultdict
from collections.abc import Hashable
from itertools import groupby

import numpy as np

from .._biadjacency import Biadjacency
from .._camps.groups import Group, groups_at
from .._support.labels import attribute_text
from .._support.party import is_party, party_of_group
from .blocs import Views
from .history import History
from .rules import FEW_VOTES, FEWEST_IN_BLOC, LEAST_SHARE, TOGETHER
from .together import are_near, are_switchers, cohorts

Members = dict[str, np.ndarray]
"""Each bloc's name in the tables, and its rows."""

_FEWEST_FOR_A_FIXED_POINT = 5


def parties_of(
    data: Biadjacency, history: History, attribute: Hashable
) -> tuple[Members, list[int]]:
    """Return the parties, largest first and without independents, and those who went over alone.

    The latter stay with the party that they left. Those who left one party for another on one
    date, by a split, a merger or a new name, are a group of their own.
    """
    parties, steps = [attribute_text(own.get(attribute)) for own in data.nodes.values()], {}
    for node, by_item in (data.spells or {}).get(attribute, {}).items():
        values = [attribute_text(by_item.get(data.items[item])) for item in history.items]
        counts = Counter(filter(None, values))
        lasting = [at for at, value in enumerate(values) if counts[value] >= FEW_VOTES]
        spells = [list(own) for _, own in groupby(lasting, values.__getitem__)]
        if len(spells) > 1:
            last, first = spells[-2][-1], spells[-1][0]
            steps[data.row(node)] = values[last], values[first], *history.day_of[[last, first]]
    steady = Counter(party for row, party in enumerate(parties) if row not in steps)
    leavers = np.array(list(steps), dtype=int)
    old, new, last, first = np.array(list(steps.values()), dtype=object).reshape(-1, 4).T
    is_with = are_near(last, first) & (old == old[:, None]) & (new == new[:, None])
    groups, names = list(cohorts(is_with)), old.copy()
    for group in groups:
        left, joined = old[group[0]], new[group[0]]
        is_first = len({old[own[0]] for own in groups if new[own[0]] == joined}) == 1
        is_new = is_first and is_party(joined) and steady[joined] < FEWEST_IN_BLOC
        names[group] = joined if is_new else f"{left} (later {joined})"
    for row, name in zip(leavers, names, strict=True):
        parties[row] = name

    rows_of = defaultdict(list)
    for row, party in enumerate(parties):
        if party:
            rows_of[party].append(row)
    members = _largest_first({party: np.array(rows) for party, rows in rows_of.items()})
    cohesion = Views.of(history.votes, list(members.values())).cohesion
    members = {
        party: rows
        for (party, rows), own in zip(members.items(), cohesion, strict=True)
        if is_party(party) or (own >= TOGETHER and rows.size >= FEWEST_IN_BLOC)
    }
    return members, leavers[names == old].tolist()


def party_of_each_row(parties: Members, n_rows: int) -> np.ndarray:
    found = np.full(n_rows, "", dtype=object)
    for party, rows in parties.items():
        found[rows] = party
    return found


def are_eras(history: History, parts: list[Group]) -> bool:
    """Whether most of several camps are a few people at a time, who keep being replaced.

    Such camps, as on a court, are partly eras, and their number changes with the seed.
    """
    camps = [camp.rows for camp in groups_at(parts, 1)]
    usual, sizes = Views.of(history.votes, camps).usual_voters, np.array(list(map(len, camps)))
    is_unsteady = usual < np.minimum(_FEWEST_FOR_A_FIXED_POINT, sizes / 2)
    return len(camps) > 2 * len(parts) and bool(is_unsteady.mean() > 0.5)


def blocs_of_camps(history: History, parts: list[Group], parties: Members) -> Members:
    """The finest groups that vote together. A party is in one bloc, unless it leads several."""
    votes, party_of = history.votes, party_of_each_row(parties, history.votes.shape[0])
    everyone, n_voters = Counter(party_of), np.bincount(votes.indices, minlength=votes.shape[1])

    def is_large(rows: np.ndarray) -> bool:
        n_own = np.bincount(votes[rows].indices, minlength=votes.shape[1])
        share = n_own @ (n_own / np.maximum(n_voters, 1)) / max(n_own.sum(), 1)
        return bool(rows.size > 1 and share >= LEAST_SHARE)

    def finest(group: Group) -> Members:
        children = [child for child in group.children if is_large(child.rows)]
        inside = {name: rows for child in children for name, rows in finest(child).items()}
        if not group.name:
            return inside
        if 2 * sum(map(len, inside.values())) >= group.rows.size:
            inside = _without_twins(history, inside)
            # A cut through a range of opinion falls elsewhere with each seed, and shows no sides.
            cohesion = Views.of(votes, list(inside.values())).cohesion
            if np.average(cohesion, weights=list(map(len, inside.values()))) >= TOGETHER:
                return inside
        return {group.name: group.rows}

    members = {name: rows for part in parts for name, rows in finest(part).items()}
    leaders = {name: Counter(party_of[rows]).most_common(1)[0][0] for name, rows in members.items()}
    for party, rows in parties.items() if len(members) > 1 else ():
        led = [name for name in members if leaders.get(name) == party]
        if len(led) == 1:
            members = set_apart(members, led[0], np.union1d(members.pop(led[0]), rows))
        elif not led and rows.size > 1:
            members = set_apart(members, party, rows)

    members = _largest_first(members)
    groups = list(members.values())
    views = Views.of(votes, groups)
    return {
        name: rows
        for at, (name, rows) in enumerate(members.items())
        # The two largest are the sides to cross between.
        if at < 2
        or party_of_group(party_of[rows].tolist(), everyone)
        or not are_switchers(history, groups, views, at)
    }


def _without_twins(history: History, members: Members) -> Members:
    """Join factions that hardly ever differ, such as a party's earlier and later members."""
    members = _largest_first(members)
    sides = dict(zip(members, Views.of(history.votes, list(members.values())).sides, strict=True))
    kept: Members = {}
    for name, rows in members.items():
        twins = [own for own in kept if np.count_nonzero(sides[own] * sides[name] < 0) < FEW_VOTES]
        twin = max(twins, key=lambda own: (sides[own] * sides[name]).sum(), default=name)
        kept[twin] = np.union1d(kept.get(twin, rows), rows)
    return kept


def set_apart(members: Members, name: str, rows: np.ndarray) -> Members:
    """Make a bloc of these rows, and take them out of the others."""
    rest = {own: np.setdiff1d(theirs, rows) for own, theirs in members.items()}
    while name in members:
        name += "'"
    return _largest_first({own: left for own, left in rest.items() if left.size > 1} | {name: rows})


def _largest_first(members: Members) -> Members:
    return dict(sorted(members.items(), key=lambda own: -own[1].size))
