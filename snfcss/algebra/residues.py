"""Arrays of integers, and of residues modulo any n, that never overflow."""

from collections.abc import Callable
from math import gcd
from typing import Any, TypeAlias

import numpy as np

from snfcss._util.types import Array, Sparse
from snfcss.algebra.integers import WORD_BOUND, from_flint, largest_magnitude, to_flint

Settle: TypeAlias = Callable[[Array], Array]
"""Applied after each addition, so that the next cannot overflow: usually reduction modulo n."""


def residue_dtype(modulus: int) -> np.dtype[Any]:
    """Return int64 where it holds any signed sum of four residues, and else object."""
    return np.dtype(np.int64 if modulus <= 2**61 else object)


def words_per_residue(modulus: int) -> int:
    """Return how many words of 64 bits a residue needs."""
    return -(-modulus.bit_length() // 64)


def residues(values: Array, modulus: int) -> Array:
    """Reduce integers into [0, modulus), in the dtype for that modulus."""
    dtype = residue_dtype(modulus)
    if values.dtype.kind == "i" and dtype == np.int64:
        # NumPy vectorises division by a scalar, but not the remainder.
        multiples = values.astype(dtype, copy=False) // modulus
        multiples *= modulus
        return np.asarray(np.subtract(values, multiples, out=multiples))
    return np.asarray(values.astype(object) % modulus, dtype=dtype)


def multiply_mod(values: Array, factor: int | Array, modulus: int) -> Array:
    """Multiply residues by an integer, or by an array that broadcasts with them."""
    if modulus**2 >= WORD_BOUND:
        values = values.astype(object)
    return residues(values * (factor % modulus), modulus)


def part_with_primes_of(number: int, divisor: int) -> int:
    """Return the largest factor of `number` whose primes all divide `divisor`."""
    return gcd(number, pow(divisor, number.bit_length(), number))


def exact_product(left: Sparse | Array, right: Array) -> Array:
    """Multiply integer matrices exactly, in int64 only where a bound proves that it fits."""
    if not isinstance(left, np.ndarray):
        return _sparse_product(left, right)
    if left.shape[1] * max(1, largest_magnitude(left)) * max(1, largest_magnitude(right)) < 2**53:
        # Every partial sum, in any order, is an integer below 2^53: float64 holds it exactly.
        return (left.astype(np.float64) @ right.astype(np.float64)).astype(np.int64)
    return from_flint(to_flint(left) * to_flint(right))


def solves(vector: Array, matrix: Sparse | Array, modulus: int) -> bool:
    """Whether matrix·vector ≡ 0."""
    return not residues(exact_product(matrix, vector[:, None]), modulus).any()


def _sparse_product(left: Sparse, right: Array) -> Array:
    lengths = np.diff(left.indptr)
    if right.dtype != object and (
        largest_magnitude(lengths) * largest_magnitude(left.data) * largest_magnitude(right)
        < WORD_BOUND
    ):
        return np.asarray(left @ right)
    result = np.zeros((left.shape[0], right.shape[1]), dtype=object)
    if left.nnz:
        terms = left.data.astype(object)[:, None] * right[left.indices].astype(object)
        result[lengths > 0] = np.add.reduceat(terms, left.indptr[:-1][lengths > 0])
    return result
