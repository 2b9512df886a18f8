"""Runs the search for changes on data that are already checked."""

from collections.abc import Hashable

import numpy as np

from .._biadjacency import Biadjacency
from .._camps.result import Camps
from .._significance.workers import workers
from .._support.errors import warn
from .._support.party import party_attribute
from .._support.progress import progress_bar
from .._support.text import counted
from .blocs import Allegiance, Views, blocs_by_party, blocs_of_camps
from .false_blocs import without_switchers
from .history import History
from .moves import LEAST_SWITCH_OF_PARTY, SWITCH, Careers, Move
from .realignments import Alignment, rate
from .result import Changes
from .search import find_moves, find_realignments
from .settings import Settings
from .shuffling import DayShuffler
from .timeline import Timeline


def analyse(
    data: Biadjacency,
    times: np.ndarray,
    people: list[list[int]],
    camps: Camps | None,
    settings: Settings,
    n_jobs: int | None,
    progress: bool | None,
    party: Hashable = None,
) -> Changes:
    """The blocs are those of `camps`, unless ``settings.by`` names them. `party` labels them."""
    history, records = History.of(data, times), list(data.nodes.values())
    if n_undated := len(data.items) - history.items.size:
        warn(
            f"Left out of the search for changes, for want of a date: {counted(n_undated, 'item')}."
        )
    if settings.by is not None:
        party = settings.by
    elif party is None:
        party = party_attribute(records)
    allegiance = Allegiance.of(data, history, party)
    if camps is None or settings.by is not None:
        blocs = blocs_by_party(allegiance.parties, party)
    else:
        blocs = blocs_of_camps(history.votes, camps._parts, allegiance, party)
        blocs = without_switchers(history, blocs)
    views = Views.of(history.votes, [bloc.rows for bloc in blocs])
    timeline = Timeline(data, times, history, people, party, blocs, views)
    if timeline.why_not_searched:
        return Changes(timeline, settings, [], [])
    with workers(n_jobs) as team, progress_bar("Finding changes", len(people), progress) as advance:
        shuffler, alpha = DayShuffler(settings.seed, team), settings.alpha
        shifts = find_realignments(Alignment(history, blocs, views), shuffler, alpha)
        moves = find_moves(Careers(history, blocs, views), people, shuffler, alpha, advance)
    return Changes(timeline, settings, shifts, [_with_record(timeline, own) for own in moves])


def _with_record(timeline: Timeline, move: Move) -> Move:
    is_large = rate(move.after) - rate(move.before) >= LEAST_SWITCH_OF_PARTY
    is_switch = is_large and len(timeline.parties_around(move)) > 1
    return move._replace(kind=SWITCH) if is_switch else move
