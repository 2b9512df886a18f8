"""The party at the time, for the nodes that had more than one."""

from collections import Counter
from collections.abc import Hashable, Sequence

import numpy as np

from ..._biadjacency import Spells
from ..deciding.decision import Decision
from ..deciding.long import with_gaps
from .attributes import attribute_values
from .facts import Fact
from .result import Ties
from .ties import Ids


def settle_parties(
    ties: Ties,
    decision: Decision,
    beside: Sequence[Fact],
    nodes: Ids,
    items: Ids,
    selected: np.ndarray | None,
) -> Spells:
    """Give each node the party of most of its ties. `selected` marks the rows that count."""
    # A table of members overrules the votes' own column.
    given = {fact.column.name for fact in beside if fact.ids is nodes}
    columns = {name: own for name, own in decision.changing_parties.items() if name not in given}
    columns |= {fact.column.name: fact.column for fact in beside if fact.ids is None}
    if not columns:
        return {}
    rows = np.arange(nodes.codes.size) if selected is None else np.flatnonzero(selected)
    rows = rows if decision.request.duplicates == "last" else rows[::-1]  # The last written stays.
    spells: Spells = {}
    all_items = list(ties.items)
    for name, column in columns.items():
        texts = column.all_texts[column.distinct].tolist()
        values = dict(zip(column.distinct.tolist(), attribute_values(name, texts), strict=True))
        several = np.union1d(column.keys_with_several(nodes.codes), with_gaps(column, nodes.codes))
        theirs = rows[np.isin(nodes.codes[rows], several)]
        parties: dict[int, dict[Hashable, object]] = {}
        votes = (own[theirs].tolist() for own in (nodes.codes, items.codes, column.cells))
        for node, item, cell in zip(*votes, strict=True):
            parties.setdefault(node, {})[f"item:{items.names[item]}"] = values.get(cell, "")
        for node, at_item in parties.items():
            tied = ties.matrix.indices[ties.matrix.indptr[node] : ties.matrix.indptr[node + 1]]
            own = {all_items[at]: at_item[all_items[at]] for at in tied.tolist()}
            if counts := Counter(party for party in own.values() if party != ""):
                record = ties.nodes[nodes.names[node]]
                if counts[record.get(name)] < max(counts.values()):
                    record[name] = counts.most_common(1)[0][0]
            if len(set(own.values())) > 1:
                spells.setdefault(name, {})[nodes.names[node]] = own
    return spells
