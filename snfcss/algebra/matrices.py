"""Turn what a caller passes as a matrix into exact integers, or say what is wrong with it."""

import operator
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import numpy as np
from flint import fmpz_mat
from scipy.sparse import coo_array, csr_array, issparse

from snfcss import _limits
from snfcss._arguments import counted, shown
from snfcss._types import Array, Sparse
from snfcss.errors import InputError

WORD_BOUND = 2**62
"""Integers smaller than this in size are held in int64, and all others as Python ints."""

_PIECE = 1 << 22


def integer_matrix(matrix: Any, name: str, *, expected: str = "an integer") -> Sparse | Array:
    """Return a private copy of `matrix`, without stored zeros or duplicates.

    The copy is CSR in int64 with sorted indices. Where an entry reaches `WORD_BOUND` it is a
    dense array of Python ints instead. A flat sequence is one row, and `[]` has no rows.
    """
    shape, rows, columns, values = _entries(matrix, name)
    exact, bad = exact_integers(values)
    if bad is not None:
        place = f"{name}, row {rows[bad]}, column {columns[bad]}"
        raise InputError(f"{place}: {shown(values[bad])} is not {expected}")
    # Duplicates are summed below, and their sum must fit as well.
    if largest(exact) * max(1, exact.size) < WORD_BOUND:
        result = coo_array((exact.astype(np.int64, copy=False), (rows, columns)), shape).tocsr()
        result.eliminate_zeros()
        return result
    _limits.DENSE_ENTRIES.check(shape[0] * shape[1], f"{name}, whose entries are very large,")
    dense = np.zeros(shape, dtype=object)
    np.add.at(dense, (rows, columns), exact.astype(object))
    return csr_array(dense.astype(np.int64)) if largest(dense) < WORD_BOUND else dense


def array_or_sparse(matrix: Any, name: str) -> Any:
    """Return a NumPy or SciPy matrix of two dimensions, within the limits. Entries are not read."""
    if issparse(matrix):
        stored: Any = matrix  # SciPy's common base class declares no attributes.
        shape = _checked_shape(stored.shape, name)
        _limits.NONZEROS.check(stored.nnz, name)
        return stored if stored.shape == shape else stored.tocoo().reshape(shape)
    dense = from_flint(matrix) if isinstance(matrix, fmpz_mat) else _dense(matrix, name)
    return dense.reshape(_checked_shape(dense.shape, name))


def compact(matrix: Any) -> Any:
    """Return a SciPy matrix as CSR or COO, whose `data` lists the entries. Neither is copied."""
    return matrix if matrix.format == "csr" else matrix.tocoo(copy=False)


def column_weights(matrix: Any) -> Array:
    """Count the nonzeros in each column of a numeric NumPy or SciPy matrix, in little memory."""
    if not issparse(matrix):
        return np.asarray(np.count_nonzero(matrix, axis=0))
    entries = compact(matrix)
    columns = entries.indices if entries.format == "csr" else entries.col
    weights = np.zeros(entries.shape[1], dtype=np.int64)
    for piece in (slice(start, start + _PIECE) for start in range(0, columns.size, _PIECE)):
        is_nonzero = entries.data[piece] != 0
        found = columns[piece] if is_nonzero.all() else columns[piece][is_nonzero]
        weights += np.bincount(found, minlength=weights.size)
    return weights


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


def largest(values: Array) -> int:
    """Return the largest absolute value, or 0 for an empty array."""
    return max(int(values.max()), -int(values.min())) if values.size else 0


def row_of_entries(matrix: Sparse) -> Array:
    """Return the row of each stored entry."""
    rows = np.arange(matrix.shape[0], dtype=matrix.indices.dtype)
    return np.repeat(rows, np.diff(matrix.indptr))


def ranges(starts: Array, lengths: Array) -> Array:
    """Concatenate the ranges with these starts and lengths.

    >>> ranges(np.array([5, 0]), np.array([2, 3])).tolist()
    [5, 6, 0, 1, 2]
    """
    total = int(lengths.sum())
    dtype = starts.dtype if total < 2**31 else np.int64
    result = (starts + lengths - lengths.cumsum(dtype=dtype)).astype(dtype, copy=False)
    result = result.repeat(lengths)
    result += np.arange(total, dtype=dtype)
    return np.asarray(result)


def bounds(lengths: Array) -> Array:
    """Return the CSR `indptr` of rows with these lengths. The limits keep it in int32."""
    indptr = np.zeros(lengths.size + 1, dtype=np.int32)
    lengths.cumsum(dtype=np.int32, out=indptr[1:])
    return indptr


def renumbered(kept: Array) -> Array:
    """Return the number that each kept item has among those kept."""
    return bounds(kept)[:-1]


def kept_entries(matrix: Sparse, kept: Array) -> Sparse:
    """Return the matrix with only the marked ones of its stored entries."""
    parts = matrix.data[kept], matrix.indices[kept], bounds(kept)[matrix.indptr]
    return csr_array(parts, shape=matrix.shape)


def pieces(rows: Array, size: int) -> list[Array]:
    """Split an array into views of `size` rows, and a last one that may be shorter."""
    return np.split(rows, range(size, len(rows), size))


def run_starts(keys: Array) -> Array:
    """Return the positions at which a run of equal keys begins."""
    changes = np.ones(keys.size, dtype=bool)
    changes[1:] = keys[1:] != keys[:-1]
    return np.flatnonzero(changes)


def scrambled(numbers: Array) -> Array:
    """Apply a fixed permutation of [0, 2^32): each step is invertible."""
    mixed = numbers.astype(np.uint32) * np.uint32(0x9E3779B1)
    mixed ^= mixed >> np.uint32(15)
    return (mixed * np.uint32(0x85EBCA6B)).astype(np.int64)


def to_flint(matrix: Array) -> fmpz_mat:
    """Convert a dense integer array to FLINT."""
    return fmpz_mat(matrix.shape[0], matrix.shape[1], matrix.ravel().tolist())


def from_flint(matrix: fmpz_mat) -> Array:
    """Convert a FLINT matrix to an array of Python ints."""
    entries = np.array([int(entry) for entry in matrix.entries()], dtype=object)
    return entries.reshape(matrix.nrows(), matrix.ncols())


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
    _limits.NONZEROS.check(int(np.count_nonzero(nonzero)), name)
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
                    "no row" if w is None else counted(w, "entry") for w in (width, widths[0])
                )
                raise InputError(f"{name}, row {index}: {found}, but row 0 has {first}")
    dense = plain_array(matrix)
    if dense.ndim == 0:
        raise InputError(
            f"{name} must be a matrix (nested lists, NumPy or SciPy sparse), not {shown(matrix)}"
        )
    return dense


def _is_row(row: object) -> bool:
    return row.ndim > 0 if isinstance(row, np.ndarray) else isinstance(row, list | tuple)


def _checked_shape(shape: tuple[int, ...], name: str) -> tuple[int, int]:
    if len(shape) == 1:
        shape = (min(1, shape[0]), shape[0])
    if len(shape) != 2:
        raise InputError(f"{name} must have two dimensions, not the shape {shape}")
    _limits.ROWS.check(shape[0], name)
    _limits.COLUMNS.check(shape[1], name)
    return shape[0], shape[1]
