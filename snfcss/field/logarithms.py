"""Discrete logarithms: from α^e, as an integer, back to the exponent e.

An odd field has a table of them, and so has a small GF(2^m). In a larger one, Pohlig and Hellman's
reduction finds e modulo each prime power that divides 2^m − 1, and joins those residues by the
Chinese remainder theorem. Each residue is a logarithm in a subgroup, which Shanks's baby steps and
giant steps find in about the square root of that subgroup's order. So the largest prime power
decides what is within reach.
"""

from functools import lru_cache
from math import isqrt
from typing import NamedTuple

import numpy as np
from flint import nmod_poly

from snfcss._util.types import Array
from snfcss.algebra.residues import part_with_primes_of
from snfcss.errors import LimitError
from snfcss.field.arithmetic import WORD_BITS, TableArithmetic, arithmetic
from snfcss.field.field import Field, size_of
from snfcss.field.polynomials import coefficients, from_coefficients
from snfcss.field.primitive import primes_of_group_order

# The largest subgroups that are searched. They take 2^17 steps of each kind in machine words, and
# 2^12 with FLINT's elements, which are far slower.
_LARGEST_SUBGROUP_IN_WORDS = 2**34
_LARGEST_SUBGROUP_BEYOND_WORDS = 2**24


class _StepTables(NamedTuple):
    """The steps for the subgroup that β generates. Their number s is at least √(order of β).

    Attributes:
        baby_steps: For each j < s, a map from β^j, as an integer, to j.
        giant_steps: For each i < s, the element β^(−s·i).
    """

    baby_steps: dict[int, int]
    giant_steps: Array


def logarithm(field: Field, integer: int) -> int | None:
    """Return the e with α^e equal to a nonzero element, or None if that would take too long.

    >>> logarithm(Field(8), 29), logarithm(Field(q=7), 2)
    (8, 2)
    """
    if integer == 1:
        return 0
    operations = arithmetic(field)
    if isinstance(operations, TableArithmetic):
        return int(operations.log_table[integer])

    group_order = 2**field.m - 1
    primes = primes_of_group_order(size_of(field))
    prime_powers = [part_with_primes_of(group_order, prime) for prime in primes]
    limit = _LARGEST_SUBGROUP_IN_WORDS if field.m <= WORD_BITS else _LARGEST_SUBGROUP_BEYOND_WORDS
    if max(prime_powers) > limit:
        return None

    element = operations.from_integers(np.array([integer], dtype=object))
    exponent = 0
    modulus = 1  # The exponent is already right modulo this.
    for prime_power in prime_powers:
        residue = _logarithm_modulo(prime_power, element, field)
        correction = (residue - exponent) * pow(modulus, -1, prime_power) % prime_power
        exponent += modulus * correction
        modulus *= prime_power
    return exponent


def logarithms(field: Field, integers: Array) -> Array:
    """Return the logarithm of each integer in a flat array, or raise a `LimitError`."""
    operations = arithmetic(field)
    if isinstance(operations, TableArithmetic):
        return operations.log_table[integers.astype(np.intp)].astype(np.int64)
    exponent_of_integer = {}
    for integer in set(integers.tolist()):
        exponent = logarithm(field, integer)
        if exponent is None:
            raise LimitError(
                f"this needs a discrete logarithm in GF(2^{field.m}), which is out of reach; "
                "every m up to 48 works"
            )
        exponent_of_integer[integer] = exponent
    return np.array([exponent_of_integer[integer] for integer in integers.tolist()], dtype=object)


def _logarithm_modulo(subgroup_order: int, element: Array, field: Field) -> int:
    """Return the logarithm of an element modulo a divisor of 2^m − 1.

    The element is first mapped into the subgroup of that order, where it becomes some β^(s·i + j).
    Then i giant steps lead from it to the baby step β^j.
    """
    operations = arithmetic(field)
    baby_steps, giant_steps = _step_tables(field, subgroup_order)
    image = _map_into_subgroup(element, subgroup_order, field)
    integers = operations.to_integers(operations.multiply(giant_steps, image)).tolist()
    i = next(i for i, integer in enumerate(integers) if integer in baby_steps)
    j = baby_steps[integers[i]]
    return len(baby_steps) * i + j


@lru_cache(maxsize=16)
def _step_tables(field: Field, subgroup_order: int) -> _StepTables:
    """Return the steps for the subgroup of this order. They serve for every element."""
    operations = arithmetic(field)
    step_count = isqrt(subgroup_order - 1) + 1
    generator = _map_into_subgroup(operations.alpha, subgroup_order, field)
    baby_integers = operations.to_integers(
        operations.successive_powers(generator, step_count)
    ).tolist()
    giant_step = _raise_to_power(generator, -step_count % subgroup_order, field)
    return _StepTables(
        baby_steps=dict(zip(baby_integers, range(step_count), strict=True)),
        giant_steps=operations.successive_powers(giant_step, step_count),
    )


def _map_into_subgroup(element: Array, subgroup_order: int, field: Field) -> Array:
    """Apply the homomorphism from the multiplicative group onto its subgroup of this order."""
    return _raise_to_power(element, (2**field.m - 1) // subgroup_order, field)


def _raise_to_power(element: Array, exponent: int, field: Field) -> Array:
    """Return element^exponent. FLINT does it, as array arithmetic is slow on a single element."""
    operations = arithmetic(field)
    base = nmod_poly(coefficients(operations.to_integers(element).item(), 2), 2)
    modulus = nmod_poly(coefficients(field.polynomial, 2), 2)
    integer = from_coefficients(base.pow_mod(exponent, modulus).coeffs(), 2)
    return operations.from_integers(np.array([integer], dtype=object))
