"""`draw_changes`: the blocs' agreement over time."""

import textwrap
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from .._support.errors import InputError, type_name
from .._support.text import shortened
from .axes import axes, legend
from .style import checked_palette, community_colour, hex_colour

if TYPE_CHECKING:
    from .._changes.result import Changes

__all__ = ["draw_changes"]

_MARKERS = "os^Dvx"


def draw_changes(
    changes: "Changes", *, ax: Any = None, palette: Mapping[Any, Any] | None = None
) -> Any:
    """Draw how often pairs of blocs took the same side over time, and mark the changes.

    Dashed lines are realignments, and triangles on the time axis are switches. Up to six pairs are
    drawn: those that changed, or else the largest. With two blocs only, each line is a mover's
    agreement with the bloc that they moved toward. Needs the ``plot`` extra.

    Parameters
    ----------
    changes : Changes
        From `find_changes`.
    ax : matplotlib.axes.Axes, optional
        Where to draw; a new figure by default.
    palette : dict, optional
        Matplotlib colours for the lines, each under its text in the legend.

    Returns
    -------
    matplotlib.axes.Axes

    Examples
    --------
    >>> import numpy as np, nx_signed_projection as nsp
    >>> votes = np.array([[1, -1] * 60] * 6 + [[-1, 1] * 60] * 6)
    >>> votes[0, 70:] *= -1
    >>> ax = nsp.draw_changes(nsp.find_changes(votes, time=range(120), seed=0))
    >>> ax.get_ylabel()
    'same side, % of contested votes'
    """
    from .._changes.courses import Courses
    from .._changes.moves import SWITCH
    from .._changes.result import Changes

    if not isinstance(changes, Changes):
        raise InputError(f"changes must be what find_changes returned, not {type_name(changes)}.")
    ax, story = axes(ax), changes._story
    courses, times = Courses(story), story.timeline.history.days
    keys, colours = [], checked_palette(palette)
    for number, (label, shares) in enumerate(courses.lines):
        is_known = np.isfinite(shares)
        colour = colours.get(shortened(label, 90), community_colour(number))
        style = {"color": hex_colour(colour), "marker": _MARKERS[number], "ms": 4}
        keys += ax.plot(
            times[courses.days[is_known]],
            100 * shares[is_known],
            label=shortened(label, 90),
            **style,
        )
    marks = [
        ax.axvline(times[day], color="black", ls="--", lw=1, label="realignment")
        for day in story.realigned_on
    ]
    keys += marks[:1]
    if days := [move.day for move in story.moves if move.kind == SWITCH]:
        keys += ax.plot(times[days], [-2] * len(days), "k^", label="switch")
    ax.set(ylim=(-5, 103), ylabel="same side, % of contested votes")
    ax.set_title(textwrap.fill(story.headline, 80), fontsize="medium", parse_math=False)
    ax.set_xlim(times[0], times[-1] if times.size > 1 else times[0] + 1)
    if story.timeline.has_dates:
        from matplotlib.dates import ConciseDateFormatter

        ax.xaxis.set_major_formatter(ConciseDateFormatter(ax.xaxis.get_major_locator()))
    else:
        ax.ticklabel_format(axis="x", useOffset=False)
    if keys:
        legend(ax, keys, corner=(0, -0.07))
    return ax
