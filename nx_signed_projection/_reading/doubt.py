"""A problem with a reading, and the options that might settle it."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

MOST_OFFERS = 4

Change = dict[str, Any]
"""Keywords to add to a request."""


@dataclass(eq=False)
class Doubt(Exception):
    """Raised if the reading cannot go on, and collected if it is only to be warned of.

    The user sees only those `changes` that work when tried, after the words in `lead`.
    """

    problem: str
    changes: Sequence[Change] = ()
    lead: str = "Pass"
    _: KW_ONLY
    columns: str = ""
    """The table's columns with sample values, where the user must choose among them."""
    otherwise: str = ""
    """What to say if no change works."""
    caveat: str = ""
    """What to add to any offer that passes through one of these changes."""
    is_a_bad_sign: bool = False
    """If so, advice that leads here is withdrawn, not followed up."""
    is_about_rivals: bool = False
    """If so, it is dropped unless a change gives other ties."""
    is_likelier: bool = False
    """If so, an offer that leads here comes second to the same with the first change."""


def rivalry(problem: str, changes: Sequence[Change], is_likelier: bool = False) -> list[Doubt]:
    """A warning of other readings, if there are any."""
    lead = "If that is wrong, pass"
    doubt = Doubt(problem, changes[:2], lead, is_about_rivals=True, is_likelier=is_likelier)
    return [doubt] if changes else []
