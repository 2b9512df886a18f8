"""The links that the parties do not explain: whether to look for them, and their summary."""

from collections.abc import Hashable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from .._camps.summary.description import Description
from .._nulls.catalogue import null_named
from .._nulls.spec import ZERO_DEFLATED
from .._significance.corrections import Correction
from .._support.errors import FitError, InputError, TooLargeError, collected_warnings
from .._support.labels import attribute_text
from .._support.party import party_label
from .._support.text import counted, shortened
from .link_sizes import Sizes
from .links import LinkPlan, Links

_MOST_TIES_UNASKED, _MOST_NODES_UNASKED = 400_000, 1000
"""Up to here they add under half to the time of a report."""
_PAIRS_TOLD, _FEWEST_IN_A_FAN = 3, 5


class Pair(NamedTuple):
    rows: tuple[int, int]
    groups: str
    """Such as "both Green"."""
    words: str


class Beyond(NamedTuple):
    attribute: str
    headline: str
    links: Links | None = None
    pairs: tuple[Pair, ...] = ()

    def sentences(self, labels: list[str]) -> list[str]:
        pairs = (
            f"{' and '.join(shortened(labels[row], 40) for row in rows)} ({groups}) {words}."
            for rows, groups, words in self.pairs
        )
        return [self.headline, *pairs]


def links_beyond(
    about: Description, links: Links | str, plan: LinkPlan, given: Hashable, ask: str
) -> Beyond | None:
    """`given` is an attribute, None for the party, or False. `ask` is how to insist on it."""
    data, attribute = about.data, about.party if given is None else given
    has_plain_links = isinstance(links, Links) and "given" not in links.settings
    if given is False or attribute is None or (given is None and not has_plain_links):
        return None
    name = shortened(str(attribute), 40)
    if given is not None:
        return _told(about, _found(about, plan, attribute), attribute, name)
    skipped = f"The links beyond {name} were not looked for"
    if data.matrix.nnz > _MOST_TIES_UNASKED or len(data.nodes) > _MOST_NODES_UNASKED:
        request = ask.format(attribute)
        return Beyond(name, f"{skipped}, as that would take long. Ask for them with {request}.")
    try:
        with collected_warnings(silently=True):  # The methods paragraph tells of the ungrouped.
            return _told(about, _found(about, plan, attribute), attribute, name)
    except (InputError, FitError, TooLargeError) as error:
        return Beyond(name, f"{skipped}. {error}")


def _found(about: Description, plan: LinkPlan, attribute: Hashable) -> Links:
    correction = plan.options.correction
    if plan.chooses_correction:
        correction = Correction("fdr_bh", correction.alpha)
    null = null_named(ZERO_DEFLATED, "conditional")
    options = replace(plan.options, null=null, given=attribute)
    return Links.found(about.data, LinkPlan(replace(options, correction=correction), False, False))


def _told(about: Description, links: Links, attribute: Hashable, name: str) -> Beyond:
    nouns, records = about.data.nouns, about.data.nodes.values()
    values = [party_label(attribute_text(own.get(attribute)), attribute) for own in records]
    groups = np.array([shortened(value, 40) or f"no {name}" for value in values])
    if not links.u.size:
        headline = f"No link beyond {name} is proven, which does not show that there is none."
        return Beyond(name, headline, links)
    sizes, pairs, told = Sizes.of(links, about.data), list[Pair](), set[int]()
    # The surest go first, since a size from few votes is mostly luck.
    # One rebel is linked to many of another party at once, so each node is told once.
    for at in np.argsort(links.log10_p, kind="stable").tolist():
        rows = int(links.u[at]), int(links.v[at])
        if len(pairs) == _PAIRS_TOLD:
            break
        if told.isdisjoint(rows) and about.movers.isdisjoint(rows):
            told.update(rows)
            first, second = groups[list(rows)]
            fan = _on_a_fan(about, links, at, groups)
            share = sizes.n_agreed[at] / sizes.trials[at]
            words = (
                f"agree on {share:.0%} of {nouns.n_items(sizes.trials[at])}, where {name} and "
                f"habit would give {share - sizes.excess[at]:.0%}{fan}"
            )
            pairs.append(
                Pair(rows, f"both {first}" if first == second else f"{first}; {second}", words)
            )
    ways = [
        f"{counted(n, 'pair')} agree{'s' * (n == 1)} {way}"
        for n, way in ((links.count(1), "more"), (links.count(-1), "less"))
        if n
    ]
    headline = f"Beyond {name}, {' and '.join(ways)} than that explains."
    return Beyond(name, headline + " Among the strongest:" * bool(pairs), links, tuple(pairs))


def _on_a_fan(about: Description, links: Links, at: int, groups: np.ndarray) -> str:
    """Where one of the two has such links to many of the other's group, the pair is not special."""
    ends, counts = (links.u[at], links.v[at]), []
    for own, other in ends, ends[::-1]:
        is_own = ((links.u == own) | (links.v == own)) & (links.sign == links.sign[at])
        counts.append(np.count_nonzero(groups[(links.u + links.v - own)[is_own]] == groups[other]))
    hub = int(np.argmax(counts))
    if counts[hub] < _FEWEST_IN_A_FAN:
        return ""
    who = shortened(about.labels[ends[hub]], 40)
    return f". {who} has such a link with {counts[hub]:,} in {groups[ends[1 - hub]]}"
