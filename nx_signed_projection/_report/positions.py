"""Where each node lies on the page's map: two principal components of the votes."""

import math
from typing import NamedTuple

import numpy as np
from scipy import sparse

from .._camps.findings.eras import Tenures
from .._camps.groups import MOST_PARTS_TOLD, Group, groups_at
from .._camps.parts import select
from .._camps.spectrum import leading_axes
from .._camps.summary.description import Description
from .._pictures.layout import separated
from .._support.times import time_text

_CANDIDATE_AXES, _ROUNDS = 5, 3
_FARTHEST = 3.5
"""In standard deviations. One odd node must not squeeze the rest into a corner."""
_MARGIN, _ASPECT = 0.06, 1.3
_MOST_BY_TIME, _SIDE_ROUNDS, _FEW_SHARED = 3000, 100, 50
_WIDEST_GAP, _CROWDING = 0.06, 0.55


class Map(NamedTuple):
    points: np.ndarray
    """In the unit square, or NaN if not drawn."""
    frames: list[list[float]]
    """For each part its corner, size and number."""
    ticks: list[tuple[float, str]]
    """Places and their times, if time runs from left to right."""


def map_of(about: Description) -> Map:
    votes, rng = about.data.matrix, np.random.default_rng(0)
    shown = list(about.main_parts.items())[:MOST_PARTS_TOLD]
    points, frames, ticks = np.full((votes.shape[0], 2), np.nan), [], list[tuple[float, str]]()
    n_rows = 1 if len(shown) <= 2 else 2
    n_columns = max(math.ceil(len(shown) / n_rows), 1)
    size = np.array([1 / n_columns, 1 / n_rows])
    for at, (number, part) in enumerate(shown):
        own_votes = select(votes, part.rows)
        if len(shown) == 1 and about.tenures and _mostly_never_met(about.tenures, part):
            across, ticks = _by_time(about.tenures, part.rows)
            own = np.column_stack([across, _fitted_to_frame(_sides(own_votes))[:, 0]])
        else:
            own = _fitted_to_frame(_components(own_votes, part, rng))
        corner = size * [at % n_columns, n_rows - 1 - at // n_columns]
        points[part.rows] = corner + size * _spread(own, rng)
        frames.append([*corner.tolist(), *size.tolist(), number])
    return Map(points, frames, ticks)


def _mostly_never_met(tenures: Tenures, part: Group) -> bool:
    rows = tenures.dated(part)
    return (
        2 < rows.size == part.rows.size <= _MOST_BY_TIME and tenures.share_who_met(rows, rows) < 0.5
    )


def _by_time(tenures: Tenures, rows: np.ndarray) -> tuple[np.ndarray, list[tuple[float, str]]]:
    """Each at the middle of their time. Votes cannot place two who never met beside each other."""
    times = tenures.times.astype(float)
    shares = _MARGIN + (1 - 2 * _MARGIN) * (times - times[0]) / np.ptp(times)
    marked = np.searchsorted(times, np.linspace(times[0], times[-1], 5)).clip(max=times.size - 1)
    ticks = [(float(shares[at]), time_text(tenures.times[at])) for at in np.unique(marked)]
    return (shares[tenures.first[rows]] + shares[tenures.last[rows]]) / 2, ticks


def _sides(votes: sparse.csr_array) -> np.ndarray:
    """How far each leans to one side among the people of their own time, as a column.

    A principal component would pick out one era, and say nothing of the others.
    """
    ties = sparse.csr_array((np.ones(votes.nnz), votes.indices, votes.indptr), votes.shape)
    centred = _centred(votes)
    centred.data -= np.repeat(centred.sum(axis=1) / ties.sum(axis=1), np.diff(votes.indptr))
    shared = (ties @ ties.T).toarray()
    likeness = (centred @ centred.T).toarray() / (shared + _FEW_SHARED)
    np.fill_diagonal(likeness, 0)
    likeness /= np.maximum(np.abs(likeness).sum(axis=1, keepdims=True), 1e-12)
    # The sides spread from the one who met most others, along those whose times overlap.
    sides = np.zeros(len(shared))
    sides[np.count_nonzero(shared, axis=1).argmax()] = 1
    for _ in range(_SIDE_ROUNDS):
        sides = (sides + likeness @ np.tanh(3 * sides)) / 2
    return sides[:, None]


def _centred(votes: sparse.csr_array) -> sparse.csr_array:
    means = np.bincount(votes.indices, votes.data) / np.bincount(votes.indices)
    return sparse.csr_array((votes.data - means[votes.indices], votes.indices, votes.indptr))


def _spread(points: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """Nodes that vote alike would hide each other, and the links between them."""
    gap = min(_WIDEST_GAP, _CROWDING / math.sqrt(len(points)))
    apart = separated(points @ [_ASPECT, 1j], gap, rng)
    points = np.column_stack([apart.real / _ASPECT, apart.imag])
    low, high = np.minimum(points.min(axis=0), _MARGIN), np.maximum(points.max(axis=0), 1 - _MARGIN)
    return _MARGIN + (1 - 2 * _MARGIN) * (points - low) / (high - low)


def _components(votes: sparse.csr_array, part: Group, rng: np.random.Generator) -> np.ndarray:
    centred = _centred(votes)
    points = np.zeros((votes.shape[0], 2))
    if not centred.data.any():
        return points
    axes = leading_axes(centred, _CANDIDATE_AXES, rng)
    chosen = np.argsort(-_telling(axes, part), kind="stable")[:2]
    points[:, : chosen.size] = axes[:, chosen]
    # With gaps taken for average votes, an absentee would slide toward the middle.
    ties = sparse.csr_array((np.ones(votes.nnz), votes.indices, votes.indptr), centred.shape)
    ridge = float(np.mean(centred.data**2)) / 2
    for _ in range(_ROUNDS):
        points /= np.maximum(points.std(axis=0), 1e-9 * points.std())
        loadings = _regress(centred.T, ties.T, points, 2.0)
        points = _regress(centred, ties, loadings, ridge)
    largest = np.searchsorted(part.rows, (part.children or [part])[0].rows)
    return points if points[largest, 0].mean() <= points[:, 0].mean() else -points


def _telling(axes: np.ndarray, part: Group) -> np.ndarray:
    """How much each axis parts the camps and factions, and a little for its own length."""
    scores = 0.05 * (axes**2).sum(axis=0)
    for level in (1, 2):
        for group in groups_at([part], level):
            means = axes[np.searchsorted(part.rows, group.rows)].mean(axis=0)
            scores += group.rows.size * means**2 / level**2
    return scores


def _regress(
    values: sparse.sparray, ties: sparse.sparray, known: np.ndarray, ridge: float
) -> np.ndarray:
    """For each row, the two weights on `known` that best give its values where `ties` has a 1."""
    products = (known[:, :, None] * known[:, None, :]).reshape(-1, 4)
    grams = (ties @ products).reshape(-1, 2, 2) + ridge * np.eye(2)
    return np.linalg.solve(grams, (values @ known)[:, :, None])[:, :, 0]


def _fitted_to_frame(points: np.ndarray) -> np.ndarray:
    spread = np.maximum(points.std(axis=0), max(1e-3 * points.std(), 1e-12))
    points = np.clip((points - points.mean(axis=0)) / spread, -_FARTHEST, _FARTHEST)
    middle = (points.max(axis=0) + points.min(axis=0)) / 2
    return 0.5 + (1 - 2 * _MARGIN) * (points - middle) / np.maximum(np.ptp(points, axis=0), 1)
