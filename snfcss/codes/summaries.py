"""Short descriptions of a code's matrices, for displays."""

import numpy as np

from snfcss._util.types import Array, Sparse
from snfcss._util.wording import count_with_noun
from snfcss.algebra.sparse import column_weights, row_of_entries

# The entries of a matrix are shown only if two such matrices fit a terminal.
_MOST_ROWS_SHOWN = 12
_MOST_CHARACTERS_IN_ROW = 80


def matrix_text(support: Sparse, values: Array) -> str:
    """Give the size and the weights of a matrix and, if it is small, its values."""
    height, width = support.shape
    if height == 0:
        return "no checks"
    row_weight = _range_text(np.diff(support.indptr))
    column_weight = _range_text(column_weights(support))
    checks = count_with_noun(height, "check")
    lines = [f"{checks} of weight {row_weight}, column weight {column_weight}"]
    cell_width = len(str(values.max(initial=0)))
    if height <= _MOST_ROWS_SHOWN and width * (cell_width + 1) <= _MOST_CHARACTERS_IN_ROW:
        lines += _table_lines(support, values, cell_width)
    return "\n".join(lines)


def _table_lines(support: Sparse, values: Array, cell_width: int) -> list[str]:
    """Return a line for each row, with a dot in each cell that is outside the support."""
    cells = np.full(support.shape, ".", dtype=object)
    cells[row_of_entries(support), support.indices] = values
    return [" ".join(f"{cell:>{cell_width}}" for cell in row) for row in cells]


def _range_text(weights: Array) -> str:
    """Return a text such as "2 to 4", or just "4" if all the weights are equal."""
    least = int(weights.min())
    greatest = int(weights.max())
    return str(least) if least == greatest else f"{least} to {greatest}"
