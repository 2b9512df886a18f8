"""BiSCM's mean and variance for two row classes, within proven limits, from a few numbers each.

With t = p+ + p-, two rows differ on an item with chance r = t + t' - (p+ p+' + p- p-' + t t').
Summed over the items, the bracket is an inner product of two long vectors. The rows' vectors lie
close to a small subspace, so the product is that of their projections, give or take the product of
what is left over (Cauchy-Schwarz). The variance is the sum of r - r^2, and r <= t + t'.
"""

from typing import NamedTuple

import numpy as np

from .._nulls.class_table import ClassTable, fill_probabilities
from .._support.compile import compiled_part
from .._support.simd import LANES, sum_of_products

_CLASSES_AT_ONCE = 64


class Sketch(NamedTuple):
    """Each field has a row for each row class."""

    projection: np.ndarray
    left_over: np.ndarray
    degree: np.ndarray
    """The sum of t."""
    length: np.ndarray
    """The root of the sum of t^2."""


def sketch_of(table: ClassTable, column_sizes: np.ndarray) -> Sketch:
    n_classes, scale = table.allowed.shape[0], np.sqrt(column_sizes)

    def vectors(classes: np.ndarray) -> np.ndarray:
        chances = np.empty((classes.size, 3, scale.size))
        for row, own in zip(classes.tolist(), chances, strict=True):
            fill_probabilities(table, row, own)
        chances[:, 2] = chances[:, 0] + chances[:, 1]
        return (chances * scale).reshape(classes.size, -1)

    spread = np.linspace(0, n_classes - 1, LANES).astype(np.int64)
    basis = np.linalg.qr(vectors(spread).T)[0]
    sketch = Sketch(np.zeros((n_classes, LANES)), *np.empty((3, n_classes)))
    for start in range(0, n_classes, _CLASSES_AT_ONCE):
        part = np.arange(start, min(start + _CLASSES_AT_ONCE, n_classes))
        whole = vectors(part)
        inside, tied = whole @ basis, whole[:, 2 * scale.size :]
        sketch.projection[part, : basis.shape[1]] = inside
        squares = (1 + 1e-9) * np.einsum("ij,ij->i", whole, whole)  # Rounding must not shrink it.
        sketch.left_over[part] = np.sqrt(squares - np.einsum("ij,ij->i", inside, inside))
        sketch.degree[part], sketch.length[part] = tied @ scale, np.linalg.norm(tied, axis=1)
    return sketch


@compiled_part
def sketched_moments(sketch: Sketch, a: int, b: int, n_items: int) -> tuple[float, float, float]:
    """The mean concordant count, how far off it may be, and a lower bound on the variance."""
    inner = sum_of_products((sketch.projection[a], sketch.projection[b]))
    differing = sketch.degree[a] + sketch.degree[b] - inner
    doubt = sketch.left_over[a] * sketch.left_over[b] + 1e-9 * n_items
    variance = differing - doubt - (sketch.length[a] + sketch.length[b]) ** 2
    return n_items - differing, doubt, variance
