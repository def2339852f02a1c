"""The one way to load: a file's format is recognised by its content, not by its name."""

import os
from pathlib import Path

from snfcss import _notes
from snfcss._arguments import printable, shown
from snfcss.codes.builtin import NAMES, builtin_code, is_builtin
from snfcss.codes.css import CSSCode
from snfcss.codes.extension import Extension
from snfcss.errors import InputError
from snfcss.field.polynomials import parse_polynomial
from snfcss.formats import folders, names, qldpc_codes, reading, table
from snfcss.formats.source import Files, PathLike, as_path
from snfcss.formats.table import Format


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
    if not isinstance(content, Extension):
        raise InputError(
            f"{printable(str(source))}: holds a binary code, not an extension; "
            "`snfcss extend` makes one"
        )
    return content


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
        content = _from_files(source, z_source, given, polynomial)
    own = content.field.polynomial if isinstance(content, Extension) else 0b11
    if polynomial is not None and parse_polynomial(polynomial) != own:
        raise InputError(
            f"{printable(str(source))} has the polynomial {shown(own)}, not {shown(polynomial)}; "
            "to change it, use `snfcss convert --polynomial` or Extension.with_polynomial"
        )
    return content


def _builtin(name: str) -> CSSCode:
    if os.path.isfile(name):  # noqa: PTH113 (Path's version can raise)
        name = printable(name)
        raise InputError(
            f"{name} is both a built-in code and a file here; "
            f"write ./{name} for the file, or rename it"
        )
    return builtin_code(name)


def _from_files(
    source: PathLike, z_source: PathLike | None, format: Format | None, polynomial: int | str | None
) -> CSSCode | Extension:
    files = Files()

    def read(paths: list[Path]) -> CSSCode | Extension:
        return reading.code_in([files.source(path) for path in paths], format, polynomial)

    given = [as_path(name) for name in ((source,) if z_source is None else (source, z_source))]
    for path in given:
        folders.open_archive_around(path, files, format)
    inside = folders.contents(given[0], files) if len(given) == 1 else None
    if inside is not None:
        content, note = folders.only_code(given[0], inside, files, read)
        if note:
            _notes.note(note)
    else:
        paths = names.located(given, files)
        if len(paths) == 1 and len(paths[0].parts) == 1 and not files.exists(paths[0]):
            cause = f"no such file, and no such built-in code ({', '.join(NAMES)})"
            raise InputError(f"{printable(str(paths[0]))}: {cause}")
        content = read(paths)
    files.report_notes()
    return content
