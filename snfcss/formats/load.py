"""The one way to load: a file's format is recognised by its content, not by its name."""

import os
from collections.abc import Callable
from functools import partial
from typing import TypeAlias

from snfcss import _progress
from snfcss._arguments import printable, shown
from snfcss._types import Array, Sparse
from snfcss.codes.builtin import NAMES, builtin_code, is_builtin
from snfcss.codes.css import CSSCode
from snfcss.codes.extension import Extension
from snfcss.errors import InputError
from snfcss.field.field import field_name
from snfcss.field.polynomials import parse_polynomial
from snfcss.formats import (
    alist,
    extension_json,
    extension_npz,
    gd_css,
    json_object,
    kasai_parameters,
    leaderboard,
    matrix_market,
    mtxe,
    names,
    numpy_archive,
    numpy_matrices,
    pauli,
    plain_text,
    qldpc_codes,
)
from snfcss.formats.halves import Half, joined
from snfcss.formats.saved_extension import FORMAT
from snfcss.formats.source import PathLike, Source, blaming

_Matrix: TypeAlias = Sparse | Array | Half | alist.Unoriented
_Content: TypeAlias = CSSCode | Extension | _Matrix


def load_code(
    source: PathLike, z_source: PathLike | None = None, *, format: str | None = None
) -> CSSCode:
    """Return the binary code in one file, in two (H_X, then H_Z), or with a built-in name.

    The names are paper, steane, toric:L, gross, qc136, apm9216 and apm39000. An extension gives
    the code that it extends. `format` overrides what the content suggests; see docs/formats.md.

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
    format = None if format is None else names.format_name(format, READERS, "reads")
    if z_source is None and qldpc_codes.recognises(source):
        content = qldpc_codes.from_qldpc(source)
    elif z_source is None and isinstance(source, str) and is_builtin(source):
        content = _builtin(source)
    else:
        content = _from_files(source, z_source, format, polynomial)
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
    source: PathLike, z_source: PathLike | None, format: str | None, polynomial: int | str | None
) -> CSSCode | Extension:
    first, *second = names.located(source, z_source)
    if not second and len(first.parts) == 1 and not os.path.lexists(first):
        raise InputError(
            f"{printable(str(first))}: no such file, and no such built-in code ({', '.join(NAMES)})"
        )
    files = [Source(path) for path in (first, *second)]
    if second:
        x, z = (_one_matrix(file, format) for file in files)
        with blaming(" and ".join(file.name for file in files)):
            return _paired(x, z, polynomial)
    if not isinstance(content := _read(files[0], format), CSSCode | Extension):
        raise files[0].error("holds one matrix, but a code needs two; give two files, H_X then H_Z")
    return content


def _one_matrix(file: Source, format: str | None) -> _Matrix:
    if isinstance(content := _read(file, format), CSSCode | Extension):
        raise file.error("holds a whole code, so give it alone, without a second file")
    return content


def _paired(x: _Matrix, z: _Matrix, polynomial: int | str | None) -> CSSCode | Extension:
    if isinstance(x, Half) and isinstance(z, Half):
        return joined(x, z, polynomial)
    for half in (x, z):
        if isinstance(half, Half) and half.m > 1:
            raise InputError(f"one matrix is over {field_name(half.m)}, but the other is binary")
    hx, hz = (h.support if isinstance(h, Half) else h for h in (x, z))
    if isinstance(hx, alist.Unoriented) or isinstance(hz, alist.Unoriented):
        return alist.oriented(hx, hz)
    return CSSCode(hx, hz)


def _read(file: Source, format: str | None) -> _Content:
    with _progress.task(f"reading {file.name}"):
        name = format or next((name for name, test in _SIGNS if test(file)), "text")
        try:
            return READERS[name](file)
        except InputError as error:
            if format is None and name in _GUESSES and "--format" not in str(error):
                error.args = (f"{error} (read as {name}; --format names another format)",)
            raise


def _numpy(file: Source) -> _Content:
    with blaming(file.name):
        archive = numpy_archive.Archive(file)
        is_ours = archive.scalar("format") == FORMAT
        return extension_npz.read(archive) if is_ours else numpy_matrices.read(archive)


def _json(file: Source) -> _Content:
    document = json_object.parse(file)
    with blaming(file.name):
        if document.get("format") == FORMAT:
            return extension_json.read(document)
        if document.get("checks") is not None:
            return leaderboard.read(document)
    raise file.error(
        f'the JSON has neither "checks", as a leaderboard code has, nor "format": "{FORMAT}"'
    )


READERS: dict[str, Callable[[Source], _Content]] = {
    "json": _json,
    **dict.fromkeys(("npz", "npy", "scipy"), _numpy),
    **dict.fromkeys(("mtx", "mtxe"), mtxe.read),
    "alist": alist.read,
    "alist-columns": lambda file: alist.read(file).columns_first,
    "alist-rows": lambda file: alist.read(file).rows_first,
    "alist-exponent": partial(alist.read_extension, offset=0),
    "alist-exponent+1": partial(alist.read_extension, offset=1),
    **dict.fromkeys(("text", "csv"), plain_text.read),
    "text-index": partial(plain_text.read, has_index=True),
    "text-no-index": partial(plain_text.read, has_index=False),
    "pauli": pauli.read,
    "kasai": kasai_parameters.read,
    "gd-css": gd_css.read,
}

# In the order of trial. What none of them recognises is plain text.
_SIGNS = (
    ("npz", numpy_archive.recognises),
    ("json", json_object.recognises),
    ("mtx", matrix_market.recognises),
    ("gd-css", gd_css.recognises),
    ("kasai", kasai_parameters.recognises),
    ("alist", alist.recognises),
    ("pauli", pauli.recognises),
)
# These have no mark of their own, so an error may mean that the file is something else.
_GUESSES = ("kasai", "alist", "pauli")
