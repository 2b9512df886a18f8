"""What the command ``camps`` says of the camps of a link graph."""

from collections import Counter
from collections.abc import Collection, Hashable, Iterator, Mapping, Sequence, Sized
from typing import Any

import numpy as np

from .._biadjacency import Biadjacency
from .._camps.item_summary import FEWEST_VOTES, CampVotes, strongest
from .._camps.parts import separate_parts
from .._camps.summary.text import item_line, make_up_line, share, shared_views
from .._support.labels import attribute_text, require_attribute, short_names
from .._support.party import party_attribute
from .result import Result

_MOST_CAMPS, _NAMES_SHOWN, _ITEMS_SHOWN = 8, 5, 3
_LISTED_SIZES = 10
_MANY_UNLINKED = 0.1
_HABIT_GAP = 0.2
_FEW_LINKS_A_NODE = 2


def make_up_attribute(records: Sequence[Mapping[Any, Any]], *named: str | None) -> Hashable:
    """The first that is `named`, once all are known to exist; or else one such as a party."""
    for name in filter(None, named):
        require_attribute(records, name)
    return next(filter(None, named), None) or party_attribute(records)


def camp_lines(result: Result, search: str) -> tuple[dict[str, str], list[str]]:
    """Return a line for the summary, and the paragraphs below it."""
    P, camps = result.links, result.camps
    n_linked = sum(1 for _, degree in P.degree if degree)
    label = "Camps" if result.word == "camp" else "Communities"
    unlinked = f"{len(P) - n_linked:,} of {len(P):,} nodes are unlinked"
    if not search:
        return {}, []
    if len(camps) < 2:
        reason = f"the {P.number_of_edges():,} links show no division"
        verdict = f"none found: {reason if n_linked else 'there are no links'}; {unlinked}"
        return {label: verdict} | _next_step(result, n_linked), []
    headline = {
        label: f"{len(camps):,} ({search}); sizes {listed_sizes(camps.values())}; {unlinked}"
    }
    if cautions := list(_cautions(result, n_linked)):
        headline["Caution"] = " ".join(cautions)
    headline |= _next_step(result, n_linked)
    lines: list[str] = []
    for number, members in list(camps.items())[:_MOST_CAMPS]:
        lines += [
            "",
            f"{result.word.capitalize()} {number}: {len(members):,} node{'s' * (len(members) > 1)}",
        ]
        lines += _who(result, members)
        if result.votes and number in result.votes.numbers and len(result.votes.numbers) > 1:
            lines += _views(result.votes, result.votes.numbers.index(number))
    if len(camps) > _MOST_CAMPS:
        lines += ["", f"... and {len(camps) - _MOST_CAMPS:,} smaller ones"]
    if (votes := result.votes) and len(votes.numbers) > 1:
        for block in filter(
            None, shared_views(votes, strongest(votes.common_ground, _ITEMS_SHOWN))
        ):
            lines += ["", *block]
    return headline, [*lines, ""]


def listed_sizes(sets: Collection[Sized]) -> str:
    sizes = [f"{len(own):,}" for own in list(sets)[:_LISTED_SIZES]]
    return ", ".join(sizes if len(sizes) == len(sets) else [*sizes, "..."])


def _next_step(result: Result, n_linked: int) -> dict[str, str]:
    """Point to the analysis of the votes themselves, where the links fall short."""
    if result.data is None:
        return {}
    if len(result.camps) < 2:
        shortfall = "Each link needs proof from one pair alone, so camps can go unseen."
    elif _joins_parts(result.data, result.camps):
        shortfall = (
            "These camps join nodes from parts of the data that share no items or hardly any, "
            "and cannot be compared."
        )
    elif n_linked < (1 - _MANY_UNLINKED) * len(result.links):
        shortfall = "The unlinked nodes are in no camp."
    else:
        return {}
    return {
        "Next": f"{shortfall} The report command (find_camps in Python) pools all pairs, places "
        "every node, and keeps separate parts apart."
    }


def _joins_parts(data: Biadjacency, camps: dict[int, set[Any]]) -> bool:
    part_of = np.full(len(data.nodes), -1)
    for number, rows in enumerate(separate_parts(data.matrix)):
        part_of[rows] = number
    return any(len({part_of[data.row(node)] for node in camp}) > 1 for camp in camps.values())


def _cautions(result: Result, n_linked: int) -> Iterator[str]:
    P, votes = result.links, result.votes
    if votes and P.number_of_edges() < _FEW_LINKS_A_NODE * n_linked:
        yield "With so few links, one or two of them decide many a node's camp."
    supports = [_support(own) for own in votes.counts.swapaxes(0, 1)] if votes else []
    if (
        supports
        and np.ptp(supports) > _HABIT_GAP
        and P.graph["null"] not in ("local", "conditional")
    ):
        yield "The camps differ much in how often they say yes at all; this null counts that."


def _who(result: Result, members: set[Any]) -> Iterator[str]:
    P, attribute = result.links, result.make_up_by
    ranked = sorted((node for node in P if node in members), key=lambda node: -P.degree(node))
    if attribute is not None:
        values = Counter(
            attribute_text(P.nodes[node].get(attribute)) or "(none)" for node in ranked
        )
        yield f"  By {attribute}: {make_up_line(values.most_common())}"
    names = short_names((node, P.nodes[node]) for node in ranked)
    yield f"  Best linked: {'; '.join(names[:_NAMES_SHOWN])}"
    inside = Counter(
        own["sign"] for node in members for other, own in P[node].items() if other in members
    )
    how = "" if inside[1] else "; it is held together only by its foes"
    yield f"  Links inside: {inside[1] // 2:,} positive and {inside[-1] // 2:,} negative{how}"


def _views(votes: CampVotes, camp: int) -> Iterator[str]:
    own = votes.counts[:, camp]
    others = votes.counts.sum(axis=1) - own
    yield f"  In favour on {_support(own):.0%} of its votes; the others on {_support(others):.0%}"
    fewest = min(FEWEST_VOTES, own.sum(axis=0).max(), others.sum(axis=0).max())
    contrast = votes.contrast(camp) * (np.minimum(own.sum(axis=0), others.sum(axis=0)) >= fewest)
    favoured = strongest(contrast, _ITEMS_SHOWN)
    # Of two camps, one opposes what the other favours.
    opposed = strongest(-contrast, _ITEMS_SHOWN) if len(votes.numbers) > 2 or not favoured else []
    for way, items in (("More", favoured), ("Less", opposed)):
        if items:
            yield f"  {way} in favour than the others (its votes for, then theirs):"
        for item in items:
            yield item_line(votes.data, item, f"{share(own[:, item])} {share(others[:, item])}")


def _support(counts: np.ndarray) -> float:
    return float(counts[0].sum() / max(counts.sum(), 1))
