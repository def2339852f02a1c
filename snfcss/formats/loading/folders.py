"""The one code in a folder or an archive. An archive is a folder that is held in memory.

A code may be a set of Kasai's gd-css files, two files whose names differ only by an x for a z, or
one file. Sets and pairs are known by their names. Any other file counts if it reads as a code.
Unless exactly one code turns up, the error lists what was found.
"""

import os
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple, TypeAlias

from snfcss._util import limits
from snfcss._util.wording import count_with_noun, escape_unprintable, quote_for_message
from snfcss.codes.css import CSSCode
from snfcss.codes.extension import Extension
from snfcss.errors import InputError, LimitError
from snfcss.formats import archives, gd_css, table
from snfcss.formats.files import names
from snfcss.formats.files.source import Files, Source, error_context
from snfcss.formats.loading.locating import locate_files
from snfcss.formats.table import Format

_MAX_CODES_LISTED = 10
"""An error lists so many codes. Once there are more, no further files are read."""

_Reader: TypeAlias = Callable[[list[Path]], CSSCode | Extension]
_CodeFiles: TypeAlias = tuple[Path, ...]
"""The one file of a code, or the files of its two matrices."""


class _Findings(NamedTuple):
    """What a look through the files of a folder has turned up."""

    codes: dict[_CodeFiles, CSSCode | Extension | None]
    """A code that is known only by the names of its files has not been read, and is None."""
    error: InputError | None
    """Why the only file that might have held a code does not."""


def open_enclosing_archive(path: Path, files: Files, given_format: Format | None) -> None:
    """If a path names an archive or leads into one, make the archive's members visible."""
    archive_path = names.enclosing_file(path)
    if archive_path is None or archive_path in files.archives:
        return
    source = files.source(archive_path)
    is_given = given_format is not None and given_format.members is not None
    format = given_format if is_given else _detect_archive(source)
    if format is None or format.members is None:
        return
    files.archives.add(archive_path)
    with error_context(source.name):
        for name, data in format.members(source):
            files.add_member(source, archive_path / archives.inner_path(name), data)


def list_files(folder: Path, files: Files) -> list[Path] | None:
    """Return the files in a folder or an archive, or None if the path is neither.

    In an archive, they may lie at any depth. On disk, a subfolder is entered only if there is
    nothing beside it.
    """
    is_in_archive = bool(files.archives & {folder, *folder.parents})
    if is_in_archive:
        members = files.members_below(folder)
        return members if members or folder in files.archives else None
    if not os.path.isdir(folder):  # noqa: PTH112 (Path's version can raise)
        return None
    folder_name = escape_unprintable(str(folder))
    try:
        entries = sorted(path for path in folder.iterdir() if not archives.is_hidden(path.name))
    except OSError as error:
        raise InputError(f"{folder_name}: cannot read it: {error.strerror}") from None
    limits.ARCHIVE_MEMBERS.check(len(entries), folder_name)
    if len(entries) == 1 and entries[0].is_dir() and not entries[0].is_symlink():
        return list_files(entries[0], files)
    return [path for path in entries if os.path.isfile(path)]  # noqa: PTH113


def read_single_code(
    folder: Path, paths: list[Path], files: Files, read: _Reader
) -> tuple[CSSCode | Extension, str | None]:
    """Return the one code among the files of a folder, and a note on those that were skipped."""
    gd_css_sets = _find_gd_css_sets(paths, files)
    gd_css_files = {path for base_files in gd_css_sets for path in gd_css.all_files(*base_files)}
    other_files = [path for path in paths if path not in gd_css_files]
    codes, error = _find_codes(gd_css_sets, other_files, files, read)
    if error is not None and not codes:
        raise error
    if len(codes) != 1:
        cause = _why_no_single_code(folder, paths, list(codes))
        raise InputError(f"{escape_unprintable(str(folder))}: {cause}")

    code_files, subject = codes.popitem()
    if subject is None:
        subject = read(list(code_files))
    skipped_files = [path for path in other_files if path not in code_files]
    return subject, _note_on_skipped_files(folder, code_files, skipped_files)


def input_files(path: Path) -> list[Path]:
    """Return every file on disk that loading this name reads."""
    files = Files()
    folder_files = list_files(path, files)
    if folder_files is not None:
        gd_css_sets = _find_gd_css_sets(folder_files, files)
        return gd_css.all_files(*gd_css_sets[0]) if len(gd_css_sets) == 1 else folder_files
    paths = locate_files([path], files)
    if gd_css.base_file(paths[0], files):
        paths = gd_css.all_files(*paths)
    return [names.enclosing_file(file) or file for file in paths]


def _detect_archive(source: Source) -> Format | None:
    for format in table.FORMATS:
        if format.members and format.recognises and format.recognises(source):
            return format
    return None


def _find_gd_css_sets(paths: list[Path], files: Files) -> list[_CodeFiles]:
    """Return the base files of H_Γ and H_Δ for each gd-css set among these files, once."""
    gd_css_sets = []
    for path in paths:
        if path.name.endswith(gd_css.SIZE_ENDING):
            base_file = gd_css.base_file(path, files)
            if base_file is not None and gd_css.has_matrix_name(base_file):
                gd_css_sets.append(tuple(gd_css.both_base_files(base_file)))
    return list(dict.fromkeys(gd_css_sets))


def _find_codes(
    gd_css_sets: list[_CodeFiles], other_files: list[Path], files: Files, read: _Reader
) -> _Findings:
    """Add to the gd-css sets the pairs among the other files, and then the single files."""
    codes: dict[_CodeFiles, CSSCode | Extension | None] = dict.fromkeys(gd_css_sets)
    # A folder on disk with one gd-css set stands for that set, so results may be saved beside it.
    if len(gd_css_sets) == 1 and not files.archives:
        return _Findings(codes, error=None)

    candidates = [path for path in other_files if names.may_hold_checks(path)]
    pairs = list(names.pairs_among(candidates))
    codes |= dict.fromkeys(pairs)
    paired_files = {path for pair in pairs for path in pair}
    single_files = [path for path in candidates if path not in paired_files]
    last_error = None
    for path in single_files:
        if len(codes) > _MAX_CODES_LISTED:
            break
        try:
            codes[(path,)] = read([path])
        except LimitError:
            raise
        except InputError as error:
            last_error = error
            files.forget(path)
    return _Findings(codes, error=last_error if len(candidates) == 1 else None)


def _why_no_single_code(folder: Path, paths: list[Path], codes: list[_CodeFiles]) -> str:
    """Say that the folder holds several codes, or none, and how to name one."""
    if codes:
        listing = "; ".join(_name_files(folder, code) for code in codes[:_MAX_CODES_LISTED])
        if len(codes) > _MAX_CODES_LISTED:
            listing += "; …"
        example = " ".join(map(str, codes[0]))
        return escape_unprintable(f"holds several codes: {listing}. Name one, as in {example}")
    if not paths:
        return "holds no files"
    listing = quote_for_message([str(path.relative_to(folder)) for path in paths])
    return escape_unprintable(f"found no code among {listing}; name its files, as in {paths[0]}")


def _note_on_skipped_files(
    folder: Path, code_files: _CodeFiles, skipped_files: list[Path]
) -> str | None:
    """Say which files were read and which were not, if any were not."""
    if not skipped_files:
        return None
    count = count_with_noun(len(skipped_files), "other file")
    listing = quote_for_message([str(path.relative_to(folder)) for path in skipped_files])
    return escape_unprintable(
        f"{folder}: read {_name_files(folder, code_files)}, and skipped {count}: {listing}"
    )


def _name_files(folder: Path, code_files: _CodeFiles) -> str:
    return " with ".join(str(path.relative_to(folder)) for path in code_files)
