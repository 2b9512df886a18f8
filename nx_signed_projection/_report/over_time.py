"""Change over time in a report: its table, its chart, and the links by period."""

from collections import defaultdict
from collections.abc import Hashable
from dataclasses import replace
from typing import Any

import networkx as nx
import numpy as np
import pandas as pd

from .._biadjacency import Biadjacency
from .._camps.result import Camps, found_camps
from .._changes.courses import Courses
from .._changes.periods import Periods
from .._changes.result import Changes
from .._changes.split import data_by_period
from .._support.labels import node_label
from .._support.memory import out_of_memory
from .._support.text import counted, inert
from .links import LinkPlan, Links

_MOST_COURSES = 1500
"""With more people, only the movers' cards get a chart."""


def change_table(changes: Changes) -> pd.DataFrame:
    """Realignments and moves together, in order of time."""
    timeline, story = changes._timeline, changes._story
    realignments = changes.realignments.assign(kind="realignment")
    moves = changes.moves.rename(columns={"left": "bloc", "joined": "other"})
    moves["label"] = [node_label(node, timeline.data.nodes[node]) for node in moves.node]
    moves["party"] = [", then ".join(timeline.parties_around(move)) for move in story.moves]
    moves["node"] = moves.node.astype(object)
    both = [own for own in (realignments, moves) if len(own)] or [moves]
    table = pd.concat(both).sort_values("time", kind="stable")
    label_of = {bloc.name: bloc.label for bloc in timeline.blocs}
    table = table.assign(bloc_label=table.bloc.map(label_of), other_label=table.other.map(label_of))
    if timeline.has_dates:
        table["time"] = table.time.dt.strftime("%Y-%m-%d")
    who = ["time", "kind", "node", "label", "party", "bloc", "bloc_label", "other", "other_label"]
    return table.reindex(columns=[*who, "before", "after", "p_value"])


def chart_data(changes: Changes, data: Biadjacency, periods: Periods | None) -> dict[str, Any]:
    """For the page's script. Times are numbers, which for dates count days from 1970."""
    story, timeline = changes._story, changes._timeline
    courses, times = Courses(story, periods and periods[0]), timeline.history.days.astype(float)
    nodes, moved = list(timeline.data.nodes), {move.rows[1] for move in story.moves}
    by_row: dict[int, Any] = {}
    for person, rows in enumerate(timeline.people):
        if len(timeline.people) <= _MOST_COURSES or moved.intersection(rows):
            moves = [move for move in story.moves if move.rows[1] in rows]
            own = Courses(story, None, tuple(move.day for move in moves)) if moves else courses
            card: dict[str, Any] = {
                "lines": [[bloc, _percents(line)] for bloc, line in own.on_card(person).items()],
                "marks": [times[move.day] for move in moves],
            }
            if moves:
                spell_of = np.full(len(timeline.data.items), -1)
                history = timeline.history
                spell_of[history.items] = np.searchsorted(own.breaks, history.day_of, side="right")
                card["spells"] = list(map(_percents, Courses(story, spell_of).of(person)))
                card["times"] = times[own.days].tolist()
            by_row |= {data.row(nodes[row]): card for row in rows}
    return {
        "areDates": timeline.has_dates,
        "span": times[[0, -1]].tolist(),
        "times": times[courses.days].tolist(),
        "lines": [[inert(label), _percents(shares)] for label, shares in courses.lines],
        "marks": times[story.realigned_on].tolist(),
        "blocs": [story.label(bloc) for bloc in range(len(timeline.blocs))],
        "courses": by_row,
    }


def _percents(shares: np.ndarray) -> list[int | None]:
    return [None if np.isnan(share) else round(100 * share) for share in shares.tolist()]


@out_of_memory("The timeline", "Use fewer periods, or select some with --since and --until.")
def links_by_period(
    data: Biadjacency, periods: Periods, plan: LinkPlan, camps: Camps
) -> tuple[dict[Hashable, nx.Graph], dict[Hashable, list[set[Any]]]]:
    """Each period's own projection, and its own camps.

    All have one correction, or links would come and go with the correction and not the votes.
    """
    graphs, communities, plan = {}, {}, plan._replace(chooses_correction=False)
    for key, _, own in data_by_period(data, periods):
        graphs[key] = Links.found(own, plan).to_networkx()
        settings = replace(camps._settings, depth=1)
        communities[key] = found_camps(own, settings, plan.options.n_jobs, None).communities()
    return graphs, communities


def methods_by_period(graphs: dict[Hashable, nx.Graph]) -> str:
    periods = defaultdict(list)
    for key, G in graphs.items():
        periods[f"the {G.graph['null']} null and {G.graph['correction']}"].append(str(key))
    if len(periods) == 1:
        return f"{counted(len(graphs), 'period')}, each with {next(iter(periods))}"
    return "; ".join(f"{method} for {', '.join(keys)}" for method, keys in periods.items())
