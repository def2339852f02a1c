"""Binary matrices in one canonical form: CSR with sorted indices, and int64 ones."""

from collections.abc import Sequence
from itertools import chain
from typing import Any

import numpy as np
from scipy.sparse import csr_array

from snfcss._util import limits
from snfcss._util.types import Array, Sparse
from snfcss._util.wording import quote_for_message
from snfcss.algebra.arrays import indptr_from_lengths
from snfcss.algebra.integer_input import integer_matrix
from snfcss.algebra.sparse import as_csr_or_coo, row_of_entries
from snfcss.errors import InputError


def binary_matrix(matrix: Any, name: str) -> Sparse:
    """Return a private canonical copy, or name the first entry that is not 0 or 1."""
    exact = integer_matrix(matrix, name, expected="0 or 1")
    if isinstance(exact, np.ndarray):
        row, column = np.argwhere((exact != 0) & (exact != 1))[0]
        value = exact[row, column]
    elif (wrong := np.flatnonzero(exact.data != 1)).size:
        first = wrong[0]
        row, column, value = row_of_entries(exact)[first], exact.indices[first], exact.data[first]
    else:
        return from_pattern(exact.indptr, exact.indices, exact.shape[1])
    raise InputError(
        f"{name}, row {row}, column {column}: {quote_for_message(value)} is not 0 or 1"
    )


def stores_only_bits(matrix: Any) -> bool:
    """Whether a NumPy or SciPy matrix stores only plain zeros and ones. It is not converted."""
    values = matrix if isinstance(matrix, np.ndarray) else as_csr_or_coo(matrix).data
    is_plain = values.dtype.kind in "biuf"
    return bool(is_plain and np.count_nonzero(values) == np.count_nonzero(values == 1))


def from_pattern(indptr: Array, indices: Array, width: int) -> Sparse:
    """Return the binary matrix with this CSR pattern. The limits keep its indices in int32."""
    parts = np.ones(indices.size, dtype=np.int64), indices.astype(np.int32), indptr.astype(np.int32)
    return csr_array(parts, shape=(indptr.size - 1, width))


def from_supports(lengths: Array, columns: Array, width: int, name: str) -> tuple[Sparse, Array]:
    """Build a matrix from each row's length and the rows' columns, one row after another.

    Also return the permutation that sorts the entries, for values that go with them.
    """
    limits.COLUMNS.check(width, name)
    limits.ROWS.check(lengths.size, name)
    limits.NONZEROS.check(columns.size, name)
    rows = np.repeat(np.arange(lengths.size), lengths)
    if (outside := np.flatnonzero((columns < 0) | (columns >= width))).size:
        row, column = rows[outside[0]], columns[outside[0]]
        raise InputError(
            f"{name}, row {row}: there is no column {quote_for_message(column)}; "
            f"with n = {width}, columns count from 0 to {width - 1}"
        )
    keys = rows * width + columns.astype(np.int64)
    order = np.argsort(keys, kind="stable")
    if (repeated := np.flatnonzero(np.diff(keys[order]) == 0)).size:
        first = order[repeated[0]]
        raise InputError(f"{name}, row {rows[first]}: column {columns[first]} is listed twice")
    return from_pattern(indptr_from_lengths(lengths), columns[order], width), order


def flattened(rows: Sequence[Sequence[int]]) -> tuple[Array, Array]:
    """Return the lengths of the rows, and their entries as one array: int64 if they all fit."""
    lengths = np.array([len(row) for row in rows], dtype=np.int64)
    try:
        return lengths, np.fromiter(chain.from_iterable(rows), dtype=np.int64)
    except OverflowError:
        return lengths, np.fromiter(chain.from_iterable(rows), dtype=object)


def by_row(matrix: Sparse, values: Array) -> list[list[int]]:
    """Split one value for each entry into a list for each row."""
    flat, indptr = values.tolist(), matrix.indptr.tolist()
    return [flat[indptr[row] : indptr[row + 1]] for row in range(matrix.shape[0])]


def dense(support: Sparse, values: Array, subject: str) -> Array:
    """Return the whole matrix, with one value for each entry of the support, in their dtype."""
    limits.DENSE_ENTRIES.check(support.shape[0] * support.shape[1], subject)
    matrix = np.zeros(support.shape, dtype=values.dtype)
    matrix[row_of_entries(support), support.indices] = values
    return matrix


def transposed(matrix: Sparse) -> tuple[Sparse, Array]:
    """Return the transpose, and where each of its entries stands in the matrix."""
    places = csr_array((np.arange(matrix.nnz), matrix.indices, matrix.indptr), matrix.shape).tocsc()
    return from_pattern(places.indptr, places.indices, matrix.shape[0]), places.data
