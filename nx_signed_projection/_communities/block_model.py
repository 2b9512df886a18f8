"""The signed block model's counts, kept up to date as nodes move.

Costs are half the BIC: -ln L, plus a price for the number of blocks.
"""

import math
from typing import NamedTuple

import numpy as np

from .._signed_graph import SignedGraph
from .._support.compile import compiled, compiled_part, int64
from .._support.random_stream import new_stream
from .scores import linked_block_pairs, log_pairs

_LONGEST_TABLE = 1 << 21

CELL = np.dtype([("positive", np.int32), ("negative", np.int32), ("cost", np.float64)])
TOTALS = np.dtype([("cost", np.float64), ("n_blocks", np.int64), ("work", np.int64)])


class Blocks(NamedTuple):
    """A partition under search. Its blocks live in a fixed number of slots."""

    starts: np.ndarray
    neighbours: np.ndarray
    is_negative: np.ndarray
    x_log_x: np.ndarray
    log_pairs: float
    margin: float
    """A gain below this could be rounding."""
    labels: np.ndarray
    sizes: np.ndarray
    cells: np.ndarray
    """Slot by slot, symmetric."""
    slots: np.ndarray
    """The occupied slots, then the empty ones."""
    place: np.ndarray
    """Each slot's position in `slots`."""
    totals: np.ndarray
    """One record. `work` counts elementary steps, which makes budgets repeatable."""
    links: np.ndarray
    """The current node's positive and negative links into each slot."""
    options: np.ndarray
    costs: np.ndarray
    saved: np.ndarray
    """The labels that a rejected proposal returns to."""
    members: np.ndarray
    stream: np.ndarray


def new_blocks(
    graph: SignedGraph, labels: np.ndarray, n_slots: int, rng: np.random.Generator
) -> Blocks:
    """`labels` must run from 0 without gaps."""
    n, matrix = labels.size, graph.matrix
    counts = np.arange(min(n * n // 2 + n, _LONGEST_TABLE))
    cells = np.zeros((n_slots, n_slots), dtype=CELL)
    r, s, positive, negative = linked_block_pairs(graph, labels)
    for field, count in (("positive", positive), ("negative", negative)):
        cells[field][r, s] = cells[field][s, r] = count
    blocks = Blocks(
        starts=matrix.indptr.astype(np.uint64),
        neighbours=matrix.indices.astype(np.uint32),
        is_negative=(matrix.data < 0).astype(np.uint8),
        x_log_x=counts * np.log(np.maximum(counts, 1)),
        log_pairs=log_pairs(n),
        margin=1e-9 + 1e-14 * n * n * log_pairs(n),
        labels=labels.astype(np.uint32),
        sizes=np.bincount(labels, minlength=n_slots),
        cells=cells,
        slots=np.arange(n_slots, dtype=np.uint32),
        place=np.arange(n_slots),
        totals=np.array([(0.0, labels.max() + 1, 0)], dtype=TOTALS),
        links=np.zeros((n_slots, 2), dtype=np.int32),
        options=np.empty(n_slots + 1, dtype=np.int64),
        costs=np.empty(n_slots + 1),
        saved=labels.astype(np.uint32),
        members=np.empty(n, dtype=np.int64),
        stream=new_stream(rng),
    )
    _price_cells(blocks)
    return blocks


@compiled
def _price_cells(blocks: Blocks) -> None:
    k = blocks.totals[0]["n_blocks"]
    total = k * (k + 1) * blocks.log_pairs / 2
    for r in range(k):
        for s in range(k):
            size, cell = blocks.sizes[r], blocks.cells[r, s]
            pairs = size * (size - 1) // 2 if r == s else size * blocks.sizes[s]
            cell["cost"] = _cell_cost(blocks.x_log_x, pairs, cell["positive"], cell["negative"])
            total += cell["cost"] * (r <= s)
    blocks.totals[0]["cost"] = total


@compiled_part
def _cell_cost(table: np.ndarray, pairs: int, positive: int, negative: int) -> float:
    """-ln L of one pair of blocks."""
    absent = pairs - positive - negative
    if pairs < table.size:
        present = table[np.uint64(positive)] + table[np.uint64(negative)]
        return float(table[np.uint64(pairs)] - table[np.uint64(absent)] - present)
    return _x_log_x(pairs) - _x_log_x(absent) - _x_log_x(positive) - _x_log_x(negative)


@compiled_part
def _x_log_x(x: int) -> float:
    return x * math.log(x) if x > 0 else 0.0


@compiled_part
def count_links(blocks: Blocks, node: int) -> None:
    links, labels, k = blocks.links, blocks.labels, blocks.totals[0]["n_blocks"]
    for at in range(k):
        links[blocks.slots[at], 0] = links[blocks.slots[at], 1] = 0
    for edge in range(blocks.starts[node], blocks.starts[node + 1]):
        links[labels[blocks.neighbours[edge]], blocks.is_negative[edge]] += 1
    blocks.totals[0]["work"] += int64(blocks.starts[node + 1] - blocks.starts[node]) // 3 + 20


@compiled_part
def shift(blocks: Blocks, slot: int, step: int) -> None:
    """Add (step 1) or remove (step -1) the node whose links were last counted."""
    totals, sizes, links = blocks.totals[0], blocks.sizes, blocks.links
    if sizes[slot] == 0:
        links[slot, 0] = links[slot, 1] = 0
        _swap_places(blocks, slot, totals["n_blocks"])
        totals["n_blocks"] += 1
        totals["cost"] += totals["n_blocks"] * blocks.log_pairs
    sizes[slot] += step
    size, change = sizes[slot], 0.0
    for at in range(totals["n_blocks"]):
        other = blocks.slots[at]
        cell, mirror = blocks.cells[slot, other], blocks.cells[other, slot]
        positive = cell["positive"] + step * links[other, 0]
        negative = cell["negative"] + step * links[other, 1]
        pairs = size * (size - 1) // 2 if other == slot else size * sizes[other]
        cost = _cell_cost(blocks.x_log_x, pairs, positive, negative)
        change += cost - cell["cost"]
        cell["positive"], cell["negative"], cell["cost"] = positive, negative, cost
        mirror["positive"], mirror["negative"], mirror["cost"] = positive, negative, cost
    totals["cost"] += change
    totals["work"] += totals["n_blocks"]
    if size == 0:
        totals["cost"] -= totals["n_blocks"] * blocks.log_pairs
        totals["n_blocks"] -= 1
        _swap_places(blocks, slot, totals["n_blocks"])


@compiled_part
def _swap_places(blocks: Blocks, slot: int, at: int) -> None:
    displaced, before = blocks.slots[at], blocks.place[slot]
    blocks.slots[at], blocks.slots[before] = slot, displaced
    blocks.place[displaced], blocks.place[slot] = before, at


@compiled_part
def move(blocks: Blocks, node: int, slot: int) -> None:
    count_links(blocks, node)
    shift(blocks, int64(blocks.labels[node]), int64(-1))
    shift(blocks, slot, int64(1))
    blocks.labels[node] = slot


@compiled_part
def joining_cost(blocks: Blocks, slot: int, limit: float) -> float:
    """The cost of adding the counted node to a slot, or some value above `limit`.

    More observations never lower a cell's cost, so the sum can stop as soon as it is too high.
    """
    sizes, links, k = blocks.sizes, blocks.links, blocks.totals[0]["n_blocks"]
    size = sizes[slot] + 1
    total, at = (k + 1) * blocks.log_pairs if size == 1 else 0.0, 0
    while at < k and total <= limit:
        other = blocks.slots[at]
        cell = blocks.cells[slot, other]
        pairs = size * (size - 1) // 2 if other == slot else size * sizes[other]
        positive, negative = cell["positive"] + links[other, 0], cell["negative"] + links[other, 1]
        total += _cell_cost(blocks.x_log_x, pairs, positive, negative) - cell["cost"]
        at += 1
    blocks.totals[0]["work"] += at + 2
    return float(total)


@compiled_part
def merging_cost(blocks: Blocks, r: int, s: int, limit: float) -> float:
    """The cost of merging two blocks, or some value above `limit`."""
    cells, k = blocks.cells, blocks.totals[0]["n_blocks"]
    size = blocks.sizes[r] + blocks.sizes[s]
    a, b, c = cells[r, r], cells[s, s], cells[r, s]
    positive = a["positive"] + b["positive"] + c["positive"]
    negative = a["negative"] + b["negative"] + c["negative"]
    total = _cell_cost(blocks.x_log_x, size * (size - 1) // 2, positive, negative)
    total -= a["cost"] + b["cost"] + c["cost"] + k * blocks.log_pairs
    at = 0
    while at < k and total <= limit:
        other = blocks.slots[at]
        if other != r and other != s:
            a, b = cells[r, other], cells[s, other]
            positive, negative = a["positive"] + b["positive"], a["negative"] + b["negative"]
            total += _cell_cost(blocks.x_log_x, size * blocks.sizes[other], positive, negative)
            total -= a["cost"] + b["cost"]
        at += 1
    blocks.totals[0]["work"] += at + 2
    return float(total)
