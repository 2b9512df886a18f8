"""Compiled moves that lower BIC: of single nodes, and of whole blocks."""

import math
from typing import NamedTuple

import numpy as np

from .._support.compile import compiled, compiled_part, int64
from .._support.random_stream import HEAT_BATH_REACH, below, heat_bath, uniform
from .block_model import Blocks, count_links, joining_cost, merging_cost, move, shift


class Range(NamedTuple):
    """The numbers of blocks allowed."""

    fewest: int
    most: int


@compiled_part
def _reassign(blocks: Blocks, node: int, allowed: Range, temperature: float, shun: int) -> bool:
    """Draw a new block for a node, other than `shun`; return whether it moved."""
    own, totals = int64(blocks.labels[node]), blocks.totals[0]
    if blocks.sizes[own] == 1 and totals["n_blocks"] <= allowed.fewest and own != shun:
        return False
    count_links(blocks, node)
    with_node = totals["cost"]
    shift(blocks, own, int64(-1))
    options, costs, k = blocks.options, blocks.costs, totals["n_blocks"]
    options[0], costs[0] = own, np.inf if own == shun else with_node - totals["cost"]
    n_options, best = 1, costs[0]
    may_open = k < allowed.most and blocks.sizes[own] > 0 and shun < 0
    for at in range(k + may_open):
        slot = int64(blocks.slots[at])
        if slot != own:
            limit = best + HEAT_BATH_REACH * temperature
            cost = joining_cost(blocks, slot, limit)
            if cost <= limit:
                options[n_options], costs[n_options], best = slot, cost, min(best, cost)
                n_options += 1
    chosen = options[heat_bath(costs, n_options, temperature, blocks.margin, blocks.stream)]
    shift(blocks, chosen, int64(1))
    blocks.labels[node] = chosen
    return bool(chosen != own)


@compiled
def sweep(blocks: Blocks, nodes: np.ndarray, allowed: Range, temperature: float) -> int:
    """Offer each node a move; return how many took one."""
    moved = 0
    for node in nodes:
        moved += _reassign(blocks, node, allowed, temperature, int64(-1))
    return moved


@compiled_part
def _members(blocks: Blocks, r: int, s: int) -> int:
    """List the nodes of two slots in `blocks.members`, shuffled; return how many."""
    count = 0
    for node in range(blocks.labels.size):
        if blocks.labels[node] == r or blocks.labels[node] == s:
            at = below(blocks.stream, count + 1)
            blocks.members[count], blocks.members[at] = blocks.members[at], node
            count += 1
    blocks.totals[0]["work"] += blocks.labels.size // 8
    return count


@compiled_part
def _merge(blocks: Blocks, r: int, s: int) -> None:
    if blocks.sizes[r] > blocks.sizes[s]:
        r, s = s, r
    for at in range(_members(blocks, r, r)):
        move(blocks, blocks.members[at], s)


@compiled
def merge_cheapest(blocks: Blocks, limit: float) -> bool:
    """Make the best merge of all, if it costs less than `limit`."""
    best_r = best_s = int64(-1)
    for first in range(blocks.totals[0]["n_blocks"]):
        for second in range(first):
            r, s = int64(blocks.slots[first]), int64(blocks.slots[second])
            cost = merging_cost(blocks, r, s, limit)
            if cost < limit:
                best_r, best_s, limit = r, s, cost
    if best_r >= 0:
        _merge(blocks, best_r, best_s)
    return best_r >= 0


@compiled_part
def _similar_block(blocks: Blocks, r: int) -> int:
    """One of the blocks that are cheapest to merge with r."""
    best, lowest, k = int64(-1), np.inf, blocks.totals[0]["n_blocks"]
    for at in range(k):
        s = int64(blocks.slots[at])
        if s != r and (best < 0 or uniform(blocks.stream) < 0.6):
            cost = merging_cost(blocks, r, s, lowest)
            if cost < lowest:
                best, lowest = s, cost
    return best


@compiled
def split(blocks: Blocks, r: int) -> None:
    """Divide a block of two or more nodes, and let its members choose between the halves."""
    s, count = int64(blocks.slots[blocks.totals[0]["n_blocks"]]), _members(blocks, r, r)
    members, stream = blocks.members, blocks.stream
    # Start from the members tied alike to some node, or failing that from a random share.
    first = members[0]
    degree = int64(blocks.starts[first + 1] - blocks.starts[first])
    if degree and uniform(stream) < 0.5:
        edge = int64(blocks.starts[first]) + below(stream, degree)
        witness, is_negative = blocks.neighbours[edge], blocks.is_negative[edge]
        for tie in range(blocks.starts[witness], blocks.starts[witness + 1]):
            node = int64(blocks.neighbours[tie])
            is_alike = blocks.labels[node] == r and blocks.is_negative[tie] == is_negative
            if is_alike and blocks.sizes[r] > 1:
                move(blocks, node, s)
    if blocks.sizes[s] == 0 or blocks.sizes[r] == 1:
        for at in range(1 + below(stream, count // 2)):
            node = members[at]
            if blocks.sizes[blocks.labels[node]] > 1:
                move(blocks, node, r + s - blocks.labels[node])

    for _ in range(8):
        moved = False
        for at in range(count):
            node = members[at]
            own = int64(blocks.labels[node])
            if blocks.sizes[own] > 1:
                count_links(blocks, node)
                with_node = blocks.totals[0]["cost"]
                shift(blocks, own, int64(-1))
                limit = with_node - blocks.totals[0]["cost"] - blocks.margin
                chosen = r + s - own if joining_cost(blocks, r + s - own, limit) < limit else own
                shift(blocks, chosen, int64(1))
                blocks.labels[node], moved = chosen, moved or chosen != own
        if not moved:
            return


@compiled_part
def _settle(blocks: Blocks, allowed: Range, marked: np.ndarray) -> None:
    """Move the nodes of the blocks that a proposal changed downhill."""
    labels, saved = blocks.labels, blocks.saved
    for _ in range(3):
        for slot in range(marked.size):
            marked[slot] = False
        for node in range(labels.size):
            if labels[node] != saved[node]:
                marked[labels[node]] = marked[saved[node]] = True
        count = 0
        for node in range(labels.size):
            blocks.members[count] = node
            count += marked[labels[node]]
        blocks.totals[0]["work"] += labels.size // 4
        if not sweep(blocks, blocks.members[:count], allowed, 0.0):
            return


@compiled_part
def _random_block(blocks: Blocks) -> int:
    return int(blocks.slots[below(blocks.stream, blocks.totals[0]["n_blocks"])])


@compiled_part
def _block_of_random_node(blocks: Blocks) -> int:
    return int(blocks.labels[below(blocks.stream, blocks.labels.size)])


@compiled_part
def _propose(blocks: Blocks, allowed: Range) -> None:
    """Take a block away, add one, or both."""
    totals, stream = blocks.totals[0], blocks.stream
    draw = uniform(stream)
    removes = totals["n_blocks"] > 1 and (draw < 0.85 or totals["n_blocks"] >= allowed.most)
    to_split = int64(-1)
    if removes:
        r = int64(_random_block(blocks))
        if uniform(stream) < 0.5:
            s = _similar_block(blocks, r)
            _merge(blocks, r, s)
            if uniform(stream) < 0.6:
                to_split = r if blocks.sizes[r] else s
        else:
            for at in range(_members(blocks, r, r)):
                _reassign(blocks, blocks.members[at], allowed, 0.0, r)
    adds = draw > 0.15 or totals["n_blocks"] < allowed.fewest
    if adds and totals["n_blocks"] < allowed.most:
        if to_split < 0:
            to_split = _block_of_random_node(blocks)
        if blocks.sizes[to_split] > 1:
            split(blocks, to_split)


@compiled
def rearrange(
    blocks: Blocks, allowed: Range, temperature: float, work: int, marked: np.ndarray
) -> None:
    """Propose changes of whole blocks, and accept them by the Metropolis rule."""
    totals, labels, saved = blocks.totals[0], blocks.labels, blocks.saved
    end = totals["work"] + work
    while totals["work"] < end:
        for node in range(labels.size):
            saved[node] = labels[node]
        ceiling = totals["cost"] - temperature * math.log(1 - uniform(blocks.stream))
        _propose(blocks, allowed)
        _settle(blocks, allowed, marked)
        totals["work"] += 50
        if totals["cost"] > ceiling or not allowed.fewest <= totals["n_blocks"] <= allowed.most:
            for node in range(labels.size):
                if labels[node] != saved[node]:
                    move(blocks, node, int64(saved[node]))
