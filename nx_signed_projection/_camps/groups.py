"""The tree of parts, camps and factions that the search leaves."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np
from scipy import sparse

DIVIDED, NO_EVIDENCE, NO_GAIN = "divided", "no evidence", "no useful split"
ONE_NODE, FEW_NODES, ONE_ITEM, ONE_SIGN = "one node", "too few nodes", "one item", "one sign"
UNANIMOUS, RIGID, CAPPED = "unanimous", "rigid margins", "max_camps is 1"

MOST_PARTS_TOLD = 6


@dataclass(eq=False)
class Group:
    """A part, a camp or a faction. Pickles hold it, so it must not move."""

    rows: np.ndarray
    outcome: str | None = None
    """Why it was divided or not. None if it lies too deep to be examined."""
    p_value: float = 1.0
    strength: float = math.nan
    n_draws: int = 0
    children: list["Group"] = field(default_factory=list)
    log_chances: np.ndarray | None = None
    """`rows` x `children`."""
    n_habit_camps: int = 0
    """Of a part: the camps that the item null finds, where the local null finds none."""
    name: str = ""
    """Empty for a part that was divided."""
    item_camps: tuple["Group", ...] = ()
    """Those that `n_habit_camps` counts, if they are not the children. Old pickles lack it."""
    is_doubtful: bool = False
    """Whether another seed might well not make these children. Old pickles lack it."""
    n_items_tested: int = 0
    """If the test took only a random sample of the items. Old pickles lack it."""

    def sureness(self, child: int) -> float:
        """The mean chance that a row in that child belongs there."""
        assert self.log_chances is not None
        chances = self.log_chances[self.log_chances.argmax(axis=1) == child, child]
        return float(np.exp(chances).mean())


def groups_at(parts: list[Group], level: int) -> list[Group]:
    """The camps, largest first, or their factions in that order. An undivided group stays."""
    groups = sorted(_one_down(parts), key=lambda camp: -camp.rows.size)
    while level > 1 and any(group.children for group in groups):
        groups, level = _one_down(groups), level - 1
    return groups


def _one_down(groups: list[Group]) -> list[Group]:
    return [child for group in groups for child in group.children or [group]]


def descend(groups: list[Group], level: int = 0) -> Iterator[tuple[int, Group]]:
    """Each group with its level, and after it those inside it."""
    for group in groups:
        yield level, group
        yield from descend(group.children, level + 1)


def deepest_level(parts: list[Group]) -> int:
    return max([1, *(level for level, _ in descend(parts))])


def name_groups(groups: list[Group], prefix: str = "") -> None:
    for number, group in enumerate(groups):
        group.name = f"{prefix}{number}"
        name_groups(group.children, f"{group.name}.")


def group_words(name: str) -> str:
    return f"faction {name}" if "." in name else f"camp {name}"


def tallies(votes: sparse.csr_array, groups: list[Group]) -> np.ndarray:
    """2 x groups x items: the positive and the negative votes."""
    n_items = votes.shape[1]
    counts = []
    for group in groups:
        own = votes[group.rows]
        counts.append(np.bincount((own.data < 0) * n_items + own.indices, minlength=2 * n_items))
    return np.reshape(counts, (len(groups), 2, n_items)).swapaxes(0, 1)
