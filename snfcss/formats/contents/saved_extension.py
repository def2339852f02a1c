"""What the JSON and the .npz form of a saved extension share. docs/formats.md specifies both."""

from typing import Any, NamedTuple

import numpy as np

from snfcss._util.types import Array
from snfcss._util.wording import quote_for_message
from snfcss._version import __version__
from snfcss.codes.binary import from_supports
from snfcss.codes.css import CSSCode
from snfcss.codes.extension import Extension
from snfcss.errors import InputError
from snfcss.field.field import Field
from snfcss.formats.files.json_object import JsonObject

FORMAT = "snfcss-extension"
VERSION = 1


class Side(NamedTuple):
    """One matrix: the length of each row, and a column and an exponent for each entry."""

    lengths: Array
    columns: Array
    exponents: Array


def header(extension: Extension) -> dict[str, Any]:
    """Return everything but the matrices."""
    field, code = extension.field, extension.code
    name = {} if code.name is None else {"name": code.name}
    sizes = {"m": field.m, "polynomial": field.polynomial, "n": code.n}
    return {
        "format": FORMAT,
        "version": VERSION,
        **sizes,
        **name,
        "provenance": extension.provenance,
    }


def check_version(document: JsonObject) -> None:
    """Refuse a later version, before reading anything whose meaning it may have changed."""
    if (version := document.integer("version")) > VERSION:
        raise InputError(
            f"this is {FORMAT} version {quote_for_message(version)}, but snfcss {__version__} reads up to "
            f"version {VERSION}; upgrade snfcss"
        )


def assemble(document: JsonObject, x: Side, z: Side) -> Extension:
    """Build the extension, which checks it."""
    field = Field(document.integer("m"), document.integer("polynomial"))
    n = document.integer("n")
    hx, x_order = from_supports(x.lengths, x.columns, n, "x.supports")
    hz, z_order = from_supports(z.lengths, z.columns, n, "z.supports")
    return Extension(
        CSSCode(hx, hz, name=document.get("name")),
        field,
        np.concatenate([x.exponents[x_order], z.exponents[z_order]]),
        provenance=document.get("provenance"),
    )
