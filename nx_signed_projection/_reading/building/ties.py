"""From the ids and signs of a table to its ties, one for each pair of ids."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import sparse

from ..._support.errors import InputError
from ..deciding.decision import Decision
from ..doubt import Change, Doubt
from ..finding.rows import dropping
from ..finding.table import Column, joint_cells, titles
from ..parsing.grid import UNSAVED, show
from ..values import ABSENCE, ABSTENTION, BLANK
from .result import Records, Ties


class Ids(NamedTuple):
    names: list[str]
    """In order of first appearance."""
    codes: np.ndarray
    """For each row or column of the table, its id's position in `names`."""


def ids_of(decision: Decision, columns: Sequence[Column], role: str) -> Ids:
    table, request = decision.table, decision.request
    if not columns:
        return Ids(list(map(str, range(len(table)))), np.arange(len(table)))
    for column in columns:
        if (gaps := np.flatnonzero(column.cells == 0)).size:
            problem = f"has no {role} id: {show(table.rows.row(gaps[0]))}."
            is_few = len(table) > 5 * gaps.size or gaps.size == 1
            raise Doubt(
                table.rows.about(gaps[0], problem),
                dropping(request, table.rows.numbers[gaps]) if is_few else [],
                "If it is not data, pass",
                otherwise="If such cells are merged, or stand for the id above, fill them down.",
            )
    codes = joint_cells(columns)
    first = np.flatnonzero(np.diff(np.maximum.accumulate(codes), prepend=-1))
    parts = (column.all_texts[column.cells[first]] for column in columns)
    names = list(map("-".join, zip(*parts, strict=True)))
    if len(columns) > 1 and len(set(names)) < len(names):
        problem = f"Joined by '-', {titles(columns)} give two {role}s one id."
        raise InputError(f"{problem} Join them yourself.")
    if UNSAVED in names:
        raise InputError(
            f"The {role} ids of {table.name} are formulas with no saved values. Open it in a "
            "spreadsheet program, and save it."
        )
    return Ids(names, codes)


def one_set_of_ids(decision: Decision, nodes: Ids, items: Ids) -> tuple[Ids, Ids]:
    """Number both ends of the links alike. Rows without ids take those of the columns."""
    if not decision.node:
        return items, items
    places, names = pd.factorize(np.array(nodes.names + items.names, dtype=object))
    own, other = places[: len(nodes.names)], places[len(nodes.names) :]
    return Ids(names.tolist(), own[nodes.codes]), Ids(names.tolist(), other[items.codes])


class _Cells(NamedTuple):
    """Values with their two ids, and the row of the table that each came from."""

    rows: np.ndarray
    u: np.ndarray
    v: np.ndarray
    values: np.ndarray

    def select(self, which: np.ndarray) -> "_Cells":
        return _Cells(*(own[which] for own in self))


def _all_cells(decision: Decision, nodes: Ids, items: Ids, codes: np.ndarray) -> _Cells:
    if not decision.is_wide:
        return _Cells(np.arange(len(codes)), nodes.codes, items.codes, codes.ravel())
    rows, columns = np.divmod(np.arange(codes.size), codes.shape[1])
    return _Cells(rows, nodes.codes[rows], items.codes[columns], codes.ravel())


def _counts(codes: np.ndarray, n_duplicates: int) -> dict[str, int]:
    kinds = {"n_abstentions": ABSTENTION, "n_absences": ABSENCE, "n_blanks": BLANK}
    counts = {name: int(np.count_nonzero(codes == code)) for name, code in kinds.items()}
    counts = {name: n for name, n in counts.items() if n or name != "n_absences"}
    return counts | {"n_duplicates": n_duplicates}


def _matrix(cells: _Cells, shape: tuple[int, int]) -> sparse.csr_array:
    """`cells` are sorted."""
    is_tie = np.abs(cells.values) == 1
    _, u, v, signs = cells if is_tie.all() else cells.select(is_tie)
    starts = np.searchsorted(u, np.arange(shape[0] + 1)).astype(np.int32)
    return sparse.csr_array((signs, v.astype(np.int32), starts), shape=shape)


def two_mode_ties(
    decision: Decision, nodes: Ids, items: Ids, codes: np.ndarray, selected: np.ndarray | None
) -> Ties:
    """`codes` and `selected` are rows x value columns. Ids with no tie are kept: they can count."""
    is_kept = np.array([name not in decision.removed_items for name in items.names])
    shape = len(nodes.names), int(is_kept.sum())
    cannot_repeat = decision.is_wide and len(nodes.names) == len(codes)
    if cannot_repeat and selected is None:
        codes = codes[:, is_kept]
        u, v = np.nonzero(np.abs(codes) == 1)
        cells, left_out = _Cells(u, u, v, codes[u, v]), _counts(codes, 0)
        passes = (codes == ABSTENTION).sum(axis=1), (codes == ABSTENTION).sum(axis=0)
        absent = np.nonzero(codes == ABSENCE)
    else:
        read = _all_cells(decision, nodes, items, codes)
        read = read if selected is None else read.select(selected.ravel())
        read = read.select(is_kept[read.v]) if decision.removed_items else read
        cells = _merged(decision, nodes, items, read)
        left_out = _counts(cells.values, read.u.size - cells.u.size)
        cells = cells._replace(v=(np.cumsum(is_kept) - 1)[cells.v])
        _, u, v, _ = cells.select(np.flatnonzero(cells.values == ABSTENTION))
        passes = np.bincount(u, minlength=shape[0]), np.bincount(v, minlength=shape[1])
        absent = cells.select(np.flatnonzero(cells.values == ABSENCE))[1:3]
    matrix = _matrix(cells, shape)
    if decision.request.transpose:
        nodes, items, matrix, passes = items, nodes, matrix.T.tocsr(), passes[::-1]
    records: Records = {name: {"bipartite": 0} for name in nodes.names}
    about_items = _item_records(decision, nodes, items)
    ids, places = list(about_items), np.unique(absent[0 if decision.request.transpose else 1])
    missed = frozenset(ids[at] for at in places.tolist())
    return Ties(records, about_items, matrix, left_out, passes=passes, items_with_absences=missed)


def one_mode_ties(decision: Decision, nodes: Ids, items: Ids, codes: np.ndarray) -> Ties:
    """A direction without a sign says nothing against the other, so only signs are merged."""
    signed = _all_cells(decision, nodes, items, codes)
    signed = signed.select(np.abs(signed.values) == 1)
    read = signed.select(signed.u != signed.v)
    read = read._replace(u=np.minimum(read.u, read.v), v=np.maximum(read.u, read.v))
    cells, n = _merged(decision, nodes, items, read), len(nodes.names)
    left_out = _counts(codes, read.u.size - cells.u.size)
    left_out["n_self_loops"] = signed.u.size - read.u.size
    records: Records = {name: {} for name in nodes.names}
    return Ties(records, {}, _matrix(cells, (n, n)), left_out, is_one_mode=True)


def _item_records(decision: Decision, nodes: Ids, items: Ids) -> Records:
    kept = (name for name in items.names if name not in decision.removed_items)
    records: Records = {f"item:{name}": {"bipartite": 1, "label": name} for name in kept}
    for at, node in enumerate(nodes.names):
        if node in records:
            row = 0 if decision.request.transpose else int(np.argmax(nodes.codes == at))
            where = decision.table.rows.where(row)
            raise InputError(
                f"The node id {node!r} on {where} is also the name that item {node[5:]!r} gets. "
                "Rename one of them."
            )
    return records


def _merged(decision: Decision, nodes: Ids, items: Ids, cells: _Cells) -> _Cells:
    """One value for each pair of ids, sorted by them."""
    rows, u, v, values = cells
    keys, order = _stably_sorted(u * len(items.names) + v)
    starts = np.flatnonzero(np.diff(keys, prepend=-1))
    if starts.size == order.size:
        return _Cells(order, *np.divmod(keys, len(items.names)), values[order])
    sizes, duplicates = np.diff(starts, append=order.size), decision.request.duplicates
    # A blank yields to an answer, unless the rows may be two nodes, or a list's order is to decide.
    is_blank = values[order] == BLANK
    yields = is_blank & ~np.repeat(np.logical_and.reduceat(is_blank, starts), sizes)
    are_one = decision.request.merges_conflicts or decision.other_ids in ([], (), [{"node": None}])
    if yields.any() and are_one and (decision.is_wide or duplicates not in ("first", "last")):
        return _merged(decision, nodes, items, cells.select(np.sort(order[~yields])))
    merged = cells.select(order[starts + sizes - 1 if duplicates == "last" else starts])
    if duplicates in ("first", "last"):
        return merged
    signs = np.where(np.abs(values) == 1, values, 0)[order]
    if duplicates == "net":
        sums = np.sign(np.add.reduceat(signs, starts, dtype=np.int64)).astype(np.int8)
        has_votes = np.logical_or.reduceat(signs != 0, starts)
        return merged._replace(values=np.where(has_votes, sums, merged.values))
    first = np.repeat(starts, sizes)
    if not (conflicts := np.flatnonzero(signs != signs[first])).size:
        return merged
    worst = conflicts[order[conflicts].argmin()]
    earlier, later, where = order[first[worst]], order[worst], decision.table.rows.where
    roles = ["Node", "node" if decision.is_one_mode else "item"]
    if decision.request.transpose:
        roles = ["Item", "node"]
    problem = (
        f"{roles[0]} {nodes.names[u[later]]!r} and {roles[1]} {items.names[v[later]]!r} have "
        f"conflicting values on {where(rows[earlier])} and {where(rows[later])} "
        f"({conflicts.size:,} such in all)."
    )
    ids = titles([*decision.node, *decision.item], " with ")
    if decision.other_ids:
        problem += f" So {ids} does not tell the rows apart."
        raise Doubt(problem, decision.other_ids, columns=decision.table.listing())
    if decision.table.width > 3 and not (decision.is_wide or decision.export):
        problem += f" If {ids} does not tell the rows apart, choose columns with node= and item=."
    kinds = ("net", "last", "first") if decision.is_one_mode else ("last", "first", "net")
    lead = "To keep one, or the sign of their sum, pass"
    changes: list[Change] = [{"duplicates": kind} for kind in kinds]
    if decision.is_wide and not (decision.export or decision.is_one_mode):
        # Rows with one name, such as "Anonymous", may be different people.
        lead = "To number the rows and keep all, or else to keep one or the sign of their sum, pass"
        changes.insert(0, {"node": None})
    raise Doubt(problem, changes, lead, is_a_bad_sign=2 * starts.size < order.size)


def _stably_sorted(keys: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """And their order. Sorting numbers that carry their position is far quicker than argsort."""
    bits = keys.size.bit_length()
    if int(keys.max(initial=0)).bit_length() + bits > 63:
        order = np.argsort(keys, kind="stable")
        return keys[order], order
    packed = keys << bits | np.arange(keys.size)
    packed.sort()
    return packed >> bits, packed & ((1 << bits) - 1)
