"""Index arithmetic on flat arrays, in place of loops in Python."""

from collections.abc import Hashable, Iterable

import numpy as np

from snfcss._util.types import Array
from snfcss.algebra.integers import INT32_BOUND, WORD_BOUND

# Both are odd, and so invertible modulo 2^32. They decide ties between pivots and between
# pairings, so changing one would change the results for a seed.
_FIRST_HASH_MULTIPLIER = np.uint32(0x9E3779B1)
_SECOND_HASH_MULTIPLIER = np.uint32(0x85EBCA6B)
# A product carries bits only upwards. This shift brings the high half back down.
_HASH_SHIFT = np.uint32(15)
# More columns than this are quicker to sort, if each can be read as one number.
_MOST_COLUMNS_HASHED = 256


def concatenated_ranges(starts: Array, lengths: Array) -> Array:
    """Concatenate the ranges with these starts and lengths.

    >>> concatenated_ranges(np.array([5, 0]), np.array([2, 3])).tolist()
    [5, 6, 0, 1, 2]
    """
    total_length = int(lengths.sum())
    dtype = starts.dtype if total_length < INT32_BOUND else np.int64
    # Within one range, each value differs from its position in the result by the same offset.
    offsets = (starts + lengths - lengths.cumsum(dtype=dtype)).astype(dtype, copy=False)
    offsets = offsets.repeat(lengths)
    return np.asarray(np.add(offsets, np.arange(total_length, dtype=dtype), out=offsets))


def indptr_from_lengths(lengths: Array) -> Array:
    """Return the CSR `indptr` of rows with these lengths. The limits keep it in int32."""
    indptr = np.zeros(lengths.size + 1, dtype=np.int32)
    lengths.cumsum(dtype=np.int32, out=indptr[1:])
    return indptr


def positions_among_kept(kept: Array) -> Array:
    """Count the kept items before each item. For a kept one, that is its new position.

    >>> positions_among_kept(np.array([True, False, True, True])).tolist()
    [0, 1, 1, 2]
    """
    return indptr_from_lengths(kept)[:-1]


def split_into_batches(rows: Array, size: int) -> list[Array]:
    """Split an array into views of `size` rows, and a last one that may be shorter."""
    return np.split(rows, range(size, len(rows), size))


def run_starts(keys: Array) -> Array:
    """Return the positions at which a run of equal keys begins.

    >>> run_starts(np.array([7, 7, 3, 7])).tolist()
    [0, 2, 3]
    """
    starts_run = np.ones(keys.size, dtype=bool)
    starts_run[1:] = keys[1:] != keys[:-1]
    return np.flatnonzero(starts_run)


def column_labels(matrix: Array) -> Array:
    """Number the columns in the order of their first appearance, so that equal ones agree.

    >>> column_labels(np.array([[5, 2, 5], [0, 1, 0]])).tolist()
    [0, 1, 0]
    """
    height, width = matrix.shape
    if width > _MOST_COLUMNS_HASHED and matrix.dtype != object:
        base = int(matrix.max(initial=0)) + 1
        if matrix.min(initial=0) >= 0 and base**height < WORD_BOUND:
            numbers = base ** np.arange(height) @ matrix.astype(np.int64)
            _, firsts, ranks = np.unique(numbers, return_index=True, return_inverse=True)
            return np.argsort(np.argsort(firsts))[ranks]

    columns: Iterable[Hashable]
    if matrix.dtype == object:
        columns = map(tuple, matrix.T)
    else:
        columns = map(np.ndarray.tobytes, np.ascontiguousarray(matrix.T))
    label_of_column: dict[Hashable, int] = {}
    labels = [label_of_column.setdefault(column, len(label_of_column)) for column in columns]
    return np.array(labels, dtype=np.int64)


def positions_by_label(labels: Array) -> list[Array]:
    """Group the positions of a flat array by their labels. Both ascend.

    >>> [positions.tolist() for positions in positions_by_label(np.array([7, 3, 7]))]
    [[1], [0, 2]]
    """
    order = np.argsort(labels, kind="stable")
    return np.split(order, run_starts(labels[order]))[1:]


def tie_breaking_hash(numbers: Array) -> Array:
    """Hash numbers in [0, 2^32), to break ties in the same way on every platform.

    Each step is invertible, so different numbers have different hashes.
    """
    hashes = numbers.astype(np.uint32) * _FIRST_HASH_MULTIPLIER
    hashes ^= hashes >> _HASH_SHIFT
    return (hashes * _SECOND_HASH_MULTIPLIER).astype(np.int64)
