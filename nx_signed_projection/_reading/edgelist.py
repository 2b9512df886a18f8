"""`read_signed_edgelist`: one row for each vote or rating."""

from typing import Any

import networkx as nx

from .._support.arguments import optional_flag
from .._support.errors import InputError, warn
from .headings import names_values
from .preamble import Layout, Preamble
from .table import Table, load_table, show
from .ties import Ids, build_graph, duplicates_choice
from .values import ValueRule

__all__ = ["read_signed_edgelist"]


def read_signed_edgelist(
    source: Any,
    *,
    node: int | str = 0,
    item: int | str = 1,
    value: int | str = 2,
    positive: Any = None,
    negative: Any = None,
    neutral: Any = None,
    threshold: float | None = None,
    duplicates: str = "error",
    header: bool | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
    comments: str | None = None,
    sheet: str | int | None = None,
) -> nx.Graph:
    """Read a table with one row for each vote or rating.

    With no rule given, the values must be +1, -1 or plain words such as yes and no. Blanks, 0
    and words such as "abstain" are no tie.

    Parameters
    ----------
    source : path, file object or pandas.DataFrame
        Delimited text, which may be compressed (gzip, bzip2, xz), or an .xlsx workbook.
    node, item, value : int or str
        The columns, by position from 0 or by name.
    positive, negative : list, optional
        The values of each sign. Other numbers are no tie, with a warning; other words are
        refused.
    neutral : list, optional
        Further values that mean no tie. With it, every value must be listed.
    threshold : float, optional
        Numbers above it are positive, and the rest negative.
    duplicates : {"error", "first", "last"}
        What to do when rows for one node and item disagree. Rows that agree are merged.
    header : bool, optional
        Whether there is a header row; detected by default.
    delimiter : str, optional
        The separator, where ``" "`` is any run of spaces and tabs; detected by default.
    encoding : str, optional
        UTF-8, UTF-16 and UTF-32 are detected. A code page is guessed, with a warning.
    comments : str, optional
        Skip the lines that start with this; ``""`` skips none. By default those that start
        with ``#`` or ``%`` are skipped; a full row such as ``#tag,x,1`` is an error.
    sheet : str or int, optional
        A workbook's sheet; the first that is not empty by default.

    Returns
    -------
    networkx.Graph
        Nodes are their ids as text, with ``bipartite=0``. Items are ``"item:<id>"``, with
        ``bipartite=1`` and the id as ``label``. Edges have a ``sign``. ``graph`` counts
        ``n_abstentions``, ``n_blanks`` and ``n_duplicates``.

    Raises
    ------
    InputError
        If the table is ambiguous or broken. The message names the line and the way out.

    Examples
    --------
    >>> import io, nx_signed_projection as nsp
    >>> file = io.StringIO("user;film;stars\\n007;1;4,5\\n007;2;1\\n")
    >>> list(nsp.read_signed_edgelist(file, threshold=2).edges(data="sign"))
    [('007', 'item:1', 1), ('007', 'item:2', -1)]
    """
    rule = ValueRule(positive, negative, neutral, threshold)
    duplicates, header = duplicates_choice(duplicates), optional_flag("header", header)
    table = load_table(
        source, delimiter=delimiter, encoding=encoding, comments=comments, sheet=sheet
    )
    columns = {"node": node, "item": item, "value": value}
    names = [column for column in columns.values() if isinstance(column, str)]
    known_header = 0 if table.is_frame else None
    if names and header is not False and not table.is_frame:
        table, known_header = table.require_header(names)
    positions = [table.position(known_header, column, role) for role, column in columns.items()]
    if len(set(positions)) < 3:
        raise InputError(
            f"node=, item= and value= must be three columns, not those at {positions}."
        )
    if table.is_frame:
        layout = Layout(0, 1)
    else:
        preamble = Preamble(table, positions, rule)
        layout = preamble.layout(header) if known_header is None else preamble.below(known_header)
    if layout.header is not None and not names:
        _check_positions_against_header(table, layout.header, positions, rule)

    body = table.body(layout.start, layout.header, max(positions) + 1)
    nodes, items = Ids.of(body.ids(positions[0], "node")), Ids.of(body.ids(positions[1], "item"))
    if not names and len(nodes.names) == len(body.rows) > 2 and body.usual_width() > 3:
        warn(
            f"Every node of {table.name} is on one row only. If the table has a column for each "
            "item, read it with read_signed_matrix."
        )
    values = rule.codes(body.column(positions[2]), body.where)
    return build_graph(nodes, items, values, duplicates, body.where)


def _check_positions_against_header(
    table: Table, header: int, positions: list[int], rule: ValueRule
) -> None:
    labels = table.rows[header]
    way_out = "Choose the columns by name with node=, item= and value=."
    if positions[0] == 0 and not labels[0]:
        problem = f"has no name for its first column, which may be row numbers: {show(labels)}."
        raise table.error(header, f"{problem} {way_out}")
    # A rule gives any number a sign, so the values themselves would not betray a wrong column.
    likely = [label for label in labels if names_values(label)]
    if likely and labels[positions[2]] not in likely and not rule.is_plain:
        warn(
            f"The values were taken from the column {labels[positions[2]]!r} of {table.name}, "
            f"not from {likely[0]!r}. {way_out}"
        )
