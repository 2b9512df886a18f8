"""The documented values of a pair, from the kernels' fields."""

import math
from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np

from .._significance.corrections import probability
from .._significance.tally import Columns
from .._support.labels import label_index


def statistic(pairs: Columns, name: str, part: slice = slice(None)) -> np.ndarray:
    """One of the documented per-pair values, derived from the kernel's fields."""
    match name:
        case "p_value":
            return probability(pairs["log_p"][part])
        case "log10_p":
            return pairs["log_p"][part] / math.log(10)
        case "signature":
            return 2 * pairs["concordant"][part].astype(np.int64) - pairs["trials"][part]
        case "expected_signature":
            return 2 * pairs["mean"][part] - pairs["trials"][part]
        case "trials":
            return pairs["trials"][part].astype(np.int64)
        case "agreement":
            return pairs["concordant"][part] / np.maximum(pairs["trials"][part], 1)
        case "excess_agreement":
            deviation = pairs["concordant"][part] - pairs["mean"][part]
            return deviation / np.maximum(pairs["trials"][part], 1)
        case "z_score":
            sd = np.sqrt(pairs["variance"][part])
            deviation = pairs["concordant"][part] - pairs["mean"][part]
            return np.divide(deviation, sd, out=np.zeros_like(sd), where=sd > 0)
    return pairs[name][part]


def pair_table(nodes: list[Hashable], pairs: Columns, names: Iterable[str]) -> Any:
    """A DataFrame of the pairs' node labels and the named statistics."""
    import pandas as pd

    labels = label_index(nodes)
    columns: dict[str, Any] = {end: labels.take(pairs[end]) for end in ("u", "v")}
    for name in names:
        values = statistic(pairs, name)
        # 64 bits, so that users' own arithmetic on signs and counts cannot overflow.
        columns[name] = values.astype(np.int64 if values.dtype.kind == "i" else np.float64)
    return pd.DataFrame(columns, copy=False)
