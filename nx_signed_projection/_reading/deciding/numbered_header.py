"""The first row of a matrix, where it holds no words: names of items, or values?"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from ..._support import headings
from ..doubt import Doubt
from ..finding.rows import left_out
from ..finding.table import Table
from ..parsing.grid import show
from ..request import Request
from ..values import ValueRule, is_number, meaning


def with_item_names(table: Table, request: Request) -> Table:
    """Settle whether a first row that holds no words names the items all the same."""
    if table.labels is not None or request.header is False:
        return table
    skipped = {
        c.position for own in ("node", "ignore") for c in table.chosen(getattr(request, own), own)
    }
    if len(table.above) == table.width - 1 > 1 and 0 in skipped:  # R writes no corner cell.
        return replace(table, labels=("", *table.above), doubts=table.doubts[:-1])
    titles_above = 0
    while (
        titles_above + 1 < len(table) and not any(table.rows.row(titles_above)[1:]) and 0 in skipped
    ):
        titles_above += 1
    whole, table = table, table.select(slice(titles_above, None))
    row, rest = table.rows.row(0), table.select(slice(1, None))
    is_header = _numbers_the_items(row, rest, skipped, request.rule)
    if is_header is None:
        problem = table.rows.about(0, f"could name the items or hold values: {show(row)}.")
        changes = [{"header": True}, {"header": False}]
        raise Doubt(problem, changes, "Only you can say header=True or header=False: pass")
    if is_header:
        return replace(rest, labels=row, width=max(len(row), table.width * table.rows.is_sheet))
    if titles_above:
        return table.doubting(left_out(whole.rows, range(titles_above), "a title", request))
    return table


def _numbers_the_items(
    row: Sequence[str], rest: Table, skipped: set[int], rule: ValueRule
) -> bool | None:
    """None if the row could as well hold values."""
    if not len(rest):
        return False
    if 0 in skipped and (not row[0] or headings.names_ids(row[0]) or row[0] in "#%"):
        return True
    columns = [c for c in rest.columns[: len(row)] if c.position not in skipped]
    columns = [c for c in columns if c.holds_values(rule) or not c.texts]
    cells = [row[column.position] for column in columns if row[column.position]]
    if not all(map(rule.could_be_value, cells)):
        # One odd word among votes is a slip, to be refused with the rest of the values.
        below = {own for column in columns for own in column.meanings}
        votes = [cell for cell in cells if not is_number(cell) or cell.startswith("-")]
        return not any(meaning(cell) in below and rule.code(cell) for cell in votes)
    numbers = [number for number in map(meaning, cells) if isinstance(number, float)]
    if len(numbers) < len(cells) or not numbers:
        return False
    could_be_names = min(numbers) >= 0 and len(set(numbers)) == len(numbers)
    if rule.is_plain and any(rule.code(cell) is None for cell in cells):
        return could_be_names
    if (
        0 in skipped
        and len(rest) > 1
        and not is_number(row[0])
        and all(map(is_number, rest.columns[0].texts))
    ):
        return True
    largest = max((column.numbers[-1] for column in columns if column.numbers), default=0.0)
    if not could_be_names:
        return False if rule.is_plain or min(numbers) <= largest else None
    counts_up = len(numbers) > 5 and all(b == a + 1 for a, b in pairwise(numbers))
    return True if counts_up or min(numbers) > 2 * largest else None
