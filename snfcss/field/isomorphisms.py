"""The isomorphisms between the descriptions of one field by different polynomials.

An isomorphism is fixed by the image of x, which can be any of the m roots that x's polynomial has
in the other field. To make the choice consistent, every polynomial is tied to the default field, by
the root that has the least exponent there.
"""

from functools import cache, reduce
from operator import mul

import numpy as np
from flint import fmpz_poly, fq_default_poly_ctx

from snfcss._util.types import Array
from snfcss.algebra.residues import residue_dtype
from snfcss.field.arithmetic import arithmetic, flint_field
from snfcss.field.field import Field, default_field, size_of
from snfcss.field.logarithms import logarithms
from snfcss.field.polynomials import coefficients, from_coefficients
from snfcss.field.sizes import FieldSize


def exponent_factor(source: Field, target: Field) -> int:
    """Return a unit u for which α ↦ β^u is an isomorphism, where α and β generate the two fields.

    They must have one size. Changes of polynomial compose, so there and back is the identity.

    >>> exponent_factor(Field(3, 13), Field(3)), exponent_factor(Field(3), Field(3, 13))
    (3, 5)
    """
    if source == target:
        return 1
    size = size_of(source)
    to_default = _least_root_exponent(source.polynomial, size)
    from_default = pow(_least_root_exponent(target.polynomial, size), -1, size.modulus)
    return to_default * from_default % size.modulus


def in_default_field(polynomial: int, size: FieldSize, integers: Array) -> Array:
    """Map elements from the field of any irreducible polynomial to the default field.

    The map is linear over GF(p). It takes x to a root of the polynomial, and so the digit t to that
    multiple of the root's t-th power.

    >>> in_default_field(0b11111, FieldSize(2, 4), np.array([1, 2, 3])).tolist()
    [1, 8, 9]
    """
    characteristic, m = size
    operations = arithmetic(default_field(size))
    dtype = residue_dtype(size.modulus)
    root_exponent = np.array([_least_root_exponent(polynomial, size)], dtype=dtype)
    powers_of_root = operations.successive_powers(operations.alpha_power(root_exponent), m)

    integers = integers.astype(dtype)
    images = operations.zero.repeat(integers.size)
    for place in range(m):
        digits = operations.from_integers(integers // characteristic**place % characteristic)
        images = operations.add(images, operations.multiply(digits, powers_of_root[[place]]))
    return operations.to_integers(images).astype(dtype)


def subfield(field: Field, order: int) -> Field | None:
    """Return the subfield of this order, if there is one, with α^((q − 1)/(order − 1)) as its α.

    >>> subfield(Field(q=9), 3), subfield(Field(q=9), 5)
    (Field(q=3, polynomial=4), None)
    """
    characteristic = field.characteristic
    degrees = (degree for degree in range(1, field.m + 1) if field.m % degree == 0)
    degree = next((degree for degree in degrees if characteristic**degree == order), None)
    if degree is None:
        return None
    context = flint_field(field)
    generator = context.gen() ** ((field.order - 1) // (order - 1))
    x = fq_default_poly_ctx(context).gen()
    conjugates = [generator ** (characteristic**power) for power in range(degree)]
    minimal = reduce(mul, (x - conjugate for conjugate in conjugates))
    digits = [coefficient.to_list()[0] for coefficient in minimal.coeffs()]
    return Field(polynomial=from_coefficients(digits, characteristic), q=order)


@cache
def _least_root_exponent(polynomial: int, size: FieldSize) -> int:
    """Return the least e for which α^e is a root of an irreducible polynomial.

    Here α is the primitive element of the default field.
    """
    characteristic, m = size
    field = default_field(size)
    polynomial_ring = fq_default_poly_ctx(flint_field(field))
    roots = polynomial_ring(fmpz_poly(coefficients(polynomial, characteristic))).roots()
    root, _multiplicity = roots[0]
    root_as_integer = from_coefficients(root.to_list(), characteristic)
    exponent = logarithms(field, np.array([root_as_integer], dtype=object)).item()
    # The other roots are the Frobenius conjugates of this one.
    return int(min(exponent * characteristic**power % size.modulus for power in range(m)))
