"""Write files so that they are either the old ones or the whole new ones, whatever goes wrong.

Each file is first written in full beside its target, as a draft, and then renamed over the target.

Some formats are a set of files, and no system renames several files at once. So the old files of a
set are all renamed to backups before the first new one comes. A process that is killed in between
leaves a set with files missing, which does not load, and never a mixture of old and new, which
might. Any other failure is undone.
"""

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
    earlier_targets = set()
    for path in paths:
        # Our own findings are raised as the system's are, so that both are worded alike.
        with report_write_errors(path):
            target = _follow_links(path)
            if not target.parent.is_dir():
                raise OSError(0, "its folder does not exist")
            if target.exists() and not target.is_file():
                raise OSError(0, "it exists and is not a regular file")
            if _is_read_only(target.parent) or _is_read_only(target):
                raise OSError(0, "it or its folder is read-only")
            if target in earlier_targets:
                raise OSError(0, "both matrices would go to this one file")
            earlier_targets.add(target)


def write_atomically(paths: Sequence[Path], contents: Sequence[bytes]) -> None:
    """Give each path its content, or leave all as they were. Links and permissions are kept."""
    check_writable(paths)
    replacements = [_Replacement(path) for path in paths]
    try:
        for replacement, content in zip(replacements, contents, strict=True):
            replacement.write_draft(content)
        if len(replacements) == 1:
            replacements[0].install_draft()
        else:
            _install_set(replacements)
        for replacement in replacements:
            replacement.delete_backup()
    finally:
        for replacement in replacements:
            replacement.delete_draft()


@contextmanager
def report_write_errors(path: Path) -> Iterator[None]:
    """Turn a failure to write into an `InputError` that names the file."""
    try:
        yield
    except OSError as error:
        name = escape_unprintable(str(path))
        raise InputError(f"{name}: cannot write it: {error.strerror}") from error


class _Replacement:
    """The steps that replace one file.

    How far they have got is read from the disk, as an interrupt could come between a rename and
    the setting of a flag.
    """

    def __init__(self, path: Path) -> None:
        self._path = path
        self._target = _follow_links(path)
        self._draft = self._target.with_name(f".snfcss-{secrets.token_hex(8)}.tmp")
        self._backup = self._draft.with_suffix(".old")

    def write_draft(self, content: bytes) -> None:
        """Write the new content through to the disk, with the permissions of the old file."""
        with report_write_errors(self._path), self._draft.open("xb") as stream:
            if self._target.exists():
                shutil.copymode(self._target, self._draft)
            stream.write(content)
            stream.flush()
            os.fsync(stream.fileno())

    def move_target_to_backup(self) -> None:
        with report_write_errors(self._path):
            if self._target.exists():
                self._target.replace(self._backup)

    def install_draft(self) -> None:
        with report_write_errors(self._path):
            self._draft.replace(self._target)

    def remove_installed_draft(self) -> None:
        """Undo `install_draft`, if it was done."""
        with report_write_errors(self._path):
            if not self._draft.exists():
                self._target.unlink()

    def restore_backup(self) -> None:
        """Undo `move_target_to_backup`, if it was done."""
        with report_write_errors(self._path):
            if self._backup.exists():
                self._backup.replace(self._target)

    def delete_backup(self) -> None:
        self._backup.unlink(missing_ok=True)

    def delete_draft(self) -> None:
        self._draft.unlink(missing_ok=True)


def _install_set(replacements: list[_Replacement]) -> None:
    """Install all the drafts or none. Old and new files never stand side by side."""
    try:
        for replacement in replacements:
            replacement.move_target_to_backup()
        for replacement in replacements:
            replacement.install_draft()
    except BaseException:
        for replacement in replacements:
            replacement.remove_installed_draft()
        for replacement in replacements:
            replacement.restore_backup()
        raise


def _follow_links(path: Path) -> Path:
    return Path(os.path.realpath(path))


def _is_read_only(path: Path) -> bool:
    return path.exists() and not os.access(path, os.W_OK)
