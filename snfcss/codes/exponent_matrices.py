"""An extension taken apart into H_Γ and H_Δ, and put together again."""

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
    """One matrix over GF(2^m): its support, and an exponent for each entry in CSR order.

    A polynomial of None is the default. One that the file does not state is only assumed.
    """

    support: Sparse
    exponents: Array
    m: int
    polynomial: int | None = None
    is_assumed: bool = False


def exponent_matrices(extension: Extension) -> list[ExponentMatrix]:
    """Return H_Γ and H_Δ."""
    code, field = extension.code, extension.field
    sides = zip(
        (code.hx, code.hz), split_by_matrix(extension.code, extension.exponents), strict=True
    )
    return [
        ExponentMatrix(support, exponents, field.m, field.polynomial)
        for support, exponents in sides
    ]


def extension_from_matrices(
    x: ExponentMatrix, z: ExponentMatrix, polynomial: int | str | None = None
) -> Extension:
    """Return the extension, which checks itself. A polynomial given replaces an assumed one."""
    if x.m != z.m:
        raise InputError(f"H_Γ is over {field_name(x.m)}, but H_Δ is over {field_name(z.m)}")
    given = None if polynomial is None else parse_polynomial(polynomial)
    field, other = (Field(h.m, given if given and h.is_assumed else h.polynomial) for h in (x, z))
    if field != other:
        raise InputError(
            f"H_Γ has the polynomial {quote_for_message(field.polynomial)}, "
            f"but H_Δ has {quote_for_message(other.polynomial)}"
        )
    return Extension(
        CSSCode(x.support, z.support), field, np.concatenate([x.exponents, z.exponents])
    )


def degree_of_field(order: int) -> int:
    """Return m for a field with this many elements."""
    if order < 2 or order.bit_count() != 1:
        raise InputError(
            f"the field has {quote_for_message(order)} elements, but must have 2, 4, 8, 16, …"
        )
    return order.bit_length() - 1
