"""Tests one group of nodes for a division and splits it, without looking inside."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy import sparse

from .._nulls.catalogue import null_named
from .._nulls.spec import ZERO_DEFLATED
from .._significance.workers import Workers
from . import groups
from .groups import Group
from .mixture import Mixture
from .parts import select
from .pooled import FAINT_STRENGTH, fit_null, pooled_test
from .search import FEWEST_MEMBERS, FOR_CAMPS, FOR_FACTIONS, is_found_again, side_by_side
from .settings import Settings
from .thinning import enough_for_a_search, enough_for_a_test, without_unanimous

_MANY_TIES, _VERY_MANY_TIES = 20_000, 2_000_000
_CLEAN_BORDER, _SURELY_CLEAN_BORDER = 0.97, 0.975


class Question(NamedTuple):
    rows: np.ndarray
    path: tuple[int, ...]
    """The numbers of the part, the camp and so on. They pick the draws."""
    sureness: float = 1.0
    """About the share of the rows that truly belong in this group."""


def examine(
    all_votes: sparse.csr_array,
    question: Question,
    settings: Settings,
    team: Workers,
    after_draw: Callable[[float], object],
) -> Group:
    """`after_draw` takes the share of the test that the draw was."""
    votes = select(all_votes, question.rows)
    group = _under(settings.null, votes, question, settings, team, after_draw)
    is_told = group.children or question.path[0] < groups.MOST_PARTS_TOLD
    if len(question.path) == 1 and is_told and (other_null := _null_to_compare(group, settings)):
        other = _under(other_null, votes, question, settings, team, lambda _: after_draw(0))
        by_local, by_item = (group, other) if other_null == "item" else (other, group)
        group.n_habit_camps = 0 if by_local.children else len(by_item.children)
        if group.n_habit_camps:
            group.item_camps = tuple(other.children)
    return group


def _null_to_compare(part: Group, settings: Settings) -> str | None:
    """The other null, if it may show that only the item null finds a division."""
    if settings.null == "item":
        return "local" if part.children else None
    is_open = part.outcome in (groups.NO_EVIDENCE, groups.NO_GAIN, groups.RIGID)
    return "item" if is_open else None


def _n_draws(n_ties: int, alpha: float, is_main_part: bool) -> int:
    """The fewest draws that can pass, times 5, 2 or 1. A faction's p-value is rough anyway."""
    multiple = (5, 2, 1)[(n_ties > _MANY_TIES) + (not is_main_part)]
    if multiple == 1 or n_ties > _VERY_MANY_TIES:
        return math.ceil(1 / alpha)
    return math.ceil(multiple / alpha) - 1


def _why_untestable(votes: sparse.csr_array, contested: sparse.csr_array) -> str | None:
    n_rows, n_items = votes.shape
    reasons = {
        groups.ONE_NODE: n_rows == 1,
        groups.ONE_ITEM: n_items == 1,
        groups.ONE_SIGN: votes.data.min() == votes.data.max(),
        groups.UNANIMOUS: not contested.nnz,
        groups.FEW_NODES: n_rows < 2 * FEWEST_MEMBERS,
    }
    return next((reason for reason, holds in reasons.items() if holds), None)


def _under(
    null_name: str,
    every_vote: sparse.csr_array,
    question: Question,
    settings: Settings,
    team: Workers,
    after_draw: Callable[[float], object],
) -> Group:
    rows, path, sureness = question
    votes, is_part = without_unanimous(every_vote), len(path) == 1
    if reason := _why_untestable(every_vote, votes):
        return Group(rows, reason)
    null = null_named(ZERO_DEFLATED, null_name)
    rng = np.random.default_rng([abs(settings.seed), settings.seed < 0, len(path), *path])

    # Faint camps need every vote. Factions that faint are not looked for.
    few = enough_for_a_test(votes, null, rng)
    searched = votes if is_part and few is None else enough_for_a_search(votes, rng)
    tested = searched if few is None else few
    fitted = fit_null(tested, null)
    if fitted is None:
        return Group(rows, groups.RIGID)
    n_draws = _n_draws(tested.nnz, settings.alpha, is_part and path[0] < groups.MOST_PARTS_TOLD)
    evidence = pooled_test(
        tested, fitted, settings.alpha, n_draws, rng, team, lambda: after_draw(1 / n_draws)
    )
    group = Group(rows, groups.NO_EVIDENCE, evidence.p_value, evidence.strength, evidence.n_draws)
    group.n_items_tested = 0 if tested is votes else tested.shape[1]
    if evidence.p_value > settings.alpha:
        return group
    group.outcome = groups.NO_GAIN
    # A camp with a blurred border was shaped by these votes. The faint pattern that this
    # leaves flatters the leave-one-out score, and predicts truly hidden votes worse.
    if sureness < _CLEAN_BORDER and evidence.strength < FAINT_STRENGTH:
        return group

    standard = FOR_CAMPS if is_part else FOR_FACTIONS
    standard = standard._replace(
        least_distance=standard.least_distance * every_vote.nnz / votes.nnz
    )
    if is_part and settings.max_camps:
        standard = standard._replace(most_camps=settings.max_camps)
    if standard.most_camps == 1:
        group.outcome = groups.CAPPED
        return group
    if searched is not tested:
        refitted = fit_null(searched, null)
        searched, fitted = (tested, fitted) if refitted is None else (searched, refitted)
    mixture, is_close = side_by_side(searched, fitted, standard, rng)
    if mixture is None:
        return group

    group.is_doubtful = null_name == settings.null and (  # The other null's camps are only counted.
        evidence.passes_narrowly(settings.alpha)
        or (sureness < _SURELY_CLEAN_BORDER and evidence.may_be_faint)
        or (is_close and not is_found_again(mixture.labels, searched, fitted, standard, rng))
    )
    _divide(group, mixture, None if searched is votes else votes)
    return group


def _divide(group: Group, mixture: Mixture, more_votes: sparse.csr_array | None) -> None:
    """Give the group its children. Nodes are placed by all their votes, not just the searched."""
    if more_votes is not None:
        placed = mixture.carried_to(more_votes)
        if (
            np.bincount(placed.labels, minlength=placed.log_chances.shape[1]).min()
            >= FEWEST_MEMBERS
        ):
            mixture = placed
    _, first_rows, sizes = np.unique(mixture.labels, return_index=True, return_counts=True)
    order = np.lexsort((first_rows, -sizes))
    group.children = [Group(group.rows[mixture.labels == camp]) for camp in order]
    group.outcome, group.log_chances = groups.DIVIDED, mixture.log_chances[:, order]
