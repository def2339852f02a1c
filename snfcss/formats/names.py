"""From the names that a user gives to the files that are meant."""

import os
import re
from collections.abc import Iterator
from pathlib import Path

from snfcss._arguments import printable
from snfcss.errors import InputError
from snfcss.formats import gd_css
from snfcss.formats.source import Files

_LOGICALS = re.compile(r"logical|(?<![a-z])l_?[xz](?![a-z])", re.IGNORECASE)


def pair(path: Path) -> list[Path]:
    """Return the files of the two matrices under one name: h.mtx is h_X.mtx and h_Z.mtx."""
    return [path.parent / f"{path.stem}_{side}{path.suffix}" for side in "XZ"]


def may_hold_checks(path: Path) -> bool:
    """Whether a file's name is neither that of logical operators, nor that of a README."""
    return not _LOGICALS.search(path.name) and path.stem.lower() != "readme"


def pairs_among(paths: list[Path]) -> Iterator[tuple[Path, Path]]:
    """Yield the files whose names differ only by an x for a z."""
    unused = set(paths)
    for path in paths:
        for letter in re.finditer("[xX]", path.name):
            z = "z" if letter[0] == "x" else "Z"
            other = path.parent / (path.name[: letter.start()] + z + path.name[letter.end() :])
            if {path, other} <= unused:
                unused -= {path, other}
                yield path, other


def located(given: list[Path], files: Files) -> list[Path]:
    """Return the one file, or the files of H_X and H_Z, to read. A set opens by its saved name."""
    if len(given) == 2:
        paths = [gd_css.base(path, files) or path for path in given]
        return gd_css.in_order(paths) if gd_css.base(paths[0], files) else paths
    (path,) = given
    base = gd_css.base(path, files)
    if base is not None and gd_css.is_named(base):
        return gd_css.bases(base)
    if not files.exists(path):
        for paths in (pair(path), gd_css.bases(path)):
            if any(map(files.exists, paths)):
                return paths
    return [path]


def holder(path: Path) -> Path | None:
    """Return the file on disk that a path names, or leads into as if that were a folder."""
    for place in (path, *path.parents):
        if os.path.exists(place):  # noqa: PTH110 (Path's versions can raise)
            return None if os.path.isdir(place) else place  # noqa: PTH112
    return None


def check_unhidden(name: Path, paths: list[Path]) -> None:
    """Refuse to save a set under a name that would load something else."""
    for other in (name, *pair(name)):
        if other not in paths and os.path.lexists(other):
            raise InputError(
                f"{printable(str(other))} exists, and would be loaded in place of "
                f"{printable(str(paths[0]))} and its companions; give another name"
            )
