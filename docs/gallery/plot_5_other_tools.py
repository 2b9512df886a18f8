"""
How do I go on in NetworkX, igraph and Gephi?
=============================================

A projection is a plain ``networkx.Graph``. Other tools ignore ``sign``, and would count a foe as
a friend, so give them one sign at a time.
"""

import igraph
import matplotlib.pyplot as plt
import networkx as nx

import nx_signed_projection as nsp

P = nsp.signed_bipartite_projection(nsp.example_assembly())
allies = P.edge_subgraph((u, v) for u, v, sign in P.edges(data="sign") if sign > 0)

# %%
# In NetworkX: who is the bridge between groups of allies?

bridging = nx.betweenness_centrality(allies)
print(max(bridging, key=bridging.get))

sizes = [40 + 1500 * bridging[node] for node in allies]
pos = nx.spring_layout(allies, weight="excess_agreement", seed=0)
nx.draw(allies, pos, node_size=sizes, node_color="orange", edge_color="lightgrey")
plt.show()

# %%
# In igraph. This package also takes an igraph graph wherever it takes one from NetworkX.

graph = igraph.Graph.from_networkx(P)
print(graph.ecount(), [len(own) for own in nsp.modularity_communities(graph, seed=0)])

# %%
# For Gephi, the file has positions, colours and every attribute, your own too. Gephi's importer has
# been run on such files, and its desktop has not.

nx.set_node_attributes(P, bridging, "bridging")
nsp.write_gephi(P, "assembly.gexf", communities=nsp.modularity_communities(P, seed=0))
