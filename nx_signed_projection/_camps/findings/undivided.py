"""Why a part has no camps."""

import numpy as np
from scipy import sparse

from ..._support.nouns import Nouns
from .. import groups
from ..groups import Group, tallies
from .agreement import Agreement

_REASONS = {
    groups.ONE_NODE: "There is only one {node} who took a side.",
    groups.FEW_NODES: "Two camps need at least four {nodes}.",
    groups.ONE_ITEM: "There is only one {item}, and a camp is a pattern across several.",
    groups.ONE_SIGN: "Every answer is the same, so nobody disagrees.",
    groups.UNANIMOUS: "The {nodes} gave identical answers wherever two of them took a side.",
    groups.RIGID: (
        "The counts of yes and no for each {node} and each {item} allow only these very answers, "
        "so the test has nothing to compare them with."
    ),
    groups.NO_EVIDENCE: (
        "The test found no more pattern than chance can give ({test}). Camps too weak for these "
        "votes to reveal remain possible."
    ),
    groups.NO_GAIN: (
        "The votes hold more pattern than chance gives ({test}), but the search found no split "
        "into camps that predicts left-out votes clearly better."
    ),
    groups.CAPPED: "The votes hold more pattern than chance gives ({test}), and may be divided.",
}
_APART, _APART_Z = 2.0, 4.0
"""How many times as often as is usual a loner disagrees, and by how many standard errors."""
_AGAINST = 3.0
"""More is asked of one who is said to stand against the rest: a continuum also has an end."""


def why_undivided(votes: sparse.csr_array, part: Group, nouns: Nouns, test: str) -> str:
    if part.outcome == groups.NO_GAIN and (on_loner := _on_loner(votes, part, nouns)):
        return f"The votes hold more pattern than chance gives ({test}). {on_loner}"
    return _REASONS[str(part.outcome)].format(test=test, **nouns._asdict())


def _on_loner(votes: sparse.csr_array, part: Group, nouns: Nouns) -> str:
    """Empty unless just one member mostly opposes the rest, who mostly agree."""
    loner = _most_apart(votes, part.rows)
    if loner is None:
        return ""
    rest = part.rows[part.rows != loner]
    agreement = Agreement.of(votes, [Group(rest), Group(np.array([loner]))])
    is_against = agreement.between < 0.5 and agreement.is_apart_by(_AGAINST)
    if not is_against or _most_apart(votes, rest) is not None:
        return ""
    return (
        f"One {nouns.node} stands against the other {rest.size:,}, and a camp needs at least two. "
        f"That {nouns.node} agrees with them {agreement.between:.0%} of the time, and they with "
        f"each other {agreement.within:.0%}{agreement.left_out(nouns)}."
    )


def _most_apart(votes: sparse.csr_array, rows: np.ndarray) -> int | None:
    """The row that disagrees with the others far more than they do with each other, if any."""
    counts, own = tallies(votes, [Group(rows)])[:, 0], votes[rows]
    sides = (own.data < 0).astype(int)
    same, opposite = counts[sides, own.indices] - 1, counts[1 - sides, own.indices]
    n_others = np.maximum(same + opposite, 1)
    # Each is a chance to disagree: of this vote with another, and of two others.
    found = opposite / n_others * (n_others > 1)
    usual = 2 * same * opposite / np.maximum(n_others * (n_others - 1), 1)
    tie_rows = np.repeat(np.arange(rows.size), np.diff(own.indptr))
    n_found, n_usual = (np.bincount(tie_rows, values, rows.size) for values in (found, usual))
    z = (n_found - n_usual) / np.sqrt(n_usual + 1) * (n_found >= _APART * n_usual)
    return int(rows[z.argmax()]) if z.max() >= _APART_Z else None
