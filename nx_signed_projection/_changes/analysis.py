"""From checked data to a result: choose the blocs, search, and then say what was found."""

from collections import Counter
from collections.abc import Hashable
from dataclasses import replace

import numpy as np

from .._biadjacency import Biadjacency
from .._camps.groups import groups_at
from .._camps.result import Camps, found_camps
from .._significance.workers import workers
from .._support.errors import warn
from .._support.headings import names_parties
from .._support.labels import node_label
from .._support.party import leading_party, party_attribute, party_label, party_of_group
from .._support.text import counted
from .blocs import Bloc, Views
from .choosing import Members, are_eras, blocs_of_camps, parties_of, party_of_each_row, set_apart
from .history import History, people_of, subjects_of
from .moves import EPISODE, SWITCH, Move
from .realignments import rate
from .result import Changes
from .rules import FEWEST_IN_BLOC, LEAST_SWITCH_OF_PARTY
from .search import Search
from .settings import Settings
from .shuffling import DayShuffler
from .timeline import Timeline, why_not_searched
from .together import cohorts, went_together


def analyse(
    data: Biadjacency,
    times: np.ndarray,
    camps: Camps | None,
    settings: Settings,
    n_jobs: int | None,
    progress: bool | None,
    party: Hashable = None,
) -> Changes:
    """The blocs are those of `camps`, unless ``settings.by`` names them. `party` labels them."""
    history = History.of(data, times, subjects_of(data, settings.subject))
    people = people_of(data, settings.identity)
    if n_undated := len(data.items) - history.items.size:
        warn(
            f"Left out of the search for changes, for want of a date: {counted(n_undated, 'item')}."
        )
    if settings.by is not None:
        party = settings.by
    elif party is None:
        party = party_attribute(list(data.nodes.values()))
    parties, alone = parties_of(data, history, party)
    members = parties
    if camps is not None:
        parties = _without(parties, alone)
        known = parties if names_parties(str(party)) else {}
        members = _without(_from_camps(data, history, camps, known, n_jobs), alone)

    views = Views.of(history.votes, list(members.values()))
    shifts, moves = [], []
    with workers(n_jobs) as team:
        search = Search(history, people, DayShuffler(settings.seed, team), settings.alpha, progress)
        if not why_not_searched(history, views):
            moves = search.moves(list(members.values()), views)
            if camps is not None and (new := _with_cohorts(history, members, views, moves, people)):
                members, views = new, Views.of(history.votes, list(new.values()))
                moves = search.moves(list(members.values()), views)
            shifts = search.realignments(list(members.values()), views)

    blocs = _named(data, history, members, views, moves, parties, party)
    timeline = Timeline(data, times, history, people, party, blocs, views)
    return Changes(timeline, settings, shifts, _with_kinds(timeline, moves))


def _without(members: Members, rows: list[int]) -> Members:
    rest = {name: np.setdiff1d(own, rows) for name, own in members.items()}
    return {name: own for name, own in rest.items() if own.size}


def _from_camps(
    data: Biadjacency, history: History, camps: Camps, parties: Members, n_jobs: int | None
) -> Members:
    if not are_eras(history, camps._parts):
        return blocs_of_camps(history, camps._parts, parties)
    sides = found_camps(data, replace(camps._settings, depth=1, max_camps=2), n_jobs, False)
    return {f"side {side.name}": side.rows for side in groups_at(sides._parts, 1)}


def _with_cohorts(
    history: History, members: Members, views: Views, moves: list[Move], people: list[list[int]]
) -> Members | None:
    """People who switched sides on one date are a bloc too. Returns None if there are none."""
    moves = [move for move in moves if move.kind == SWITCH]
    rows_of = {row: rows for rows in people for row in rows}
    taken: list[set[int]] = []
    for cohort in cohorts(went_together(history, views, moves)):
        movers = {rows_of[moves[at].rows[1]][0] for at in cohort}.difference(*taken)
        if len(movers) >= FEWEST_IN_BLOC:  # They may be a bloc already, who now went back.
            taken.append(movers)
            rows = np.sort(np.concatenate([rows_of[row] for row in movers]))
            members = set_apart(members, f"group {len(taken)}", rows)
    return members if taken else None


def _named(
    data: Biadjacency,
    history: History,
    members: Members,
    views: Views,
    moves: list[Move],
    parties: Members,
    attribute: Hashable,
) -> list[Bloc]:
    """A bloc that is not a whole party goes by the member who most often takes its view."""
    party_of, records = party_of_each_row(parties, len(data.nodes)), list(data.nodes.items())
    everyone, blocs = Counter(party_of), []
    for (name, rows), sides in zip(members.items(), views.sides * views.is_contested, strict=True):
        own = party_of[rows].tolist()
        party = name if np.array_equal(parties.get(name, []), rows) else leading_party(own)
        label = party_label(party, attribute)
        if party != name and not party_of_group(own, everyone):
            loyalty = history.votes[rows] @ sides.astype(float)
            best = np.lexsort((loyalty, ~np.isin(rows, [move.rows for move in moves])))[-1]
            who = node_label(*records[rows[best]]).partition(", ")[0]
            # Over decades, nobody is at the centre of a bloc for long.
            has_lasted = (
                2 * history.votes[[rows[best]]].nnz > np.unique(history.votes[rows].indices).size
            )
            place = f"around {who}" if has_lasted else f"that at times included {who}"
            label = f"the {label} faction {place}" if party else f"the bloc {place}"
        blocs.append(Bloc(name, label, party, rows))
    return blocs


def _with_kinds(timeline: Timeline, moves: list[Move]) -> list[Move]:
    """The search tells a switch from a drift. The calendar and the parties can overrule it."""
    kinds = {}
    for move in moves:
        is_large = rate(move.after) - rate(move.before) >= LEAST_SWITCH_OF_PARTY
        if is_large and len(timeline.parties_around(move)) > 1:
            kinds[move] = SWITCH
    for away, back in timeline.soon_undone(moves).items():
        kinds[away] = kinds[back] = EPISODE
    return [move._replace(kind=kinds.get(move, move.kind)) for move in moves]
