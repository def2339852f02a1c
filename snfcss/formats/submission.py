"""A submission to the qLDPC challenge leaderboard: the JSON of `leaderboard.py`, with its claims.

The keys and the limits are those of the leaderboard's `code.schema.json`, version 0.1. The
distances are given to us, since a format does no search.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from snfcss.codes.css import CSSCode
from snfcss.errors import InputError
from snfcss.formats import leaderboard
from snfcss.formats.files import json_object

_MOST_QUBITS = 700
_MOST_CHECKS = 10_000
_MOST_WEIGHT = 32


class TypeDistance(NamedTuple):
    """A lower bound on the weight of the logical operators of one type, and the lightest known."""

    lower: int
    witness: tuple[int, ...]


class Claims(NamedTuple):
    """What a submission says of a code, beside its checks."""

    authors: list[str]
    construction: str
    references: list[str]
    find_distances: Callable[[CSSCode], list[TypeDistance]]
    """Gives the X-type and the Z-type distance. It is called only if the code can be submitted."""


def write(code: CSSCode, claims: Claims | None = None) -> list[bytes]:
    """Return the file, or say why the leaderboard cannot hold this code."""
    if claims is None:
        raise InputError(
            "a submission to the leaderboard names its authors, so it is written by "
            "`snfcss convert --to leaderboard --author NAME`"
        )
    _check_fits_schema(code)
    by_type = dict(zip("XZ", claims.find_distances(code), strict=True))
    lower = min(found.lower for found in by_type.values())
    upper = min(len(found.witness) for found in by_type.values())
    provenance: dict[str, Any] = {"authors": claims.authors, "construction": claims.construction}
    if claims.references:
        provenance["references"] = claims.references
    if lower > 1:
        provenance["notes"] = (
            f"An exhaustive search found no logical operator lighter than {lower}."
        )
    members = {
        "schema_version": "0.1",
        "name": f"[[{code.n},{code.k},{'' if lower == upper else '<='}{upper}]]",
        "code_type": "CSS",
        "n": code.n,
        "k": code.k,
        "checks": leaderboard.checks_of(code),
        "distance": {"d": upper, **{name: _side(found) for name, found in by_type.items()}},
        "provenance": provenance,
    }
    return [json_object.to_bytes(members)]


def _side(found: TypeDistance) -> dict[str, Any]:
    weight = len(found.witness)
    confidence = "exact" if found.lower == weight else "upper_bound"
    return {"value": weight, "confidence": confidence, "witness": list(found.witness)}


def _check_fits_schema(code: CSSCode) -> None:
    if code.n > _MOST_QUBITS:
        raise InputError(f"the leaderboard takes at most {_MOST_QUBITS} qubits, not {code.n:,}")
    for side, matrix in zip("XZ", (code.hx, code.hz), strict=True):
        weights = np.diff(matrix.indptr)
        if weights.size > _MOST_CHECKS:
            raise InputError(
                f"the leaderboard takes at most {_MOST_CHECKS:,} {side} checks, "
                f"not {weights.size:,}"
            )
        for row in np.flatnonzero((weights < 1) | (weights > _MOST_WEIGHT))[:1]:
            raise InputError(
                f"{side} check {row} has weight {weights[row]}, "
                f"but the leaderboard takes weights from 1 to {_MOST_WEIGHT}"
            )
    if code.k == 0:
        raise InputError("the leaderboard takes only codes with k ≥ 1, and this one has k = 0")
