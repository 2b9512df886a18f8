"""A methods paragraph, from the settings that were really used."""

from typing import TYPE_CHECKING, Any

from .. import __version__
from .._biadjacency import Biadjacency
from .._camps.findings import division
from .._camps.groups import MOST_PARTS_TOLD, descend
from .._camps.search import FOR_CAMPS
from .._camps.summary.description import Description
from .._changes.rules import VOTES_OF_A_SUBJECT
from .._nulls.groups import ATTRIBUTE, CAMPS
from .._significance.corrections import CALIBRATED
from .._support.nouns import UNKNOWN_NOUNS, Nouns
from .._support.text import counted
from .beyond import Beyond
from .links import Links

if TYPE_CHECKING:
    from .._changes.result import Changes

CITATION = (
    "Anna Gallo, Fabio Saracco and Tiziano Squartini, “Statistically validated projection of "
    "bipartite signed networks”, arXiv:2502.08567."
)
_OWN = "the software's own, and not from that paper"
_KEEPS = {
    "global": "keeps the total numbers of yes and no on average",
    "local": "keeps each {node}'s and each {item}'s numbers of yes and no on average",
    "conditional": "keeps each {item}'s numbers of yes and no exactly, and each "
    f"{{node}}'s on average (this conditional null is {_OWN})",
    "item": f"shuffles each {{item}}'s votes among the {{nodes}} (this null is {_OWN})",
}
_SCHEMES = {
    "zero-deflated": "compares two {nodes} only where both voted",
    "zero-inflated": "counts a missing vote as a third answer",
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
    "inclusive": "two-sided p-values that are exact under that model and count the observed value "
    "in both tails, which departs from the paper's printed formula",
    "paper": "the p-value as the paper prints it, which leaves the observed value out of the upper "
    "tail and so finds false links",
}


def methods(
    data: Biadjacency | None,
    links: Links | str | None,
    description: Description | None,
    changes: "Changes | None",
    beyond: Beyond | None = None,
) -> str:
    """`links` is text if the projection was skipped. What is None is not mentioned."""
    nouns, software = data.nouns if data else UNKNOWN_NOUNS, f"nx-signed-projection {__version__}"
    sentences = [f"We used {software}."]
    if data is not None:
        sentences = [
            f"We analysed {nouns.n_nodes(len(data.nodes))} and {nouns.n_items(len(data.items))}, "
            f"with {counted(data.matrix.nnz, 'positive or negative answer')} between them, using "
            f"{software}."
        ]
    paper = "the validated projection of Gallo, Saracco and Squartini (arXiv:2502.08567)"
    if isinstance(links, Links):
        sentences.append(_on_links(links, nouns, paper))
    else:
        sentences.append(
            f"The software implements {paper}{', which was not run' if links else ''}."
        )
    if beyond and (found := beyond.links):
        settings = found.settings
        sentences.append(
            f"For the links beyond {beyond.attribute}, the null model, {settings['model']}, "
            f"{_given(settings, nouns)}. With {_level(settings)}, {_counts(found)} passed."
        )
    if description is not None:
        sentences.append(_on_camps(description))
        if (fewest := description.settings.min_ties) > 1:
            sentences.append(f"Those with fewer than {fewest:,} answers were left in no camp.")
    if changes is not None:
        sentences.append(_on_changes(changes, nouns))
    return " ".join(sentences)


def _counts(links: Links) -> str:
    return f"{links.count(1):,} positive and {links.count(-1):,} negative links"


def _level(settings: dict[str, Any]) -> str:
    return f"{_CORRECTIONS[settings['correction']].format(**settings)} at {settings['alpha']:g}"


def _on_links(links: Links, nouns: Nouns, paper: str) -> str:
    settings, words = links.settings, nouns._asdict()
    counts, level = _counts(links), _level(settings)
    if links.is_genuine is False:
        return (
            f"The {counts} were supplied by the user. They are not what {paper} gives for these "
            "data with the settings that they record, so the software does not vouch for them."
        )
    tails = _TAILS[settings["tail"]] if settings["method"] == "exact" else "Gaussian p-values"
    shared = ""
    if settings["min_shared"] > 1:
        shared = f" that share at least {nouns.n_items(settings['min_shared'])}"
    outcome = f"With {level}, {counts} passed."
    if links.is_genuine is None:
        outcome = (
            f"We used {level}. The network reported here has "
            f"{nouns.n_nodes(len(links.source.nodes))}, with {counts}."
        )
    if links.is_biased:
        outcome += (
            " The software warned that this null is biased on these data, toward negative links."
        )
    if links.is_null_chosen:
        outcome += (
            " The software chose the conditional null because the paper's local null is biased "
            "where so few vote so often, and can there make negative links and hide positive ones."
        )
    if links.is_correction_chosen:
        outcome += (
            " The data decided between that and the alternative: the software calibrates the "
            "correction only if the pairs with an uncorrected p-value up to "
            f"{settings['alpha']:g} outnumber Benjamini-Hochberg's links by over a tenth."
        )
    keeps = (
        _given(settings, nouns) if "given" in settings else _KEEPS[settings["null"]].format(**words)
    )
    return (
        f"Links between {nouns.nodes} follow {paper}, in its {settings['scheme']} scheme, which "
        f"{_SCHEMES[settings['scheme']].format(**words)}. The null model, {settings['model']}, "
        f"{keeps}. We tested "
        f"{counted(settings['n_tests'], 'pair')}{shared}, using {tails}. {outcome}"
    )


def _given(settings: dict[str, Any], nouns: Nouns) -> str:
    origin = {
        ATTRIBUTE: f"the values of {settings['given']}",
        CAMPS: "camps that were found from votes",
    }.get(settings["given_source"], "supplied by us")
    text = (
        f"was given {counted(settings['n_groups'], 'group')} ({origin}). It keeps each group's "
        f"numbers of yes and no on each {nouns.item} exactly. It keeps each {nouns.node}'s "
        f"numbers on average, separately for nine kinds of {nouns.item}. A kind says whether the "
        f"{nouns.node}'s own group was mostly for, mostly against or tied, and likewise for "
        f"everyone else. This null is {_OWN}. A "
        "link thus marks agreement that the groups and their members' loyalties do not explain"
    )
    if settings["n_ungrouped"]:
        text += f". Each {nouns.node} with no group ({settings['n_ungrouped']:,}) stood alone"
    if settings["n_regrouped"]:
        text += (
            f". For {nouns.n_nodes(settings['n_regrouped'])} whose group changed, we used the "
            f"group at the time of each {nouns.item}"
        )
    return text


def _on_camps(about: Description) -> str:
    settings, parts, nouns = about.settings, list(about.main_parts.values()), about.data.nouns
    results = "; ".join(
        f"p = {part.p_value:.2g} from {counted(part.n_draws, 'draw')}, {division.strength(part)}"
        for part in parts[:MOST_PARTS_TOLD]
        if part.n_draws
    )
    if len(parts) > MOST_PARTS_TOLD:
        results = f"in {MOST_PARTS_TOLD} of them, {results}"
    separately = ""
    if len(parts) > 1:
        separately = (
            f", separately in each of {len(parts):,} parts that share hardly any {nouns.items}"
        )
    model, whose = (
        (f"the item null, which expects each {nouns.item}'s share of yes"),
        f"each {nouns.item}'s",
    )
    if about.has_habits:
        model, whose = "the paper's local null model (BiSCM-FT)", f"each {nouns.node}'s and {whose}"
    opening = (
        f"The analysis of camps is {_OWN}. It treats a missing vote as no information, and leaves "
        "out what was unanimous. Its test for a division takes the largest squared singular "
        f"value of the scaled residuals from {model}. It compares that with random tables that "
        f"keep who voted on what, and {whose} numbers of yes and no, "
        f"exactly{separately} (a sequential Monte Carlo test at level {settings.alpha:g}, seed "
        f"{settings.seed}; {results or 'these data allowed no test'})."
    )
    if any(group.n_items_tested for _, group in descend(about.parts)):
        opening += (
            f" Where there were many {nouns.items}, the tests and the search for groups took "
            f"random samples of them; the {nouns.nodes} were then placed by all their votes."
        )
    if not about.is_divided:
        is_capped = settings.max_camps == 1
        return (
            f"{opening} "
            f"{f'The {nouns.nodes} were not divided' if is_capped else 'No camps were found'}."
        )
    habit = f", with a normally distributed effect for each {nouns.node}" * about.has_habits
    cap = f"up to {settings.max_camps or FOR_CAMPS.most_camps}{' in each part' * (len(parts) > 1)}"
    inside = ""
    if settings.depth > 1:
        inside = (
            " The same steps, with stricter margins, were repeated inside each camp to look for "
            f"factions, down to level {settings.depth}; their p-values are not exact, since the "
            "camps came from the same votes."
        )
    return (
        f"{opening} The {nouns.nodes} were placed by a mixture of logistic item models{habit}. "
        f"Camps were added, {cap}, while they improved a leave-one-out score and stayed about "
        f"equally distinct, which gave {len(about.divided_camps):,}. Each {nouns.node}'s "
        "confidence is their posterior probability under the mixture, with their own votes left "
        f"out of the camps' rates.{inside} {division.METHOD}"
    )


def _on_changes(changes: "Changes", nouns: Nouns) -> str:
    timeline, by = changes._timeline, changes._settings.by
    if timeline.why_not_searched:
        return timeline.why_not_searched
    blocs = (
        "the camps, or their factions where those vote together"
        if by is None
        else f"the values of {by}"
    )
    subjects = f"The {nouns.items} had no subjects, so a long debate can pass this test"
    if timeline.history.subjects is not None:
        subjects = (
            f"The {nouns.items} on one subject ({changes._settings.subject or 'the bill'}) "
            f"together counted as at most {VOTES_OF_A_SUBJECT}"
        )
    return (
        f"The search for change over time is {_OWN}. It followed {len(timeline.blocs):,} fixed "
        f"blocs ({blocs}) over {counted(timeline.history.days.size, timeline.unit)} with votes. "
        f"It scanned for dates at which the agreement of two blocs, or one {nouns.node}'s choice "
        "between two opposed blocs, changed by 30 percentage points or more, and tested them by "
        f"shuffling whole {timeline.unit}s (level {changes.alpha:g}, seed {changes.seed}, with "
        f"the Benjamini-Hochberg correction over the {nouns.nodes}). A change of agenda can pass "
        f"it too. {subjects}."
    )
