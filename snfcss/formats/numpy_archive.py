"""The arrays in .npy and .npz files. Nothing is unpickled, and no header is taken on trust."""

import io
import math
import warnings
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import IO, Any

import numpy as np

from snfcss import _limits
from snfcss._arguments import shown
from snfcss._types import Array
from snfcss.errors import InputError
from snfcss.formats.source import Source


def recognises(source: Source) -> bool:
    """Whether the file begins like an array or a zip archive."""
    return source.data.startswith((b"\x93NUMPY", b"PK\x03\x04", b"PK\x05\x06"))


class Archive:
    """Arrays by name, each read only when asked for. A .npy file holds one, called "array"."""

    def __init__(self, source: Source) -> None:
        self._data, self._zip, self.names = source.data, None, ["array"]
        if source.data.startswith(b"PK"):
            with _damage_reported():
                self._zip = zipfile.ZipFile(io.BytesIO(source.data))
            members = self._zip.namelist()
            self.names = [name.removesuffix(".npy") for name in members if name.endswith(".npy")]

    def __getitem__(self, name: str) -> Array:
        if name not in self.names:
            raise InputError(f"the array {shown(name)} is missing")
        with _damage_reported():
            if self._zip is None:
                return _array(io.BytesIO(self._data), len(self._data), "the array")
            member = self._zip.getinfo(f"{name}.npy")
            with self._zip.open(member) as stream:
                return _array(stream, member.file_size, f"the array {shown(name)}")

    def scalar(self, name: str) -> Any:
        """Return the one number or text in an array, or None if there is no such array."""
        if name not in self.names or (array := self[name]).size != 1:
            return None
        with _damage_reported():
            value = array.item()
            return value.decode("latin-1") if isinstance(value, bytes) else value

    def integers(self, name: str) -> Array:
        """Return a flat array of integers that fit int64."""
        return as_integers(self[name], name)

    def row_lengths(self, name: str, entries: int) -> Array:
        """Return the lengths of the rows that a CSR `indptr` array marks out."""
        indptr = self.integers(name)
        if indptr[:1].tolist() != [0] or indptr[-1] != entries or (indptr[1:] < indptr[:-1]).any():
            raise InputError(f"the array {shown(name)} must rise from 0 to {entries}")
        return np.diff(indptr)


def as_integers(array: Array, name: str) -> Array:
    """Return an array as int64, if it is flat and its entries are integers that fit."""
    if array.ndim != 1 or (array.size and (array.dtype.kind not in "iu" or array.max() >= 2**63)):
        raise InputError(f"the array {shown(name)} must be a flat list of 64-bit integers")
    return array.astype(np.int64) if array.size else np.zeros(0, dtype=np.int64)


def captured(save: Callable[..., object], /, *arguments: Any, **keywords: Any) -> bytes:
    """Return the bytes that a function such as `np.save` writes to its first argument."""
    stream = io.BytesIO()
    save(stream, *arguments, **keywords)
    return stream.getvalue()


def _array(stream: IO[bytes], size: int, subject: str) -> Array:
    _limits.FILE_BYTES.check(size, subject)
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


@contextmanager
def _damage_reported() -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):  # Headers are parsed as Python source.
            yield
    except (InputError, MemoryError):
        raise
    except Exception as error:  # zipfile, zlib and NumPy raise a dozen kinds between them.
        raise InputError("the NumPy file is cut off or damaged") from error
