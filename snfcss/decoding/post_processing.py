"""Ordered statistics decoding of order 0 over GF(q), for where belief propagation stalls.

The hard decisions leave a residual syndrome. The columns are sorted from the least reliable to the
most reliable, and Gaussian elimination solves for the residual on the first independent ones. So
the decisions change where they were least certain. The method is due to Fossorier and Lin.
"""

import numpy as np

from snfcss._util import limits
from snfcss._util.types import Array, Sparse
from snfcss.algebra.sparse import row_of_entries
from snfcss.field.compiled_arithmetic import CompiledField
from snfcss.field.row_reduction import row_reduce

# Elimination is dense, and more columns would not change a solution that is found. So only this
# many are tried at first, and the number is doubled until they suffice.
_FIRST_COLUMN_COUNT = 32


def solve_on_least_reliable(
    transpose: Sparse, residual: Array, unreliability: Array, field: CompiledField
) -> Array | None:
    """Solve H·e = residual on the least reliable columns of H.

    Args:
        transpose: Hᵀ, with field elements as its entries.
        residual: A field element for each row of H.
        unreliability: A number for each column of H. The columns with the largest are used first.
        field: The field of the elements.

    Returns:
        The vector e, or None if the first `limits.POST_PROCESSED_COLUMNS` columns do not suffice.
    """
    candidates = np.argsort(-unreliability, kind="stable")[: limits.POST_PROCESSED_COLUMNS]
    column_count = 0
    while column_count < candidates.size:
        column_count = max(_FIRST_COLUMN_COUNT, 2 * column_count)
        solution = _solve_on_columns(transpose, candidates[:column_count], residual, field)
        if solution is not None:
            return solution
    return None


def _solve_on_columns(
    transpose: Sparse, columns: Array, residual: Array, field: CompiledField
) -> Array | None:
    """Return the solution on the first independent ones of these columns, if there is one."""
    submatrix = transpose[columns]
    checks, entry_rows = np.unique(submatrix.indices, return_inverse=True)
    if not np.isin(np.flatnonzero(residual), checks).all():
        return None  # An unsatisfied check meets none of the columns.

    residual_column = columns.size
    augmented = np.zeros((checks.size, columns.size + 1), dtype=np.int64)
    augmented[entry_rows, row_of_entries(submatrix)] = submatrix.data
    augmented[:, residual_column] = residual[checks]
    pivots = np.empty(min(augmented.shape), dtype=np.int64)
    rank = field.compiled(row_reduce)(augmented, pivots, field)
    pivots = pivots[:rank]
    if residual_column in pivots:
        return None  # The residual is independent of the columns.

    solution = np.zeros(transpose.shape[0], dtype=np.uint16)
    solution[columns[pivots]] = augmented[:rank, residual_column]
    return solution
