"""From the names of files to a code. A file's format is recognised by its content, not its name.

The steps are in `loading/`. The public functions are in `snfcss/load.py`, which also knows the
built-in codes.
"""

from pathlib import Path

from snfcss._util import notes
from snfcss._util.wording import escape_unprintable
from snfcss.codes.builtin import BUILTIN_NAMES
from snfcss.codes.css import CSSCode
from snfcss.codes.extension import Extension
from snfcss.errors import InputError
from snfcss.formats.files.source import Files, PathLike, as_path
from snfcss.formats.loading import folders, reading
from snfcss.formats.loading.locating import locate_files
from snfcss.formats.table import Format


def load_files(
    source: PathLike,
    z_source: PathLike | None = None,
    format: Format | None = None,
    polynomial: int | str | None = None,
) -> CSSCode | Extension:
    """Return the code or extension that one name stands for, or two.

    Notes are passed on only at the end, so a load that fails gives its error alone.
    """
    files = Files()

    def read(paths: list[Path]) -> CSSCode | Extension:
        return reading.read_code([files.source(path) for path in paths], format, polynomial)

    given_paths = [as_path(source)]
    if z_source is not None:
        given_paths.append(as_path(z_source))
    for path in given_paths:
        folders.open_enclosing_archive(path, files, format)

    folder_files = folders.list_files(given_paths[0], files) if z_source is None else None
    if folder_files is not None:
        subject, note = folders.read_single_code(given_paths[0], folder_files, files, read)
        if note:
            notes.note(note)
    else:
        paths = locate_files(given_paths, files)
        _refuse_unknown_name(paths, files)
        subject = read(paths)
    files.report_notes()
    return subject


def require_extension(subject: CSSCode | Extension, source: PathLike) -> Extension:
    """Return what was loaded from `source` if it is an extension, and else say how to make one."""
    if not isinstance(subject, Extension):
        raise InputError(
            f"{escape_unprintable(str(source))}: holds a binary code, not an extension; "
            "`snfcss extend` makes one"
        )
    return subject


def _refuse_unknown_name(paths: list[Path], files: Files) -> None:
    """List the built-in codes for a bare name that is no file, as it may be a misspelt one."""
    is_bare_name = len(paths) == 1 and len(paths[0].parts) == 1
    if is_bare_name and not files.exists(paths[0]):
        cause = f"no such file, and no such built-in code ({', '.join(BUILTIN_NAMES)})"
        raise InputError(f"{escape_unprintable(str(paths[0]))}: {cause}")
