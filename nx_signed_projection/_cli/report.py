"""What ``report`` does."""

import re
import shlex
import textwrap
from argparse import Namespace
from dataclasses import replace
from pathlib import Path
from typing import Any

from .._biadjacency import Biadjacency, warn_if_one_sign
from .._camps.result import found_camps
from .._camps.settings import Settings
from .._camps.summary.text import as_text
from .._export.gephi import write_gephi
from .._report.beyond import links_beyond
from .._report.contents import ChangeSearch, Contents
from .._report.link_camps import make_up_attribute
from .._report.links import LinkPlan, Links, links_or_reason, on_a_long_wait
from .._report.page import Origin, write_page
from .._report.result import Result
from .._report.summary import link_lines
from .._report.tables import beside_places, item_table, node_table, with_places
from .._support.errors import InputError, collected_warnings
from .._support.labels import require_attribute
from .._support.nouns import Nouns
from .._support.text import inert
from .._support.times import Spelling
from . import summary
from .inputs import given, input_files, read_input, reading_lines, refuse_unused
from .outputs import Outputs, say_written, write_table
from .parser import PROGRAM, REALIGNMENTS
from .streams import show
from .wording import with_flags

_FILES = "file", "output", "gephi", "plot", "node_table", "item_table", "change_table"


def report(arguments: Namespace) -> None:
    outputs = Outputs.asked_for(arguments)
    null, alpha, seed = arguments.null, arguments.alpha, arguments.seed
    settings = Settings.checked(
        null, alpha, arguments.depth, arguments.max_camps, seed, arguments.min_ties
    )
    chosen_null = null if arguments.is_null_given else None
    plan = LinkPlan.checked(chosen_null, alpha, arguments.correction, seed, arguments.n_jobs, None)
    nouns = arguments.nouns and Nouns.of(arguments.nouns)
    _refuse_contradictions(arguments, outputs)

    with collected_warnings() as said:
        reading = read_input(arguments)
        data = reading.ties.to_biadjacency(arguments.onto == "items")
        data = replace(data, nouns=nouns or data.nouns)
        warn_if_one_sign(data)
        read = reading_lines(reading, data)
        show(summary.formatted(read))
        if arguments.inspect:
            return
        by = make_up_attribute(list(data.nodes.values()), arguments.by, arguments.color_by)
        if arguments.given is not None:
            require_attribute(list(data.nodes.values()), arguments.given)
        search = _change_search(arguments, reading.ties.why_no_dates, plan).checked(data)
        periods = None
        if arguments.periods not in (None, REALIGNMENTS):
            periods = _periods(data, arguments, search.why_no_dates)

        camps = found_camps(data, settings, plan.options.n_jobs, None)
        contents = Contents.of(data, camps, search, by, names_flags=True)
        if arguments.periods == REALIGNMENTS:
            periods = _periods(data, arguments, "", contents)
        show(f"\n{as_text(contents.description)}\n")
        if contents.on_time:
            show(f"{contents.changes or inert(with_flags(contents.on_time))}\n")
        if wait := on_a_long_wait(data, plan, arguments.projection):
            show(f"{wait}\nTo skip the links, press Ctrl-C and add --no-projection.\n")
        links = links_or_reason(data, plan, arguments.projection, "--projection")
        beyond = links_beyond(contents.description, links, plan, arguments.given, "--given {}")
    if beyond:
        first, *pairs = beyond.sentences(contents.description.labels)
        lines = [
            textwrap.fill(own, 100, initial_indent="  ", subsequent_indent="    ") for own in pairs
        ]
        show(inert("\n".join([textwrap.fill(first, 100), *lines, ""])))
    show(summary.formatted(link_lines(links, data) | summary.SOFTWARE))

    written = []
    if outputs.page:
        origin = _origin(arguments, read, said)
        spans = periods if arguments.periods in ("year", "quarter", "month") else None
        write_page(outputs.page, contents, links, beyond, origin, arguments.color_by, spans)
        written.append(outputs.page)
    written += _write_tables(outputs, contents)
    if periods and outputs.network:
        from .._report.over_time import links_by_period, methods_by_period

        graphs, communities = links_by_period(data, periods, plan, camps)
        show(summary.formatted({"Timeline": methods_by_period(graphs)}))
        write_gephi(graphs, outputs.network, communities=communities, color_by=arguments.color_by)
        written.append(outputs.network)
        outputs = outputs._replace(network=None)
    if outputs.network or outputs.picture:
        graph = with_places(links.to_networkx() if isinstance(links, Links) else None, camps)
        renamed = replace(data, nodes=dict(graph.nodes))
        color_by, by = beside_places(arguments.color_by), beside_places(by)
        result = Result(graph, camps.communities(), color_by, "camp", renamed, by)
        written += outputs.write_graph(result)
    say_written(written)


def _refuse_contradictions(arguments: Namespace, outputs: Outputs) -> None:
    is_timeline = arguments.periods and outputs.network
    if arguments.projection is False:
        refuse_unused(
            given(arguments, ["correction", "given", *["periods"] * bool(is_timeline)]),
            (),
            "--no-projection",
        )
    if arguments.no_changes:
        of_changes = [
            "identity",
            "subject",
            "change_table",
            *["periods"] * (arguments.periods == REALIGNMENTS),
        ]
        refuse_unused(given(arguments, of_changes), (), "--no-changes")
    if is_timeline and is_timeline.suffix.lower() != ".gexf":
        raise InputError("With --periods, --gephi writes a timeline, which must end in .gexf.")


def _change_search(arguments: Namespace, why_no_dates: str, plan: LinkPlan) -> ChangeSearch:
    asked: bool | None = None
    if arguments.no_changes:
        asked = False
    elif (
        given(arguments, ("change_table", "identity", "subject"))
        or arguments.periods == REALIGNMENTS
    ):
        asked = True
    identity, seed, n_jobs = arguments.identity, arguments.seed, plan.options.n_jobs
    return ChangeSearch(asked, why_no_dates, identity, seed, n_jobs, None, arguments.subject)


def _periods(
    data: Biadjacency, arguments: Namespace, why_no_dates: str, contents: Contents | None = None
) -> Any:
    """From the word for them, or from their first days between commas."""
    from .._changes.periods import periods_of

    text, spelling = arguments.periods, Spelling(arguments.day_first, arguments.date_format)
    periods = text.split(",") if text[:1].isdigit() else text
    if contents and contents.changes:
        periods = contents.changes.periods
    return periods_of(data, periods, "date", why_no_dates, spelling)


def _origin(arguments: Namespace, read: dict[str, str], said: list[str]) -> Origin:
    """The page is made to be passed on, so it names each file without the folders above it."""
    paths = [
        *map(str, input_files(arguments).values()),
        *map(str, given(arguments, _FILES).values()),
    ]
    names = {path: Path(path).absolute().name for path in paths if Path(path).name != path}

    def private(text: str) -> str:
        for path in sorted(names, key=len, reverse=True):
            text = re.sub(
                rf"(?<![^\s='\"(]){re.escape(path)}(?![^\s'\",:;.)])",
                lambda found: names[found[0]],
                text,
            )
        return text

    source = "Standard input" if arguments.file == "-" else Path(arguments.file).absolute().name
    return Origin(
        arguments.title or source,
        {name: private(text) for name, text in read.items()},
        [private(with_flags(message)) for message in said],
        shlex.join([PROGRAM, *map(private, arguments.words)]),
    )


def _write_tables(outputs: Outputs, contents: Contents) -> list[Path]:
    written = []
    if outputs.node_table:
        written.append(write_table(node_table(contents.camps), outputs.node_table))
    if outputs.item_table:
        written.append(write_table(item_table(contents.description), outputs.item_table))
    if outputs.change_table and contents.changes:
        from .._report.over_time import change_table

        written.append(write_table(change_table(contents.changes), outputs.change_table))
    return written
