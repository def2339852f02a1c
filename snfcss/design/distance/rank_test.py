"""The rank test on one support: does it carry a codeword, and is that a logical operator?

A support carries a codeword exactly when the checks' columns there are dependent. So we copy those
columns into a small dense matrix and reduce it. Each free column then gives a codeword, which is a
logical operator unless the stabilisers span it.
"""

from typing import NamedTuple

import numpy as np

from snfcss._runtime.compiling import compilable
from snfcss._util.types import Array
from snfcss.design.distance.problems import LogicalOperator, Pattern, Sector
from snfcss.field.compiled_arithmetic import negative
from snfcss.field.row_reduction import row_reduce
from snfcss.field.row_spaces import row_space_contains

# The verdicts of `classify`.
INDEPENDENT = 0
"""The support carries no codeword."""
DEAD_END = 1
"""It carries a codeword, but no lightest logical operator has this support, or a larger one."""
LOGICAL = 2
"""It carries a logical operator."""


class Scratch(NamedTuple):
    """Working memory for the test, so that its cost does not grow with the size of the code."""

    row_numbers: Array
    """For each check, 1 + its row in the small matrix. All zero between tests."""
    full_vector: Array
    """A codeword, with an element for each column of the code. All zero between tests."""
    codeword: Array
    """The last codeword that was found, with an element for each column of its support."""


def scratch_for(sector: Sector) -> Scratch:
    """Return new working memory, for one thread."""
    check_count, n = sector.checks.shape
    return Scratch(
        row_numbers=np.zeros(check_count, dtype=np.int64),
        full_vector=np.zeros(n, dtype=sector.check_values.dtype),
        codeword=np.zeros(n, dtype=sector.check_values.dtype),
    )


def first_logical(pauli: int, sector: Sector, supports: list[Array]) -> LogicalOperator | None:
    """Return a logical operator within the first of these supports that `classify` finds one in."""
    if not supports:
        return None
    scratch = scratch_for(sector)
    compiled_classify = sector.field.compiled(classify)
    for support in supports:
        if compiled_classify(sector, support.astype(np.uint32), scratch, True) == LOGICAL:
            nonzero = np.flatnonzero(scratch.codeword[: support.size])
            nonzero = nonzero[np.argsort(support[nonzero])]
            columns = support[nonzero].astype(np.int64)
            return LogicalOperator(pauli, columns, scratch.codeword[nonzero])
    return None


@compilable
def classify(sector: Sector, support: Array, scratch: Scratch, may_be_logical: bool) -> int:
    """Return INDEPENDENT, DEAD_END or LOGICAL. With LOGICAL, `scratch.codeword` is the operator.

    A caller who knows that no logical operator is so light says so, and saves the test against the
    stabilisers.
    """
    # A stabiliser row cancels one column of any other codeword on its support.
    if _is_support_of_a_row(sector.stabilisers, support):
        return DEAD_END
    matrix = _columns_of_checks(sector, support, scratch.row_numbers)
    pivots = np.empty(support.size, dtype=np.int64)
    rank = row_reduce(matrix, pivots, sector.field)
    if rank == support.size:
        return INDEPENDENT
    if not may_be_logical:
        return DEAD_END

    codeword = scratch.codeword
    pivots_passed = 0
    for column in range(support.size):
        if pivots_passed < rank and pivots[pivots_passed] == column:
            pivots_passed += 1
            continue
        # This column is free: a combination of the pivot columns before it.
        codeword[: support.size] = 0
        codeword[column] = 1
        for row in range(pivots_passed):
            codeword[pivots[row]] = negative(matrix[row, column], sector.field)
        if not _is_stabiliser(sector, support, scratch):
            return LOGICAL
    return DEAD_END


@compilable
def _is_support_of_a_row(matrix: Pattern, support: Array) -> bool:
    first_column = support[0]
    for entry in range(matrix.column_starts[first_column], matrix.column_starts[first_column + 1]):
        row = matrix.rows[entry]
        row_columns = matrix.columns[matrix.row_starts[row] : matrix.row_starts[row + 1]]
        if row_columns.size != support.size:
            continue
        shared = 0
        for column in row_columns:
            for other in support:
                if column == other:
                    shared += 1
        if shared == support.size:
            return True
    return False


@compilable
def _columns_of_checks(sector: Sector, support: Array, row_numbers: Array) -> Array:
    """Return the checks' columns on the support as a dense matrix, without its rows of zeros."""
    starts = sector.checks.column_starts
    checks = sector.checks.rows
    positions_by_row = sector.checks.positions_by_row

    row_count = 0
    for column in support:
        for entry in range(starts[column], starts[column + 1]):
            if row_numbers[checks[entry]] == 0:
                row_count += 1
                row_numbers[checks[entry]] = row_count

    matrix = np.zeros((row_count, support.size), dtype=sector.check_values.dtype)
    for j, column in enumerate(support):
        for entry in range(starts[column], starts[column + 1]):
            matrix[row_numbers[checks[entry]] - 1, j] = sector.check_values[positions_by_row[entry]]

    for column in support:
        for entry in range(starts[column], starts[column + 1]):
            row_numbers[checks[entry]] = 0
    return matrix


@compilable
def _is_stabiliser(sector: Sector, support: Array, scratch: Scratch) -> bool:
    """Whether the stabilisers span `scratch.codeword`, which is not zero."""
    if sector.stabiliser_space.pivots.size == 0:
        return False
    vector = scratch.full_vector
    weight = 0
    for j, column in enumerate(support):
        vector[column] = scratch.codeword[j]
        if scratch.codeword[j] != 0:
            weight += 1
    # This reduces the vector by the stabilisers, which leaves zero if they span it.
    if row_space_contains(sector.stabiliser_space, vector, weight, sector.field):
        return True
    vector[:] = 0
    return False
