"""A sparse matrix over GF(2^m) in triangular form, which gives its row space and its kernel."""

from typing import NamedTuple

import numpy as np

from snfcss._runtime.compiling import compilable
from snfcss._util.types import Array, Sparse
from snfcss.algebra.arrays import indptr_from_lengths
from snfcss.algebra.sparse import row_of_entries
from snfcss.field.arithmetic import Arithmetic
from snfcss.field.compiled_arithmetic import CompiledField, compiled_field, multiply, subtract
from snfcss.field.row_reduction import row_reduce
from snfcss.field.sparse_elimination import Entries, PivotRows

_SMALL_AREA = 200_000


class RowSpace(NamedTuple):
    """A basis of the row space, as CSR. Each row is 1 at its pivot, and 0 at earlier rows'."""

    pivots: Array
    starts: Array
    columns: Array
    values: Array


def row_space(support: Sparse, elements: Array, field: Arithmetic) -> RowSpace:
    """Return the form of the matrix with these nonzero `elements` on a CSR `support`."""
    loops, found = compiled_field(field.polynomial), list[PivotRows]()
    if support.shape[0] * support.shape[1] <= _SMALL_AREA:
        names = np.arange(support.shape[1])
        places, shape = (row_of_entries(support), support.indices), support.shape
    else:
        rest = Entries(support, elements, field)
        while rest.elements.size and rest.take_round(found):
            pass
        (places, names, shape), elements = rest.dense_places(), rest.elements
    parts = [(*rows[:3], loops.packed(field.integers(rows.elements))) for rows in found]
    values = loops.packed(field.integers(elements))
    dense, pivots = np.zeros(shape, dtype=values.dtype), np.empty(min(shape), dtype=np.int64)
    dense[places] = values
    rank = loops.compiled(row_reduce)(dense, pivots, loops)
    rows, columns = np.nonzero(dense[:rank])
    lengths = np.bincount(rows, minlength=rank)
    parts.append((names[pivots[:rank]], lengths, names[columns], dense[rows, columns]))
    pivots, lengths, columns, values = map(np.concatenate, zip(*parts, strict=True))
    return RowSpace(
        pivots.astype(np.uint32), indptr_from_lengths(lengths), columns.astype(np.uint32), values
    )


@compilable
def row_space_contains(form: RowSpace, vector: Array, weight: int, field: CompiledField) -> bool:
    """Whether the row space holds a vector with `weight` nonzeros. The vector is used up."""
    pivots, starts, columns, values = form
    for row in range(pivots.size):
        factor = vector[pivots[row]]
        if factor != 0:
            for t in range(starts[row], starts[row + 1]):
                before = vector[columns[t]]
                after = subtract(before, multiply(factor, values[t], field), field)
                vector[columns[t]] = after
                weight += int(before == 0) - int(after == 0)
            if weight == 0:
                break
    return weight == 0


@compilable
def complete_to_kernel(form: RowSpace, vectors: Array, field: CompiledField) -> None:
    """Fill in the pivot columns of vectors that are zero there, so that they are in the kernel."""
    pivots, starts, columns, values = form
    for vector in vectors:
        for row in range(pivots.size - 1, -1, -1):
            total = 0
            for t in range(starts[row], starts[row + 1]):
                if vector[columns[t]] != 0:
                    total = subtract(total, multiply(values[t], vector[columns[t]], field), field)
            vector[pivots[row]] = total
