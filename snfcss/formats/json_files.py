"""Whatever a JSON object can hold: a saved extension, a leaderboard code, or matrices by name."""

import numpy as np

from snfcss._util.types import Array, Sparse
from snfcss._util.wording import quote_for_message
from snfcss.codes.binary import from_supports
from snfcss.codes.css import CSSCode
from snfcss.codes.extension import Extension
from snfcss.errors import InputError
from snfcss.formats import extension_json, leaderboard
from snfcss.formats.contents import named_matrices, stabilisers
from snfcss.formats.contents.named_matrices import OneSide
from snfcss.formats.contents.saved_extension import FORMAT
from snfcss.formats.files import json_object
from snfcss.formats.files.json_object import JsonObject
from snfcss.formats.files.source import Source, error_context

_STABILISER_KEYS = ("stabilizers", "stabilisers", "stabilizer_matrix")


def read(source: Source) -> CSSCode | Extension | OneSide | Sparse | Array:
    """Return what the object holds, which its keys tell."""
    document = json_object.parse(source)
    with error_context(source.name):
        if document.get("format") == FORMAT:
            return extension_json.read(document)
        if document.get("checks") is not None:
            return leaderboard.read(document)
        if any(named_matrices.name_of(side, document.keys) for side in "xz"):
            return _named_sides(document)
        key = next((key for key in _STABILISER_KEYS if document.get(key) is not None), None)
        if key is None:
            raise InputError(
                'the JSON has neither "hx" and "hz", nor "checks", as a leaderboard code has, '
                f'nor "format": "{FORMAT}"'
            )
        matrix = stabilisers.as_half(named_matrices.checked(_matrix(document, key), key))
        x_part, z_part = stabilisers.parts(matrix, "symplectic")
    return stabilisers.css_code(source, x_part, z_part)


def _named_sides(document: JsonObject) -> CSSCode | OneSide | Sparse | Array:
    content = named_matrices.read(document.keys, lambda key: _matrix(document, key), "")
    if not isinstance(content, CSSCode):
        return content
    # Rows of two column numbers can look like bits.
    if isinstance(n := document.get("n"), int) and n != content.n:
        raise InputError(f"n is {quote_for_message(n)}, but the matrices have {content.n} columns")
    name = document.get("name")
    return CSSCode(content.hx, content.hz, name=name) if isinstance(name, str) else content


def _matrix(document: JsonObject, key: str) -> object:
    """Return rows of bits as they are, and put CSR pieces together."""
    if not isinstance(value := document.get(key), dict):
        return value
    pieces = document.child(key)
    shape = pieces.integers("shape").tolist()
    indices = pieces.integers("indices")
    indptr = pieces.integers("indptr")
    if len(shape) != 2 or min(shape) < 0:
        raise InputError(
            f"{key}.shape must be the numbers of rows and columns, not {quote_for_message(shape)}"
        )
    if pieces.get("format") not in (None, "csr"):
        raise InputError(
            f'{key}.format is {quote_for_message(pieces.get("format"))}; only "csr" is read'
        )
    has_ends = indptr.size == shape[0] + 1 and indptr[0] == 0 and indptr[-1] == indices.size
    if not has_ends or (indptr[1:] < indptr[:-1]).any():
        raise InputError(
            f"{key}.indptr must rise from 0 to {indices.size}, with a step for each row"
        )
    matrix, order = from_supports(np.diff(indptr), indices, shape[1], key)
    if pieces.get("data") is not None:
        data = pieces.integers("data")
        if data.size != indices.size or not np.isin(data, (0, 1)).all():
            raise InputError(f"{key}.data must hold 0 or 1 for each of {key}.indices")
        matrix.data[:] = data[order]
    return matrix
