"""The one way to settle a question about a table, such as which column holds the votes.

A candidate's score is the points for its heading, less those that the data hold against it. The
highest score wins, and the documented default starts 7 points ahead.

- 1 or 2 points: for a heading that may fit, such as "score"; against a lone repeat or conflict.
- 3 to 6: for a heading that fits, such as "vote"; against values of one sign only, values that
  follow the node or the item, and ids with gaps or some repeats.
- 8 to 12: against values that the rule cannot read.
- 20: against many conflicts, items that no two nodes share, and values off the others' scale.

What a few rows could show by chance counts for less.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Generic, NamedTuple, TypeVar

SLIGHT, CLEAR, STRONG, UNMISTAKABLE, RULED_OUT = 1, 2, 4, 8, 20
"""Points for evidence of growing weight, for or against a reading."""

T = TypeVar("T")


@dataclass(frozen=True, eq=False)
class Candidate(Generic[T]):
    reading: T
    points: int = 0
    judge: Callable[[], int] = lambda: 0
    """Gives the points against. It may read whole columns, so it is called only if it matters."""
    can_overrule: bool = True
    """If not, it can only be offered."""

    @cached_property
    def against(self) -> int:
        return self.judge()

    @property
    def score(self) -> int:
        return self.points - self.against

    def reaches(self, score: int) -> bool:
        return self.points >= score and self.against < RULED_OUT and self.score >= score


class Choice(NamedTuple, Generic[T]):
    winner: Candidate[T]
    rivals: list[T]
    """The others that stay plausible, best first. They make the warning, and the advice."""


def choose(
    default: Candidate[T], others: Iterable[Candidate[T]], *, is_documented: bool = True
) -> Choice[T]:
    """A default that is not documented only breaks ties."""
    winner, others = default, list(others)
    if not others:
        return Choice(default, [])
    best = default.score + (UNMISTAKABLE - 1 if is_documented else 0)
    for other in others:
        if other.can_overrule and other.reaches(best + 1):
            winner, best = other, other.score
    # To cast doubt on what the manual promises, a rival must be clearly better.
    needed = winner.score + (CLEAR if winner is default and is_documented else -SLIGHT)
    rivals = [own for own in others if own is not winner and own.reaches(needed)]
    if winner is not default and default.reaches(-STRONG if is_documented else needed):
        rivals.append(default)
    return Choice(winner, [own.reading for own in sorted(rivals, key=lambda own: -own.score)])
