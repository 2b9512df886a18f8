"""Whether a table that can be read as a list is rather a matrix."""

from ..._support import headings
from ..choice import CLEAR, RULED_OUT, STRONG, UNMISTAKABLE, Candidate, Choice, choose
from ..finding.table import PATTERN_ROWS, SAMPLED_ROWS, Column, n_repeats
from ..values import is_no_tie
from .decision import Decision
from .scale import Scale

_PROFILED_COLUMNS, _MOST_FLAGS = 60, 40


def choose_layout(listed: Candidate[Decision]) -> Choice[str]:
    """A matrix earns its points by the columns on one scale that a list leaves unexplained."""
    decision = listed.reading
    table, request = decision.table, decision.request
    scale = Scale(others := table.columns[1:_PROFILED_COLUMNS], request.rule)
    alike = [c for c in others if scale.holds(c) and not _is_explained(c, listed)]
    as_list = Candidate("edgelist", listed.points, lambda: listed.against)
    if len(alike) < 2:
        return Choice(as_list, [])
    if any(column in alike and column.has_negative_votes for column in decision.item):
        return Choice(Candidate("matrix"), [])  # Ids are not negative.
    if table.labels is None and table.width == 3:
        return Choice(as_list, [])
    is_long = _is_long(listed, scale, [column for column in others if column not in alike])
    # A list with flags can be wide, and the caller's word outweighs a few columns.
    is_open = not request.format and (not is_long or len(alike) > _MOST_FLAGS)
    can_overrule = is_open or (len(alike) > 3 and listed.against > STRONG)
    matrix = Candidate(
        "matrix", CLEAR * len(alike) - RULED_OUT * is_long, can_overrule=can_overrule
    )
    is_usual = [*decision.node, *decision.item, *decision.values] == table.columns[:3]
    return choose(as_list, [matrix], is_documented=is_usual)


def _is_explained(column: Column, listed: Candidate[Decision]) -> bool:
    """Whether a column is one of the list's named ids, or describes them."""
    decision, rule = listed.reading, listed.reading.request.rule
    ids = [*decision.node, *decision.item]
    if column.has_negative_votes:
        return False
    if decision.values[0].is_read_by(rule) and not column.is_read_by(rule):
        return True
    if column in ids and column.cells.all():
        return headings.names_ids(column.name)
    is_sound = not listed.against and len(decision.table) >= PATTERN_ROWS
    is_named = listed.against < RULED_OUT and headings.points_as_attribute(column.name) > 0
    return is_named or (is_sound and any(column.depends_on(own.cells) for own in ids))


def _is_long(listed: Candidate[Decision], scale: Scale, unlike: list[Column]) -> bool:
    """In a matrix, a row's name seldom returns with other values. A party does, and so do votes."""
    if listed.points > UNMISTAKABLE and not listed.against:
        return True
    table = listed.reading.table
    first, *others = table.columns[:_PROFILED_COLUMNS]
    # One who changed party may have a second row, with no votes where the first has them.
    value = listed.reading.values[0].respelled(lambda text: "" if is_no_tie(text) else text)
    rows = value.cells.nonzero()[0][:SAMPLED_ROWS]
    returns = n_repeats([first], rows) - n_repeats([first, *others], rows) > rows.size / 10
    is_named = headings.names_ids(first.name)
    is_party = headings.describes_nodes(first.name) and not is_named
    is_no_id = listed.against >= RULED_OUT or (scale.holds(first) and not is_named)
    has_later_ids = is_no_id and any(column.is_serial for column in unlike)
    return returns and not (is_party or has_later_ids)
