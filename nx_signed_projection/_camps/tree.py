"""Divides each part of the data into camps, and each camp into factions."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from .._nulls.catalogue import null_named
from .._nulls.spec import ZERO_DEFLATED
from .._significance.workers import Workers, workers
from .._support.memory import require_memory
from .._support.progress import progress_bar
from . import groups
from .groups import Group
from .parts import select, separate_parts
from .pooled import FAINT_STRENGTH, fit_null, pooled_test
from .search import FEWEST_MEMBERS, FOR_CAMPS, FOR_FACTIONS, is_found_again, side_by_side
from .settings import Settings

_MANY_TIES, _VERY_MANY_TIES = 300_000, 2_000_000
_CLEAN_BORDER, _SURELY_CLEAN_BORDER = 0.97, 0.975
_BYTES_PER_TIE, _BYTES_PER_NODE_OR_ITEM = 220, 800


def grow_trees(
    votes: sparse.csr_array, settings: Settings, n_jobs: int | None, progress: bool | None
) -> list[Group]:
    """Return a tree for each part, the largest first."""
    require_memory(
        _BYTES_PER_TIE * votes.nnz + _BYTES_PER_NODE_OR_ITEM * sum(votes.shape),
        f"Finding the camps in {votes.nnz:,} ties",
        "Use a sample of the nodes.",
    )
    total = votes.nnz * settings.depth
    with workers(n_jobs) as team, progress_bar("Finding camps", total, progress) as advance:
        grower = _Grower(votes, settings, team, advance)
        parts = [grower.grow(rows, (number,)) for number, rows in enumerate(separate_parts(votes))]
    groups.name_groups(groups.groups_at(parts, 1))
    return parts


def _n_draws(n_ties: int, alpha: float, is_part: bool) -> int:
    """The fewest draws that can pass, times 5, 2 or 1. A faction's p-value is rough anyway."""
    if n_ties > _VERY_MANY_TIES:
        return math.ceil(1 / alpha)
    multiple = 5 if is_part and n_ties <= _MANY_TIES else 2
    return math.ceil(multiple / alpha) - 1


def _why_untestable(votes: sparse.csr_array) -> str | None:
    n_rows, n_items = votes.shape
    reasons = {
        groups.ONE_NODE: n_rows == 1,
        groups.ONE_ITEM: n_items == 1,
        groups.ONE_SIGN: votes.data.min() == votes.data.max(),
        groups.UNANIMOUS: np.abs(np.bincount(votes.indices, votes.data)).sum() == votes.nnz,
        groups.FEW_NODES: n_rows < 2 * FEWEST_MEMBERS,
    }
    return next((reason for reason, holds in reasons.items() if holds), None)


@dataclass(frozen=True)
class _Grower:
    votes: sparse.csr_array
    settings: Settings
    team: Workers
    advance: Callable[[int], object]
    """Takes the ties that are done with, which count once for each level."""

    def grow(self, rows: np.ndarray, path: tuple[int, ...], sureness: float = 1) -> Group:
        """`path` holds the numbers of the part, the camp and so on, and picks the draws.

        `sureness` is about the share of the rows that truly belong in this group.
        """
        n_levels_left = self.settings.depth + 1 - len(path)
        if not n_levels_left:
            return Group(rows)
        votes = select(self.votes, rows)
        step = votes.nnz // (2 * _n_draws(votes.nnz, self.settings.alpha, len(path) == 1))
        group = self._examine(votes, rows, self.settings.null, path, sureness, step)
        if len(path) == 1 and (other_null := self._null_to_compare(group)):
            other = self._examine(votes, rows, other_null, path, sureness, 0)
            by_local, by_item = (group, other) if other_null == "item" else (other, group)
            group.n_habit_camps = 0 if by_local.children else len(by_item.children)
            if group.n_habit_camps:
                group.item_camps = tuple(other.children)
        self.advance(votes.nnz * (1 if group.children else n_levels_left) - step * group.n_draws)
        del votes
        group.children = [
            self.grow(child.rows, (*path, number), sureness * group.sureness(number))
            for number, child in enumerate(group.children)
        ]
        if group.is_doubtful:
            for _, inner in groups.descend(group.children):
                inner.is_doubtful = bool(inner.children)
        return group

    def _null_to_compare(self, part: Group) -> str | None:
        """The other null, if it may show that only the item null finds a division."""
        if self.settings.null == "item":
            return "local" if part.children else None
        is_open = part.outcome in (groups.NO_EVIDENCE, groups.NO_GAIN, groups.RIGID)
        return "item" if is_open else None

    def _examine(
        self,
        votes: sparse.csr_array,
        rows: np.ndarray,
        null: str,
        path: tuple[int, ...],
        sureness: float,
        step: int,
    ) -> Group:
        """Test one group and split it, without looking inside. A draw advances by `step`."""
        settings, is_part = self.settings, len(path) == 1
        if reason := _why_untestable(votes):
            return Group(rows, reason)
        fitted = fit_null(votes, null_named(ZERO_DEFLATED, null))
        if fitted is None:
            return Group(rows, groups.RIGID)
        rng = np.random.default_rng([abs(settings.seed), settings.seed < 0, len(path), *path])
        n_draws = _n_draws(votes.nnz, settings.alpha, is_part)
        evidence = pooled_test(
            votes, fitted, settings.alpha, n_draws, rng, self.team, lambda: self.advance(step)
        )
        test = evidence.p_value, evidence.strength, evidence.n_draws
        if evidence.p_value > settings.alpha:
            return Group(rows, groups.NO_EVIDENCE, *test)
        # A camp with a blurred border was shaped by these votes. The faint pattern that this
        # leaves flatters the leave-one-out score, and predicts truly hidden votes worse.
        if sureness < _CLEAN_BORDER and evidence.strength < FAINT_STRENGTH:
            return Group(rows, groups.NO_GAIN, *test)

        standard = FOR_CAMPS if is_part else FOR_FACTIONS
        if is_part and settings.max_camps:
            standard = standard._replace(most_camps=settings.max_camps)
        if standard.most_camps == 1:
            return Group(rows, groups.CAPPED, *test)
        log_chances, is_close = side_by_side(votes, fitted, standard, rng)
        if log_chances is None:
            return Group(rows, groups.NO_GAIN, *test)
        found = log_chances.argmax(axis=1)
        _, first_rows, sizes = np.unique(found, return_index=True, return_counts=True)
        order = np.lexsort((first_rows, -sizes))
        children = [Group(rows[found == camp]) for camp in order]
        is_doubtful = null == settings.null and (  # The other null's camps are only counted.
            evidence.passes_narrowly(settings.alpha)
            or (sureness < _SURELY_CLEAN_BORDER and evidence.may_be_faint)
            or (is_close and not is_found_again(found, votes, fitted, standard, rng))
        )
        chances = log_chances[:, order]
        return Group(rows, groups.DIVIDED, *test, children, chances, is_doubtful=is_doubtful)
