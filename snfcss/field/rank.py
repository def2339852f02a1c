"""The rank of a sparse matrix over GF(2^m): sparse pivots, then a dense finish."""

import numpy as np

from snfcss._runtime import progress
from snfcss._util.types import Array, Sparse
from snfcss.algebra.arrays import split_into_batches
from snfcss.algebra.sparse import row_of_entries
from snfcss.field.arithmetic import Arithmetic, TableArithmetic
from snfcss.field.dense_rank import dense_rank, stacked_ranks
from snfcss.field.sparse_elimination import Entries

_LARGEST_STACKED_WORK = 20_000_000
_STACK_ENTRIES = 1 << 21


def rank(support: Sparse, elements: Array, field: Arithmetic) -> int:
    """Return the rank of the matrix with these nonzero `elements` on a CSR `support`."""
    rest, found = Entries(support, elements, field), 0
    with progress.task("rank", support.shape[0]) as advance:
        while rest.elements.size and (pivots := rest.contract() or rest.take_round()):
            found += pivots
            advance(pivots)
    if not rest.elements.size:
        return found
    places, _, shape = rest.dense_places()
    dense = np.full(shape, field.zero[0], dtype=rest.elements.dtype)
    dense[places] = rest.elements
    return found + dense_rank(dense, field)


def ranks(support: Sparse, elements: Array, field: Arithmetic) -> Array:
    """Return the rank for each row of `elements`. Small matrices are eliminated many at once."""
    height, width = support.shape
    if not isinstance(field, TableArithmetic) or height**2 * width > _LARGEST_STACKED_WORK:
        return np.array([rank(support, row, field) for row in elements])
    found, count = [], max(1, _STACK_ENTRIES // max(1, height * width))
    for piece in split_into_batches(elements, count):
        stack = np.zeros((len(piece), height, width), dtype=elements.dtype)
        stack[:, row_of_entries(support), support.indices] = piece
        found.append(stacked_ranks(stack, field))
    return np.concatenate(found)
