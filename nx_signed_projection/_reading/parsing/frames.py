"""From a DataFrame, or a format that pandas reads as one, to a grid."""

import io
import json
import re
from typing import Any

import numpy as np
import pandas as pd

from ..._support.errors import InputError, TooLargeError, import_extra
from ..._support.memory import require_memory
from .grid import Grid, cell_text, numbered, ragged

_STATA = re.compile(rb"<stata_dta>|[\x66-\x73][\x01\x02]\x01\x00")
_JSON = re.compile(r'\s*(\[\s*[{\[\]]|\{\s*"[^"\n]*"\s*:)')
_BYTES_PER_CELL = 40


def from_frame(frame: Any, name: str = "the DataFrame") -> Grid:
    """The rows are numbered from 0, as by ``iloc``."""
    n_rows, width = frame.shape
    _require_cells(n_rows * width, name)
    header = np.arange(width), list(map(cell_text, frame.columns))
    texts, cells = numbered([header, *(_column_cells(column) for _, column in frame.items())])
    cells[width:] = cells[width:].reshape(width, n_rows).T.ravel()
    widths, numbers = np.full(n_rows + 1, width), np.arange(-1, n_rows)
    return ragged(name, texts, cells, widths, numbers, unit="row", has_header=True)


def _column_cells(column: Any) -> tuple[np.ndarray, list[str]]:
    if column.dtype == object and pd.api.types.infer_dtype(column) != "string":
        column = column.map(cell_text, na_action="ignore")  # Or True and 1 would be one value.
    cells, distinct = pd.factorize(column.array)
    # A float32 prints as 3.7 only while it is one.
    values = np.asarray(distinct) if distinct.dtype.kind == "f" else distinct
    return cells + 1, ["", *map(cell_text, values)]


def _require_cells(n_cells: int, name: str) -> None:
    way_out = "Keep only the rows and columns that you need."
    require_memory(_BYTES_PER_CELL * n_cells, f"Reading the {n_cells:,} cells of {name}", way_out)


def binary_frame(content: bytes, name: str, *, labels: bool) -> Any:
    """A Parquet or Stata file's table; None for anything else. `labels` replace Stata's codes."""
    is_parquet = content.startswith(b"PAR1") and b"\0" in content
    if not is_parquet and not _STATA.match(content):
        return None
    try:
        if is_parquet:
            parquet = import_extra("pyarrow.parquet", "parquet", "Reading Parquet")
            file = parquet.ParquetFile(io.BytesIO(content))
            _require_cells(file.metadata.num_rows * file.metadata.num_columns, name)
            frame = file.read().to_pandas(integer_object_nulls=True)
            is_plain = frame.index.names == [None] and frame.index.dtype.kind in "iu"
            return frame if is_plain else frame.reset_index(allow_duplicates=True)
        return pd.read_stata(io.BytesIO(content), convert_categoricals=labels, convert_dates=False)
    except (ImportError, TooLargeError):
        raise
    except Exception as error:  # Both libraries raise many kinds.
        if labels and not is_parquet:  # pandas refuses labels that repeat.
            return binary_frame(content, name, labels=False)
        kind = "Parquet" if is_parquet else "Stata"
        raise InputError(f"{name} is a damaged {kind} file: {error}") from error


def json_frame(text: str, name: str) -> Any:
    """The table of a list of records, or of a record on each line; None if the text is not JSON."""
    text = text.removeprefix("\ufeff")
    if not _JSON.match(text):
        return None
    try:
        try:
            records = json.loads(text)
        except json.JSONDecodeError as error:
            if not error.msg.startswith("Extra data"):
                raise
            records = [json.loads(line) for line in text.split("\n") if line.strip()]
    except (ValueError, RecursionError) as error:
        raise InputError(f"{name} starts like JSON, but is not valid JSON: {error}") from None
    if isinstance(records, dict):
        lists = [value for value in records.values() if isinstance(value, list | dict)]
        records = lists[0] if len(lists) == 1 else None if lists else [records]
    if not isinstance(records, list) or not all(isinstance(record, dict) for record in records):
        raise InputError(
            f'{name} is JSON, but not a list of records such as [{{"user": 1, "item": 2, "vote": '
            "-1}]. Make a DataFrame of it with pandas.json_normalize, and pass that."
        )
    _require_cells(len(records) * len({key for record in records for key in record}), name)
    return pd.DataFrame(records, dtype=object)
