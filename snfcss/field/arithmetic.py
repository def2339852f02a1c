"""Arithmetic on arrays of field elements.

`Arithmetic` is the interface, and the function `arithmetic` picks the fastest subclass for a field:
logarithm tables for a small one, shifts of machine words up to m = 64, and FLINT beyond that.

Each subclass holds *elements* in its own way, so callers should not look inside them.
`to_bit_patterns` and `from_bit_patterns` convert them to and from *bit patterns*, which are the
same for every subclass.
"""

from abc import ABC, abstractmethod
from functools import cached_property, lru_cache

import numpy as np
from flint import fmpz_mod_poly_ctx, fq_default_ctx, nmod_poly

from snfcss._util.types import Array
from snfcss.field.polynomials import coefficients, degree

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
    """The operations of GF(2)[x] / (polynomial), on arrays of elements.

    Attributes:
        polynomial: The primitive polynomial.
        m: Its degree.
        add: The sum. It is a ufunc, so `add.at` and `add.reduceat` work too.
        zero: The element 0. Like `one` and `alpha` it is an array of length 1, which broadcasts.
        one: The element 1.
        alpha: The primitive element α = x.
    """

    add: np.ufunc = np.bitwise_xor
    zero: Array
    one: Array
    alpha: Array

    def __init__(self, polynomial: int) -> None:
        self.polynomial = polynomial
        self.m = degree(polynomial)

    @abstractmethod
    def multiply(self, left: Array, right: Array) -> Array:
        """Return the products of two arrays, which are broadcast together."""

    @abstractmethod
    def inverse(self, elements: Array) -> Array:
        """Return the inverses of a flat array of nonzero elements."""

    def is_nonzero(self, elements: Array) -> Array:
        """Return a mask of the elements that are not zero."""
        return np.asarray(elements != self.zero)

    def to_bit_patterns(self, elements: Array) -> Array:
        """Return the bit patterns of a flat array of elements."""
        return elements

    def from_bit_patterns(self, patterns: Array) -> Array:
        """Return the elements for a flat array of bit patterns."""
        return patterns.astype(self.zero.dtype)

    def alpha_power(self, exponents: Array) -> Array:
        """Return α^e for each exponent e in [0, 2^m − 1).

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
        for _ in range(0, self.m, _DIGIT_BITS):
            table = self.successive_powers(base, _DIGIT_BASE)
            tables.append(table)
            base = self.multiply(table[-1:], base)
        return tables


class WordArithmetic(Arithmetic):
    """Bit patterns in uint64, multiplied by shifting and adding. It needs m ≤ 64."""

    def __init__(self, polynomial: int) -> None:
        super().__init__(polynomial)
        # At m = 64 a shift drops the term x^64 by itself, so the polynomial needs none either.
        self._polynomial_word = np.uint64(polynomial % 2**WORD_BITS)
        self.zero = np.zeros(1, dtype=np.uint64)
        self.one = np.ones(1, dtype=np.uint64)
        self.alpha = self._times_x(self.one)

    def multiply(self, left: Array, right: Array) -> Array:
        if left.size > right.size:
            left, right = right, left  # Shifting is the dearer part, so the smaller array does it.
        product = np.zeros(np.broadcast_shapes(left.shape, right.shape), dtype=np.uint64)
        for bit in range(self.m):
            product ^= left * ((right >> bit) & 1)
            left = self._times_x(left)
        return product

    def inverse(self, elements: Array) -> Array:
        inverses = [self._inverse_by_euclid(element) for element in elements.tolist()]
        return np.array(inverses, dtype=np.uint64)

    def _times_x(self, elements: Array) -> Array:
        """Shift the elements, and subtract the polynomial from those that reach degree m."""
        return np.asarray((elements << 1) ^ ((elements >> (self.m - 1)) * self._polynomial_word))

    def _inverse_by_euclid(self, element: int) -> int:
        """Run the extended Euclidean algorithm on the element and the polynomial.

        In the field, each of the two remainders always equals its cofactor times the element.
        """
        remainder = element
        cofactor = 1
        other_remainder = self.polynomial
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
    """Bit patterns in uint8 or uint16, multiplied by adding their logarithms. It needs m ≤ 16.

    Attributes:
        exp_table: The powers of α twice over, so that a sum of two logarithms needs no reduction,
            and then a run of zeros.
        log_table: The logarithm of each bit pattern. That of 0 is so large that any sum with it
            points into the run of zeros, so a product needs no special case.
    """

    def __init__(self, polynomial: int) -> None:
        super().__init__(polynomial)
        self._group_order = 2**self.m - 1
        dtype = np.min_scalar_type(self._group_order)
        words = WordArithmetic(polynomial)
        powers_of_alpha = words.successive_powers(words.alpha, self._group_order).astype(dtype)

        logarithm_of_zero = 2 * self._group_order
        zeros = np.zeros(logarithm_of_zero + 1, dtype)
        self.exp_table = np.concatenate([powers_of_alpha, powers_of_alpha, zeros])
        self.log_table = np.full(2**self.m, logarithm_of_zero, dtype=np.int32)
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


class FlintArithmetic(Arithmetic):
    """FLINT's own elements, in arrays of objects. It works for any m > 1.

    Attributes:
        flint_field: The FLINT context that the elements belong to.
    """

    add = np.add

    def __init__(self, polynomial: int) -> None:
        super().__init__(polynomial)
        modulus = fmpz_mod_poly_ctx(2)([*coefficients(polynomial)])
        self.flint_field = fq_default_ctx(modulus=modulus, fq_type="FQ_NMOD")
        self.zero = np.array([self.flint_field.zero()], dtype=object)
        self.one = np.array([self.flint_field.one()], dtype=object)
        self.alpha = np.array([self.flint_field.gen()], dtype=object)

    def multiply(self, left: Array, right: Array) -> Array:
        return np.asarray(left * right)

    def inverse(self, elements: Array) -> Array:
        return np.array([element.inverse() for element in elements], dtype=object)

    def to_bit_patterns(self, elements: Array) -> Array:
        patterns = [
            sum(1 << exponent for exponent, bit in enumerate(element.to_list()) if bit)
            for element in elements
        ]
        return np.array(patterns, dtype=object)

    def from_bit_patterns(self, patterns: Array) -> Array:
        polynomials = (nmod_poly(coefficients(pattern), 2) for pattern in patterns.tolist())
        return np.array([self.flint_field(polynomial) for polynomial in polynomials], dtype=object)


@lru_cache(maxsize=32)
def arithmetic(polynomial: int) -> Arithmetic:
    """Return the fastest arithmetic for the field of a primitive polynomial.

    >>> field = arithmetic(0b1011)
    >>> field.to_bit_patterns(field.alpha_power(np.arange(7))).tolist()
    [1, 2, 4, 3, 6, 7, 5]
    """
    m = degree(polynomial)
    if m <= _LARGEST_TABLE_M:
        return TableArithmetic(polynomial)
    if m <= WORD_BITS:
        return WordArithmetic(polynomial)
    return FlintArithmetic(polynomial)


def patterns_of_powers(polynomial: int, exponents: Array) -> Array:
    """Return the bit pattern of α^e for each e of a flat array, in that array's dtype."""
    field = arithmetic(polynomial)
    patterns = np.empty_like(exponents)
    for start in range(0, patterns.size, ELEMENTS_PER_BATCH):
        piece = slice(start, start + ELEMENTS_PER_BATCH)
        patterns[piece] = field.to_bit_patterns(field.alpha_power(exponents[piece]))
    return patterns
