"""The isomorphisms between the descriptions of GF(2^m) by different polynomials."""

from functools import cache

import numpy as np
from flint import fmpz_poly, fq_default_poly_ctx

from snfcss._util.types import Array
from snfcss.algebra.residues import residue_dtype
from snfcss.field.arithmetic import FlintArithmetic, powers
from snfcss.field.logarithms import logarithms
from snfcss.field.polynomials import coefficients, default_polynomial


def exponent_factor(source: int, target: int) -> int:
    """Return the unit u for which α ↦ β^u is an isomorphism, where α and β are the two roots.

    There are m such units. The choice passes through the default polynomial, so that changes
    compose: there and back is the identity.

    >>> exponent_factor(0b1101, 0b1011), exponent_factor(0b1011, 0b1101)
    (3, 5)
    """
    if source == target:
        return 1
    period = (1 << (source.bit_length() - 1)) - 1
    return _least_root(source) * pow(_least_root(target), -1, period) % period


def in_default_field(polynomial: int, patterns: Array) -> Array:
    """Map elements of the field of any irreducible polynomial to the default field.

    x goes to a root of the polynomial, and so bit t to the t-th power of that root.

    >>> in_default_field(0b11111, np.array([1, 2, 3])).tolist()
    [1, 8, 9]
    """
    m = polynomial.bit_length() - 1
    dtype = residue_dtype(2**m - 1)
    exponents = np.array([t * _least_root(polynomial) % (2**m - 1) for t in range(m)], dtype=dtype)
    patterns = patterns.astype(dtype)
    images = np.zeros(patterns.size, dtype=dtype)
    for t, image in enumerate(powers(default_polynomial(m), exponents).tolist()):
        images ^= (patterns >> t & 1) * image
    return images


@cache
def _least_root(polynomial: int) -> int:
    """Return the least e for which α^e is a root, in the default field."""
    m = polynomial.bit_length() - 1
    field = FlintArithmetic(default_polynomial(m))
    (root, _), *_ = fq_default_poly_ctx(field._field)(fmpz_poly(coefficients(polynomial))).roots()
    (exponent,) = logarithms(field.polynomial, field.integers(np.array([root]))).tolist()
    return int(min((exponent << t) % (2**m - 1) for t in range(m)))
