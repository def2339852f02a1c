"""Index arithmetic on flat arrays, in place of loops in Python."""

import numpy as np

from snfcss._util.types import Array


def concatenated_ranges(starts: Array, lengths: Array) -> Array:
    """Concatenate the ranges with these starts and lengths.

    >>> concatenated_ranges(np.array([5, 0]), np.array([2, 3])).tolist()
    [5, 6, 0, 1, 2]
    """
    total = int(lengths.sum())
    dtype = starts.dtype if total < 2**31 else np.int64
    result = (starts + lengths - lengths.cumsum(dtype=dtype)).astype(dtype, copy=False)
    result = result.repeat(lengths)
    result += np.arange(total, dtype=dtype)
    return np.asarray(result)


def indptr_from_lengths(lengths: Array) -> Array:
    """Return the CSR `indptr` of rows with these lengths. The limits keep it in int32."""
    indptr = np.zeros(lengths.size + 1, dtype=np.int32)
    lengths.cumsum(dtype=np.int32, out=indptr[1:])
    return indptr


def positions_among_kept(kept: Array) -> Array:
    """Return the number that each kept item has among those kept."""
    return indptr_from_lengths(kept)[:-1]


def split_into_batches(rows: Array, size: int) -> list[Array]:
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
