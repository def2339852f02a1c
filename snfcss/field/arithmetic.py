"""Arithmetic on arrays of field elements: by tables, machine words or FLINT, according to m.

Each kind holds elements in its own way. `integers` turns them into bit patterns.
"""

from abc import ABC, abstractmethod
from functools import cached_property, lru_cache

import numpy as np
from flint import fmpz_mod_poly_ctx, fq_default_ctx, nmod_poly

from snfcss._util.types import Array
from snfcss.field.polynomials import coefficients

# Elements of large fields take a kilobyte each, so long vectors go through in pieces.
PIECE = 1 << 16


class Arithmetic(ABC):
    """The operations of GF(2)[x] / (polynomial). All of them broadcast."""

    add: np.ufunc = np.bitwise_xor
    alpha: Array
    zero: Array
    one: Array

    def __init__(self, polynomial: int) -> None:
        self.polynomial = polynomial
        self.m = polynomial.bit_length() - 1

    @abstractmethod
    def multiply(self, left: Array, right: Array) -> Array:
        """Return the products."""

    @abstractmethod
    def inverse(self, elements: Array) -> Array:
        """Return the inverses of a flat array of nonzero elements."""

    def nonzero(self, elements: Array) -> Array:
        """Return which elements are not zero."""
        return np.asarray(elements != self.zero)

    def integers(self, elements: Array) -> Array:
        """Return the bit patterns of a flat array."""
        return elements

    def from_integers(self, patterns: Array) -> Array:
        """Return the elements with these bit patterns, from a flat array."""
        return patterns.astype(self.zero.dtype)

    def power(self, exponents: Array) -> Array:
        """Return α^e for each e in [0, 2^m − 1), a byte of e at a time."""
        result = self._windows[0][(exponents & 255).astype(np.intp)]
        for index, table in enumerate(self._windows[1:], start=1):
            digits = (exponents >> (8 * index)) & 255
            result = self.multiply(result, table[digits.astype(np.intp)])
        return result

    def _powers(self, base: Array, count: int) -> Array:
        """Return base^0 … base^(count − 1), by doubling."""
        table = self.one
        while table.size < count:
            table = np.concatenate([table, self.multiply(table, base)])
            base = self.multiply(base, base)
        return table[:count]

    @cached_property
    def _windows(self) -> list[Array]:
        windows, base = [], self.alpha
        for _ in range(0, self.m, 8):
            windows.append(self._powers(base, 256))
            base = self.multiply(windows[-1][-1:], base)
        return windows


class WordArithmetic(Arithmetic):
    """Shift and add in uint64, for m ≤ 64."""

    def __init__(self, polynomial: int) -> None:
        super().__init__(polynomial)
        self.zero, self.one = np.zeros(1, dtype=np.uint64), np.ones(1, dtype=np.uint64)
        self.alpha = self._times_x(self.one)

    def multiply(self, left: Array, right: Array) -> Array:
        if left.size > right.size:
            left, right = right, left
        result = np.zeros(np.broadcast_shapes(left.shape, right.shape), dtype=np.uint64)
        for bit in range(self.m):
            result ^= left * ((right >> bit) & 1)
            left = self._times_x(left)
        return result

    def inverse(self, elements: Array) -> Array:
        return np.array([self._inverse(element) for element in elements.tolist()], dtype=np.uint64)

    def _times_x(self, elements: Array) -> Array:
        # At m = 64 the shift drops x^64 by itself, and so does the mask on the polynomial.
        reduction = np.uint64(self.polynomial % 2**64)
        return np.asarray((elements << 1) ^ ((elements >> (self.m - 1)) * reduction))

    def _inverse(self, element: int) -> int:
        """Euclid's algorithm, keeping a = s·element and b = t·element in the field."""
        a, s, b, t = element, 1, self.polynomial, 0
        while a > 1:
            if a.bit_length() < b.bit_length():
                a, s, b, t = b, t, a, s
            shift = a.bit_length() - b.bit_length()
            a, s = a ^ (b << shift), s ^ (t << shift)
        return s


class TableArithmetic(Arithmetic):
    """Logarithm tables, for m ≤ 16."""

    def __init__(self, polynomial: int) -> None:
        super().__init__(polynomial)
        self._period = 2**self.m - 1
        words = WordArithmetic(polynomial)
        powers = words._powers(words.alpha, self._period).astype(np.min_scalar_type(self._period))
        # The logarithm of 0 points into a run of zeros, so products need no special case.
        self._exp = np.concatenate([powers, powers, np.zeros(2 * self._period + 1, powers.dtype)])
        self._log = np.full(self._period + 1, 2 * self._period, dtype=np.int32)
        self._log[powers] = np.arange(self._period)
        self.zero, self.one, self.alpha = self._exp[-1:], self._exp[:1], self._exp[1:2]

    def multiply(self, left: Array, right: Array) -> Array:
        return np.asarray(self._exp.take(self._log.take(left) + self._log.take(right)))

    def inverse(self, elements: Array) -> Array:
        return np.asarray(self._exp[self._period - self._log[elements]])

    def power(self, exponents: Array) -> Array:
        return np.asarray(self._exp.take(exponents))


class FlintArithmetic(Arithmetic):
    """Object arrays of FLINT's field elements, for any m > 1."""

    add = np.add

    def __init__(self, polynomial: int) -> None:
        super().__init__(polynomial)
        modulus = fmpz_mod_poly_ctx(2)([*coefficients(polynomial)])
        self._field = field = fq_default_ctx(modulus=modulus, fq_type="FQ_NMOD")
        self.zero, self.one, self.alpha = (
            np.array([element], dtype=object)
            for element in (field.zero(), field.one(), field.gen())
        )

    def multiply(self, left: Array, right: Array) -> Array:
        return np.asarray(left * right)

    def inverse(self, elements: Array) -> Array:
        return np.array([element.inverse() for element in elements], dtype=object)

    def integers(self, elements: Array) -> Array:
        patterns = [sum(1 << t for t, bit in enumerate(e.to_list()) if bit) for e in elements]
        return np.array(patterns, dtype=object)

    def from_integers(self, patterns: Array) -> Array:
        polynomials = (nmod_poly(coefficients(pattern), 2) for pattern in patterns.tolist())
        return np.array([*map(self._field, polynomials)], dtype=object)


@lru_cache(maxsize=32)
def arithmetic(polynomial: int) -> Arithmetic:
    """Return the fastest arithmetic for a primitive polynomial."""
    m = polynomial.bit_length() - 1
    if m <= 16:
        return TableArithmetic(polynomial)
    return WordArithmetic(polynomial) if m <= 64 else FlintArithmetic(polynomial)


def powers(polynomial: int, exponents: Array) -> Array:
    """Return the bit pattern of α^e for each e of a flat array, in that array's dtype."""
    field, values = arithmetic(polynomial), np.empty_like(exponents)
    for start in range(0, values.size, PIECE):
        piece = slice(start, start + PIECE)
        values[piece] = field.integers(field.power(exponents[piece]))
    return values
