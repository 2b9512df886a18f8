"""`draw_signature`: one pair's test."""

import math
from collections.abc import Hashable
from typing import TYPE_CHECKING, Any

import numpy as np

from .._support.errors import InputError, type_name
from .._support.text import printable
from .axes import axes

if TYPE_CHECKING:
    from .._nulls.model import NullModel

__all__ = ["draw_signature"]


def draw_signature(model: "NullModel", u: Hashable, v: Hashable, *, ax: Any = None) -> Any:
    """Draw a pair's null distribution of the signature, its Gaussian, and the observed value.

    Needs the ``plot`` extra.

    Parameters
    ----------
    model : NullModel
    u, v : node
        Two of the model's nodes.
    ax : matplotlib.axes.Axes, optional
        Where to draw; a new figure by default.

    Returns
    -------
    matplotlib.axes.Axes

    Examples
    --------
    >>> import numpy as np, nx_signed_projection as nsp
    >>> ax = nsp.draw_signature(nsp.fit_null_model(np.array([[1, -1], [-1, 1]])), 0, 1)
    >>> [text.get_text() for text in ax.get_legend().texts]
    ['exact (BiSCM-FT)', 'Gaussian', 'observed: -2']
    """
    if not hasattr(model, "signature_distribution"):
        raise InputError(f"model must come from fit_null_model, not be a {type_name(model)}.")
    values, chances = model.signature_distribution(u, v)
    observed, mean = model.signature(u, v), float(values @ chances)
    sd = math.sqrt((values - mean) ** 2 @ chances)
    ax = axes(ax)
    shown = chances > 1e-6 * chances.max()
    exact = f"exact ({model.model})"
    keys = [ax.bar(values[shown], chances[shown], width=1.7, color="#9fb8ad", label=exact)]
    if sd > 1e-3:
        x = np.linspace(mean - 5 * sd, mean + 5 * sd, 200)
        # Signatures go in steps of 2, so each bar holds twice the density.
        y = 2 * np.exp(-(((x - mean) / sd) ** 2) / 2) / (sd * math.sqrt(2 * math.pi))
        keys += ax.plot(x, y, color="darkorange", label="Gaussian")
    keys.append(ax.axvline(observed, color="black", linewidth=2, label=f"observed: {observed}"))
    ax.set(xlabel="signature: concordant minus discordant trials", ylabel="probability")
    ax.set_title(printable(f"{u} and {v}: {values.size - 1:,} trials"), parse_math=False)
    ax.legend(handles=keys, fontsize="small")
    return ax
