"""The lines on the data and the links that head a report."""

from typing import TYPE_CHECKING

from .._biadjacency import Biadjacency
from .._support.text import inert

if TYPE_CHECKING:
    from .links import Links

CORRECTIONS = {
    "fdr_bh": "Benjamini-Hochberg",
    "fdr_calibrated": "calibrated on {n_samples:,} draws from the null, seed {seed}",
    "fdr_by": "Benjamini-Yekutieli",
    "holm": "Holm",
    "bonferroni": "Bonferroni",
    "none": "no correction",
}


def by_sign(n_positive: int, n_negative: int) -> str:
    return f"{n_positive:,} positive and {n_negative:,} negative"


def data_lines(data: Biadjacency) -> dict[str, str]:
    n_positive = int((data.matrix.data > 0).sum())
    ties = by_sign(n_positive, data.matrix.nnz - n_positive)
    return {"Data": f"{len(data.nodes):,} nodes x {len(data.items):,} items; {ties} ties"}


def plain_data_lines(data: Biadjacency) -> dict[str, str]:
    """The same for the page, whose readers have not heard of nodes and ties."""
    n_for, nouns = int((data.matrix.data > 0).sum()), data.nouns
    layers = f"{nouns.n_nodes(len(data.nodes))} and {nouns.n_items(len(data.items))}"
    return {"Data": f"{layers}; cast for: {n_for:,}; against: {data.matrix.nnz - n_for:,}"}


def link_lines(links: "Links | str", data: Biadjacency) -> dict[str, str]:
    if isinstance(links, str):
        return {"Links": links}
    settings = links.settings
    rule = (
        f"{CORRECTIONS[settings['correction']].format(**settings)}, alpha = {settings['alpha']:g}"
    )
    if "given" in settings:
        rule = f"only those that {inert(str(settings['given']))} does not explain, {rule}"
    elif settings["null"] == "conditional":
        rule = f"conditional null, {rule}"
    if not links.is_genuine:
        return {"Links": f"{by_sign(links.count(1), links.count(-1))}, as supplied; not verified"}
    if not links.u.size:
        return {"Links": f"none: no single pair passes the test ({rule})"}
    n_nodes = len(data.nodes)
    n_isolated = int((links.degrees(1, n_nodes) + links.degrees(-1, n_nodes) == 0).sum())
    counts = by_sign(links.count(1), links.count(-1))
    return {"Links": f"{counts} ({rule}); {data.nouns.nodes} with none: {n_isolated:,}"}
