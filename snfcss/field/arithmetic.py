"""Arithmetic on arrays of field elements.

`Arithmetic` is the interface, and the function `arithmetic` picks the fastest subclass for a field.
An odd field has tables of logarithms, and so has a small GF(2^m). Then come shifts of machine words
up to m = 64, and FLINT beyond that.

Each subclass holds *elements* in its own way, so callers should not look inside them.
`to_integers` and `from_integers` convert them to and from the integers that users see.
"""

from abc import ABC, abstractmethod
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
from flint import fmpz_mod_poly_ctx, fq_default_ctx, nmod_poly

from snfcss._util.types import Array
from snfcss.algebra.residues import product_mod, reduce_mod
from snfcss.field.field import Field
from snfcss.field.polynomials import coefficients

ELEMENTS_PER_BATCH = 1 << 16
"""How many elements of a long vector to hold at once. In a large field, each takes a kilobyte."""

WORD_BITS = 64
"""The bits of a machine word, and so the largest m whose elements fit in one."""

# Up to here the tables take under a megabyte, and so stay in the processor's cache.
_LARGEST_TABLE_M = 16

# Without tables of logarithms, an exponent is taken one byte at a time.
_DIGIT_BITS = 8
_DIGIT_BASE = 1 << _DIGIT_BITS


class Arithmetic(ABC):
    """The operations of a field, on arrays of elements. Unless overridden, sums are of bits.

    Attributes:
        field: The field.
        zero: The element 0. Like `one` and `alpha` it is an array of length 1, which broadcasts.
        one: The element 1.
        alpha: The primitive element α = x.
    """

    _sum: np.ufunc = np.bitwise_xor
    zero: Array
    one: Array
    alpha: Array

    def __init__(self, field: Field) -> None:
        self.field = field

    def add(self, left: Array, right: Array) -> Array:
        """Return the sums of two arrays, which are broadcast together."""
        return np.asarray(self._sum(left, right))

    def sums_of_runs(self, elements: Array, starts: Array) -> Array:
        """Sum each run along the first axis that begins at one of `starts`. None is empty."""
        return np.asarray(self._sum.reduceat(elements, starts))

    def negative(self, elements: Array) -> Array:
        """Return the negatives. In characteristic 2 that is the same array."""
        return elements

    @abstractmethod
    def multiply(self, left: Array, right: Array) -> Array:
        """Return the products of two arrays, which are broadcast together."""

    @abstractmethod
    def inverse(self, elements: Array) -> Array:
        """Return the inverses of a flat array of nonzero elements."""

    def is_nonzero(self, elements: Array) -> Array:
        """Return a mask of the elements that are not zero."""
        return np.asarray(elements != self.zero)

    def to_integers(self, elements: Array) -> Array:
        """Return the integers for a flat array of elements."""
        return elements

    def from_integers(self, integers: Array) -> Array:
        """Return the elements for a flat array of integers."""
        return integers.astype(self.zero.dtype)

    def alpha_power(self, exponents: Array) -> Array:
        """Return α^e for each exponent e in [0, q − 1).

        It is a product with one factor for each digit of e in base 256, looked up in a table.
        """
        lowest_table, *higher_tables = self._powers_by_digit
        result = lowest_table[(exponents & (_DIGIT_BASE - 1)).astype(np.intp)]
        for place, table in enumerate(higher_tables, start=1):
            digits = (exponents >> (_DIGIT_BITS * place)) & (_DIGIT_BASE - 1)
            result = self.multiply(result, table[digits.astype(np.intp)])
        return result

    def successive_powers(self, base: Array, count: int) -> Array:
        """Return base^0, …, base^(count − 1) for one element, by doubling the list."""
        table = self.one
        multiplier = base  # It is always base^len(table).
        while table.size < count:
            table = np.concatenate([table, self.multiply(table, multiplier)])
            multiplier = self.multiply(multiplier, multiplier)
        return table[:count]

    @cached_property
    def _powers_by_digit(self) -> list[Array]:
        """The tables for `alpha_power`. Entry d of table i is α^(d·256^i)."""
        tables = []
        base = self.alpha
        for _ in range(0, self.field.m, _DIGIT_BITS):
            table = self.successive_powers(base, _DIGIT_BASE)
            tables.append(table)
            base = self.multiply(table[-1:], base)
        return tables


class WordArithmetic(Arithmetic):
    """Bit patterns in uint64, multiplied by shifting and adding. It needs m ≤ 64."""

    def __init__(self, field: Field) -> None:
        super().__init__(field)
        # At m = 64 a shift drops the term x^64 by itself, so the polynomial needs none either.
        self._polynomial_word = np.uint64(field.polynomial % 2**WORD_BITS)
        self.zero = np.zeros(1, dtype=np.uint64)
        self.one = np.ones(1, dtype=np.uint64)
        self.alpha = self._times_x(self.one)

    def multiply(self, left: Array, right: Array) -> Array:
        if left.size > right.size:
            left, right = right, left  # Shifting is the dearer part, so the smaller array does it.
        product = np.zeros(np.broadcast_shapes(left.shape, right.shape), dtype=np.uint64)
        for bit in range(self.field.m):
            product ^= left * ((right >> bit) & 1)
            left = self._times_x(left)
        return product

    def inverse(self, elements: Array) -> Array:
        inverses = [self._inverse_by_euclid(element) for element in elements.tolist()]
        return np.array(inverses, dtype=np.uint64)

    def _times_x(self, elements: Array) -> Array:
        """Shift the elements, and subtract the polynomial from those that reach degree m."""
        return np.asarray(
            (elements << 1) ^ ((elements >> (self.field.m - 1)) * self._polynomial_word)
        )

    def _inverse_by_euclid(self, element: int) -> int:
        """Run the extended Euclidean algorithm on the element and the polynomial.

        In the field, each of the two remainders always equals its cofactor times the element.
        """
        remainder = element
        cofactor = 1
        other_remainder = self.field.polynomial
        other_cofactor = 0
        while remainder > 1:
            if remainder.bit_length() < other_remainder.bit_length():
                remainder, other_remainder = other_remainder, remainder
                cofactor, other_cofactor = other_cofactor, cofactor
            shift = remainder.bit_length() - other_remainder.bit_length()
            remainder ^= other_remainder << shift
            cofactor ^= other_cofactor << shift
        return cofactor


class TableArithmetic(Arithmetic):
    """Integers of the narrowest type, multiplied by adding their logarithms.

    Attributes:
        exp_table: The powers of α twice over, so that a sum of two logarithms needs no reduction,
            and then a run of zeros.
        log_table: The logarithm of each integer. That of 0 is so large that any sum with it
            points into the run of zeros, so a product needs no special case.
    """

    def __init__(self, field: Field) -> None:
        super().__init__(field)
        self._group_order = field.order - 1
        dtype = np.min_scalar_type(self._group_order)
        powers_of_alpha = self._powers_of_alpha().astype(dtype)

        logarithm_of_zero = 2 * self._group_order
        zeros = np.zeros(logarithm_of_zero + 1, dtype)
        self.exp_table = np.concatenate([powers_of_alpha, powers_of_alpha, zeros])
        self.log_table = np.full(field.order, logarithm_of_zero, dtype=np.int32)
        self.log_table[powers_of_alpha] = np.arange(self._group_order)

        self.zero = self.exp_table[-1:]
        self.one = self.exp_table[:1]
        self.alpha = self.exp_table[1:2]

    def multiply(self, left: Array, right: Array) -> Array:
        exponents = self.log_table.take(left) + self.log_table.take(right)
        return np.asarray(self.exp_table.take(exponents))

    def inverse(self, elements: Array) -> Array:
        return np.asarray(self.exp_table[self._group_order - self.log_table[elements]])

    def alpha_power(self, exponents: Array) -> Array:
        return np.asarray(self.exp_table.take(exponents))

    def _powers_of_alpha(self) -> Array:
        """Return α^0, …, α^(q − 2) as integers, before there are tables."""
        words = WordArithmetic(self.field)
        return words.successive_powers(words.alpha, self._group_order)


class OddArithmetic(TableArithmetic):
    """An odd field. Two elements are added by Zech's logarithms, and a run digit by digit.

    Attributes:
        zech_table: Entry log(b) − log(a) + log(0) is what log(a) needs to become a logarithm of
            a + b. That also holds where a, b or the sum is 0, so a sum needs no special case.
    """

    def __init__(self, field: Field) -> None:
        super().__init__(field)
        group_order = self._group_order
        powers = self.exp_table[: 2 * group_order].astype(np.int64)
        lowest_digits = powers % field.characteristic
        powers_plus_one = powers - lowest_digits + (lowest_digits + 1) % field.characteristic
        where_a_is_zero = np.arange(-2 * group_order, -group_order)
        where_b_is_zero = np.zeros(group_order + 1, dtype=np.int64)
        parts: list[Array] = [where_a_is_zero, self.log_table[powers_plus_one], where_b_is_zero]
        self.zech_table = np.concatenate(parts).astype(np.int32)

    def add(self, left: Array, right: Array) -> Array:
        left_logarithms = self.log_table.take(left)
        differences = self.log_table.take(right) - (left_logarithms - self.log_table[0])
        return np.asarray(self.exp_table.take(left_logarithms + self.zech_table.take(differences)))

    def sums_of_runs(self, elements: Array, starts: Array) -> Array:
        characteristic = self.field.characteristic
        sums = np.zeros((starts.size, *elements.shape[1:]), dtype=np.int64)
        for place in range(self.field.m):
            # The digits above this place add a multiple of p, so they need not be cut off.
            place_value = characteristic**place
            digit_sums = np.add.reduceat(elements // place_value, starts, dtype=np.int64)
            sums += reduce_mod(digit_sums, characteristic) * place_value
        return sums.astype(self.exp_table.dtype)

    def negative(self, elements: Array) -> Array:
        return np.asarray(
            self.exp_table[self._group_order // 2 :].take(self.log_table.take(elements))
        )

    def _powers_of_alpha(self) -> Array:
        """Double the list of the powers' digits, by the matrix of the next power."""
        characteristic = self.field.characteristic
        m = self.field.m
        multiplier = np.eye(m, k=1, dtype=np.int64)
        multiplier[-1] = np.negative(coefficients(self.field.polynomial, characteristic)[:m])
        digits = np.eye(1, m, dtype=np.int64)
        while len(digits) < self._group_order:
            missing_count = self._group_order - len(digits)
            later_digits = product_mod(digits[:missing_count], multiplier, characteristic)
            digits = np.vstack([digits, later_digits])
            multiplier = product_mod(multiplier, multiplier, characteristic)
        return np.asarray(digits @ characteristic ** np.arange(m))


class FlintArithmetic(Arithmetic):
    """FLINT's own elements, in arrays of objects. It works for any GF(2^m) with m > 1."""

    _sum = np.add

    def __init__(self, field: Field) -> None:
        super().__init__(field)
        self._flint_field = flint_field(field)
        self.zero = np.array([self._flint_field.zero()], dtype=object)
        self.one = np.array([self._flint_field.one()], dtype=object)
        self.alpha = np.array([self._flint_field.gen()], dtype=object)

    def multiply(self, left: Array, right: Array) -> Array:
        return np.asarray(left * right)

    def inverse(self, elements: Array) -> Array:
        return np.array([element.inverse() for element in elements], dtype=object)

    def to_integers(self, elements: Array) -> Array:
        patterns = [
            sum(1 << exponent for exponent, bit in enumerate(element.to_list()) if bit)
            for element in elements
        ]
        return np.array(patterns, dtype=object)

    def from_integers(self, integers: Array) -> Array:
        polynomials = (nmod_poly(coefficients(integer, 2), 2) for integer in integers.tolist())
        return np.array([self._flint_field(polynomial) for polynomial in polynomials], dtype=object)


@lru_cache(maxsize=32)
def arithmetic(field: Field) -> Arithmetic:
    """Return the fastest arithmetic for a field.

    >>> operations = arithmetic(Field(q=9))
    >>> operations.to_integers(operations.alpha_power(np.arange(8))).tolist()
    [1, 3, 4, 7, 2, 6, 8, 5]
    """
    if field.characteristic != 2:
        return OddArithmetic(field)
    if field.m <= _LARGEST_TABLE_M:
        return TableArithmetic(field)
    if field.m <= WORD_BITS:
        return WordArithmetic(field)
    return FlintArithmetic(field)


def flint_field(field: Field) -> Any:
    """Return FLINT's context for a field, whose generator is α."""
    polynomials = fmpz_mod_poly_ctx(field.characteristic)
    modulus = polynomials([*coefficients(field.polynomial, field.characteristic)])
    return fq_default_ctx(modulus=modulus, fq_type="FQ_NMOD")


def powers_as_integers(field: Field, exponents: Array) -> Array:
    """Return α^e as an integer for each e of a flat array, in that array's dtype."""
    operations = arithmetic(field)
    integers = np.empty_like(exponents)
    for start in range(0, integers.size, ELEMENTS_PER_BATCH):
        piece = slice(start, start + ELEMENTS_PER_BATCH)
        integers[piece] = operations.to_integers(operations.alpha_power(exponents[piece]))
    return integers
