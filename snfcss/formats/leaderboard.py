"""The JSON of the qLDPC challenge leaderboard: `n`, and supports in `checks.X` and `checks.Z`."""

from snfcss.codes.binary import by_row, from_supports
from snfcss.codes.css import CSSCode
from snfcss.formats.files import json_object
from snfcss.formats.files.json_object import JsonObject


def read(document: JsonObject) -> CSSCode:
    """Return the code. Of the keys that describe it, only `name` is kept."""
    checks, n, name = document.child("checks"), document.integer("n"), document.get("name")
    hx, hz = (from_supports(*checks.rows(side), n, f"checks.{side}")[0] for side in "XZ")
    return CSSCode(hx, hz, name=name if isinstance(name, str) else None)


def write(code: CSSCode) -> list[bytes]:
    """Return the file. The leaderboard's other keys describe the code, and are its author's."""
    name = {} if code.name is None else {"name": code.name}
    checks = {"X": by_row(code.hx, code.hx.indices), "Z": by_row(code.hz, code.hz.indices)}
    return [json_object.write({**name, "n": code.n, "checks": checks})]
