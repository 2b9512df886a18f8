"""
Which groups are there in a survey?
===================================

In a survey, two people share too few answers to prove a link. ``find_camps`` pools all pairs, and
so still finds the groups. Here 300 people each answer about half of 24 statements.
"""

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

import nx_signed_projection as nsp

rng = np.random.default_rng(0)
views = rng.choice([0.1, 0.5, 0.9], (3, 24))  # Each group's chance to agree with each statement
group = rng.choice(3, 300, p=[0.5, 0.3, 0.2])
answers = np.where(rng.random((300, 24)) < views[group], 1, -1) * (rng.random((300, 24)) < 0.5)
table = pd.DataFrame(answers).add_prefix("Statement ")

# %%
# A table of 1, -1 and 0 can be passed as it is. ``min_ties`` leaves out those who hardly answered.

camps = nsp.find_camps(table, min_ties=5, seed=0)
print(camps.to_pandas().head(3).round(2))
print(nsp.item_summary(table, camps.communities())[["label", "division"]].head(3).round(2))

# %%
# Each row of the picture is a person, and each column a statement.

nsp.draw_biadjacency(table, camps)
plt.show()
