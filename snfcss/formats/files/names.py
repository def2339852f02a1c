"""What the names of files say: which two form a pair, and which hold no checks."""

import os
import re
from collections.abc import Iterator
from pathlib import Path

from snfcss._util.wording import escape_unprintable
from snfcss.errors import InputError

_NAME_OF_LOGICALS = re.compile(
    r"""
      logical
    | (?<![a-z]) l _? [xz] (?![a-z])    # lx or L_Z, but not inside a word
    """,
    re.VERBOSE | re.IGNORECASE,
)
_Z_FOR_X = {"x": "z", "X": "Z"}


def paths_of_pair(path: Path) -> list[Path]:
    """Return the files of the two matrices under one name: h.mtx is h_X.mtx and h_Z.mtx."""
    return [path.parent / f"{path.stem}_{side}{path.suffix}" for side in "XZ"]


def may_hold_checks(path: Path) -> bool:
    """Whether a file's name is neither that of logical operators, nor that of a README."""
    return not _NAME_OF_LOGICALS.search(path.name) and path.stem.lower() != "readme"


def pairs_among(paths: list[Path]) -> Iterator[tuple[Path, Path]]:
    """Yield the pairs whose names differ only by an x for a z. No file is in two of them."""
    unpaired = set(paths)
    for x_path in paths:
        for z_name in _names_with_z_for_x(x_path.name):
            z_path = x_path.parent / z_name
            if x_path in unpaired and z_path in unpaired:
                unpaired -= {x_path, z_path}
                yield x_path, z_path


def enclosing_file(path: Path) -> Path | None:
    """Return the file on disk that a path names, or leads into as if that were a folder.

    For codes.zip/gross/hx.mtx, that is codes.zip. It is None if the path meets no file.
    """
    for candidate in (path, *path.parents):
        if os.path.exists(candidate):  # noqa: PTH110 (Path's versions can raise)
            return None if os.path.isdir(candidate) else candidate  # noqa: PTH112
    return None


def check_not_shadowed(name: Path, paths: list[Path]) -> None:
    """Refuse to save the set of files `paths` under a `name` that would load something else."""
    for rival in (name, *paths_of_pair(name)):
        if rival not in paths and os.path.lexists(rival):
            raise InputError(
                f"{escape_unprintable(str(rival))} exists, and would be loaded in place of "
                f"{escape_unprintable(str(paths[0]))} and its companions; give another name"
            )


def _names_with_z_for_x(name: str) -> Iterator[str]:
    """Yield the name with each x in turn changed to a z."""
    for position, letter in enumerate(name):
        if letter in _Z_FOR_X:
            yield name[:position] + _Z_FOR_X[letter] + name[position + 1 :]
