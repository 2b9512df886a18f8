"""Large seeded inputs."""

import networkx as nx
import numpy as np
from scipy import sparse


def ratings(n_users, n_items, n_ties, seed=0, strength=5):
    """Log-normal activity and popularity, with five planted tastes of a given `strength`."""
    rng = np.random.default_rng(seed)
    activity, popularity = rng.lognormal(0, 0.9, n_users), rng.lognormal(0, 1.4, n_items)
    users = rng.choice(n_users, 2 * n_ties, p=activity / activity.sum())
    items = rng.choice(n_items, 2 * n_ties, p=popularity / popularity.sum())
    cells = users * n_items + items
    first_seen = np.sort(np.unique(cells, return_index=True)[1])[:n_ties]
    users, items = users[first_seen], items[first_seen]
    taste = rng.normal(0, strength, (5, n_items))[rng.integers(5, size=n_users)[users], items]
    logits = 0.7 + rng.normal(0, 0.5, n_users)[users] + rng.normal(0, 0.5, n_items)[items] + taste
    signs = np.where(rng.random(users.size) < 1 / (1 + np.exp(-logits)), 1, -1).astype(np.int8)
    return sparse.csr_array((signs, (users, items)), shape=(n_users, n_items))


def factions(n_nodes, n_edges, n_groups=50, noise=0.1, seed=0):
    """Half the edges fall inside groups, and a share `noise` has the wrong sign."""
    rng = np.random.default_rng(seed)
    u, v = rng.integers(n_nodes, size=(2, int(1.1 * n_edges)))
    v = np.where(rng.random(u.size) < 0.5, v - v % n_groups + u % n_groups, v) % n_nodes
    u, v = np.minimum(u, v)[u != v], np.maximum(u, v)[u != v]
    first_seen = np.sort(np.unique(u * n_nodes + v, return_index=True)[1])[:n_edges]
    u, v = u[first_seen], v[first_seen]
    signs = np.where((u % n_groups == v % n_groups) ^ (rng.random(u.size) < noise), 1, -1)
    G = nx.empty_graph(n_nodes)
    G.add_weighted_edges_from(np.column_stack([u, v, signs]).tolist(), weight="sign")
    return G, [set(range(group, n_nodes, n_groups)) for group in range(n_groups)]
