"""Axes and legends."""

from typing import Any

from .._support.errors import import_extra
from .._support.text import shortened
from .style import Colour, Colouring, hex_colour

FEW_NODES = 40
"""Up to so many, every node is drawn and named. Above, isolated ones are only counted."""
NAME_POINTS = 7

_MOST_GROUPS_LISTED = 12


def axes(ax: Any) -> Any:
    if ax is None:
        pyplot = import_extra("matplotlib.pyplot", "plot", "Drawing")
        return pyplot.subplots(figsize=(8.5, 6.5), layout="constrained")[1]
    return ax


def size_in_points(ax: Any) -> tuple[float, float]:
    """The width and height that the axes are likely to keep beside their legend and labels."""
    width, height = ax.get_position(original=True).size * ax.figure.bbox.size * 72 / ax.figure.dpi
    return 0.85 * width, 0.9 * height


def key(label: str, marker: str = "", fill: Colour = (255, 255, 255)) -> Any:
    from matplotlib.lines import Line2D

    colour = hex_colour(fill)
    edge, width = (colour, 2.0) if marker == "_" else ("grey", 0.5)
    return Line2D([], [], ls="", label=label, marker=marker, ms=9, mfc=colour, mec=edge, mew=width)


def group_keys(colouring: Colouring) -> list[Any]:
    groups = [group for group in colouring.groups if group.name and group.size]
    keys = [
        key(f"{shortened(own.name, 40)} ({own.size:,})", "o", own.colour(colouring.palette))
        for own in groups[:_MOST_GROUPS_LISTED]
    ]
    return keys + [key(f"and {len(groups) - len(keys):,} more")] * (len(groups) > len(keys))


def legend(ax: Any, keys: list[Any], corner: tuple[float, float] = (1, 1)) -> None:
    box = ax.legend(
        handles=keys, loc="upper left", bbox_to_anchor=corner, frameon=False, fontsize="small"
    )
    for text in box.texts:
        text.set_parse_math(False)
