"""The one way to save: a file's name picks its format."""

from pathlib import Path
from typing import NamedTuple

from snfcss._runtime import progress
from snfcss._util.wording import escape_unprintable, quote_for_message
from snfcss.codes.css import CSSCode
from snfcss.codes.extension import Extension, as_extension
from snfcss.errors import InputError
from snfcss.formats import gd_css, table
from snfcss.formats.files import names
from snfcss.formats.files.atomic import check_writable, write_atomically
from snfcss.formats.files.source import PathLike, as_path, error_context
from snfcss.formats.table import Format


class Writer(NamedTuple):
    """A format that can hold the code at hand."""

    format: Format

    def converted(self, subject: CSSCode | Extension) -> CSSCode | Extension:
        """Return what the files will hold: an extension may need another polynomial."""
        if self.format.polynomial is None or isinstance(subject, CSSCode):
            return subject
        return subject.with_polynomial(self.format.polynomial(subject.field.m))

    def contents(self, subject: CSSCode | Extension) -> list[bytes]:
        """Return the bytes of each file."""
        format = self.format
        if format.write_extension and not (format.write_code and isinstance(subject, CSSCode)):
            return list(format.write_extension(as_extension(self.converted(subject))))
        assert format.write_code
        assert is_binary(subject)
        code = subject if isinstance(subject, CSSCode) else subject.code
        if format.files == 2:
            return [format.write_code(code.hx), format.write_code(code.hz)]
        return list(format.write_code(code))


class Target(NamedTuple):
    """A format, the files to write in it, and the name by which they load."""

    writer: Writer
    paths: list[Path]
    name: Path

    def contents(self, subject: CSSCode | Extension) -> list[bytes]:
        """Return the bytes of each file, or say why the format cannot hold this code."""
        with error_context(escape_unprintable(str(self.name))):
            return self.writer.contents(subject)

    def write(self, subject: CSSCode | Extension) -> None:
        """Replace the files."""
        with progress.task(f"saving {self.name}"):
            write_atomically(self.paths, self.contents(subject))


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
            f"save takes an Extension or a CSSCode and then a path, not {quote_for_message(subject)} first"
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
    with error_context(escape_unprintable(str(given[0]))):
        name = _format_of(given, is_binary=is_binary) if format is None else format
        writer = checked_writer(name, is_binary=is_binary)
        if given[1:] and writer.format.files == 1:
            raise InputError(f"{name} keeps both matrices in one file, so give one name")
    if writer.format.name == "gd-css":
        paths = gd_css.members(*(gd_css.in_order(given) if given[1:] else gd_css.bases(given[0])))
    else:
        paths = given if len(given) == writer.format.files else names.pair(given[0])
    check_writable(paths)
    if given[0] not in paths:
        names.check_unhidden(given[0], paths)
    return Target(writer, paths, given[0])


def checked_writer(format: str, *, is_binary: bool) -> Writer:
    """Return the format with this name, if it can hold a code of this kind."""
    found = table.to_write(format)
    name = found.name
    if not is_binary and found.write_extension is None:
        way_out = "`snfcss convert --binary-image` writes the image"
        if name.startswith("alist"):
            way_out += ", and --to alist-exponent or --to alist-exponent+1 the extension"
        raise InputError(f"{name} holds a binary code, not an extension; {way_out}")
    return Writer(found)


def _format_of(paths: list[Path], *, is_binary: bool) -> str:
    name, *others = set(map(_picked_by, paths))
    if others:
        raise InputError("the two names must pick one format")
    if name is None:
        raise InputError(
            f"the name picks the format, so it must end in {', '.join(table.BY_SUFFIX)}, or hold "
            "the word Gamma for gd-css; `snfcss convert --to` takes any name"
        )
    if name == "npz" and is_binary and paths[1:]:
        return "scipy"
    return "hex" if name == "text" and not is_binary else name


def _picked_by(path: Path) -> str | None:
    if format := table.BY_SUFFIX.get(path.suffix.lower()):
        return format.name
    return "gd-css" if gd_css.is_named(path) else None
