"""Any source as one table of text, which remembers where each row came from."""

import io
import unicodedata
import warnings
from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from numbers import Integral
from typing import Any

import numpy as np

from .._support.arguments import is_frame
from .._support.errors import InputError, import_extra, warn
from .decoding import decode, read_content, source_name
from .delimited import WHITESPACE, Row, split_rows

PREAMBLE_ROWS = 50
"""How far down a header is looked for."""

_ZIP_MAGIC, _OLD_EXCEL_MAGIC = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


@dataclass(frozen=True, eq=False)
class Table:
    name: str
    numbers: Sequence[int]
    rows: list[Row]
    unit: str = "line"
    is_frame: bool = False
    """If so, the first row is the DataFrame's column labels."""
    is_spaced: bool = False
    """If so, an empty cell leaves no trace."""
    hashes_are_ids: bool = True
    """False while it is open whether a row that starts with # or % is a comment."""
    commented_header: tuple[int, Row] | None = None
    """The line number and cells of a comment just above the data that is as wide as they are."""

    def where(self, at: int) -> str:
        return f"{self.unit} {self.numbers[at]} of {self.name}"

    def error(self, at: int, problem: str) -> InputError:
        where = self.where(at)
        return InputError(f"{where[0].upper()}{where[1:]} {problem}")

    def select(self, which: Iterable[int]) -> "Table":
        which = list(which)
        numbers, rows = [self.numbers[at] for at in which], [self.rows[at] for at in which]
        return replace(self, numbers=numbers, rows=rows)

    def column(self, position: int) -> list[str]:
        return [row[position] if position < len(row) else "" for row in self.rows]

    def usual_width(self) -> int:
        widths = Counter(map(len, self.rows))
        return max(widths, key=lambda width: (widths[width], len(self.rows[-1]) == width))

    def find_header(self, names: Iterable[str]) -> int | None:
        wanted = {name_key(name) for name in names}
        for at, row in enumerate(self.rows[:PREAMBLE_ROWS]):
            if wanted <= set(map(name_key, row)):
                return at
        return None

    def with_commented_header(self) -> "Table":
        if self.commented_header is None:
            return self
        number, labels = self.commented_header
        numbers, rows = [number, *self.numbers], [labels, *self.rows]
        return replace(self, numbers=numbers, rows=rows, commented_header=None)

    def require_header(self, names: list[str], hint: str = "") -> tuple["Table", int]:
        """Return the table, with its header uncommented if need be, and the header's row."""
        table = self if self.find_header(names) is not None else self.with_commented_header()
        at = table.find_header(names)
        if at is None:
            missing = [name for name in names if self.find_header([name]) is None] or names
            widest = max(self.rows[:PREAMBLE_ROWS], key=lambda row: sum(map(bool, row)))
            raise InputError(
                f"{self.name} has no column {', '.join(map(repr, missing))}. "
                f"Its first full row is {show(widest)}.{hint}"
            )
        return table, at

    def position(self, header: int | None, column: Any, argument: str) -> int:
        """Where a column stands, given its name in the header row or its position."""
        if isinstance(column, str) and header is not None:
            cells = self.rows[header]
            found = [at for at, cell in enumerate(cells) if cell == column] or [
                at for at, cell in enumerate(cells) if name_key(cell) == name_key(column)
            ]
            if len(found) != 1:
                raise self.error(
                    header, f"has {len(found)} columns named {column!r}; one is needed."
                )
            return found[0]
        width = max(self.usual_width(), 0 if header is None else len(self.rows[header]))
        if isinstance(column, Integral) and not isinstance(column, bool):
            if -width <= int(column) < width:
                return int(column) % width
            raise self.error(
                len(self.rows) // 2,
                f"has {width} column{'s' * (width > 1)}, too few for {argument}={column}: "
                f"{show(self.rows[len(self.rows) // 2])}. Positions count from 0; if the cells "
                "were split wrongly, pass delimiter=.",
            )
        raise InputError(f"{argument}={column!r} must be a position, or a name in the header.")

    def body(self, start: int, header: int | None, needed: int) -> "Table":
        """The rows from `start`, without repeats of the header, and checked for width."""
        labels = None if header is None else self.rows[header]
        repeat = None if all(cell.isdigit() for cell in labels or ()) else labels
        body = self.select(at for at in range(start, len(self.rows)) if self.rows[at] != repeat)
        if not body.rows:
            raise InputError(f"{self.name} has no rows of data.")
        width = max(body.usual_width(), needed) if labels is None else len(labels)
        # Only a header can vouch that a short row merely lacks its last cells.
        fewest = width if labels is None or self.is_spaced else needed
        for at, row in enumerate(body.rows):
            if len(row) != width and (len(row) < fewest or any(row[width:])):
                raise body.error(
                    at,
                    f"has {len(row)} cell{'s' * (len(row) > 1)} where {width} are expected: "
                    f"{show(row)}. Quote any cell that holds the separator, or pass delimiter=.",
                )
            if not self.hashes_are_ids and row[0].startswith(("#", "%")):
                raise body.error(
                    at,
                    f"starts with {row[0]!r}, which could be an id or a comment. Pass "
                    f"comments={row[0][0]!r} to skip such lines, or comments='' to read them.",
                )
        return body

    def ids(self, position: int, what: str) -> list[str]:
        ids = self.column(position)
        if "" in ids:
            raise self.error(ids.index(""), f"has no {what} id: {show(self.rows[ids.index('')])}.")
        return [normalise(text) for text in ids]


def normalise(text: str) -> str:
    """One spelling for ids that look the same, such as a composed and a decomposed accent."""
    return text if text.isascii() else unicodedata.normalize("NFC", text).replace("\xa0", " ")


def name_key(name: str) -> str:
    return normalise(name).strip("#% ").casefold().replace("-", "_").replace(" ", "_")


def show(cells: Sequence[Any], most: int = 8) -> str:
    return ", ".join(repr(cell)[:40] for cell in cells[:most]) + ", ..." * (len(cells) > most)


def load_table(
    source: Any,
    *,
    min_columns: int = 3,
    delimiter: str | None = None,
    encoding: str | None = None,
    comments: str | None = None,
    sheet: str | int | None = None,
) -> Table:
    if isinstance(source, Table):
        return source
    if is_frame(source):
        return _from_frame(source)
    if not isinstance(comments, str | None):
        raise InputError(f"comments={comments!r} must be the text that starts a comment line.")
    name, content = source_name(source), read_content(source)
    if isinstance(content, bytes) and content.startswith(_OLD_EXCEL_MAGIC):
        raise InputError(f"{name} is an old or encrypted Excel file. Save it as .xlsx or CSV.")
    if isinstance(content, bytes) and content.startswith(_ZIP_MAGIC):
        table = _from_workbook(content, name, sheet, comments)
    else:
        text = content if isinstance(content, str) else decode(content, encoding, name)
        numbers, rows, delimiter, above = split_rows(text, name, delimiter, comments, min_columns)
        table = Table(
            name, numbers, rows, is_spaced=delimiter == WHITESPACE, commented_header=above
        )
    if not table.rows:
        raise InputError(f"{name} is empty.")
    return _tidy(replace(table, hashes_are_ids=comments is not None))


def _tidy(table: Table) -> Table:
    """Drop empty columns on the left, and marked rows too unlike the rest to be data."""
    margin = 0
    while not any(row[margin : margin + 1] not in ((), ("",)) for row in table.rows):
        margin += 1
    if margin:
        table = replace(table, rows=[row[margin:] for row in table.rows])
    if table.hashes_are_ids:
        return table
    width = table.usual_width()
    remarks = {
        at
        for at, row in enumerate(table.rows)
        if row[0].startswith(("#", "%")) and (abs(len(row) - width) > 1 or not any(row[1:]))
    }
    if 0 < len(remarks) < len(table.rows):
        return table.select(at for at in range(len(table.rows)) if at not in remarks)
    return table


def cell_text(value: Hashable) -> str:
    """A spreadsheet or DataFrame cell as a CSV file would hold it."""
    if isinstance(value, float | np.floating) and float(value).is_integer():
        return str(int(value))
    return "" if value is None else str(value).strip()


def _from_frame(frame: Any) -> Table:
    columns = []
    for position in range(frame.shape[1]):
        column = frame.iloc[:, position]
        cells = zip(column.tolist(), column.isna().tolist(), strict=True)
        columns.append(["" if is_missing else cell_text(value) for value, is_missing in cells])
    rows = [tuple(map(cell_text, frame.columns)), *zip(*columns, strict=True)]
    table = Table("the DataFrame", range(-1, len(frame)), rows, unit="row", is_frame=True)
    return table.select(at for at, row in enumerate(rows) if at == 0 or any(row))


def _from_workbook(content: bytes, name: str, sheet: Any, comments: str | None) -> Table:
    if b"xl/workbook" not in content:
        raise InputError(
            f"{name} is a zip archive but not an .xlsx workbook. Unpack or convert it."
        )
    openpyxl = import_extra("openpyxl", "excel", "Reading .xlsx")
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")  # About styles, not values.
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            sheets = {page.title: page for page in book.worksheets}
            page = sheets[_sheet_title(sheets, sheet, name)]
            page.reset_dimensions()  # Some programs declare too small a range.
            rows = [tuple(map(cell_text, row)) for row in page.iter_rows(values_only=True)]
    except (InputError, Warning):
        raise
    except Exception as error:  # openpyxl lets zip, XML and key errors through.
        raise InputError(f"{name} is a damaged workbook: {error}") from error
    width = max(map(len, rows), default=0)
    rows = [row + ("",) * (width - len(row)) for row in rows]
    table = Table(name, range(1, len(rows) + 1), rows, unit="row")
    return table.select(
        at for at, row in enumerate(rows) if any(row) and not row[0].startswith(comments or ())
    )


def _sheet_title(sheets: dict[str, Any], sheet: Any, name: str) -> str:
    titles = list(sheets)
    if sheet is None:
        filled = [title for title in titles if any(map(any, sheets[title].values))] or titles
        if len(filled) > 1:
            warn(f"{name} has the sheets {show(filled)}. The first was read; choose with sheet=.")
        return filled[0]
    if isinstance(sheet, int) and 0 <= sheet < len(titles):
        return titles[sheet]
    if sheet not in titles:
        raise InputError(f"{name} has no sheet={sheet!r}. Its sheets are {show(titles)}.")
    return str(sheet)
