"""Turn what a caller passes as a matrix into exact integers, or say what is wrong with it."""

import operator
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import numpy as np
from flint import fmpz_mat
from scipy.sparse import coo_array, csr_array, issparse

from snfcss._util import limits
from snfcss._util.types import Array, Sparse
from snfcss._util.wording import count_with_noun, quote_for_message
from snfcss.algebra.integers import WORD_BOUND, from_flint, largest_magnitude
from snfcss.errors import InputError


def integer_matrix(matrix: Any, name: str, *, expected: str = "an integer") -> Sparse | Array:
    """Return a private copy of `matrix`, without stored zeros or duplicates.

    The copy is CSR in int64 with sorted indices. Where an entry reaches `WORD_BOUND` it is a
    dense array of Python ints instead. A flat sequence is one row, and `[]` has no rows.
    """
    shape, rows, columns, values = _entries(matrix, name)
    exact, bad = exact_integers(values)
    if bad is not None:
        place = f"{name}, row {rows[bad]}, column {columns[bad]}"
        raise InputError(f"{place}: {quote_for_message(values[bad])} is not {expected}")
    # Duplicates are summed below, and their sum must fit as well.
    if largest_magnitude(exact) * max(1, exact.size) < WORD_BOUND:
        result = coo_array((exact.astype(np.int64, copy=False), (rows, columns)), shape).tocsr()
        result.eliminate_zeros()
        return result
    limits.DENSE_ENTRIES.check(shape[0] * shape[1], f"{name}, whose entries are very large,")
    dense = np.zeros(shape, dtype=object)
    np.add.at(dense, (rows, columns), exact.astype(object))
    return csr_array(dense.astype(np.int64)) if largest_magnitude(dense) < WORD_BOUND else dense


def integer_vector(values: Any, length: int, name: str) -> Array:
    """Return a private copy of a caller's vector, as exact integers."""
    array = plain_array(values)
    if array.shape != (length,):
        found = f"the shape {array.shape}" if array.ndim else quote_for_message(values)
        raise InputError(f"{name} must be {length} integers in a flat sequence, not {found}")
    exact, bad = exact_integers(array)
    if bad is not None:
        raise InputError(
            f"{name}, position {bad}: {quote_for_message(array[bad])} is not an integer"
        )
    return exact.astype(np.int64 if largest_magnitude(exact) < WORD_BOUND else object)


def array_or_sparse(matrix: Any, name: str) -> Any:
    """Return a NumPy or SciPy matrix of two dimensions, within the limits. Entries are not read."""
    if issparse(matrix):
        stored: Any = matrix  # SciPy's common base class declares no attributes.
        shape = _checked_shape(stored.shape, name)
        limits.NONZEROS.check(stored.nnz, name)
        return stored if stored.shape == shape else stored.tocoo().reshape(shape)
    dense = from_flint(matrix) if isinstance(matrix, fmpz_mat) else _dense(matrix, name)
    return dense.reshape(_checked_shape(dense.shape, name))


def exact_integers(values: Array) -> tuple[Array, int | None]:
    """Return flat `values` as integers, and the position of the first that is none, if any."""
    if values.dtype.kind in "iu":
        return values, None
    if values.dtype.kind == "b":
        return values.astype(np.int64), None
    if values.dtype.kind == "f" and np.all(np.abs(values) < 2**11):
        whole = values.astype(np.int64)
        if np.array_equal(whole, values):
            return whole, None
    result = np.empty(values.size, dtype=object)
    for position, value in enumerate(values.tolist()):
        try:
            result[position] = _exact_integer(value)
        except (TypeError, ValueError, OverflowError):
            return result, position
    return result, None


def plain_array(values: Any) -> Array:
    """Return an ordinary NumPy array. Unlike `np.asarray`, it never rounds a large integer."""
    if isinstance(values, np.ndarray):
        return np.asarray(values)
    try:
        array = np.asarray(values)
    except ValueError:
        return np.array(list(values) + [None], dtype=object)[:-1]  # noqa: RUF005
    return array if array.dtype.kind in "biu" else np.array(values, dtype=object)


def _exact_integer(value: Any) -> int:
    try:
        return operator.index(value)
    except TypeError:
        if isinstance(value, complex) and value.imag == 0:
            value = value.real
        if isinstance(value, str | bytes) or int(value) != value:
            raise
        return int(value)


def _entries(matrix: Any, name: str) -> tuple[tuple[int, int], Array, Array, Array]:
    """Return the shape, and the rows, columns and values of the entries that may be nonzero."""
    held = array_or_sparse(matrix, name)
    if issparse(held):
        stored: Any = held
        entries = stored.tocoo()
        return entries.shape, entries.row, entries.col, entries.data
    nonzero = np.ones(held.shape, dtype=bool)
    if held.dtype.kind in "biufcO":
        # What cannot even be compared with 0 stays in, and is refused with its place.
        with suppress(TypeError, ValueError):
            nonzero = np.asarray(held != 0)
    limits.NONZEROS.check(int(np.count_nonzero(nonzero)), name)
    rows, columns = (
        np.broadcast_to(numbers, held.shape)[nonzero]
        for numbers in np.indices(held.shape, dtype=np.int32, sparse=True)
    )
    return held.shape, rows, columns, held[nonzero]


def _dense(matrix: Any, name: str) -> Array:
    if isinstance(matrix, Sequence) and not isinstance(matrix, str | bytes):
        if any(issparse(row) for row in matrix):
            raise InputError(f"{name} is a list of sparse rows; join them with scipy.sparse.vstack")
        widths = [len(row) if _is_row(row) else None for row in matrix]
        for index, width in enumerate(widths):
            if width != widths[0]:
                found, first = (
                    "no row" if w is None else count_with_noun(w, "entry")
                    for w in (width, widths[0])
                )
                raise InputError(f"{name}, row {index}: {found}, but row 0 has {first}")
    dense = plain_array(matrix)
    if dense.ndim == 0:
        raise InputError(
            f"{name} must be a matrix (nested lists, NumPy or SciPy sparse), not {quote_for_message(matrix)}"
        )
    return dense


def _is_row(row: object) -> bool:
    return row.ndim > 0 if isinstance(row, np.ndarray) else isinstance(row, list | tuple)


def _checked_shape(shape: tuple[int, ...], name: str) -> tuple[int, int]:
    if len(shape) == 1:
        shape = (min(1, shape[0]), shape[0])
    if len(shape) != 2:
        raise InputError(f"{name} must have two dimensions, not the shape {shape}")
    limits.ROWS.check(shape[0], name)
    limits.COLUMNS.check(shape[1], name)
    return shape[0], shape[1]
