"""Binary matrices in one canonical form, and the ways into and out of it.

A canonical matrix is a CSR array with sorted int32 indices, whose stored entries are all 1, in
int64. Equal matrices therefore have equal bytes, and their entries have a fixed order: row by row,
with columns ascending. A matrix over a larger field is held as a canonical matrix, its *support*,
and a flat array with one value for each entry in that order.
"""

from collections.abc import Sequence
from itertools import chain
from typing import Any

import numpy as np
from scipy.sparse import csr_array

from snfcss._util import limits
from snfcss._util.types import Array, Sparse
from snfcss._util.wording import quote_for_message
from snfcss.algebra.arrays import indptr_from_lengths
from snfcss.algebra.integer_input import MatrixLike, integer_matrix
from snfcss.algebra.sparse import as_csr_or_coo, row_of_entries
from snfcss.errors import InputError

# NumPy's kinds of dtype for booleans, signed and unsigned integers, and floats.
_REAL_DTYPE_KINDS = "biuf"


def binary_matrix(matrix: MatrixLike, name: str) -> Sparse:
    """Return a private canonical copy, or raise an error at the first entry that is not 0 or 1."""
    integers = integer_matrix(matrix, name, expected="0 or 1")
    if isinstance(integers, np.ndarray):
        # The copy is dense only if some entry is too large for int64.
        row, column = np.argwhere((integers != 0) & (integers != 1))[0]
        raise _not_a_bit_error(name, row, column, integers[row, column])
    wrong_entries = np.flatnonzero(integers.data != 1)
    if wrong_entries.size:
        entry = wrong_entries[0]
        row = row_of_entries(integers)[entry]
        raise _not_a_bit_error(name, row, integers.indices[entry], integers.data[entry])
    return matrix_from_pattern(integers.indptr, integers.indices, integers.shape[1])


def stores_only_bits(matrix: Any) -> bool:
    """Whether a NumPy or SciPy matrix stores only real zeros and ones. It is not converted."""
    values = matrix if isinstance(matrix, np.ndarray) else as_csr_or_coo(matrix).data
    if values.dtype.kind not in _REAL_DTYPE_KINDS:
        return False
    return bool(np.count_nonzero(values) == np.count_nonzero(values == 1))


def matrix_from_pattern(indptr: Array, indices: Array, width: int) -> Sparse:
    """Return the binary matrix with this CSR pattern. The limits keep its indices in int32."""
    ones = np.ones(indices.size, dtype=np.int64)
    height = indptr.size - 1
    return csr_array(
        (ones, indices.astype(np.int32), indptr.astype(np.int32)), shape=(height, width)
    )


def matrix_from_supports(
    lengths: Array, columns: Array, width: int, name: str
) -> tuple[Sparse, Array]:
    """Build a canonical matrix from the columns that each row lists, in any order.

    Args:
        lengths: How many columns each row lists.
        columns: The lists of all the rows, one after another.
        width: The number of columns of the matrix.
        name: What error messages call the matrix.

    Returns:
        The matrix, and the permutation that sorted `columns`, for values that go with them.
    """
    limits.COLUMNS.check(width, name)
    limits.ROWS.check(lengths.size, name)
    limits.NONZEROS.check(columns.size, name)
    rows = np.repeat(np.arange(lengths.size), lengths)

    out_of_range = np.flatnonzero((columns < 0) | (columns >= width))
    if out_of_range.size:
        entry = out_of_range[0]
        raise InputError(
            f"{name}, row {rows[entry]}: there is no column {quote_for_message(columns[entry])}; "
            f"with n = {width}, columns count from 0 to {width - 1}"
        )

    flat_positions = rows * width + columns.astype(np.int64)
    order = np.argsort(flat_positions, kind="stable")
    repeats = np.flatnonzero(np.diff(flat_positions[order]) == 0)
    if repeats.size:
        entry = order[repeats[0]]
        raise InputError(f"{name}, row {rows[entry]}: column {columns[entry]} is listed twice")

    matrix = matrix_from_pattern(indptr_from_lengths(lengths), columns[order], width)
    return matrix, order


def flatten_rows(rows: Sequence[Sequence[int]]) -> tuple[Array, Array]:
    """Return the lengths of the rows, and their entries as one array: int64 if they all fit."""
    lengths = np.array([len(row) for row in rows], dtype=np.int64)
    try:
        entries: Array = np.fromiter(chain.from_iterable(rows), dtype=np.int64)
    except OverflowError:
        entries = np.fromiter(chain.from_iterable(rows), dtype=object)
    return lengths, entries


def values_by_row(matrix: Sparse, values: Array) -> list[list[int]]:
    """Split one value for each entry of the matrix into a list for each row."""
    all_values = values.tolist()
    indptr = matrix.indptr.tolist()
    return [all_values[indptr[row] : indptr[row + 1]] for row in range(matrix.shape[0])]


def dense_matrix(support: Sparse, values: Array, subject: str) -> Array:
    """Return the dense matrix that has these values on the support, in the dtype of the values.

    `subject` is what the error calls the matrix, if it is too large.
    """
    height, width = support.shape
    limits.DENSE_ENTRIES.check(height * width, subject)
    matrix = np.zeros(support.shape, dtype=values.dtype)
    matrix[row_of_entries(support), support.indices] = values
    return matrix


def transpose_with_positions(matrix: Sparse) -> tuple[Sparse, Array]:
    """Return the canonical transpose, and the position in `matrix` of each of its entries."""
    # The CSC form of a matrix is the CSR form of its transpose.
    positions = csr_array(
        (np.arange(matrix.nnz), matrix.indices, matrix.indptr), matrix.shape
    ).tocsc()
    transpose = matrix_from_pattern(positions.indptr, positions.indices, matrix.shape[0])
    return transpose, positions.data


def _not_a_bit_error(name: str, row: int, column: int, value: object) -> InputError:
    return InputError(
        f"{name}, row {row}, column {column}: {quote_for_message(value)} is not 0 or 1"
    )
