"""Sparse solutions of A·v = 0, from the cycles among the columns that have at most two entries."""

import numpy as np
from scipy.sparse import csr_array, vstack

from snfcss._util.types import Sparse
from snfcss.algebra.arrays import indptr_from_lengths
from snfcss.algebra.forest import row_forest

_MOST_ENTRIES = 40_000_000


def cycle_solutions(matrix: Sparse) -> Sparse:
    """Return solutions over the integers, one in each row, for a matrix with entries ±1.

    Such columns are edges between rows. Each edge outside a breadth-first forest closes a short
    cycle, which is a solution if its signs agree. Where every column is (+1, −1), they are a basis,
    unless they have tens of millions of entries: then the longest are left out.

    >>> cycle_solutions(csr_array([[1, 0, -1], [-1, 1, 0], [0, -1, 1]])).toarray().tolist()
    [[1, 1, 1]]
    """
    heights = np.bincount(matrix.indices, minlength=matrix.shape[1])
    # A column with one entry leads to an extra row. That is a root, and need not be satisfied.
    whole = vstack([csr_array((heights == 1)[None].astype(np.int64)), matrix], format="csr")
    forest, positions = row_forest(whole.indptr, whole.indices, (heights == 1) | (heights == 2))
    edges, transposed = whole.indices[positions], whole.T.tocsr()
    upwards = csr_array((-whole.data[positions], (forest.children, edges)), shape=whole.shape)
    closes = heights <= 2
    closes[edges] = False
    starts = np.flatnonzero(closes)
    ones = np.ones(starts.size, dtype=np.int64)
    step = csr_array(
        (ones, starts, indptr_from_lengths(ones)), shape=(starts.size, matrix.shape[1])
    )
    steps, errors, entries = [step.tocoo()], step @ transposed, 0
    while (step := errors @ upwards).nnz and (entries := entries + step.nnz) <= _MOST_ENTRIES:
        steps.append(step.tocoo())
        errors = errors + step @ transposed
    data, *places = map(np.concatenate, zip(*((s.data, *s.coords) for s in steps), strict=True))
    solutions = csr_array((data, (places[0], places[1])), shape=step.shape)
    solutions.eliminate_zeros()
    return solutions[np.flatnonzero(np.diff(errors[:, 1:].indptr) == 0)]
