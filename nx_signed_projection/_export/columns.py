"""Users' attributes as columns that Gephi can hold: one type each, under a name of their own."""

import json
import math
import re
import sys
from collections.abc import Callable, Collection, Hashable, Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np

from .._support.text import printable

_LARGEST_EXACT_INTEGER = 2**53
_FORMULA = re.compile(r"[\t\r]|\s*[=+\-@]")
_PLAIN_NUMBER = re.compile(r"-\d+(\.\d+)?")

FACTION_NAME = "faction_name"
"""Importers take a faction such as 1.10 for a number and merge it with 1.1. This spells it out."""


_LINK_SIZES = {"trials", "agreement", "excess_agreement"}


class Column(NamedTuple):
    name: str
    kind: str
    """``boolean``, ``long``, ``double`` or ``string``."""
    cells: list[str | None]
    """None where there is no value."""


def with_sizes_last(columns: list[Column]) -> list[Column]:
    """Scripts may count on the places of the columns that links had before they had sizes."""
    if not {column.name for column in columns} >= _LINK_SIZES:
        return columns
    return sorted(columns, key=lambda column: column.name in _LINK_SIZES)


def distinct_names(
    wanted: list[str], key: Callable[[str], str], taken: Iterable[str] = ()
) -> list[str]:
    """Add " (2)", " (3)" and so on to the names whose `key` repeats an earlier one."""
    used = set(map(key, taken))
    spoken_for = used | set(map(key, wanted))
    names = []
    for name in wanted:
        unique, number = name, 1
        while key(unique) in (used if number == 1 else spoken_for):
            number += 1
            unique = f"{name} ({number})"
        used.add(key(unique))
        spoken_for.add(key(unique))
        names.append(unique)
    return names


def attribute_columns(
    records: list[Mapping[Any, Any]],
    what: str,
    reserved: Collection[str],
    skip: Collection[Hashable],
    notes: list[str],
) -> list[Column]:
    """A column for each attribute not in `skip`. Whatever had to change is added to `notes`."""
    keys = [
        key for key in dict.fromkeys(k for record in records for k in record) if key not in skip
    ]
    names = [printable(str(key)) for key in keys]
    names = [f"user_{name}" if _fold(name) in {*reserved, ""} else name for name in names]
    columns = []
    for key, name in zip(keys, distinct_names(names, _fold), strict=True):
        if name != str(key):
            notes.append(f"the {what} attribute {key!r} is written as {name!r}")
        columns.append(_typed(name, [record.get(key) for record in records], notes))
    return columns


def _fold(name: str) -> str:
    """Gephi matches column names regardless of case and padding."""
    return name.strip().casefold()


def _typed(name: str, values: list[Any], notes: list[str]) -> Column:
    kinds = set(map(type, values))
    if kinds != {float} or not np.isfinite(values).all():
        values = [_plain(value) for value in values]
        n_infinite = sum(type(value) is float and math.isinf(value) for value in values)
        kinds = set(map(type, values)) - {type(None)}
        if n_infinite and kinds <= {int, float}:
            notes.append(f"{n_infinite:,} infinite values of {name!r} are left empty")
            values = [None if v is None or math.isinf(v) else v for v in values]
    # Gephi Lite and igraph hold every number as a double.
    exact = int not in kinds or all(
        abs(value) <= _LARGEST_EXACT_INTEGER for value in values if type(value) is int
    )
    spell: Callable[[Any], str]
    if kinds == {bool}:
        kind, spell = "boolean", lambda value: str(value).lower()
    elif kinds and kinds <= {int, float} and exact:
        kind, spell = "long" if kinds == {int} else "double", repr
        if n_tiny := sum(0 < abs(value or 0) < sys.float_info.min for value in values):
            notes.append(f"{n_tiny:,} values of {name!r} below 1e-308 are written as 0")
            values = [0.0 if 0 < abs(v or 0) < sys.float_info.min else v for v in values]
    else:
        kind, spell = "string", as_text
    return Column(name, kind, [None if value is None else spell(value) for value in values])


def _plain(value: Any) -> Any:
    """A built-in number for NumPy's, and None for any missing value."""
    if isinstance(value, bool | np.bool_):
        return bool(value)
    if isinstance(value, int | np.integer) and not isinstance(value, np.timedelta64):
        return int(value)
    if isinstance(value, float | np.floating):
        return None if math.isnan(value) else float(value)
    return None if type(value).__name__ in ("NAType", "NaTType") else value


def as_text(value: Any) -> str:
    """Collections become JSON, and anything else its ``str``."""
    if isinstance(value, list | tuple | set | frozenset | dict | np.ndarray):
        try:
            return printable(json.dumps(value, default=_for_json, ensure_ascii=False))
        except (TypeError, ValueError):  # Keys that JSON lacks, or a list that holds itself.
            return printable(str(value))
    return printable(str(value))


def _for_json(value: Any) -> Any:
    if isinstance(value, set | frozenset):
        return sorted(value, key=repr)
    return value.tolist() if isinstance(value, np.ndarray | np.generic) else str(value)


def spreadsheet_text(text: str) -> str:
    """Put an apostrophe before text that a spreadsheet would run as a formula."""
    return f"'{text}" if _FORMULA.match(text) and not _PLAIN_NUMBER.fullmatch(text) else text
