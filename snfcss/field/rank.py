"""The rank of a sparse matrix over GF(2^m): rounds of sparse pivots, then a dense finish."""

import numpy as np

from snfcss import _limits
from snfcss._types import Array, Sparse
from snfcss.algebra.matrices import ranges, row_of_entries, run_starts
from snfcss.algebra.pivots import independent_pivots
from snfcss.field.arithmetic import Arithmetic, TableArithmetic

_DENSE_SHARE = 8
_LARGEST_STACKED_WORK = 20_000_000
_STACK_ENTRIES = 1 << 21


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


def ranks(support: Sparse, elements: Array, field: Arithmetic) -> Array:
    """Return the rank for each row of `elements`. Small matrices are eliminated many at once."""
    height, width = support.shape
    if not isinstance(field, TableArithmetic) or height**2 * width > _LARGEST_STACKED_WORK:
        return np.array([rank(support, row, field) for row in elements])
    found, count = [], max(1, _STACK_ENTRIES // max(1, height * width))
    for piece in np.split(elements, range(count, len(elements), count)):
        stack = np.zeros((len(piece), height, width), dtype=elements.dtype)
        stack[:, row_of_entries(support), support.indices] = piece
        found.append(_eliminate(stack, field))
    return np.concatenate(found)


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
    if stride > 1 and _eliminate(matrix[None, :, ::stride].copy(), field)[0] == height:
        return int(height)
    return int(_eliminate(matrix[None].copy(), field)[0])


def _eliminate(stack: Array, field: Arithmetic) -> Array:
    """Gaussian elimination of a stack of matrices in place, in step. Return their ranks."""
    found = np.zeros(len(stack), dtype=np.int64)
    for index in range(stack.shape[1]):
        nonzero = field.nonzero(stack[:, index])
        if not (live := np.flatnonzero(nonzero.any(axis=1))).size:
            continue
        found[live] += 1
        pivots = nonzero[live].argmax(axis=1)
        first, under = pivots.min(), stack[live, index + 1 :, pivots]
        inverses = field.inverse(stack[live, index, pivots])
        scaled = field.multiply(stack[live, index, first:], inverses[:, None])
        owners, below = np.nonzero(field.nonzero(under))
        multiples = _multiples(scaled, owners, under[owners, below], field)
        rows = live[owners], index + 1 + below, slice(first, None)
        stack[rows] = field.add(stack[rows], multiples)
    return found


def _multiples(rows: Array, owners: Array, factors: Array, field: Arithmetic) -> Array:
    """Return factors[t]·rows[owners[t]] for each t. In a small field, few of them differ."""
    if not isinstance(field, TableArithmetic):
        return field.multiply(factors[:, None], rows[owners])
    keys, which = np.unique(owners << field.m | factors, return_inverse=True)
    owners, factors = np.divmod(keys, 1 << field.m)
    return field.multiply(factors[:, None], rows[owners]).take(which, axis=0)
