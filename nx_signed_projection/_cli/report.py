"""What ``report`` does."""

import shlex
from argparse import Namespace
from dataclasses import replace
from pathlib import Path

from .._biadjacency import warn_if_one_sign
from .._camps.result import Camps
from .._camps.settings import Settings
from .._camps.summary.description import Description
from .._camps.summary.text import as_text
from .._camps.tree import grow_trees
from .._report.link_camps import make_up_attribute
from .._report.links import LinkPlan, Links, links_or_reason
from .._report.page import Origin, write_page
from .._report.result import Result
from .._report.summary import link_lines
from .._report.tables import beside_places, item_table, node_table, with_places
from .._support.errors import collected_warnings
from . import summary
from .inputs import given, read_input, reading_lines, refuse_unused
from .outputs import Outputs, say_written, write_table
from .parser import PROGRAM
from .streams import show
from .wording import with_flags


def report(arguments: Namespace) -> None:
    outputs = Outputs.asked_for(arguments)
    null, alpha, seed, n_jobs = arguments.null, arguments.alpha, arguments.seed, arguments.n_jobs
    settings = Settings.checked(null, alpha, arguments.depth, arguments.max_camps, seed)
    chosen_null = null if arguments.is_null_given else None
    plan = LinkPlan.checked(chosen_null, alpha, arguments.correction, seed, n_jobs, None)
    if arguments.projection is False:
        refuse_unused(given(arguments, ["correction"]), (), "--no-projection")

    with collected_warnings() as said:
        reading = read_input(arguments)
        data = reading.ties.to_biadjacency(arguments.onto == "items")
        warn_if_one_sign(data)
        read = reading_lines(reading, data)
        show(summary.formatted(read))
        if arguments.inspect:
            return
        by = make_up_attribute(list(data.nodes.values()), arguments.by, arguments.color_by)
        parts = grow_trees(data.matrix, settings, plan.options.n_jobs, None)
        links = links_or_reason(data, plan, arguments.projection, "--projection")

    camps = Camps(data, settings, parts)
    description = Description(data, settings, parts, by, names_flags=True)
    show(summary.formatted(link_lines(links, data) | summary.SOFTWARE))
    show(f"\n{as_text(description)}\n")

    written = []
    if outputs.page:
        source = "Standard input" if arguments.file == "-" else Path(arguments.file).absolute().name
        command = shlex.join([PROGRAM, *arguments.words])
        origin = Origin(arguments.title or source, read, list(map(with_flags, said)), command)
        write_page(outputs.page, description, links, origin, arguments.color_by)
        written.append(outputs.page)
    if outputs.node_table:
        written.append(write_table(node_table(camps), outputs.node_table))
    if outputs.item_table:
        written.append(write_table(item_table(description), outputs.item_table))
    if outputs.network or outputs.picture:
        graph = with_places(links.to_networkx() if isinstance(links, Links) else None, camps)
        renamed = replace(data, nodes=dict(graph.nodes))
        color_by, by = beside_places(arguments.color_by), beside_places(by)
        result = Result(graph, camps.communities(), color_by, "camp", renamed, by)
        written += outputs.write_graph(result)
    say_written(written)
