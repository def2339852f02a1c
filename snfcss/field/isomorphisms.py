"""The isomorphisms between the descriptions of GF(2^m) by different polynomials.

An isomorphism is fixed by the image of x, which can be any of the m roots that x's polynomial has
in the other field. To make the choice consistent, every polynomial is tied to the default field, by
the root that has the least exponent there.
"""

from functools import cache

import numpy as np
from flint import fmpz_poly, fq_default_poly_ctx

from snfcss._util.types import Array
from snfcss.algebra.residues import residue_dtype
from snfcss.field.arithmetic import FlintArithmetic, patterns_of_powers
from snfcss.field.logarithms import logarithms
from snfcss.field.polynomials import coefficients, default_polynomial, degree


def exponent_factor(source: int, target: int) -> int:
    """Return a unit u for which α ↦ β^u is an isomorphism, where α and β are the two roots.

    Both polynomials must be primitive. Changes of polynomial compose, so there and back is the
    identity.

    >>> exponent_factor(0b1101, 0b1011), exponent_factor(0b1011, 0b1101)
    (3, 5)
    """
    if source == target:
        return 1
    group_order = (1 << degree(source)) - 1
    to_default = _least_root_exponent(source)
    from_default = pow(_least_root_exponent(target), -1, group_order)
    return to_default * from_default % group_order


def in_default_field(polynomial: int, patterns: Array) -> Array:
    """Map bit patterns from the field of any irreducible polynomial to the default field.

    The map is linear over GF(2). It takes x to a root of the polynomial, and so bit t to the t-th
    power of that root.

    >>> in_default_field(0b11111, np.array([1, 2, 3])).tolist()
    [1, 8, 9]
    """
    m = degree(polynomial)
    group_order = 2**m - 1
    dtype = residue_dtype(group_order)
    root_exponent = _least_root_exponent(polynomial)
    exponents = np.array([bit * root_exponent % group_order for bit in range(m)], dtype=dtype)
    images_of_bits = patterns_of_powers(default_polynomial(m), exponents).tolist()

    patterns = patterns.astype(dtype)
    images = np.zeros(patterns.size, dtype=dtype)
    for bit, image in enumerate(images_of_bits):
        images ^= ((patterns >> bit) & 1) * image
    return images


@cache
def _least_root_exponent(polynomial: int) -> int:
    """Return the least e for which α^e is a root of an irreducible polynomial.

    Here α is the primitive element of the default field.
    """
    m = degree(polynomial)
    field = FlintArithmetic(default_polynomial(m))
    polynomial_ring = fq_default_poly_ctx(field.flint_field)
    roots = polynomial_ring(fmpz_poly(coefficients(polynomial))).roots()
    root, _multiplicity = roots[0]
    exponent = logarithms(field.polynomial, field.to_bit_patterns(np.array([root]))).item()
    # The other roots are the repeated squares of this one.
    return int(min((exponent << squarings) % (2**m - 1) for squarings in range(m)))
