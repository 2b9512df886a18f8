"""The one way to settle a question about a table, such as which column holds the votes.

Each question lists its candidates, with the default first. The data give each a `Fit`, and the
header gives it points. The default stands unless another leads it by enough points, and the worse
it fits, the fewer are enough.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from typing import Generic, NamedTuple, TypeVar

CLEAR, UNMISTAKABLE = 2, 8
"""Leads in points."""

T = TypeVar("T")


class Fit(IntEnum):
    GOOD = 0
    ODD = 1
    """It works, with something against it: one sign only, or a few conflicts."""
    BAD = 2
    """It does not work as it is."""
    OUT = 3


@dataclass(frozen=True, eq=False)
class Candidate(Generic[T]):
    reading: T
    points: int
    judge: Callable[[], Fit]
    """Called only if the answer matters, as it may read whole columns."""

    @cached_property
    def fit(self) -> Fit:
        return self.judge()


class Choice(NamedTuple, Generic[T]):
    winner: T
    rivals: list[T]
    """The others that stay plausible, of which the user should be told."""


def choose(candidates: Sequence[Candidate[T]], *, is_documented: bool = True) -> Choice[T]:
    """A default that is not documented only breaks ties."""
    default, *others = candidates

    def overrules(other: Candidate[T]) -> bool:
        lead = other.points - default.points
        if lead < (CLEAR if is_documented else 0) or other.fit == Fit.OUT != default.fit:
            return False
        gain = default.fit - other.fit
        if is_documented:
            return gain > 1 or lead >= (UNMISTAKABLE / 2 if gain == 1 else UNMISTAKABLE)
        return gain > 0 or lead >= (CLEAR if gain == 0 else UNMISTAKABLE)

    winner = min(filter(overrules, others), key=lambda own: (own.fit, -own.points), default=default)

    def is_plausible(other: Candidate[T]) -> bool:
        if other is default and is_documented:
            return default.fit <= Fit.ODD
        if other.fit < winner.fit and winner is not default:
            return True
        lead = other.points - winner.points + CLEAR * (winner.fit - other.fit)
        needed = CLEAR if winner is default and is_documented else -1
        return other.fit < Fit.OUT and lead >= needed

    # Beside a winner that fits, those far behind need not be judged.
    close = (c for c in candidates if c is default or c.points >= winner.points - 1 or winner.fit)
    rivals = [own for own in close if own is not winner and is_plausible(own)]
    rivals.sort(key=lambda own: (own.fit, -own.points))
    return Choice(winner.reading, [rival.reading for rival in rivals])
