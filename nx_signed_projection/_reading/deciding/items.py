"""Which columns of a matrix hold votes, and which describe its rows."""

from bisect import bisect
from collections import Counter
from collections.abc import Sequence
from fnmatch import fnmatchcase
from functools import partial
from itertools import groupby

from ..._support.headings import attribute_points, names_bookkeeping
from ..choice import CLEAR, Candidate, Fit, choose
from ..doubt import Change, Doubt, rivalry
from ..finding.table import MOST_ANSWERS, PATTERN_ROWS, Column, Table, titles
from ..request import Request
from ..values import guess_sign
from .scale import Scale

_ENOUGH_ANSWERS = 100


def ignoring(table: Table, request: Request, columns: Sequence[Column]) -> list[Change]:
    return [{"ignore": [*(request.ignore or ()), *map(table.handle, columns)]}]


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
) -> list[Column]:
    """Each column is an item by default. Its name, or being text, speaks against that."""
    off = {column: scale.share_off(column) for column in columns if column.texts}
    points = {c: 2 * CLEAR if c.name in request.wanted else attribute_points(c.name) for c in off}
    texts = [c for c in off if off[c] > 0.5 and not points[c] and scale.is_other_kind(c)]
    points |= dict.fromkeys(texts, CLEAR)
    ruled_out = [c.position for c in off if points[c] and off[c] > 0.5]
    plain = [c.position for c in off if not points[c] and off[c] <= 0.5]
    plain = plain or [c.position for c in off if off[c] <= 0.5]
    runs = (list(run) for _, run in groupby(plain, partial(bisect, ruled_out)))
    sure = max(runs, key=len, default=[table.width, -1])
    if len(sure) > 10 * (len(plain) - len(sure)):  # A few that stand among the descriptions.
        points |= {table.columns[at]: CLEAR for at in set(plain) - set(sure)}
    elif plain:
        sure = plain

    def as_item(column: Column) -> Fit:
        """What describes the rows stands to one side of the votes."""
        at, is_strict = column.position, points[column] > CLEAR
        if off[column] > 0.5:
            return Fit.OUT
        if off[column] and None in map(request.rule.code, column.texts):
            return Fit.BAD
        is_cut_off = any(at < out < sure[0] or sure[-1] < out < at for out in ruled_out)
        is_fixed = len(column.meanings) == 1 and (not is_strict or len(table) >= PATTERN_ROWS)
        is_count = is_fixed or names_bookkeeping(column.name)
        is_odd = scale.is_odd(column, is_strict) or (is_count and not column.has_negative_votes)
        is_odd |= is_cut_off and (is_strict or len(sure) > 10)
        return Fit.ODD if is_odd and not sure[0] < at < sure[-1] else Fit.GOOD

    apart, suspects, is_close = [], [], False
    for column in filter(points.get, off):
        item = Candidate(True, 0, partial(as_item, column))
        is_at_edge = not sure[0] < column.position < sure[-1]
        is_telling = item.fit or (points[column] > CLEAR and is_at_edge)
        attribute = Candidate(False, points[column] if is_telling else 0, lambda: Fit.GOOD)
        is_item, rivals = choose([item, attribute])
        if not is_item:
            apart.append(column)
            has_votes = column in texts and any(map(guess_sign, column.texts))
            is_close |= item.fit < Fit.OUT or (has_votes and len(column.texts) <= MOST_ANSWERS)
        elif rivals:
            suspects.append(column)
    if is_close:
        problem = f"In {table.name}, {titles(apart)} looked unlike votes, and describe the rows."
        doubts.append(Doubt(problem, ignoring(table, request, apart), "To confirm that, pass"))
    if suspects:
        problem = f"In {table.name}, {titles(suspects)} may describe the rows, but count as votes."
        doubts += rivalry(problem, ignoring(table, request, suspects), is_likelier=True)
    return apart


def narrowing(table: Table, values: list[Column], request: Request, scale: Scale) -> list[Doubt]:
    """The offer to leave only the columns on the commonest scale, if there are others."""
    strays = {column for column in values if scale.share_off(column) > 0.5}
    full = [c for c in values if c.n_filled >= _ENOUGH_ANSWERS and c.numbers[1:]]
    full = [column for column in full if column not in strays]
    tops = {column: max((n for n in column.numbers if n < 60), default=0) for column in full}
    [(usual, n_usual)] = Counter(tops.values()).most_common(1) or [(0, 0)]
    # A survey has scales of several lengths, without the gaps between codes for yea and nay.
    is_whole = any(column.meanings >= {1, 2, 3, 4} for column in full)
    if is_whole and 4 <= usual <= 7 and n_usual < 0.6 * len(full) and not request.transpose:
        strays = {column for column in values if tops.get(column) != usual}
    if not 0 < len(strays) < len(values):
        return []
    named = [column for column in values if column in strays]
    runs = [list(run) for is_stray, run in groupby(values, strays.__contains__) if not is_stray]
    ranges = [f"{table.handle(run[0])}..{table.handle(run[-1])}" for run in runs]
    changes = [{"items": ranges}] if len(strays) > 8 else ignoring(table, request, named)
    problem = f"In {table.name}, {titles(named)} hold other values than the other columns."
    return [Doubt(problem, changes, "If they hold no votes, pass")]
