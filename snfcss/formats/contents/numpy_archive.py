"""The arrays in .npy and .npz files. Nothing is unpickled, and no header is taken on trust."""

import io
import math
import zipfile
from collections.abc import Callable
from pathlib import Path
from typing import IO, Any

import numpy as np

from snfcss._util.types import Array
from snfcss._util.wording import quote_for_message
from snfcss.errors import InputError
from snfcss.formats.contents import named_matrices
from snfcss.formats.files import names
from snfcss.formats.files.source import Source, damage_reported, error_context

ZIP_MARKS = (b"PK\x03\x04", b"PK\x05\x06")
_PIECE_NAMES = ("format", "indptr")


def recognises(source: Source) -> bool:
    """Whether the file begins like an array or a zip archive."""
    return source.head.startswith((b"\x93NUMPY", *ZIP_MARKS))


def is_npz(source: Source) -> bool:
    """Whether a zip archive has a code's arrays at its top, or only arrays that are not a pair."""
    archive = Archive(source)
    arrays = [name for name in archive.names if "/" not in name]
    with error_context(source.name):
        has_side = any(named_matrices.name_of(side, arrays) for side in "xz")
    if has_side or any(name.endswith(_PIECE_NAMES) for name in arrays):
        return True
    candidates = [path for path in map(Path, arrays) if names.may_hold_checks(path)]
    has_pair = any(names.pairs_among(candidates))
    return len(arrays) == archive.member_count > 0 and not has_pair


def opened(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> IO[bytes]:
    """Open a member. Only for deflate does zipfile keep to the size that is asked for."""
    if member.flag_bits & 1:
        raise InputError(f"{quote_for_message(member.filename)} is encrypted; unpack it first")
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise InputError(
            f"{quote_for_message(member.filename)} is not packed by deflate; unpack it first"
        )
    return archive.open(member)


class Archive:
    """Arrays by name, each read only when asked for. A .npy file holds one, called "array"."""

    def __init__(self, source: Source) -> None:
        self._data = source.data
        self._budget = source.budget
        self._zip = None
        self.names = ["array"]
        self.member_count = 1
        if source.data.startswith(b"PK"):
            with error_context(source.name), damage_reported("zip or NumPy"):
                self._zip = zipfile.ZipFile(io.BytesIO(source.data))
            members = self._zip.namelist()
            self.names = [name.removesuffix(".npy") for name in members if name.endswith(".npy")]
            self.member_count = len(members)
        self._unpacked: set[str] = set()

    def __getitem__(self, name: str) -> Array:
        if name not in self.names:
            raise InputError(f"the array {quote_for_message(name)} is missing")
        with damage_reported("NumPy"):
            if self._zip is None:
                return _array(io.BytesIO(self._data), len(self._data), "the array")
            member = self._zip.getinfo(f"{name}.npy")
            if name not in self._unpacked:
                self._unpacked.add(name)
                self._budget.spend(member.file_size)
            with opened(self._zip, member) as stream:
                return _array(stream, member.file_size, f"the array {quote_for_message(name)}")

    def scalar(self, name: str) -> Any:
        """Return the one number or text in an array, or None if there is no such array."""
        if name not in self.names or (array := self[name]).size != 1:
            return None
        with damage_reported("NumPy"):
            value = array.item()
            return value.decode("latin-1") if isinstance(value, bytes) else value

    def integers(self, name: str) -> Array:
        """Return a flat array of integers that fit int64."""
        return as_integers(self[name], name)

    def row_lengths(self, name: str, entries: int) -> Array:
        """Return the lengths of the rows that a CSR `indptr` array marks out."""
        indptr = self.integers(name)
        if indptr[:1].tolist() != [0] or indptr[-1] != entries or (indptr[1:] < indptr[:-1]).any():
            raise InputError(f"the array {quote_for_message(name)} must rise from 0 to {entries}")
        return np.diff(indptr)


def as_integers(array: Array, name: str) -> Array:
    """Return an array as int64, if it is flat and its entries are integers that fit."""
    if array.ndim != 1 or (array.size and (array.dtype.kind not in "iu" or array.max() >= 2**63)):
        raise InputError(
            f"the array {quote_for_message(name)} must be a flat list of 64-bit integers"
        )
    return array.astype(np.int64) if array.size else np.zeros(0, dtype=np.int64)


def captured(save: Callable[..., object], /, *arguments: Any, **keywords: Any) -> bytes:
    """Return the bytes that a function such as `np.save` writes to its first argument."""
    stream = io.BytesIO()
    save(stream, *arguments, **keywords)
    return stream.getvalue()


def _array(stream: IO[bytes], size: int, subject: str) -> Array:
    if np.lib.format.read_magic(stream) == (1, 0):
        shape, _, dtype = np.lib.format.read_array_header_1_0(stream)
    else:
        shape, _, dtype = np.lib.format.read_array_header_2_0(stream)
    if dtype.hasobject:
        raise InputError(
            f"{subject} is a pickle, which could run code and is never opened; save dense arrays "
            "(np.savez(file, hx=hx.toarray(), hz=hz.toarray())) or use scipy.sparse.save_npz"
        )
    if math.prod(shape) * max(1, dtype.itemsize) != size - stream.tell():
        raise InputError(f"{subject} does not have the size it declares; the file may be cut off")
    stream.seek(0)
    return np.lib.format.read_array(stream, allow_pickle=False)
