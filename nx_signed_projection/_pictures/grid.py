"""The parts of a matrix picture: cells, borders, coloured strips and names."""

from typing import Any

import numpy as np
from scipy import sparse

from .axes import FEW_NODES, NAME_POINTS, size_in_points
from .style import SIGN_COLOURS, SIGN_NAMES, Colouring

_MOST_PIXELS = 2000
_SPARSE_DENSITY, _SPARSE_PIXELS = 0.02, 400
_STRIP_SHARE = 0.025


def draw_cells(ax: Any, matrix: sparse.csr_array, aspect: str) -> None:
    n_rows, n_columns = matrix.shape
    if n_rows and n_columns:
        extent = -0.5, n_columns - 0.5, n_rows - 0.5, -0.5
        image = _image(matrix.tocoo())
        smoothing = "nearest" if max(image.shape) <= _SPARSE_PIXELS else "antialiased"
        if smoothing != "nearest":  # It would blur the cells of a short side into each other.
            for axis, side in enumerate(image.shape[:2]):
                image = image.repeat(max(1, _MOST_PIXELS // 2 // side), axis)
        ax.imshow(image, extent=extent, aspect=aspect, interpolation=smoothing)


def _image(cells: sparse.coo_array) -> np.ndarray:
    is_sparse = cells.nnz < _SPARSE_DENSITY * cells.shape[0] * cells.shape[1]
    height, width = (min(n, _SPARSE_PIXELS if is_sparse else _MOST_PIXELS) for n in cells.shape)
    y, x = (
        np.arange(n, dtype=np.int64) * side // n
        for n, side in zip(cells.shape, (height, width), strict=True)
    )
    cells_in, pixels = np.outer(np.bincount(y), np.bincount(x)), y[cells.row] * width + x[cells.col]
    shares = {}
    for sign in SIGN_NAMES:
        counts = np.bincount(pixels[cells.data == sign], minlength=cells_in.size)
        shares[sign] = counts.reshape(cells_in.shape) / cells_in
    # Blended in proportion, a lone link would fade to white.
    boost = np.maximum(shares[1] + shares[-1], 1e-12) ** -0.85 if is_sparse else 1
    image = np.ones((height, width, 3), dtype=np.float32)
    for sign, share in shares.items():
        image -= (share * boost)[:, :, None] * (1 - np.array(SIGN_COLOURS[sign]) / 255)
    return image.clip(0, 1)


def draw_borders(ax: Any, row_groups: np.ndarray, column_groups: np.ndarray) -> None:
    """Rule the groups off, except between two that are too small to see."""
    for lines, groups, across in (
        (ax.hlines, row_groups, column_groups),
        (ax.vlines, column_groups, row_groups),
    ):
        starts = np.flatnonzero(np.diff(groups)) + 1
        sizes = np.diff([0, *starts, groups.size])
        borders = starts[np.maximum(sizes[:-1], sizes[1:]) > groups.size / 150] - 0.5
        width = 1 if borders.size < 12 else 0.4
        lines(borders, -0.5, across.size - 0.5, colors="black", linewidths=width)


def draw_strips(ax: Any, strips: list[Colouring], rows: np.ndarray) -> None:
    """Widen the picture to the left by a coloured strip for each way to group the rows."""
    if not strips or not ax.images:
        return
    left, right, bottom, top = ax.images[-1].get_extent()
    width = _STRIP_SHARE * (right - left)
    for number, strip in enumerate(strips):
        colours = np.array(strip.colours, dtype=np.uint8)[rows, None]
        extent = left - width * (number + 1), left - width * (number + 0.2), bottom, top
        ax.imshow(colours, extent=extent, aspect=ax.get_aspect(), interpolation="nearest")
    ax.set_xlim(left - width * len(strips), right)


def name_ticks(
    ax: Any, axis: str, names: list[str], priority: np.ndarray, rotation: float = 0
) -> None:
    """Name every row or column if there is room, and otherwise the best of each stretch."""
    width, height = size_in_points(ax)
    room = min(width, height) if ax.get_aspect() == 1 else width if axis == "x" else 0.8 * height
    line = 1.15 * NAME_POINTS / (np.sin(np.radians(rotation)) if rotation else 1)
    reach = int(len(names) * line / room) if len(names) > FEW_NODES else 0
    is_free, ticks = np.ones(len(names), dtype=bool), []
    for at in np.argsort(-priority, kind="stable").tolist():
        if is_free[at]:
            ticks.append(at)
            is_free[max(0, at - reach) : at + reach + 1] = False
    ticks.sort()
    slant = {"rotation": rotation, "ha": "right", "rotation_mode": "anchor"} if rotation else {}
    slant |= {"va": "center"} if rotation == 90 else {}
    labels = [names[at] for at in ticks]
    getattr(ax, f"set_{axis}ticks")(ticks, labels, fontsize=NAME_POINTS, parse_math=False, **slant)
