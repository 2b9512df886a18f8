"""Invented chambers in which a sentence about one person is true, or only tempting."""

import networkx as nx
import numpy as np

import nx_signed_projection as nsp

from ..simulation import signs

CROSSING, BETWEEN, UNLIKE = "Sit with", "Between", "Unlike"


def chamber(n, rng, kind, n_items=200, habit=0.7, planted=None):
    """Two parties in a graph. `planted` makes a finding true of node 0.

    The kinds: "noise", where the parties are only labels; "camps"; "sparse", where each votes on a
    tenth of the items; and "unattached", where some of either camp belong to no party.
    """
    camp = np.arange(n) % 2
    views = rng.normal(0, 3 * (kind != "noise"), (2, n_items)) + rng.normal(0.5, 1, n_items)
    own = views[camp]
    if planted == CROSSING:
        own[0] = views[1]
    if planted == BETWEEN:
        own[0] = views[rng.integers(0, 2, n_items), np.arange(n_items)]
    if planted == UNLIKE:
        own[:] = views[0]
        own[0] = -views[0]
    ties = rng.random(own.shape) < (0.1 if kind == "sparse" else 0.95)
    votes = signs(ties, own + rng.normal(0, habit, (n, 1)), rng)
    G = nx.Graph()
    for node in range(n):
        is_unattached = kind == "unattached" and rng.random() < (0.3, 0.05)[camp[node]]
        G.add_node(node, bipartite=0, party="Independent" if is_unattached else "AB"[camp[node]])
    G.add_edges_from(
        (row, f"item {item}", {"sign": int(votes[row, item])})
        for row, item in np.argwhere(votes).tolist()
    )
    return G


def named(G, seed=0):
    """For each kind of finding, the nodes that it names."""
    found = {CROSSING: set(), BETWEEN: set(), UNLIKE: set()}
    for title, entries in nsp.find_camps(G, depth=2, seed=seed)._description().people:
        [kind] = [kind for kind in found if title.startswith(kind)]
        found[kind] = {row for row, _ in entries}
    return found
