"""Compiled arithmetic on the weights of a message.

A message is a row of q = 2^m float32 weights, which are proportional to the probabilities of the
q patterns. Each loop here is a plain pass over a row, which the compiler can vectorise. None adds
up along a row, so no result depends on the width of the machine's vectors.
"""

import numpy as np

from snfcss._runtime.compiling import inlined, prefetch
from snfcss._util.types import Array

ONE = np.float32(1)
"""A plain 1 would turn float32 arithmetic into float64."""
LEAST_WEIGHT = np.float32(1e-20)
"""The least weight beside a largest of 1. Times two messages, it is still a normal float32."""
WEIGHTS_PER_CACHE_LINE = 16

# Indices are computed from unsigned numbers. One that may be negative would count from the end of
# the row, and the test for that keeps a loop from vectorising.
_1 = np.uint64(1)
_2 = np.uint64(2)
_3 = np.uint64(3)
_4 = np.uint64(4)


def aligned_ones(row_count: int, q: int) -> Array:
    """Return rows of q ones that begin on a cache line, so that no vector straddles two lines."""
    buffer = np.ones(row_count * q + WEIGHTS_PER_CACHE_LINE, dtype=np.float32)
    start = (-buffer.ctypes.data // buffer.itemsize) % WEIGHTS_PER_CACHE_LINE
    return buffer[start : start + row_count * q].reshape(row_count, q)


@inlined
def kronecker_transform(workspace: Array, r: np.float32, s: np.float32) -> int:
    """Multiply workspace[0] by the m-th Kronecker power of the matrix [[1, r], [r, s]].

    With r = 1 and s = −1, this is the Walsh–Hadamard transform. With both equal to the odds of a
    Pauli error, it is the joint prior of the two parts of a column.

    The 2 × 2 matrix is applied to each bit of the index in turn. A pass takes the top two bits and
    moves them to the bottom, so that all passes have the same long loop, and after the last one
    every bit is back in its place. The passes go back and forth between rows 0 and 1 of the
    workspace. Return the number of the row that holds the result.
    """
    source = 0
    remaining_size = workspace.shape[1]
    while remaining_size >= 4:
        _radix_4_pass(workspace[source], r, s, workspace[1 - source])
        source = 1 - source
        remaining_size //= 4
    if remaining_size == 2:
        _radix_2_pass(workspace[source], r, s, workspace[1 - source])
        source = 1 - source
    return source


@inlined
def _radix_4_pass(row: Array, r: np.float32, s: np.float32, out: Array) -> None:
    """Apply [[1, r], [r, s]] to the top two bits of the index, and move them to the bottom."""
    quarter = np.uint64(row.size) // _4
    for i in range(quarter):
        # The digits in these names are the values of the two bits.
        u00 = row[i]
        u01 = row[i + quarter]
        u10 = row[i + _2 * quarter]
        u11 = row[i + _3 * quarter]
        # The lower bit.
        v00 = u00 + r * u01
        v01 = r * u00 + s * u01
        v10 = u10 + r * u11
        v11 = r * u10 + s * u11
        # The upper bit.
        j = _4 * i
        out[j] = v00 + r * v10
        out[j + _1] = v01 + r * v11
        out[j + _2] = r * v00 + s * v10
        out[j + _3] = r * v01 + s * v11


@inlined
def _radix_2_pass(row: Array, r: np.float32, s: np.float32, out: Array) -> None:
    """Apply [[1, r], [r, s]] to the top bit of the index, and move it to the bottom."""
    half = np.uint64(row.size) // _2
    for i in range(half):
        u0 = row[i]
        u1 = row[i + half]
        out[_2 * i] = u0 + r * u1
        out[_2 * i + _1] = r * u0 + s * u1


@inlined
def permute_linearly(row: Array, permutation: Array, out: Array, needed_next: Array) -> None:
    """Set out[permutation[i]] = row[i], for a permutation that is linear over GF(2).

    By linearity, the targets of four neighbouring weights follow from that of the first. This
    loop cannot be vectorised, so its time is used to fetch `needed_next` into the cache.
    """
    if row.size == 2:  # The only linear permutation of GF(2) is the identity.
        out[0] = row[0]
        out[1] = row[1]
        return
    image_of_1 = np.uint64(permutation[1])
    image_of_2 = np.uint64(permutation[2])
    image_of_3 = np.uint64(permutation[3])
    for i in range(np.uint64(row.size) // _4):
        prefetch(needed_next, min(np.int64(i) * WEIGHTS_PER_CACHE_LINE, needed_next.size - 1))
        j = _4 * i
        target = np.uint64(permutation[j])
        out[target] = row[j]
        out[target ^ image_of_1] = row[j + _1]
        out[target ^ image_of_2] = row[j + _2]
        out[target ^ image_of_3] = row[j + _3]


@inlined
def normalise(row: Array) -> None:
    """Scale a row so that its largest weight is 1, and keep every weight from underflowing."""
    factor = ONE / largest(row)
    for i in range(row.size):
        row[i] = row[i] * factor + LEAST_WEIGHT


@inlined
def largest(row: Array) -> np.float32:
    """Return the largest of weights that are not negative."""
    # Such floats are ordered as their bits are, and a maximum of integers vectorises.
    as_integers = row.view(np.int32)
    maximum = np.int32(0)
    for i in range(as_integers.size):
        maximum = max(maximum, as_integers[i])
    return np.int32(maximum).view(np.float32)


@inlined
def copy_scaled(row: Array, factor: np.float32, out: Array) -> None:
    """Set out = row · factor."""
    for i in range(row.size):
        out[i] = row[i] * factor


@inlined
def multiply_by(row: Array, other: Array) -> None:
    """Multiply a row by another, weight by weight, in place."""
    for i in range(row.size):
        row[i] *= other[i]


@inlined
def fill(row: Array, value: np.float32) -> None:
    """Set every weight of a row to one value."""
    for i in range(row.size):
        row[i] = value
