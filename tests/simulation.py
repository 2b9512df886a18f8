"""Votes with a known truth, on the ties of a given matrix."""

import networkx as nx
import numpy as np
from scipy import special

import nx_signed_projection as nsp


def two_camps(ties, share, rng, habits=True):
    """Return signs, and each node's camp: +1, -1, or 0 if it takes a side anew for each item."""
    n, m = ties.shape
    camp = rng.choice([-1, 1], n) * (rng.random(n) < share)
    side = np.where(camp[:, None], camp[:, None], rng.choice([-1, 1], ties.shape))
    logits = rng.normal(0.7, 1, m) + habits * rng.normal(0, 0.6, (n, 1))
    return signs(ties, logits + side * rng.normal(0, 2.5, m), rng), camp


def several_camps(ties, k, rng, spread=4, habit=0.6):
    """Return signs and camps. The camps have unequal sizes, and each a view of its own."""
    n, m = ties.shape
    camp = rng.choice(k, n, p=rng.dirichlet([8] * k))
    logits = rng.normal(0.7, 1, m) + rng.normal(0, habit, (n, 1))
    return signs(ties, logits + rng.normal(0, spread, (k, m))[camp], rng), camp


def nested_camps(ties, rng):
    """Return signs and factions: two camps, each of two factions that differ far less."""
    n, m = ties.shape
    faction = rng.choice(4, n)
    views = rng.normal(0, 3, (2, m))[faction // 2] + rng.normal(0, 1.2, (4, m))[faction]
    return signs(ties, rng.normal(0.7, 1, m) + rng.normal(0, 0.6, (n, 1)) + views, rng), faction


def signs(ties, logits, rng):
    return np.where(rng.random(ties.shape) < special.expit(logits), 1, -1) * (ties != 0)


def noise(ties, scheme, null, rng):
    """Independent cells, of the kind that a null is meant to explain."""
    n, m = ties.shape
    logits = 0.7 + (null != "global") * rng.normal(0, 1, m) + np.zeros((n, 1))
    logits += (null == "local") * rng.normal(0, 0.6, (n, 1))
    if scheme == "zero-inflated":
        ties = rng.random(ties.shape) < (ties != 0).mean(axis=None if null == "global" else 0)
    return signs(ties, logits, rng)


def false_share_and_true_links(B, camp, **options):
    links = nsp.signed_projection_links(B, **options)
    n_true = int((links["sign"] == camp[links.u] * camp[links.v]).sum())
    return (len(links) - n_true) / max(len(links), 1), n_true


def random_signs(G, rng, positive=0.5):
    nx.set_edge_attributes(G, {e: 1 if rng.random() < positive else -1 for e in G.edges}, "sign")
    return G


def linked_camps(P, communities):
    return [camp for camp in communities if any(P.degree(node) for node in camp)]


def agreement_where_linked(P, communities, truth):
    """The adjusted Rand index over the linked nodes that have a group in `truth`."""
    known = {node: group for node, group in truth.items() if node in P and P.degree(node)}
    found = [camp & known.keys() for camp in communities]
    return nsp.compare_partitions(nx.utils.groups(known).values(), found).adjusted_rand


def habits_alone(n, m, rng, voters=None, shared=0.0):
    """Votes that only habits and popularity explain, with 5% of the cells empty.

    With `voters`, a range, each item has so many. `shared` makes allies of the first two nodes.
    """
    ties = rng.random((n, m)) < 0.95
    if voters:
        ties = rng.random((n, m)).argsort(axis=0) < rng.integers(voters[0], voters[1] + 1, m)
    logits = rng.normal(0.5, 1, m) + rng.normal(0, 0.7, (n, 1))
    logits[:2] += shared * rng.normal(size=m)
    return signs(ties, logits, rng)


def parties(sizes, m, rng, habit=0.4, loyalty=0.0, caucus=0):
    """Return signs, each node's party, and the members of a caucus who vote often.

    Each party has a line of its own on each item. Only the caucus has ties beyond party.
    """
    party = np.repeat(np.arange(len(sizes)), sizes)
    n = party.size
    line = (rng.normal(0.4, 1, m) + rng.normal(0, 2.5, (len(sizes), m)))[party]
    logits = line + rng.normal(0, habit, (n, 1)) + rng.normal(0, loyalty, (n, 1)) * np.sign(line)
    members = rng.choice(n, caucus, replace=False)
    logits[members] += rng.normal(0, 4, m) * (rng.random(m) < 0.3)
    is_regular = rng.random(n) >= 0.08
    ties = rng.random((n, m)) < np.where(is_regular, 0.93, 0.05)[:, None]
    return signs(ties, logits, rng), dict(enumerate(party.tolist())), members[is_regular[members]]


def raters(n, m, rng):
    """Everyone judges the same truths independently, some far better than others."""
    return signs(np.ones((n, m)), rng.uniform(0.3, 3, (n, 1)) * rng.choice([-1, 1], m), rng)
