"""Where each node lies on the page's map: two principal components of the votes."""

import math

import numpy as np
from scipy import sparse

from .._camps.groups import MOST_PARTS_TOLD, Group, groups_at
from .._camps.parts import select
from .._camps.spectrum import leading_axes

_CANDIDATE_AXES, _ROUNDS = 5, 3
_FARTHEST = 3.5
"""In standard deviations. One odd node must not squeeze the rest into a corner."""
_MARGIN, _JITTER = 0.09, 0.005


def positions(
    votes: sparse.csr_array, parts: dict[int, Group]
) -> tuple[np.ndarray, list[list[float]]]:
    """Return points in the unit square, NaN if not drawn, and each part's frame and number."""
    rng, shown = np.random.default_rng(0), list(parts.items())[:MOST_PARTS_TOLD]
    points, frames = np.full((votes.shape[0], 2), np.nan), []
    n_rows = 1 if len(shown) <= 2 else 2
    n_columns = max(math.ceil(len(shown) / n_rows), 1)
    size = np.array([1 / n_columns, 1 / n_rows])
    for at, (number, part) in enumerate(shown):
        own = _fitted_to_frame(_components(select(votes, part.rows), part, rng))
        corner = size * [at % n_columns, n_rows - 1 - at // n_columns]
        # Nodes with the same votes would hide each other.
        points[part.rows] = corner + size * (own + rng.normal(0, _JITTER, own.shape))
        frames.append([*corner.tolist(), *size.tolist(), number])
    return points, frames


def _components(votes: sparse.csr_array, part: Group, rng: np.random.Generator) -> np.ndarray:
    means = np.bincount(votes.indices, votes.data) / np.bincount(votes.indices)
    centred = sparse.csr_array((votes.data - means[votes.indices], votes.indices, votes.indptr))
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
