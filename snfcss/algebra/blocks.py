"""Parts of a matrix that remember the numbers of their rows and columns."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array

from snfcss._util import limits
from snfcss._util.types import Array, Sparse
from snfcss.algebra import graphs
from snfcss.algebra.arrays import positions_among_kept, run_starts
from snfcss.algebra.integers import largest_magnitude
from snfcss.algebra.sparse import row_of_entries


@dataclass(frozen=True)
class Block:
    """A connected part of the core."""

    rows: Array
    columns: Array
    entries: Sparse | Array

    def dense(self) -> Array:
        """Return the entries as a dense array, in the narrowest signed type that holds them."""
        height, width = self.entries.shape
        limits.DENSE_ENTRIES.check(height * width, f"the {height:,} × {width:,} dense core")
        if isinstance(self.entries, np.ndarray):
            return self.entries
        narrowest = np.min_scalar_type(-1 - largest_magnitude(self.entries.data))
        return np.asarray(self.entries.astype(narrowest).toarray())


class Remainder:
    """What is still to be eliminated: a sparse matrix without its empty rows and columns."""

    def __init__(self, matrix: Sparse, rows: Array, columns: Array) -> None:
        heights = np.bincount(matrix.indices, minlength=columns.size)
        filled, used = np.flatnonzero(matrix.indptr[1:] > matrix.indptr[:-1]), heights > 0
        self.rows, self.columns, self.heights = rows[filled], columns[used], heights[used]
        indptr = np.zeros(filled.size + 1, dtype=np.int32)
        indptr[1:] = matrix.indptr[1:][filled]
        indices = matrix.indices if used.all() else positions_among_kept(used).take(matrix.indices)
        shape = self.rows.size, self.columns.size
        self.matrix: Sparse = csr_array((matrix.data, indices, indptr), shape=shape)

    def blocks(self) -> Iterator[Block]:
        """Split into connected parts, in the order of their first rows."""
        core = self.matrix
        if not core.nnz:
            return
        indptr = np.pad(core.indptr, (0, core.shape[1]), mode="edge")
        labels = graphs.components(graphs.adjacency_matrix(indptr, core.shape[0] + core.indices))
        if not labels.any():
            yield Block(self.rows, self.columns, core)
            return
        entry_rows = row_of_entries(core)
        order = np.argsort(labels[entry_rows], kind="stable")
        for part in np.split(order, run_starts(labels[entry_rows][order])[1:]):
            rows, i = np.unique(entry_rows[part], return_inverse=True)
            columns, j = np.unique(core.indices[part], return_inverse=True)
            entries = csr_array((core.data[part], (i, j)))
            yield Block(self.rows[rows], self.columns[columns], entries)
