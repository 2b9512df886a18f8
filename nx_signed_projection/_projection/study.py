"""The path that every projection takes: check the options, fit the null, test the pairs."""

import math
from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._biadjacency import to_biadjacency
from .._nulls.model import fit_checked
from .._nulls.spec import ZERO_INFLATED, NullSpec
from .._significance.corrections import probability
from .._significance.job import Columns, make_job
from .._significance.kernels import Settings
from .._significance.p_values import INCLUSIVE, NORMAL, PAPER
from .._significance.sweep import Demand, sweep
from .._support.arguments import choice, optional_flag, whole_number, worker_count
from .._support.errors import InputError, warn


@dataclass(frozen=True, eq=False)
class Study:
    """The tested pairs, and all that a result needs to say how they were tested."""

    nodes: dict[Hashable, dict[Any, Any]]
    pairs: Columns
    spec: NullSpec
    tail: str
    method: str
    min_shared: int
    n_tests: int
    least_log_p: float
    fit_error: float


def run_study(
    G: Any,
    nodes: Iterable[Hashable] | None,
    spec: NullSpec,
    demand: Demand,
    *,
    cutoff: float,
    tail: object,
    method: object,
    min_shared: object,
    sign: Hashable,
    n_jobs: object,
    progress: object,
) -> Study:
    """Test every pair, and keep those whose p-value is at most `cutoff`."""
    tail = choice("tail", tail, ("inclusive", "paper"))
    method = choice("method", method, ("exact", "normal"))
    min_shared = whole_number("min_shared", min_shared)
    if spec.scheme == ZERO_INFLATED and min_shared != 1:
        raise InputError(
            f"min_shared={min_shared} applies to scheme='zero-deflated' only: under "
            "'zero-inflated' every item is a trial for every pair."
        )
    workers, show_progress = worker_count(n_jobs), optional_flag("progress", progress)
    data = to_biadjacency(G, nodes, sign)

    fit = None if spec.null == "naive" else fit_checked(data, spec)
    rule = NORMAL if method == "normal" else PAPER if tail == "paper" else INCLUSIVE
    # The margin keeps a p-value that is at the cutoff but for rounding; the correction decides.
    settings = Settings(rule, min_shared, cutoff * (1 + 1e-9))
    tested = sweep(make_job(data.matrix, spec, fit, settings), demand, workers, show_progress)
    if tested.least_log_p == -math.inf:
        warn(
            f"tail='paper' gave p = 0 to {np.isneginf(tested.pairs['log_p']).sum():,} pairs: it "
            "leaves the observed count out of the upper tail, so a pair that agrees as much as "
            "it can is linked however little it shares. tail='inclusive' is a valid test."
        )
    return Study(
        nodes=data.nodes,
        pairs=tested.pairs,
        spec=spec,
        tail=tail,
        method=method,
        min_shared=min_shared,
        n_tests=tested.n_tests,
        least_log_p=tested.least_log_p,
        fit_error=0.0 if fit is None else fit.quality.max_abs_error,
    )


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
        case "z_score":
            sd = np.sqrt(pairs["variance"][part])
            deviation = pairs["concordant"][part] - pairs["mean"][part]
            return np.divide(deviation, sd, out=np.zeros_like(sd), where=sd > 0)
    return pairs[name][part]


def pair_table(nodes: list[Hashable], pairs: Columns, names: Iterable[str]) -> Any:
    """A DataFrame of the pairs' node labels and the named statistics."""
    import pandas as pd

    labels = pd.Index(nodes, tupleize_cols=False)
    if len(set(map(type, nodes))) > 1:  # pandas would turn the labels 1 and 2.5 into floats.
        labels = pd.Index(nodes, dtype=object, tupleize_cols=False)
    columns: dict[str, Any] = {end: labels.take(pairs[end]) for end in ("u", "v")}
    for name in names:
        values = statistic(pairs, name)
        # 64 bits, so that users' own arithmetic on signs and counts cannot overflow.
        columns[name] = values.astype(np.int64 if values.dtype.kind == "i" else np.float64)
    return pd.DataFrame(columns, copy=False)
