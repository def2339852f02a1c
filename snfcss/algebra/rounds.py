"""A round of sparse elimination: many ±1 pivots that form a diagonal submatrix P.

    [P B]
    [C E]    becomes the Schur complement    E − C·P·B      (P is its own inverse).

That is one sparse product: the matrix times the substitution of −P·B for the pivot variables.
"""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array

from snfcss._util import limits
from snfcss._util.types import Array, Sparse
from snfcss.algebra.arrays import concatenated_ranges, indptr_from_lengths
from snfcss.algebra.blocks import Remainder
from snfcss.algebra.integers import WORD_BOUND, largest_magnitude
from snfcss.algebra.pivots import dense_is_cheaper, independent_pivots
from snfcss.algebra.shear import Shear


@dataclass(frozen=True)
class Round(Shear):
    """The pivots, by the numbers that their rows and columns had in the input.

    `matrix` is −P·B: the pivot rows hold exactly when v[columns] = matrix·v.
    """

    rows: Array


def take_round(rest: Remainder, width: int, side: int) -> tuple[Round, Remainder] | None:
    """Return a round and what it leaves, unless there is none that pays and cannot overflow."""
    matrix, sizes = rest.matrix, np.abs(rest.matrix.data)
    rows, positions = independent_pivots(matrix.indptr, matrix.indices, rest.heights, sizes == 1)
    if not rows.size or dense_is_cheaper(matrix.shape, matrix.nnz, rows.size, side):
        return None
    columns, lengths = matrix.indices[positions], np.diff(matrix.indptr)
    counts = lengths[rows] - 1
    others = concatenated_ranges(matrix.indptr[rows], counts)
    others += others >= positions.repeat(counts)
    sources, factors = matrix.indices[others], matrix.data[others]
    factors *= (-matrix.data[positions]).repeat(counts)
    if (
        int(sizes.max()) * (1 + min(int(lengths.max()), rows.size) * largest_magnitude(factors))
        >= WORD_BOUND
    ):
        return None
    most = matrix.nnz + int((rest.heights[columns] - 1) @ counts)
    limits.NONZEROS.check(most, "the next step of sparse elimination")
    if most > matrix.nnz > limits.FILLED_ROW * max(matrix.shape):
        subject = "the {:,} × {:,} system on which sparse elimination fills in".format(
            *matrix.shape
        )
        limits.FILLED_AREA.check(matrix.shape[0] * matrix.shape[1], subject)

    complement = matrix @ _replacing(matrix.shape[1], columns, counts, sources, factors)
    substitution = csr_array(
        (factors, rest.columns[sources], indptr_from_lengths(counts)), (rows.size, width)
    )
    step = Round(rest.columns[columns], substitution, slice(None), rows=rest.rows[rows])
    return step, Remainder(complement, rest.rows, rest.columns)


def _replacing(size: int, rows: Array, counts: Array, columns: Array, entries: Array) -> Sparse:
    """Return the identity matrix with other entries in these rows, `counts` of them in each."""
    lengths = np.ones(size, dtype=np.int32)
    lengths[rows] = counts
    indptr, indices = indptr_from_lengths(lengths), np.arange(size, dtype=np.int32).repeat(lengths)
    data, places = np.ones(indices.size, dtype=np.int64), concatenated_ranges(indptr[rows], counts)
    indices[places], data[places] = columns, entries
    return csr_array((data, indices, indptr), shape=(size, size))
