"""Draw a sparse matrix as an image whose size does not grow with the matrix.

A large matrix is cut into square blocks, and each block becomes one cell of the image. The cell
shows one nonzero entry of its block, if there is any. An average would fade to white instead.
"""

import math
from typing import Any

import numpy as np

from snfcss._util.types import Array, Sparse
from snfcss.algebra.sparse import row_of_entries

IMAGE_WIDTH = 8.0
"""The width of a matrix, in inches."""
# Room for the label of the vertical axis, in inches.
_LEAST_IMAGE_HEIGHT = 1.0
# Across that width, so that a lone entry is at least two pixels wide.
_MOST_CELLS = 400
# An image is wider than it may be high, so a row counts for more than a column.
_ROW_WEIGHT = 1.4


def image_height(shape: tuple[int, int], *, most: float) -> float:
    """Return the height in inches that makes the cells square, as far as the bounds allow."""
    row_count, column_count = shape
    square_height = IMAGE_WIDTH * row_count / max(1, column_count)
    return min(most, max(_LEAST_IMAGE_HEIGHT, square_height))


def block_note(*shapes: tuple[int, int]) -> str:
    """Return the words for an axis label that give the size of the blocks, or "" without blocks."""
    side = max(map(_block_side, shapes))
    return f" (a cell is a block of up to {side:,} × {side:,})" if side > 1 else ""


def draw_sparse_matrix(
    axes: Any,
    support: Sparse,
    shades: Array,
    colour_map: Any,
    shade_range: tuple[float, float],
    order: Array | slice = slice(None),
) -> Any:
    """Draw a matrix on axes that count its rows and columns, and return the image.

    Args:
        axes: Where to draw.
        support: The places of the entries. Everything else stays white.
        shades: A number for each entry, in CSR order.
        colour_map: Turns a shade into a colour.
        shade_range: The shades at the two ends of the colour map.
        order: The order in which the entries are drawn. A block shows its last.
    """
    row_count, column_count = support.shape
    side = _block_side(support.shape)
    block_rows = max(1, math.ceil(row_count / side))
    block_columns = max(1, math.ceil(column_count / side))
    cells = np.full((block_rows, block_columns), np.nan)
    cell_rows = row_of_entries(support)[order] // side
    cell_columns = support.indices[order] // side
    cells[cell_rows, cell_columns] = shades[order].astype(float)

    # An entry is centred on its indices, so its edges lie at halves. Row 0 is at the top.
    extent = (-0.5, side * block_columns - 0.5, side * block_rows - 0.5, -0.5)
    image = axes.imshow(cells, colour_map, aspect="auto", interpolation="nearest", extent=extent)
    image.set_clim(shade_range)
    axes.set_xlim(-0.5, max(1, column_count) - 0.5)
    axes.set_ylim(max(1, row_count) - 0.5, -0.5)
    for axis in (axes.xaxis, axes.yaxis):
        axis.get_major_locator().set_params(integer=True, min_n_ticks=1)
        axis.set_major_formatter("{x:,.0f}")
    return image


def _block_side(shape: tuple[int, int]) -> int:
    """Return the side of the block of entries that one cell stands for."""
    row_count, column_count = shape
    longer_side = max(column_count, _ROW_WEIGHT * row_count)
    return max(1, math.ceil(longer_side / _MOST_CELLS))
