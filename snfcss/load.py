"""The one way to load a code: from files, by a built-in name, or from an object of qldpc.

This module only decides which of the three is meant. `formats/load.py` reads the files.
"""

import os

from snfcss._util.wording import escape_unprintable, quote_for_message
from snfcss.codes.builtin import builtin_code, is_builtin
from snfcss.codes.css import CSSCode
from snfcss.codes.extension import Extension
from snfcss.errors import InputError
from snfcss.field.field import default_field
from snfcss.field.polynomials import parse_polynomial
from snfcss.field.sizes import BINARY
from snfcss.formats import table
from snfcss.formats.files.source import PathLike
from snfcss.formats.load import load_files, require_extension
from snfcss.interop import qldpc_codes


def load_code(
    source: PathLike, z_source: PathLike | None = None, *, format: str | None = None
) -> CSSCode:
    """Load a binary CSS code from one file, from two, or by a built-in name.

    A file's format is recognised by its content, whatever its name. docs/formats.md specifies the
    formats. A file that holds an extension gives the binary code that it extends. Whatever is
    skipped or assumed in a file is noted through the logger "snfcss", at the level WARNING.

    The built-in codes are these:

    - "paper": the example of Kasai, arXiv:2510.25583, on 13 qubits.
    - "steane": Steane's [[7,1,3]] code.
    - "toric:L": the toric code on an L × L lattice, such as "toric:3".
    - "gross": the bivariate bicycle code on 144 qubits of Bravyi et al., arXiv:2308.07915.
    - "qc136": a quasi-cyclic code on 136 qubits.
    - "pp160": the support on 160 qubits of the [[320,80,14]] code of K. Okada and K. Kasai.
    - "apm9216" and "apm39000": Kasai's affine-permutation codes on that many qubits.

    Args:
        source: A built-in name (as a string), a file with the whole code, a folder or an archive
            with one code in it, or a code object of qldpc. The name under which a pair of files
            was saved works too: h.mtx stands for h_X.mtx and h_Z.mtx. If `z_source` is given,
            this is the file of H_X.
        z_source: The file of H_Z, where each matrix has its own.
        format: The name of a format, such as "alist-rows" or "symplectic", which overrides what
            the content suggests. Those that list qubits by number may end in the number of
            qubits, as "supports-from-1:9" does.

    Returns:
        The binary code.

    Raises:
        InputError: If a file is missing, is damaged, could be read in more than one way, or holds
            no CSS code; if `format` is unknown; or if `source` names both a built-in code and a
            file. The message names the place and the cause.
        NotOrthogonalError: If the file holds matrices over GF(q) that are not orthogonal.
        LimitError: If a file or the code is past one of the limits in docs/limits.md.

    Examples:
        >>> import snfcss
        >>> snfcss.load_code("gross")
        <CSSCode 'gross': 144 qubits, 72 X checks, 72 Z checks>

        >>> import pathlib, tempfile
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     path = pathlib.Path(folder, "stabilisers.txt")
        ...     _ = path.write_text("XXXX, ZZZZ")
        ...     code = snfcss.load_code(path)
        >>> code.n, code.k
        (4, 2)
    """
    subject = load_code_or_extension(source, z_source, format=format)
    return subject.code if isinstance(subject, Extension) else subject


def load_extension(
    source: PathLike,
    z_source: PathLike | None = None,
    *,
    format: str | None = None,
    polynomial: int | str | None = None,
) -> Extension:
    """Load an extension to GF(q) from one file, or from two.

    The file is not taken on trust. The supports must form a binary CSS code, and H_Γ·H_Δᵀ must be
    zero in the field. Formats are recognised, and notes are logged, as in `load_code`.

    Args:
        source: A file with the whole extension, a folder or an archive with one extension in it,
            the name under which a set of files was saved, or a code object of qldpc over GF(q).
            If `z_source` is given, this is the file of H_Γ.
        z_source: The file of H_Δ, where each matrix has its own.
        format: The name of a format, which overrides what the content suggests. A non-binary
            alist needs "alist-exponent" or "alist-exponent+1", since it does not say what its
            values mean.
        polynomial: The primitive polynomial that the file was written for, as for `Field`. It is
            for the formats that do not state one: alist, which otherwise gets the default
            polynomial, and gd-css, which gets Kasai's. It converts nothing;
            `Extension.with_polynomial` does that.

    Returns:
        The extension. Only snfcss's own JSON and .npz files keep its provenance.

    Raises:
        InputError: If the source holds a binary code and no extension, if it has another
            polynomial than `polynomial`, or for any of the reasons in `load_code`.
        NotOrthogonalError: If H_Γ·H_Δᵀ is not zero.
        LimitError: If a file or the code is past one of the limits in docs/limits.md.

    Examples:
        >>> import tempfile, snfcss
        >>> extension = snfcss.extend(snfcss.load_code("steane"), m=3, seed=0)
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     snfcss.save(extension, f"{folder}/steane.json")
        ...     loaded = snfcss.load_extension(f"{folder}/steane.json")
        >>> loaded == extension
        True
    """
    subject = load_code_or_extension(source, z_source, format=format, polynomial=polynomial)
    return require_extension(subject, source)


def load_code_or_extension(
    source: PathLike,
    z_source: PathLike | None = None,
    *,
    format: str | None = None,
    polynomial: int | str | None = None,
) -> CSSCode | Extension:
    """Return whichever of the two the source holds. The arguments are as in `load_extension`."""
    given_format = None if format is None else table.format_to_read(format)
    if z_source is None and qldpc_codes.recognises(source):
        subject = qldpc_codes.from_qldpc(source)
    elif z_source is None and isinstance(source, str) and is_builtin(source):
        subject = _load_builtin(source)
    else:
        subject = load_files(source, z_source, given_format, polynomial)
    if polynomial is not None:
        _check_polynomial(subject, polynomial, source)
    return subject


def _load_builtin(name: str) -> CSSCode:
    """Return a built-in code, unless a file has the same name and so may be what was meant."""
    if os.path.isfile(name):  # noqa: PTH113 (Path's version can raise)
        printable = escape_unprintable(name)
        raise InputError(
            f"{printable} is both a built-in code and a file here; "
            f"write ./{printable} for the file, or rename it"
        )
    return builtin_code(name)


def _check_polynomial(subject: CSSCode | Extension, expected: int | str, source: PathLike) -> None:
    """Refuse a polynomial that the caller gave, if the source has another of its own."""
    field = subject.field if isinstance(subject, Extension) else default_field(BINARY)
    actual = field.polynomial
    if parse_polynomial(expected, field.characteristic) != actual:
        raise InputError(
            f"{escape_unprintable(str(source))} has the polynomial {quote_for_message(actual)}, "
            f"not {quote_for_message(expected)}; "
            "to change it, use `snfcss convert --polynomial` or Extension.with_polynomial"
        )
