"""Statistically validated projection of signed bipartite networks, for NetworkX.

Start with `signed_bipartite_projection`. Only the names in ``__all__`` are public.
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING as _TYPE_CHECKING

__version__ = "0.1.0"

_MODULES = {
    "_communities.detect": ("bic_communities", "frustration_communities"),
    "_communities.scores": ("frustration", "ssbm_bic"),
    "_communities.summary": ("BlockSummary", "block_summary"),
    "_communities.compare": ("compare_partitions",),
    "_errors": (
        "FitError",
        "InputError",
        "OptimalityError",
        "SignedProjectionWarning",
        "TooLargeError",
    ),
    "_generators": ("signed_bipartite_block_model",),
    "_nulls.model": ("NullModel", "fit_null_model"),
    "_projection.all_pairs": ("PairTests", "pair_tests"),
    "_projection.links": ("ProjectionLinks",),
    "_projection.project": ("signed_bipartite_projection", "signed_projection_links"),
}

__all__ = sorted(name for names in _MODULES.values() for name in names)


def __getattr__(name):
    for module, names in _MODULES.items():
        if name in names:
            return getattr(_import_module(f".{module}", __name__), name)
    raise AttributeError(name)
