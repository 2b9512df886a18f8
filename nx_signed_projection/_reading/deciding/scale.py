"""The values that most columns of a matrix share, and how far a column keeps to them."""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from statistics import median

from ..._support.headings import attribute_points
from ..finding.table import Column
from ..values import PLAIN, ValueRule, is_no_tie, is_number, meaning

_SATURATED = 5
"""With so many cells for each value, a value that has not occurred is probably not on the scale."""


class Scale:
    def __init__(self, columns: Sequence[Column], rule: ValueRule) -> None:
        filled = [column for column in columns if column.texts]
        voted = [c for c in filled if c.share(rule.could_be_value) > 0.5]
        # A column's name may be an item's too, so the named ones stand in where they must.
        unnamed = [column for column in filled if not attribute_points(column.name)]
        base = [c for c in voted if not attribute_points(c.name)] or voted
        if len(unnamed) > max(10, 3 * len(base)) or not base:
            base = unnamed or filled  # The votes are in words that the rule does not know.
        numeric = [column for column in base if column.share(is_number) > 0.5]
        spread = Counter(own for column in base for own in column.meanings)
        self._rule, self._answers = rule, set(spread)
        if len(base) > 2 or not voted:
            self._answers = {own for own, n in spread.items() if n > max(1, len(base) / 10)}
        self._size, self.is_numeric = 0.0, 2 * len(numeric) >= len(base) > 0
        if self.is_numeric:
            usual = median(max(-column.numbers[0], column.numbers[-1]) for column in numeric)
            self._size = max(usual, 1, 1.5 * abs(rule.threshold or 0))
        self._is_whole = 2 * sum(map(_is_fractional, numeric)) < len(numeric)
        self._is_read = 2 * sum(c.share(self._is_unread) < 0.5 for c in base) > len(base)
        n_cells = sum(sum(column.sample.values()) for column in base)
        self._all_values = set(spread) if n_cells >= _SATURATED * len(spread) else None

    def _is_unread(self, text: str) -> bool:
        return self._rule.code(text) is None

    def _is_off(self, text: str) -> bool:
        own = meaning(text)
        if isinstance(own, str):
            return self._is_unread(text) and own not in self._answers and own not in PLAIN
        if self._rule.threshold is None and not self._is_unread(text):
            return False
        is_unlike = abs(own) > 2 * self._size or (self._is_whole and own % 0.5 > 0)
        return is_unlike or (self._is_read and self._rule.is_plain)

    def share_off(self, column: Column) -> float:
        """Of its cells, less those that mean no tie. Numbers that count the rows are all off."""
        if _counts_up(column):
            return 1
        return column.share(self._is_off) / (1 - column.share(is_no_tie) or 1)

    def is_odd(self, column: Column) -> bool:
        """Whether it could be on the scale, yet holds what the others never do."""
        values = {meaning(text) for text in column.texts if not is_no_tie(text)}
        return self.is_tiny(column) or not values <= (self._all_values or values)

    def is_tiny(self, column: Column) -> bool:
        return bool(column.numbers) and 10 * max(1, *map(abs, column.numbers)) < self._size


def _is_fractional(column: Column) -> bool:
    return any(number % 0.5 for number in column.numbers)


def _counts_up(column: Column) -> bool:
    if not column.texts[3:] or not all(map(str.isdigit, column.texts)):
        return False
    is_named = len(column.texts) > 6 or attribute_points(column.name) > 0
    is_one_a_row = column.distinct.size >= column.cells.size - 1
    return (
        is_named and is_one_a_row and all(int(b) == int(a) + 1 for a, b in pairwise(column.texts))
    )
