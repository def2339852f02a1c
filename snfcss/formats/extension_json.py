"""A saved extension as JSON: the header, and the supports and exponents of each matrix by rows.

`contents/saved_extension.py` has what this shares with the .npz form.
"""

import numpy as np

from snfcss._util.wording import count_with_noun
from snfcss.codes.binary import values_by_row
from snfcss.codes.exponent_matrices import exponent_matrices
from snfcss.codes.extension import Extension
from snfcss.errors import InputError
from snfcss.formats.contents import saved_extension
from snfcss.formats.contents.saved_extension import SavedMatrix
from snfcss.formats.files import json_object
from snfcss.formats.files.json_object import JsonObject


def read(document: JsonObject) -> Extension:
    """Return the extension."""
    saved_extension.check_version(document)
    return saved_extension.assemble(document, _read_side(document, "x"), _read_side(document, "z"))


def write(extension: Extension) -> list[bytes]:
    """Return the file."""
    members = saved_extension.header(extension)
    for key, matrix in zip("xz", exponent_matrices(extension), strict=True):
        support = matrix.support
        members[key] = {
            "supports": values_by_row(support, support.indices),
            "exponents": values_by_row(support, matrix.exponents),
        }
    return [json_object.to_bytes(members)]


def _read_side(document: JsonObject, key: str) -> SavedMatrix:
    """Return the matrix under "x" or "z", if its supports and exponents have the same shape."""
    side = document.child(key)
    column_counts, columns = side.rows("supports")
    exponent_counts, exponents = side.rows("exponents")
    if column_counts.size != exponent_counts.size:
        raise InputError(
            f"{key}.supports has {count_with_noun(column_counts.size, 'row')}, "
            f"but {key}.exponents has {exponent_counts.size:,}"
        )
    wrong_rows = np.flatnonzero(column_counts != exponent_counts)
    if wrong_rows.size:
        row = wrong_rows[0]
        raise InputError(
            f"{key}, row {row}: {count_with_noun(column_counts[row], 'column')}, "
            f"but {count_with_noun(exponent_counts[row], 'exponent')}"
        )
    return SavedMatrix(column_counts, columns, exponents)
