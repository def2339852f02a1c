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
from snfcss.errors import InputError
from snfcss.field.field import Field, field_name
from snfcss.field.polynomials import parse_polynomial


class ExponentMatrix(NamedTuple):
    """One matrix over GF(2^m), whose nonzero entries are given as powers of α.

    Attributes:
        support: The canonical binary matrix with a 1 for each nonzero entry.
        exponents: The exponent of each of those entries, in their order.
        m: The degree of the field.
        polynomial: The polynomial of which α is a root. None is the default for this m.
        is_polynomial_assumed: Whether the file left the polynomial unstated, so that a user may
            give another.
    """

    support: Sparse
    exponents: Array
    m: int
    polynomial: int | None = None
    is_polynomial_assumed: bool = False


def exponent_matrices(extension: Extension) -> list[ExponentMatrix]:
    """Return H_Γ and H_Δ."""
    code = extension.code
    field = extension.field
    x_exponents, z_exponents = split_by_matrix(code, extension.exponents)
    return [
        ExponentMatrix(code.hx, x_exponents, field.m, field.polynomial),
        ExponentMatrix(code.hz, z_exponents, field.m, field.polynomial),
    ]


def extension_from_matrices(
    gamma: ExponentMatrix, delta: ExponentMatrix, polynomial: int | str | None = None
) -> Extension:
    """Return the extension with these two matrices, which must be orthogonal over one field.

    A polynomial given here replaces one that is only assumed, but not one that a file states.
    """
    if gamma.m != delta.m:
        raise InputError(
            f"H_Γ is over {field_name(gamma.m)}, but H_Δ is over {field_name(delta.m)}"
        )
    given_polynomial = None if polynomial is None else parse_polynomial(polynomial)
    gamma_field = _field_of(gamma, given_polynomial)
    delta_field = _field_of(delta, given_polynomial)
    if gamma_field != delta_field:
        raise InputError(
            f"H_Γ has the polynomial {quote_for_message(gamma_field.polynomial)}, "
            f"but H_Δ has {quote_for_message(delta_field.polynomial)}"
        )
    code = CSSCode(gamma.support, delta.support)
    exponents = np.concatenate([gamma.exponents, delta.exponents])
    return Extension(code, gamma_field, exponents)


def degree_of_field(order: int) -> int:
    """Return m for a field with this many elements, which must be 2^m."""
    if order < 2 or order.bit_count() != 1:
        raise InputError(
            f"the field has {quote_for_message(order)} elements, but must have 2, 4, 8, 16, …"
        )
    return order.bit_length() - 1


def _field_of(matrix: ExponentMatrix, given_polynomial: int | None) -> Field:
    if given_polynomial and matrix.is_polynomial_assumed:
        return Field(matrix.m, given_polynomial)
    return Field(matrix.m, matrix.polynomial)
