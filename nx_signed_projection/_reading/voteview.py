"""`read_voteview`: roll calls of the United States Congress."""

from typing import Any

import networkx as nx

from .._support.errors import warn
from .table import Table, load_table, normalise, show
from .ties import Ids, build_graph, duplicates_choice
from .values import ValueRule, whole_number_text

__all__ = ["read_voteview"]

VOTE_COLUMNS = ["congress", "chamber", "rollnumber", "icpsr", "cast_code"]

_MEMBER_COLUMNS = ["icpsr", "bioname", "party_code", "state_abbrev"]
_CAST_CODES = ValueRule(positive=[1, 2, 3], negative=[4, 5, 6], neutral=[0, 7, 8, 9])
_PARTIES = {"100": "Democrat", "200": "Republican", "328": "Independent"}


def read_voteview(
    votes: Any, members: Any = None, *, duplicates: str = "error", encoding: str | None = None
) -> nx.Graph:
    """Read Voteview's "Members' Votes" table.

    Cast codes 1 to 3 are +1, 4 to 6 are -1, and the rest no tie. A member is an ICPSR number,
    and an item is ``"item:<congress>-<chamber>-<rollnumber>"``. Where the file lists the
    President's positions, the President is a member too.

    Parameters
    ----------
    votes : path, file object or pandas.DataFrame
        With the columns ``congress``, ``chamber``, ``rollnumber``, ``icpsr`` and ``cast_code``.
    members : path, file object or pandas.DataFrame, optional
        The "Member Ideology" table. It gives the nodes ``name``, ``party``, ``party_code`` and
        ``state``, as of the last congress in `votes` in which each sat.
    duplicates, encoding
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
    duplicates = duplicates_choice(duplicates)
    body, at = _named_columns(load_table(votes, encoding=encoding), VOTE_COLUMNS)
    congresses, rolls, ids = (
        _whole_numbers(body, at[name], name) for name in ("congress", "rollnumber", "icpsr")
    )
    chambers = [cell.capitalize() for cell in body.column(at["chamber"])]
    for chamber in dict.fromkeys(chambers):
        if chamber not in ("House", "Senate"):
            problem = f"has the chamber {chamber!r}, not House or Senate."
            raise body.error(chambers.index(chamber), problem)
    roll_calls = list(map("-".join, zip(congresses, chambers, rolls, strict=True)))
    codes = body.column(at["cast_code"])
    for code in dict.fromkeys(codes):
        if _CAST_CODES.code(code) is None:
            raise body.error(codes.index(code), f"has the cast_code {code!r}, not one of 0 to 9.")
    values = _CAST_CODES.codes(codes, body.where)
    G = build_graph(Ids.of(ids), Ids.of(roll_calls), values, duplicates, body.where)
    if members is not None:
        _describe_members(G, load_table(members, encoding=encoding), set(congresses))
    return G


def _named_columns(table: Table, names: list[str]) -> tuple[Table, dict[str, int]]:
    table, top = table.require_header(names)
    positions = {name: table.position(top, name, name) for name in names}
    return table.body(top + 1, top, max(positions.values()) + 1), positions


def _whole_numbers(body: Table, position: int, name: str) -> list[str]:
    """Voteview writes some files with decimals, so ``14226.0`` must become ``14226``."""
    cells = body.column(position)
    plain = {}
    for cell in dict.fromkeys(cells):
        if (number := whole_number_text(cell)) is None:
            raise body.error(cells.index(cell), f"has the {name} {cell!r}, not a whole number.")
        plain[cell] = number
    return [plain[cell] for cell in cells]


def _describe_members(G: nx.Graph, table: Table, congresses: set[str]) -> None:
    has_congress = table.find_header(["congress"]) is not None
    body, at = _named_columns(table, _MEMBER_COLUMNS + ["congress"] * has_congress)
    everyone = _whole_numbers(body, at["icpsr"], "icpsr")
    body = body.select(row for row, member in enumerate(everyone) if member in G)
    ids, parties = (_whole_numbers(body, at[name], name) for name in ("icpsr", "party_code"))
    terms = _whole_numbers(body, at["congress"], "congress") if has_congress else ["0"] * len(ids)
    for row in sorted(range(len(ids)), key=lambda row: (terms[row] in congresses, int(terms[row]))):
        G.nodes[ids[row]].update(
            name=normalise(body.rows[row][at["bioname"]]),
            party=_PARTIES.get(parties[row], parties[row]),
            party_code=int(parties[row]),
            state=body.rows[row][at["state_abbrev"]],
        )
    unknown = [n for n, data in G.nodes(data=True) if not data["bipartite"] and "name" not in data]
    if unknown:
        warn(f"{table.name} lacks {len(unknown):,} of the members who voted: {show(unknown)}.")
