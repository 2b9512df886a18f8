"""The leading singular values and vectors of a sparse matrix, in a fixed number of steps.

SciPy's `svds` stops by a tolerance and may restart at random. A test needs the same arithmetic
for the data and for every draw, and a seed must repeat.
"""

import math

import numpy as np
from scipy import linalg, sparse

from .._support.compile import compiled
from .._support.simd import sum_of_products

_LANCZOS_STEPS = 12
_POWER_STEPS = 6
_SPARE_AXES = 3


def largest_square(matrix: sparse.csr_array, start: np.ndarray) -> float:
    """The largest squared singular value, as Lanczos's method finds it from `start`."""
    vectors, bands = np.zeros((3, start.size)), np.zeros((2, _LANCZOS_STEPS))
    vectors[0] = start
    # Unsigned, so that Numba does not check for indices that count from the end.
    starts, columns = matrix.indptr.astype(np.uint64), matrix.indices.astype(np.int32, copy=False)
    n_steps = _lanczos(starts, columns.view(np.uint32), matrix.data, vectors, bands)
    diagonal, beside = bands[0, :n_steps], bands[1, : max(n_steps - 1, 1)]
    return float(linalg.lapack.dsterf(diagonal, beside)[0][-1])


@compiled
def _lanczos(
    starts: np.ndarray,
    columns: np.ndarray,
    values: np.ndarray,
    vectors: np.ndarray,
    bands: np.ndarray,
) -> int:
    """Write the diagonal and the band beside it of the tridiagonal matrix, and return its size."""
    rest, vector, previous = vectors[0], vectors[1], vectors[2]
    length, largest, one = math.sqrt(sum_of_products((rest, rest))), 0.0, np.uint64(1)
    for step in range(bands.shape[1]):
        for at in range(rest.size):
            previous[at], vector[at] = vector[at], rest[at] / length
            rest[at] = -length * previous[at]
        for row in range(starts.size - 1):
            # Two sums at once, since each addition waits for the one before it.
            tie, stop, image, other_half = starts[row], starts[row + 1], 0.0, 0.0
            while tie + one < stop:
                image += values[tie] * vector[columns[tie]]
                other_half += values[tie + one] * vector[columns[tie + one]]
                tie += one + one
            image += other_half + (values[tie] * vector[columns[tie]] if tie < stop else 0.0)
            bands[0, step] += image * image
            for tie in range(starts[row], stop):
                rest[columns[tie]] += image * values[tie]
        for at in range(rest.size):
            rest[at] -= bands[0, step] * vector[at]
        length = bands[1, step] = math.sqrt(sum_of_products((rest, rest)))
        largest = max(largest, bands[0, step])
        if length <= 1e-8 * largest:
            return step + 1
    return bands.shape[1]


def leading_axes(matrix: sparse.csr_array, n_axes: int, rng: np.random.Generator) -> np.ndarray:
    """Each row's coordinates on up to `n_axes` leading axes, by subspace iteration."""
    transposed = matrix.T
    basis = rng.normal(size=(matrix.shape[1], min(n_axes + _SPARE_AXES, *matrix.shape)))
    for _ in range(_POWER_STEPS):
        basis = linalg.qr(transposed @ (matrix @ basis), mode="economic")[0]
    rows, lengths, _ = linalg.svd(matrix @ basis, full_matrices=False, lapack_driver="gesvd")
    return (rows * lengths)[:, :n_axes]
