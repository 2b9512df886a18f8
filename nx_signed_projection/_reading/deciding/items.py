"""Which columns of a matrix hold votes, and which describe its rows."""

from bisect import bisect
from collections import Counter
from collections.abc import Sequence
from fnmatch import fnmatchcase
from functools import partial
from itertools import groupby

from ..._support import headings
from ..choice import CLEAR, RULED_OUT, SLIGHT, STRONG, UNMISTAKABLE, Candidate, choose
from ..doubt import Change, Doubt, rivalry
from ..finding.table import MOST_ANSWERS, Column, Table, titles
from ..request import Request
from ..values import guess_sign
from .scale import Scale

_ENOUGH_ANSWERS, _MOST_NAMED = 100, 8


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


def choose_items(
    table: Table, columns: list[Column], request: Request, scale: Scale
) -> tuple[list[Column], list[Doubt], list[Change]]:
    """Return the items, the doubts, and the change that would leave out the doubtful items.

    Each column is an item by default. Only its heading, or being text, can overrule that.
    """
    filled = [column for column in columns if column.texts]
    off = {column for column in filled if scale.share_off(column) > 0.5}
    points = {column: headings.points_as_attribute(column.name) for column in filled}
    points |= {column: STRONG for column in filled if column.name in request.wanted}
    texts = [column for column in off if not points[column] and scale.is_other_kind(column)]
    points |= dict.fromkeys(texts, SLIGHT)
    plain = [column for column in filled if column not in off and not points[column]]
    block = _block_of_votes([c for c in plain if c.texts[1:] or c.meanings & scale.values], off)
    strays = {column for column in plain if column.position not in block}
    # A doubtful heading such as "education" is no item if a sure attribute, such as "gender",
    # stands between it and the votes.
    sure = [column.position for column in filled if points[column] >= STRONG]
    low = max((at for at in sure if at < block.start), default=-1)
    high = min((at for at in sure if block and at >= block.stop), default=table.width)
    strays |= {c for c in filled if points[c] == SLIGHT and not low < c.position < high}
    strays |= set() if request.transpose else _on_other_scales([c for c in filled if c not in off])

    def against(column: Column) -> int:
        if column in off:
            return RULED_OUT
        is_aside = column.position not in block
        own = _against_named(column, scale, request, is_aside) if points[column] else 0
        return own or (STRONG if column in strays else 0)

    suspects = {c for c in columns if not c.texts and c.position not in block}
    apart, is_close = set(), False
    for column in filled:
        item = Candidate(True, 0, partial(against, column))
        attribute = Candidate(False, points[column], can_overrule=points[column] > 0)
        winner, rivals = choose(item, [attribute])
        if winner is not item:
            apart.add(column)
            has_votes = column in texts and any(map(guess_sign, column.texts))
            is_close |= item.against < RULED_OUT or (
                has_votes and len(column.texts) <= MOST_ANSWERS
            )
        elif rivals:
            suspects.add(column)
    items, doubts, fewer = [c for c in columns if c not in apart], [], list[Change]()
    if is_close:
        named = [column for column in columns if column in apart]
        problem = f"In {table.name}, {titles(named)} looked unlike votes, and describe the rows."
        problem += " If any are votes, name all the items with items=."
        doubts.append(Doubt(problem, ignoring(table, request, named), "If none are, pass"))
    if 0 < len(named := [column for column in items if column in suspects]) < len(items):
        groups = groupby(columns, (apart | suspects).__contains__)
        runs = [list(run) for is_out, run in groups if not is_out]
        ends = ((table.handle(run[0]), table.handle(run[-1])) for run in runs)
        ranges = [first if first == last else f"{first}..{last}" for first, last in ends]
        fewer = [{"items": ranges}] if named[_MOST_NAMED:] else ignoring(table, request, named)
        problem = f"In {table.name}, {titles(named)} may hold no votes, but did count."
        doubts += rivalry(problem, fewer)
    return items, doubts, fewer


def _against_named(column: Column, scale: Scale, request: Request, is_aside: bool) -> int:
    """What the values add to a heading that speaks against the column."""
    is_unread = None in map(request.rule.code, column.texts)
    if column.name.lower().endswith("id") and column.counts_up(4):
        return RULED_OUT if is_unread or scale.share_off(column) else UNMISTAKABLE
    if is_unread and scale.share_off(column):
        return UNMISTAKABLE
    is_unusual = scale.is_unusual(
        column, is_strict=headings.points_as_attribute(column.name) >= STRONG
    )
    is_question = column.meanings >= scale.values and not headings.describes_nodes(column.name)
    is_code = headings.names_bookkeeping(column.name) and not is_question
    is_count = bool(column.numbers) and (not column.texts[1:] or is_code)
    if is_aside:
        return STRONG if is_unusual or (is_count and not column.has_negative_votes) else 0
    return CLEAR if column.meanings == {1} and headings.names_weights(column.name) else 0


def _block_of_votes(plain: list[Column], off: set[Column]) -> range:
    """The positions that the votes span, less a few that stand among the descriptions."""
    cuts, places = sorted(c.position for c in off), [column.position for column in plain]
    runs = (list(run) for _, run in groupby(places, partial(bisect, cuts)))
    longest = max(runs, key=len, default=[])
    block = longest if len(longest) > 10 * (len(places) - len(longest)) else places
    return range(block[0], block[-1] + 1) if block else range(0)


def _on_other_scales(columns: list[Column]) -> set[Column]:
    """A survey has scales of several lengths, without the gaps between codes for yea and nay."""
    full = [c for c in columns if c.n_filled >= _ENOUGH_ANSWERS and c.numbers[1:]]
    tops = {column: max((n for n in column.numbers if n < 60), default=0) for column in full}
    [(usual, n_usual)] = Counter(tops.values()).most_common(1) or [(0, 0)]
    is_whole = any(column.meanings >= {1, 2, 3, 4} for column in full)
    is_survey = is_whole and 4 <= usual <= 7 and n_usual < 0.6 * len(full)
    return {column for column in columns if is_survey and tops.get(column) != usual}
