"""Short descriptions of a code's matrices, for displays."""

import numpy as np

from snfcss._util.types import Array, Sparse
from snfcss._util.wording import count_with_noun
from snfcss.algebra.sparse import column_weights, row_of_entries

_MOST_ROWS, _MOST_CHARACTERS = 12, 80


def matrix_text(support: Sparse, values: Array) -> str:
    """Give the sizes and weights of a matrix and, if it is small, its values, with . for none."""
    height, width = support.shape
    if height == 0:
        return "no checks"
    rows, columns = _span(np.diff(support.indptr)), _span(column_weights(support))
    lines = [f"{count_with_noun(height, 'check')} of weight {rows}, column weight {columns}"]
    digits = len(str(values.max(initial=0)))
    if height <= _MOST_ROWS and width * (digits + 1) <= _MOST_CHARACTERS:
        cells = np.full(support.shape, ".", dtype=object)
        cells[row_of_entries(support), support.indices] = values
        lines += [" ".join(f"{cell:>{digits}}" for cell in row) for row in cells]
    return "\n".join(lines)


def _span(weights: Array) -> str:
    return " to ".join(map(str, sorted({int(weights.min()), int(weights.max())})))
