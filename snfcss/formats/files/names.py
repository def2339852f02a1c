"""What the names of files say: which two form a pair, and which hold no checks."""

import os
import re
from collections.abc import Iterator
from pathlib import Path

from snfcss._util.wording import escape_unprintable
from snfcss.errors import InputError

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
                f"{escape_unprintable(str(other))} exists, and would be loaded in place of "
                f"{escape_unprintable(str(paths[0]))} and its companions; give another name"
            )
