"""Statistically validated projection of signed bipartite networks, for NetworkX.

Start with `find_camps` or `signed_bipartite_projection`.
Only the names in ``__all__`` are public.
"""

import lazy_loader as _lazy_loader

__version__ = "0.3.0"

# Names load on first use, so that importing the package and ``--help`` cost next to nothing.
__getattr__, __dir__, __all__ = _lazy_loader.attach_stub(__name__, __file__)
