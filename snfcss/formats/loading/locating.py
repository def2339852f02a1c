"""From the names that a user gives to the files that are meant.

A set of files opens by the name under which it was saved: h.mtx stands for h_X.mtx and h_Z.mtx.
Any one of Kasai's eight gd-css files stands for all of them.
"""

from pathlib import Path

from snfcss.formats import gd_css
from snfcss.formats.files import names
from snfcss.formats.files.source import Files


def locate_files(given_paths: list[Path], files: Files) -> list[Path]:
    """Return the one file to read, or the files of H_X and H_Z. They need not exist."""
    if len(given_paths) == 2:
        return _locate_from_two_names(given_paths, files)
    return _locate_from_one_name(given_paths[0], files)


def _locate_from_two_names(given_paths: list[Path], files: Files) -> list[Path]:
    paths = [gd_css.base_file(path, files) or path for path in given_paths]
    if gd_css.base_file(paths[0], files):
        return gd_css.with_gamma_first(paths)
    return paths


def _locate_from_one_name(path: Path, files: Files) -> list[Path]:
    """Return the pair of files that the name stands for, or else the file of that name."""
    base_file = gd_css.base_file(path, files)
    if base_file is not None and gd_css.has_matrix_name(base_file):
        return gd_css.both_base_files(base_file)
    if not files.exists(path):
        for pair in (names.paths_of_pair(path), gd_css.both_base_files(path)):
            if any(map(files.exists, pair)):
                return pair
    return [path]
