"""The one way to load: a file's format is recognised by its content, not by its name."""

import os

from snfcss import _progress
from snfcss._arguments import printable
from snfcss._types import Array, Sparse
from snfcss.codes.builtin import NAMES, builtin_code, is_builtin
from snfcss.codes.css import CSSCode
from snfcss.codes.extension import Extension
from snfcss.errors import InputError
from snfcss.formats import (
    extension_json,
    extension_npz,
    json_object,
    leaderboard,
    matrix_market,
    numpy_archive,
    numpy_matrices,
    plain_text,
)
from snfcss.formats.saved_extension import FORMAT
from snfcss.formats.source import PathLike, Source, as_path, blaming


def load_code(source: PathLike, z_source: PathLike | None = None) -> CSSCode:
    """Return the binary code in one file, in two (H_X, then H_Z), or with a built-in name.

    The names are paper, steane, toric:L, gross, qc136, apm9216 and apm39000. A saved extension
    gives the code that it extends.

    >>> load_code("gross")
    <CSSCode 'gross': 144 qubits, 72 X checks, 72 Z checks>
    """
    content = load_code_or_extension(source, z_source)
    return content.code if isinstance(content, Extension) else content


def load_code_or_extension(
    source: PathLike, z_source: PathLike | None = None
) -> CSSCode | Extension:
    """Like `load_code`, but leave a saved extension whole."""
    if z_source is not None:
        x_file, z_file = Source(source), Source(z_source)
        hx, hz = _one_matrix(x_file), _one_matrix(z_file)
        with blaming(f"{x_file.name} and {z_file.name}"):
            return CSSCode(hx, hz)
    path = as_path(source)
    if isinstance(source, str) and is_builtin(source):
        if os.path.isfile(path):  # noqa: PTH113 (Path's version can raise)
            name = printable(source)
            raise InputError(
                f"{name} is both a built-in code and a file here; "
                f"write ./{name} for the file, or rename it"
            )
        return builtin_code(source)
    if len(path.parts) == 1 and not os.path.lexists(path):
        raise InputError(
            f"{printable(str(path))}: no such file, and no such built-in code ({', '.join(NAMES)})"
        )
    file = Source(path)
    content = _read(file)
    if not isinstance(content, CSSCode | Extension):
        raise file.error("holds one matrix, but a code needs two; give two files, H_X then H_Z")
    return content


def load_extension(source: PathLike) -> Extension:
    """Return a saved extension. Raise `NotOrthogonalError` if its matrices are not orthogonal."""
    file = Source(source)
    content = _read(file)
    if not isinstance(content, Extension):
        found = "code" if isinstance(content, CSSCode) else "matrix"
        raise file.error(f"holds a binary {found}, not an extension; `snfcss extend` makes one")
    return content


def _one_matrix(file: Source) -> Sparse | Array:
    content = _read(file)
    if isinstance(content, CSSCode | Extension):
        raise file.error("holds a whole code, so give it alone, without a second file")
    return content


def _read(file: Source) -> Sparse | Array | CSSCode | Extension:
    with _progress.task(f"reading {file.name}"):
        return _parsed(file)


def _parsed(file: Source) -> Sparse | Array | CSSCode | Extension:
    if numpy_archive.recognises(file):
        with blaming(file.name):
            archive = numpy_archive.Archive(file)
            is_ours = archive.scalar("format") == FORMAT
            return extension_npz.read(archive) if is_ours else numpy_matrices.read(archive)
    if json_object.recognises(file):
        document = json_object.parse(file)
        with blaming(file.name):
            if document.get("format") == FORMAT:
                return extension_json.read(document)
            if document.get("checks") is not None:
                return leaderboard.read(document)
        raise file.error(
            f'the JSON has neither "checks", as a leaderboard code has, nor "format": "{FORMAT}"'
        )
    if not file.text.strip():
        raise file.error("the file is empty")
    return matrix_market.read(file) if matrix_market.recognises(file) else plain_text.read(file)
