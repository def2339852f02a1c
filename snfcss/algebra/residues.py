"""Arithmetic on arrays of integers, and of residues modulo any n, that never overflows.

Each function works in machine words while a bound proves that the result fits, and moves to
Python's or FLINT's integers past it.
"""

from collections.abc import Callable
from math import gcd
from typing import Any, TypeAlias

import numpy as np

from snfcss._util.types import Array, Sparse
from snfcss.algebra.integers import (
    FLOAT64_EXACT_BITS,
    WORD_BOUND,
    divide_rounding_up,
    from_flint,
    largest_magnitude,
    to_flint,
)

Reducer: TypeAlias = Callable[[Array], Array]
"""Applied after each addition, so that the next cannot overflow: usually reduction modulo n."""

# Up to here, int64 holds any signed sum of four residues.
_MAX_INT64_MODULUS = 2**61

_WORD_BITS = 64


def residue_dtype(modulus: int) -> np.dtype[Any]:
    """Return the type of an array of residues: int64 up to the modulus 2^61, and else object."""
    return np.dtype(np.int64 if modulus <= _MAX_INT64_MODULUS else object)


def compact_dtype(modulus: int) -> np.dtype[Any]:
    """Return the smallest type in which residues can be stored. It is too small for arithmetic."""
    if modulus > _MAX_INT64_MODULUS:
        return np.dtype(object)
    return np.min_scalar_type(-modulus)


def words_per_residue(modulus: int) -> int:
    """Return how many words of 64 bits a residue needs."""
    return divide_rounding_up(modulus.bit_length(), _WORD_BITS)


def reduce_mod(values: Array, modulus: int) -> Array:
    """Reduce integers into [0, modulus), in a new array of the dtype for that modulus."""
    dtype = residue_dtype(modulus)
    if values.dtype.kind == "i" and dtype == np.int64:
        # NumPy vectorises division by a scalar, but not the remainder.
        multiples = values.astype(dtype, copy=False) // modulus
        multiples *= modulus
        return np.asarray(np.subtract(values, multiples, out=multiples))
    return np.asarray(values.astype(object) % modulus, dtype=dtype)


def balanced(residues: Array, modulus: int) -> Array:
    """Move the residues above n/2 down by n, so that all are of least magnitude."""
    return np.where(residues > modulus // 2, residues - modulus, residues)


def multiply_mod(values: Array, factor: int | Array, modulus: int) -> Array:
    """Multiply residues by an integer, or by an array that broadcasts with them."""
    if modulus**2 >= WORD_BOUND:
        values = values.astype(object)
    return reduce_mod(values * (factor % modulus), modulus)


def part_with_primes_of(number: int, divisor: int) -> int:
    """Return the largest factor of `number` whose primes all divide `divisor`.

    >>> part_with_primes_of(8 * 9 * 5, 6)
    72
    """
    # No prime divides a number more often than the number has bits.
    high_power = pow(divisor, number.bit_length(), number)
    return gcd(number, high_power)


def part_prime_to(number: int, other: int) -> int:
    """Return the largest factor of `number` that shares no prime with `other`.

    >>> part_prime_to(8 * 9 * 5, 6)
    5
    """
    return number // part_with_primes_of(number, other)


def exact_product(left: Sparse | Array, right: Array) -> Array:
    """Multiply integer matrices exactly. The result is in int64 or, if need be, Python ints."""
    if isinstance(left, np.ndarray):
        return _dense_product(left, right)
    return _sparse_product(left, right)


def product_mod(left: Array, right: Array, modulus: int) -> Array:
    """Multiply dense integer matrices, and reduce the result."""
    return reduce_mod(exact_product(left, right), modulus)


def left_sides(matrix: Sparse | Array, vector: Array, modulus: int) -> Array:
    """Return matrix·vector modulo n, to compare with the right side of some congruences."""
    return reduce_mod(exact_product(matrix, vector[:, None])[:, 0], modulus)


def _dense_product(left: Array, right: Array) -> Array:
    """Multiply on BLAS if float64 holds every partial sum, in any order, and else with FLINT."""
    # A factor that is all zeros must not hide entries of the other that no float holds.
    largest_term = max(1, largest_magnitude(left)) * max(1, largest_magnitude(right))
    term_count = left.shape[1]
    if term_count * largest_term < 2**FLOAT64_EXACT_BITS:
        return (left.astype(np.float64) @ right.astype(np.float64)).astype(np.int64)
    return from_flint(to_flint(left) * to_flint(right))


def _sparse_product(left: Sparse, right: Array) -> Array:
    """Multiply with SciPy if int64 holds every sum, and else term by term in Python ints."""
    row_weights = np.diff(left.indptr)
    if right.dtype != object:
        largest_term = largest_magnitude(left.data) * largest_magnitude(right)
        if largest_magnitude(row_weights) * largest_term < WORD_BOUND:
            return np.asarray(left @ right)

    product = np.zeros((left.shape[0], right.shape[1]), dtype=object)
    if left.nnz:
        terms = left.data.astype(object)[:, None] * right[left.indices].astype(object)
        is_nonempty = row_weights > 0
        product[is_nonempty] = np.add.reduceat(terms, left.indptr[:-1][is_nonempty])
    return product
