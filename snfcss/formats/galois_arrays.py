"""To and from the arrays of the package galois, whose integers are bit patterns as ours are."""

from typing import Any

import numpy as np

from snfcss._arguments import shown
from snfcss._extras import optional
from snfcss.codes.binary import binary_matrix, dense
from snfcss.codes.css import CSSCode
from snfcss.codes.extension import Extension, as_extension
from snfcss.errors import InputError
from snfcss.field.field import Field
from snfcss.field.logarithms import logarithms
from snfcss.formats.halves import Half, degree, joined


def to_galois(subject: Extension | CSSCode) -> tuple[Any, Any]:
    """Return H_Γ and H_Δ as dense galois arrays, over a field with the same polynomial.

    >>> from snfcss import extend, load_code
    >>> gamma, delta = to_galois(extend(load_code("steane"), m=3, seed=0))
    >>> type(gamma).name, gamma.shape
    ('GF(2^3)', (3, 7))
    """
    extension = as_extension(subject)
    field, code = _galois_field(extension.field), extension.code
    sides = zip((code.hx, code.hz), extension._sides(extension.values), strict=True)
    gamma, delta = (
        field(dense(support, values.astype(field.dtypes[0]), "a galois array"), copy=False)
        for support, values in sides
    )
    return gamma, delta


def from_galois(gamma: Any, delta: Any) -> Extension | CSSCode:
    """Return the extension with these galois arrays as H_Γ and H_Δ; over GF(2), the binary code."""
    extension = joined(_half(gamma, "H_Γ"), _half(delta, "H_Δ"))
    return extension.code if extension.field.m == 1 else extension


def _galois_field(field: Field) -> Any:
    galois = optional("galois", "galois")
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


def _half(matrix: Any, name: str) -> Half:
    if not isinstance(matrix, optional("galois", "galois").FieldArray):
        raise InputError(f"{name} must be a galois array, not {shown(matrix)}")
    m, patterns = degree(type(matrix).order), matrix.view(np.ndarray)
    field = Field(m, int(type(matrix).irreducible_poly) if m > 1 else None)
    nonzero = patterns != 0
    exponents = logarithms(field.polynomial, patterns[nonzero])
    return Half(binary_matrix(nonzero, name), exponents, m, field.polynomial)
