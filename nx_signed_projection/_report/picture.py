"""The commands' picture: the links beside the votes, or beside their own matrix."""

import warnings
from pathlib import Path
from typing import Any

from .._pictures.matrices import adjacency_panel, biadjacency_panel
from .._pictures.network import network_panel
from .._support.atomic import replacing
from .._support.errors import warn
from .result import Result


def write_picture(result: Result, path: Path) -> None:
    with warnings.catch_warnings(record=True) as said, replacing(path) as [draft]:
        warnings.simplefilter("always")
        _figure(result).savefig(draft, dpi=130)
    # Matplotlib warns of each character that its font lacks, every time it measures the text.
    messages = {str(own.message): own for own in said}
    about_font = [text for text in messages if "missing from" in text or "natively" in text]
    if about_font:
        warn(f"The font lacks some characters of the names, which {path} shows as boxes.")
    for text, own in messages.items():
        if text not in about_font:
            warnings.warn_explicit(own.message, own.category, own.filename, own.lineno)


def _figure(result: Result) -> Any:
    from matplotlib.figure import Figure  # Without pyplot, no display is needed.

    P, communities, votes = result.links, result.communities, result.votes
    strip = result.make_up_by or result.color_by
    is_aside = strip != result.color_by
    figure = Figure(figsize=(14, 6.4 if votes else 5.6), layout="constrained")
    if votes and not P.number_of_edges():
        title = "The votes" if len(votes.numbers) > 1 else "No links and no camps: the votes"
        biadjacency_panel(votes, figure.subplots(), strip, is_aside).set_title(title)
        return figure
    halves: Any = figure.subfigures(1, 2, width_ratios=(1, 1.2))
    left, right = (half.subplots() for half in halves)
    network_panel(P, communities, None, left, "sign", result.color_by, result.word)
    left.set_title("The links")
    if votes:
        biadjacency_panel(votes, right, strip, is_aside).set_title("The votes")
    else:
        adjacency_panel(P, communities, right, "sign", strip, result.word, is_aside)
        right.set_title("The links as a matrix")
    return figure
