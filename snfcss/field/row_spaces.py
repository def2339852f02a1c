"""The row space and the kernel of a sparse matrix over a field, from a triangular basis.

Elimination gives a basis in which each row is 1 in its own pivot column, and 0 in the pivot columns
of the rows before it. It is not reduced any further, and so stays sparse. A pass through the rows
from the first to the last decides whether a vector is in the row space. A pass from the last to the
first, which is back substitution, gives a vector of the kernel.
"""

from typing import NamedTuple

import numpy as np

from snfcss._runtime.compiling import compilable
from snfcss._util.types import Array, Sparse
from snfcss.algebra.arrays import indptr_from_lengths
from snfcss.algebra.sparse import row_of_entries
from snfcss.field.arithmetic import Arithmetic
from snfcss.field.compiled_arithmetic import CompiledField, compiled_field, multiply, subtract
from snfcss.field.row_reduction import row_reduce
from snfcss.field.sparse_elimination import DenseLayout, PivotRows, SparseElimination

# Up to so many entries, the compiled dense loop is quicker than rounds of sparse elimination.
_LARGEST_DENSE_AREA = 200_000


class RowSpace(NamedTuple):
    """A triangular basis of a row space, as a CSR matrix that compiled loops can read.

    Attributes:
        pivots: The pivot column of each row. Their number is the rank.
        starts: Row i has the entries from `starts[i]` up to `starts[i + 1]`.
        columns: The column of each entry.
        values: The value of each entry, as `CompiledField.from_integers` gives it.
    """

    pivots: Array
    starts: Array
    columns: Array
    values: Array


def row_space(support: Sparse, elements: Array, field: Arithmetic) -> RowSpace:
    """Return the row space of the matrix with these nonzero `elements` on a CSR `support`."""
    loop_field = compiled_field(field.field)

    def for_loops(array: Array) -> Array:
        return loop_field.from_integers(field.to_integers(array))

    height, width = support.shape
    rounds: list[PivotRows] = []
    if height * width <= _LARGEST_DENSE_AREA:
        layout = DenseLayout(
            shape=(height, width),
            rows=row_of_entries(support),
            columns=support.indices,
            original_columns=np.arange(width),
        )
    else:
        elimination = SparseElimination(support, elements, field)
        while not elimination.is_finished:
            if elimination.eliminate_round(record=rounds) == 0:
                break
        layout = elimination.dense_layout()
        elements = elimination.elements

    blocks = [rows._replace(elements=for_loops(rows.elements)) for rows in rounds]
    blocks.append(_dense_pivot_rows(layout, for_loops(elements), loop_field))
    return RowSpace(
        pivots=np.concatenate([block.pivots for block in blocks]).astype(np.uint32),
        starts=indptr_from_lengths(np.concatenate([block.lengths for block in blocks])),
        columns=np.concatenate([block.columns for block in blocks]).astype(np.uint32),
        values=np.concatenate([block.elements for block in blocks]),
    )


def _dense_pivot_rows(layout: DenseLayout, values: Array, field: CompiledField) -> PivotRows:
    """Lay these values out as a dense matrix, and return the nonzero rows of its echelon form."""
    matrix = np.zeros(layout.shape, dtype=values.dtype)
    matrix[layout.rows, layout.columns] = values
    pivots = np.empty(min(layout.shape), dtype=np.int64)
    rank = field.compiled(row_reduce)(matrix, pivots, field)
    rows, columns = np.nonzero(matrix[:rank])
    return PivotRows(
        pivots=layout.original_columns[pivots[:rank]],
        lengths=np.bincount(rows, minlength=rank),
        columns=layout.original_columns[columns],
        elements=matrix[rows, columns],
    )


@compilable
def row_space_contains(form: RowSpace, vector: Array, weight: int, field: CompiledField) -> bool:
    """Whether the row space holds a dense vector, which has `weight` nonzero entries.

    The vector is overwritten by its remainder, so it is left zero exactly if the answer is yes.
    Keeping count of its weight lets the pass stop as soon as that happens.
    """
    pivots, starts, columns, values = form
    for row in range(pivots.size):
        factor = vector[pivots[row]]
        if factor == 0:
            continue
        for entry in range(starts[row], starts[row + 1]):
            before = vector[columns[entry]]
            after = subtract(before, multiply(factor, values[entry], field), field)
            vector[columns[entry]] = after
            if before == 0:
                weight += 1
            if after == 0:
                weight -= 1
        if weight == 0:
            break
    return weight == 0


@compilable
def complete_to_kernel(form: RowSpace, vectors: Array, field: CompiledField) -> None:
    """Fill in the pivot columns of vectors that are zero there, so that they are in the kernel."""
    pivots, starts, columns, values = form
    for vector in vectors:
        for row in range(pivots.size - 1, -1, -1):
            pivot_value = 0
            for entry in range(starts[row], starts[row + 1]):
                coordinate = vector[columns[entry]]
                if coordinate != 0:
                    term = multiply(values[entry], coordinate, field)
                    pivot_value = subtract(pivot_value, term, field)
            vector[pivots[row]] = pivot_value
