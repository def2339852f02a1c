"""Arrays of integers, and of residues modulo any n, that never overflow."""

import secrets
from collections.abc import Callable
from math import gcd
from typing import Any, TypeAlias

import numpy as np

from snfcss._arguments import integer, shown
from snfcss._types import Array, Seed, Sparse
from snfcss.algebra.matrices import (
    WORD_BOUND,
    exact_integers,
    from_flint,
    largest,
    plain_array,
    to_flint,
)
from snfcss.errors import InputError

Settle: TypeAlias = Callable[[Array], Array]
"""Applied after each addition, so that the next cannot overflow: usually reduction modulo n."""


def residue_dtype(modulus: int) -> np.dtype[Any]:
    """Return int64 where it holds any signed sum of four residues, and else object."""
    return np.dtype(np.int64 if modulus <= 2**61 else object)


def words(modulus: int) -> int:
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


def scaled(values: Array, factor: int | Array, modulus: int) -> Array:
    """Multiply residues by an integer, or by an array that broadcasts with them."""
    if modulus**2 >= WORD_BOUND:
        values = values.astype(object)
    return residues(values * (factor % modulus), modulus)


def share_of(number: int, divisor: int) -> int:
    """Return the largest factor of `number` whose primes all divide `divisor`."""
    return gcd(number, pow(divisor, number.bit_length(), number))


def integer_vector(values: Any, length: int, name: str) -> Array:
    """Return a private copy of a caller's vector, as exact integers."""
    array = plain_array(values)
    if array.shape != (length,):
        found = f"the shape {array.shape}" if array.ndim else shown(values)
        raise InputError(f"{name} must be {length} integers in a flat sequence, not {found}")
    exact, bad = exact_integers(array)
    if bad is not None:
        raise InputError(f"{name}, position {bad}: {shown(array[bad])} is not an integer")
    return exact.astype(np.int64 if largest(exact) < WORD_BOUND else object)


def product(left: Sparse | Array, right: Array) -> Array:
    """Multiply integer matrices exactly, in int64 only where a bound proves that it fits."""
    if not isinstance(left, np.ndarray):
        return _sparse_product(left, right)
    if left.shape[1] * max(1, largest(left)) * max(1, largest(right)) < 2**53:
        # Every partial sum, in any order, is an integer below 2^53: float64 holds it exactly.
        return (left.astype(np.float64) @ right.astype(np.float64)).astype(np.int64)
    return from_flint(to_flint(left) * to_flint(right))


def solves(vector: Array, matrix: Sparse | Array, modulus: int) -> bool:
    """Whether matrix·vector ≡ 0."""
    return not residues(product(matrix, vector[:, None]), modulus).any()


def _sparse_product(left: Sparse, right: Array) -> Array:
    lengths = np.diff(left.indptr)
    if right.dtype != object and (
        largest(lengths) * largest(left.data) * largest(right) < WORD_BOUND
    ):
        return np.asarray(left @ right)
    result = np.zeros((left.shape[0], right.shape[1]), dtype=object)
    if left.nnz:
        terms = left.data.astype(object)[:, None] * right[left.indices].astype(object)
        result[lengths > 0] = np.add.reduceat(terms, left.indptr[:-1][lengths > 0])
    return result


def fresh_seed() -> int:
    """Draw a seed that is short enough to type, and exact in any JSON reader."""
    return secrets.randbits(48)


def generator(seed: Seed) -> np.random.Generator:
    """Return the random generator for a caller's seed."""
    if seed is None or isinstance(seed, np.random.Generator):
        return np.random.default_rng(seed)
    return np.random.default_rng(integer(seed, "seed", least=0))


def uniform(rng: np.random.Generator, modulus: int, shape: tuple[int, int]) -> Array:
    """Draw exactly uniform residues: by rejection, where they are too large for NumPy."""
    if residue_dtype(modulus) == np.int64:
        return rng.integers(modulus, size=shape, dtype=np.int64)
    bits = (modulus - 1).bit_length()
    width = (bits + 7) // 8
    drawn: list[int] = []
    while missing := shape[0] * shape[1] - len(drawn):
        data = rng.bytes(missing * width)
        pieces = (data[start : start + width] for start in range(0, len(data), width))
        numbers = (int.from_bytes(piece) >> (8 * width - bits) for piece in pieces)
        drawn.extend(number for number in numbers if number < modulus)
    return np.array(drawn, dtype=object).reshape(shape)
