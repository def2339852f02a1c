"""Eliminate a triangle of ±1 pivots, such as `peeling` finds, and form the dense core.

Each level of the triangle is a `Round`, which gives its pivot variables in terms of later ones.
Substituting all levels gives each in terms of the variables that are no pivots. Doing so in the
other rows leaves the core. No matrix but the core is ever filled in.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from snfcss._runtime import progress
from snfcss._util.types import Array, Sparse
from snfcss.algebra.arrays import indptr_from_lengths, positions_by_label, split_into_batches
from snfcss.algebra.blocks import check_core_size, dense_blocks
from snfcss.algebra.elimination import Elimination
from snfcss.algebra.integers import INT32_BOUND, largest_magnitude
from snfcss.algebra.peeling import Triangle
from snfcss.algebra.right_sides import PivotColumns, RowOperations
from snfcss.algebra.rounds import Round, solve_for_pivots

# Over the integers, coefficients grow exponentially with the level. Random values for the variables
# show where, and a pivot whose value passes this bound goes to the core instead.
_LARGEST_TRIAL_VALUE = 2.0**26
_TRIAL_COUNT = 8
_TRIAL_SEED = 0

# The core is formed a few columns at a time, which take so much memory for each variable.
_BATCH_BYTES = 512


class _Level(NamedTuple):
    """Some pivots, and the matrix that gives their variables in terms of all variables."""

    rows: Array
    columns: Array
    matrix: Sparse

    def as_round(self) -> Round:
        """Make each term its own source, so that a round reads only the values that it needs."""
        term_count = self.matrix.nnz
        entries = self.matrix.data.astype(np.int64), np.arange(term_count), self.matrix.indptr
        matrix = csr_array(entries, shape=(self.rows.size, term_count))
        return Round(self.columns, matrix, sources=self.matrix.indices, rows=self.rows)


def eliminate_triangle(
    matrix: Sparse,
    triangle: Triangle,
    modulus: int | None,
    most_side: int,
    *,
    with_row_operations: bool = False,
) -> Elimination | None:
    """Eliminate the pivots of a triangle, in a matrix whose entries are all ±1.

    The core is reduced by the modulus, if there is one whose sums fit in a word. Otherwise it is
    formed over the integers. Return None if its shorter side would pass `most_side`, or if one of
    its entries could overflow.
    """
    row_weight = max(1, largest_magnitude(np.diff(matrix.indptr)))
    if modulus is not None and row_weight * modulus > np.iinfo(np.int64).max:
        modulus = None
    # This holds any sum of one row's terms.
    dtype = np.int32 if modulus is None else np.min_scalar_type(-1 - row_weight * modulus)
    matrix = matrix.astype(dtype)
    levels = [
        _solve_level(matrix, triangle.rows[pivots], triangle.columns[pivots])
        for pivots in reversed(positions_by_label(triangle.levels))
    ]
    if modulus is None:
        levels = list(_without_large_pivots(levels, width=matrix.shape[1]))

    is_core_row = np.ones(matrix.shape[0], dtype=bool)
    is_core_column = np.ones(matrix.shape[1], dtype=bool)
    for level in levels:
        is_core_row[level.rows] = False
        is_core_column[level.columns] = False
    rows = np.flatnonzero(is_core_row)
    columns = np.flatnonzero(is_core_column)
    if min(rows.size, columns.size) > most_side:
        return None
    check_core_size(rows.size, columns.size)

    core = np.empty((rows.size, columns.size), dtype=dtype)
    core_rows = matrix[rows]
    for batch, values in _substitute(matrix, levels, columns, modulus):
        # A sum can overflow only if one of its terms is this large. For the first such sum, that
        # term was computed correctly and is still in `values`. So no overflow goes unseen.
        if modulus is None and row_weight * largest_magnitude(values) >= INT32_BOUND:
            return None
        core[:, batch] = _reduced(core_rows @ values, modulus)[:, : batch.size]
    rounds = tuple(level.as_round() for level in reversed(levels))
    row_operations = _row_operations(matrix, levels) if with_row_operations else None
    return Elimination(rounds, dense_blocks(core, rows, columns), row_operations)


def _row_operations(matrix: Sparse, levels: Sequence[_Level]) -> RowOperations:
    """From the highest level down, a pivot's column is still as it was given."""
    by_column = matrix.T.tocsr().astype(np.int64)
    steps = []
    for level in levels:
        columns = by_column[level.columns]
        rows, places = np.unique(columns.indices, return_inverse=True)
        entries = csr_array((columns.data, places, columns.indptr), (level.rows.size, rows.size))
        signs = columns.data[columns.indices == level.rows.repeat(np.diff(columns.indptr))]
        steps.append(PivotColumns(level.rows, level.columns, signs, rows, entries.T.tocsr()))
    return RowOperations(tuple(steps), is_triangle=True)


def _solve_level(matrix: Sparse, rows: Array, columns: Array) -> _Level:
    """Solve some rows for their pivots."""
    pivot_rows = matrix[rows]
    row_weights = np.diff(pivot_rows.indptr)
    positions = np.flatnonzero(pivot_rows.indices == columns.repeat(row_weights))
    terms = solve_for_pivots(pivot_rows, row_weights, np.arange(rows.size), positions)
    entries = terms.coefficients, terms.term_columns, indptr_from_lengths(terms.term_counts)
    return _Level(rows, columns, csr_array(entries, shape=pivot_rows.shape))


def _without_large_pivots(levels: Sequence[_Level], width: int) -> Iterator[_Level]:
    """Yield the levels, less the pivots whose integer coefficients grow too large."""
    trial_values = np.random.default_rng(_TRIAL_SEED).uniform(-1, 1, (width, _TRIAL_COUNT))
    for rows, columns, matrix in levels:
        values = matrix @ trial_values
        is_small = np.abs(values).max(axis=1) <= _LARGEST_TRIAL_VALUE
        trial_values[columns[is_small]] = values[is_small]
        yield _Level(rows[is_small], columns[is_small], matrix[is_small])


def _substitute(
    matrix: Sparse, levels: Sequence[_Level], columns: Array, modulus: int | None
) -> Iterator[tuple[Array, Array]]:
    """Yield batches of positions in the core's `columns`, each with the values of all variables.

    In column i of the values, variable i of the batch is 1 and the core's other variables are 0.
    """
    values = np.zeros((matrix.shape[1], _BATCH_BYTES // matrix.dtype.itemsize), dtype=matrix.dtype)
    batches = split_into_batches(np.arange(columns.size), values.shape[1])
    for batch in progress.track_batches("substitution", batches, columns.size):
        values[columns] = 0
        values[columns[batch], np.arange(batch.size)] = 1
        for level in levels:
            values[level.columns] = _reduced(level.matrix @ values, modulus)
        yield batch, values


def _reduced(values: Array, modulus: int | None) -> Array:
    """Reduce in place. Unlike `reduce_mod`, this keeps a narrow type."""
    if modulus is not None:
        values -= values // modulus * modulus
    return values
