"""A user's file: its bytes, its text in whatever encoding, and errors that name the place."""

import codecs
import gzip
import io
import os
import re
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from typing import TypeAlias

from snfcss import _limits
from snfcss._arguments import printable, shown
from snfcss.errors import InputError

PathLike: TypeAlias = str | os.PathLike[str]

# The mark of UTF-32 begins with that of UTF-16, so it goes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def as_path(path: object) -> Path:
    """Return a caller's file name as a path."""
    if not isinstance(path, str | os.PathLike) or "\0" in os.fsdecode(path) or path == "":
        raise InputError(f"expected the name of a file, not {shown(path)}")
    return Path(os.path.expanduser(os.fsdecode(path)))  # noqa: PTH111 (Path's version can raise)


class Source:
    """The contents of one file, unpacked if it is gzipped."""

    def __init__(self, path: PathLike) -> None:
        self.path = file = as_path(path)
        self.name = printable(str(file))
        try:
            _limits.FILE_BYTES.check(file.stat().st_size, self.name)
            with file.open("rb") as stream:
                self.data = self._read(stream)
            if self.data.startswith(b"\x1f\x8b"):
                self.data = self._read(gzip.GzipFile(fileobj=io.BytesIO(self.data)))
        except (gzip.BadGzipFile, EOFError, zlib.error):
            raise self.error("the gzip data is cut off or damaged") from None
        except OSError as error:
            raise self.error(f"cannot read it: {error.strerror}") from None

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
        encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8")
        if encoding == "utf-8" and data[:2].count(0) == 1:
            encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            if encoding != "utf-8":
                raise self.error(f"the {encoding.upper()} text is cut off or damaged") from None
            # Numbers are the same in every legacy code page. Only comments and names differ.
            text = data.decode("cp1252", errors="replace")
        if "\0" in text:
            raise self.error("this is binary data, but not NumPy's .npy or .npz")
        text = text.lstrip("\ufeff").rstrip("\x1a")
        return re.sub(r"\r+\n|\r", "\n", text) if "\r" in text else text

    def lines(self) -> Iterator[tuple[int, str]]:
        """Yield the lines that are not blank, stripped, with their numbers."""
        for number, line in enumerate(re.finditer(".*\n?", self.text), start=1):
            if stripped := line[0].strip():
                yield number, stripped

    def error(self, cause: str, line: int | None = None) -> InputError:
        """Return an error about this file, or one of its lines."""
        return InputError(f"{self.name}{'' if line is None else f', line {line}'}: {cause}")

    def _read(self, stream: io.BufferedIOBase) -> bytes:
        """Read in pieces, as pipes and compressed files do not tell their size."""
        data = io.BytesIO()
        while piece := stream.read(1 << 24):
            data.write(piece)
            _limits.FILE_BYTES.check(data.tell(), f"the part of {self.name} read so far")
        return data.getvalue()


@contextmanager
def blaming(place: str) -> Iterator[None]:
    """Put a place, such as a file's name, before the message of any bad input found inside."""
    try:
        yield
    except InputError as error:
        error.args = (f"{place}: {error}",)
        raise
