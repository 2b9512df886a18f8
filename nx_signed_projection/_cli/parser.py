"""The commands and their options. Imports nothing heavy, so that ``--help`` is instant."""

import argparse
from typing import Any, NoReturn

from .. import __version__
from .reading_options import add_reader_options

PROGRAM = "nx-signed-projection"
REALIGNMENTS = "realignments"

PROJECTION_OPTIONS = (
    *("scheme", "null", "alpha", "correction", "n_samples", "tail", "method", "min_shared"),
    "given",
)
COMMUNITY_OPTIONS = ("n_blocks", "max_blocks", "effort", "resolution")

_READING = (
    "A node is whoever votes or rates, an item is what they vote on, and a tie is one "
    "vote for or against. A COLUMN is a name, or a position counted from 0."
)
_ONTO = "whether to analyse the voters or the things voted on (default: nodes)"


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
        prog=PROGRAM,
        description="Statistically validated projection of signed bipartite networks. From a "
        "table of votes or ratings, it finds who agrees or disagrees more than chance explains.",
    )
    parser.add_argument("--version", action="version", version=f"{PROGRAM} {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)

    _add_report(commands)
    about = "analyse an invented assembly, and write its network, picture and web page"
    demo = commands.add_parser("demo", help=about, description=about)
    demo.add_argument(
        "-o", "--output", default="demo.gexf", help="the network's file (default: demo.gexf)"
    )
    demo.add_argument("--seed", type=int, default=0, help="decides the invented votes (default: 0)")

    about = (
        "project a file of votes or ratings to a signed network for Gephi, by the method "
        "of Gallo, Saracco and Squartini"
    )
    _add_analysis(commands, "project", about, finds_camps=False)
    about = (
        "like project, but find camps in the network of links; to find camps from the "
        "votes themselves, use report"
    )
    _add_analysis(commands, "camps", about, finds_camps=True)
    return parser


def _add_report(commands: Any) -> None:
    about = "find who is on which side in a file of votes or ratings, and write a web page"
    command = commands.add_parser(
        "report", help=about, description=about, usage="%(prog)s FILE -o PAGE.html [options]"
    )
    add = command.add_argument
    _add_files(add, "the .html page to write", finds_camps=True)
    add("--node-table", metavar="CSV", help="write each node's camp, faction and confidence")
    add("--gephi", metavar="FILE", help="write the links and camps as .gexf, .graphml or .csv")
    add("--title", help="the page's title (default: FILE's name)")
    add(
        "--nouns",
        nargs=2,
        metavar=("NODE", "ITEM"),
        help="what the text calls a voter and an item, such as: judge case",
    )
    add_reader_options(command.add_argument_group("reading", _READING).add_argument, False)

    add = command.add_argument_group("change over time, where the items have dates").add_argument
    add("--change-table", metavar="CSV", help="write when groups and people changed sides")
    add(
        "--identity",
        metavar="ATTRIBUTE",
        help="treat nodes with the same value of this attribute as one person",
    )
    add(
        "--subject",
        metavar="COLUMN",
        help="what each vote was on, such as the bill, so that a long debate is not taken for a "
        "change (default: Voteview's bill numbers)",
    )
    add(
        "--periods",
        metavar="PERIODS",
        help=f"how to divide time: year, quarter, month, {REALIGNMENTS}, a column about the items, "
        "or start dates joined by commas; --gephi then writes a timeline",
    )
    add("--no-changes", action="store_true", help="do not look for changes")

    add = command.add_argument_group("analysis").add_argument
    add("--onto", choices=("nodes", "items"), default="nodes", help=_ONTO)
    add(
        "--null",
        action=_GivenNull,
        default="local",
        metavar="{local,conditional,item}",
        help="the model of chance: local and conditional allow for how often each voter says "
        "yes, and item treats that as an opinion (default: local, but conditional for the "
        "links where local is biased)",
    )
    command.set_defaults(is_null_given=False)
    add("--alpha", type=float, default=0.05, help="the significance level (default: 0.05)")
    add(
        "--depth",
        type=int,
        default=3,
        metavar="N",
        help="1 finds camps only, 2 also the factions in them, and so on (default: 3)",
    )
    add("--max-camps", type=int, metavar="K", help="find at most K camps")
    add(
        "--min-ties",
        type=int,
        default=1,
        metavar="N",
        help="leave a voter with fewer than N votes in no camp (default: 1)",
    )
    add(
        "--given",
        metavar="ATTRIBUTE",
        help="also find the links that these groups do not explain (default: the party, where "
        "one is recorded and that is quick)",
    )
    add(
        "--projection",
        action=argparse.BooleanOptionalAction,
        help="test each pair of nodes for a link (default: yes, up to 10,000 nodes)",
    )
    add(
        "--correction",
        metavar="{fdr_bh,fdr_calibrated,fdr_by,holm,bonferroni,none}",
        help="how the links allow for testing many pairs (default: fdr_bh, or fdr_calibrated "
        "where that can find clearly more links)",
    )
    add("--seed", type=int, default=0, help="the same seed gives the same result (default: 0)")
    add("--n-jobs", type=int, default=-1, metavar="N", help="threads (default: all cores)")


def _add_analysis(commands: Any, name: str, about: str, *, finds_camps: bool) -> None:
    command = commands.add_parser(
        name, help=about, description=about, usage="%(prog)s FILE [-o OUTPUT] [options]"
    )
    _add_files(command.add_argument, "a .gexf, .graphml or .csv file to write", finds_camps)
    add_reader_options(command.add_argument_group("reading", _READING).add_argument, finds_camps)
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
    add("--color-by", metavar="ATTRIBUTE", help="colour the nodes by this, such as party")
    if finds_camps:
        add("--by", metavar="ATTRIBUTE", help="break each camp down by this (default: the party)")
        add("--item-table", metavar="CSV", help="write each camp's votes on each item")
    add("--inspect", action="store_true", help="only read the file, and say what was read")


def _add_projection_options(add: Any, finds_camps: bool) -> None:
    add("--onto", choices=("nodes", "items"), default="nodes", help=_ONTO)
    add(
        "--scheme",
        metavar="{zero-deflated,zero-inflated}",
        help="compare a pair on the items that both voted on (zero-deflated, the default), or "
        "on all items, where two absences agree (zero-inflated)",
    )
    add(
        "--null",
        metavar="{local,conditional,item,global,naive}",
        help="the model of chance: local (the default) allows for how often each node says yes "
        "and how popular each item is; conditional does too, and is right where few nodes "
        "vote on many items; item allows only for popularity; global for neither; naive "
        "makes no test",
    )
    add(
        "--given",
        metavar="ATTRIBUTE",
        help="known groups, such as party: find only the links that they do not explain",
    )
    add("--alpha", type=float, help="the significance level (default: 0.05)")
    add(
        "--correction",
        metavar="{fdr_bh,fdr_calibrated,fdr_by,holm,bonferroni,none}",
        help="how to allow for testing many pairs; fdr_calibrated finds more links where pairs "
        f"share few items (default: {'fdr_calibrated' if finds_camps else 'fdr_bh'})",
    )
    add(
        "--n-samples",
        type=int,
        metavar="N",
        help="how many random data sets fdr_calibrated draws (default: fewer for large data)",
    )
    add(
        "--tail",
        metavar="{inclusive,paper}",
        help="paper uses the published formula for p-values, which finds links in noise "
        "(default: inclusive)",
    )
    add(
        "--method",
        metavar="{exact,normal}",
        help="exact p-values, or an approximation (default: exact)",
    )
    add(
        "--min-shared",
        type=int,
        metavar="N",
        help="test only pairs that share N items or more (default: 1)",
    )
    add("--n-jobs", type=int, default=-1, metavar="N", help="threads (default: all cores)")


def _add_community_options(add: Any, finds_camps: bool) -> None:
    search = "camps" if finds_camps else "bic"
    searches = "camps", "bic", "frustration", "modularity", "none"
    add(
        "--communities",
        choices=searches,
        default=search,
        help="bic groups nodes that are linked alike; frustration puts allies together and foes "
        "apart; camps does too, but only beyond chance; modularity maximises signed modularity "
        f"(default: {search})",
    )
    add(
        "--community-method",
        choices=("anneal", "greedy", "exact"),
        help="anneal (the default) searches longer than greedy; exact proves the least frustration",
    )
    add("--n-blocks", type=int, metavar="K", help="find exactly K communities (bic only)")
    add("--max-blocks", type=int, metavar="K", help="find at most K communities")
    add("--resolution", type=float, help="higher gives smaller communities (modularity only)")
    add("--effort", type=float, help="how long anneal searches; 2 is twice as long (default: 1)")
    add("--seed", type=int, default=0, help="the same seed gives the same result (default: 0)")
