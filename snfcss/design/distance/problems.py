"""An extension, prepared for the compiled loops that look for its logical operators.

The distance is the smaller of two, one for each *sector*. An X-type logical operator is in the
kernel of H_Δ, and outside the row space of H_Γ. In the X sector we therefore call H_Δ the *checks*,
H_Γ the *stabilisers*, and a vector in the kernel of the checks a *codeword*. In the Z sector the
two matrices change places.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from snfcss._util.types import Array, Sparse
from snfcss.codes.binary import transpose_with_positions
from snfcss.codes.css import CSSCode
from snfcss.codes.extension import Extension
from snfcss.design.distance.paulis import X, opposite
from snfcss.field.arithmetic import arithmetic
from snfcss.field.compiled_arithmetic import CompiledField, compiled_field
from snfcss.field.field import Field
from snfcss.field.row_spaces import RowSpace, row_space


class Pattern(NamedTuple):
    """Where a matrix is not zero, listed by rows (CSR) and again by columns (CSC).

    The indices are unsigned, which spares the compiled loops a test for negative ones. Those
    loops can read only the fields.
    """

    row_starts: Array
    columns: Array
    """Row i has the columns `columns[row_starts[i] : row_starts[i + 1]]`."""
    column_starts: Array
    rows: Array
    """Column j has the rows `rows[column_starts[j] : column_starts[j + 1]]`."""
    positions_by_row: Array
    """For each nonzero in the list by columns, its position in the list by rows."""

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of rows and of columns."""
        return self.row_starts.size - 1, self.column_starts.size - 1

    @property
    def row_weights(self) -> Array:
        """The number of nonzeros in each row."""
        return np.subtract(self.row_starts[1:], self.row_starts[:-1], dtype=np.int64)

    @property
    def column_weights(self) -> Array:
        """The number of nonzeros in each column."""
        return np.subtract(self.column_starts[1:], self.column_starts[:-1], dtype=np.int64)

    @property
    def heaviest_column(self) -> int:
        """The largest weight of a column, or 1 if there are no nonzeros."""
        return int(self.column_weights.max(initial=1))

    def columns_of(self, row: int) -> Array:
        """Return the columns of one row."""
        return self.columns[self.row_starts[row] : self.row_starts[row + 1]]

    def rows_of(self, column: int) -> Array:
        """Return the rows of one column."""
        return self.rows[self.column_starts[column] : self.column_starts[column + 1]]


class Sector(NamedTuple):
    """All that is needed to tell whether a support carries a logical operator of one type."""

    checks: Pattern
    check_values: Array
    """The checks' nonzero elements, listed by rows."""
    stabilisers: Pattern
    stabiliser_space: RowSpace
    field: CompiledField


class LogicalOperator(NamedTuple):
    """A codeword that is no stabiliser. Users see one as a `Witness`."""

    pauli: int
    support: Array
    """Its columns, in ascending order."""
    values: Array
    """Its elements there, as the compiled loops hold them."""

    @property
    def weight(self) -> int:
        """The number of columns."""
        return self.support.size

    @property
    def key(self) -> tuple[int, bytes]:
        """What two operators have in common if their types and supports are equal."""
        return self.pauli, self.support.tobytes()


class CodePatterns:
    """What all extensions of one code share. In each pair, H_X comes first and H_Z second."""

    def __init__(self, code: CSSCode) -> None:
        self.code = code
        self.matrices = code.hx, code.hz
        self.patterns = pattern_of(code.hx), pattern_of(code.hz)

    def first_variable(self, pauli: int) -> int:
        """Return the number of the first variable in H_X or in H_Z."""
        return 0 if pauli == X else self.matrices[X].nnz

    def __reduce__(self) -> tuple[object, ...]:
        # A worker rebuilds the patterns, which is quicker than receiving them.
        return CodePatterns, (self.code,)


class DistanceProblem:
    """Both sectors of one extension. Its `exponents` must be orthogonal, and are not checked."""

    def __init__(self, code_patterns: CodePatterns, field: Field, exponents: Array) -> None:
        self.code_patterns = code_patterns
        self.n = code_patterns.code.n
        self.field = field
        self.exponents = exponents
        self.arithmetic = arithmetic(field)
        self.compiled_field = compiled_field(field)

        elements = self.arithmetic.alpha_power(exponents)
        x_variable_count = code_patterns.matrices[X].nnz
        self.elements = elements[:x_variable_count], elements[x_variable_count:]
        """The nonzeros of H_Γ and of H_Δ, as `arithmetic` holds them."""
        self.row_spaces = [
            row_space(matrix, entries, self.arithmetic)
            for matrix, entries in zip(code_patterns.matrices, self.elements, strict=True)
        ]
        self.ranks = [space.pivots.size for space in self.row_spaces]
        self.k = self.n - sum(self.ranks)

    def sector(self, pauli: int) -> Sector:
        """Return the problem of the X-type or of the Z-type operators."""
        patterns = self.code_patterns.patterns
        return Sector(
            checks=patterns[opposite(pauli)],
            check_values=self._compiled_elements[opposite(pauli)],
            stabilisers=patterns[pauli],
            stabiliser_space=self.row_spaces[pauli],
            field=self.compiled_field,
        )

    def __reduce__(self) -> tuple[object, ...]:
        return DistanceProblem, (self.code_patterns, self.field, self.exponents)

    @cached_property
    def _compiled_elements(self) -> list[Array]:
        integers = (self.arithmetic.to_integers(entries) for entries in self.elements)
        return [self.compiled_field.from_integers(entries) for entries in integers]


def problem_of(extension: Extension) -> DistanceProblem:
    """Return the distance problem of one extension."""
    return DistanceProblem(CodePatterns(extension.code), extension.field, extension.exponents)


def without_rows(n: int) -> Pattern:
    """Return the pattern of a matrix with n columns and no rows."""
    return pattern_of(csr_array((0, n), dtype=np.int64))


def pattern_of(matrix: Sparse) -> Pattern:
    """Return the pattern of a canonical binary matrix."""
    by_column, positions_by_row = transpose_with_positions(matrix)
    parts = matrix.indptr, matrix.indices, by_column.indptr, by_column.indices, positions_by_row
    return Pattern(*(part.astype(np.uint32) for part in parts))
