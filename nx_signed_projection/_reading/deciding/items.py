"""Which columns of a matrix hold votes, and which describe its rows."""

from collections import Counter
from collections.abc import Sequence
from fnmatch import fnmatchcase
from functools import partial
from itertools import groupby

from ..._support import headings
from ..choice import CLEAR, Candidate, Fit, choose
from ..doubt import Change, Doubt
from ..finding.table import Column, Table
from ..request import Request
from ..values import guess_sign
from .decision import titles
from .scale import Scale

_ENOUGH_ANSWERS = 100


def ignoring(table: Table, request: Request, columns: Sequence[Column]) -> Change:
    return {"ignore": [*(request.ignore or ()), *map(table.handle, columns)]}


def chosen_items(table: Table, items: Sequence[object]) -> list[Column]:
    chosen, labels = set[int](), table.labels or ()
    for given in items:
        ends, text = [given], given if isinstance(given, str) and given not in labels else ""
        if "*" in text and (found := [at for at, n in enumerate(labels) if fnmatchcase(n, text)]):
            chosen.update(found)
            continue
        if ".." in text:
            first, _, last = text.partition("..")
            ends = [int(e) if e.isdecimal() and e not in labels else e for e in (first, last)]
            ends = [0 if first == "" else ends[0], -1 if last == "" else ends[1]]
        positions = [table.column(end, "items").position for end in ends]
        chosen.update(range(min(positions), max(positions) + 1))
    return [table.columns[at] for at in sorted(chosen)]


def unlike_items(
    table: Table, columns: list[Column], request: Request, scale: Scale, doubts: list[Doubt]
) -> tuple[list[Column], list[Column]]:
    """Return the columns that describe the rows, and those that stay items though off the scale.

    Each is an item by default. Its name, or being text, speaks for its describing the rows.
    """
    rule, off = request.rule, {column: scale.share_off(column) for column in columns}
    points = {
        c: 2 * CLEAR if c.name in request.wanted else headings.attribute_points(c.name)
        for c in columns
    }
    for column in columns:
        if off[column] > 0.5 and (column.share(rule.could_be_value) < 0.5 or not scale.is_numeric):
            points[column] = max(points[column], CLEAR)
    # Where rows above say who each member is, a column without them holds a result.
    rows = [
        row
        for row in table.other_headers
        if request.transpose and 2 * sum(map(bool, row)) > len(columns)
    ]
    for column in columns:
        if rows and not any(any(row[column.position :][:1]) for row in rows):
            off[column], points[column] = 1, CLEAR
    plain = [c.position for c in columns if not points[c] and off[c] <= 0.5] or [table.width, -1]
    ruled_out = [c.position for c in columns if points[c] and off[c] > 0.5]

    def as_item(column: Column) -> Fit:
        at = column.position
        if off[column] > 0.5 or not points[column]:
            return Fit.OUT if off[column] > 0.5 else Fit.GOOD
        if off[column] and any(rule.code(text) is None for text in column.texts):
            return Fit.BAD
        is_cut_off = any(at < out < plain[0] or plain[-1] < out < at for out in ruled_out)
        is_count = headings.names_bookkeeping(column.name) or len(column.meanings) == 1
        is_odd = is_cut_off or scale.is_odd(column) or (is_count and not column.has_negative_votes)
        return Fit.ODD if is_odd and not plain[0] < at < plain[-1] else Fit.GOOD

    apart, strays, told, suspects = (list[Column]() for _ in range(4))
    for column in (c for c in columns if c.texts and (points[c] or off[c] > 0.5)):
        fit = as_item(column)
        is_at_edge = not plain[0] < column.position < plain[-1] and not column.has_negative_votes
        lead = points[column] if fit or (is_at_edge and points[column] > CLEAR) else 0
        is_item, rivals = choose(
            [Candidate(True, 0, partial(as_item, column)), Candidate(False, lead, lambda: Fit.GOOD)]
        )
        if not is_item:
            apart.append(column)
            could_be_votes = (
                not headings.attribute_points(column.name)
                and not rows
                and (off[column] < 1 or any(map(guess_sign, column.texts)))
            )
            if fit < Fit.OUT or (could_be_votes and len(column.texts) <= 12):
                told.append(column)
        elif rivals:
            (strays if fit == Fit.OUT else suspects).append(column)
    apart += [c for c in columns if not c.texts and (not c.name or rows) and points[c]]
    if told:
        told = [column for column in apart if column in told or column.holds_values(rule)]
        problem = f"In {table.name}, {titles(told)} looked unlike votes, and describe the rows."
        doubts.append(Doubt(problem, [ignoring(table, request, told)], "To confirm that, pass"))
    suspects += [
        c
        for c in columns[-1:]
        if headings.names_a_summary(c.name) and c not in (*apart, *strays, *suspects)
    ]
    if suspects:
        problem = (
            f"In {table.name}, {titles(suspects)} may describe the rows, but counted as votes."
        )
        doubts.append(Doubt(problem, [ignoring(table, request, suspects)], "If they do, pass"))
    return apart, strays


def narrowing(
    table: Table, request: Request, values: list[Column], strays: list[Column], doubts: list[Doubt]
) -> Change:
    """The change that leaves only the columns on the commonest scale, if there are others."""
    tops = {
        c: max((n for n in c.numbers if n < 60), default=0)
        for c in values
        if c not in strays and sum(c.sample.values()) >= _ENOUGH_ANSWERS and len(c.numbers) > 1
    }
    [(usual, n_usual)] = Counter(tops.values()).most_common(1) or [(0, 0)]
    # A survey has scales of several lengths. Codes for yea and nay leave gaps, or a short one.
    is_survey = request.items is None and not request.transpose and 4 <= usual <= 7
    is_survey &= n_usual < 0.6 * len(tops) and not any(
        c.meanings >= {1, 6} and 4 not in c.meanings for c in tops
    )
    if is_survey:
        strays = [column for column in values if tops.get(column) != usual]
    if not strays or len(strays) == len(values):
        return {}
    change = ignoring(table, request, strays)
    if len(strays) > 8:
        runs = [list(run) for is_stray, run in groupby(values, strays.__contains__) if not is_stray]
        ends = [dict.fromkeys(map(table.handle, (run[0], run[-1]))) for run in runs]
        change = {
            "items": ["..".join(map(str, own)) if len(own) > 1 else next(iter(own)) for own in ends]
        }
    problem = f"In {table.name}, {titles(strays)} hold other values than the other columns."
    doubts.append(Doubt(problem, [change], "If they hold no votes, pass"))
    return change
