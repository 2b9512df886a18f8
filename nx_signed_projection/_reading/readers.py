"""The public readers. Each hands its keywords to the one pipeline."""

from collections.abc import Iterable, Sequence
from typing import Any

import networkx as nx

from .._support.errors import InputError
from .building.nodetype import NodeType, with_nodetype
from .pipeline import read
from .request import FIRST, SECOND, THIRD, Request

__all__ = [
    "read_polis",
    "read_signed_edgelist",
    "read_signed_matrix",
    "read_signed_network",
    "read_voteview",
]


def _graph(kind: str, source: Any, nodetype: NodeType | None, **keywords: Any) -> nx.Graph:
    if nodetype is not None and not callable(nodetype):
        raise InputError(f"nodetype={nodetype!r} must be a type or a function, such as int.")
    ties = read(source, Request(kind, **keywords)).ties
    return (ties if nodetype is None else with_nodetype(ties, nodetype)).to_networkx()


def read_signed_edgelist(
    source: Any,
    *,
    node: int | str | Sequence[int | str] = FIRST,
    item: int | str | Sequence[int | str] = SECOND,
    value: int | str = THIRD,
    positive: Any = None,
    negative: Any = None,
    neutral: Any = None,
    missing: Any = None,
    threshold: float | None = None,
    duplicates: str = "error",
    members: Any = None,
    item_info: Any = None,
    time: int | str | None = None,
    day_first: bool | None = None,
    date_format: str | None = None,
    drop_rows: Iterable[int | str] = (),
    header: bool | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
    comments: str | None = None,
    sheet: str | int | None = None,
    nodetype: NodeType | None = None,
) -> nx.Graph:
    """Read a table with one row for each vote or rating.

    With no rule given, the values must be +1, -1 or plain words such as yes and no. Blanks, 0
    and words such as "abstain" are no tie.

    Parameters
    ----------
    source : path, file object or DataFrame
        Delimited text, an .xlsx workbook, Parquet, Stata or JSON records; plain, compressed
        (gzip, bzip2, xz), or alone in a zip archive. A DataFrame may be from pandas or Polars.
    node, item, value : int or str
        The columns, by position from 0 or by name. A list of columns together makes a node's or
        an item's id. Where the defaults are plainly wrong, the header chooses.
    positive, negative : list, optional
        The values of each sign. Other numbers are no tie, with a warning; other words are
        refused.
    neutral : list, optional
        Further values that mean an abstention, and no tie. With it, every value must be listed.
    missing : list, optional
        Values that mean never asked or not there. Read as blanks; otherwise like `neutral`.
    threshold : float, optional
        Numbers above it are positive, and the rest negative. But with a threshold of 0, zeros
        among values of both signs are no tie, unless `negative` lists 0.
    duplicates : {"error", "first", "last", "net"}
        What to do when rows for one node and item disagree; ``"net"`` takes the sign of the sum
        of their signs. Rows that agree are merged. The first or last row counts even if blank.
    members : path, file object or DataFrame, optional
        A table with a header and a row for each node, whose columns become node attributes.
        A column of numbers gives numbers, unless it looks like codes: it holds a value such as
        ``007`` or ``1.10``, or has decimals under a heading that ends in ``id`` or ``code``. To
        have prices such as ``1.10`` as numbers, pass a DataFrame that holds them as floats.
    item_info : path, file object or DataFrame, optional
        Likewise with a row for each item. Its title becomes the item's ``text``.
    time : int or str, optional
        The column, here or in `item_info`, that gives each item its ``date``: ISO text, or a
        number. By default one that is named for a date; if that cannot be used,
        ``graph["why_no_dates"]`` says why.
    day_first : bool, optional
        Whether 01/02/2024 is in February. Needed only if no date tells.
    date_format : str, optional
        How the dates are written, if they could be read in two ways: a pattern such as
        ``"%d%m%y"``, a count such as ``"days since 1970-01-01"``, or ``"ymd"`` if a year of two
        digits comes first.
    drop_rows : list, optional
        Rows to leave out, by the numbers that messages give them, or as ranges such as ``"1-5"``.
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
        A workbook's sheet; the first with two columns by default.
    nodetype : type or function, optional
        Converts each node's id from text, as in `networkx.read_edgelist`. With ``int``, results
        join to a table that has integer ids. Items are not converted: they stay ``"item:<id>"``,
        so that node 1 and item 1 differ. It is an error if an id cannot be converted, or if two
        ids become one, as ``7`` and ``007`` would.

    Returns
    -------
    networkx.Graph
        Nodes are their ids as text, with ``bipartite=0``. Items are ``"item:<id>"``, with
        ``bipartite=1`` and the id as ``label``; those with abstentions or absences have
        ``n_abstentions`` among ``n_answers``, neither of which counts the absent. Edges have a
        ``sign``. Columns such as a party are node attributes.
        A node with several parties has that of most of its ties, and its edges that of the time.
        ``graph`` counts ``n_abstentions``, ``n_blanks``, ``n_duplicates`` and any ``n_absences``.

    Raises
    ------
    InputError
        If the table is ambiguous or broken. The message names the line, and gives options
        that were tried on the table.

    Warns
    -----
    SignedProjectionWarning
        Of what is probably not a vote, and of ids that are nearly the same.

    See Also
    --------
    read_signed_matrix : For a table with a column for each item.
    read_voteview, read_polis

    Examples
    --------
    >>> import io, nx_signed_projection as nsp
    >>> file = io.StringIO("user;film;stars\\n007;1;4,5\\n007;2;1\\n")
    >>> list(nsp.read_signed_edgelist(file, threshold=2).edges(data="sign"))
    [('007', 'item:1', 1), ('007', 'item:2', -1)]
    """
    return _graph("edgelist", **locals())


def read_signed_matrix(
    source: Any,
    *,
    node: int | str | Sequence[int | str] | None = FIRST,
    items: Iterable[int | str] | None = None,
    ignore: Iterable[int | str] = (),
    transpose: bool = False,
    positive: Any = None,
    negative: Any = None,
    neutral: Any = None,
    missing: Any = None,
    threshold: float | None = None,
    duplicates: str = "error",
    members: Any = None,
    item_info: Any = None,
    time: int | str | None = None,
    day_first: bool | None = None,
    date_format: str | None = None,
    drop_rows: Iterable[int | str] = (),
    header: bool | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
    comments: str | None = None,
    sheet: str | int | None = None,
    nodetype: NodeType | None = None,
) -> nx.Graph:
    """Read a wide table, with a row for each node and a column for each item.

    Parameters
    ----------
    source : path, file object or DataFrame
        A DataFrame's index counts as its first column, unless it only numbers rows whose first
        column holds ids.
    node : int, str or None
        The column of node ids. None numbers the rows from 0, or takes a DataFrame's index.
    items : list of int or str, optional
        The item columns, where ``"V1..V9"`` is a range and ``"Q3_*"`` a pattern; by default all but
        those that plainly describe the nodes, such as a party. Those become node attributes.
    ignore : list of int or str
        Columns that are not items.
    transpose : bool
        Whether the nodes are in the columns. `node`, `items` and `ignore` still describe the file
        as it lies: the column that names the rows, and those that hold votes. Further header rows
        describe the nodes, and the other columns the items.
    positive, negative, neutral, missing, threshold, duplicates, members, item_info, drop_rows
        As in `read_signed_edgelist`.
    delimiter, encoding, comments, sheet, nodetype, time, day_first, date_format
        Likewise. `time` may also name a further header row, or be ``"header"`` for the items' ids.
    header : bool, optional
        Whether a row names the items; detected by default. Without one they are numbered from 0.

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
    return _graph("matrix", **locals())


def read_signed_network(
    source: Any,
    *,
    node: int | str = FIRST,
    item: int | str = SECOND,
    value: int | str = THIRD,
    positive: Any = None,
    negative: Any = None,
    neutral: Any = None,
    missing: Any = None,
    threshold: float | None = None,
    duplicates: str = "error",
    members: Any = None,
    drop_rows: Iterable[int | str] = (),
    header: bool | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
    comments: str | None = None,
    sheet: str | int | None = None,
    nodetype: NodeType | None = None,
) -> nx.Graph:
    """Read a one-mode signed network: a row for each link, or a square matrix.

    The graph is undirected. The two directions of a pair make one link if they have the same
    sign, or if only one has a sign. Opposite signs are a conflict, which `duplicates` settles.
    Self-loops are left out.

    Parameters
    ----------
    source, header, delimiter, encoding, comments, sheet
        As in `read_signed_edgelist`.
    node, item, value : int or str
        The columns of a link's two ends and of its value. Giving one rules a matrix out.
    positive, negative, neutral, missing, threshold, duplicates, members, drop_rows
        As in `read_signed_edgelist`. With ``duplicates="net"``, opposite directions cancel.
    nodetype : type or function, optional
        Converts the ids at both ends of each link from text, such as ``int``.

    Returns
    -------
    networkx.Graph
        Nodes are their ids as text, and edges have a ``sign``. ``graph`` counts
        ``n_abstentions``, ``n_blanks``, ``n_self_loops`` and ``n_duplicates``, which include
        second directions.

    Examples
    --------
    >>> import io, nx_signed_projection as nsp
    >>> file = io.StringIO("from,to,sign\\na,b,1\\nb,a,1\\nc,b,-1\\n")
    >>> list(nsp.read_signed_network(file).edges(data="sign"))
    [('a', 'b', 1), ('b', 'c', -1)]
    """
    return _graph("network", **locals())


def read_voteview(
    votes: Any,
    members: Any = None,
    *,
    item_info: Any = None,
    time: int | str | None = None,
    day_first: bool | None = None,
    date_format: str | None = None,
    duplicates: str = "error",
    drop_rows: Iterable[int | str] = (),
    encoding: str | None = None,
    nodetype: NodeType | None = None,
) -> nx.Graph:
    """Read Voteview's "Members' Votes" table.

    Cast codes 1 to 3 are +1, 4 to 6 are -1, 7 and 8 abstentions, 9 an absence and 0 a blank. A
    member is an ICPSR number, and an item is ``"item:<congress>-<chamber>-<rollnumber>"``. Where
    the file lists the President's positions, the President is a member too.

    Parameters
    ----------
    votes : path, file object or DataFrame
        With the columns ``congress``, ``chamber``, ``rollnumber``, ``icpsr`` and ``cast_code``.
    members : path, file object or DataFrame, optional
        The "Member Ideology" table. It gives the nodes ``name``, ``party``, ``party_code``,
        ``state`` and ``bioguide_id``. The party is that of most of a member's votes.
    item_info : path, file object or DataFrame, optional
        The "Congressional Votes" table. An item's ``text`` is its bill, question and description,
        and it has a ``date``. All three tables may hold several congresses.
    time, day_first, date_format, duplicates, drop_rows, encoding, nodetype
        As in `read_signed_edgelist`.

    Returns
    -------
    networkx.Graph
        As from `read_signed_edgelist`.

    Examples
    --------
    >>> import io, nx_signed_projection as nsp
    >>> file = io.StringIO("congress,chamber,rollnumber,icpsr,cast_code\\n1,Senate,4,99.0,6\\n")
    >>> list(nsp.read_voteview(file).edges(data="sign"))
    [('99', 'item:1-Senate-4', -1)]
    """
    keywords = dict(locals())
    return _graph("voteview", keywords.pop("votes"), **keywords)


def read_polis(
    source: Any,
    *,
    statements: Any = None,
    members: Any = None,
    item_info: Any = None,
    time: int | str | None = None,
    day_first: bool | None = None,
    date_format: str | None = None,
    duplicates: str | None = None,
    drop_rows: Iterable[int | str] = (),
    encoding: str | None = None,
    nodetype: NodeType | None = None,
) -> nx.Graph:
    """Read a Polis export: ``participant-votes.csv``, or ``votes.csv`` with a row for each vote.

    Agree is +1 and disagree -1. A pass counts among ``n_abstentions``, and an unseen statement
    among ``n_blanks``. Polis's raw database has the opposite sign to its exports, so do not pass
    a table taken from it. A ``votes.csv`` exported in September or October 2024 seems, from Polis's
    source, to have had its signs reversed too.

    Parameters
    ----------
    source
        As in `read_signed_edgelist`.
    statements : path, file object or DataFrame, optional
        The export's ``comments.csv``. It gives the items their ``text``, and leaves out those
        that moderators removed or marked as metadata, as Polis does.
    members, item_info, time, day_first, date_format, duplicates, drop_rows, encoding, nodetype
        As in `read_signed_edgelist`. By default the latest vote counts in ``votes.csv``, and a
        conflict is an error in ``participants-votes.csv``.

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
    return _graph("polis", **locals())
