"""A problem with a reading, and the options that might settle it."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

MOST_OFFERS = 4

Change = dict[str, Any]
"""Keywords to add to a request."""
Changes = Sequence[Change]


@dataclass(eq=False)
class Doubt(Exception):
    """Raised if the reading cannot go on, and collected if it is only to be warned of.

    The user sees only those `changes` that work when tried, after the words in `lead`.
    """

    problem: str
    changes: Changes = ()
    lead: str = "Pass"
    _: KW_ONLY
    last_resorts: Changes = ()
    """What to try if no change works."""
    columns: str = ""
    """The table's columns with sample values, where the user must choose among them."""
    otherwise: str = ""
    """What to say if nothing works."""
    is_a_bad_sign: bool = False
    """If so, advice that leads here is withdrawn, not followed up."""
    is_about_rivals: bool = False
    """If so, it is dropped unless a change gives other ties."""
    is_likelier: bool = False
    """If so, an offer that leads here comes second to the same with the first change."""


def rivalry(problem: str, changes: Changes, is_likelier: bool = False) -> list[Doubt]:
    """A warning of other readings, if there are any."""
    lead = "If that is wrong, pass"
    doubt = Doubt(problem, changes, lead, is_about_rivals=True, is_likelier=is_likelier)
    return [doubt] if changes else []
