"""The sentences that say whether there is a division, how strong it is, and why not."""

from collections.abc import Iterator, Sequence

import numpy as np
from scipy import sparse

from ..._support.nouns import Nouns
from ..._support.text import MOST_LISTED, counted, listed
from .. import groups
from ..groups import Group, tallies
from ..pooled import FAINT_STRENGTH
from ..search import FOR_CAMPS
from ..settings import Settings

SHARP, CLEAR, FAINT = "sharp", "clear", "faint"
METHOD = "A division is graded by how much more members agree within camps than between them."
_GRADES = {
    SHARP: "sharp",
    CLEAR: "clear, though the camps overlap and may be cuts through a continuum",
    FAINT: "faint: read these camps as tendencies, not as sides",
}
_SHARP_GAP, _SURE = 0.25, 0.95
_COIN_FLIPS, _ORDERLY = 0.55, 0.7
"""Agreement within a camp."""

_REASONS = {
    groups.ONE_NODE: "There is only one node with a tie.",
    groups.FEW_NODES: "Two camps need at least four nodes.",
    groups.ONE_ITEM: "There is only one item, and a camp is a pattern across several.",
    groups.ONE_SIGN: "All ties have one sign, so nobody disagrees.",
    groups.UNANIMOUS: "The nodes' votes are identical wherever they overlap.",
    groups.RIGID: (
        "The margins are rigid: each node's and item's count of yes and no allows only these "
        "very votes, so nothing in them can be surprising."
    ),
    groups.NO_EVIDENCE: (
        "The votes show no more pattern than chance gives ({test}). Camps too weak for these "
        "votes to reveal remain possible."
    ),
    groups.NO_GAIN: (
        "The votes hold more pattern than chance gives ({test}), but no split into camps "
        "predicts left-out votes better."
    ),
    groups.CAPPED: "The votes hold more pattern than chance gives ({test}), and may be divided.",
}


def sizes(of: Sequence[Group], nouns: Nouns) -> str:
    """With no commas in the numbers, since commas part them."""
    if len(of) > MOST_LISTED:
        each = [group.rows.size for group in of]
        return (
            f"{min(each)} to {max(each)} {nouns.nodes}"
            if min(each) < max(each)
            else f"{each[0]} {nouns.nodes} each"
        )
    return f"{listed([str(group.rows.size) for group in of])} {nouns.nodes}"


def strength(group: Group) -> str:
    """With a second decimal near the line between faint and clear."""
    return f"strength {group.strength:.{2 if group.strength < 2 else 1}f}"


def _test(group: Group) -> str:
    start = f"{strength(group)}, where chance gives 1"
    p_value, draws = f"p = {group.p_value:.2g}", counted(group.n_draws, "draw")
    if group.outcome == groups.NO_EVIDENCE:
        return f"{start}; {p_value}; the test stopped after {draws}, as it could not pass"
    is_least = group.p_value * (group.n_draws + 1) < 1.5
    return f"{start}; {p_value}{', the least possible with' if is_least else ' from'} {draws}"


def _agreement(votes: sparse.csr_array, children: list[Group]) -> tuple[float, float]:
    """How often two votes on one item agree, within a child and between two."""

    def pairs(counts: np.ndarray) -> np.ndarray:
        n_votes = counts.sum(axis=0)
        return np.array([(counts * (counts - 1)).sum(), (n_votes * (n_votes - 1)).sum()])

    counts = tallies(votes, children)
    inside = pairs(counts)
    across = pairs(counts.sum(axis=1)) - inside
    return inside[0] / max(inside[1], 1), across[0] / max(across[1], 1)


def _is_sure(group: Group) -> bool:
    """By the median, which a minority with nothing to go by does not move."""
    chances = np.exp(group.log_chances.max(axis=1)) if group.log_chances is not None else 1
    return bool(np.median(chances) > _SURE)


def grade(votes: sparse.csr_array, group: Group) -> str:
    """Of a divided group. Strength alone underrates parties that differ mostly in saying yes."""
    inside, across = _agreement(votes, group.children)
    if inside - across >= _SHARP_GAP and _is_sure(group):
        return SHARP
    return CLEAR if group.strength >= FAINT_STRENGTH else FAINT


def on_parts(parts: list[Group], n_told: int, nouns: Nouns) -> str:
    told = f" Here are {n_told} of them." if len(parts) > n_told else ""
    return (
        f"The data fall into {len(parts):,} parts, of {sizes(parts, nouns)}, that share no "
        f"items or hardly any. Each was divided separately, and camps of different parts cannot be "
        f"compared.{told}"
    )


def on_part(
    votes: sparse.csr_array, part: Group, settings: Settings, nouns: Nouns, names_flags: bool
) -> list[str]:
    """How strong the division is or why there is none, and then any cautions."""
    return [_on_camps(votes, part), *_cautions(votes, part, settings, names_flags)]


def _on_camps(votes: sparse.csr_array, part: Group) -> str:
    if not part.children:
        return _REASONS[str(part.outcome)].format(test=_test(part))
    inside, across = _agreement(votes, part.children)
    return (
        f"The division is {_GRADES[grade(votes, part)]}. Two members of one camp agree on "
        f"{inside:.0%} of the items that both signed, and members of different camps on "
        f"{across:.0%} ({_test(part)})."
    )


def on_factions(votes: sparse.csr_array, group: Group, nouns: Nouns) -> str:
    inside, across = _agreement(votes, group.children)
    kind = "slight factions" if grade(votes, group) == FAINT else "factions"
    return (
        f"It has {len(group.children)} {kind}, with {inside:.0%} agreement within and "
        f"{across:.0%} between ({strength(group)})."
    )


def _cautions(
    votes: sparse.csr_array, part: Group, settings: Settings, names_flags: bool
) -> Iterator[str]:
    if part.n_habit_camps:
        yield _on_habit(part, settings.null, "--null {}" if names_flags else "null='{}'")
    if len(part.children) == (settings.max_camps or FOR_CAMPS.most_camps):
        option = "--max-camps" if names_flags else "max_camps"
        yield f"That is as many camps as {option} allows, so further ones can only be factions."
    agreement = {camp.name: _agreement(votes, [camp])[0] for camp in part.children}
    for name, share in agreement.items():
        if share < _COIN_FLIPS and max(agreement.values()) > _ORDERLY:
            yield (
                f"The members of camp {name} agree with each other on {share:.0%} of items, about "
                "as coin flips do. They may answer at random, and share no view."
            )


def _on_habit(part: Group, null: str, spelled: str) -> str:
    """For a part that only the item null divides."""
    when = (
        "That is the opinion itself if the items all point one way, as on a survey scale, or "
        "where a majority puts only its own bills to the vote. Otherwise it is a habit."
    )
    if null == "item":
        return (
            f"The camps differ just in how often they say yes; {spelled.format('local')} finds no "
            f"camps beyond that. {when}"
        )
    extent = "also" if part.outcome == groups.NO_GAIN else "just"
    return (
        f"The nodes differ {extent} in how often they say yes. {when} To count it as opinion, "
        f"use {spelled.format('item')}, which finds {part.n_habit_camps} camps."
    )
