"""
When did the coalition change?
==============================

If the bills have dates, ``find_changes`` tells when groups changed partners, and who changed sides.
"""

import matplotlib.pyplot as plt

import nx_signed_projection as nsp

G = nsp.example_assembly()
changes = nsp.find_changes(G, seed=0)
print(changes)
nsp.draw_changes(changes)
plt.show()

# %%
# Each period has a network of its own. With one layout for both, only the links differ.

pos = nsp.signed_layout(nsp.signed_bipartite_projection(G))
periods = nsp.split_by_period(G, changes.periods)
figure, panels = plt.subplots(1, len(periods), figsize=(11, 4.4), layout="constrained")
for ax, (period, votes) in zip(panels, periods.items(), strict=True):
    P = nsp.signed_bipartite_projection(votes)
    nsp.draw_network(P, pos=pos, ax=ax, color_by="party", labels=False)
    ax.set_title(f"From {period.left:%Y-%m-%d}")
plt.show()
