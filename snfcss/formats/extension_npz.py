"""A saved extension as .npz: a JSON header, and CSR arrays for the two matrices."""

import json
from typing import Any

import numpy as np

from snfcss._util.types import Array
from snfcss.codes.exponent_matrices import exponent_matrices
from snfcss.codes.extension import Extension
from snfcss.errors import InputError
from snfcss.formats.contents import saved_extension
from snfcss.formats.contents.numpy_archive import Archive, as_integers, captured
from snfcss.formats.contents.saved_extension import Side
from snfcss.formats.files.json_object import JsonObject

_LARGEST_PLAIN_M = 63


def read(archive: Archive) -> Extension:
    """Return the extension."""
    try:
        members = json.loads(archive.scalar("header"))
    except (TypeError, ValueError, RecursionError):
        members = None
    if not isinstance(members, dict):
        raise InputError("the array 'header' must hold a JSON object as text")
    header = JsonObject(members, "header.")
    saved_extension.check_version(header)
    return saved_extension.assemble(header, _side(archive, "x"), _side(archive, "z"))


def write(extension: Extension) -> list[bytes]:
    """Return the file."""
    header = saved_extension.header(extension)
    arrays: dict[str, Any] = {"format": header["format"], "header": json.dumps(header)}
    for key, (h, exponents, *_) in zip("xz", exponent_matrices(extension), strict=True):
        arrays[f"{key}_indptr"], arrays[f"{key}_indices"] = h.indptr, h.indices
        arrays[f"{key}_exponents"] = _packed(exponents, extension.field.m)
    return [captured(np.savez_compressed, **arrays)]


def _packed(exponents: Array, m: int) -> Array:
    if m <= _LARGEST_PLAIN_M:
        return exponents.astype(np.min_scalar_type(2**m - 1))
    width = (m + 7) // 8
    data = b"".join(exponent.to_bytes(width, "little") for exponent in exponents.tolist())
    return np.frombuffer(data, dtype=np.uint8).reshape(exponents.size, width)


def _side(archive: Archive, key: str) -> Side:
    columns, exponents = archive.integers(f"{key}_indices"), archive[f"{key}_exponents"]
    if exponents.shape[:1] != columns.shape:
        raise InputError(f"{key}_exponents must have an entry for each of {key}_indices")
    if exponents.ndim == 2 and exponents.dtype == np.uint8:
        numbers = [int.from_bytes(row.tobytes(), "little") for row in exponents]
        exponents = np.array(numbers, dtype=object)
    else:
        exponents = as_integers(exponents, f"{key}_exponents")
    return Side(archive.row_lengths(f"{key}_indptr", columns.size), columns, exponents)
