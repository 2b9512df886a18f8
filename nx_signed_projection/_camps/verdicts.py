"""The sentences that say whether there is a division, how strong it is, and why not."""

from collections.abc import Sequence

import numpy as np
from scipy import sparse

from .._support.text import counted
from . import groups
from .groups import Group, tallies
from .pooled import FAINT_STRENGTH
from .settings import Settings

SHARP, CLEAR, FAINT = "sharp", "clear", "faint"
_GRADES = {
    SHARP: "sharp",
    CLEAR: "clear, though the camps overlap",
    FAINT: "faint: read these camps as tendencies, not as sides",
}
_SHARP_GAP, _SURE = 0.25, 0.9
_MOST_LISTED = 12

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
    groups.CAPPED: "The votes hold more pattern than chance gives ({test}), but the limit was 1.",
}


def listed(words: Sequence[str]) -> str:
    if len(words) > _MOST_LISTED:
        return f"{', '.join(words[:_MOST_LISTED])} and {len(words) - _MOST_LISTED:,} more"
    return f"{', '.join(words[:-1])} and {words[-1]}" if len(words) > 1 else "".join(words)


def sizes(of: Sequence[Group]) -> str:
    """With no commas in the numbers, since commas part them."""
    return f"{listed([str(group.rows.size) for group in of])} nodes"


def _test(group: Group) -> str:
    strength = f"strength {group.strength:.1f}, where chance gives 1"
    p_value, draws = f"p = {group.p_value:.2g}", counted(group.n_draws, "draw")
    if group.outcome == groups.NO_EVIDENCE:
        return f"{strength}; {p_value}; the test stopped after {draws}, as it could not pass"
    is_least = group.p_value * (group.n_draws + 1) < 1.5
    return f"{strength}; {p_value}{', the least possible with' if is_least else ' from'} {draws}"


def _agreement(votes: sparse.csr_array, children: list[Group]) -> tuple[float, float]:
    """How often two votes on one item agree, within a child and between two."""

    def pairs(counts: np.ndarray) -> np.ndarray:
        n_votes = counts.sum(axis=0)
        return np.array([(counts * (counts - 1)).sum(), (n_votes * (n_votes - 1)).sum()])

    counts = tallies(votes, children)
    inside = pairs(counts)
    across = pairs(counts.sum(axis=1)) - inside
    return inside[0] / max(inside[1], 1), across[0] / max(across[1], 1)


def grade(votes: sparse.csr_array, group: Group) -> str:
    """Of a divided group. Strength alone underrates parties that differ mostly in saying yes."""
    inside, across = _agreement(votes, group.children)
    if inside - across >= _SHARP_GAP and group.sureness() > _SURE:
        return SHARP
    return CLEAR if group.strength >= FAINT_STRENGTH else FAINT


def on_camps(votes: sparse.csr_array, part: Group) -> str:
    if not part.children:
        return _REASONS[str(part.outcome)].format(test=_test(part))
    inside, across = _agreement(votes, part.children)
    return (
        f"The division is {_GRADES[grade(votes, part)]}. Two members of one camp agree on "
        f"{inside:.0%} of the items that both signed, and members of different camps on "
        f"{across:.0%} ({_test(part)})."
    )


def on_factions(votes: sparse.csr_array, group: Group) -> str:
    inside, across = _agreement(votes, group.children)
    kind = "slight factions" if grade(votes, group) == FAINT else "factions"
    return (
        f"It has {len(group.children)} {kind}, with {inside:.0%} agreement within and "
        f"{across:.0%} between (strength {group.strength:.1f})."
    )


def on_habit(part: Group, settings: Settings, names_flags: bool) -> str:
    """For a part that only the item null divides."""
    when = (
        "That is the opinion itself if the items all point one way, as on a survey scale, or "
        "where a majority puts only its own bills to the vote. Otherwise it is a habit."
    )
    spelled = "--null {}" if names_flags else "null='{}'"
    if settings.null == "local":
        return (
            f"The nodes differ just in how often they say yes. {when} To count it as opinion, "
            f"use {spelled.format('item')}, which finds {part.n_habit_camps} camps."
        )
    return (
        f"The camps differ just in how often they say yes; {spelled.format('local')} finds no "
        f"division beyond that. {when}"
    )
