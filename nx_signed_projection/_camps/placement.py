"""Each node's group at one level, how sure that is, and which group comes next."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from .groups import Group, groups_at, tallies

UNSURE = 0.8
"""A confidence below this is worth a word."""


class Placement(NamedTuple):
    groups: list[Group]
    group_of: np.ndarray
    """For each row its place in `groups`, or -1 if it has no tie."""
    confidence: np.ndarray
    runner_up: np.ndarray
    """A place in `groups`, or -1 if the node can be compared with no other group."""


def place(votes: sparse.csr_array, parts: list[Group], level: int) -> Placement:
    """A faction's chance is its camp's chance times its own within the camp."""
    n_rows, groups = votes.shape[0], groups_at(parts, level)
    number_of = {group: number for number, group in enumerate(groups)}
    group_of, runner_up = np.full(n_rows, -1), np.full(n_rows, -1)
    log_chance, rival_log_chance = np.zeros(n_rows), np.full(n_rows, -np.inf)

    def visit(group: Group) -> None:
        if group in number_of or group.log_chances is None:
            group_of[group.rows] = number_of[group]
            return
        rows, own = group.rows, np.empty(group.rows.size, dtype=int)
        for number, child in enumerate(group.children):
            own[np.searchsorted(rows, child.rows)] = number
        chances = log_chance[rows, None] + group.log_chances
        log_chance[rows] = chances[np.arange(rows.size), own]
        chances[np.arange(rows.size), own] = -np.inf
        rival, best = chances.argmax(axis=1), chances.max(axis=1)
        is_closer = best > rival_log_chance[rows]
        rival_log_chance[rows[is_closer]] = best[is_closer]
        for number, child in enumerate(group.children):
            outsiders = rows[is_closer & (rival == number)]
            inside = _groups_inside(child, number_of)
            numbers = np.array([number_of[own] for own in inside])
            runner_up[outsiders] = numbers[_likeliest(votes, outsiders, inside)]
        for child in group.children:
            visit(child)

    for part in parts:
        visit(part)
    confidence = np.where(group_of < 0, np.nan, np.minimum(np.exp(log_chance), 1))
    return Placement(groups, group_of, confidence, runner_up)


def _groups_inside(group: Group, shown: dict[Group, int]) -> list[Group]:
    if group in shown:
        return [group]
    return [inner for child in group.children for inner in _groups_inside(child, shown)]


def _likeliest(votes: sparse.csr_array, outsiders: np.ndarray, groups: list[Group]) -> np.ndarray:
    """Which of another camp's factions each of some rows is most like, by their plain votes."""
    if len(groups) == 1:
        return np.zeros(outsiders.size, dtype=int)
    counts = tallies(votes, groups) + 0.5
    log_rates = np.log(counts / counts.sum(axis=0))
    own = votes[outsiders]
    scores = (own > 0) @ log_rates[0].T + (own < 0) @ log_rates[1].T
    return (scores + np.log([group.rows.size for group in groups])).argmax(axis=1)
