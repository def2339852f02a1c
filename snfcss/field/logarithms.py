"""Discrete logarithms in GF(2^m), by Pohlig and Hellman's reduction to baby and giant steps."""

from functools import lru_cache
from math import isqrt

import numpy as np

from snfcss._util.types import Array
from snfcss.algebra.residues import part_with_primes_of
from snfcss.errors import LimitError
from snfcss.field.arithmetic import Arithmetic, TableArithmetic, arithmetic
from snfcss.field.polynomials import primes_of_group_order

# The largest power of a prime in 2^m − 1 that is searched through, in words and beyond them.
_MOST_IN_WORDS, _MOST_BEYOND = 2**34, 2**24


def logarithm(polynomial: int, pattern: int) -> int | None:
    """Return the e with α^e equal to a nonzero element, or None if that would take too long.

    >>> logarithm(285, 29), logarithm(7, 1)
    (8, 0)
    """
    field = arithmetic(polynomial)
    period, found, known = 2**field.m - 1, 0, 1
    parts = [part_with_primes_of(period, prime) for prime in primes_of_group_order(field.m)]
    if pattern == 1:
        return 0
    if isinstance(field, TableArithmetic):
        return int(field._log[pattern])
    if max(parts) > (_MOST_IN_WORDS if field.m <= 64 else _MOST_BEYOND):
        return None
    element = field.from_integers(np.array([pattern], dtype=object))
    for part in parts:
        babies, giants = _steps(polynomial, part)
        image = _raised(field, element, period // part)
        walk = field.integers(field.multiply(giants, image)).tolist()
        residue = next(i * len(babies) + babies[x] for i, x in enumerate(walk) if x in babies)
        found += known * ((residue - found) * pow(known, -1, part) % part)
        known *= part
    return found


def logarithms(polynomial: int, patterns: Array) -> Array:
    """Return the logarithm of each element of a flat array, or refuse."""
    field = arithmetic(polynomial)
    if isinstance(field, TableArithmetic):
        return field._log[patterns.astype(np.intp)].astype(np.int64)
    known = {}
    for pattern in set(patterns.tolist()):
        known[pattern] = logarithm(polynomial, pattern)
        if known[pattern] is None:
            raise LimitError(
                f"this needs a discrete logarithm in GF(2^{field.m}), which is out of reach; "
                "every m up to 48 works"
            )
    return np.array([known[pattern] for pattern in patterns.tolist()], dtype=object)


@lru_cache(maxsize=16)
def _steps(polynomial: int, order: int) -> tuple[dict[int, int], Array]:
    """For β of this order, return the j of each β^j below its root s, and the β^(−s·i)."""
    field, size = arithmetic(polynomial), isqrt(order - 1) + 1
    base = _raised(field, field.alpha, (2**field.m - 1) // order)
    babies = field.integers(field._powers(base, size)).tolist()
    giants = field._powers(_raised(field, base, -size % order), size)
    return dict(zip(babies, range(size), strict=True)), giants


def _raised(field: Arithmetic, element: Array, exponent: int) -> Array:
    result = field.one
    for bit in f"{exponent:b}":
        result = field.multiply(result, result)
        result = field.multiply(result, element) if bit == "1" else result
    return result
