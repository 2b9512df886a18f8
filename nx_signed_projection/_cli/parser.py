"""The commands and their options. Imports nothing heavy, so that ``--help`` is instant."""

import argparse
from typing import Any, NoReturn

from .. import __version__
from .reading_options import add_reader_options

PROGRAM = "nx-signed-projection"
REALIGNMENTS = "realignments"

PROJECTION_OPTIONS = (
    *("scheme", "null", "alpha", "correction", "n_samples", "tail", "method", "min_shared"),
)
COMMUNITY_OPTIONS = ("n_blocks", "max_blocks", "effort")


class _Parser(argparse.ArgumentParser):
    def __init__(self, **options: Any) -> None:
        # An abbreviation that works today would break when an option is added.
        super().__init__(allow_abbrev=False, **options)

    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{PROGRAM}: error: {message} (see {self.prog} --help)\n")


class _GivenNull(argparse.Action):
    """Tells ``--null local`` from the default, which the data may overrule."""

    def __call__(self, parser: Any, namespace: Any, values: Any, option_string: Any = None) -> None:
        namespace.null, namespace.is_null_given = values, True


def build_parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog=PROGRAM, description="Statistically validated projection of signed two-mode data."
    )
    parser.add_argument("--version", action="version", version=f"{PROGRAM} {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)

    _add_report(commands)
    about = "analyse a generated, polarised assembly"
    demo = commands.add_parser("demo", help=about, description=about)
    demo.add_argument("-o", "--output", default="demo.gexf", help="default: demo.gexf")
    demo.add_argument("--seed", type=int, default=0, help="default: 0")

    about = "take a file of votes or ratings to a network for Gephi, by the paper's method"
    _add_analysis(commands, "project", about, finds_camps=False)
    about = "find camps among the validated links, and what divides them"
    _add_analysis(commands, "camps", about, finds_camps=True)
    return parser


def _add_report(commands: Any) -> None:
    about = "the main command: find the camps in a file of votes or ratings, and write a web page"
    command = commands.add_parser(
        "report", help=about, description=about, usage="%(prog)s FILE -o PAGE.html [options]"
    )
    add = command.add_argument
    _add_files(add, "the .html page to write", finds_camps=True)
    add("--node-table", metavar="CSV", help="write each node's camp, faction and confidence")
    add("--gephi", metavar="FILE", help="write the links and camps as .gexf, .graphml or .csv")
    add("--title", help="of the page (default: FILE's name)")
    add("--nouns", nargs=2, metavar=("NODE", "ITEM"), help="what to call them, such as: judge case")
    add_reader_options(command.add_argument_group("reading").add_argument, False)

    add = command.add_argument_group("change over time, where the items have dates").add_argument
    add("--change-table", metavar="CSV", help="write the realignments and the moves")
    add("--identity", metavar="ATTRIBUTE", help="nodes that share its value are one person")
    add(
        "--periods",
        metavar="PERIODS",
        help=f"year, quarter, month, {REALIGNMENTS}, a column about the items, or first days "
        "between commas; the chart then has a point for each, and --gephi writes a timeline",
    )
    add("--no-changes", action="store_true", help="do not look for changes")

    add = command.add_argument_group("analysis").add_argument
    add("--onto", choices=("nodes", "items"), default="nodes", help="default: nodes")
    add(
        "--null",
        action=_GivenNull,
        default="local",
        metavar="{local,conditional,item}",
        help="local and conditional take saying yes often for a habit, and item for an opinion "
        "(default: local, but conditional for links that the local null would get wrong)",
    )
    command.set_defaults(is_null_given=False)
    add("--alpha", type=float, default=0.05, help="default: 0.05")
    add("--depth", type=int, default=3, metavar="N", help="levels of groups (default: 3)")
    add("--max-camps", type=int, metavar="K", help="at most K camps at the first level")
    add(
        "--projection",
        action=argparse.BooleanOptionalAction,
        help="test every pair for a link (default: up to 10,000 nodes)",
    )
    add(
        "--correction",
        metavar="{fdr_bh,fdr_calibrated,fdr_by,holm,bonferroni,none}",
        help="for the links (default: fdr_calibrated where it can add some, or else fdr_bh)",
    )
    add("--seed", type=int, default=0, help="default: 0")
    add("--n-jobs", type=int, default=-1, metavar="N", help="threads (default: all cores)")


def _add_analysis(commands: Any, name: str, about: str, *, finds_camps: bool) -> None:
    command = commands.add_parser(
        name, help=about, description=about, usage="%(prog)s FILE [-o OUTPUT] [options]"
    )
    _add_files(command.add_argument, "a .gexf, .graphml or .csv file to write", finds_camps)
    add_reader_options(command.add_argument_group("reading").add_argument, finds_camps)
    _add_projection_options(command.add_argument_group("projection").add_argument, finds_camps)
    _add_community_options(command.add_argument_group("communities").add_argument, finds_camps)


def _add_files(add: Any, output: str, finds_camps: bool) -> None:
    add(
        "file",
        metavar="FILE",
        help="delimited text, .xlsx, Parquet, Stata or JSON, perhaps compressed; the folder of a "
        "Polis export; or - for stdin",
    )
    add("-o", "--output", help=output)
    add(
        "--plot",
        nargs="?",
        const=True,
        metavar="PICTURE",
        help="also draw a .png, .svg or .pdf (default: OUTPUT's name with .png)",
    )
    add("--color-by", metavar="ATTRIBUTE", help="colour the nodes by it, and not by community")
    if finds_camps:
        add("--by", metavar="ATTRIBUTE", help="count each camp's nodes by it (default: a party)")
        add("--item-table", metavar="CSV", help="write each camp's votes on each item")
    add("--inspect", action="store_true", help="only read the file, and say what was read")


def _add_projection_options(add: Any, finds_camps: bool) -> None:
    add("--onto", choices=("nodes", "items"), default="nodes", help="default: nodes")
    add("--scheme", metavar="{zero-deflated,zero-inflated}", help="default: zero-deflated")
    add(
        "--null",
        metavar="{local,conditional,item,global,naive}",
        help="default: local; use conditional where few nodes vote on many items",
    )
    add("--alpha", type=float, help="default: 0.05")
    add(
        "--correction",
        metavar="{fdr_bh,fdr_calibrated,fdr_by,holm,bonferroni,none}",
        help=f"default: {'fdr_calibrated' if finds_camps else 'fdr_bh'}",
    )
    add("--n-samples", type=int, metavar="N", help="draws for fdr_calibrated (default: by size)")
    add("--tail", metavar="{inclusive,paper}", help="default: inclusive")
    add("--method", metavar="{exact,normal}", help="default: exact")
    add("--min-shared", type=int, metavar="N", help="test only pairs sharing N items (default: 1)")
    add("--n-jobs", type=int, default=-1, metavar="N", help="threads (default: all cores)")


def _add_community_options(add: Any, finds_camps: bool) -> None:
    search = "camps" if finds_camps else "bic"
    searches = "camps", "bic", "frustration", "none"
    add("--communities", choices=searches, default=search, help=f"default: {search}")
    add(
        "--community-method",
        choices=("anneal", "greedy", "exact"),
        help="default: anneal; exact is for frustration on small graphs",
    )
    add("--n-blocks", type=int, metavar="K", help="exactly K blocks (bic only)")
    add("--max-blocks", type=int, metavar="K", help="at most K communities")
    add("--effort", type=float, help="scales the annealing (default: 1)")
    add("--seed", type=int, default=0, help="also of fdr_calibrated's draws (default: 0)")
