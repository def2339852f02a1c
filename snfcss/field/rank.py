"""The rank of a sparse matrix over GF(2^m): rounds of sparse pivots, then a dense finish."""

import numpy as np

from snfcss import _limits
from snfcss._types import Array, Sparse
from snfcss.algebra.matrices import ranges, row_of_entries, run_starts
from snfcss.algebra.pivots import independent_pivots
from snfcss.field.arithmetic import Arithmetic

_DENSE_SHARE = 8


def rank(support: Sparse, elements: Array, field: Arithmetic) -> int:
    """Return the rank of the matrix with these nonzero `elements` on a CSR `support`."""
    height, width = support.shape
    rows, columns = row_of_entries(support).astype(np.int64), support.indices.astype(np.int64)
    found = 0
    while elements.size:
        lengths = np.bincount(rows, minlength=height)
        area = int(np.count_nonzero(lengths)) * int(np.count_nonzero(np.bincount(columns)))
        if area <= _DENSE_SHARE * elements.size:
            return found + _dense_rank(_to_dense(rows, columns, elements, field), field)
        indptr = np.concatenate([[0], np.cumsum(lengths)])
        pivot_rows, positions = independent_pivots(indptr, columns, width)
        found += pivot_rows.size

        pivot_in_column = np.full(width, -1)
        pivot_in_column[columns[positions]] = np.arange(pivot_rows.size)
        kept = np.ones(height, dtype=bool)
        kept[pivot_rows] = False
        stays = kept[rows]
        hits = np.flatnonzero(stays & (pivot_in_column[columns] >= 0))
        pivots = pivot_in_column[columns[hits]]
        factors = field.multiply(elements[hits], field.inverse(elements[positions])[pivots])

        counts = lengths[pivot_rows][pivots]
        sources = ranges(indptr[pivot_rows][pivots], counts)
        added = field.multiply(np.repeat(factors, counts), elements[sources])
        added_keys = np.repeat(rows[hits], counts) * width + columns[sources]
        keys = np.concatenate([rows[stays] * width + columns[stays], added_keys])
        keys, elements = _summed(keys, np.concatenate([elements[stays], added]), field)
        rows, columns = np.divmod(keys, width)
    return found


def _summed(keys: Array, elements: Array, field: Arithmetic) -> tuple[Array, Array]:
    """Sort by key, add the elements of equal keys, and drop zeros."""
    order = np.argsort(keys, kind="stable")
    starts = run_starts(keys[order])
    sums = field.add.reduceat(elements[order], starts)
    nonzero = field.nonzero(sums)
    return keys[order[starts[nonzero]]], sums[nonzero]


def _to_dense(rows: Array, columns: Array, elements: Array, field: Arithmetic) -> Array:
    """Return the nonzero rows and columns as a dense array."""
    i, j = (np.unique(index, return_inverse=True)[1] for index in (rows, columns))
    shape = int(i.max()) + 1, int(j.max()) + 1
    _limits.DENSE_ENTRIES.check(shape[0] * shape[1], "the dense part of the rank computation")
    dense = np.full(shape, field.zero[0], dtype=elements.dtype)
    dense[i, j] = elements
    return dense


def _dense_rank(matrix: Array, field: Arithmetic) -> int:
    """Return the rank. A wide matrix usually shows full rank on a spread of its columns."""
    if matrix.shape[0] > matrix.shape[1]:
        matrix = matrix.T
    height, width = matrix.shape
    stride = width // (2 * height)
    if stride > 1 and _eliminate(matrix[:, ::stride].copy(), field) == height:
        return int(height)
    return _eliminate(matrix.copy(), field)


def _eliminate(matrix: Array, field: Arithmetic) -> int:
    """Gaussian elimination in place. Return the number of pivots."""
    found = 0
    for index, row in enumerate(matrix):
        support = np.flatnonzero(field.nonzero(row))
        if not support.size:
            continue
        found += 1
        first = support[0]
        below = index + 1 + np.flatnonzero(field.nonzero(matrix[index + 1 :, first]))
        scaled = field.multiply(row[first:], field.inverse(row[first : first + 1]))
        factors, which = matrix[below, first], np.arange(below.size)
        if factors.dtype != object:
            factors, which = np.unique(factors, return_inverse=True)  # Few, in a small field.
        multiples = field.multiply(factors[:, None], scaled[None, :])
        matrix[below, first:] = field.add(matrix[below, first:], multiples[which])
    return found
