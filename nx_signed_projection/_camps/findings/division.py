"""What is said of a division as a whole: how strong it is and how sure, or why there is none."""

from collections.abc import Sequence

import numpy as np
from scipy import sparse

from ..._support.nouns import Nouns
from ..._support.text import MOST_LISTED, counted, listed
from ..groups import NO_EVIDENCE, Group
from ..pooled import FAINT_STRENGTH
from ..settings import Settings
from .agreement import Agreement
from .border import Border, borders, on_borders
from .cautions import cautions
from .undivided import why_undivided

SHARP, CLEAR, FAINT = "sharp", "clear", "faint"
_CLEAR_TIMES, _SHARP_TIMES, _STARK_TIMES = 4 / 3, 2, 10
"""How many times as often members of different camps disagree as members of one."""
_CLEAR_TIMES_IF_WEAK = 2.5
"""Where the pattern is little above chance, the votes that made the camps overstate it most."""
_SURE, _FEWEST_STARK = 0.95, 8

METHOD = (
    "Leaving out what was unanimous, a division is called faint if disagreement between camps is "
    "under 4/3 of that within them (2.5 times, if the strength is under 1.5); sharp if it is at "
    "least double, the median confidence is over 0.95 and the votes show a nearly empty middle "
    "between neighbouring camps; and otherwise clear. A split is called doubtful if it passed a "
    "test narrowly, or if a close search came out otherwise in one of six repeats."
)


def is_faint(votes: sparse.csr_array, group: Group) -> bool:
    return _is_faint(group, Agreement.of(votes, group.children))


def _is_faint(group: Group, agreement: Agreement) -> bool:
    is_weak = group.strength < FAINT_STRENGTH
    return not agreement.is_apart_by(_CLEAR_TIMES_IF_WEAK if is_weak else _CLEAR_TIMES)


def _grade(group: Group, agreement: Agreement, found: list[Border]) -> str:
    if _is_faint(group, agreement):
        return FAINT
    # A few members of a continuum often leave its middle empty, but seldom differ so starkly.
    is_stark = agreement.is_apart_by(_STARK_TIMES) and group.rows.size >= _FEWEST_STARK
    is_parted = all(own.is_gap or (own.looks_empty and is_stark) for own in found)
    assert group.log_chances is not None
    is_sure = np.median(np.exp(group.log_chances.max(axis=1))) > _SURE
    return SHARP if agreement.is_apart_by(_SHARP_TIMES) and is_parted and is_sure else CLEAR


def on_part(
    votes: sparse.csr_array, part: Group, settings: Settings, nouns: Nouns, names_flags: bool
) -> list[str]:
    """How strong the division is or why there is none, and then any cautions."""
    if part.children:
        verdict = _on_camps(votes, part, nouns)
    else:
        verdict = why_undivided(votes, part, nouns, _test(part))
    return [
        verdict,
        *_on_doubt(part, settings),
        *cautions(votes, part, settings, nouns, names_flags),
    ]


def _on_camps(votes: sparse.csr_array, part: Group, nouns: Nouns) -> str:
    agreement, found = Agreement.of(votes, part.children), borders(votes, part.children)
    its_grade = _grade(part, agreement, found)
    advice = ": read these camps as tendencies, not as sides" if its_grade == FAINT else ""
    evidence = f"Too few {nouns.nodes} share any {nouns.items} to say how often they agree"
    if agreement.is_known:
        evidence = (
            f"Where both took a side, two {nouns.nodes} of one camp agree {agreement.within:.0%} "
            f"of the time, and two of different camps {agreement.between:.0%}"
            f"{agreement.left_out(nouns)}"
        )
    return (
        f"The division is {its_grade}{advice}. {evidence} ({_test(part)}). "
        f"{on_borders(found, nouns)}"
    )


def _on_doubt(part: Group, settings: Settings) -> list[str]:
    if part.is_doubtful:
        return ["These camps are doubtful: another seed may find other camps, or none."]
    if part.outcome == NO_EVIDENCE and part.p_value <= 2 * settings.alpha:
        return ["The test came close to passing, and with another seed it may pass."]
    return []


def on_factions(votes: sparse.csr_array, group: Group, nouns: Nouns) -> str:
    agreement = Agreement.of(votes, group.children)
    kind = "slight factions" if _is_faint(group, agreement) else "factions"
    evidence = doubt = ""
    if agreement.is_known:
        evidence = (
            f" with {agreement.within:.0%} agreement within and {agreement.between:.0%} between"
            f"{agreement.left_out(nouns)}"
        )
    if group.is_doubtful:
        kind, doubt = "doubtful factions", " Another seed may find other factions, or none."
    return f"It has {len(group.children)} {kind},{evidence} ({strength(group)}).{doubt}"


def on_parts(parts: list[Group], n_told: int, nouns: Nouns) -> str:
    told = f" Here are {n_told} of them." if len(parts) > n_told else ""
    return (
        f"The data fall into {len(parts):,} parts, of {sizes(parts, nouns)}, that share no "
        f"{nouns.items} or hardly any. Each was divided separately, and camps of different parts "
        f"cannot be compared.{told}"
    )


def sizes(of: Sequence[Group], nouns: Nouns) -> str:
    """With no commas in the numbers, since commas part them."""
    each = [group.rows.size for group in of]
    if len(each) <= MOST_LISTED:
        return f"{listed([str(size) for size in each])} {nouns.nodes}"
    if min(each) < max(each):
        return f"{min(each)} to {max(each)} {nouns.nodes}"
    return f"{each[0]} {nouns.nodes} each"


def strength(group: Group) -> str:
    """With a second decimal near `FAINT_STRENGTH`."""
    sample = " on a sample" if group.n_items_tested else ""
    return f"strength {group.strength:.{2 if group.strength < 2 else 1}f}{sample}"


def _test(group: Group) -> str:
    start = f"{strength(group)}, where chance gives 1"
    p_value, draws = f"p = {group.p_value:.2g}", counted(group.n_draws, "draw")
    if group.outcome == NO_EVIDENCE:
        return f"{start}; {p_value}; the test stopped after {draws}, as it could not pass"
    is_least = group.p_value * (group.n_draws + 1) < 1.5
    return f"{start}; {p_value}{', the least possible with' if is_least else ' from'} {draws}"
