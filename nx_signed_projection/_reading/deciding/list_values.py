"""Which column of a list holds the votes."""

from functools import partial

from ..._support import headings
from ..choice import RULED_OUT, SLIGHT, STRONG, UNMISTAKABLE, Candidate, Choice, choose
from ..finding.table import MOST_ANSWERS, Column, Table
from ..request import Request
from ..values import ValueRule, guess_sign
from .key import Key

_MOST_COLUMNS = 60


def choose_value(
    table: Table, columns: list[Column], request: Request
) -> tuple[Choice[Column], list[Column]]:
    """By default the third, unless a better heading overrules it. Also all that could be votes."""
    usual = table.column(request.value, "value")
    if request.gives("value"):
        return Choice(Candidate(usual, headings.points_as_value(usual.name)), []), []
    node, item = table.given(request, "node"), table.given(request, "item")
    taken = node + item
    usual = next((c for c in (*columns[2::-1], *columns) if c not in taken), usual)
    ids = [c for c in columns[:_MOST_COLUMNS] if c in columns[:2] or headings.names_ids(c.name)]
    ids = [c for c in ids if not c.is_serial and not headings.names_values(c.name)]

    def points(column: Column) -> int:
        if headings.describes_nodes(column.name) and not column.holds_values(request.rule):
            return min(0, headings.points_as_value(column.name))  # A "label" may be a name.
        return headings.points_as_value(column.name) or (-STRONG if column in columns[:2] else 0)

    others = [c for c in columns if c.position < _MOST_COLUMNS or points(c) > 0]
    others = [column for column in others if column not in (usual, *taken)]
    others = [column for column in others if headings.points_as_value(column.name) >= 0]
    others = [c for c in others if points(c) >= 0 or c.is_read_by(request.rule)]
    # The manual vouches for the third column only beside two that could be the ids.
    is_documented = usual in columns[2:3]
    if is_documented and any(points(column) > points(usual) for column in others):
        is_documented = Key(node or columns[:1], item or columns[1:2]).works(usual, request)
        is_line = headings.names_a_party_line(usual.name)
        is_documented &= not is_line or headings.names_parties((node or columns)[0].name)
    fewest = max(points(usual), 0) if usual in columns[2:3] else 0
    default, *candidates = (
        Candidate(c, points(c), partial(_against, c, ids, request.rule), points(c) > fewest)
        for c in (usual, *others)
    )
    # A column that is constant for each node or item is offered only if its heading suggests votes.
    possible = [c.reading for c in (default, *candidates) if c.against <= STRONG + (c.points > 0)]
    return choose(default, candidates, is_documented=is_documented), possible


def _against(column: Column, ids: list[Column], rule: ValueRule) -> int:
    """Votes are there, can be read, have both signs, and vary with both the node and the item."""
    is_many = len(column.texts) > MOST_ANSWERS
    is_prose = is_many and column.share(rule.could_be_value) <= 0.5
    if not column.texts or column.counts_up(7) or is_prose:
        return RULED_OUT
    if column.is_read_by(rule):
        has_both_signs = set(map(rule.code, {*column.texts, *column.sample})) >= {1, -1}
        against = 0 if has_both_signs else STRONG + SLIGHT
    elif not column.numbers and set(map(guess_sign, column.texts)) >= {1, -1}:
        against = UNMISTAKABLE if "true" in column.meanings else STRONG  # That is rather a flag.
    else:  # A few numbers may only lack their rule.
        against = UNMISTAKABLE if column.numbers[1:] and not is_many else UNMISTAKABLE + STRONG
    if any(own is not column and column.depends_on(own.cells) for own in ids):
        against += min(STRONG + SLIGHT, column.cells.size // 4)  # A few rows do so by chance.
    if 2 * column.n_filled < column.cells.size:
        against += STRONG
    return against + (SLIGHT if column.is_serial else 0)
