"""The ranks of dense matrices over a field, by Gaussian elimination on NumPy arrays.

The rows are taken in order. If a row is not zero by its turn, its first nonzero entry is a pivot,
and is cleared from the rows below. The rank is the number of pivots. No rows are exchanged, so a
whole stack of matrices can take each step together, and share the cost of NumPy's calls.
"""

import numpy as np

from snfcss._runtime import progress
from snfcss._util.types import Array
from snfcss.field.arithmetic import Arithmetic, TableArithmetic


def dense_rank(matrix: Array, field: Arithmetic) -> int:
    """Return the rank of a matrix of elements, which is left unchanged."""
    if matrix.shape[0] > matrix.shape[1]:
        matrix = matrix.T
    height, width = matrix.shape
    # A wide matrix usually shows full rank on about twice as many columns as it has rows.
    stride = width // (2 * height)
    if stride > 1 and _rank_of_copy(matrix[:, ::stride], field) == height:
        return int(height)
    return _rank_of_copy(matrix, field)


def _rank_of_copy(matrix: Array, field: Arithmetic) -> int:
    stack_of_one = matrix[np.newaxis].copy()
    return int(stacked_ranks(stack_of_one, field)[0])


def stacked_ranks(stack: Array, field: Arithmetic) -> Array:
    """Return the rank of each matrix `stack[i]`. The stack is overwritten."""
    ranks = np.zeros(len(stack), dtype=np.int64)
    for row in progress.steps("rank, dense part", stack.shape[1]):
        is_nonzero = field.is_nonzero(stack[:, row])
        matrices = np.flatnonzero(is_nonzero.any(axis=1))
        if matrices.size:
            ranks[matrices] += 1
            pivot_columns = is_nonzero[matrices].argmax(axis=1)
            _clear_below_pivots(stack, matrices, row, pivot_columns, field)
    return ranks


def _clear_below_pivots(
    stack: Array, matrices: Array, row: int, pivot_columns: Array, field: Arithmetic
) -> None:
    """In each of these matrices, use the given row to clear its pivot column in the later rows."""
    columns = slice(pivot_columns.min(), None)  # Every pivot row is zero before these.
    scales = field.negative(field.inverse(stack[matrices, row, pivot_columns]))
    pivot_rows = field.multiply(
        stack[matrices, row, columns], scales[:, None]
    )  # The pivots are −1.

    below_pivots = stack[matrices, row + 1 :, pivot_columns]
    pivot_numbers, row_offsets = np.nonzero(field.is_nonzero(below_pivots))
    factors = below_pivots[pivot_numbers, row_offsets]
    multiples = _row_multiples(pivot_rows, pivot_numbers, factors, field)
    targets = (matrices[pivot_numbers], row + 1 + row_offsets, columns)
    stack[targets] = field.add(stack[targets], multiples)


def _row_multiples(rows: Array, row_numbers: Array, factors: Array, field: Arithmetic) -> Array:
    """Return factors[i]·rows[row_numbers[i]] for each i."""
    if not isinstance(field, TableArithmetic):
        return field.multiply(factors[:, None], rows[row_numbers])
    # In a small field the same multiple is wanted many times, so each is computed only once.
    field_order = field.log_table.size
    keys, key_numbers = np.unique(row_numbers * field_order + factors, return_inverse=True)
    distinct_row_numbers, distinct_factors = np.divmod(keys, field_order)
    distinct_multiples = field.multiply(distinct_factors[:, None], rows[distinct_row_numbers])
    return distinct_multiples.take(key_numbers, axis=0)
