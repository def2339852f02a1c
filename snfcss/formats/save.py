"""The one way to save: a file's name picks its format."""

from pathlib import Path

from snfcss import _progress
from snfcss._arguments import printable, shown
from snfcss.codes.extension import Extension
from snfcss.errors import InputError
from snfcss.formats import extension_json, extension_npz
from snfcss.formats.atomic import check_writable, write_atomically
from snfcss.formats.source import PathLike, as_path

_WRITERS = {".json": extension_json.write, ".npz": extension_npz.write}


def save(extension: Extension, path: PathLike) -> None:
    """Write an extension to a .json file or, more compactly, a .npz file.

    An existing file is replaced atomically: after any failure it is as it was.
    """
    if not isinstance(extension, Extension):
        raise InputError(f"save takes an Extension and then a path, not {shown(extension)} first")
    target = checked_target(path)
    with _progress.task(f"saving {target}"):
        write_atomically(target, _WRITERS[target.suffix.lower()](extension))


def checked_target(path: PathLike) -> Path:
    """Return the path, if an extension could be saved there."""
    target = as_path(path)
    if target.suffix.lower() not in _WRITERS:
        raise InputError(
            f"{printable(str(target))}: the name must end in {' or '.join(_WRITERS)}, "
            "which picks the format"
        )
    check_writable(target)
    return target
