"""From the names of files to a code. A file's format is recognised by its content, not its name."""

from pathlib import Path

from snfcss._util import notes
from snfcss._util.wording import escape_unprintable
from snfcss.codes.builtin import NAMES
from snfcss.codes.css import CSSCode
from snfcss.codes.extension import Extension
from snfcss.errors import InputError
from snfcss.formats.files.source import Files, PathLike, as_path
from snfcss.formats.loading import folders, reading
from snfcss.formats.loading.locating import located
from snfcss.formats.table import Format


def load_files(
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
            notes.note(note)
    else:
        paths = located(given, files)
        if len(paths) == 1 and len(paths[0].parts) == 1 and not files.exists(paths[0]):
            cause = f"no such file, and no such built-in code ({', '.join(NAMES)})"
            raise InputError(f"{escape_unprintable(str(paths[0]))}: {cause}")
        content = read(paths)
    files.report_notes()
    return content


def require_extension(content: CSSCode | Extension, source: PathLike) -> Extension:
    """Return what was loaded from `source` if it is an extension, and else say how to make one."""
    if not isinstance(content, Extension):
        raise InputError(
            f"{escape_unprintable(str(source))}: holds a binary code, not an extension; "
            "`snfcss extend` makes one"
        )
    return content
