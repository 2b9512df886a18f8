"""Compiled moves for the planted partition: of one node, of a whole camp, and splits."""

import math

import numpy as np

from .._support.compile import compiled, compiled_part, int64
from .._support.random_stream import below, heat_bath, uniform
from .camp_model import Partition, cost

MARGIN = 1e-6
"""A gain below this could be rounding."""
MOST_TRIED = 64
"""With more camps than this, a move tries only those it has links to, and a few others."""
_STRANGERS_TRIED = 4
_BISECTION_SWEEPS = 8


@compiled
def sweep(partition: Partition, nodes: np.ndarray, most: int, temperature: float) -> int:
    """Offer each node a move, to a new camp too while there are under `most`; count the moves."""
    moved = 0
    for node in nodes:
        own = int64(partition.labels[node])
        partition.options[0] = own
        n_options = _count_links(partition, node, int64(1))
        volume = partition.shares[node, 0], partition.shares[node, 1]
        may_found = partition.totals[0]["n_camps"] < most and partition.sizes[own] > 1
        n_options = _price_options(partition, n_options, int64(1), volume, may_found)
        chosen = heat_bath(partition.costs, n_options, temperature, MARGIN, partition.stream)
        _forget_links(partition, n_options)
        if chosen:
            _move(partition, node, partition.options[chosen])
            moved += 1
    return moved


@compiled
def offer_merge(partition: Partition, members: np.ndarray, temperature: float, must: bool) -> bool:
    """Offer the whole camp of `members` a move into another, and say whether it took one."""
    own, n_options = int64(partition.labels[members[0]]), int64(1)
    partition.options[0] = own
    for node in members:
        n_options = _count_links(partition, node, n_options)
    partition.links_to[own, 0] = partition.links_to[own, 1] = 0  # These move along.
    volume = partition.volumes[own, 0], partition.volumes[own, 1]
    n_options = _price_options(partition, n_options, members.size, volume, own < 0)
    if must:
        partition.costs[0] = np.inf
    chosen = heat_bath(partition.costs, n_options, temperature, MARGIN, partition.stream)
    _forget_links(partition, n_options)
    if chosen:
        camp = partition.options[chosen]
        for node in members:
            _move(partition, node, camp)
    return chosen > 0


@compiled
def split(partition: Partition, members: np.ndarray) -> None:
    """Cut a camp in two, whatever that costs, by a quick annealing of its signed modularity.

    The cost itself is flat around a random cut, so it cannot lead the way from there.
    """
    labels, links_to = partition.labels, partition.links_to
    old, new = int64(labels[members[0]]), partition.slots[partition.totals[0]["n_camps"]]
    volume, net_inside = partition.volumes[old, 0], 0
    partition.options[0] = old
    for node in members:
        n_options = _count_links(partition, node, int64(1))
        net_inside += links_to[old, 0] - links_to[old, 1]
        _forget_links(partition, n_options)
    for node in members[1:]:
        if partition.sizes[new] == 0 or uniform(partition.stream) < 0.5:
            _move(partition, node, new)
    for step in range(_BISECTION_SWEEPS):
        for node in members:
            own = int64(labels[node])
            other, degree = old + new - own, partition.shares[node, 0]
            partition.options[0] = own
            n_options = _count_links(partition, node, int64(1))
            pull = links_to[other, 0] - links_to[other, 1] - links_to[own, 0] + links_to[own, 1]
            _forget_links(partition, n_options)
            excess = partition.volumes[other, 0] - partition.volumes[own, 0] + degree
            gain = pull - net_inside * (degree / volume) * (excess / volume)
            temperature = 1 - step / _BISECTION_SWEEPS
            noise = temperature * math.log(1 / (1 - uniform(partition.stream)) - 1)
            if gain > noise and partition.sizes[own] > 1:
                _move(partition, node, other)


@compiled_part
def _count_links(partition: Partition, node: int, n_options: int) -> int:
    """Add a node's links to `links_to`, and list the other camps that they reach as options."""
    labels, links_to, options = partition.labels, partition.links_to, partition.options
    own = options[0]
    for edge in range(np.uint64(partition.starts[node]), np.uint64(partition.starts[node + 1])):
        camp = labels[partition.neighbours[edge]]
        options[n_options] = camp
        n_options += (links_to[camp, 0] + links_to[camp, 1] == 0) & (camp != own)
        links_to[camp, partition.is_foe[edge]] += 1
    return n_options


@compiled_part
def _forget_links(partition: Partition, n_options: int) -> None:
    for camp in partition.options[:n_options]:
        partition.links_to[camp, 0] = partition.links_to[camp, 1] = 0


@compiled_part
def _price_options(
    partition: Partition, n_options: int, size: int, volume: tuple[float, float], may_found: bool
) -> int:
    """Add the camps without a link to the options, and write the cost of moving to each."""
    options, links_to, totals = partition.options, partition.links_to, partition.totals[0]
    sizes, volumes, x_log_x = partition.sizes, partition.volumes, partition.model.x_log_x
    own, n_camps = options[0], totals["n_camps"]
    first, n_tried = 0, n_camps
    if n_camps > MOST_TRIED:
        first, n_tried = below(partition.stream, n_camps), _STRANGERS_TRIED
    for at in range(first, first + n_tried):
        camp = partition.slots[at - n_camps * (at >= n_camps)]
        options[n_options] = camp
        n_options += (links_to[camp, 0] + links_to[camp, 1] == 0) & (camp != own)
    if may_found:
        options[n_options] = partition.slots[n_camps]
        n_options += 1
    # First take the movers out of their camp. Staying is then a move like any other.
    n_camps -= sizes[own] == size
    friends, foes = (
        totals["friends_inside"] - links_to[own, 0],
        totals["foes_inside"] - links_to[own, 1],
    )
    plus, minus = volume
    friend_chance = totals["friend_chance"] - 2 * plus * (volumes[own, 0] - plus)
    foe_chance = totals["foe_chance"] - 2 * minus * (volumes[own, 1] - minus)
    size_logs = totals["size_logs"] - x_log_x[sizes[own]] + x_log_x[sizes[own] - size]
    for option in range(n_options):
        camp, stays = options[option], option == 0
        others = sizes[camp] - size * stays
        partition.costs[option] = cost(
            partition.model,
            n_camps + (others == 0),
            friends + links_to[camp, 0],
            foes + links_to[camp, 1],
            friend_chance + 2 * plus * (volumes[camp, 0] - plus * stays),
            foe_chance + 2 * minus * (volumes[camp, 1] - minus * stays),
            size_logs + x_log_x[others + size] - x_log_x[others],
        )
    return n_options


@compiled_part
def _move(partition: Partition, node: int, camp: int) -> None:
    labels, sizes, volumes = partition.labels, partition.sizes, partition.volumes
    totals, x_log_x, own = partition.totals[0], partition.model.x_log_x, int64(labels[node])
    friends = foes = 0
    for edge in range(np.uint64(partition.starts[node]), np.uint64(partition.starts[node + 1])):
        other = labels[partition.neighbours[edge]]
        change = int64(other == camp) - int64(other == own)
        friends, foes = friends + change, foes + change * partition.is_foe[edge]
    totals["friends_inside"] += friends - foes
    totals["foes_inside"] += foes
    plus, minus = partition.shares[node, 0], partition.shares[node, 1]
    totals["friend_chance"] += 2 * plus * (volumes[camp, 0] - volumes[own, 0] + plus)
    totals["foe_chance"] += 2 * minus * (volumes[camp, 1] - volumes[own, 1] + minus)
    totals["size_logs"] += x_log_x[sizes[camp] + 1] - x_log_x[sizes[camp]]
    totals["size_logs"] += x_log_x[sizes[own] - 1] - x_log_x[sizes[own]]
    labels[node] = camp
    totals["n_camps"] += sizes[camp] == 0  # A new camp is always the first slot not in use.
    sizes[camp], sizes[own] = sizes[camp] + 1, sizes[own] - 1
    for side in range(2):
        volumes[camp, side] += partition.shares[node, side]
        volumes[own, side] -= partition.shares[node, side]
    if sizes[own] == 0:
        totals["n_camps"] -= 1
        slots, place, last = partition.slots, partition.place, totals["n_camps"]
        slots[place[own]], place[slots[last]] = slots[last], place[own]
        slots[last], place[own] = own, last
