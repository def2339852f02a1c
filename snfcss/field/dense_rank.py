"""Gaussian elimination of dense matrices over GF(2^m), for their rank."""

import numpy as np

from snfcss._runtime import progress
from snfcss._util.types import Array
from snfcss.field.arithmetic import Arithmetic, TableArithmetic


def dense_rank(matrix: Array, field: Arithmetic) -> int:
    """Return the rank. A wide matrix usually shows full rank on a spread of its columns."""
    if matrix.shape[0] > matrix.shape[1]:
        matrix = matrix.T
    height, width = matrix.shape
    stride = width // (2 * height)
    if stride > 1 and stacked_ranks(matrix[None, :, ::stride].copy(), field)[0] == height:
        return int(height)
    return int(stacked_ranks(matrix[None].copy(), field)[0])


def stacked_ranks(stack: Array, field: Arithmetic) -> Array:
    """Gaussian elimination of a stack of matrices in place, in step. Return their ranks."""
    found = np.zeros(len(stack), dtype=np.int64)
    for index in progress.steps("rank, dense part", stack.shape[1]):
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
