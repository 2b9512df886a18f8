"""The summary that the commands print, fit for a methods section."""

from collections import Counter
from typing import Any

import networkx as nx
import numpy as np

import nx_signed_projection as nsp

from .._nulls.spec import NullSpec
from .._report.link_camps import listed_sizes
from .._report.summary import CORRECTIONS, by_sign
from .._signed_graph import most_blocks, to_signed_graph
from .._support.text import counted, inert
from .wording import with_flags

_SECONDS_TO_PROVE = 5
SOFTWARE = {"Software": f"nx-signed-projection {nsp.__version__}"}


def formatted(lines: dict[str, str]) -> str:
    return "\n".join(f"{name:13}{text}" for name, text in lines.items())


def link_lines(P: nx.Graph) -> dict[str, str]:
    settings, n_isolated = P.graph, nx.number_of_isolates(P)
    lines = _test_lines(settings) if "null" in settings else {}
    signs = Counter(sign for *_, sign in P.edges(data="sign"))
    lines["Links"] = f"{by_sign(signs[1], signs[-1])}; isolated nodes: {n_isolated:,}"
    if "null" in settings and "given" not in settings and 2 * n_isolated > len(P):
        from .._projection.advice import ways_to_more_links

        spec = NullSpec(*(settings[name] for name in NullSpec._fields))
        if ways := ways_to_more_links(spec, settings["correction"]):
            lines["Advice"] = f"Most nodes are isolated. {with_flags(ways)}"
    return lines


def _test_lines(settings: dict[str, Any]) -> dict[str, str]:
    if settings["null"] == "naive":
        model = f"none: the naive {settings['scheme']} projection"
        return {"Model": model, "Pairs": f"{settings['n_tests']:,}"}
    tails = f"exact, {settings['tail']} tails" if settings["method"] == "exact" else "Gaussian"
    shared = f"; at least {settings['min_shared']} shared items" * (settings["min_shared"] > 1)
    correction = CORRECTIONS[settings["correction"]].format(**settings)
    threshold = f"p <= {settings['p_threshold']:.3g}"
    if not settings["p_threshold"] and "n_samples" in settings:
        threshold = "none above 0"
    return {
        "Model": "{model} ({scheme}, {null}); fit error {fit_error:.1e}".format(**settings),
        **({"Given": _groups(settings)} if "given" in settings else {}),
        "Tests": f"{settings['n_tests']:,} pairs; two-sided, {tails}{shared}",
        "Threshold": f"{threshold} ({correction}, alpha = {settings['alpha']:g})",
    }


def _groups(settings: dict[str, Any]) -> str:
    line = f"{inert(settings['given'])}: {counted(settings['n_groups'], 'group')}"
    if settings["n_ungrouped"]:
        line += f"; {counted(settings['n_ungrouped'], 'node')} in none"
    if settings["n_regrouped"]:
        line += (
            f"; {settings['n_regrouped']:,} changed group, and count where they sat at each vote"
        )
    return line


def community_lines(P: nx.Graph, communities: list[set[Any]], search: str) -> dict[str, str]:
    bic, frustration = nsp.ssbm_bic(P, communities), nsp.frustration(P, communities)
    return {
        "Communities": f"{len(communities):,} ({search}); sizes {listed_sizes(communities)}",
        "Scores": f"BIC {bic:,.1f}; frustration {frustration:,}",
    }


def on_the_minimum(
    P: nx.Graph, communities: list[set[Any]], max_blocks: int | None, is_proven: bool
) -> str:
    """Whether a few seconds prove that no partition has less frustration."""
    from .._communities.bounds import bounds_of

    found = lower = nsp.frustration(P, communities)
    if not is_proven:
        graph = to_signed_graph(P, "sign")
        most, labels = most_blocks(max_blocks, len(P)), graph.labels(communities)
        rng = np.random.default_rng(0)
        lower = int(bounds_of(graph, most, _SECONDS_TO_PROVE, rng, 1, None, labels).lower)
    within = f" into at most {counted(max_blocks, 'block')}" if max_blocks else ""
    if lower == found:
        return f"proven: no partition{within} has a frustration below {found:,}"
    return (
        f"not proven: the least frustration of a partition{within} lies between {lower:,} and "
        f"{found:,}; --community-method exact tries for longer"
    )
