"""A saved extension as JSON."""

import numpy as np

from snfcss._util.wording import count_with_noun
from snfcss.codes.binary import by_row
from snfcss.codes.exponent_matrices import exponent_matrices
from snfcss.codes.extension import Extension
from snfcss.errors import InputError
from snfcss.formats.contents import saved_extension
from snfcss.formats.contents.saved_extension import Side
from snfcss.formats.files import json_object
from snfcss.formats.files.json_object import JsonObject


def read(document: JsonObject) -> Extension:
    """Return the extension."""
    saved_extension.check_version(document)
    return saved_extension.assemble(document, _side(document, "x"), _side(document, "z"))


def write(extension: Extension) -> list[bytes]:
    """Return the file."""
    members = saved_extension.header(extension)
    for key, (h, exponents, *_) in zip("xz", exponent_matrices(extension), strict=True):
        members[key] = {"supports": by_row(h, h.indices), "exponents": by_row(h, exponents)}
    return [json_object.write(members)]


def _side(document: JsonObject, key: str) -> Side:
    side = document.child(key)
    (lengths, columns), (counts, exponents) = side.rows("supports"), side.rows("exponents")
    if lengths.size != counts.size:
        rows = count_with_noun(lengths.size, "row")
        raise InputError(f"{key}.supports has {rows}, but {key}.exponents has {counts.size:,}")
    if (uneven := np.flatnonzero(lengths != counts)).size:
        row = uneven[0]
        found = f"{count_with_noun(lengths[row], 'column')}, but {count_with_noun(counts[row], 'exponent')}"
        raise InputError(f"{key}, row {row}: {found}")
    return Side(lengths, columns, exponents)
