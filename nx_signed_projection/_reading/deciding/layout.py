"""Whether a table has a row for each vote, or a column for each item."""

from collections import Counter
from statistics import median

import numpy as np

from ..._support import headings
from ..._support.errors import InputError
from ..finding.table import Column, Table, n_repeats
from ..request import Request
from ..values import PLAIN, ValueRule, meaning
from .decision import titles

_PROFILED_COLUMNS = 60
_MOST_ANSWERS = 12


def looks_wide(table: Table, rule: ValueRule) -> bool:
    """Whether most columns share one scale, while the first two are no node and item."""
    first, *others = table.columns[:_PROFILED_COLUMNS]
    candidates = [
        c for c in others if c.texts and (not headings.names_no_item(c.name) or _is_signed(c, rule))
    ]
    family = _on_one_scale(candidates, rule)
    if len(family) < max(2, 0.7 * sum(c.holds_values(rule) for c in candidates)):
        return False
    second, has_rows = others[0], len(table) > 2
    is_one_a_row = has_rows and first.distinct.size > 0.9 * len(table)
    is_on_one_item = has_rows and second.distinct.size == 1 and len(family) < 4
    if is_on_one_item or _header_says_list(table, family, rule, is_one_a_row):
        return False
    if second in family and _is_signed(second, rule):
        return True
    if is_one_a_row:
        return table.width > 3 or (table.labels is not None and not headings.names_ids(second.name))
    if has_rows and second.is_unique and second not in family:
        return True  # The ids stand second.
    is_key = second in candidates and n_repeats([first, second]) < 0.05 * len(table)
    return len(family) > 3 and (second in family or not is_key)


def _header_says_list(
    table: Table, family: list[Column], rule: ValueRule, is_one_a_row: bool
) -> bool:
    """A column named like "vote" makes a list, unless it is one item among several like it."""
    named = [c for c in table.columns[1:_PROFILED_COLUMNS] if headings.names_values(c.name)]
    if not named or not is_one_a_row:
        return bool(named)
    if named[0].position == 2 and table.columns[1] not in family:
        return True
    alike = [c for c in family if _is_signed(c, rule) or c.meanings <= named[0].meanings]
    return len(family) < 4 and len(set(alike) - set(named)) < 2


def _is_signed(column: Column, rule: ValueRule) -> bool:
    return has_negative_votes(column) and column.holds_values(rule)


def _on_one_scale(columns: list[Column], rule: ValueRule) -> list[Column]:
    """The columns of numbers of one magnitude, or those that share their few words."""
    numeric = [c for c in columns if c.numbers and 2 * len(c.numbers) >= len(c.meanings)]
    sizes = {column: max(1, -column.numbers[0], column.numbers[-1]) for column in numeric}
    usual = median(sizes.values()) if sizes else 1
    worded = [c for c in columns if c not in sizes and len(c.meanings) <= _MOST_ANSWERS]
    spread = Counter(word for column in worded for word in column.meanings)
    return max(
        [column for column in numeric if usual / 5 <= sizes[column] <= 3 * usual],
        [c for c in worded if c.holds_values(rule) or any(spread[word] > 1 for word in c.meanings)],
        key=len,
    )


def has_negative_votes(column: Column) -> bool:
    is_below_zero = bool(column.numbers) and column.numbers[0] < 0
    return is_below_zero or any(PLAIN.get(word) == -1 for word in column.meanings)


def holds_votes(column: Column, rule: ValueRule) -> bool:
    """Whether a column cannot be ids. These may be numbers, but seldom repeat or go below 0."""
    if not column.holds_values(rule) or headings.names_ids(column.name):
        return False
    repeats = 4 * column.distinct.size <= 3 * column.cells.size
    return repeats or has_negative_votes(column) or not column.cells.all()


def refuse_column_for_each_answer(table: Table, request: Request) -> None:
    """Such a table has a 1 under the answer given, and a 0 under the others."""
    if request.gives("value") or table.labels is None:
        return
    answers = [c for c in table.columns[2:_PROFILED_COLUMNS] if c.meanings == {0.0, 1.0}]
    if len(answers) < 2 or len(table) < 4 or table.columns[0].is_unique:
        return
    ones = [np.isin(c.cells, c.distinct[[meaning(t) == 1 for t in c.texts]]) for c in answers]
    if (np.sum(ones, axis=0) == 1).all():
        names = [column.name for column in answers]
        raise InputError(
            f"{table.name} has a column for each answer ({titles(answers)}), with a 1 under the "
            "one given. Make one column of them in pandas: table['vote'] = "
            f"table[{names!r}].idxmax(axis=1). Save that, and when you read it, name the columns "
            "of the node and the item, and list the answers of each sign."
        )
