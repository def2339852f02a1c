"""Exact products of dense matrices of residues, on floating-point BLAS.

A sum of K products of integers in [0, B] is at most K·B². If that is below 2^24 for float32, or
2^53 for float64, every product and every partial sum is an integer that the type holds. Nothing
is then rounded, whatever order the library adds in and whether or not it fuses operations. To meet
the bound, long sums are cut into slices and large residues into limbs. Slices and limbs are added
up, and reduced modulo n, in integers. Above n = 2^61, FLINT multiplies instead.
"""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from snfcss._util.types import Array
from snfcss.algebra.integers import from_flint, to_flint
from snfcss.algebra.residues import residues

_Multiplier: TypeAlias = Callable[[Array], Array]
"""Multiplies by a fixed right factor. The result is only congruent to the product."""

# Tiles keep the temporaries in the cache, and each call short enough for Ctrl-C.
_TILE_ROWS, _TILE_COLUMNS = 256, 1024
_SHORTEST_SLICE = 128


def subtract_product(target: Array, left: Array, right: Array, modulus: int) -> None:
    """Replace `target` by target − left·right modulo n. All three hold residues.

    >>> target = np.array([[5]])
    >>> subtract_product(target, np.array([[2**60, 1]]), np.array([[2], [3]]), 2**61 - 1)
    >>> target.tolist()
    [[1]]
    """
    for j in range(0, target.shape[1] if len(right) else 0, _TILE_COLUMNS):
        times_right = _multiplier(right[:, j : j + _TILE_COLUMNS], modulus)
        for i in range(0, len(target), _TILE_ROWS):
            tile = target[i : i + _TILE_ROWS, j : j + _TILE_COLUMNS]
            difference = tile - times_right(left[i : i + _TILE_ROWS])
            # `residues` would first widen an int32 tile to int64.
            tile[:] = difference - difference // modulus * modulus


def _multiplier(right: Array, modulus: int) -> _Multiplier:
    if right.dtype == object:
        exact = to_flint(right)
        return lambda left: from_flint(to_flint(left) * exact)
    terms, square = len(right), max(1, modulus - 1) ** 2
    length = (2**24 - 1) // square
    if length >= min(terms, _SHORTEST_SLICE) and terms * square + modulus < 2**31:
        return _by_slices(right, length)
    return _by_limbs(right, modulus)


def _by_slices(right: Array, length: int) -> _Multiplier:
    """Add up, in int32, float32 sums of `length` terms."""
    floats = right.astype(np.float32)

    def times(left: Array) -> Array:
        left = left.astype(np.float32)
        total = (left[:, :length] @ floats[:length]).astype(np.int32)
        for k in range(length, len(floats), length):
            total += (left[:, k : k + length] @ floats[k : k + length]).astype(np.int32)
        return np.asarray(total)

    return times


def _by_limbs(right: Array, modulus: int) -> _Multiplier:
    """Combine float64 products of limbs by Horner's rule, in int64. n is at most 2^61."""
    bits = max(1, (modulus - 1).bit_length())
    count = -(-bits // ((53 - len(right).bit_length()) // 2))
    width = -(-bits // count)

    def limbs(matrix: Array) -> list[Array]:
        shifts = range((count - 1) * width, -1, -width)
        return [(matrix >> shift & (1 << width) - 1).astype(np.float64) for shift in shifts]

    def times(left: Array) -> Array:
        lefts = limbs(left)
        total = (lefts[0] @ rights[0]).astype(np.int64)
        for degree in range(1, 2 * count - 1):
            total = _shifted(residues(total, modulus), width, modulus)
            for i in range(max(0, degree - count + 1), min(degree + 1, count)):
                total += (lefts[i] @ rights[degree - i]).astype(np.int64)
        return np.asarray(total)

    rights = limbs(right)
    return times


def _shifted(values: Array, width: int, modulus: int) -> Array:
    """Return integers congruent to 2^width times these residues (Schrage's method).

    There are at least two limbs, so n = 2^width·a + b with a ≥ 1. For a residue a·q + r, the
    result is 2^width·r − b·q. The first term is below n. The second is below 2^(2·width + 1), as
    q < n/a < 2^(width + 1). So neither overflows.
    """
    a, b = divmod(modulus, 1 << width)
    quotients = values // a
    return np.asarray(((values - quotients * a) << width) - quotients * b)
