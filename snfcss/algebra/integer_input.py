"""Turn what a caller passes as a matrix into exact integers, or say what is wrong with it.

Any value that equals an integer is taken, such as True or 2.0. Nothing is rounded or wrapped. The
parameter `name` is what an error message calls the argument.
"""

import operator
from collections.abc import Sequence
from contextlib import suppress
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from flint import fmpz_mat
from numpy.typing import ArrayLike
from scipy.sparse import coo_array, csr_array, issparse, sparray, spmatrix

from snfcss._util import limits
from snfcss._util.types import Array, Sparse
from snfcss._util.wording import count_with_noun, quote_for_message
from snfcss.algebra.integers import WORD_BOUND, from_flint, largest_magnitude
from snfcss.errors import InputError

MatrixLike: TypeAlias = ArrayLike | sparray | spmatrix | fmpz_mat
"""A matrix as a caller may give it: nested sequences, or NumPy's, SciPy's or FLINT's type."""

# Values of `dtype.kind`: booleans, signed and unsigned integers, floats, complexes and objects.
_INTEGER_KINDS = "biu"
_NUMBER_KINDS = "biufcO"

# Every float type, even float16, holds all integers below this. Larger floats go one by one.
_SMALL_FLOAT_BOUND = 2**11


class _Entries(NamedTuple):
    """The entries of a matrix that may be nonzero. A place may be listed more than once."""

    shape: tuple[int, int]
    rows: Array
    columns: Array
    values: Array


def integer_matrix(
    matrix: MatrixLike, name: str, *, expected: str = "an integer"
) -> Sparse | Array:
    """Return a private copy of `matrix`, without stored zeros or duplicates.

    The copy is CSR in int64 with sorted indices. Where an entry reaches `WORD_BOUND` it is a
    dense array of Python ints instead. A flat sequence is one row, and `[]` has no rows. An entry
    that is no integer is refused with the words "is not `expected`".
    """
    shape, rows, columns, values = _list_entries(matrix, name)
    integers, bad_position = _exact_integers(values)
    if bad_position is not None:
        place = f"{name}, row {rows[bad_position]}, column {columns[bad_position]}"
        raise InputError(f"{place}: {quote_for_message(values[bad_position])} is not {expected}")

    # SciPy adds up duplicates, and their sum must fit as well.
    largest_sum = largest_magnitude(integers) * max(1, integers.size)
    if largest_sum < WORD_BOUND:
        sparse = coo_array((integers.astype(np.int64, copy=False), (rows, columns)), shape).tocsr()
        sparse.eliminate_zeros()
        return sparse

    height, width = shape
    limits.DENSE_ENTRIES.check(height * width, f"{name}, whose entries are very large,")
    dense = np.zeros(shape, dtype=object)
    np.add.at(dense, (rows, columns), integers.astype(object))
    if largest_magnitude(dense) < WORD_BOUND:
        return csr_array(dense.astype(np.int64))
    return dense


def integer_vector(values: object, length: int, name: str) -> Array:
    """Return a private copy of a caller's vector: in int64, or in Python ints if it needs them."""
    array = _array_without_rounding(values)
    if array.shape != (length,):
        found = f"the shape {array.shape}" if array.ndim else quote_for_message(values)
        raise InputError(f"{name} must be {length} integers in a flat sequence, not {found}")
    integers, bad_position = _exact_integers(array)
    if bad_position is not None:
        found = quote_for_message(array[bad_position])
        raise InputError(f"{name}, position {bad_position}: {found} is not an integer")
    fits_int64 = largest_magnitude(integers) < WORD_BOUND
    return integers.astype(np.int64 if fits_int64 else object)


def as_array_or_sparse(matrix: MatrixLike, name: str) -> Any:
    """Return a NumPy or SciPy matrix of two dimensions, within the limits. Entries are not read."""
    if issparse(matrix):
        sparse: Any = matrix  # SciPy's common base class declares no attributes.
        shape = _checked_shape(sparse.shape, name)
        limits.NONZEROS.check(sparse.nnz, name)
        return sparse if sparse.shape == shape else sparse.tocoo().reshape(shape)
    dense = from_flint(matrix) if isinstance(matrix, fmpz_mat) else _dense_array(matrix, name)
    return dense.reshape(_checked_shape(dense.shape, name))


def _list_entries(matrix: MatrixLike, name: str) -> _Entries:
    """List the stored entries of a sparse matrix, or the nonzero ones of a dense matrix."""
    array = as_array_or_sparse(matrix, name)
    if not isinstance(array, np.ndarray):
        entries = array.tocoo()
        return _Entries(entries.shape, entries.row, entries.col, entries.data)

    is_listed = np.ones(array.shape, dtype=bool)
    if array.dtype.kind in _NUMBER_KINDS:
        # What cannot even be compared with 0 stays in, and is refused with its place.
        with suppress(TypeError, ValueError):
            is_listed = np.asarray(array != 0)
    limits.NONZEROS.check(int(np.count_nonzero(is_listed)), name)
    # `np.nonzero` would give the places in int64, at twice the memory.
    height, width = array.shape
    rows = np.broadcast_to(np.arange(height, dtype=np.int32)[:, None], array.shape)[is_listed]
    columns = np.broadcast_to(np.arange(width, dtype=np.int32), array.shape)[is_listed]
    return _Entries(array.shape, rows, columns, array[is_listed])


def _exact_integers(values: Array) -> tuple[Array, int | None]:
    """Return flat `values` as integers, and the position of the first that is none, if any."""
    if values.dtype.kind == "b":
        return values.astype(np.int64), None
    if values.dtype.kind in _INTEGER_KINDS:
        return values, None
    if values.dtype.kind == "f" and np.all(np.abs(values) < _SMALL_FLOAT_BOUND):
        truncated = values.astype(np.int64)
        if np.array_equal(truncated, values):
            return truncated, None

    integers = np.empty(values.size, dtype=object)
    for position, value in enumerate(values.tolist()):
        try:
            integers[position] = _exact_integer(value)
        except (TypeError, ValueError, OverflowError):
            return integers, position
    return integers, None


def _exact_integer(value: Any) -> int:
    """Return the integer that equals `value`, or raise TypeError, ValueError or OverflowError."""
    try:
        return operator.index(value)
    except TypeError:
        if isinstance(value, complex) and value.imag == 0:
            value = value.real
        if isinstance(value, str | bytes) or int(value) != value:
            raise
        return int(value)


def _dense_array(matrix: object, name: str) -> Array:
    """Return nested sequences, or anything else that NumPy reads, as an array. Refuse a scalar."""
    if isinstance(matrix, Sequence) and not isinstance(matrix, str | bytes):
        _check_rows(matrix, name)
    array = _array_without_rounding(matrix)
    if array.ndim == 0:
        raise InputError(
            f"{name} must be a matrix (nested lists, NumPy or SciPy sparse), "
            f"not {quote_for_message(matrix)}"
        )
    return array


def _array_without_rounding(values: Any) -> Array:
    """Return an ordinary NumPy array. Unlike `np.asarray`, this never rounds a large integer."""
    if isinstance(values, np.ndarray):
        return np.asarray(values)
    try:
        array = np.asarray(values)
    except ValueError:
        # The items differ in shape. A None among them makes NumPy keep each as one object.
        return np.array([*values, None], dtype=object)[:-1]
    if array.dtype.kind in _INTEGER_KINDS:
        return array
    return np.array(values, dtype=object)


def _check_rows(rows: Sequence[object], name: str) -> None:
    """Refuse rows that are sparse, or that differ in length."""
    if any(issparse(row) for row in rows):
        raise InputError(f"{name} is a list of sparse rows; join them with scipy.sparse.vstack")
    lengths = [_row_length(row) for row in rows]
    for i, length in enumerate(lengths):
        if length != lengths[0]:
            found = _describe_row_length(length)
            expected = _describe_row_length(lengths[0])
            raise InputError(f"{name}, row {i}: {found}, but row 0 has {expected}")


def _row_length(row: object) -> int | None:
    """Return the number of entries in a row, or None for a scalar."""
    if isinstance(row, np.ndarray):
        return len(row) if row.ndim else None
    return len(row) if isinstance(row, list | tuple) else None


def _describe_row_length(length: int | None) -> str:
    return "no row" if length is None else count_with_noun(length, "entry")


def _checked_shape(shape: tuple[int, ...], name: str) -> tuple[int, int]:
    """Return a shape of two dimensions, within the limits. A vector is one row, unless empty."""
    if len(shape) == 1:
        shape = (1, shape[0]) if shape[0] else (0, 0)
    if len(shape) != 2:
        raise InputError(f"{name} must have two dimensions, not the shape {shape}")
    height, width = shape
    limits.ROWS.check(height, name)
    limits.COLUMNS.check(width, name)
    return height, width
