"""From the names that a user gives to the files that are meant."""

from pathlib import Path

from snfcss.formats import gd_css
from snfcss.formats.files.names import pair
from snfcss.formats.files.source import Files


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
