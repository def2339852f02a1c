"""Gauss–Jordan elimination of a dense matrix over a field, as a loop that can be compiled."""

from snfcss._runtime.compiling import compilable
from snfcss._util.types import Array
from snfcss.field.compiled_arithmetic import CompiledField, inverse, multiply, subtract_multiple


@compilable
def row_reduce(matrix: Array, pivots: Array, field: CompiledField) -> int:
    """Bring a matrix to reduced row echelon form in place, and return its rank.

    The pivot columns are written to the start of `pivots`, which must have room for them.

    >>> import numpy as np
    >>> from snfcss.field.compiled_arithmetic import compiled_field
    >>> from snfcss.field.field import Field
    >>> matrix = np.array([[2, 3, 0], [1, 2, 1]])
    >>> pivots = np.zeros(2, dtype=int)
    >>> row_reduce(matrix, pivots, compiled_field(Field(2)))
    2
    >>> matrix.tolist(), pivots.tolist()
    ([[1, 2, 0], [0, 0, 1]], [0, 2])
    """
    height, width = matrix.shape
    rank = 0
    for column in range(width):
        source = rank
        while source < height and matrix[source, column] == 0:
            source += 1
        if source == height:
            continue

        # Both rows are zero before this column. One pass exchanges them and scales the pivot to 1.
        # It is also right where they are the same row.
        pivot_row = matrix[rank, column:]
        source_row = matrix[source, column:]
        scale = 1 if source_row[0] == 1 else inverse(source_row[0], field)
        for j in range(pivot_row.size):
            entry = source_row[j]
            source_row[j] = pivot_row[j]
            pivot_row[j] = entry if scale == 1 or entry == 0 else multiply(scale, entry, field)

        for row in range(height):
            if row != rank and matrix[row, column] != 0:
                subtract_multiple(matrix[row, column:], pivot_row, matrix[row, column], field)
        pivots[rank] = column
        rank += 1
    return rank
