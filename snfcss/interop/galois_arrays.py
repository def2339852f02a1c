"""Convert to and from the arrays of the package galois.

galois writes an element as we do: the digit t of an integer in base p is the coefficient of x^t. So
the way there only makes the matrices dense. The way back takes a discrete logarithm of each entry,
as an extension holds exponents.
"""

from typing import Any

import numpy as np

from snfcss._util.extras import import_extra
from snfcss._util.types import Array, Sparse
from snfcss._util.wording import quote_for_message
from snfcss.codes.binary import binary_matrix, dense_matrix
from snfcss.codes.css import CSSCode, split_by_matrix
from snfcss.codes.exponent_matrices import ExponentMatrix, extension_from_matrices
from snfcss.codes.extension import Extension, as_extension
from snfcss.errors import InputError
from snfcss.field.field import Field, check_field_limits, default_field
from snfcss.field.isomorphisms import in_default_field
from snfcss.field.logarithms import logarithms
from snfcss.field.primitive import is_primitive
from snfcss.field.sizes import size_of_order

# The compiled product of galois 0.4.12 overflows in the field of this one degree.
_OVERFLOWING_DEGREE = 63


def to_galois(subject: Extension | CSSCode) -> tuple[Any, Any]:
    """Return H_Γ and H_Δ as dense arrays of the package galois.

    Their field has the same polynomial as ours, and α as its primitive element. So an entry has the
    same integer in both packages. This needs the extra `snfcss[galois]`.

    Args:
        subject: An extension, or a binary code, which gives H_X and H_Z over GF(2).

    Returns:
        H_Γ and H_Δ, as two `galois.FieldArray`s with H_Γ·H_Δᵀ = 0.

    Raises:
        InputError: If the subject is neither an extension nor a binary code.
        LimitError: If a matrix is too large to be made dense.
        MissingExtraError: If galois is not installed.

    Examples:
        >>> import snfcss
        >>> extension = snfcss.extend(snfcss.load_code("steane"), m=3, seed=0)
        >>> gamma, delta = snfcss.to_galois(extension)
        >>> type(gamma).name, gamma.shape
        ('GF(2^3)', (3, 7))
    """
    extension = as_extension(subject)
    code = extension.code
    galois_field = _galois_field(extension.field)
    gamma_values, delta_values = split_by_matrix(code, extension.values)
    gamma = _galois_array(galois_field, code.hx, gamma_values)
    delta = _galois_array(galois_field, code.hz, delta_values)
    return gamma, delta


def from_galois(gamma: Any, delta: Any) -> Extension | CSSCode:
    """Return the extension that has two arrays of the package galois as H_Γ and H_Δ.

    It has the polynomial of the arrays if that is primitive. If not, as with AES's 0x11b, the
    entries are mapped by an isomorphism to the default field, which keeps k and the distance. This
    needs the extra `snfcss[galois]`.

    Args:
        gamma: H_Γ, as a two-dimensional `galois.FieldArray` over any field.
        delta: H_Δ, over the same field and with as many columns.

    Returns:
        An `Extension` or, if the field is GF(2), a `CSSCode`.

    Raises:
        InputError: If the arguments are not galois matrices over one and the same field, or if
            their supports are not a binary CSS code.
        NotOrthogonalError: If H_Γ·H_Δᵀ is not zero.
        LimitError: If an entry's discrete logarithm is out of reach. Every m up to 48 works, and
            every odd q below 2^20.
        MissingExtraError: If galois is not installed.

    Examples:
        >>> import snfcss
        >>> extension = snfcss.extend(snfcss.load_code("steane"), m=3, seed=0)
        >>> gamma, delta = snfcss.to_galois(extension)
        >>> snfcss.from_galois(gamma, delta) == extension
        True
    """
    gamma_matrix = exponent_matrix_from_galois(gamma, "H_Γ")
    delta_matrix = exponent_matrix_from_galois(delta, "H_Δ")
    # The arrays' own polynomials are compared, as an isomorphism may have hidden a difference.
    gamma_polynomial = _polynomial_of(gamma)
    delta_polynomial = _polynomial_of(delta)
    if gamma_matrix.size == delta_matrix.size and gamma_polynomial != delta_polynomial:
        raise InputError(
            f"H_Γ has the polynomial {quote_for_message(gamma_polynomial)}, "
            f"but H_Δ has {quote_for_message(delta_polynomial)}"
        )
    extension = extension_from_matrices(gamma_matrix, delta_matrix)
    return extension.code if extension.field.order == 2 else extension


def exponent_matrix_from_galois(matrix: Any, name: str) -> ExponentMatrix:
    """Return a galois array as a support and exponents. Errors call it by `name`."""
    galois = import_extra("galois", "galois")
    if not isinstance(matrix, galois.FieldArray):
        raise InputError(f"{name} must be a galois array, not {quote_for_message(matrix)}")
    size = size_of_order(type(matrix).order)
    check_field_limits(size)
    polynomial = _polynomial_of(matrix)
    entries = matrix.view(np.ndarray)
    is_nonzero = entries != 0
    values = entries[is_nonzero]
    if is_primitive(polynomial, size):
        field = Field(polynomial=polynomial, q=size.order)
    else:
        field = default_field(size)
        values = in_default_field(polynomial, size, values)
    exponents = logarithms(field, values)
    return ExponentMatrix(binary_matrix(is_nonzero, name), exponents, size, field.polynomial)


def _polynomial_of(galois_array: Any) -> int:
    return int(type(galois_array).irreducible_poly)


def _galois_field(field: Field) -> Any:
    """Return galois's class for the arrays over a field."""
    galois = import_extra("galois", "galois")
    if field.m == 1:
        return galois.GF(field.order, primitive_element=-field.polynomial % field.order)
    return galois.GF(
        field.characteristic,
        field.m,
        irreducible_poly=field.polynomial,
        primitive_element=field.characteristic,  # That is x.
        verify=False,  # `Field` has proved that the polynomial is primitive.
        compile="python-calculate" if field.m == _OVERFLOWING_DEGREE else None,
    )


def _galois_array(galois_field: Any, support: Sparse, values: Array) -> Any:
    """Return the dense matrix that has these elements on this support."""
    narrowest_dtype = galois_field.dtypes[0]
    entries = dense_matrix(support, values.astype(narrowest_dtype), "a galois array")
    return galois_field(entries, copy=False)
