"""Statistically validated projection of signed bipartite networks, for NetworkX.

A signed bipartite network joins two kinds of node, such as legislators and bills, by edges whose
``sign`` is +1 or -1. Its projection links two legislators if they agree more, or less, than chance
explains. The method is that of Gallo, Saracco and Squartini (arXiv:2502.08567).

>>> import nx_signed_projection as nsp
>>> G = nsp.example_assembly()
>>> P = nsp.signed_bipartite_projection(G)
>>> [len(side) for side in nsp.frustration_communities(P, seed=0)]
[25, 21, 14]

`bic_communities` is the paper's other search, and `write_gephi` exports the result. Beyond the
paper, `find_camps` finds who is on which side, `find_changes` finds when that changed, and
`write_report` puts it all on a web page. Only the names in ``__all__`` are public.
"""

import lazy_loader as _lazy_loader

__version__ = "0.5.0"

# Names load on first use, so that importing the package and ``--help`` cost next to nothing.
__getattr__, __dir__, __all__ = _lazy_loader.attach_stub(__name__, __file__)
