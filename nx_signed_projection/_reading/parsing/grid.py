"""Any source as rows of cells. Each distinct text is stored once, and a cell is its number."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from ..._support.errors import InputError, TooLargeError
from ..._support.headings import name_key, normalise
from ..._support.memory import require_memory
from .sources import MEMORY_PER_BYTE, SMALLER

Row = tuple[str, ...]

TOP_ROWS = 50
"""How far down a header is looked for."""
MOST_CELLS_IN_A_ROW = 1_000_000
UNSAVED = "=(no saved value)"
"""Stands for a workbook's formula whose value was never stored."""

_CELLS_AT_ONCE = 1 << 22
_BYTES_PER_CELL, _BYTES_PER_TEXT = 20, 100


@dataclass(frozen=True, eq=False)
class Grid:
    name: str
    texts: np.ndarray
    """The distinct texts, trimmed. The first is the empty one."""
    cells: np.ndarray
    starts: np.ndarray
    widths: np.ndarray
    """Where each row starts in `cells`, and how many it has."""
    numbers: np.ndarray
    """What the user calls each row."""
    unit: str = "line"
    has_header: bool = False
    """If so, the first row is known to name the columns."""
    is_spaced: bool = False
    """If so, an empty cell leaves no trace."""
    is_sheet: bool = False
    """If so, a row's empty cells at the end are not stored."""
    hashes_are_ids: bool = True
    """False while it is open whether a row that starts with # or % is a comment."""
    comment_above: Row = ()
    """The cells of a comment just above the first row."""
    is_ordered: bool = True
    """False if the order of the columns means nothing, as in JSON."""
    index: Any = None
    """A DataFrame's, which may hold the ids."""
    with_codes: "Grid | None" = None
    """The same table with Stata's codes in place of their labels."""

    def __len__(self) -> int:
        return int(self.starts.size)

    def row_cells(self, at: int) -> np.ndarray:
        return self.cells[self.starts[at] :][: self.widths[at]]

    def row(self, at: int, most: int | None = None) -> Row:
        return tuple(self.texts[self.row_cells(at)[:most]].tolist())

    def select(self, rows: Any) -> "Grid":
        parts = {name: getattr(self, name)[rows] for name in ("starts", "widths", "numbers")}
        return replace(self, **parts)

    def block(self, width: int) -> np.ndarray:
        """The first `width` cells of every row, with 0 where it has fewer."""
        block, columns = np.empty((len(self), width), np.int32, order="F"), np.arange(width)
        step = _CELLS_AT_ONCE // (width + 1) + 1
        for part in (slice(at, at + step) for at in range(0, len(self), step)):
            cells = self.cells.take(self.starts[part] + columns[:, None], mode="clip")
            block[part] = (cells * (columns[:, None] < self.widths[part])).T
        return block

    def n_filled(self, from_column: int = 0) -> np.ndarray:
        running = np.zeros(self.cells.size + 1, dtype=np.int32)
        np.cumsum(self.cells > 0, out=running[1:])
        first = self.starts + np.minimum(from_column, self.widths)
        return running[self.starts + self.widths] - running[first]

    def usual_width(self) -> int:
        """The commonest, or among equals the last. A sheet is as wide as its widest full row."""
        sample = self.select(spread(len(self)))
        rows = map(sample.row_cells, range(len(sample)))
        widths = sample.widths[[np.count_nonzero(row) > 1 for row in rows]]
        widths = widths if widths.size else sample.widths
        if self.is_sheet:
            return int(widths.max())
        return int(widths[::-1][np.bincount(widths)[widths[::-1]].argmax()])

    def marked_rows(self) -> np.ndarray:
        """The rows that could be comments."""
        first = self.cells[self.starts[: 0 if self.hashes_are_ids else None]]
        distinct = pd.unique(first)
        marked = distinct[[text.startswith(("#", "%")) for text in self.texts[distinct]]]
        return np.flatnonzero(np.isin(first, marked))

    def find_row(self, names: Iterable[str]) -> int | None:
        wanted = set(map(name_key, names))
        rows = range(1 if self.has_header else min(len(self), TOP_ROWS))
        return next((at for at in rows if wanted <= set(map(name_key, set(self.row(at))))), None)

    def where(self, at: int) -> str:
        return f"{self.unit} {self.numbers[at]} of {self.name}"

    def about(self, at: int, problem: str) -> str:
        return f"{self.unit.capitalize()} {self.numbers[at]} of {self.name} {problem}"


def spread(n_rows: int, each: int = 200) -> np.ndarray:
    """The first rows, and as many from all over the rest."""
    later = np.linspace(0, max(n_rows - 1, 0), min(each, n_rows)).astype(np.int64)
    return np.union1d(np.arange(min(each, n_rows)), later)


def show(cells: Sequence[Any], most: int = 8) -> str:
    shown = (repr(cell if len(str(cell)) < 40 else str(cell)[:36] + "...") for cell in cells[:most])
    return ", ".join(shown) + (", ..." if len(cells) > most else "")


def cell_text(value: object) -> str:
    """A spreadsheet or DataFrame cell as a CSV file would hold it."""
    if isinstance(value, float | np.floating) and float(value).is_integer():
        return str(int(value))
    if isinstance(value, pd.Period) and re.fullmatch("Q-(?!DEC).*", value.freqstr):
        return str(value.start_time.date())  # A fiscal quarter's name is not that of the calendar.
    if isinstance(value, bytes):
        return value.decode(errors="backslashreplace")
    return "" if value is None else str(value)


def numbered(parts: Iterable[tuple[np.ndarray, Iterable[str]]]) -> tuple[np.ndarray, np.ndarray]:
    """Join parts that each number their own texts; return the texts, tidied, and the cells."""
    cells, texts = [np.zeros(0, dtype=np.int32)], [""]
    for own_cells, own_texts in parts:
        cells.append((own_cells + len(texts)).astype(np.int32))
        texts.extend(map(str.strip, own_texts))
        # Out of memory, pandas' hash tables crash the interpreter.
        require_memory(_BYTES_PER_TEXT * len(texts), f"Comparing {len(texts):,} texts", SMALLER)
    if not all(map(str.isascii, texts)):
        texts = list(map(normalise, texts))
    renumbered, distinct = pd.factorize(np.array(texts, dtype=object))
    return distinct, renumbered.astype(np.int32)[np.concatenate(cells)]


def ragged(
    name: str, texts: np.ndarray, cells: np.ndarray, widths: np.ndarray, numbers: Any, **traits: Any
) -> Grid:
    """Leave out the empty rows, and the empty columns on the left."""
    grid = Grid(
        name, texts, cells, np.cumsum(widths) - widths, widths, np.asarray(numbers), **traits
    )
    is_kept = grid.n_filled() > 0
    is_kept[:1] |= grid.has_header
    grid = grid.select(is_kept)
    if not len(grid) or not cells.size:
        raise InputError(f"{name} is empty.")
    while not grid.has_header and not cells[grid.starts].any():
        grid = replace(grid, starts=grid.starts + 1, widths=grid.widths - 1)
    return grid


def require_cells(n_cells: int, name: str, n_bytes: int | None = None) -> None:
    """A cell is taken for two bytes of text, unless `n_bytes` says how much they hold."""
    needed = _BYTES_PER_CELL * n_cells + MEMORY_PER_BYTE * (n_bytes or 2 * n_cells)
    require_memory(needed, f"Reading the {n_cells:,} cells of {name}", SMALLER)


def require_sane_width(n_cells: int, where: str) -> None:
    if n_cells > MOST_CELLS_IN_A_ROW:
        raise TooLargeError(
            f"{where} has {n_cells:,} cells, and a row may have {MOST_CELLS_IN_A_ROW:,}. If the "
            "line ends were lost, restore them; otherwise write a row for each vote."
        )
