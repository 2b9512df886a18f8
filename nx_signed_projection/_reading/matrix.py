"""`read_signed_matrix`: one row for each node, one column for each item."""

from collections.abc import Iterable
from typing import Any

import networkx as nx
import numpy as np

from .._support.arguments import is_frame, optional_flag
from .._support.errors import InputError, warn
from .matrix_layout import find_top, holds_values, index_holds_ids
from .table import Table, load_table, normalise, show
from .ties import Ids, build_graph, duplicates_choice
from .values import ValueRule

__all__ = ["read_signed_matrix"]


def read_signed_matrix(
    source: Any,
    *,
    node: int | str | None = 0,
    ignore: Iterable[int | str] = (),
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
    """Read a wide table, with a row for each node and a column for each item.

    Parameters
    ----------
    source : path, file object or pandas.DataFrame
        A DataFrame's index counts as its first column, unless it only numbers rows whose first
        column holds ids.
    node : int, str or None
        The column of node ids. None numbers the rows from 0, or takes a DataFrame's index.
    ignore : list of int or str
        Columns that are not items, such as a party or a total.
    positive, negative, neutral, threshold, duplicates
        As in `read_signed_edgelist`.
    header : bool, optional
        Whether a row names the items; detected by default. Without one they are numbered from 0.
    delimiter, encoding, comments, sheet
        As in `read_signed_edgelist`.

    Returns
    -------
    networkx.Graph
        As from `read_signed_edgelist`.

    Examples
    --------
    >>> import io, nx_signed_projection as nsp
    >>> file = io.StringIO("name,tax,rail\\nAda,yea,nay\\nBen,,Yea\\n")
    >>> list(nsp.read_signed_matrix(file).edges(data="sign"))
    [('Ada', 'item:tax', 1), ('Ada', 'item:rail', -1), ('Ben', 'item:rail', 1)]
    """
    rule = ValueRule(positive, negative, neutral, threshold)
    duplicates, header = duplicates_choice(duplicates), optional_flag("header", header)
    ignore = [ignore] if isinstance(ignore, str | int) else list(ignore or ())
    if is_frame(source) and (node is None or (node == 0 and index_holds_ids(source, ignore, rule))):
        source, node = source.copy(deep=False), 0
        source.insert(0, "", source.index.to_flat_index(), allow_duplicates=True)
    table = load_table(
        source,
        min_columns=2,
        delimiter=delimiter,
        encoding=encoding,
        comments=comments,
        sheet=sheet,
    )
    names = [column for column in (node, *ignore) if isinstance(column, str)]
    top = 0
    if table.is_frame:
        header = True
    elif names and header is not False:
        (table, top), header = table.require_header(names), True
    named_by = top if names and header else None
    id_column = None if node is None else table.position(named_by, node, "node")
    skipped = {id_column, *(table.position(named_by, column, "ignore") for column in ignore)}
    if not table.is_frame and named_by is None:
        table, header = find_top(table, id_column, skipped, rule, header)
    columns = [at for at in range(len(table.rows[top])) if at not in skipped]

    if header:
        # An unnamed column with nothing in it is only a trailing separator.
        columns = [at for at in columns if table.rows[top][at] or any(table.column(at))]
        items = _item_ids(table, top, columns)
    else:
        items = [str(number) for number in range(len(columns))]
    body = table.body(top + bool(header), top if header else None, max(columns, default=0) + 1)
    if id_column is None:
        nodes = [str(number) for number in range(len(body.rows))]
    elif holds_values(body.column(id_column), rule):
        raise InputError(
            f"Column {id_column} of {table.name} holds {show(body.column(id_column))}, which look "
            "like values and not ids. Choose the ids with node=, or number the rows with node=None."
        )
    else:
        nodes = body.ids(id_column, "node")
    for name in (nodes[-1], *items[-1:]):
        if name.casefold() in ("total", "totals", "sum", "mean", "average"):
            warn(f"{name!r} in {table.name} is read as data. If it is a summary, leave it out.")
    return wide_graph(body, nodes, dict(zip(columns, items, strict=True)), rule, duplicates)


def wide_graph(
    body: Table, nodes: list[str], items: dict[int, str], rule: ValueRule, duplicates: str
) -> nx.Graph:
    """`items` maps the position of each item's column to its id."""
    if not items:
        raise InputError(
            f"{body.name} has no item columns. If it was split wrongly, pass delimiter=."
        )
    names = list(items.values())

    def where(cell: int) -> str:
        return f"{body.where(cell // len(names))} (column {names[cell % len(names)]!r})"

    values = rule.codes([row[at] for row in body.rows for at in items], where)
    rows, columns = Ids.of(nodes), Ids.of(names)
    rows = rows._replace(codes=np.repeat(rows.codes, len(names)))
    columns = columns._replace(codes=np.tile(columns.codes, len(nodes)))
    return build_graph(rows, columns, values, duplicates, where)


def _item_ids(table: Table, top: int, columns: list[int]) -> list[str]:
    ids = [normalise(table.rows[top][at]) for at in columns]
    seen = set()
    for at, name in zip(columns, ids, strict=True):
        if not name or name in seen:
            problem = f"repeats the name {name!r} in" if name else "has no name for"
            raise table.error(
                top, f"{problem} column {at}. Give it its own, or pass ignore=[{at}]."
            )
        seen.add(name)
    return ids
