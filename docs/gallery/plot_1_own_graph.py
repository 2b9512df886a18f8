"""
How do I project my own graph?
==============================

Any NetworkX graph will do if each edge joins a person to an item, and has a ``sign`` of +1 or -1.
Here three parties of ten vote on 60 bills, and members follow their party nine times in ten.
"""

import random

import matplotlib.pyplot as plt
import networkx as nx

import nx_signed_projection as nsp

members = [f"{party}{seat}" for party in "ABC" for seat in range(10)]
rng = random.Random(0)
G = nx.Graph()
for bill in range(60):
    party_line = {party: rng.choice([1, -1]) for party in "ABC"}
    for member in members:
        loyalty = 1 if rng.random() < 0.9 else -1
        G.add_edge(member, bill, sign=party_line[member[0]] * loyalty)

# %%
# Name the nodes to project onto. Every other node counts as an item, so a person and an item must
# not share an id. Leave out the edge where someone did not vote. With a dozen voters or so, add
# ``null="conditional"``, since the default model of chance is biased there.

P = nsp.signed_bipartite_projection(G, members)
link = P.edges["A0", "A1"]
print(f"sign {link['sign']}, p = {link['p_value']:.1g}")
print(f"They agree on {link['agreement']:.0%} of {link['trials']} bills.")

# %%
# ``P`` is an ordinary graph. Its communities are the parties, which it was never told.

nsp.draw_network(P, nsp.frustration_communities(P, seed=0))
plt.show()
