"""The sentences that say whether there is a division, how strong it is, and why not."""

from collections.abc import Sequence

import numpy as np
from scipy import sparse

from .._support.text import counted
from . import groups
from .groups import Group, tallies
from .settings import Settings

SHARP_GAP, FAINT_STRENGTH = 0.25, 1.5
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
    groups.NO_EVIDENCE: "The votes hold no more pattern than chance gives ({test}).",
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
    return f"{listed([f'{group.rows.size:,}' for group in of])} nodes"


def _test(group: Group) -> str:
    return (
        f"strength {group.strength:.1f}, where chance gives 1; p = {group.p_value:.2g} from "
        f"{counted(group.n_draws, 'draw')}"
    )


def _agreement(votes: sparse.csr_array, children: list[Group]) -> tuple[float, float]:
    """How often two votes on one item agree, within a child and between two."""

    def pairs(counts: np.ndarray) -> np.ndarray:
        n_votes = counts.sum(axis=0)
        return np.array([(counts * (counts - 1)).sum(), (n_votes * (n_votes - 1)).sum()])

    counts = tallies(votes, children)
    inside = pairs(counts)
    across = pairs(counts.sum(axis=1)) - inside
    return inside[0] / max(inside[1], 1), across[0] / max(across[1], 1)


def on_camps(votes: sparse.csr_array, part: Group) -> str:
    if not part.children:
        return _REASONS[str(part.outcome)].format(test=_test(part))
    inside, across = _agreement(votes, part.children)
    if inside - across >= SHARP_GAP:
        verdict = "The division is sharp."
    elif part.strength >= FAINT_STRENGTH:
        verdict = "The division is clear, though the camps overlap."
    else:
        verdict = "The division is faint: read these camps as tendencies, not as sides."
    is_least = part.p_value * (part.n_draws + 1) < 1.5
    return (
        f"{verdict} Two members of one camp agree on {inside:.0%} of the items that both signed, "
        f"and members of different camps on {across:.0%} ({_test(part)}"
        f"{', the least that so many can give' if is_least else ''})."
    )


def on_factions(votes: sparse.csr_array, group: Group) -> str:
    inside, across = _agreement(votes, group.children)
    kind = "slight " if group.strength < FAINT_STRENGTH and inside - across < SHARP_GAP else ""
    return (
        f"It has {len(group.children)} {kind}factions, with {inside:.0%} agreement within and "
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
