"""The one way to load a code: from files, by a built-in name, or from an object of qldpc."""

import os

from snfcss._util.wording import escape_unprintable, quote_for_message
from snfcss.codes.builtin import builtin_code, is_builtin
from snfcss.codes.css import CSSCode
from snfcss.codes.extension import Extension
from snfcss.errors import InputError
from snfcss.field.polynomials import parse_polynomial
from snfcss.formats import table
from snfcss.formats.files.source import PathLike
from snfcss.formats.load import load_files, require_extension
from snfcss.interop import qldpc_codes


def load_code(
    source: PathLike, z_source: PathLike | None = None, *, format: str | None = None
) -> CSSCode:
    """Return the binary code in one file, in two (H_X, then H_Z), or with a built-in name.

    The names are paper, steane, toric:L, gross, qc136, apm9216 and apm39000. An extension gives
    the code that it extends, and a folder or an archive the one code in it. `format` overrides
    what the content suggests; see docs/formats.md. Whatever is skipped or assumed in a file is
    noted through the logger "snfcss".

    >>> load_code("gross")
    <CSSCode 'gross': 144 qubits, 72 X checks, 72 Z checks>
    """
    content = load_code_or_extension(source, z_source, format=format)
    return content.code if isinstance(content, Extension) else content


def load_extension(
    source: PathLike,
    z_source: PathLike | None = None,
    *,
    format: str | None = None,
    polynomial: int | str | None = None,
) -> Extension:
    """Return the extension in one file, or in two (H_Γ, then H_Δ).

    `polynomial` is that of the file, for the formats that do not state it: alist and gd-css.
    Raise `NotOrthogonalError` if the matrices are not orthogonal.
    """
    content = load_code_or_extension(source, z_source, format=format, polynomial=polynomial)
    return require_extension(content, source)


def load_code_or_extension(
    source: PathLike,
    z_source: PathLike | None = None,
    *,
    format: str | None = None,
    polynomial: int | str | None = None,
) -> CSSCode | Extension:
    """Like `load_code`, but leave an extension whole."""
    given = None if format is None else table.to_read(format)
    if z_source is None and qldpc_codes.recognises(source):
        content = qldpc_codes.from_qldpc(source)
    elif z_source is None and isinstance(source, str) and is_builtin(source):
        content = _builtin(source)
    else:
        content = load_files(source, z_source, given, polynomial)
    own = content.field.polynomial if isinstance(content, Extension) else 0b11
    if polynomial is not None and parse_polynomial(polynomial) != own:
        raise InputError(
            f"{escape_unprintable(str(source))} has the polynomial {quote_for_message(own)}, not {quote_for_message(polynomial)}; "
            "to change it, use `snfcss convert --polynomial` or Extension.with_polynomial"
        )
    return content


def _builtin(name: str) -> CSSCode:
    if os.path.isfile(name):  # noqa: PTH113 (Path's version can raise)
        name = escape_unprintable(name)
        raise InputError(
            f"{name} is both a built-in code and a file here; "
            f"write ./{name} for the file, or rename it"
        )
    return builtin_code(name)
