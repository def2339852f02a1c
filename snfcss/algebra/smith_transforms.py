"""The transforms U and V of a Smith form, put together from the stages that find it.

The steps of sparse elimination are changes of variables, and so give a first V. In A·V each of
their pivots clears its column, which gives a first U. Each block of the core then adds its own
transforms. Last, the pivots are moved onto the diagonal, and made to divide one another.
"""

from collections.abc import Sequence

import numpy as np
from scipy.sparse import csr_array

from snfcss._util.types import Array, Sparse
from snfcss.algebra.dense_smith import DiagonalForm, diagonalise, make_divisor_chain
from snfcss.algebra.elimination import Elimination, EliminationStep
from snfcss.algebra.integers import WORD_BOUND, largest_magnitude
from snfcss.algebra.residues import exact_product


def smith_transforms(matrix: Sparse | Array, elimination: Elimination) -> tuple[Array, Array]:
    """Return U and V, in Python ints, for a matrix and its sparse elimination."""
    height, width = matrix.shape
    v = _column_transform(elimination.steps, width)
    u = _row_transform(matrix, elimination.steps, v).astype(object)
    v = v.astype(object)

    pivot_rows: list[int] = []
    pivot_columns: list[int] = []
    for step in elimination.steps:
        pivot_rows += step.rows.tolist()
        pivot_columns += step.columns.tolist()
    diagonal = [1] * len(pivot_rows)

    for block in elimination.blocks:
        block_form = diagonalise(block.to_dense())
        block_rank = len(block_form.diagonal)
        u[block.rows] = exact_product(block_form.u, u[block.rows])
        v[:, block.columns] = exact_product(v[:, block.columns], block_form.v)
        pivot_rows += block.rows[:block_rank].tolist()
        pivot_columns += block.columns[:block_rank].tolist()
        diagonal += block_form.diagonal

    u = u[_permutation_starting_with(pivot_rows, height)]
    v = v[:, _permutation_starting_with(pivot_columns, width)]
    make_divisor_chain(DiagonalForm(diagonal, u, v))
    return u, v


def _column_transform(steps: Sequence[EliminationStep], width: int) -> Array:
    """Return the steps as one matrix, starting again in Python ints if int64 is too small."""
    try:
        v = np.eye(width, dtype=np.int64)
        for step in reversed(steps):
            step.back_substitute(v, _checked_int64)
    except OverflowError:
        v = np.eye(width, dtype=object)
        for step in reversed(steps):
            step.back_substitute(v, _python_ints)
    return v


def _checked_int64(values: Array) -> Array:
    """Return the values in int64, or raise OverflowError if a sum of two might not fit."""
    if largest_magnitude(values) >= WORD_BOUND:
        raise OverflowError
    return values.astype(np.int64, copy=False)


def _python_ints(values: Array) -> Array:
    return values.astype(object, copy=False)


def _row_transform(matrix: Sparse | Array, steps: Sequence[EliminationStep], v: Array) -> Array:
    """Return the U for which each pivot of the steps is 1 in U·A·V, and alone in its column."""
    u = np.eye(matrix.shape[0], dtype=np.int64)
    for step in steps:
        # In A·V a pivot is alone in its row, so it clears its column and changes nothing else.
        column_entries = exact_product(matrix, v[:, step.columns]).astype(np.int64)
        pivot_signs = column_entries[step.rows].diagonal()
        u[step.rows] *= pivot_signs[:, None]

        column_entries[step.rows] = 0
        rows_to_clear = np.flatnonzero(column_entries.any(axis=1))
        factors = csr_array(-column_entries[rows_to_clear])
        u = _add_to_rows(u, rows_to_clear, exact_product(factors, u[step.rows]))
    return u


def _add_to_rows(matrix: Array, rows: Array, addend: Array) -> Array:
    """Add to some rows, moving to Python ints before an entry could overflow."""
    sums = matrix[rows] + addend
    if matrix.dtype != object and largest_magnitude(sums) >= WORD_BOUND:
        matrix = matrix.astype(object)
    matrix[rows] = sums
    return matrix


def _permutation_starting_with(leading: list[int], size: int) -> list[int]:
    """Return `leading`, and then the rest of range(size) in order."""
    return leading + sorted(set(range(size)) - set(leading))
