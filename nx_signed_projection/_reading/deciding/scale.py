"""The values that most columns of a matrix share, and how far a column keeps to them."""

from collections import Counter
from collections.abc import Sequence
from functools import cache
from statistics import median_low

from ..._support.headings import points_as_attribute
from ..finding.table import Column
from ..values import PLAIN, ValueRule, is_no_tie, is_number, meaning

_SAMPLED_COLUMNS = 200
_CELLS_FOR_A_HINT, _CELLS_FOR_PROOF = 5, 25
"""Once the usual values each fill this many cells, a new value is probably off the scale."""


class Scale:
    def __init__(self, columns: Sequence[Column], rule: ValueRule) -> None:
        filled = [c for c in columns[:: len(columns) // _SAMPLED_COLUMNS + 1] if c.texts]
        voted = [column for column in filled if column.share(rule.could_be_value) > 0.5]
        base, unnamed = _least_named(voted), _least_named(filled)
        if len(unnamed) > max(10, 3 * len(base)) or not base:
            base = unnamed  # The votes are in words that the rule does not know.
        numeric = [column for column in base if column.share(is_number) > 0.5]
        self._rule, self._spread = rule, Counter(own for c in base for own in c.meanings)
        self.values = {own for own, n in self._spread.items() if n > 1 or PLAIN.get(own)}
        self._fewest_columns = max(1, len(base) / 10) if len(base) > 2 or not voted else 0
        self._size = 0.0
        if 2 * len(numeric) >= len(base) > 0:
            usual = median_low(max(-column.numbers[0], column.numbers[-1]) for column in numeric)
            self._size = max(usual, 1, 1.5 * abs(rule.threshold or 0))
        self._is_whole = 2 * sum(any(n % 0.5 for n in c.numbers) for c in numeric) < len(numeric)
        self._is_read = 2 * sum(None in map(rule.code, c.sample) for c in base) <= len(base)
        self._cells_a_value = sum(c.n_filled for c in base) / max(1, len(self._spread))
        self._is_off = cache(self._judge)

    def _judge(self, text: str) -> bool:
        own, is_read = meaning(text), self._rule.code(text) is not None
        if isinstance(own, str):
            return not is_read and own not in PLAIN and self._spread[own] <= self._fewest_columns
        if is_read and self._rule.threshold is None:
            return False
        is_unlike = abs(own) > 2 * self._size or (self._is_whole and own % 0.5 > 0)
        return is_unlike or (self._is_read and self._rule.is_plain)

    def share_off(self, column: Column) -> float:
        """The share of its answers that are off the scale; 1 if it only numbers the rows."""
        if column.counts_up(7):
            return 1
        off = column.share(self._is_off) if any(map(self._is_off, column.texts)) else 0
        return off and off / column.share(lambda text: not is_no_tie(text) or self._is_off(text))

    def is_other_kind(self, column: Column) -> bool:
        """Whether a column that is off the scale holds text, or the votes are no numbers."""
        return not self._size or column.share(self._rule.could_be_value) < 0.5

    def holds(self, column: Column) -> bool:
        return bool(column.texts) and self.share_off(column) < 0.5 and not self._is_tiny(column)

    def _is_tiny(self, column: Column) -> bool:
        return bool(column.numbers) and 10 * max(1, *map(abs, column.numbers)) < self._size

    def is_unusual(self, column: Column, is_strict: bool) -> bool:
        """Whether it could be on the scale, yet holds what the others never do."""
        is_known = self._cells_a_value >= (_CELLS_FOR_A_HINT if is_strict else _CELLS_FOR_PROOF)
        is_new = any(not is_no_tie(t) and meaning(t) not in self._spread for t in column.texts)
        return self._is_tiny(column) or (is_known and is_new)


def _least_named(columns: list[Column]) -> list[Column]:
    """Those whose headings speak least against their being items."""
    points = [points_as_attribute(column.name) for column in columns]
    fewest = min(points, default=0)
    return [column for column, own in zip(columns, points, strict=True) if own == fewest]
