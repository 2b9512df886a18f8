"""The leading singular values and vectors of a sparse matrix, in a fixed number of steps.

SciPy's `svds` stops by a tolerance and may restart at random. A test needs the same arithmetic
for the data and for every draw, and a seed must repeat.
"""

import numpy as np
from scipy import linalg, sparse

_LANCZOS_STEPS = 12
_POWER_STEPS = 6
_SPARE_AXES = 3


def largest_square(matrix: sparse.csr_array, start: np.ndarray) -> float:
    """The largest squared singular value, as Lanczos's method finds it from `start`."""
    transposed = matrix.T
    vector, previous = start / _length(start), np.zeros(start.size)
    diagonal, beside = [], [0.0]
    for _ in range(_LANCZOS_STEPS):
        image = matrix @ vector
        diagonal.append(_length(image) ** 2)
        rest = transposed @ image - diagonal[-1] * vector - beside[-1] * previous
        beside.append(_length(rest))
        if beside[-1] <= 1e-8 * max(diagonal):
            break
        vector, previous = rest / beside[-1], vector
    return float(np.linalg.eigvalsh(np.diag(diagonal) + np.diag(beside[1:-1], -1))[-1])


def _length(vector: np.ndarray) -> float:
    """Without BLAS, whose rounding depends on its number of threads."""
    return float(np.sqrt(np.square(vector).sum()))


def leading_axes(matrix: sparse.csr_array, n_axes: int, rng: np.random.Generator) -> np.ndarray:
    """Each row's coordinates on up to `n_axes` leading axes, by subspace iteration."""
    transposed = matrix.T
    basis = rng.normal(size=(matrix.shape[1], min(n_axes + _SPARE_AXES, *matrix.shape)))
    for _ in range(_POWER_STEPS):
        basis = linalg.qr(transposed @ (matrix @ basis), mode="economic")[0]
    rows, lengths, _ = linalg.svd(matrix @ basis, full_matrices=False, lapack_driver="gesvd")
    return (rows * lengths)[:, :n_axes]
