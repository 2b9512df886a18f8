"""From an .xlsx workbook to a grid."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from itertools import repeat
from typing import Any

import numpy as np
import pandas as pd

from ..._support.errors import InputError, TooLargeError, import_extra, warn
from .grid import UNSAVED, Grid, cell_text, numbered, ragged, show
from .sources import require_room

MOST_CELLS = 50_000_000
"""Counting the empty ones before the last of each row."""

_FORMULA_WITHOUT_VALUE = re.compile(
    rb'<c (?![^>]*t="str")[^>]*><f[^<]*(</f>)?(<v ?/>|<v></v>)?</c>'
)


def from_workbook(content: bytes, name: str, sheet: Any, comments: str | None) -> Grid:
    cells, widths, numbers = list[str](), [], []
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")  # About styles, not values.
            for number, row in _filled_rows(content, name, sheet):
                if not row[0].startswith(comments or ()):
                    cells += row
                    widths.append(len(row))
                    numbers.append(number)
    except (InputError, TooLargeError, ImportError, Warning):
        raise
    except Exception as error:  # openpyxl lets zip, XML and key errors through.
        raise InputError(f"{name} is a damaged workbook: {error}") from error
    texts, codes = numbered([pd.factorize(np.array(cells, dtype=object))])
    traits = {"unit": "row", "is_sheet": True, "hashes_are_ids": comments is not None}
    return ragged(name, texts, codes, np.array(widths, dtype=np.int64), numbers, **traits)


def _filled_rows(content: bytes, name: str, sheet: Any) -> Iterator[tuple[int, list[str]]]:
    archive = zipfile.ZipFile(io.BytesIO(content))
    require_room(sum(member.file_size for member in archive.infolist()) // 4, name)
    sheets = _sheets(content, formulas=False)
    title = _sheet_title(sheets, sheet, name)
    formulas: Any = repeat(())
    pages = (part for part in archive.namelist() if part.startswith("xl/worksheets/"))
    if any(_FORMULA_WITHOUT_VALUE.search(archive.read(page)) for page in pages):
        formulas = _sheets(content, formulas=True)[title].values
    n_cells = 0
    for number, (values, written) in enumerate(
        zip(sheets[title].values, formulas, strict=False), 1
    ):
        if (n_cells := n_cells + len(values)) > MOST_CELLS:
            raise TooLargeError(
                f"The sheet {title!r} of {name} spans more than {MOST_CELLS:,} cells by row "
                f"{number}. Delete any stray cells far to the right, or save it as CSV."
            )
        if written:
            pairs = zip(values, written, strict=True)
            values = [UNSAVED if value is None and own else value for value, own in pairs]
        if values.count(None) < len(values):
            row = list(map(cell_text, values))
            while len(row) > 1 and not row[-1]:
                row.pop()
            yield number, row


def _sheets(content: bytes, *, formulas: bool) -> dict[str, Any]:
    openpyxl = import_extra("openpyxl", "excel", "Reading .xlsx")
    book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=not formulas)
    for page in book.worksheets:
        page.reset_dimensions()  # The declared range can be too small, or vast.
    return {page.title: page for page in book.worksheets}


def _sheet_title(sheets: dict[str, Any], sheet: Any, name: str) -> str:
    titles = list(sheets)
    if sheet is None:
        filled = [title for title in titles if any(map(any, sheets[title].values))] or titles
        # A sheet of notes has one column.
        tables = (t for t in filled if any(sum(map(bool, row)) > 1 for row in sheets[t].values))
        title = next(tables, filled[0])
        if len(filled) > 1:
            warn(f"{name} has the sheets {show(filled)}. {title!r} was read; choose with sheet=.")
        return title
    if isinstance(sheet, int) and 0 <= sheet < len(titles):
        return titles[sheet]
    if sheet not in titles:
        raise InputError(f"{name} has no sheet={sheet!r}. Its sheets are {show(titles)}.")
    return str(sheet)
