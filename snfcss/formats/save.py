"""The one way to save: a file's name picks its format."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import NamedTuple

from snfcss import _progress
from snfcss._arguments import printable, shown
from snfcss._types import Sparse
from snfcss.codes.css import CSSCode
from snfcss.codes.extension import Extension, as_extension
from snfcss.errors import InputError
from snfcss.field.polynomials import default_polynomial
from snfcss.formats import (
    alist,
    extension_json,
    extension_npz,
    gap,
    gd_css,
    hex_table,
    leaderboard,
    matrix_market,
    mtxe,
    names,
    numpy_matrices,
    pauli,
    plain_text,
)
from snfcss.formats.atomic import check_writable, write_atomically
from snfcss.formats.source import PathLike, as_path, blaming


@dataclass(frozen=True)
class Writer:
    """How a format holds a binary code or an extension, and in how many files."""

    files: int
    code: Callable[[CSSCode], list[bytes]] | None = None
    extension: Callable[[Extension], list[bytes]] | None = None
    polynomial: Callable[[int], int] | None = None
    """The polynomial that its readers assume for each m, if they assume one."""

    def converted(self, subject: CSSCode | Extension) -> CSSCode | Extension:
        """Return what the files will hold: an extension may need another polynomial."""
        if self.polynomial is None or isinstance(subject, CSSCode):
            return subject
        return subject.with_polynomial(self.polynomial(subject.field.m))

    def contents(self, subject: CSSCode | Extension) -> list[bytes]:
        """Return the bytes of each file."""
        if self.code and isinstance(subject, CSSCode):
            return self.code(subject)
        extension = as_extension(self.converted(subject))
        if self.extension:
            return self.extension(extension)
        assert self.code
        assert extension.field.m == 1
        return self.code(extension.code)


class Target(NamedTuple):
    """A format, the files to write in it, and the name by which they load."""

    writer: Writer
    paths: list[Path]
    name: Path

    def contents(self, subject: CSSCode | Extension) -> list[bytes]:
        """Return the bytes of each file, or say why the format cannot hold this code."""
        with blaming(printable(str(self.name))):
            return self.writer.contents(subject)

    def write(self, subject: CSSCode | Extension) -> None:
        """Replace the files."""
        with _progress.task(f"saving {self.name}"):
            write_atomically(self.paths, self.contents(subject))


def _each(write: Callable[[Sparse], bytes]) -> Callable[[CSSCode], list[bytes]]:
    return lambda code: [write(code.hx), write(code.hz)]


def _valued_alist(offset: int) -> Writer:
    return Writer(2, None, partial(alist.write_extension, offset=offset), default_polynomial)


WRITERS = {
    "json": Writer(1, leaderboard.write, extension_json.write),
    "npz": Writer(1, numpy_matrices.write_both, extension_npz.write),
    "npy": Writer(2, _each(numpy_matrices.write_dense)),
    "scipy": Writer(2, _each(numpy_matrices.write_sparse)),
    "mtx": Writer(2, _each(matrix_market.write), mtxe.write, default_polynomial),
    "mtxe": Writer(2, None, mtxe.write, default_polynomial),
    **dict.fromkeys(("alist", "alist-columns"), Writer(2, _each(alist.write))),
    "alist-rows": Writer(2, _each(partial(alist.write, rows_first=True))),
    "alist-exponent": _valued_alist(0),
    "alist-exponent+1": _valued_alist(1),
    "text": Writer(2, _each(partial(plain_text.write, separator=" "))),
    "csv": Writer(2, _each(partial(plain_text.write, separator=","))),
    "pauli": Writer(1, pauli.write),
    "gd-css": Writer(8, None, gd_css.write, gd_css.polynomial),
    "gap": Writer(1, None, gap.write, default_polynomial),
    "hex": Writer(1, None, hex_table.write_text),
    "latex": Writer(1, None, hex_table.write_latex),
}
_SUFFIXES = {
    **{f".{name}": name for name in ("json", "npz", "npy", "mtx", "mtxe", "alist", "csv")},
    **{".txt": "text", ".pauli": "pauli", ".g": "gap", ".gap": "gap"},
    **{".hex": "hex", ".tex": "latex"},
}


def save(
    subject: CSSCode | Extension,
    path: PathLike,
    z_path: PathLike | None = None,
    *,
    format: str | None = None,
) -> None:
    """Write an extension or a binary code.

    The name picks the format, unless `format` does; see docs/formats.md. Where each matrix has its
    own file, give two names, or one: h.mtx then stands for h_X.mtx and h_Z.mtx. Existing files are
    replaced atomically: after any failure they are as they were.
    """
    if not isinstance(subject, CSSCode | Extension):
        raise InputError(
            f"save takes an Extension or a CSSCode and then a path, not {shown(subject)} first"
        )
    checked_target(path, z_path, format=format, is_binary=is_binary(subject)).write(subject)


def is_binary(subject: CSSCode | Extension) -> bool:
    """Whether a binary format can hold it."""
    return isinstance(subject, CSSCode) or subject.field.m == 1


def checked_target(
    path: PathLike, z_path: PathLike | None = None, *, format: str | None = None, is_binary: bool
) -> Target:
    """Return the format and the files, if a code of this kind could be saved there."""
    given = [as_path(name) for name in ((path,) if z_path is None else (path, z_path))]
    with blaming(printable(str(given[0]))):
        name = _format_of(given, is_binary=is_binary) if format is None else format
        writer = checked_writer(name, is_binary=is_binary)
        if given[1:] and writer.files == 1:
            raise InputError(f"{name} keeps both matrices in one file, so give one name")
    if writer is WRITERS["gd-css"]:
        paths = gd_css.members(*(gd_css.in_order(given) if given[1:] else gd_css.bases(given[0])))
    else:
        paths = given if len(given) == writer.files else names.pair(given[0])
    check_writable(paths)
    if given[0] not in paths:
        names.check_unhidden(given[0], paths)
    return Target(writer, paths, given[0])


def checked_writer(format: str, *, is_binary: bool) -> Writer:
    """Return the format with this name, if it can hold a code of this kind."""
    name = names.format_name(format, WRITERS, "writes")
    if not is_binary and WRITERS[name].extension is None:
        way_out = "`snfcss convert --binary-image` writes the image"
        if name.startswith("alist"):
            way_out += ", and --to alist-exponent or --to alist-exponent+1 the extension"
        raise InputError(f"{name} holds a binary code, not an extension; {way_out}")
    return WRITERS[name]


def _format_of(paths: list[Path], *, is_binary: bool) -> str:
    name, *others = {
        _SUFFIXES.get(path.suffix.lower(), "gd-css" if gd_css.is_named(path) else None)
        for path in paths
    }
    if others:
        raise InputError("the two names must pick one format")
    if name is None:
        raise InputError(
            f"the name picks the format, so it must end in {', '.join(_SUFFIXES)}, or hold the "
            "word Gamma for gd-css; `snfcss convert --to` takes any name"
        )
    if name == "npz" and is_binary and paths[1:]:
        return "scipy"
    return "hex" if name == "text" and not is_binary else name
