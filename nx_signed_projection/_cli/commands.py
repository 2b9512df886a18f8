"""What ``demo``, ``project`` and ``camps`` do."""

import importlib.util
import inspect
from argparse import Namespace
from collections.abc import Callable
from pathlib import Path
from typing import Any

import networkx as nx

import nx_signed_projection as nsp

from .._biadjacency import Biadjacency, to_biadjacency, warn_if_one_sign
from .._report.link_camps import camp_lines, make_up_attribute
from .._report.result import Result
from .._report.summary import data_lines
from .._support.errors import InputError
from . import summary
from .inputs import given, read_input, reading_lines, refuse_unused
from .outputs import Outputs, say_written
from .parser import COMMUNITY_OPTIONS, PROJECTION_OPTIONS
from .startup import import_igraph_without_its_plots
from .streams import show

_SEARCHES = {
    "bic": ("bic_communities", "BIC"),
    "frustration": ("frustration_communities", "frustration"),
    "modularity": ("modularity_communities", "signed modularity"),
    "camps": ("camp_communities", "planted partition"),
}


def demo(arguments: Namespace) -> None:
    output, picture = Path(arguments.output), None
    if importlib.util.find_spec("matplotlib"):
        picture = output.with_suffix(".png")
    outputs = Outputs(output, picture, page=output.with_suffix(".html")).checked(inputs=[])
    G = nsp.example_assembly(arguments.seed)
    P = nsp.signed_bipartite_projection(G)
    communities = nsp.bic_communities(P, seed=arguments.seed)
    lines = data_lines(to_biadjacency(G, None, "sign")) | summary.link_lines(P)
    lines |= summary.community_lines(P, communities, f"BIC, seed {arguments.seed}")
    show(summary.formatted(lines | summary.SOFTWARE))
    page = output.with_suffix(".html")
    nsp.write_report(G, page, projection=P, seed=arguments.seed, title="An invented assembly")
    say_written([*outputs.write_graph(Result(P, communities)), page])
    if picture is None:
        show('For a picture as well, install the plot extra: pip install ".[plot]"')


def project(arguments: Namespace) -> None:
    """Also ``camps``, which has other defaults and describes what it finds."""
    tells_camps = arguments.command == "camps"
    outputs = Outputs.asked_for(arguments)
    search, search_name = _community_search(arguments)
    is_network = arguments.format == "network"
    if is_network:
        unused = given(arguments, (*PROJECTION_OPTIONS, "item_table"))
        refuse_unused([*unused, *["onto"] * (arguments.onto == "items")], (), "--format network")
    run_projection = None if is_network else _projection(arguments)

    reading = read_input(arguments)
    data = None if is_network else reading.ties.to_biadjacency(arguments.onto == "items")
    lines = reading_lines(reading, data)
    if data is not None:
        warn_if_one_sign(data)
    if arguments.inspect:
        show(summary.formatted(lines))
        return
    records = list((data or reading.ties).nodes.values())
    attribute = make_up_attribute(records, getattr(arguments, "by", None), arguments.color_by)

    P = run_projection(data) if run_projection and data else reading.ties.to_networkx()
    communities = None
    if search and P.number_of_edges():
        import_igraph_without_its_plots()
        communities = search(P)
    lines |= summary.link_lines(P)
    result, details = Result(P, communities, arguments.color_by), list[str]()
    if tells_camps:
        word = "camp" if arguments.communities == "camps" else "community"
        result = Result(P, communities, arguments.color_by, word, data, attribute)
        headline, details = camp_lines(result, search_name)
        lines |= headline
    elif communities is not None:
        lines |= summary.community_lines(P, communities, search_name)
    if communities is not None and arguments.communities == "frustration":
        is_proven = arguments.community_method == "exact"
        lines["Minimum"] = summary.on_the_minimum(P, communities, arguments.max_blocks, is_proven)
    if communities is not None and arguments.communities == "modularity":
        score = nsp.signed_modularity(P, communities, **given(arguments, ["resolution"]))
        lines["Modularity"] = f"{score:.4f}"
    show("\n".join([summary.formatted(lines | summary.SOFTWARE), *details]))
    outputs.write(result)


camps = project


def _projection(arguments: Namespace) -> Callable[[Biadjacency], nx.Graph]:
    """Check the options now, so that a slip does not wait for the file to be read."""
    from .._projection.options import Options
    from .._projection.project import find_links
    from .._significance.corrections import CALIBRATED, Correction

    usual = inspect.signature(nsp.signed_projection_links).parameters
    chosen = {name: usual[name].default for name in PROJECTION_OPTIONS}
    if arguments.command == "camps":
        chosen["correction"] = CALIBRATED
    chosen |= given(arguments, PROJECTION_OPTIONS)
    level = {name: chosen.pop(name) for name in ("correction", "alpha", "n_samples")}
    correction = Correction.checked(**level, seed=arguments.seed)
    options = Options.checked(
        **chosen, correction=correction, n_jobs=arguments.n_jobs, progress=None
    )
    return lambda data: find_links(data, options, as_graph=True).to_networkx()


def _community_search(
    arguments: Namespace,
) -> tuple[Callable[[nx.Graph], list[set[Any]]] | None, str]:
    """Return the search, and its description for the summary."""
    options, user = given(arguments, COMMUNITY_OPTIONS), f"--communities {arguments.communities}"
    if arguments.communities == "none":
        refuse_unused(given(arguments, (*COMMUNITY_OPTIONS, "community_method")), (), user)
        return None, ""
    method = arguments.community_method or "anneal"
    if method == "exact" and arguments.communities != "frustration":
        raise InputError("--community-method exact needs --communities frustration.")
    function, objective = _SEARCHES[arguments.communities]
    search = getattr(nsp, function)
    accepted = inspect.signature(search).parameters
    refuse_unused(options, accepted, user)
    how = [objective, method, *(f"{name} {value:g}" for name, value in options.items())]
    if "method" in accepted:
        options |= {"method": method, "n_jobs": arguments.n_jobs}
    else:
        refuse_unused(given(arguments, ["community_method"]), (), user)
        how.remove(method)
    description = f"{', '.join(how)}, seed {arguments.seed}"
    return lambda P: list(search(P, **options, seed=arguments.seed)), description
