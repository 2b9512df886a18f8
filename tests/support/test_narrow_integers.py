"""NumPy 1's default integer has 32 bits on Windows. Here the package is given such a NumPy."""

import sys

import numpy as np
import pytest
from scipy import sparse

import nx_signed_projection as nsp
from nx_signed_projection._biadjacency import to_biadjacency
from nx_signed_projection._nulls.catalogue import null_named

from ..helpers import CALIBRATED_MODELS

SIDE = 46_341
"""The smallest square with more cells than 32 bits can number."""


class NarrowNumpy:
    def __getattr__(self, name):
        real = getattr(np, name)
        if name not in ("arange", "array", "full", "zeros", "empty"):
            return real

        def narrowed(*given, **options):
            made = real(*given, **options)
            is_asked = any(own is np.int64 for own in (*given, *options.values()))
            if made.dtype != np.int64 or is_asked or np.abs(made).max(initial=0) >= 2**31:
                return made
            return made.astype(np.int32).view(NarrowSums if name == "array" else np.ndarray)

        return narrowed


class NarrowSums(np.ndarray):
    def sum(self, *given, **options):
        return np.asarray(self).sum(*given, dtype=self.dtype, **options)


@pytest.mark.parametrize(("scheme", "null"), CALIBRATED_MODELS)
def test_fits_and_draws_with_more_cells_than_32_bits_hold(scheme, null, monkeypatch):
    rng = np.random.default_rng(0)
    cells = np.divmod(rng.choice(SIDE**2, 20_000, replace=False), SIDE)
    B = sparse.csr_array((rng.choice([1, -1], 20_000), cells), shape=(SIDE, SIDE))
    data, kind = to_biadjacency(B, None, "sign"), null_named(scheme, null)

    def results():
        fit = kind.fit(data)
        drawn = kind.shuffler(data.matrix, fit).draw(data.matrix, np.random.default_rng(0))
        return fit.quality, drawn.indptr.tolist(), drawn.indices.tolist(), drawn.data.tolist()

    expected = results()
    for name, module in list(sys.modules.items()):
        if name.startswith(f"{nsp.__name__}._nulls.") and hasattr(module, "np"):
            monkeypatch.setattr(module, "np", NarrowNumpy())
    assert results() == expected
