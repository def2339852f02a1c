"""What the JSON and the .npz form of a saved extension share. docs/formats.md specifies both."""

from typing import Any, NamedTuple

import numpy as np

from snfcss._util.types import Array
from snfcss._util.wording import quote_for_message
from snfcss._version import __version__
from snfcss.codes.binary import matrix_from_supports
from snfcss.codes.css import CSSCode
from snfcss.codes.extension import Extension
from snfcss.errors import InputError
from snfcss.field.field import Field
from snfcss.formats.files.json_object import JsonObject

FORMAT = "snfcss-extension"
VERSION = 2
"""The latest. It names the field by q, where version 1 has the m of GF(2^m)."""


class SavedMatrix(NamedTuple):
    """H_Γ or H_Δ as a file holds it: row after row, and in any order within a row."""

    lengths: Array
    """The number of entries in each row."""
    columns: Array
    """The column of each entry."""
    exponents: Array
    """The exponent of each entry."""


def header(extension: Extension) -> dict[str, Any]:
    """Return everything but the matrices, in the order in which it is written."""
    field = extension.field
    # The first release reads only version 1, so that is written wherever it is enough.
    is_version_1 = field.characteristic == 2
    members: dict[str, Any] = {
        "format": FORMAT,
        **({"version": 1, "m": field.m} if is_version_1 else {"version": 2, "q": field.order}),
        "polynomial": field.polynomial,
        "n": extension.code.n,
    }
    if extension.code.name is not None:
        members["name"] = extension.code.name
    members["provenance"] = extension.provenance
    return members


def check_version(document: JsonObject) -> None:
    """Refuse a later version, before reading anything whose meaning it may have changed."""
    version = document.integer("version")
    if version > VERSION:
        raise InputError(
            f"this is {FORMAT} version {quote_for_message(version)}, "
            f"but snfcss {__version__} reads up to version {VERSION}; upgrade snfcss"
        )


def assemble(document: JsonObject, x: SavedMatrix, z: SavedMatrix) -> Extension:
    """Build the extension from its header and its two matrices. `Extension` checks it."""
    size_key = "q" if document.integer("version") == 2 else "m"
    field = Field(
        **{size_key: document.integer(size_key)}, polynomial=document.integer("polynomial")
    )
    n = document.integer("n")
    hx, x_order = matrix_from_supports(x.lengths, x.columns, n, "x.supports")
    hz, z_order = matrix_from_supports(z.lengths, z.columns, n, "z.supports")
    code = CSSCode(hx, hz, name=document.get("name"))
    exponents = np.concatenate([x.exponents[x_order], z.exponents[z_order]])
    return Extension(code, field, exponents, provenance=document.get("provenance"))
