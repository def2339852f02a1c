"""Small questions about sparse matrices, answered in little memory."""

from typing import Any

import numpy as np
from scipy.sparse import csr_array, issparse

from snfcss._util.types import Array, Sparse
from snfcss.algebra.arrays import indptr_from_lengths

_PIECE = 1 << 22


def as_csr_or_coo(matrix: Any) -> Any:
    """Return a SciPy matrix as CSR or COO, whose `data` lists the entries. Neither is copied."""
    return matrix if matrix.format == "csr" else matrix.tocoo(copy=False)


def column_weights(matrix: Any) -> Array:
    """Count the nonzeros in each column of a numeric NumPy or SciPy matrix, in little memory."""
    if not issparse(matrix):
        return np.asarray(np.count_nonzero(matrix, axis=0))
    entries = as_csr_or_coo(matrix)
    columns = entries.indices if entries.format == "csr" else entries.col
    weights = np.zeros(entries.shape[1], dtype=np.int64)
    for piece in (slice(start, start + _PIECE) for start in range(0, columns.size, _PIECE)):
        is_nonzero = entries.data[piece] != 0
        found = columns[piece] if is_nonzero.all() else columns[piece][is_nonzero]
        weights += np.bincount(found, minlength=weights.size)
    return weights


def row_of_entries(matrix: Sparse) -> Array:
    """Return the row of each stored entry."""
    rows = np.arange(matrix.shape[0], dtype=matrix.indices.dtype)
    return np.repeat(rows, np.diff(matrix.indptr))


def kept_entries(matrix: Sparse, kept: Array) -> Sparse:
    """Return the matrix with only the marked ones of its stored entries."""
    parts = matrix.data[kept], matrix.indices[kept], indptr_from_lengths(kept)[matrix.indptr]
    return csr_array(parts, shape=matrix.shape)
