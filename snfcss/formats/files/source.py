"""A user's files, on disk or in an archive: their bytes, their text, and errors about them."""

import gzip
import io
import os
import re
import warnings
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from typing import TypeAlias

from snfcss._util import limits, notes
from snfcss._util.wording import escape_unprintable, quote_for_message
from snfcss.errors import InputError
from snfcss.formats.files import text_encoding

PathLike: TypeAlias = str | os.PathLike[str]

PIECE_BYTES = 1 << 20
"""So much is unpacked at a time."""
_HEAD_BYTES = 512


def as_path(path: object) -> Path:
    """Return a caller's file name as a path."""
    if not isinstance(path, str | os.PathLike) or "\0" in os.fsdecode(path) or path == "":
        raise InputError(f"expected the name of a file, not {quote_for_message(path)}")
    return Path(os.path.expanduser(os.fsdecode(path)))  # noqa: PTH111 (Path's version can raise)


class SizeBudget:
    """How far a file has expanded. An archive shares one budget with everything inside it."""

    def __init__(self) -> None:
        self._spent = 0

    def spend(self, size: int) -> None:
        """Count bytes before they are kept, and refuse those past the limit."""
        self._spent += size
        limits.FILE_BYTES.check(self._spent, "the content found so far")


class Files:
    """The files that one load can see: those on disk, and the members of the archives it opened.

    A member has the path that it would have if its archive were a folder.
    """

    def __init__(self) -> None:
        self._sources: dict[Path, Source] = {}
        self._members: list[Path] = []
        self.archives: set[Path] = set()
        """The archives whose members are visible."""

    def exists(self, path: Path) -> bool:
        """Whether there is anything by this name."""
        return path in self._sources or os.path.lexists(path)

    def source(self, path: Path) -> "Source":
        """Return a file. It is read only once, as it may be a pipe."""
        if path not in self._sources:
            if self.archives.intersection(path.parents):
                raise InputError(f"{escape_unprintable(str(path))}: the archive has no such file")
            self._sources[path] = Source(path, files=self)
        return self._sources[path]

    def add_member(self, archive: "Source", path: Path, stored: bytes) -> None:
        """Make a member of an archive visible."""
        if path in self._sources:
            raise InputError(f"it has two members by the name {quote_for_message(path.name)}")
        self._sources[path] = Source(path, files=self, stored=stored, budget=archive.budget)
        self._members.append(path)

    def members_below(self, folder: Path) -> list[Path]:
        """Return the members of archives that lie in a folder, at any depth."""
        return sorted(path for path in self._members if folder in path.parents)

    def forget(self, path: Path) -> None:
        """Let go of a file that proved to be of no use, and of its notes."""
        self._sources.pop(path, None)

    def report_notes(self) -> None:
        """Pass on what the readers noted."""
        for source in self._sources.values():
            source.report_notes()


class Source:
    """The contents of one file, and the notes that its reader has made."""

    def __init__(
        self,
        path: PathLike,
        *,
        files: Files | None = None,
        stored: bytes | None = None,
        budget: SizeBudget | None = None,
    ) -> None:
        self.path = as_path(path)
        self.name = escape_unprintable(str(self.path))
        self.files = files or Files()
        self.budget = budget or SizeBudget()
        self.notes: list[str] = []
        self.stated_parameters: set[tuple[int, int]] = set()
        """The n and k that the text above the rows speaks of."""
        self._stored = self._from_disk() if stored is None else stored
        self._is_gzipped = self._stored.startswith(b"\x1f\x8b")

    def stream(self) -> io.BufferedIOBase:
        """Return the bytes as a stream, which unpacks a gzipped file as it goes."""
        stored = io.BytesIO(self._stored)
        return gzip.GzipFile(fileobj=stored) if self._is_gzipped else stored

    @cached_property
    def head(self) -> bytes:
        """The first bytes, which hold the mark of a binary format."""
        with self._gzip_faults_reported():
            return self.stream().read(_HEAD_BYTES)

    @cached_property
    def data(self) -> bytes:
        """All the bytes, unpacked if the file is gzipped."""
        if not self._is_gzipped:
            return self._stored
        with self._gzip_faults_reported():
            # Gzip does not tell its size. A first pass measures it, and keeps nothing.
            stream = self.stream()
            while piece := stream.read(PIECE_BYTES):
                self.budget.spend(len(piece))
            return self.stream().read(stream.tell())

    @cached_property
    def text(self) -> str:
        """The text, with every kind of line end made plain."""
        text = self.decoded
        for end in "\f\v\x85\u2028\u2029":
            text = text.replace(end, "\n")
        return text

    @cached_property
    def decoded(self) -> str:
        """The text, in which only carriage returns are made plain line ends."""
        data = self.data
        with error_context(self.name):
            return text_encoding.decoded(data)

    def lines(self) -> Iterator[tuple[int, str]]:
        """Yield the lines that are not blank, stripped, with their numbers."""
        for number, line in enumerate(re.finditer(".*\n?", self.text), start=1):
            if stripped := line[0].strip():
                yield number, stripped

    def error(self, cause: str, line: int | None = None) -> InputError:
        """Return an error about this file, or one of its lines."""
        return InputError(f"{self.name}{'' if line is None else f', line {line}'}: {cause}")

    def report_notes(self) -> None:
        """Tell the user, in one line, all that was skipped or assumed in this file."""
        if self.notes:
            notes.note(escape_unprintable(f"{self.name}: {'; '.join(dict.fromkeys(self.notes))}"))

    def _from_disk(self) -> bytes:
        """Read in pieces, as a pipe does not tell its size."""
        data = io.BytesIO()
        try:
            limits.FILE_BYTES.check(self.path.stat().st_size, self.name)
            with self.path.open("rb") as stream:
                while piece := stream.read(PIECE_BYTES):
                    data.write(piece)
                    limits.FILE_BYTES.check(data.tell(), f"the part of {self.name} read so far")
        except OSError as error:
            raise self.error(f"cannot read it: {error.strerror}") from None
        return data.getvalue()

    @contextmanager
    def _gzip_faults_reported(self) -> Iterator[None]:
        with error_context(self.name):
            try:
                yield
            except (gzip.BadGzipFile, EOFError, zlib.error):
                raise InputError("the gzip data is cut off or damaged") from None


@contextmanager
def error_context(place: str) -> Iterator[None]:
    """Put a place, such as a file's name, before the message of any bad input found inside."""
    try:
        yield
    except InputError as error:
        error.args = (f"{place}: {error}",)
        raise


@contextmanager
def damage_reported(kind: str) -> Iterator[None]:
    """Call a library that reads a binary format. On a bad file, each raises a dozen kinds."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except (InputError, MemoryError):
        raise
    except Exception as error:
        raise InputError(f"the {kind} file is cut off or damaged") from error
