"""A problem with a reading, and the options that might settle it."""

from collections.abc import Iterable
from typing import Any

MOST_OFFERS = 3

Change = dict[str, Any]
"""Keywords to add to a request."""


class Doubt(Exception):
    """Raised if the reading cannot go on, and collected if it is only to be warned of.

    The user sees only those `changes` that work when tried, after the words in `lead`.
    """

    def __init__(
        self,
        problem: str,
        changes: Iterable[Change] = (),
        lead: str = "Pass",
        *,
        columns: str = "",
        otherwise: str = "",
        is_a_bad_sign: bool = False,
    ) -> None:
        super().__init__(problem)
        self.problem, self.changes, self.lead = problem, list(changes), lead
        self.columns = columns
        """The table's columns with sample values, where the user must choose among them."""
        self.otherwise = otherwise
        """What to say if no change works."""
        self.is_a_bad_sign = is_a_bad_sign
        """If so, advice that leads here is withdrawn, not followed up."""
