"""The JSON of the qLDPC challenge leaderboard: `n`, and supports in `checks.X` and `checks.Z`."""

from typing import Any

from snfcss._util.types import Sparse
from snfcss.codes.binary import matrix_from_supports, values_by_row
from snfcss.codes.css import CSSCode
from snfcss.formats.files import json_object
from snfcss.formats.files.json_object import JsonObject


def read(document: JsonObject) -> CSSCode:
    """Return the code. Of the keys that describe it, only `name` is kept."""
    checks = document.child("checks")
    n = document.integer("n")
    name = document.get("name")
    hx = _read_matrix(checks, "X", n)
    hz = _read_matrix(checks, "Z", n)
    return CSSCode(hx, hz, name=name if isinstance(name, str) else None)


def write(code: CSSCode) -> list[bytes]:
    """Return the file. `submission.py` adds the keys that describe the code."""
    members: dict[str, Any] = {}
    if code.name is not None:
        members["name"] = code.name
    members["n"] = code.n
    members["checks"] = checks_of(code)
    return [json_object.to_bytes(members)]


def checks_of(code: CSSCode) -> dict[str, list[list[int]]]:
    """Return the value of the key `checks`."""
    return {
        "X": values_by_row(code.hx, code.hx.indices),
        "Z": values_by_row(code.hz, code.hz.indices),
    }


def _read_matrix(checks: JsonObject, side: str, n: int) -> Sparse:
    row_lengths, columns = checks.rows(side)
    matrix, _ = matrix_from_supports(row_lengths, columns, n, f"checks.{side}")
    return matrix
