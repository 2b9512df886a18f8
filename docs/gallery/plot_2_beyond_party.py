"""
Who sides with whom beyond party?
=================================

In a parliament, nearly every link only says whether two members share a party. Tell the model the
parties, and what is left are the links that they do not explain. This script goes from a CSV file
to a figure and a methods paragraph.
"""

import textwrap

import matplotlib.pyplot as plt
import networkx as nx
import pandas as pd

import nx_signed_projection as nsp

# %%
# First make a file to practise on. It has a row for each vote, as yours may. One member changed
# party, and each row has the party at the time.

assembly = nsp.example_assembly(caucus=True)
rows = [
    (member, assembly.nodes[member]["party"], bill, assembly.nodes[bill]["date"], sign)
    for member, bill, sign in assembly.edges(data="sign")
]
table = pd.DataFrame(rows, columns=["member", "party", "bill", "date", "vote"])
table.loc[(table.member == "Ada Amberwhistle") & (table.date >= "2022-06-07"), "party"] = "Right"
table.to_csv("votes.csv", index=False)
print(table.head(3))

# %%
# Read it. The party is kept, and a member counts where they sat at each vote. The votes may also
# be "yes" and "no"; list other words with ``positive=``, ``negative=`` and ``neutral=``. If the
# parties are in another file, pass that as ``members=``. For a file with a column for each bill,
# use `nx_signed_projection.read_signed_matrix`, with ``transpose=True`` if the columns are members.

G = nsp.read_signed_edgelist("votes.csv", node="member", item="bill", value="vote")
everything = nsp.signed_bipartite_projection(G)
beyond = nsp.signed_bipartite_projection(G, given="party")
print(f"{everything.number_of_edges():,} links, and {beyond.number_of_edges()} beyond party")

# %%
# ``excess_agreement`` is a link's size: the share of the bills on which the two agree, less the
# share that their parties explain. A negative link joins two who agree less than that.

links = nx.to_pandas_edgelist(beyond).sort_values("excess_agreement", ascending=False)
print(links[["source", "target", "agreement", "excess_agreement"]].head(5).round(2))

# %%
# Six members of three parties vote together on transport, and the second picture finds them.
# The ``palette`` gives each party one colour in both.

colours = {"color_by": "party", "palette": {"Left": "orange", "Right": "purple", "Rural": "green"}}
figure, (left, right) = plt.subplots(1, 2, figsize=(13, 4.8), layout="constrained")
nsp.draw_network(everything, ax=left, labels=False, **colours).set_title("All links")
nsp.draw_network(beyond, ax=right, **colours).set_title("The links beyond party")
figure.savefig("beyond_party.png", dpi=110)
plt.show()

# %%
# On real votes, one rebel is often linked to most of another party, and all those links say the
# same thing. So count the members who are linked, and not the links. All who are labelled
# "Independent" count as one party; blank that label to let each stand alone.
# :doc:`/docs/choosing` has the other limits.
#
# The settings give a paragraph for your methods section. A projection does not hold the votes, so
# add how many there were, and that abstentions and absences count as no vote.

print(textwrap.fill(nsp.methods_text(beyond), 90))
