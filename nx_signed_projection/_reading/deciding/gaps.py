"""A few blank ids must not make another column the key in silence."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ..._support import headings
from ..._support.errors import InputError
from ..doubt import Doubt
from ..finding.rows import dropping
from ..finding.table import Table, joint_cells, titles
from .decision import Decision
from .key import MOST_COLUMNS


def with_gaps_checked(decision: Decision, decide: Callable[[Table], Decision]) -> Decision:
    """`decide` is asked again without the rows in which a likely column of ids is blank."""
    table, request, key = decision.table, decision.request, [*decision.node, *decision.item]
    used = {column.position for column in (*key, *decision.values)}
    for column in table.columns[:MOST_COLUMNS]:
        n_gaps = len(table) - column.n_filled
        is_likely = column.position < 2 or headings.names_ids(column.name)
        if column.position in used or not is_likely or not 0 < n_gaps <= len(table) / 2:
            continue
        is_filled = column.cells > 0
        try:
            other = decide(table.select(is_filled))
        except (Doubt, InputError):
            continue
        other_key = [*other.node, *other.item]
        if column.position not in {own.position for own in other_key}:
            continue
        role = "node" if column.position in {own.position for own in other.node} else "item"
        instead, gaps = getattr(decision, role), np.flatnonzero(~is_filled)
        problem = table.rows.about(gaps[0], f"has no id in {column.title}.")
        changes = dropping(request, table.rows.numbers[gaps])
        handles = [table.handle(own) for own in instead]
        changes.append({role: handles if handles[1:] else next(iter(handles), None)})
        if not instead or not np.array_equal(
            joint_cells(instead, is_filled), joint_cells(getattr(other, role))
        ):
            raise Doubt(problem, changes, "Fill it in, or pass", otherwise="Fill it in.")
        problem += f" So the ids come from {titles(instead)}, which tells the same rows apart."
        doubt = Doubt(problem, changes[-1:], "To confirm that, pass")
        return replace(decision, doubts=[*decision.doubts, doubt])
    return decision
