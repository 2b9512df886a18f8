"""The one rule by which edge attributes and matrix cells become -1, 0 or +1."""

import math
import numbers
from collections.abc import Callable, Hashable
from decimal import Decimal
from typing import Any

import numpy as np

from .errors import InputError

MISSING = object()
"""Stands for the sign of an edge that has no such attribute."""

_SYMBOLS = {"+": 1.0, "-": -1.0}
_ACCEPTED = (
    "A sign is a positive or negative number, '+' or '-', and 0 is no tie. A table with ids or "
    "words is for read_signed_edgelist or read_signed_matrix."
)


def to_signs(
    values: list[Any] | np.ndarray,
    locate: Callable[[int], str],
    attribute: Hashable = None,
    *,
    are_weights: bool = False,
) -> np.ndarray:
    """Return the signs of `values` as int8. `locate` names the edge or cell at a position."""
    amounts = to_floats(values)
    unreadable = np.flatnonzero(np.isnan(amounts))
    if unreadable.size:
        position = int(unreadable[0])
        raise InputError(f"{locate(position)} {_complaint(values[position], attribute)}")
    if not are_weights:
        _refuse_raw_ratings(amounts)
    return np.sign(amounts).astype(np.int8)


def to_floats(values: list[Any] | np.ndarray) -> np.ndarray:
    if isinstance(values, np.ndarray):
        is_numeric = values.dtype.kind in "iuf"
    else:
        is_numeric = all(
            kind in (int, float) or issubclass(kind, np.integer | np.floating)
            for kind in set(map(type, values))
        )
    return np.array(values if is_numeric else [_to_float(v) for v in values], dtype=np.float64)


def _to_float(value: object) -> float:
    """Return NaN for whatever is not a sign."""
    if isinstance(value, str):
        text = value.strip().replace("\N{MINUS SIGN}", "-")
        try:
            return _SYMBOLS.get(text) or float(text)
        except ValueError:
            return math.nan
    if isinstance(value, numbers.Real | Decimal) and not isinstance(value, bool):
        return float(value)
    return math.nan


def _complaint(value: object, attribute: Hashable) -> str:
    if value is MISSING:
        return (
            f"has no {attribute!r} attribute. Give every edge one, or name the attribute "
            "that holds the signs with sign=."
        )
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, bool):
        return (
            f"has the boolean sign {value}, and False could mean negative or no tie. "
            "Convert to +1, -1 and 0."
        )
    if value is None or isinstance(value, float):
        gap = "unreadable sign None" if value is None else "sign NaN"
        return (
            f"has the {gap}. If that means no tie, write 0 (for a table, use fillna(0), or in "
            "Polars fill_null(0) and fill_nan(0))."
        )
    return f"has the unreadable sign {value!r}. {_ACCEPTED}"


def _refuse_raw_ratings(amounts: np.ndarray) -> None:
    if not amounts.size or amounts.min() < 0 < amounts.max():
        return
    if np.isin(amounts, (-1, 0, 1)).all():
        return
    distinct = np.unique(amounts)
    seen = ", ".join(f"{value:g}" for value in distinct[:8]) + (
        ", ..." if distinct[8:].size else ""
    )
    raise InputError(
        f"The values ({seen}) all have one sign and are not +1 or -1, so they look like raw "
        "ratings or codes. Convert them first, for example sign = 1 if rating > threshold "
        "else -1, or read them with read_signed_edgelist(..., threshold=) or its positive= "
        "and negative= lists."
    )
