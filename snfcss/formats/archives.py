"""zip and tar archives. They are read in memory, and their sizes are counted before they expand.

`loading/folders.py` treats the members as the files of a folder.
"""

import io
import tarfile
import zipfile
from collections.abc import Iterator
from pathlib import PurePosixPath
from typing import Any, cast

from snfcss._util import limits
from snfcss._util.wording import quote_for_message
from snfcss.errors import InputError
from snfcss.formats.contents import numpy_archive
from snfcss.formats.files.source import PIECE_BYTES, Source, report_damage

_TAR_MAGIC_FIELD = slice(257, 262)
"""Where a tar header has the word "ustar"."""


def is_zip(source: Source) -> bool:
    """Whether the file is a zip archive, and not NumPy's own kind."""
    return source.head.startswith(numpy_archive.ZIP_MARKS) and not numpy_archive.is_npz(source)


def is_tar(source: Source) -> bool:
    """Whether the file is a tar archive, gzipped or not."""
    # Text could have the word in that place too, but it has no zero bytes.
    return source.head[_TAR_MAGIC_FIELD] == b"ustar" and b"\0" in source.head


def zip_members(source: Source) -> Iterator[tuple[str, bytes]]:
    """Yield the name and the bytes of each file."""
    with report_damage("zip"):
        archive = zipfile.ZipFile(io.BytesIO(source.data))
        limits.ARCHIVE_MEMBERS.check(len(archive.infolist()), "the archive")
        members = [
            member
            for member in archive.infolist()
            if not member.is_dir() and not is_hidden(member.filename)
        ]
        source.budget.spend(sum(member.file_size for member in members))
        contents = [
            numpy_archive.open_zip_member(archive, member).read(member.file_size)
            for member in members
        ]
    names = [member.filename for member in members]
    return zip(names, contents, strict=True)


def tar_members(source: Source) -> Iterator[tuple[str, bytes]]:
    """Yield the name and the bytes of each regular file. Links are not followed."""
    with report_damage("tar"):
        stream = _GuardedTarStream(source.stream())
        with tarfile.open(fileobj=cast(Any, stream), mode="r:") as archive:
            members = []
            for count, member in enumerate(archive, start=1):
                limits.ARCHIVE_MEMBERS.check(count, "the part of the archive read so far")
                # Headers take room beyond the size, and a sparse member expands beyond its room.
                stored_size = archive.offset - member.offset
                source.budget.spend(max(member.size, stored_size))
                if member.isreg() and not is_hidden(member.name):
                    members.append(member)
            stream.finish_listing(archive.offset, source)
            contents = [cast(Any, archive.extractfile(member)).read() for member in members]
    names = [member.name for member in members]
    return zip(names, contents, strict=True)


def is_hidden(name: str) -> bool:
    """Whether a file is one that a system adds, such as macOS's ._x and __MACOSX/x."""
    parts = PurePosixPath(name).parts
    return any(part == "__MACOSX" or (part.startswith(".") and part != "..") for part in parts)


def inner_path(name: str) -> PurePosixPath:
    """Return a member's name as a path below its archive."""
    path = PurePosixPath(name.replace("\\", "/").lstrip("/"))
    if ".." in path.parts or not path.parts or "\0" in name:
        raise InputError(f"the member {quote_for_message(name)} has no place inside the archive")
    return path


class _GuardedTarStream:
    """A stream that refuses long reads while the members are being listed.

    tarfile would read an extended header of any size, before we could count it. Faults are raised
    as ValueError, which `report_damage` turns into an error about the file.
    """

    def __init__(self, stream: io.BufferedIOBase) -> None:
        self._stream = stream
        self._is_listing = True
        self.seek = stream.seek
        self.tell = stream.tell
        self.seekable = stream.seekable

    def read(self, size: int) -> bytes:
        if self._is_listing and not 0 <= size <= PIECE_BYTES:
            raise ValueError("a header is too long")
        return self._stream.read(size)

    def finish_listing(self, end_of_members: int, source: Source) -> None:
        """Check that only zeros follow the last member, and allow long reads from now on.

        tarfile takes a damaged header for the end of the archive, and would lose what follows.
        Reading to the very end also makes gzip verify its checksum.
        """
        self._stream.seek(end_of_members)
        while piece := self._stream.read(PIECE_BYTES):
            source.budget.spend(len(piece))
            if piece.count(0) < len(piece):
                raise ValueError("a header is damaged")
        if self._stream.tell() == end_of_members:
            raise ValueError("the end mark is missing")
        self._is_listing = False
