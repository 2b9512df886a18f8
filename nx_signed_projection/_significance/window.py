"""A close lower bound on a p-value, at the price of a few vector instructions a trial.

A window holds the distribution of the concordant count minus the observed one, from -8 to 7, in
single precision. Chance that leaves the window is dropped, so both tails can only be too small.
"""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from .._support.compile import compiled_part

WIDTH, _CENTRE = 16, 8
CLOSE_UP_TO = 128
"""Over more trials, so much may leave the window that the bound says little about the p-value."""

_FLOOR = 1e-30
"""Added at every step, since denormal numbers are slow; the bound allows for it."""


def new_windows(n: int) -> np.ndarray:
    """Each on one cache line."""
    space = np.zeros(WIDTH * (n + 1), dtype=np.float32)
    windows = space[-space.ctypes.data % 64 // 4 :][: WIDTH * n].reshape(n, WIDTH)
    windows[:, _CENTRE] = 1
    return windows


def _infer_add_trial(context: Any, windows: Any, at: Any, chances: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        vector, index = ir.VectorType(ir.FloatType(), WIDTH), ir.IntType(32)
        data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
        place = builder.gep(builder.bitcast(data, vector.as_pointer()), [arguments[1]])
        kind = ir.FunctionType(vector, [vector] * 3)
        fused = cgutils.get_or_insert_function(builder.module, kind, f"llvm.fmuladd.v{WIDTH}f32")

        def lanes(source: Any, order: list[int]) -> Any:
            return builder.shuffle_vector(source, vector(None), ir.VectorType(index, WIDTH)(order))

        before, after = builder.load(place, align=4), vector([_FLOOR] * WIDTH)
        for shift, chance in zip(
            (1, 0, -1), cgutils.unpack_tuple(builder, arguments[2]), strict=True
        ):
            moved = lanes(before, [(lane + shift) % (WIDTH + 1) for lane in range(WIDTH)])
            factor = lanes(builder.insert_element(vector(None), chance, index(0)), [0] * WIDTH)
            after = builder.call(fused, [moved, factor, after])
        builder.store(after, place, align=4)
        return context.get_dummy_value()

    return types.none(windows, types.int64, types.UniTuple(types.float32, 3)), generate


add_trial: Any = intrinsic(_infer_add_trial)
"""``add_trial(windows, at, (down, stay, up))`` moves one window's chance by -1, 0 and +1."""


@compiled_part
def take_bound(windows: np.ndarray, at: int, n_trials: int, upper_has_centre: bool) -> float:
    """Return a number that the two-sided p-value is not below, and clear the window."""
    w = windows[np.uint64(at)]
    lower = ((w[0] + w[1]) + (w[2] + w[3])) + ((w[4] + w[5]) + (w[6] + w[7])) + w[8]
    upper = ((w[9] + w[10]) + (w[11] + w[12])) + ((w[13] + w[14]) + w[15])
    if upper_has_centre:
        upper += w[_CENTRE]
    for lane in range(WIDTH):
        w[lane] = lane == _CENTRE
    # Each trial rounds under ten times, by 6e-8 at most.
    return min(1.0, float(2 * min(lower, upper) * (1 - 1e-6 * (n_trials + 4)) - 1e10 * _FLOOR))
