"""Whatever a JSON object can hold: a saved extension, a leaderboard code, or matrices by name.

The first two have modules of their own. A matrix by name is H_X, H_Z or the stabiliser matrix
(X | Z), given as a list of rows or as an object with CSR pieces.
"""

import numpy as np

from snfcss._util.types import Array, Sparse
from snfcss._util.wording import quote_for_message
from snfcss.codes.binary import matrix_from_supports
from snfcss.codes.css import CSSCode
from snfcss.codes.extension import Extension
from snfcss.errors import InputError
from snfcss.formats import extension_json, leaderboard
from snfcss.formats.contents import named_matrices, saved_extension, stabilisers
from snfcss.formats.contents.named_matrices import OneSide
from snfcss.formats.files import json_object
from snfcss.formats.files.json_object import JsonObject
from snfcss.formats.files.source import Source, error_context

_STABILISER_KEYS = ("stabilizers", "stabilisers", "stabilizer_matrix")


def read(source: Source) -> CSSCode | Extension | OneSide | Sparse | Array:
    """Return what the object holds, which its keys tell."""
    document = json_object.parse(source)
    with error_context(source.name):
        if document.get("format") == saved_extension.FORMAT:
            return extension_json.read(document)
        if document.get("checks") is not None:
            return leaderboard.read(document)
        if any(named_matrices.name_of_side(side, document.keys) for side in "xz"):
            return _read_named_sides(document)
        key = next((key for key in _STABILISER_KEYS if document.get(key) is not None), None)
        if key is None:
            raise InputError(
                'the JSON has neither "hx" and "hz", nor "checks", as a leaderboard code has, '
                f'nor "format": "{saved_extension.FORMAT}"'
            )
        matrix = stabilisers.as_exponent_matrix(
            named_matrices.check_bits(_read_matrix(document, key), key)
        )
        x_part, z_part = stabilisers.split_x_and_z(matrix, "symplectic")
    return stabilisers.code_from_parts(source, x_part, z_part)


def _read_named_sides(document: JsonObject) -> CSSCode | OneSide | Sparse | Array:
    """Return the code in "hx" and "hz", or the one of them that is there."""
    no_advice = ""  # Advice is for a file in which neither side is named.
    content = named_matrices.read(document.keys, lambda key: _read_matrix(document, key), no_advice)
    if not isinstance(content, CSSCode):
        return content
    # Rows of two column numbers can look like bits, and only n shows that they are not.
    n = document.get("n")
    if isinstance(n, int) and n != content.n:
        raise InputError(f"n is {quote_for_message(n)}, but the matrices have {content.n} columns")
    name = document.get("name")
    return CSSCode(content.hx, content.hz, name=name) if isinstance(name, str) else content


def _read_matrix(document: JsonObject, key: str) -> object:
    """Put CSR pieces together. Return any other value as it is, for the caller to check."""
    value = document.get(key)
    return _assemble_csr(document.child(key), key) if isinstance(value, dict) else value


def _assemble_csr(pieces: JsonObject, key: str) -> Sparse:
    """Return the matrix with this shape, indices and indptr. Without "data", its entries are 1."""
    shape = pieces.integers("shape").tolist()
    indices = pieces.integers("indices")
    indptr = pieces.integers("indptr")
    if len(shape) != 2 or min(shape) < 0:
        raise InputError(
            f"{key}.shape must be the numbers of rows and columns, not {quote_for_message(shape)}"
        )
    height, width = shape
    layout = pieces.get("format")
    if layout not in (None, "csr"):
        raise InputError(f'{key}.format is {quote_for_message(layout)}; only "csr" is read')
    spans_indices = indptr.size == height + 1 and indptr[0] == 0 and indptr[-1] == indices.size
    if not spans_indices or (indptr[1:] < indptr[:-1]).any():
        raise InputError(
            f"{key}.indptr must rise from 0 to {indices.size}, with a step for each row"
        )
    matrix, order = matrix_from_supports(np.diff(indptr), indices, width, key)
    if pieces.get("data") is not None:
        data = pieces.integers("data")
        if data.size != indices.size or not np.isin(data, (0, 1)).all():
            raise InputError(f"{key}.data must hold 0 or 1 for each of {key}.indices")
        matrix.data[:] = data[order]
    return matrix
