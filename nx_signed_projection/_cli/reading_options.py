"""The options that say how to read a file. Imports nothing heavy, like the parser."""

import argparse
from typing import Any

COLUMN_OPTIONS = ("node", "item", "value", "items", "ignore")
READER_OPTIONS = (
    *COLUMN_OPTIONS,
    *("drop_rows", "transpose", "members", "item_info", "statements", "time", "day_first"),
    *("date_format", "positive", "negative", "neutral", "missing", "threshold"),
    *("duplicates", "header", "delimiter", "encoding", "comments", "sheet"),
)
SELECTION_OPTIONS = ("since", "until", "where")


def _condition(text: str) -> tuple[str, str]:
    column, equals, value = text.partition("=")
    if not (column and equals):
        raise argparse.ArgumentTypeError(f"{text!r} must be COLUMN=VALUE, such as chamber=House")
    return column.strip(), value.strip()


def _position_or_name(text: str) -> int | str:
    return int(text) if text.removeprefix("-").isdecimal() else text.removeprefix("name:")


def _delimiter(text: str) -> str:
    return {"tab": "\t", "\\t": "\t", "space": " "}.get(text, text)


def add_reader_options(add: Any, finds_camps: bool) -> None:
    one_mode = ["network"] if finds_camps else []
    add(
        "--format",
        choices=("edgelist", "matrix", "voteview", "polis", *one_mode),
        help="edgelist has a row for each vote, and matrix a row for each node (default: detected)"
        + ("; network, with a row for each link, is never detected" if one_mode else ""),
    )
    column = {"type": _position_or_name, "metavar": "COLUMN"}
    key = {"nargs": "+", **column}
    add("--node", **column, help="who votes (default: the first column)")
    add("--item", **column, help="what they vote on (default: the second column)")
    add("--node-key", **key, dest="node", help="several columns that together identify a node")
    add("--item-key", **key, dest="item", help="likewise for an item, such as session and number")
    add(
        "--value",
        **column,
        help="the vote or rating (default: the third column); for a column whose name is a "
        "number, write name:2019",
    )
    add(
        "--items",
        **key,
        help="the columns of a matrix that hold votes; FIRST..LAST and 'Q3_*' name many at once",
    )
    add("--ignore", **key, help="columns of a matrix that are not items")
    add("--transpose", action="store_const", const=True, help="the nodes are a matrix's columns")
    add(
        "--drop-rows", nargs="+", metavar="LINE", help="lines of the file to skip, such as 7 or 1-3"
    )
    add("--members", metavar="FILE", help="a table about the nodes, such as names and parties")
    add("--item-info", metavar="FILE", help="a table about the items, such as their titles")
    add("--statements", metavar="FILE", help="Polis's comments.csv")
    add("--time", **column, help="the items' dates or years (default: a column named for a date)")
    order = {"action": "store_const", "dest": "day_first"}
    add("--day-first", **order, const=True, help="01/02/2024 is in February")
    add("--month-first", **order, const=False, help="01/02/2024 is in January")
    add(
        "--date-format",
        metavar="FORMAT",
        help="how the dates are written: a pattern such as %%d%%m%%y, a count such as "
        "'days since 1970-01-01', or ymd if a year of two digits comes first",
    )
    add(
        "--since",
        metavar="DATE",
        help="keep the votes from this date on: 2005, 2005-05 or 2005-05-10",
    )
    add("--until", metavar="DATE", help="keep the votes up to the end of that year, month or day")
    add(
        "--where",
        action="append",
        type=_condition,
        metavar="COLUMN=VALUE",
        help="keep only the votes, members or items with this value; may be repeated",
    )
    add("--positive", nargs="+", metavar="VALUE", help="values that mean +1")
    add("--negative", nargs="+", metavar="VALUE", help="values that mean -1")
    add("--neutral", nargs="+", metavar="VALUE", help="values that mean an abstention")
    add("--missing", nargs="+", metavar="VALUE", help="values that mean never asked or not there")
    add("--threshold", type=float, help="ratings above this are +1, and the rest -1")
    add(
        "--duplicates",
        metavar="{error,first,last,net}",
        help="what to do if a node has conflicting rows for one item; net takes the sign of "
        "their sum (default: error)",
    )
    add(
        "--header",
        action=argparse.BooleanOptionalAction,
        help="whether the first row names the columns (default: detected)",
    )
    add(
        "--delimiter",
        type=_delimiter,
        help="the separator, such as ';', tab or space (default: detected)",
    )
    add("--encoding", help="such as utf-8 or cp1252 (default: detected)")
    add("--comments", metavar="PREFIX", help="skip lines that start with this")
    add("--sheet", type=_position_or_name, help="the workbook's sheet, by name or position from 0")
