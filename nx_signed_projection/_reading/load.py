"""From any source to a grid, by what its first bytes say it is."""

from typing import Any

import numpy as np

from .._support.errors import InputError
from .._support.other_libraries import as_pandas, is_frame
from .parsing.decoding import decode
from .parsing.delimited import from_text
from .parsing.foreign import refuse_foreign
from .parsing.frames import from_binary, from_frame
from .parsing.grid import Grid
from .parsing.records import from_json
from .parsing.sources import is_workbook, read_content, source_name
from .parsing.workbook import from_workbook
from .request import Request


def load_grid(source: Any, request: Request, min_columns: int) -> Grid:
    source = as_pandas(source)
    if is_frame(source):
        return from_frame(source, index=source.index)
    comments = request.comments
    if not isinstance(comments, str | None):
        raise InputError(f"comments={comments!r} must be the text that starts a comment line.")
    name, (content, inner_name) = source_name(source), read_content(source)
    if isinstance(content, bytes):
        if is_workbook(content):
            return _without_remarks(from_workbook(content, name, request.sheet, comments))
        if (grid := from_binary(content, name)) is not None:
            return grid
        refuse_foreign(content, name, inner_name)
        content = decode(content, request.encoding, name)
    if (grid := from_json(content, name)) is not None:
        return grid
    return _without_remarks(from_text(content, name, request.delimiter, comments, min_columns))


def _without_remarks(grid: Grid) -> Grid:
    """Drop the rows that start with # or % and are too unlike the rest to be data."""
    marked = grid.marked_rows()
    if not marked.size:
        return grid
    own = grid.select(marked)
    is_misfit = (np.abs(own.widths - grid.usual_width()) > 1) & (not grid.is_sheet)
    remarks = marked[is_misfit | (own.n_filled(from_column=1) == 0)]
    rest = np.delete(np.arange(len(grid)), remarks)
    return grid.select(rest) if rest.size else grid
