"""To and from the codes of the package qldpc."""

from typing import Any

from snfcss._util.extras import import_extra
from snfcss._util.wording import quote_for_message
from snfcss.codes.css import CSSCode
from snfcss.codes.extension import Extension
from snfcss.errors import InputError
from snfcss.formats.contents import stabilisers
from snfcss.interop.galois_arrays import from_galois, half_of, to_galois


def recognises(source: object) -> bool:
    """Whether this is one of qldpc's objects. That takes no import."""
    return any(kind.__module__.partition(".")[0] == "qldpc" for kind in type(source).__mro__)


def to_qldpc(subject: Extension | CSSCode) -> Any:
    """Return a `qldpc.codes.CSSCode` with the same two matrices.

    >>> from snfcss import load_code
    >>> to_qldpc(load_code("steane")).dimension
    1
    """
    return import_extra("qldpc.codes", "qldpc").CSSCode(*to_galois(subject))


def from_qldpc(code: Any) -> Extension | CSSCode:
    """Return a code of qldpc as an extension or, over GF(2), as a binary code.

    Args:
        code: A `qldpc.codes.CSSCode`, or a `QuditCode` whose stabilisers are each X-type or Z-type.

    Raises:
        InputError: If a stabiliser mixes X and Z, or the field's characteristic is not 2.
    """
    codes = import_extra("qldpc.codes", "qldpc")
    if isinstance(code, codes.CSSCode):
        return from_galois(code.matrix_x, code.matrix_z)
    if not isinstance(code, codes.QuditCode):
        raise InputError(
            f"expected a qldpc.codes.CSSCode or QuditCode, not {quote_for_message(code)}"
        )
    x_part, z_part = stabilisers.parts(half_of(code.matrix, "the stabilisers"), "symplectic")
    return stabilisers.css_code(None, x_part, z_part)
