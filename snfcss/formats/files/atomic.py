"""Write files so that they are either the old ones or the whole new ones, whatever goes wrong."""

import os
import secrets
import shutil
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from snfcss._util.wording import escape_unprintable
from snfcss.errors import InputError


def check_writable(paths: Sequence[Path]) -> None:
    """Refuse paths that plainly cannot be written, so that no work is spent on them first."""
    seen = set()
    for path in paths:
        with reported(path):
            target = Path(os.path.realpath(path))
            if not target.parent.is_dir():
                raise OSError(0, "its folder does not exist")
            if target.exists() and not target.is_file():
                raise OSError(0, "it exists and is not a regular file")
            if not all(os.access(p, os.W_OK) for p in (target.parent, target) if p.exists()):
                raise OSError(0, "it or its folder is read-only")
            if target in seen:
                raise OSError(0, "both matrices would go to this one file")
            seen.add(target)


def write_atomically(paths: Sequence[Path], contents: Sequence[bytes]) -> None:
    """Write beside the targets and then rename. Symbolic links and permissions are kept.

    No system renames several files at once. So the old files of a set all step aside before the
    first new one comes: a process that is killed in between leaves a set with files missing, which
    does not load, and never a mixture of old and new, which might. Any other failure is undone.
    """
    check_writable(paths)
    changes = [_Change(path) for path in paths]
    try:
        for change, data in zip(changes, contents, strict=True):
            change.prepare(data)
        try:
            for change in changes if len(changes) > 1 else ():
                change.step_aside()
            for change in changes:
                change.commit()
        except BaseException:
            for step in (_Change.withdraw, _Change.restore) if len(changes) > 1 else ():
                for change in changes:
                    step(change)
            raise
        for change in changes:
            change.old.unlink(missing_ok=True)
    finally:
        for change in changes:
            change.draft.unlink(missing_ok=True)


class _Change:
    """One file's replacement. Its state is on the disk, where no interrupt can blur it."""

    def __init__(self, path: Path) -> None:
        self._path, self._target = path, Path(os.path.realpath(path))
        self.draft = self._target.with_name(f".snfcss-{secrets.token_hex(8)}.tmp")
        self.old = self.draft.with_suffix(".old")

    def prepare(self, data: bytes) -> None:
        with reported(self._path), self.draft.open("xb") as stream:
            if self._target.exists():
                shutil.copymode(self._target, self.draft)
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())

    def step_aside(self) -> None:
        with reported(self._path):
            if self._target.exists():
                self._target.replace(self.old)

    def commit(self) -> None:
        with reported(self._path):
            self.draft.replace(self._target)

    def withdraw(self) -> None:
        with reported(self._path):
            if not self.draft.exists():
                self._target.unlink()

    def restore(self) -> None:
        with reported(self._path):
            if self.old.exists():
                self.old.replace(self._target)


@contextmanager
def reported(path: Path) -> Iterator[None]:
    """Turn a failure to write into an error that names the file."""
    try:
        yield
    except OSError as error:
        raise InputError(
            f"{escape_unprintable(str(path))}: cannot write it: {error.strerror}"
        ) from error
