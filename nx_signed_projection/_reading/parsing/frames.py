"""From a DataFrame, or a format that pandas reads as one, to a grid."""

import io
import re
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from ..._support.errors import InputError, TooLargeError, import_extra
from ..._support.headings import names_parties
from .grid import Grid, cell_text, numbered, ragged, require_cells
from .stata_dates import stata_dates

_STATA = re.compile(rb"<stata_dta>|[\x66-\x73][\x01\x02]\x01\x00")


def from_frame(frame: Any, name: str = "the DataFrame", **traits: Any) -> Grid:
    """The rows are numbered from 0, as by ``iloc``."""
    n_rows, width = frame.shape
    require_cells(n_rows * width, name)
    header = np.arange(width), list(map(cell_text, frame.columns))
    texts, cells = numbered([header, *(_column_cells(column) for _, column in frame.items())])
    cells[width:] = cells[width:].reshape(width, n_rows).T.ravel()
    widths, numbers = np.full(n_rows + 1, width), np.arange(-1, n_rows)
    return ragged(name, texts, cells, widths, numbers, unit="row", has_header=True, **traits)


def _column_cells(column: Any) -> tuple[np.ndarray, list[str]]:
    if column.dtype == object and pd.api.types.infer_dtype(column) != "string":
        column = column.map(cell_text, na_action="ignore")  # Or True and 1 would be one value.
    cells, distinct = column.array.factorize()
    # A float32 prints as 3.7 only while it is one.
    values = np.asarray(distinct) if distinct.dtype.kind == "f" else distinct
    return cells + 1, ["", *map(cell_text, values)]


def with_index(grid: Grid, heading: str = "") -> Grid:
    """A DataFrame's grid with its index as the first column."""
    ids = _column_cells(grid.index.to_flat_index().to_series())
    texts, cells = numbered([(np.zeros(1, dtype=int), [heading]), ids, (grid.cells, grid.texts)])
    n = len(grid.index) + 1
    block = np.column_stack([cells[:n], cells[n:].reshape(n, -1)])
    widths, numbers = np.full(n, block.shape[1]), np.arange(n) - 1
    return ragged(grid.name, texts, block.ravel(), widths, numbers, unit="row", has_header=True)


def from_binary(content: bytes, name: str) -> Grid | None:
    """A Parquet or Stata file's table; None for anything else."""
    is_parquet = content.startswith(b"PAR1") and b"\0" in content
    if not is_parquet and not _STATA.match(content):
        return None
    try:
        return _from_parquet(content, name) if is_parquet else _from_stata(content, name)
    except (ImportError, TooLargeError):
        raise
    except Exception as error:  # Both libraries raise many kinds.
        kind = "Parquet" if is_parquet else "Stata"
        raise InputError(f"{name} is a damaged {kind} file: {error}") from error


def _from_parquet(content: bytes, name: str) -> Grid:
    parquet = import_extra("pyarrow.parquet", "parquet", "Reading Parquet")
    file = parquet.ParquetFile(io.BytesIO(content))
    require_cells(file.metadata.num_rows * file.metadata.num_columns, name)
    frame = file.read().to_pandas(integer_object_nulls=True)
    if frame.index.names != [None] or frame.index.dtype.kind not in "iu":
        return from_frame(frame.reset_index(allow_duplicates=True), name)
    is_default = frame.index.equals(pd.RangeIndex(len(frame)))
    return from_frame(frame, name, index=None if is_default else frame.index)


def _from_stata(content: bytes, name: str) -> Grid:
    """The labels are applied here, as pandas refuses a whole file in which one repeats."""
    with pd.read_stata(io.BytesIO(content), iterator=True) as reader:
        coded = reader.read(convert_categoricals=False, convert_dates=False)
        labels = reader.value_labels()
        label_sets = dict(zip(coded, reader._lbllist, strict=True))  # pandas has no public way.
        for column, display in zip(list(coded), reader._fmtlist, strict=True):
            if (texts := stata_dates(coded[column], display)) is not None:
                coded[column], label_sets[column] = texts, ""
    labelled = coded.copy(deep=False)
    is_voteviews = "icpsr" in coded and ("cast_code" in coded or "party_code" in coded)
    for column, own in label_sets.items():
        if own in labels and (column == "chamber" or not is_voteviews):
            words = coded[column].map(labels[own]).astype(object)
            labelled[column] = words.where(words.notna(), coded[column])
            if column == "chamber" or names_parties(column):
                coded[column] = labelled[column]
    grid = from_frame(labelled, name)
    return replace(grid, with_codes=from_frame(coded, name)) if labels else grid
