"""Write a file so that it is either the old one or the whole new one, whatever goes wrong."""

import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from snfcss._arguments import printable
from snfcss.errors import InputError


def check_writable(path: Path) -> None:
    """Refuse a path that plainly cannot be written, so that no work is spent on it first."""
    with _reported(path):
        target = Path(os.path.realpath(path))
        if not target.parent.is_dir():
            raise OSError(0, "its folder does not exist")
        if target.exists() and not target.is_file():
            raise OSError(0, "it exists and is not a regular file")
        if not all(os.access(p, os.W_OK) for p in (target.parent, target) if p.exists()):
            raise OSError(0, "it or its folder is read-only")


def write_atomically(path: Path, data: bytes) -> None:
    """Write beside the target and then rename. A symbolic link and permissions are kept."""
    check_writable(path)
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".snfcss-{secrets.token_hex(8)}.tmp")
    with _reported(path):
        try:
            with draft.open("xb") as stream:
                if target.exists():
                    shutil.copymode(target, draft)
                stream.write(data)
                stream.flush()
                os.fsync(stream.fileno())
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)


@contextmanager
def _reported(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"{printable(str(path))}: cannot write it: {error.strerror}") from error
