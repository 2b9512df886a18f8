"""
How polarised is a chamber?
===========================

The *frustration index* is the least number of links that go against a split into two sides.
It is 0 for two perfect camps. ``frustration_bounds`` proves it.
"""

import matplotlib.pyplot as plt

import nx_signed_projection as nsp

G = nsp.example_assembly()
P = nsp.signed_bipartite_projection(G)

# %%
# Where the lower and the upper bound meet, no partition does better. The assembly is far from
# two camps, and near to three.

most_blocks = [1, 2, 3, 4]
found = [nsp.frustration_bounds(P, max_blocks=most, seed=0) for most in most_blocks]
for most, (lower, upper, _) in zip(most_blocks, found, strict=True):
    print(f"At most {most}: from {lower} to {upper} of {P.number_of_edges():,} links")

# %%
# Who carries the links that even three camps leave frustrated? It is the one who changed sides.

balance = nsp.node_balance(P, found[2].communities)
print(balance.nlargest(3, "frustrated_links")[["unbalanced_triangles", "frustrated_links"]])

figure, (left, right) = plt.subplots(1, 2, figsize=(11, 4.4), layout="constrained")
left.bar_label(left.bar(most_blocks, [own.upper for own in found], color="grey"))
left.set(xlabel="most blocks allowed", ylabel="least frustration", xticks=most_blocks)
nsp.draw_adjacency(P, found[2].communities, ax=right)
plt.show()
