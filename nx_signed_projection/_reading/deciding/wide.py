"""The decision on a table with a row for each node and a column for each item."""

from collections import Counter
from collections.abc import Sequence

from ..._support import headings
from ..._support.errors import InputError
from ..doubt import Change, Doubt
from ..finding.rows import check_rows
from ..finding.table import Column, Table
from ..parsing.grid import show
from ..request import Request
from ..values import ValueRule, meaning
from .decision import Decision, attribute_name, titles
from .layout import has_negative_votes, holds_votes
from .numbered_header import with_item_names

_MOST_CATEGORIES = 12


def decide_wide(table: Table, request: Request) -> Decision:
    table, doubts = with_item_names(table, request), list[Doubt]()
    node = _id_columns(table, request, doubts)
    ignored = table.chosen(request.ignore, "ignore")
    # An unnamed column with nothing in it is only a trailing separator.
    rest = [c for c in table.columns if c not in node and (c.name or c.texts or not table.labels)]
    values = _chosen_items(table, request.items) if request.items is not None else rest
    values = [c for c in values if c not in ignored and c not in node]
    apart = []
    if request.items is None:
        apart = _unlike_items(table, values, request, doubts)
        values = [column for column in values if column not in apart]
    if not values:
        raise InputError(
            f"{table.name} has no item columns. If it was split wrongly, pass delimiter=."
        )
    check_rows(table, max(column.position for column in values) + 1, request)
    others = sorted(set(rest) - set(values), key=lambda column: column.position)
    kept = [
        c
        for c in others
        if c in apart or headings.describes_nodes(c.name) or not c.holds_values(request.rule)
    ]
    if headings.names_a_summary(values[-1].name):
        problem = f"{values[-1].title} in {table.name} is read as an item."
        doubts.append(
            Doubt(problem, [ignoring(table, request, values[-1:])], "If it is a summary, pass")
        )
    return Decision(
        table,
        node,
        [],
        values,
        request.rule,
        request.duplicates or "error",
        item_ids=_item_ids(table, values, request),
        describing={attribute_name(column): column for column in kept if column.texts},
        doubts=doubts,
        find_other_keys=lambda: _other_ids(table, node, others),
    )


def ignoring(table: Table, request: Request, columns: Sequence[Column]) -> Change:
    return {"ignore": [*(request.ignore or ()), *table.handle(columns)]}


def _id_columns(table: Table, request: Request, doubts: list[Doubt]) -> list[Column]:
    """The first, unless it plainly holds categories such as parties."""
    node = table.chosen(request.node, "node")
    if len(node) != 1:
        return node
    first, n = node[0], len(table)
    unique = [c for c in table.columns if _could_be_ids(c, request.rule)]
    is_category = headings.describes_nodes(first.name) and 2 * first.distinct.size <= n
    if holds_votes(first, request.rule) and not is_category:
        # Beside signed votes, a column that is never negative is rather a count.
        is_count = not has_negative_votes(first) and len(first.numbers) > 2
        is_count &= all(map(has_negative_votes, table.columns[1:4]))
        numbered = {"node": None} | (ignoring(table, request, [first]) if is_count else {})
        raise Doubt(
            f"Column {first.position} of {table.name} holds {show(first.texts)}, which look like "
            "values and not ids.",
            [*({"node": handle} for handle in table.handle(unique[:2])), numbered],
        )
    is_category |= first.distinct.size <= min(_MOST_CATEGORIES, n / 3)
    if request.gives("node") or not is_category or headings.names_ids(first.name):
        return node
    problem = (
        f"In {table.name}, {first.title} is no id: it has {first.distinct.size} values, such as "
        f"{show(first.texts, 3)}, in {n:,} rows."
    )
    change = {"node": table.handle(unique[:1])[0] if unique else None}
    if request.merges_conflicts:
        doubts.append(
            Doubt(f"{problem} Those rows were merged.", [change], "To keep them apart, pass")
        )
        return node
    instead = f"{unique[0].title} names the nodes" if unique else "The rows are numbered from 0"
    doubts.append(Doubt(f"{problem} {instead} instead.", [change], "To confirm that, pass"))
    return unique[:1]


def _could_be_ids(column: Column, rule: ValueRule) -> bool:
    if not column.is_unique or headings.names_times(column.name):
        return False
    return headings.names_ids(column.name) or not any(map(rule.could_be_value, column.texts))


def _other_ids(table: Table, node: Sequence[Column], others: Sequence[Column]) -> list[Change]:
    """Two rows of one name are two nodes if another column says so, or if there are no ids."""
    unique = [c for c in others if c.is_unique and not headings.names_times(c.name)]
    if unique:
        return [{"node": handle} for handle in table.handle(unique[:2])]
    is_id = any(headings.names_ids(c.name) and not headings.describes_nodes(c.name) for c in node)
    return [] if is_id else [{"node": None}]


def _chosen_items(table: Table, items: Sequence[object]) -> list[Column]:
    chosen = set[int]()
    for given in items:
        ends = [given]
        if isinstance(given, str) and ".." in given and given not in (table.labels or ()):
            first, _, last = given.partition("..")
            labels = table.labels or ()
            ends = [int(e) if e.isdecimal() and e not in labels else e for e in (first, last)]
            ends = [0 if first == "" else ends[0], -1 if last == "" else ends[1]]
        positions = [table.column(end, "items").position for end in ends]
        chosen.update(range(min(positions), max(positions) + 1))
    return [table.columns[at] for at in sorted(chosen)]


def _unlike_items(
    table: Table, columns: list[Column], request: Request, doubts: list[Doubt]
) -> list[Column]:
    """The columns that describe the nodes: by their name or as text, and unlike the votes."""
    rule = request.rule
    named = [column for column in columns if headings.names_no_item(column.name)]
    others = [column for column in columns if not headings.names_no_item(column.name)]
    voted = {c for c in others if c.numbers or any(rule.code(t) in (1, -1) for t in c.texts)}
    # The answers are what stands beside votes, or in many columns.
    spread = Counter(own for column in others for own in column.meanings)
    answers = {own for column in voted for own in column.meanings}
    answers |= {own for own, n in spread.items() if n > max(1, len(others) / 3)}

    def is_text(column: Column) -> bool:
        unknown = {meaning(text) for text in column.texts if not rule.could_be_value(text)}
        return column not in voted and bool(unknown) and unknown.isdisjoint(answers)

    def is_like_the_votes(column: Column) -> bool:
        is_bookkeeping = headings.names_ids(column.name) or len(column.meanings) == 1
        if is_bookkeeping and column.numbers and not has_negative_votes(column):
            return False
        return column.meanings <= answers or (rule.is_plain and column.is_covered_by(rule))

    texts, apart = list(filter(is_text, others)), [c for c in named if not is_like_the_votes(c)]
    if len(texts) == len(others):
        return []
    # Nobody need be told that a column of words named "party" is no item.
    if told := [c for c in apart if c.holds_values(rule)] + [c for c in texts if c.position]:
        problem = f"In {table.name}, {titles(told)} looked unlike items, and went to the nodes."
        doubts.append(Doubt(problem, [ignoring(table, request, told)], "To confirm that, pass"))
    if kept := [c for c in named if c not in apart and c.texts and not has_negative_votes(c)]:
        problem = f"In {table.name}, {titles(kept)} may describe the nodes, but counted as items."
        doubts.append(Doubt(problem, [ignoring(table, request, kept)], "If they are none, pass"))
    if strange := _off_the_scale([c for c in others if c in voted], spread):
        problem = f"In {table.name}, {titles(strange)} hold other values than the other items."
        doubts.append(Doubt(problem, [ignoring(table, request, strange)], "If they are none, pass"))
    return apart + texts


def _off_the_scale(columns: list[Column], spread: Counter[str | float]) -> list[Column]:
    """The few whose values mostly occur in few other columns, such as weights and totals."""
    scale = {own for own, n in spread.items() if n > len(columns) / 2}
    strange = [c for c in columns if len(c.meanings - scale) > max(2, len(c.meanings) / 2)]
    return strange if len(scale) > 1 and 2 * len(strange) < len(columns) else []


def _item_ids(table: Table, values: Sequence[Column], request: Request) -> list[str]:
    if table.labels is None:
        return [str(number) for number in range(len(values))]
    seen = set()
    for column in values:
        if not column.name or column.name in seen:
            problem = f"repeats the name {column.name!r} in" if column.name else "has no name for"
            raise Doubt(
                f"The header of {table.name} {problem} column {column.position}. Give it its own.",
                [{"ignore": [*(request.ignore or ()), column.position]}]
                * (sum(not own.name for own in values) < 2),
                "If it is no item, pass",
                otherwise="If the items' names are on the next row, leave this one "
                "out with drop_rows=.",
            )
        seen.add(column.name)
    return [column.name for column in values]
