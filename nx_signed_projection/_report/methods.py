"""A methods paragraph, from the settings that were really used."""

from .. import __version__
from .._camps.findings.division import strength
from .._camps.search import FOR_CAMPS
from .._camps.summary.description import MOST_PARTS_TOLD, Description
from .._significance.corrections import CALIBRATED
from .._support.text import counted
from .links import Links

CITATION = (
    "Anna Gallo, Fabio Saracco and Tiziano Squartini, “Statistically validated projection of "
    "bipartite signed networks”, arXiv:2502.08567."
)
_OWN = "the software's own, and not from that paper"
_NULLS = {
    "local": "the local null model of Gallo et al. (BiSCM-FT), which keeps every tie and each "
    "node's and item's numbers of positive and negative ties",
    "item": "the software's item null, which shuffles each item's signs among the nodes that "
    "signed it",
}
_CORRECTIONS = {
    "fdr_bh": "the Benjamini-Hochberg correction",
    "fdr_by": "the Benjamini-Yekutieli correction",
    "holm": "Holm's correction",
    "bonferroni": "Bonferroni's correction",
    "none": "no correction for multiple testing",
    CALIBRATED: "a false discovery rate calibrated on {n_samples:,} draws from the null with seed "
    f"{{seed}} (this correction is {_OWN}; its level rests on simulation)",
}
_TAILS = {
    "inclusive": "exact two-sided p-values that count the observed value in both tails, which "
    "departs from the paper's printed formula",
    "paper": "the p-value as the paper prints it, which leaves the observed value out of the upper "
    "tail and so finds false links",
}


def methods(description: Description, links: Links | str) -> str:
    data = description.data
    opening = (
        f"We analysed {counted(data.matrix.nnz, 'signed tie')} between "
        f"{counted(len(data.nodes), 'node')} and {counted(len(data.items), 'item')} with "
        f"nx-signed-projection {__version__}."
    )
    on_links = "The validated projection of Gallo, Saracco and Squartini was not run."
    if isinstance(links, Links):
        on_links = _on_links(links)
    return f"{opening} {on_links} {_on_camps(description)}"


def _on_links(links: Links) -> str:
    settings = links.settings
    model = settings["model"]
    if settings["null"] == "item":
        model += f" (which is {_OWN})"
    if settings["null"] == "conditional":
        model += (
            " (the conditional null, which keeps each item's counts of votes exactly and each "
            f"node's on average; it is {_OWN})"
        )
    tails = _TAILS[settings["tail"]] if settings["method"] == "exact" else "Gaussian p-values"
    correction = _CORRECTIONS[settings["correction"]].format(**settings)
    shared = ""
    if settings["min_shared"] > 1:
        shared = f" that share at least {settings['min_shared']} items"
    choice = ""
    if links.is_correction_chosen:
        choice = " The software calibrates the correction only where that can add links."
    if links.is_null_chosen:
        choice += (
            " It chose the conditional null because the paper's local null is biased where so few "
            "vote on each of so many items, and can there make negative links and hide "
            "positive ones."
        )
    return (
        "Links between nodes follow the validated projection of Gallo, Saracco and Squartini "
        f"(arXiv:2502.08567), in its {settings['scheme']} scheme under the null model {model}. "
        f"We tested {counted(settings['n_tests'], 'pair')}{shared}, using {tails}. With "
        f"{correction} at {settings['alpha']:g}, {links.count(1):,} positive and "
        f"{links.count(-1):,} negative links passed.{choice}"
    )


def _on_camps(description: Description) -> str:
    settings, parts = description.settings, list(description.main_parts.values())
    results = "; ".join(
        f"p = {part.p_value:.2g} from {counted(part.n_draws, 'draw')}, {strength(part)}"
        for part in parts[:MOST_PARTS_TOLD]
        if part.n_draws
    )
    if len(parts) > MOST_PARTS_TOLD:
        results = f"in {MOST_PARTS_TOLD} of them, {results}"
    separately = ""
    if len(parts) > 1:
        separately = f", separately in each of {len(parts):,} parts that share hardly any items"
    opening = (
        f"The analysis of camps is {_OWN}. It treats missing ties as no information, and tests for "
        "a division by comparing the largest squared singular value of the scaled residuals with "
        f"that of draws from {_NULLS[settings.null]}{separately} (a sequential Monte Carlo test "
        f"at level {settings.alpha:g}, seed {settings.seed}; "
        f"{results or 'these data allowed no test'})."
    )
    if not description.is_divided:
        end = "The nodes were not divided" if settings.max_camps == 1 else "No camps were found"
        return f"{opening} {end}."
    habit = ", with a normally distributed effect for each node" if settings.null == "local" else ""
    cap = f", up to {settings.max_camps or FOR_CAMPS.most_camps}"
    inside = ""
    if settings.depth > 1:
        inside = (
            f" The same steps inside each camp, to {settings.depth} levels, give the factions; "
            "their p-values are not exact, since the camps came from the same votes."
        )
    return (
        f"{opening} Nodes were placed by a mixture of logistic item models{habit}. Camps were "
        f"added while they improved a leave-one-out score and stayed about equally distinct{cap}, "
        f"which gave {len(description.divided_camps):,}. A node's confidence is its posterior "
        f"probability under the mixture, with its own votes left out of the camps' rates.{inside} "
        "A continuum of opinion also passes these tests, and is then cut into camps."
    )
