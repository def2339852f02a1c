"""The rank of a sparse matrix over a field, which gives the k of a code.

Sparse elimination takes pivots for as long as the matrix stays sparse, and dense elimination
finishes what is left. Both use only NumPy, so finding k never has to wait for a compiler.

A matrix is given as a CSR `support`, of which only the pattern is read, and its nonzero `elements`
in the order of that pattern.
"""

import numpy as np

from snfcss._runtime import progress
from snfcss._util.types import Array, Sparse
from snfcss.algebra.arrays import split_into_batches
from snfcss.algebra.sparse import row_of_entries
from snfcss.field.arithmetic import Arithmetic, TableArithmetic
from snfcss.field.dense_rank import dense_rank, stacked_ranks
from snfcss.field.sparse_elimination import SparseElimination

# Past so many dense steps for each matrix, sparse elimination is quicker, even one at a time.
_LARGEST_STACKED_WORK = 20_000_000
# The entries of one stack: enough to spread the cost of NumPy's calls, in a few megabytes.
_STACK_ENTRIES = 1 << 21


def rank(support: Sparse, elements: Array, field: Arithmetic) -> int:
    """Return the rank of the matrix with these nonzero `elements` on a CSR `support`."""
    elimination = SparseElimination(support, elements, field)
    sparse_rank = 0
    with progress.task("rank", support.shape[0]) as advance:
        while not elimination.is_finished:
            pivot_count = elimination.contract_forest() or elimination.eliminate_round()
            if pivot_count == 0:
                break
            sparse_rank += pivot_count
            advance(pivot_count)
    if elimination.is_finished:
        return sparse_rank

    layout = elimination.dense_layout()
    remainder = np.full(layout.shape, field.zero[0], dtype=elimination.elements.dtype)
    remainder[layout.rows, layout.columns] = elimination.elements
    return sparse_rank + dense_rank(remainder, field)


def ranks(support: Sparse, elements: Array, field: Arithmetic) -> Array:
    """Return the ranks of many matrices on one support, one for each row of `elements`.

    Small matrices over a small field are made dense, and eliminated many at once.
    """
    height, width = support.shape
    dense_work = height**2 * width
    if not isinstance(field, TableArithmetic) or dense_work > _LARGEST_STACKED_WORK:
        return np.array([rank(support, matrix_elements, field) for matrix_elements in elements])

    area = max(1, height * width)
    matrices_per_stack = max(1, _STACK_ENTRIES // area)
    ranks_by_stack = []
    for batch in split_into_batches(elements, matrices_per_stack):
        stack = np.zeros((len(batch), height, width), dtype=elements.dtype)
        stack[:, row_of_entries(support), support.indices] = batch
        ranks_by_stack.append(stacked_ranks(stack, field))
    return np.concatenate(ranks_by_stack)
