"""MATLAB's .mat files, up to version 7, which Octave writes too.

SciPy reads them. Its compiled reader trusts the types and sizes in a file, and can crash on a
damaged one. So we unpack each matrix within the size limit, and check its tags first.

From version 5 on, a file is a header and then a series of elements. An element is a tag, which
gives its type and size, and then its data. A matrix is an element whose data are elements again.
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
    error_context,
    report_damage,
)

HOW_TO_SAVE = "save two plain variables, as in save('file', 'Hx', 'Hz')"

_HEADER_BYTES = 128
_BYTE_ORDER_FIELD = slice(_HEADER_BYTES - 4, _HEADER_BYTES)
_BYTE_ORDERS = {b"\0\1IM": "<", b"\1\0MI": ">"}
_TAG_BYTES = 8
_ALIGNMENT_BYTES = 8
_SMALL_TAG_BYTES = 4
"""A small element has a tag of half the usual length, and its data in the other half."""

# The types of elements and the classes of arrays, as "MAT-File Format" by MathWorks numbers them.
_MATRIX_TYPE = 14
_COMPRESSED_TYPE = 15
_NUMERIC_TYPES = {1, 2, 3, 4, 5, 6, 7, 9, 12, 13}
_SPARSE_CLASS = 5
_NUMERIC_CLASSES = range(_SPARSE_CLASS, 16)
# In the flags of an array.
_CLASS_MASK = 0xFF
_COMPLEX_FLAG = 0x800

_VERSION_4_HEADER_BYTES = 20
_VERSION_4_MAX_TYPE = 1052
"""The decimal digits are the byte order (to 1), a zero, the precision (to 5) and a kind (to 2)."""
_MAX_NAME_BYTES = 64
"""A variable's name has up to 63 characters, and then a zero byte."""


class _Element(NamedTuple):
    type: int
    data: memoryview


def recognises(source: Source) -> bool:
    """Whether the file begins with the text of version 5 or later, or as one of version 4."""
    # The text begins as "MATLAB 5.0 MAT-file" does.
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
        with report_damage("MATLAB"):
            if _is_version_4(data):
                variables = _load_variables(data)
            else:
                variables = _load_variables(_keep_numeric_matrices(data, source.budget))
        return named_matrices.read(_matrix_names(variables), variables.__getitem__, HOW_TO_SAVE)


def _load_variables(data: bytes) -> dict[str, Any]:
    """Have SciPy read the file. It leaves the indices of a sparse matrix for us to check."""
    from scipy.io import loadmat  # It is slow to import, and every binary file passes by here.

    variables: dict[str, Any] = loadmat(cast(Any, io.BytesIO(data)))
    for value in variables.values():
        if hasattr(value, "check_format"):
            value.check_format(full_check=True)
    return {name: value for name, value in variables.items() if not name.startswith("__")}


def _matrix_names(variables: dict[str, Any]) -> list[str]:
    """Return the names of the variables, but for single numbers such as n and k."""
    return [name for name, value in variables.items() if issparse(value) or np.size(value) != 1]


def _is_version_4(data: bytes) -> bool:
    """Version 4 has no mark: five integers, of which the last is the length of a name."""
    if len(data) <= _VERSION_4_HEADER_BYTES:
        return False
    for byte_order in "<>":
        matrix_type, _, _, complex_flag, name_bytes = struct.unpack_from(f"{byte_order}5I", data)
        has_valid_type = matrix_type <= _VERSION_4_MAX_TYPE and complex_flag in (0, 1)
        if has_valid_type and 1 < name_bytes <= _MAX_NAME_BYTES:
            name = data[_VERSION_4_HEADER_BYTES : _VERSION_4_HEADER_BYTES + name_bytes]
            return bool(name.find(b"\0") == name_bytes - 1)
    return False


def _keep_numeric_matrices(data: bytes, budget: SizeBudget) -> bytes:
    """Return the file with its numeric matrices alone, each of them checked and uncompressed."""
    byte_order = _BYTE_ORDERS[data[_BYTE_ORDER_FIELD]]
    pieces: list[bytes | memoryview] = [data[:_HEADER_BYTES]]
    for element in _elements(memoryview(data)[_HEADER_BYTES:], byte_order):
        if element.type == _COMPRESSED_TYPE:
            element = _decompress(element, byte_order, budget)
        if element.type == _MATRIX_TYPE and _is_numeric(element.data, byte_order):
            pieces.append(struct.pack(f"{byte_order}II", _MATRIX_TYPE, len(element.data)))
            pieces.append(element.data)
    return b"".join(pieces)


def _elements(data: memoryview, byte_order: str) -> Iterator[_Element]:
    """Yield the elements that follow one another."""
    offset = 0
    while offset < len(data):
        element_type, size = struct.unpack_from(f"{byte_order}II", data, offset)
        # A small element has its size in the upper 16 bits of its type.
        small_size, small_type = divmod(element_type, 1 << 16)
        if small_size:
            if small_size > _TAG_BYTES - _SMALL_TAG_BYTES:
                raise ValueError("a small element is too large")
            start = offset + _SMALL_TAG_BYTES
            yield _Element(small_type, data[start : start + small_size])
            offset += _TAG_BYTES
        else:
            start = offset + _TAG_BYTES
            if start + size > len(data):
                raise ValueError("an element is cut off")
            yield _Element(element_type, data[start : start + size])
            padding = 0 if element_type == _COMPRESSED_TYPE else -size % _ALIGNMENT_BYTES
            offset = start + size + padding


def _decompress(compressed: _Element, byte_order: str, budget: SizeBudget) -> _Element:
    """Return the one element inside. Its tag is unpacked first, to count the size that it gives."""
    tag = zlib.decompressobj().decompress(compressed.data[:PIECE_BYTES], _TAG_BYTES)
    _, size = struct.unpack(f"{byte_order}II", tag)
    budget.spend(size)
    decompressor = zlib.decompressobj()
    data = decompressor.decompress(compressed.data, _TAG_BYTES + size + _ALIGNMENT_BYTES)
    if not decompressor.eof:
        raise ValueError("an element is cut off, or longer than it says")
    (element,) = _elements(memoryview(data), byte_order)
    return element


def _is_numeric(matrix: memoryview, byte_order: str) -> bool:
    """Whether this is a dense or sparse array of numbers. If so, it must have all its parts."""
    if not matrix:
        return False
    parts = _elements(matrix, byte_order)
    flags, _ = struct.unpack(f"{byte_order}II", next(parts).data)
    array_class = flags & _CLASS_MASK
    if array_class not in _NUMERIC_CLASSES:
        return False
    _shape, _name, *numeric_parts = parts
    # A sparse array has row indices and column pointers before its values.
    expected_count = 3 if array_class == _SPARSE_CLASS else 1
    if flags & _COMPLEX_FLAG:
        expected_count += 1
    are_numeric = all(part.type in _NUMERIC_TYPES for part in numeric_parts)
    if len(numeric_parts) != expected_count or not are_numeric:
        raise ValueError("the parts of an array are wrong")
    return True
