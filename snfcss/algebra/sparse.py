"""Small questions about sparse matrices, answered in little memory."""

from typing import Any

import numpy as np
from scipy.sparse import csr_array, issparse

from snfcss._util.types import Array, Sparse
from snfcss.algebra.arrays import indptr_from_lengths

# `np.bincount` copies its input to int64. In batches of this size, the copy takes 32 MiB.
_BATCH_ENTRIES = 1 << 22


def as_csr_or_coo(matrix: Any) -> Any:
    """Return a SciPy matrix as CSR or COO, whose `data` lists the entries. Neither is copied."""
    return matrix if matrix.format == "csr" else matrix.tocoo(copy=False)


def column_weights(matrix: Any) -> Array:
    """Count the nonzeros in each column of a numeric NumPy or SciPy matrix."""
    if not issparse(matrix):
        return np.asarray(np.count_nonzero(matrix, axis=0))
    sparse = as_csr_or_coo(matrix)
    entry_columns = sparse.indices if sparse.format == "csr" else sparse.col
    weights = np.zeros(sparse.shape[1], dtype=np.int64)
    for start in range(0, entry_columns.size, _BATCH_ENTRIES):
        batch = slice(start, start + _BATCH_ENTRIES)
        columns = entry_columns[batch]
        is_nonzero = sparse.data[batch] != 0
        if not is_nonzero.all():
            columns = columns[is_nonzero]
        weights += np.bincount(columns, minlength=weights.size)
    return weights


def row_of_entries(matrix: Sparse) -> Array:
    """Return the row of each stored entry."""
    rows = np.arange(matrix.shape[0], dtype=matrix.indices.dtype)
    return np.repeat(rows, np.diff(matrix.indptr))


def keep_entries(matrix: Sparse, kept: Array) -> Sparse:
    """Return a matrix of the same shape, with only the stored entries that `kept` marks."""
    entries = matrix.data[kept]
    indices = matrix.indices[kept]
    # Each row now starts after the kept ones of the entries that were before it.
    indptr = indptr_from_lengths(kept)[matrix.indptr]
    return csr_array((entries, indices, indptr), shape=matrix.shape)
