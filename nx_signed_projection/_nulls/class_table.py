"""Tie probabilities between classes of rows and of columns, computed a row at a time."""

import math
from typing import NamedTuple

import numpy as np

from .._support.compile import compiled, compiled_part

POSITIVE, NEGATIVE, ABSENT = 1, 2, 4
"""The bits of a cell's set of states."""

_LARGEST_SAFE_LOG = 150.0


class ClassTable(NamedTuple):
    """A cell's odds of +, - and no tie are ``x z : y w : 1``, among its allowed states."""

    allowed: np.ndarray
    """Row class by column class: the states that the degrees leave possible."""
    row_logs: np.ndarray
    """2 x row classes: log x and log y."""
    column_logs: np.ndarray
    row_odds: np.ndarray
    column_odds: np.ndarray
    overflows: bool
    """Whether the odds are too extreme to multiply, as in nearly nested matrices."""


def class_table(allowed: np.ndarray, row_logs: np.ndarray, column_logs: np.ndarray) -> ClassTable:
    logs = np.ascontiguousarray(row_logs), np.ascontiguousarray(column_logs)
    overflows = any(np.abs(side).max(initial=0) > _LARGEST_SAFE_LOG for side in logs)
    row_odds, column_odds = (side if overflows else np.exp(side) for side in logs)
    return ClassTable(np.ascontiguousarray(allowed), *logs, row_odds, column_odds, overflows)


@compiled
def fill_probabilities(table: ClassTable, row: int, out: np.ndarray) -> None:
    """Write the chances of +, - and no tie for one row class into the first rows of `out`."""
    if table.overflows:
        _fill_from_logs(table, row, out)
        return
    x, y = table.row_odds[0, row], table.row_odds[1, row]
    allowed, z, w = table.allowed[row], table.column_odds[0], table.column_odds[1]
    positive, negative, absent = out[0], out[1], out[2]
    for a in range(allowed.size):
        plus = x * z[a] * (allowed[a] & POSITIVE != 0)
        minus = y * w[a] * (allowed[a] & NEGATIVE != 0)
        zero = 1.0 * (allowed[a] & ABSENT != 0)
        total = plus + minus + zero
        # One division serves all three, but must not round a forced cell away from 1.
        scale = 1 / total
        positive[a] = 1.0 if plus == total else plus * scale
        negative[a] = 1.0 if minus == total else minus * scale
        absent[a] = zero * scale


@compiled_part
def _fill_from_logs(table: ClassTable, row: int, out: np.ndarray) -> None:
    for a in range(table.allowed.shape[1]):
        allowed = table.allowed[row, a]
        plus = table.row_logs[0, row] + table.column_logs[0, a] if allowed & POSITIVE else -np.inf
        minus = table.row_logs[1, row] + table.column_logs[1, a] if allowed & NEGATIVE else -np.inf
        zero = 0.0 if allowed & ABSENT else -np.inf
        top = max(plus, minus, zero)
        plus, minus, zero = math.exp(plus - top), math.exp(minus - top), math.exp(zero - top)
        total = plus + minus + zero
        out[0, a], out[1, a], out[2, a] = plus / total, minus / total, zero / total
