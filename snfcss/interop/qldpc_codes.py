"""Convert to and from the codes of the package qldpc, which holds its matrices as galois arrays."""

from typing import Any

from snfcss._util.extras import import_extra
from snfcss._util.wording import quote_for_message
from snfcss.codes.css import CSSCode
from snfcss.codes.extension import Extension
from snfcss.errors import InputError
from snfcss.formats.contents import stabilisers
from snfcss.interop.galois_arrays import exponent_matrix_from_galois, from_galois, to_galois


def recognises(source: object) -> bool:
    """Whether the object's class is, or derives from, one of qldpc's. This imports nothing."""
    packages = (base.__module__.partition(".")[0] for base in type(source).__mro__)
    return "qldpc" in packages


def to_qldpc(subject: Extension | CSSCode) -> Any:
    """Return the same code as an object of the package qldpc.

    This needs the extra `snfcss[qldpc]`.

    Args:
        subject: An extension, or a binary code.

    Returns:
        A `qldpc.codes.CSSCode`, whose `matrix_x` and `matrix_z` are the arrays of `to_galois`.

    Raises:
        InputError: If the subject is neither an extension nor a binary code.
        LimitError: If a matrix is too large to be made dense.
        MissingExtraError: If qldpc is not installed.

    Examples:
        >>> import snfcss
        >>> code = snfcss.to_qldpc(snfcss.load_code("steane"))
        >>> code.num_qudits, code.dimension
        (7, 1)
    """
    qldpc_codes = import_extra("qldpc.codes", "qldpc")
    gamma, delta = to_galois(subject)
    return qldpc_codes.CSSCode(gamma, delta)


def from_qldpc(code: Any) -> Extension | CSSCode:
    """Return a code of the package qldpc as one of ours.

    The field is treated as in `from_galois`. This needs the extra `snfcss[qldpc]`.

    Args:
        code: A `qldpc.codes.CSSCode`, or a `QuditCode` whose stabilisers are each X-type or Z-type.

    Returns:
        An `Extension` or, if the field is GF(2), a `CSSCode`.

    Raises:
        InputError: If the argument is neither of those classes, if a stabiliser mixes X and Z, or
            if the supports are not a binary CSS code.
        NotOrthogonalError: If the X checks and the Z checks are not orthogonal over the field.
        LimitError: If an entry's discrete logarithm is out of reach. Every m up to 48 works, and
            every odd q below 2^20.
        MissingExtraError: If qldpc is not installed.

    Examples:
        >>> import qldpc
        >>> import snfcss
        >>> code = snfcss.from_qldpc(qldpc.codes.SteaneCode())
        >>> code.n, code.k
        (7, 1)
    """
    qldpc_codes = import_extra("qldpc.codes", "qldpc")
    if isinstance(code, qldpc_codes.CSSCode):
        return from_galois(code.matrix_x, code.matrix_z)
    if not isinstance(code, qldpc_codes.QuditCode):
        raise InputError(
            f"expected a qldpc.codes.CSSCode or QuditCode, not {quote_for_message(code)}"
        )
    stabiliser_matrix = exponent_matrix_from_galois(code.matrix, "the stabilisers")
    x_part, z_part = stabilisers.split_x_and_z(stabiliser_matrix, "symplectic")
    return stabilisers.code_from_parts(None, x_part, z_part)
