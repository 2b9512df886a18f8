"""The shapes in which a null model hands a pair's trials to the tests."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from .class_table import ClassTable
from .fourier import Dependence


class TieTrials(NamedTuple):
    """The shared items, each with chances of its own.

    Both arrays are ties x 2, in row order. With (a, b) from `first` for one node's tie and (c, d)
    from `second` for the other's, the two agree with chance ac + bd and differ with ad + bc.
    With a `dependence` the two arrays are the same, and `joint_chances` combines them instead.
    """

    first: np.ndarray
    second: np.ndarray
    dependence: Dependence | None = None


class EqualTrials(NamedTuple):
    """The shared items, all with the same chances."""

    agree: float
    differ: float


class ItemTrials(NamedTuple):
    """All items, with the same chances for every pair. Like items are listed once."""

    agree: np.ndarray
    differ: np.ndarray
    repeats: np.ndarray


class ClassTrials(NamedTuple):
    """All items, with chances that depend on the classes of the two rows and of the column."""

    table: ClassTable
    row_class: np.ndarray
    column_class: np.ndarray


class RowTrials(NamedTuple):
    """All items, with chances that are worked out for one row and all later rows at a time."""

    with_later_rows: Callable[[int], np.ndarray]
    """Gives later rows x (agree, differ) x classes of items."""
    repeats: np.ndarray


Trials = TieTrials | EqualTrials | ItemTrials | ClassTrials | RowTrials
