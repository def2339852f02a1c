"""From the names that a user gives to the files that are meant."""

import os
from collections.abc import Iterable
from pathlib import Path

from snfcss._arguments import printable, shown
from snfcss.errors import InputError
from snfcss.formats import gd_css
from snfcss.formats.source import PathLike, as_path


def pair(path: Path) -> list[Path]:
    """Return the files of the two matrices under one name: h.mtx is h_X.mtx and h_Z.mtx."""
    return [path.parent / f"{path.stem}_{side}{path.suffix}" for side in "XZ"]


def located(source: PathLike, z_source: PathLike | None = None) -> list[Path]:
    """Return the one file, or the files of H_X and H_Z, to read. A set opens by its saved name."""
    if z_source is not None:
        paths = [gd_css.base(path) or path for path in map(as_path, (source, z_source))]
        return gd_css.in_order(paths) if gd_css.base(paths[0]) else paths
    path = as_path(source)
    base = gd_css.base_in(path) or gd_css.base(path)
    if base is not None and gd_css.is_named(base):
        return gd_css.bases(base)
    if not os.path.lexists(path):
        for paths in (pair(path), gd_css.bases(path)):
            if any(map(os.path.lexists, paths)):
                return paths
    return [path]


def check_unhidden(name: Path, paths: list[Path]) -> None:
    """Refuse to save a set under a name that would load something else."""
    for other in (name, *pair(name)):
        if other not in paths and os.path.lexists(other):
            raise InputError(
                f"{printable(str(other))} exists, and would be loaded in place of "
                f"{printable(str(paths[0]))} and its companions; give another name"
            )


def all_read(source: PathLike) -> list[Path]:
    """Return every file that loading this name reads."""
    paths = located(source)
    return gd_css.members(*paths) if gd_css.base(paths[0]) else paths


def format_name(name: object, known: Iterable[str], verb: str) -> str:
    """Return the name of a format, in its own case."""
    if not isinstance(name, str) or name.lower() not in known:
        raise InputError(f"{shown(name)} is not a format that snfcss {verb}: {', '.join(known)}")
    return name.lower()
