"""Everything a worker needs to test a block of rows, and the function that does so."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from .._nulls.class_table import class_table
from .._nulls.fit import Fit
from .._nulls.fixed_topology import FixedTopologyFit
from .._nulls.free_topology import FreeTopologyFit
from .._nulls.spec import ZERO_INFLATED, NullSpec
from . import kernels
from .kernels import Classes, Settings, Ties, Workspace
from .tails import scratch_space

Columns = dict[str, np.ndarray]
"""Pairs, as one array for each field of `kernels.PAIR`."""


class Tested(NamedTuple):
    pairs: Columns
    n_tests: int
    least_log_p: float


@dataclass(frozen=True, eq=False)
class Job:
    kernel: str
    """A name, so that a cluster's workers use their own cached machine code."""
    ties: Ties
    model: Any
    settings: Settings
    original_row: np.ndarray | None
    """Set when the rows were reordered for the kernel."""
    wedges: np.ndarray
    """For each row, the items it shares with later rows, summed over those rows."""
    most_pairs: np.ndarray
    """For each row, a bound on its tests."""
    cost: np.ndarray
    """For each row, a rough guess at its time in nanoseconds."""


def make_job(matrix: sparse.csr_array, spec: NullSpec, fit: Fit | None, settings: Settings) -> Job:
    original_row = None
    if isinstance(fit, FreeTopologyFit) and spec.null == "local":
        original_row = np.argsort(fit.row_class, kind="stable").astype(np.int32)
        matrix = matrix[original_row]
    ties, by_column = _index_ties(matrix)
    later_in_column = ties.item_starts[ties.items + 1] - ties.position - 1
    wedges = np.diff(np.concatenate([[0], np.cumsum(later_in_column)])[ties.row_starts])
    later_rows = np.arange(matrix.shape[0], dtype=np.int64)[::-1]
    every_item = spec.scheme == ZERO_INFLATED
    most_pairs = later_rows if every_item else np.minimum(later_rows, wedges)
    cost = 2.0 * (wedges + later_rows) + 30.0 * most_pairs

    kernel: Any
    model: Any
    if isinstance(fit, FreeTopologyFit):
        kernel, model = kernels.all_items, _classes(fit, original_row)
        if spec.null == "local":
            # Rows of one class repeat each other's tests, but not across blocks.
            later_classes = model.row_class[-1] - model.row_class + 1
            cost += np.minimum(later_rows, 2 * later_classes) * (1500.0 + 6 * model.weight.size)
    elif isinstance(fit, FixedTopologyFit) and spec.null == "local":
        kernel = kernels.shared_items_local
        model = np.column_stack([fit.positive[by_column], fit.negative[by_column]])
        cost += 15.0 * wedges + 100.0 * most_pairs
    elif isinstance(fit, FixedTopologyFit):
        kernel = kernels.shared_items_global
        model = float(fit.positive[:1].sum()), float(fit.negative[:1].sum())
    else:
        kernel, model = kernels.signatures_only, every_item
    return Job(kernel.__name__, ties, model, settings, original_row, wedges, most_pairs, cost)


def _index_ties(matrix: sparse.csr_array) -> tuple[Ties, np.ndarray]:
    """Also return the row-order number of each tie in column order."""
    numbered = sparse.csr_array(
        (np.arange(matrix.nnz), matrix.indices, matrix.indptr), shape=matrix.shape
    ).tocsc()
    position = np.empty(matrix.nnz, dtype=np.int64)
    position[numbered.data] = np.arange(matrix.nnz)
    ties = Ties(
        row_starts=matrix.indptr.astype(np.int64),
        items=matrix.indices.astype(np.int32),
        position=position,
        item_starts=numbered.indptr.astype(np.int64),
        rows=numbered.indices.astype(np.uint32),
        signs=matrix.data[numbered.data],
    )
    return ties, numbered.data


def _classes(fit: FreeTopologyFit, original_row: np.ndarray | None) -> Classes:
    sizes = np.bincount(fit.column_class)
    powers = 1 << np.arange(30, -1, -1)
    bit, column = np.nonzero(sizes & powers[:, None])
    table = fit.table
    listed = class_table(table.allowed[:, column], table.row_logs, table.column_logs[:, column])
    row_class = fit.row_class if original_row is None else fit.row_class[original_row]
    return Classes(listed, row_class.astype(np.int64), powers[bit].astype(float))


def run_block(job: Job, block: range) -> Tested:
    """Test the rows of `block` against all later rows. No result depends on the blocking."""
    rows = np.arange(block.start, block.stop, block.step)
    out = np.empty(job.most_pairs[rows].sum(), dtype=kernels.PAIR)
    kernel = getattr(kernels, job.kernel)
    kept, n_tests, least = kernel(
        job.ties, job.model, rows, job.settings, _workspace(job, rows), out
    )
    pairs = {name: out[name][:kept].copy() for name in kernels.PAIR.names or ()}
    if job.original_row is not None:
        u, v = job.original_row[pairs["u"]], job.original_row[pairs["v"]]
        pairs["u"], pairs["v"] = np.minimum(u, v), np.maximum(u, v)
    return Tested(pairs, n_tests, least)


def _workspace(job: Job, rows: np.ndarray) -> Workspace:
    memo = np.empty(kernels.MEMO_SIZE, dtype=kernels.MEMO)
    if job.kernel == kernels.shared_items_local.__name__:
        n_trials = int(job.wedges[rows].max(initial=0))
        longest = int(np.diff(job.ties.row_starts)[rows].max(initial=0))
    else:
        n_trials = longest = job.model.weight.size if isinstance(job.model, Classes) else 31
        memo["key"] = -1
    return Workspace(
        shared=np.empty(job.wedges.size, dtype=np.int32),
        agreeing=np.empty(job.wedges.size, dtype=np.int32),
        q=np.empty(n_trials),
        r=np.empty(n_trials),
        weight=np.ones(longest),
        scratch=scratch_space(longest),
        memo=memo,
        ends=np.empty(job.wedges.size, dtype=np.uint32),
        chances=np.empty((2, 3, longest)),
    )
