"""To and from the arrays of the package galois, whose integers are bit patterns as ours are."""

from typing import Any

import numpy as np

from snfcss._util.extras import import_extra
from snfcss._util.wording import quote_for_message
from snfcss.codes.binary import binary_matrix, dense
from snfcss.codes.css import CSSCode, split_by_matrix
from snfcss.codes.exponent_matrices import ExponentMatrix, degree_of_field, extension_from_matrices
from snfcss.codes.extension import Extension, as_extension
from snfcss.errors import InputError
from snfcss.field.field import Field
from snfcss.field.isomorphisms import in_default_field
from snfcss.field.logarithms import logarithms
from snfcss.field.polynomials import is_primitive


def to_galois(subject: Extension | CSSCode) -> tuple[Any, Any]:
    """Return H_Γ and H_Δ as dense galois arrays, over a field with the same polynomial.

    >>> from snfcss import extend, load_code
    >>> gamma, delta = to_galois(extend(load_code("steane"), m=3, seed=0))
    >>> type(gamma).name, gamma.shape
    ('GF(2^3)', (3, 7))
    """
    extension = as_extension(subject)
    field, code = _galois_field(extension.field), extension.code
    sides = zip((code.hx, code.hz), split_by_matrix(extension.code, extension.values), strict=True)
    gamma, delta = (
        field(dense(support, values.astype(field.dtypes[0]), "a galois array"), copy=False)
        for support, values in sides
    )
    return gamma, delta


def from_galois(gamma: Any, delta: Any) -> Extension | CSSCode:
    """Return the extension with these galois arrays as H_Γ and H_Δ; over GF(2), the binary code.

    It has the polynomial of the arrays if that is primitive. If not, as with AES's 0x11b, the
    entries are mapped by an isomorphism to the default field, which keeps k and the distance.

    Raises:
        NotOrthogonalError: If H_Γ·H_Δᵀ is not zero.
        InputError: If the arrays are not over one and the same field GF(2^m).
    """
    x = half_of(gamma, "H_Γ")
    z = half_of(delta, "H_Δ")
    x_polynomial, z_polynomial = (int(type(h).irreducible_poly) for h in (gamma, delta))
    if x.m == z.m > 1 and x_polynomial != z_polynomial:
        raise InputError(
            f"H_Γ has the polynomial {quote_for_message(x_polynomial)}, but H_Δ has {quote_for_message(z_polynomial)}"
        )
    extension = extension_from_matrices(x, z)
    return extension.code if extension.field.m == 1 else extension


def _galois_field(field: Field) -> Any:
    galois = import_extra("galois", "galois")
    if field.m == 1:
        return galois.GF(2)
    return galois.GF(
        2,
        field.m,
        irreducible_poly=field.polynomial,
        primitive_element=2,
        verify=False,  # `Field` has proved both.
        # The compiled product of galois 0.4.12 overflows in this one field.
        compile="python-calculate" if field.m == 63 else None,
    )


def half_of(matrix: Any, name: str) -> ExponentMatrix:
    """Return a galois array as a support and exponents."""
    if not isinstance(matrix, import_extra("galois", "galois").FieldArray):
        raise InputError(f"{name} must be a galois array, not {quote_for_message(matrix)}")
    m = degree_of_field(type(matrix).order)
    polynomial = int(type(matrix).irreducible_poly)
    nonzero = matrix.view(np.ndarray) != 0
    patterns = matrix.view(np.ndarray)[nonzero]
    if m > 1 and is_primitive(polynomial):
        field = Field(m, polynomial)
    else:
        field = Field(m)
        patterns = in_default_field(polynomial, patterns) if m > 1 else patterns
    exponents = logarithms(field.polynomial, patterns)
    return ExponentMatrix(binary_matrix(nonzero, name), exponents, m, field.polynomial)
