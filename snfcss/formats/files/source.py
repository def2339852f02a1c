"""A user's files, on disk or in an archive: their bytes, their text, and errors about them.

A reader is given a `Source`, and never opens a file itself. So every format can be gzipped, be in
any encoding, or come from a pipe or an archive, and all are held to one limit on their size.
"""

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
"""So much is read or unpacked at a time, so that a limit is met before memory runs out."""
# One block of a tar file, whose mark lies further in than that of any other format.
_HEAD_BYTES = 512
_GZIP_MARK = b"\x1f\x8b"
# Form feed, vertical tab, next line, line separator and paragraph separator.
_RARE_LINE_ENDS = "\f\v\x85\u2028\u2029"
_LINE = re.compile(".*\n?")


def as_path(path: object) -> Path:
    """Return a caller's file name as a path, with ~ expanded."""
    if not isinstance(path, str | os.PathLike) or "\0" in os.fsdecode(path) or path == "":
        raise InputError(f"expected the name of a file, not {quote_for_message(path)}")
    return Path(os.path.expanduser(os.fsdecode(path)))  # noqa: PTH111 (Path's version can raise)


class SizeBudget:
    """How far a file has expanded. An archive shares one budget with everything inside it."""

    def __init__(self) -> None:
        self._spent_bytes = 0

    def spend(self, size: int) -> None:
        """Count bytes before they are kept, and refuse those past the limit."""
        self._spent_bytes += size
        limits.FILE_BYTES.check(self._spent_bytes, "the content found so far")


class Files:
    """The files that one load can see: those on disk, and the members of the archives it opened.

    A member has the path that it would have if its archive were a folder.
    """

    def __init__(self) -> None:
        self._sources: dict[Path, Source] = {}
        self._member_paths: list[Path] = []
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
        """Make a member of an archive visible at `path`, with these bytes."""
        if path in self._sources:
            raise InputError(f"it has two members by the name {quote_for_message(path.name)}")
        self._sources[path] = Source(path, files=self, stored=stored, budget=archive.budget)
        self._member_paths.append(path)

    def members_below(self, folder: Path) -> list[Path]:
        """Return the members of archives that lie in a folder, at any depth."""
        return sorted(path for path in self._member_paths if folder in path.parents)

    def forget(self, path: Path) -> None:
        """Let go of a file that proved to be of no use, and of its notes."""
        self._sources.pop(path, None)

    def report_notes(self) -> None:
        """Pass on what the readers noted."""
        for source in self._sources.values():
            source.report_notes()


class Source:
    """The contents of one file, and the notes that its reader has made.

    Args:
        path: The name of the file.
        files: The other files of the same load, among which a reader finds companions.
        stored: The bytes, if they come from an archive. Otherwise they are read from `path` now.
        budget: That of the archive which holds the file, if any.

    Attributes:
        name: The path as messages show it.
        notes: What was skipped or assumed. A reader appends to it, and `report_notes` tells the
            user.
        stated_parameters: The pairs (n, k) that the text above the rows speaks of.
    """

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
        self._stored = self._read_from_disk() if stored is None else stored
        self._is_gzipped = self._stored.startswith(_GZIP_MARK)

    def stream(self) -> io.BufferedIOBase:
        """Return the bytes as a stream, which unpacks a gzipped file as it goes."""
        stored = io.BytesIO(self._stored)
        return gzip.GzipFile(fileobj=stored) if self._is_gzipped else stored

    @cached_property
    def head(self) -> bytes:
        """The first bytes, which hold the mark of a binary format."""
        with self._report_gzip_damage():
            return self.stream().read(_HEAD_BYTES)

    @cached_property
    def data(self) -> bytes:
        """All the bytes, unpacked if the file is gzipped."""
        if not self._is_gzipped:
            return self._stored
        with self._report_gzip_damage():
            # Gzip does not tell its size. A first pass measures it, and keeps nothing.
            stream = self.stream()
            while piece := stream.read(PIECE_BYTES):
                self.budget.spend(len(piece))
            unpacked_size = stream.tell()
            return self.stream().read(unpacked_size)

    @cached_property
    def text(self) -> str:
        """The text, with every kind of line end made plain."""
        text = self.decoded
        for line_end in _RARE_LINE_ENDS:
            text = text.replace(line_end, "\n")
        return text

    @cached_property
    def decoded(self) -> str:
        """The text, in which only carriage returns are made plain line ends.

        JSON is read from this, as its strings may hold the rarer line ends.
        """
        # An error in unpacking names the file already.
        data = self.data
        with error_context(self.name):
            return text_encoding.decode(data)

    def lines(self) -> Iterator[tuple[int, str]]:
        """Yield the lines that are not blank, stripped, with their numbers."""
        for number, line in enumerate(_LINE.finditer(self.text), start=1):
            if stripped := line[0].strip():
                yield number, stripped

    def error(self, cause: str, line: int | None = None) -> InputError:
        """Return an error about this file, or one of its lines."""
        place = self.name if line is None else f"{self.name}, line {line}"
        return InputError(f"{place}: {cause}")

    def report_notes(self) -> None:
        """Tell the user, in one line, all that was skipped or assumed in this file."""
        if self.notes:
            distinct_notes = "; ".join(dict.fromkeys(self.notes))
            notes.note(escape_unprintable(f"{self.name}: {distinct_notes}"))

    def _read_from_disk(self) -> bytes:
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
    def _report_gzip_damage(self) -> Iterator[None]:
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
def report_damage(kind: str) -> Iterator[None]:
    """Turn whatever a library raises on a bad file of this `kind` into an `InputError`.

    The readers of binary formats each raise a dozen types of exception, and document few of them.
    """
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except (InputError, MemoryError):
        raise
    except Exception as error:
        raise InputError(f"the {kind} file is cut off or damaged") from error
