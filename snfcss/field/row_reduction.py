"""Gauss–Jordan elimination of a dense matrix over a field, compiled."""

from snfcss._runtime.compiling import compilable
from snfcss._util.types import Array
from snfcss.field.compiled_arithmetic import CompiledField, inverse, multiply, subtract_multiple


@compilable
def row_reduce(matrix: Array, pivots: Array, field: CompiledField) -> int:
    """Bring a matrix to reduced echelon form in place. Note the pivot columns, and count them."""
    (height, width), rank = matrix.shape, 0
    for column in range(width):
        found = rank
        while found < height and matrix[found, column] == 0:
            found += 1
        if found == height:
            continue
        pivot_row, other = matrix[rank, column:], matrix[found, column:]
        scale = 1 if other[0] == 1 else inverse(other[0], field)
        for j in range(pivot_row.size):
            entry, other[j] = other[j], pivot_row[j]
            pivot_row[j] = entry if scale == 1 or entry == 0 else multiply(scale, entry, field)
        for row in range(height):
            if row != rank and matrix[row, column] != 0:
                subtract_multiple(matrix[row, column:], pivot_row, matrix[row, column], field)
        pivots[rank] = column
        rank += 1
    return rank
