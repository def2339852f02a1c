"""Parts of a matrix that remember which of its rows and columns they are.

Elimination shrinks a `Remainder` step by step. The last one is the core, and falls into
connected `Block`s that can be solved one at a time.
"""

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
    """A connected part of the core, which shares no row or column with any other.

    Attributes:
        rows: For each row of the block, its number in the input.
        columns: For each column of the block, its number in the input.
        matrix: The block's entries.
    """

    rows: Array
    columns: Array
    matrix: Sparse | Array

    def to_dense(self) -> Array:
        """Return the entries as a dense array, in the narrowest signed type that holds them."""
        height, width = self.matrix.shape
        limits.DENSE_ENTRIES.check(height * width, f"the {height:,} × {width:,} dense core")
        if isinstance(self.matrix, np.ndarray):
            return self.matrix
        # A signed type that holds −1 − x holds both x and −x.
        dtype = np.min_scalar_type(-1 - largest_magnitude(self.matrix.data))
        return np.asarray(self.matrix.astype(dtype).toarray())


class Remainder:
    """What is still to be eliminated: a sparse matrix without its empty rows and columns.

    The constructor takes a matrix that may have empty ones, and drops them with their numbers.

    Attributes:
        matrix: The entries, in CSR form.
        rows: For each row, its number in the input.
        columns: For each column, its number in the input.
        column_weights: How many entries each column has.
    """

    def __init__(self, matrix: Sparse, rows: Array, columns: Array) -> None:
        column_weights = np.bincount(matrix.indices, minlength=columns.size)
        is_nonempty_column = column_weights > 0
        nonempty_rows = np.flatnonzero(matrix.indptr[1:] > matrix.indptr[:-1])
        self.rows = rows[nonempty_rows]
        self.columns = columns[is_nonempty_column]
        self.column_weights = column_weights[is_nonempty_column]

        indptr = np.zeros(nonempty_rows.size + 1, dtype=np.int32)
        indptr[1:] = matrix.indptr[1:][nonempty_rows]
        indices = matrix.indices
        if not is_nonempty_column.all():
            indices = positions_among_kept(is_nonempty_column).take(indices)
        shape = (self.rows.size, self.columns.size)
        self.matrix: Sparse = csr_array((matrix.data, indices, indptr), shape=shape)

    def blocks(self) -> Iterator[Block]:
        """Split into connected parts, in the order of their first rows."""
        if not self.matrix.nnz:
            return
        first_rows = self._first_connected_rows()
        if not first_rows.any():
            yield Block(self.rows, self.columns, self.matrix)
            return

        entry_rows = row_of_entries(self.matrix)
        entries_by_block = np.argsort(first_rows[entry_rows], kind="stable")
        block_starts = run_starts(first_rows[entry_rows][entries_by_block])
        for positions in np.split(entries_by_block, block_starts[1:]):
            rows, i = np.unique(entry_rows[positions], return_inverse=True)
            columns, j = np.unique(self.matrix.indices[positions], return_inverse=True)
            matrix = csr_array((self.matrix.data[positions], (i, j)))
            yield Block(self.rows[rows], self.columns[columns], matrix)

    def _first_connected_rows(self) -> Array:
        """Return, for each row, the first row of its block."""
        height, width = self.matrix.shape
        # The graph has a node for each row, then one for each column, and an edge for each entry.
        indptr = np.pad(self.matrix.indptr, (0, width), mode="edge")
        graph = graphs.adjacency_matrix(indptr, height + self.matrix.indices)
        return graphs.components(graph)[:height]
