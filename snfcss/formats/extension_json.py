"""A saved extension as JSON."""

import numpy as np

from snfcss._arguments import counted
from snfcss.codes.binary import by_row
from snfcss.codes.extension import Extension
from snfcss.errors import InputError
from snfcss.formats import json_object, saved_extension
from snfcss.formats.halves import halves
from snfcss.formats.json_object import JsonObject
from snfcss.formats.saved_extension import Side


def read(document: JsonObject) -> Extension:
    """Return the extension."""
    saved_extension.check_version(document)
    return saved_extension.assemble(document, _side(document, "x"), _side(document, "z"))


def write(extension: Extension) -> list[bytes]:
    """Return the file."""
    members = saved_extension.header(extension)
    for key, (h, exponents, *_) in zip("xz", halves(extension), strict=True):
        members[key] = {"supports": by_row(h, h.indices), "exponents": by_row(h, exponents)}
    return [json_object.write(members)]


def _side(document: JsonObject, key: str) -> Side:
    side = document.child(key)
    (lengths, columns), (counts, exponents) = side.rows("supports"), side.rows("exponents")
    if lengths.size != counts.size:
        rows = counted(lengths.size, "row")
        raise InputError(f"{key}.supports has {rows}, but {key}.exponents has {counts.size:,}")
    if (uneven := np.flatnonzero(lengths != counts)).size:
        row = uneven[0]
        found = f"{counted(lengths[row], 'column')}, but {counted(counts[row], 'exponent')}"
        raise InputError(f"{key}, row {row}: {found}")
    return Side(lengths, columns, exponents)
