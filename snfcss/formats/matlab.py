"""MATLAB's .mat files, up to version 7, which Octave writes too.

SciPy reads them. Its compiled reader trusts the types and sizes in a file, and can crash on a
damaged one. So we unpack each matrix within the size limit, and check its tags first.
"""

import io
import struct
import zlib
from collections.abc import Iterator
from typing import Any, NamedTuple, cast

import numpy as np
from scipy.sparse import issparse

from snfcss._util.types import Array, Sparse
from snfcss.codes.css import CSSCode
from snfcss.errors import InputError
from snfcss.formats.contents import named_matrices
from snfcss.formats.contents.named_matrices import OneSide
from snfcss.formats.files.source import (
    PIECE_BYTES,
    SizeBudget,
    Source,
    damage_reported,
    error_context,
)

ADVICE = "save two plain variables, as in save('file', 'Hx', 'Hz')"

_HEADER_BYTES = 128
_BYTE_ORDERS = {b"\0\1IM": "<", b"\1\0MI": ">"}
# The types of elements and the classes of arrays, as "MAT-File Format" by MathWorks numbers them.
_MATRIX = 14
_COMPRESSED = 15
_NUMERIC_TYPES = {1, 2, 3, 4, 5, 6, 7, 9, 12, 13}
_SPARSE_CLASS = 5
_NUMERIC_CLASSES = range(_SPARSE_CLASS, 16)
_IS_COMPLEX = 0x800


class _Element(NamedTuple):
    type: int
    data: memoryview


def recognises(source: Source) -> bool:
    """Whether the file begins with the text of version 5 or later, or as one of version 4."""
    has_text = source.head.startswith(b"MATLAB ") and b"MAT-file" in source.head[:20]
    return has_text or _is_version_4(source.head)


def read(source: Source) -> CSSCode | OneSide | Sparse | Array:
    """Return the code in the variables Hx and Hz, or the file's one matrix."""
    data = source.data
    with error_context(source.name):
        if data.startswith(b"MATLAB 7.3"):
            raise InputError(
                "MATLAB's version 7.3 is not read; use save('file', 'Hx', 'Hz', '-v7')"
            )
        with damage_reported("MATLAB"):
            variables = _variables(data if _is_version_4(data) else _vetted(data, source.budget))
        return named_matrices.read(_candidates(variables), variables.__getitem__, ADVICE)


def _variables(data: bytes) -> dict[str, Any]:
    from scipy.io import loadmat  # It is slow to import, and every binary file passes by here.

    found: dict[str, Any] = loadmat(cast(Any, io.BytesIO(data)))
    for value in found.values():
        if hasattr(value, "check_format"):
            value.check_format(full_check=True)
    return {name: value for name, value in found.items() if not name.startswith("__")}


def _candidates(variables: dict[str, Any]) -> list[str]:
    """Leave out single numbers, such as n and k."""
    return [name for name, value in variables.items() if issparse(value) or np.size(value) != 1]


def _is_version_4(data: bytes) -> bool:
    """Version 4 has no mark: five integers, of which the last is the length of a name."""
    for order in "<>" if len(data) > 20 else "":
        kind, _, _, is_complex, length = struct.unpack_from(f"{order}5I", data)
        if kind < 1053 and is_complex < 2 and 1 < length <= 64:
            return bool(data[20 : 20 + length].find(b"\0") == length - 1)
    return False


def _vetted(data: bytes, budget: SizeBudget) -> bytes:
    """Return the file with its numeric matrices alone, none of them compressed."""
    order = _BYTE_ORDERS[data[_HEADER_BYTES - 4 : _HEADER_BYTES]]
    kept: list[bytes | memoryview] = [data[:_HEADER_BYTES]]
    for element in _elements(memoryview(data)[_HEADER_BYTES:], order):
        if element.type == _COMPRESSED:
            (element,) = _elements(memoryview(_inflated(element.data, order, budget)), order)
        if element.type == _MATRIX and _is_numeric(element.data, order):
            kept += [struct.pack(f"{order}II", _MATRIX, len(element.data)), element.data]
    return b"".join(kept)


def _elements(data: memoryview, order: str) -> Iterator[_Element]:
    """Yield the elements that follow one another. One of up to four bytes lies inside its tag."""
    start = 0
    while start < len(data):
        type, size = struct.unpack_from(f"{order}II", data, start)
        if small_size := type >> 16:
            if small_size > 4:
                raise ValueError("a small element is too large")
            yield _Element(type & 0xFFFF, data[start + 4 : start + 4 + small_size])
            start += 8
            continue
        if start + 8 + size > len(data):
            raise ValueError("an element is cut off")
        yield _Element(type, data[start + 8 : start + 8 + size])
        start += 8 + size + (0 if type == _COMPRESSED else -size % 8)


def _inflated(data: memoryview, order: str, budget: SizeBudget) -> bytes:
    """Unpack an element, whose own tag says how large it is."""
    _, size = struct.unpack(f"{order}II", zlib.decompressobj().decompress(data[:PIECE_BYTES], 8))
    budget.spend(size)
    unpacker = zlib.decompressobj()
    element = unpacker.decompress(data, size + 16)
    if not unpacker.eof:
        raise ValueError("an element is cut off, or longer than it says")
    return element


def _is_numeric(matrix: memoryview, order: str) -> bool:
    """Whether this is a dense or sparse array of numbers. If so, it has all its parts."""
    if not matrix:
        return False
    parts = _elements(matrix, order)
    flags, _ = struct.unpack(f"{order}II", next(parts).data)
    if flags & 0xFF not in _NUMERIC_CLASSES:
        return False
    _, _, *numbers = parts  # The shape and the name come first.
    expected = (3 if flags & 0xFF == _SPARSE_CLASS else 1) + bool(flags & _IS_COMPLEX)
    if len(numbers) != expected or any(part.type not in _NUMERIC_TYPES for part in numbers):
        raise ValueError("the parts of an array are wrong")
    return True
