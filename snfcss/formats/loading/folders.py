"""The one code in a folder or an archive. An archive is a folder that is held in memory."""

import os
from collections.abc import Callable, Iterator
from pathlib import Path

from snfcss._util import limits
from snfcss._util.wording import count_with_noun, escape_unprintable, quote_for_message
from snfcss.codes.css import CSSCode
from snfcss.codes.extension import Extension
from snfcss.errors import InputError, LimitError
from snfcss.formats import archives, gd_css, table
from snfcss.formats.files import names
from snfcss.formats.files.source import Files, error_context
from snfcss.formats.loading.locating import located
from snfcss.formats.table import Format

_MOST_LISTED = 10


def open_archive_around(path: Path, files: Files, given: Format | None) -> None:
    """If a path names an archive or leads into one, make the archive's members visible."""
    holder = names.holder(path)
    if holder is None or holder in files.archives:
        return
    source = files.source(holder)
    is_forced = given is not None and given.members is not None
    formats = [given] if given and is_forced else [f for f in table.FORMATS if f.members]
    for format in formats:
        if format.members and format.recognises and (is_forced or format.recognises(source)):
            files.archives.add(holder)
            with error_context(source.name):
                for name, stored in format.members(source):
                    files.add_member(source, holder / archives.inner_path(name), stored)
            return


def contents(folder: Path, files: Files) -> list[Path] | None:
    """Return the files in a folder or an archive, or None if the path is neither."""
    if files.archives & {folder, *folder.parents}:
        members = files.members_below(folder)
        return members if members or folder in files.archives else None
    if not os.path.isdir(folder):  # noqa: PTH112 (Path's version can raise)
        return None
    try:
        entries = sorted(path for path in folder.iterdir() if not archives.is_hidden(path.name))
    except OSError as error:
        raise InputError(
            f"{escape_unprintable(str(folder))}: cannot read it: {error.strerror}"
        ) from None
    limits.ARCHIVE_MEMBERS.check(len(entries), escape_unprintable(str(folder)))
    if len(entries) == 1 and entries[0].is_dir() and not entries[0].is_symlink():
        return contents(entries[0], files)
    return [path for path in entries if os.path.isfile(path)]  # noqa: PTH113


def only_code(
    folder: Path, paths: list[Path], files: Files, read: Callable[[list[Path]], CSSCode | Extension]
) -> tuple[CSSCode | Extension, str | None]:
    """Return the code among these files, and a note on the others. List the codes, if several.

    Sets of files are known by their names, and a file on its own by being read as a code.
    """
    sets = list(_gd_css_sets(paths, files))
    in_sets = {member for bases in sets for member in gd_css.members(*bases)}
    rest = [path for path in paths if path not in in_sets]
    found: dict[tuple[Path, ...], CSSCode | Extension | None] = dict.fromkeys(sets)
    candidates = [path for path in rest if names.may_hold_checks(path)]
    failure = None
    # A folder with one gd-css set has always stood for that set.
    if len(sets) != 1 or files.archives:
        pairs = list(names.pairs_among(candidates))
        found |= dict.fromkeys(pairs)
        paired = {path for pair in pairs for path in pair}
        for path in (path for path in candidates if path not in paired):
            if len(found) > _MOST_LISTED:
                break
            try:
                found[(path,)] = read([path])
            except LimitError:
                raise
            except InputError as error:
                failure = error
                files.forget(path)
    if len(found) != 1:
        if failure and not found and len(candidates) == 1:
            raise failure
        raise InputError(
            f"{escape_unprintable(str(folder))}: {_no_single_code(folder, paths, list(found))}"
        )
    ((chosen, code),) = found.items()
    note = None
    if others := [str(path.relative_to(folder)) for path in rest if path not in chosen]:
        skipped = f"{count_with_noun(len(others), 'other file')}: {quote_for_message(others)}"
        note = escape_unprintable(
            f"{folder}: read {_listed(folder, chosen)}, and skipped {skipped}"
        )
    return read(list(chosen)) if code is None else code, note


def files_read(path: Path) -> list[Path]:
    """Return every file on disk that loading this name reads."""
    files = Files()
    inside = contents(path, files)
    if inside is None:
        paths = located([path], files)
        paths = gd_css.members(*paths) if gd_css.base(paths[0], files) else paths
        return [names.holder(path) or path for path in paths]
    sets = list(_gd_css_sets(inside, files))
    return gd_css.members(*sets[0]) if len(sets) == 1 else inside


def _gd_css_sets(paths: list[Path], files: Files) -> Iterator[tuple[Path, ...]]:
    bases = (gd_css.base(path, files) for path in paths if path.name.endswith("_size"))
    named = (base for base in bases if base is not None and gd_css.is_named(base))
    yield from dict.fromkeys(tuple(gd_css.bases(base)) for base in named)


def _no_single_code(folder: Path, paths: list[Path], codes: list[tuple[Path, ...]]) -> str:
    if codes:
        listed = "; ".join(_listed(folder, code) for code in codes[:_MOST_LISTED])
        ending = "; …" if len(codes) > _MOST_LISTED else ""
        example = " ".join(map(str, codes[0]))
        return escape_unprintable(
            f"holds several codes: {listed}{ending}. Name one, as in {example}"
        )
    if not paths:
        return "holds no files"
    names_found = quote_for_message([str(path.relative_to(folder)) for path in paths])
    return escape_unprintable(
        f"found no code among {names_found}; name its files, as in {paths[0]}"
    )


def _listed(folder: Path, paths: tuple[Path, ...]) -> str:
    return " with ".join(str(path.relative_to(folder)) for path in paths)
