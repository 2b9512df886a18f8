"""Divides each part of the data into camps, and each camp into factions, a level at a time."""

from collections.abc import Callable, Iterator

import numpy as np
from scipy import sparse

from .._significance.workers import Workers, workers
from .._support.memory import require_memory
from .._support.progress import progress_bar
from .examine import Question, examine
from .groups import Group, descend, groups_at, name_groups
from .parts import separate_parts
from .settings import Settings

_BYTES_PER_TIE, _BYTES_PER_NODE_OR_ITEM = 220, 800
_TIES_WORTH_A_WORKER = 5000


def grow_trees(
    votes: sparse.csr_array, settings: Settings, n_jobs: int | None, progress: bool | None
) -> list[Group]:
    """Return a tree for each part, the largest first."""
    require_memory(
        _BYTES_PER_TIE * votes.nnz + _BYTES_PER_NODE_OR_ITEM * sum(votes.shape),
        f"Finding the camps in {votes.nnz:,} ties",
        "Use a sample of the nodes.",
    )
    parts, degrees = [Group(rows) for rows in separate_parts(votes)], np.diff(votes.indptr)
    waiting = [(parts, Question(part.rows, (number,))) for number, part in enumerate(parts)]
    total = votes.nnz * settings.depth  # A tie counts once for each level.
    with workers(n_jobs) as team, progress_bar("Finding camps", total, progress) as advance:
        for n_levels_below in reversed(range(settings.depth)):
            questions, inner = [question for _, question in waiting], []
            answers = _answers(votes, questions, settings, team, advance)
            for (siblings, question), group in zip(waiting, answers, strict=True):
                siblings[question.path[-1]] = group
                for number, child in enumerate(group.children):
                    sureness = question.sureness * group.sureness(number)
                    inner.append(
                        (group.children, Question(child.rows, (*question.path, number), sureness))
                    )
                if not group.children:
                    advance(int(degrees[group.rows].sum()) * n_levels_below)
            if not (waiting := inner):
                break
    for _, group in descend(parts):
        for child in group.children if group.is_doubtful else ():
            child.is_doubtful = bool(child.children)
    name_groups(groups_at(parts, 1))
    return parts


def _answers(
    votes: sparse.csr_array,
    questions: list[Question],
    settings: Settings,
    team: Workers,
    advance: Callable[[int], object],
) -> Iterator[Group]:
    """Several large groups get a worker each. One alone shares out its draws instead."""
    degrees = np.diff(votes.indptr)
    sizes = [int(degrees[question.rows].sum()) for question in questions]
    large = [
        own for own, size in zip(questions, sizes, strict=True) if size >= _TIES_WORTH_A_WORKER
    ]
    apart = team.map(_examine_alone, (votes, settings), large) if len(large) > 1 else None
    for question, size in zip(questions, sizes, strict=True):
        left = size

        def after_draw(share: float, size: int = size) -> None:
            nonlocal left
            step = int(share * size / 2)
            left -= step
            advance(step)

        if apart and size >= _TIES_WORTH_A_WORKER:
            yield next(apart)
        else:
            is_tiny = size < _TIES_WORTH_A_WORKER and len(questions) > 1
            yield examine(votes, question, settings, Workers(1) if is_tiny else team, after_draw)
        advance(left)


def _examine_alone(
    shared: tuple[sparse.csr_array, Settings], question: Question, is_abandoned: Callable[[], bool]
) -> Group:
    def after_draw(_: float) -> None:
        if is_abandoned():
            raise InterruptedError

    return examine(shared[0], question, shared[1], Workers(1), after_draw)
