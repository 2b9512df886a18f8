"""`read_polis`: the participants-by-statements export of a Polis conversation."""

from typing import Any

import networkx as nx

from .matrix import wide_graph
from .table import load_table, name_key
from .values import ValueRule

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
    table = load_table(source, encoding=encoding)
    top = table.require_header(POLIS_COLUMNS[:1], _LONG_FORM)
    labels, id_column = table.rows[top], table.position(top, "participant", "participant")
    statements = {at: label for at, label in enumerate(labels) if label.isdecimal()}
    body = table.body(top + 1, top, max(statements, default=0) + 1)
    participants = body.ids(id_column, "participant")
    G = wide_graph(body, participants, statements, ValueRule(), "error")
    for at, label in enumerate(labels):
        if at not in statements and at != id_column and name_key(label) not in ("", "bipartite"):
            is_count = name_key(label).startswith(("n_", "group"))
            for participant, cell in zip(participants, body.column(at), strict=True):
                number = cell.removesuffix(".0")
                if cell:
                    value = int(number) if is_count and number.isdecimal() else cell
                    G.nodes[participant][name_key(label)] = value
    return G
