"""A saved extension as .npz: a JSON header, and CSR arrays for the two matrices.

`contents/saved_extension.py` has what this shares with the JSON form.
"""

import json
from typing import Any

import numpy as np

from snfcss._util.types import Array
from snfcss.codes.exponent_matrices import exponent_matrices
from snfcss.codes.extension import Extension
from snfcss.errors import InputError
from snfcss.formats.contents import saved_extension
from snfcss.formats.contents.numpy_archive import NumpyArchive, as_integers
from snfcss.formats.contents.saved_extension import SavedMatrix
from snfcss.formats.files.in_memory import bytes_written_by
from snfcss.formats.files.json_object import JsonObject

_MAX_BITS_FOR_INTEGERS = 63
"""Up to here an exponent fits int64. Beyond, it is a row of bytes, the least significant first."""


def read(archive: NumpyArchive) -> Extension:
    """Return the extension."""
    try:
        members = json.loads(archive.scalar("header"))
    except (TypeError, ValueError, RecursionError):
        members = None
    if not isinstance(members, dict):
        raise InputError("the array 'header' must hold a JSON object as text")
    header = JsonObject(members, "header.")
    saved_extension.check_version(header)
    return saved_extension.assemble(header, _read_side(archive, "x"), _read_side(archive, "z"))


def write(extension: Extension) -> list[bytes]:
    """Return the file."""
    header = saved_extension.header(extension)
    arrays: dict[str, Any] = {"format": header["format"], "header": json.dumps(header)}
    for key, matrix in zip("xz", exponent_matrices(extension), strict=True):
        arrays[f"{key}_indptr"] = matrix.support.indptr
        arrays[f"{key}_indices"] = matrix.support.indices
        arrays[f"{key}_exponents"] = _pack_exponents(matrix.exponents, matrix.size.modulus)
    return [bytes_written_by(np.savez_compressed, **arrays)]


def _read_side(archive: NumpyArchive, key: str) -> SavedMatrix:
    """Return the matrix whose arrays have names that begin with "x" or "z"."""
    columns = archive.integers(f"{key}_indices")
    exponents = archive[f"{key}_exponents"]
    if exponents.shape[:1] != columns.shape:
        raise InputError(f"{key}_exponents must have an entry for each of {key}_indices")
    exponents = _unpack_exponents(exponents, f"{key}_exponents")
    row_lengths = archive.row_lengths(f"{key}_indptr", columns.size)
    return SavedMatrix(row_lengths, columns, exponents)


def _pack_exponents(exponents: Array, modulus: int) -> Array:
    """Return the exponents in a small array that needs no pickle."""
    if modulus.bit_length() <= _MAX_BITS_FOR_INTEGERS:
        return exponents.astype(np.min_scalar_type(modulus))
    byte_count = (modulus.bit_length() + 7) // 8
    data = b"".join(exponent.to_bytes(byte_count, "little") for exponent in exponents.tolist())
    return np.frombuffer(data, dtype=np.uint8).reshape(exponents.size, byte_count)


def _unpack_exponents(packed: Array, name: str) -> Array:
    if packed.ndim == 2 and packed.dtype == np.uint8:
        exponents = [int.from_bytes(row.tobytes(), "little") for row in packed]
        return np.array(exponents, dtype=object)
    return as_integers(packed, name)
