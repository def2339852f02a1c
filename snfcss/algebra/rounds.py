"""A round of sparse elimination: many ±1 pivots that form a diagonal submatrix P.

    [P B]
    [C E]    becomes the Schur complement    E − C·P·B      (P is its own inverse).

The pivot rows say that the pivot variables are −P·B times the others. Substituting that in every
row is one sparse product, which leaves the pivot rows and columns empty.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from snfcss._util import limits
from snfcss._util.types import Array, Sparse
from snfcss.algebra.arrays import concatenated_ranges, indptr_from_lengths
from snfcss.algebra.blocks import Remainder
from snfcss.algebra.integers import WORD_BOUND, largest_magnitude
from snfcss.algebra.pivots import dense_is_cheaper, independent_pivots
from snfcss.algebra.right_sides import PivotColumns
from snfcss.algebra.shear import Shear


@dataclass(frozen=True)
class Round(Shear):
    """The record of one round, with rows and columns numbered as in the input.

    Attributes:
        rows: The row of each pivot.
        columns: The column of each pivot.
        matrix: −P·B, so that the pivot rows hold exactly when v[columns] = matrix·v[sources].
        sources: The slice of all variables, or the variable of each term.
    """

    rows: Array


class Substitution(NamedTuple):
    """−P·B, which gives each pivot variable as a sum of terms in the other variables.

    Attributes:
        pivot_columns: The column of each pivot.
        term_counts: How many terms each pivot variable has.
        term_columns: The column of each term, listed pivot by pivot.
        coefficients: The coefficient of each term, in the same order.
    """

    pivot_columns: Array
    term_counts: Array
    term_columns: Array
    coefficients: Array


def take_round(
    remainder: Remainder, input_width: int, dense_side: int, record: list[PivotColumns] | None
) -> tuple[Round, Remainder] | None:
    """Return a round and what it leaves. Append its pivots' columns to `record`, if there is one.

    Return None if no ±1 is left, if dense elimination is cheaper, or if an entry could overflow.
    """
    matrix = remainder.matrix
    pivot_rows, pivot_positions = independent_pivots(
        matrix.indptr, matrix.indices, remainder.column_weights, eligible=np.abs(matrix.data) == 1
    )
    pivot_count = pivot_rows.size
    if not pivot_count or dense_is_cheaper(matrix.shape, matrix.nnz, pivot_count, dense_side):
        return None

    row_weights = np.diff(matrix.indptr)
    substitution = solve_for_pivots(matrix, row_weights, pivot_rows, pivot_positions)
    # A new entry is an old one, plus at most one term for each pivot column that its row meets.
    max_terms = min(int(row_weights.max()), pivot_count)
    max_growth = 1 + max_terms * largest_magnitude(substitution.coefficients)
    if largest_magnitude(matrix.data) * max_growth >= WORD_BOUND:
        return None
    _check_fill_in(remainder, substitution)

    complement = matrix @ _substitution_matrix(substitution, width=matrix.shape[1])
    input_columns = remainder.columns[substitution.term_columns]
    indptr = indptr_from_lengths(substitution.term_counts)
    shape = (pivot_count, input_width)
    step = Round(
        rows=remainder.rows[pivot_rows],
        columns=remainder.columns[substitution.pivot_columns],
        matrix=csr_array((substitution.coefficients, input_columns, indptr), shape=shape),
        sources=slice(None),
    )
    if record is not None:
        signs = matrix.data[pivot_positions]
        entries = matrix[:, substitution.pivot_columns]
        record.append(PivotColumns(step.rows, step.columns, signs, remainder.rows, entries))
    return step, Remainder(complement, remainder.rows, remainder.columns)


def solve_for_pivots(
    matrix: Sparse, row_weights: Array, pivot_rows: Array, pivot_positions: Array
) -> Substitution:
    """Solve each pivot row for its pivot variable."""
    term_counts = row_weights[pivot_rows] - 1
    term_positions = concatenated_ranges(matrix.indptr[pivot_rows], term_counts)
    # From its pivot on, each position moves up by one. Adding the mask is faster than indexing.
    skips_pivot = term_positions >= pivot_positions.repeat(term_counts)
    term_positions += skips_pivot

    coefficients = matrix.data[term_positions]
    coefficients *= (-matrix.data[pivot_positions]).repeat(term_counts)
    return Substitution(
        pivot_columns=matrix.indices[pivot_positions],
        term_counts=term_counts,
        term_columns=matrix.indices[term_positions],
        coefficients=coefficients,
    )


def _check_fill_in(remainder: Remainder, substitution: Substitution) -> None:
    """Refuse a round whose result could be too large, or that is on the way to too large a core."""
    entry_count = remainder.matrix.nnz
    height, width = remainder.matrix.shape
    other_row_counts = remainder.column_weights[substitution.pivot_columns] - 1
    max_fill_in = int(other_row_counts @ substitution.term_counts)
    limits.NONZEROS.check(entry_count + max_fill_in, "the next step of sparse elimination")

    has_filled_in = entry_count > limits.FILLED_ROW_WEIGHT * max(height, width)
    if has_filled_in and max_fill_in > 0:
        subject = f"the {height:,} × {width:,} system on which sparse elimination fills in"
        limits.FILLED_AREA.check(height * width, subject)


def _substitution_matrix(substitution: Substitution, width: int) -> Sparse:
    """Return the identity matrix, with the row of each pivot variable replaced by its terms."""
    row_weights = np.ones(width, dtype=np.int32)
    row_weights[substitution.pivot_columns] = substitution.term_counts
    indptr = indptr_from_lengths(row_weights)
    indices = np.arange(width, dtype=np.int32).repeat(row_weights)
    entries = np.ones(indices.size, dtype=np.int64)

    positions = concatenated_ranges(indptr[substitution.pivot_columns], substitution.term_counts)
    indices[positions] = substitution.term_columns
    entries[positions] = substitution.coefficients
    return csr_array((entries, indices, indptr), shape=(width, width))
