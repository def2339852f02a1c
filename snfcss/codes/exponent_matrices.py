"""An extension taken apart into H_Γ and H_Δ, and put together again.

An `Extension` holds the exponents of both matrices in one vector. Files and other tools hold one
matrix at a time, so their readers and writers go through `ExponentMatrix`.
"""

from typing import NamedTuple

import numpy as np

from snfcss._util.types import Array, Sparse
from snfcss._util.wording import quote_for_message
from snfcss.codes.css import CSSCode, split_by_matrix
from snfcss.codes.extension import Extension
from snfcss.errors import InputError, LimitError
from snfcss.field.field import Field, size_of
from snfcss.field.polynomials import parse_polynomial
from snfcss.field.sizes import FieldSize


class ExponentMatrix(NamedTuple):
    """One matrix over GF(q), whose nonzero entries are given as powers of α.

    Attributes:
        support: The canonical binary matrix with a 1 for each nonzero entry.
        exponents: The exponent of each of those entries, in their order.
        size: The size of the field.
        polynomial: The polynomial of which α is a root. None is the default for this size.
        is_polynomial_assumed: Whether the file left the polynomial unstated, so that a user may
            give another.
    """

    support: Sparse
    exponents: Array
    size: FieldSize
    polynomial: int | None = None
    is_polynomial_assumed: bool = False


def exponent_matrices(extension: Extension) -> list[ExponentMatrix]:
    """Return H_Γ and H_Δ."""
    code = extension.code
    field = extension.field
    x_exponents, z_exponents = split_by_matrix(code, extension.exponents)
    return [
        ExponentMatrix(code.hx, x_exponents, size_of(field), field.polynomial),
        ExponentMatrix(code.hz, z_exponents, size_of(field), field.polynomial),
    ]


def extension_from_matrices(
    gamma: ExponentMatrix, delta: ExponentMatrix, polynomial: int | str | None = None
) -> Extension:
    """Return the extension with these two matrices, which must be orthogonal over one field.

    A polynomial given here replaces one that is only assumed, but not one that a file states.
    """
    if gamma.size != delta.size:
        raise InputError(f"H_Γ is over {gamma.size}, but H_Δ is over {delta.size}")
    if polynomial is not None:
        polynomial = parse_polynomial(polynomial, gamma.size.characteristic)
    gamma_field = field_of(gamma, polynomial)
    delta_field = field_of(delta, polynomial)
    if gamma_field != delta_field:
        raise InputError(
            f"H_Γ has the polynomial {quote_for_message(gamma_field.polynomial)}, "
            f"but H_Δ has {quote_for_message(delta_field.polynomial)}"
        )
    try:
        code = CSSCode(gamma.support, delta.support)
    except InputError as error:
        if gamma.size.is_odd and not isinstance(error, LimitError):
            error.args = (f"the supports over {gamma.size} must form a binary CSS code: {error}",)
        raise
    exponents = np.concatenate([gamma.exponents, delta.exponents])
    return Extension(code, gamma_field, exponents)


def field_of(matrix: ExponentMatrix, given_polynomial: int | None = None) -> Field:
    """Return a matrix's field. A given polynomial replaces one that is only assumed."""
    is_replaced = given_polynomial is not None and matrix.is_polynomial_assumed
    polynomial = given_polynomial if is_replaced else matrix.polynomial
    return Field(polynomial=polynomial, q=matrix.size.order)
