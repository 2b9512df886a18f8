"""The commands and their options. Imports nothing heavy, so that ``--help`` is instant."""

import argparse
from typing import Any, NoReturn

from .. import __version__

PROGRAM = "nx-signed-projection"

READER_OPTIONS = (
    "node",
    "item",
    "value",
    "ignore",
    "members",
    "positive",
    "negative",
    "neutral",
    "threshold",
    "duplicates",
    "header",
    "delimiter",
    "encoding",
    "comments",
    "sheet",
)
PROJECTION_OPTIONS = ("scheme", "null", "alpha", "correction", "tail", "method", "min_shared")
COMMUNITY_OPTIONS = ("n_blocks", "max_blocks", "effort")


class _Parser(argparse.ArgumentParser):
    def __init__(self, **options: Any) -> None:
        # An abbreviation that works today would break when an option is added.
        super().__init__(allow_abbrev=False, **options)

    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{PROGRAM}: error: {message} (see {self.prog} --help)\n")


def _position_or_name(text: str) -> int | str:
    return int(text) if text.removeprefix("-").isdecimal() else text.removeprefix("name:")


def _delimiter(text: str) -> str:
    return {"tab": "\t", "\\t": "\t", "space": " "}.get(text, text)


def build_parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog=PROGRAM, description="Statistically validated projection of signed two-mode data."
    )
    parser.add_argument("--version", action="version", version=f"{PROGRAM} {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)

    about = "project a generated, polarised assembly"
    demo = commands.add_parser("demo", help=about, description=about)
    demo.add_argument("-o", "--output", default="demo.gexf", help="default: demo.gexf")
    demo.add_argument("--seed", type=int, default=0, help="default: 0")

    about = "take a file of votes or ratings to a network for Gephi"
    project = commands.add_parser(
        "project", help=about, description=about, usage="%(prog)s FILE [-o OUTPUT] [options]"
    )
    project.add_argument("file", metavar="FILE", help="delimited text, .gz or .xlsx; - for stdin")
    project.add_argument("-o", "--output", help="a .gexf, .graphml or .csv file to write")
    project.add_argument(
        "--plot",
        nargs="?",
        const=True,
        metavar="PICTURE",
        help="also draw a .png, .svg or .pdf (default: OUTPUT's name with .png)",
    )
    _add_reader_options(project.add_argument_group("reading").add_argument)
    _add_projection_options(project.add_argument_group("projection").add_argument)
    _add_community_options(project.add_argument_group("communities").add_argument)
    return parser


def _add_reader_options(add: Any) -> None:
    add(
        "--format",
        choices=("edgelist", "matrix", "voteview", "polis"),
        help="default: Voteview or Polis by their headers, and otherwise an edge list",
    )
    column = {"type": _position_or_name, "metavar": "COLUMN"}
    add("--node", **column, help="by name, or by position from 0 (default: 0; matrix: or none)")
    add("--item", **column, help="default: 1; write a name of digits as name:2019")
    add("--value", **column, help="default: 2")
    add("--ignore", **column, nargs="+", help="columns of a matrix that are not items")
    add("--members", metavar="FILE", help="Voteview's table of names, parties and states")
    add("--positive", nargs="+", metavar="VALUE", help="values that mean +1")
    add("--negative", nargs="+", metavar="VALUE", help="values that mean -1")
    add("--neutral", nargs="+", metavar="VALUE", help="values that mean no tie")
    add("--threshold", type=float, help="above it is +1, the rest -1")
    add("--duplicates", metavar="{error,first,last}", help="for conflicting rows (default: error)")
    add("--header", action=argparse.BooleanOptionalAction, help="default: detected")
    add("--delimiter", type=_delimiter, help="a character, tab or space (default: detected)")
    add("--encoding", help="default: detected")
    add("--comments", metavar="PREFIX", help="skip lines that start with it")
    add("--sheet", type=_position_or_name, help="of a workbook, by name or position")


def _add_projection_options(add: Any) -> None:
    add("--onto", choices=("nodes", "items"), default="nodes", help="default: nodes")
    add("--scheme", metavar="{zero-deflated,zero-inflated}", help="default: zero-deflated")
    add("--null", metavar="{local,global,naive}", help="default: local")
    add("--alpha", type=float, help="default: 0.05")
    add("--correction", metavar="{fdr_bh,fdr_by,holm,bonferroni,none}", help="default: fdr_bh")
    add("--tail", metavar="{inclusive,paper}", help="default: inclusive")
    add("--method", metavar="{exact,normal}", help="default: exact")
    add("--min-shared", type=int, metavar="N", help="test only pairs sharing N items (default: 1)")
    add("--n-jobs", type=int, default=-1, metavar="N", help="threads (default: all cores)")


def _add_community_options(add: Any) -> None:
    add("--communities", choices=("bic", "frustration", "none"), default="bic", help="default: bic")
    add(
        "--community-method",
        choices=("anneal", "greedy", "exact"),
        help="default: anneal; exact is for frustration on small graphs",
    )
    add("--n-blocks", type=int, metavar="K", help="exactly K blocks (bic only)")
    add("--max-blocks", type=int, metavar="K", help="at most K communities")
    add("--effort", type=float, help="scales the annealing (default: 1)")
    add("--seed", type=int, default=0, help="default: 0")
