"""`read_polis`: the participants-by-statements export of a Polis conversation."""

from typing import Any

import networkx as nx

from .._support.arguments import is_frame
from .matrix import wide_graph
from .table import load_table, name_key
from .values import ValueRule, meaning, whole_number_text

__all__ = ["read_polis"]

POLIS_COLUMNS = ["participant", "group-id"]

_LONG_FORM = (
    " read_polis takes participants-votes.csv; a table with a row for each vote is for "
    "read_signed_edgelist."
)


def read_polis(source: Any, *, encoding: str | None = None) -> nx.Graph:
    """Read a Polis ``participants-votes.csv``.

    Agree is +1 and disagree -1. A pass counts among ``n_abstentions``, and an unseen statement
    among ``n_blanks``.

    Parameters
    ----------
    source, encoding
        As in `read_signed_edgelist`.

    Returns
    -------
    networkx.Graph
        As from `read_signed_edgelist`. The columns about a participant become node attributes,
        such as ``group_id``, where they are filled.

    Examples
    --------
    >>> import io, nx_signed_projection as nsp
    >>> G = nsp.read_polis(io.StringIO("participant,group-id,0,1,2\\n7,1,-1,0,\\n"))
    >>> G.nodes["7"], list(G.edges(data="sign"))
    ({'bipartite': 0, 'group_id': 1}, [('7', 'item:0', -1)])
    """
    if is_frame(source) and source.index.name == "participant":
        source = source.reset_index(allow_duplicates=True)
    table, top = load_table(source, encoding=encoding).require_header(POLIS_COLUMNS[:1], _LONG_FORM)
    labels, id_column = table.rows[top], table.position(top, "participant", "participant")
    numbered = {at: whole_number_text(label) for at, label in enumerate(labels)}
    statements = {at: number for at, number in numbered.items() if number is not None}
    body = table.body(top + 1, top, max(statements, default=0) + 1)
    participants = body.ids(id_column, "participant")
    G = wide_graph(body, participants, statements, ValueRule(), "error")
    for at in sorted(numbered.keys() - statements.keys() - {id_column}):
        key, cells = name_key(labels[at]), body.column(at)
        is_count = key.startswith(("n_", "group"))
        if any(cells) and not is_count and set(map(meaning, filter(None, cells))) <= {-1, 0, 1}:
            raise table.error(top, f"has {labels[at]!r} above votes, not a statement's number.")
        for participant, cell in zip(participants, cells, strict=True):
            if cell and key:
                number = whole_number_text(cell) if is_count else None
                G.nodes[participant].setdefault(key, cell if number is None else int(number))
    return G
