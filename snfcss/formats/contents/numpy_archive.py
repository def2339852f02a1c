"""The arrays in .npy and .npz files. Nothing is unpickled, and no header is taken on trust.

`np.load` allocates whatever size a header declares. Here that size is first compared with the bytes
that are really there, and those count towards the limit on the size of a file.
"""

import io
import math
import zipfile
from pathlib import Path
from typing import IO, Any

import numpy as np

from snfcss._util.types import Array
from snfcss._util.wording import quote_for_message
from snfcss.errors import InputError
from snfcss.formats.contents import named_matrices
from snfcss.formats.files import names
from snfcss.formats.files.source import Source, error_context, report_damage

ZIP_MARKS = (b"PK\x03\x04", b"PK\x05\x06")
"""The first bytes of a zip archive, and those of an empty one."""
_NPY_MARK = b"\x93NUMPY"
_ZIP_ENCRYPTED_FLAG = 1
# Arrays whose names end like this are pieces of a sparse matrix, or of a saved extension.
_PIECE_NAMES = ("format", "indptr")
_INT64_BOUND = 2**63


def recognises(source: Source) -> bool:
    """Whether the file begins like an array or a zip archive."""
    return source.head.startswith((_NPY_MARK, *ZIP_MARKS))


def is_npz(source: Source) -> bool:
    """Whether a zip archive is one .npz file, and not a folder of separate files.

    It is if it has a code's arrays at its top, or nothing but arrays, no two of which are named as
    a pair of files.
    """
    archive = NumpyArchive(source)
    top_names = [name for name in archive.names if "/" not in name]
    with error_context(source.name):
        has_side = any(named_matrices.name_of_side(side, top_names) for side in "xz")
    if has_side or any(name.endswith(_PIECE_NAMES) for name in top_names):
        return True
    holds_only_arrays = bool(top_names) and len(top_names) == archive.member_count
    candidates = [path for path in map(Path, top_names) if names.may_hold_checks(path)]
    has_pair = any(names.pairs_among(candidates))
    return holds_only_arrays and not has_pair


def open_zip_member(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> IO[bytes]:
    """Open a member of a zip archive, unless it is encrypted or packed by another method.

    Only for deflate does `zipfile` unpack no more than is asked for, which the size limit needs.
    """
    if member.flag_bits & _ZIP_ENCRYPTED_FLAG:
        raise InputError(f"{quote_for_message(member.filename)} is encrypted; unpack it first")
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise InputError(
            f"{quote_for_message(member.filename)} is not packed by deflate; unpack it first"
        )
    return archive.open(member)


class NumpyArchive:
    """Arrays by name, each read only when asked for. A .npy file holds one, called "array".

    Attributes:
        names: Those of the arrays, without ".npy".
        member_count: How many files the archive holds, arrays or not.
    """

    def __init__(self, source: Source) -> None:
        self._data = source.data
        self._budget = source.budget
        # An array that is read twice is charged to the budget once.
        self._charged_names: set[str] = set()
        self._zip: zipfile.ZipFile | None = None
        if source.data.startswith(b"PK"):
            with error_context(source.name), report_damage("zip or NumPy"):
                self._zip = zipfile.ZipFile(io.BytesIO(source.data))
            members = self._zip.namelist()
        else:
            members = ["array.npy"]
        self.names = [name.removesuffix(".npy") for name in members if name.endswith(".npy")]
        self.member_count = len(members)

    def __getitem__(self, name: str) -> Array:
        if name not in self.names:
            raise InputError(f"the array {quote_for_message(name)} is missing")
        with report_damage("NumPy"):
            if self._zip is None:
                return _read_array(io.BytesIO(self._data), len(self._data), "the array")
            member = self._zip.getinfo(f"{name}.npy")
            if name not in self._charged_names:
                self._charged_names.add(name)
                self._budget.spend(member.file_size)
            with open_zip_member(self._zip, member) as stream:
                return _read_array(stream, member.file_size, f"the array {quote_for_message(name)}")

    def scalar(self, name: str) -> Any:
        """Return the one number or text in an array, or None if there is no such array."""
        if name not in self.names:
            return None
        array = self[name]
        if array.size != 1:
            return None
        with report_damage("NumPy"):
            value = array.item()
            return value.decode("latin-1") if isinstance(value, bytes) else value

    def integers(self, name: str) -> Array:
        """Return a flat array of integers, as int64."""
        return as_integers(self[name], name)

    def row_lengths(self, name: str, entries: int) -> Array:
        """Return the lengths of the rows into which a CSR `indptr` array cuts so many entries."""
        indptr = self.integers(name)
        spans_entries = indptr.size > 0 and indptr[0] == 0 and indptr[-1] == entries
        if not spans_entries or (indptr[1:] < indptr[:-1]).any():
            raise InputError(f"the array {quote_for_message(name)} must rise from 0 to {entries}")
        return np.diff(indptr)


def as_integers(array: Array, name: str) -> Array:
    """Return an array as int64, if it is flat and its entries are integers that fit."""
    if array.shape == (0,):
        # The dtype of an empty list says nothing: NumPy makes it float.
        return np.zeros(0, dtype=np.int64)
    if array.ndim != 1 or array.dtype.kind not in "iu" or array.max() >= _INT64_BOUND:
        raise InputError(
            f"the array {quote_for_message(name)} must be a flat list of 64-bit integers"
        )
    return array.astype(np.int64)


def _read_array(stream: IO[bytes], byte_count: int, subject: str) -> Array:
    """Read a .npy stream of so many bytes, once its header has proved harmless."""
    version = np.lib.format.read_magic(stream)
    if version == (1, 0):
        shape, _, dtype = np.lib.format.read_array_header_1_0(stream)
    else:
        shape, _, dtype = np.lib.format.read_array_header_2_0(stream)
    if dtype.hasobject:
        raise InputError(
            f"{subject} is a pickle, which could run code and is never opened; save dense arrays "
            "(np.savez(file, hx=hx.toarray(), hz=hz.toarray())) or use scipy.sparse.save_npz"
        )
    # Entries of no bytes would let an empty file declare any shape.
    declared_bytes = math.prod(shape) * max(1, dtype.itemsize)
    if declared_bytes != byte_count - stream.tell():
        raise InputError(f"{subject} does not have the size it declares; the file may be cut off")
    stream.seek(0)
    return np.lib.format.read_array(stream, allow_pickle=False)
