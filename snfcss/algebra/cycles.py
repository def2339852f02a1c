"""Sparse solutions of A·v = 0, from the cycles among the columns that have at most two entries.

Such a column is an edge between rows. Take a breadth-first forest of these edges, and set one
edge outside it to 1. That leaves a residual in the rows at its two ends. A row's residual is
cancelled by the edge above it, which passes it on to the parent. So the two residuals climb the
tree and meet, which closes a short cycle. If they cancel there, the cycle is a solution.
"""

import numpy as np
from scipy.sparse import csr_array, vstack

from snfcss._util.types import Array, Sparse
from snfcss.algebra.arrays import indptr_from_lengths
from snfcss.algebra.forest import row_forest

# This bounds the memory: a deep forest has long cycles, and there is one for each other edge.
_MAX_ENTRIES = 40_000_000


def cycle_solutions(matrix: Sparse) -> Sparse:
    """Return solutions over the integers, one in each row, for a matrix with entries ±1.

    Where every column is (+1, −1), they are a basis, unless they have tens of millions of
    entries: then the longest are left out.

    >>> cycle_solutions(csr_array([[1, 0, -1], [-1, 1, 0], [0, -1, 1]])).toarray().tolist()
    [[1, 1, 1]]
    """
    width = matrix.shape[1]
    column_weights = np.bincount(matrix.indices, minlength=width)
    # A column with one entry leads to an extra row 0. That is a root, and need not be satisfied.
    has_one_entry = column_weights == 1
    extra_row = csr_array(has_one_entry[None].astype(np.int64))
    augmented = vstack([extra_row, matrix], format="csr")

    is_edge = has_one_entry | (column_weights == 2)
    forest, positions = row_forest(augmented.indptr, augmented.indices, is_edge)
    forest_edges = augmented.indices[positions]
    cancellation = csr_array(
        (-augmented.data[positions], (forest.children, forest_edges)), shape=augmented.shape
    )

    # An empty column counts too: it is a solution on its own.
    closes_cycle = column_weights <= 2
    closes_cycle[forest_edges] = False
    closing_edges = _unit_vectors(np.flatnonzero(closes_cycle), width)
    cycles, residuals = _close_cycles(closing_edges, augmented, cancellation)
    violated_row_counts = np.diff(residuals[:, 1:].indptr)
    return cycles[np.flatnonzero(violated_row_counts == 0)]


def _unit_vectors(columns: Array, width: int) -> Sparse:
    """Return these rows of the identity matrix."""
    ones = np.ones(columns.size, dtype=np.int64)
    return csr_array((ones, columns, indptr_from_lengths(ones)), shape=(columns.size, width))


def _close_cycles(
    closing_edges: Sparse, matrix: Sparse, cancellation: Sparse
) -> tuple[Sparse, Sparse]:
    """Pass the residuals of all closing edges up the forest together, one level at a time.

    Row i of `cancellation` is the change of the edge above row i that cancels a residual 1 there.
    Return the vectors that result and the residuals that they still have, one in each row.
    """
    transposed = matrix.T.tocsr()
    changes = [closing_edges.tocoo()]
    residuals = closing_edges @ transposed
    entry_count = 0
    while True:
        change = residuals @ cancellation
        entry_count += change.nnz
        if not change.nnz or entry_count > _MAX_ENTRIES:
            break
        changes.append(change.tocoo())
        residuals = residuals + change @ transposed

    entries = np.concatenate([change.data for change in changes])
    rows = np.concatenate([change.row for change in changes])
    columns = np.concatenate([change.col for change in changes])
    cycles = csr_array((entries, (rows, columns)), shape=closing_edges.shape)
    cycles.eliminate_zeros()
    return cycles, residuals
