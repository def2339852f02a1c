"""The one way to save: a file's name picks its format.

Saving has two steps. `resolve_target` settles the format and the files without seeing the code,
so that a command can refuse a bad name before a long computation. `SaveTarget.write` then writes
the files.
"""

from pathlib import Path
from typing import NamedTuple

from snfcss._runtime import progress
from snfcss._util.wording import escape_unprintable, quote_for_message
from snfcss.codes.css import CSSCode
from snfcss.codes.extension import Extension, as_extension
from snfcss.errors import InputError
from snfcss.field.field import size_of
from snfcss.formats import gd_css, table
from snfcss.formats.files import names
from snfcss.formats.files.atomic import check_writable, write_atomically
from snfcss.formats.files.source import PathLike, as_path, error_context
from snfcss.formats.table import Format


def save(
    subject: CSSCode | Extension,
    path: PathLike,
    z_path: PathLike | None = None,
    *,
    format: str | None = None,
) -> None:
    """Write an extension or a binary code to one file, or to a set of files.

    The name picks the format, unless `format` does. docs/formats.md specifies them all.

    - .json and .npz are one file for either kind. They alone keep an extension's provenance.
    - .mtx is a file for each matrix, for either kind.
    - .alist, .npy, .txt and .csv are a file for each binary matrix, and .pauli is one file.
    - .mtxe is a file for each matrix of an extension. A name without any of these suffixes that
      holds the word Gamma gives the eight files of Kasai's gd-css decoder, over GF(2^m).
    - .g or .gap (a GAP script), .hex and .tex (the paper's table) are one file for an extension,
      and cannot be loaded again. Beyond GF(2), .txt gives that table too.

    MTXE, non-binary alist, GAP and gd-css each have one polynomial for each field. An extension
    with another is converted, as by `Extension.with_polynomial`. A binary code can be written in
    any format, as its extension to GF(2).

    Existing files are replaced atomically: after any failure they are as they were.

    Args:
        subject: The extension or the binary code.
        path: The file to write. Where each matrix has its own and `z_path` is not given, h.mtx
            stands for h_X.mtx and h_Z.mtx. If `z_path` is given, this is the file of H_X or H_Γ.
        z_path: The file of H_Z or H_Δ, where each matrix has its own.
        format: The name of a format, such as "alist-exponent", which overrides the file's name.

    Raises:
        InputError: If the name picks no format, if `format` is unknown, if the format cannot hold
            this code, or if a file cannot be written.
        LimitError: If a dense format would be too large, or if GAP's script needs a Conway
            polynomial that is not known.

    Examples:
        >>> import os, tempfile, snfcss
        >>> code = snfcss.load_code("steane")
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     snfcss.save(snfcss.extend(code, m=3, seed=0), f"{folder}/extension.json")
        ...     snfcss.save(code, f"{folder}/h.mtx")
        ...     sorted(os.listdir(folder))
        ['extension.json', 'h_X.mtx', 'h_Z.mtx']
    """
    if not isinstance(subject, CSSCode | Extension):
        raise InputError(
            "save takes an Extension or a CSSCode and then a path, "
            f"not {quote_for_message(subject)} first"
        )
    target = resolve_target(path, z_path, format=format, is_binary=fits_binary_format(subject))
    target.write(subject)


class Writer(NamedTuple):
    """A format that can hold the code at hand."""

    format: Format

    def with_format_polynomial(self, subject: CSSCode | Extension) -> CSSCode | Extension:
        """Return what the files will hold: an extension may need another polynomial."""
        if self.format.polynomial is None or isinstance(subject, CSSCode):
            return subject
        return subject.with_polynomial(self.format.polynomial(size_of(subject.field)))

    def file_contents(self, subject: CSSCode | Extension) -> list[bytes]:
        """Return the bytes of each file.

        A format with only one writer takes a binary code and its extension to GF(2) alike.
        """
        format = self.format
        prefers_write_code = isinstance(subject, CSSCode) and format.write_code is not None
        if format.write_extension and not prefers_write_code:
            extension = as_extension(self.with_format_polynomial(subject))
            return list(format.write_extension(extension))
        # `writer_for` has refused an extension that a binary format cannot hold.
        assert format.write_code
        assert fits_binary_format(subject)
        code = subject if isinstance(subject, CSSCode) else subject.code
        if format.files == 2:
            return [format.write_code(code.hx), format.write_code(code.hz)]
        return list(format.write_code(code))


class SaveTarget(NamedTuple):
    """A format, the files to write in it, and the name by which they load."""

    writer: Writer
    paths: list[Path]
    name: Path

    def file_contents(self, subject: CSSCode | Extension) -> list[bytes]:
        """Return the bytes of each file, or say why the format cannot hold this code."""
        with error_context(escape_unprintable(str(self.name))):
            return self.writer.file_contents(subject)

    def write(self, subject: CSSCode | Extension) -> None:
        """Replace the files."""
        with progress.task(f"saving {self.name}"):
            write_atomically(self.paths, self.file_contents(subject))


def fits_binary_format(subject: CSSCode | Extension) -> bool:
    """Whether a binary format can hold it."""
    return isinstance(subject, CSSCode) or subject.field.order == 2


def resolve_target(
    path: PathLike, z_path: PathLike | None = None, *, format: str | None = None, is_binary: bool
) -> SaveTarget:
    """Return the format and the files, if a code of this kind could be saved there."""
    given_paths = [as_path(path)]
    if z_path is not None:
        given_paths.append(as_path(z_path))
    name = given_paths[0]
    with error_context(escape_unprintable(str(name))):
        if format is None:
            format = _format_from_names(given_paths, is_binary=is_binary)
        writer = writer_for(format, is_binary=is_binary)
        if len(given_paths) == 2 and writer.format.files == 1:
            raise InputError(f"{format} keeps both matrices in one file, so give one name")
    paths = _paths_to_write(given_paths, writer.format)
    check_writable(paths)
    if name not in paths:
        names.check_not_shadowed(name, paths)
    return SaveTarget(writer, paths, name)


def writer_for(format_name: str, *, is_binary: bool) -> Writer:
    """Return the format with this name, if it can hold a code of this kind."""
    format = table.format_to_write(format_name)
    if not is_binary and format.write_extension is None:
        way_out = "over GF(2^m), `snfcss convert --binary-image` writes the image"
        if format.name.startswith("alist"):
            way_out += ", and --to alist-exponent or --to alist-exponent+1 the extension"
        raise InputError(f"{format.name} holds a binary code, not an extension; {way_out}")
    return Writer(format)


def _paths_to_write(given_paths: list[Path], format: Format) -> list[Path]:
    """Return every file of the set that one name stands for, or two."""
    if format.name == "gd-css":
        if len(given_paths) == 2:
            return gd_css.all_files(*gd_css.with_gamma_first(given_paths))
        return gd_css.all_files(*gd_css.both_base_files(given_paths[0]))
    if len(given_paths) == format.files:
        return given_paths
    return names.paths_of_pair(given_paths[0])


def _format_from_names(paths: list[Path], *, is_binary: bool) -> str:
    """Return the name of the format that the names of the files pick for a code of this kind."""
    format_names = {_format_from_name(path) for path in paths}
    if len(format_names) > 1:
        raise InputError("the two names must pick one format")
    format_name = format_names.pop()
    if format_name is None:
        raise InputError(
            f"the name picks the format, so it must end in {', '.join(table.FORMAT_BY_SUFFIX)}, "
            "or hold the word Gamma for gd-css; `snfcss convert --to` takes any name"
        )
    # Two suffixes have a second meaning, for what their own format cannot hold.
    if format_name == "npz" and is_binary and len(paths) == 2:
        return "scipy"
    if format_name == "text" and not is_binary:
        return "hex"
    return format_name


def _format_from_name(path: Path) -> str | None:
    if format := table.FORMAT_BY_SUFFIX.get(path.suffix.lower()):
        return format.name
    return "gd-css" if gd_css.has_matrix_name(path) else None
