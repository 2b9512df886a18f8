"""The summary that the commands print, fit for a methods section."""

from collections import Counter
from typing import Any

import networkx as nx

import nx_signed_projection as nsp

_CORRECTIONS = {
    "fdr_bh": "Benjamini-Hochberg",
    "fdr_by": "Benjamini-Yekutieli",
    "holm": "Holm",
    "bonferroni": "Bonferroni",
    "none": "no correction",
}
_LISTED_SIZES = 10


def summary(G: nx.Graph, P: nx.Graph, communities: list[set[Any]] | None, search: str) -> str:
    settings = P.graph
    lines = {"Data": f"{len(P):,} nodes x {len(G) - len(P):,} items; {_signed_count(G)} ties"}
    if any(G.graph.values()):
        lines["Left out"] = (
            "{n_abstentions:,} abstentions, {n_blanks:,} blanks, {n_duplicates:,} repeats"
        ).format(**G.graph)
    if settings["null"] == "naive":
        lines["Model"] = f"none: the naive {settings['scheme']} projection"
        lines["Pairs"] = f"{settings['n_tests']:,}"
    else:
        lines["Model"] = "{model} ({scheme}, {null}); fit error {fit_error:.1e}".format(**settings)
        tails = f"exact, {settings['tail']} tails" if settings["method"] == "exact" else "Gaussian"
        lines["Tests"] = f"{settings['n_tests']:,} pairs; two-sided, {tails}"
        if settings["min_shared"] > 1:
            lines["Tests"] += f"; at least {settings['min_shared']} shared items"
        lines["Threshold"] = (
            f"p <= {settings['p_threshold']:.3g} ({_CORRECTIONS[settings['correction']]}, "
            f"alpha = {settings['alpha']:g})"
        )
    lines["Links"] = f"{_signed_count(P)}; isolated nodes: {nx.number_of_isolates(P):,}"
    if communities is not None:
        sizes = [f"{len(block):,}" for block in communities[:_LISTED_SIZES]]
        sizes += ["..."] * (len(communities) > _LISTED_SIZES)
        lines["Communities"] = f"{len(communities):,} ({search}); sizes {', '.join(sizes)}"
        lines["Scores"] = (
            f"BIC {nsp.ssbm_bic(P, communities):,.1f}; "
            f"frustration {nsp.frustration(P, communities):,}"
        )
    lines["Software"] = f"nx-signed-projection {nsp.__version__}"
    return "\n".join(f"{name:13}{text}" for name, text in lines.items())


def _signed_count(G: nx.Graph) -> str:
    counts = Counter(sign for *_, sign in G.edges(data="sign"))
    return f"{counts[1]:,} positive and {counts[-1]:,} negative"
