"""The record of how an extension was made. docs/formats.md lists the keys that we write."""

import json
from collections.abc import Mapping
from typing import Any

import numpy as np

from snfcss._util.arguments import checked_integer
from snfcss._util.types import Seed
from snfcss._util.wording import quote_for_message
from snfcss._version import __version__
from snfcss.errors import InputError


def provenance_record(record: Mapping[str, object], seed: Seed = None) -> dict[str, object]:
    """Return the provenance of an extension of ours: the version, these facts, and the seed.

    A generator cannot be put on record, so the seed is left out unless it is a number.
    """
    provenance = {"snfcss": __version__, **record}
    if seed is not None and not isinstance(seed, np.random.Generator):
        provenance["seed"] = checked_integer(seed, "seed")
    return provenance


def after_change_of_polynomial(provenance: dict[str, Any], old_polynomial: int) -> dict[str, Any]:
    """Record the first polynomial, and drop what a search in qubits has said of the old image."""
    outdated = ("distance", "max_weight") if provenance.get("qubits") else ()
    kept = {key: value for key, value in provenance.items() if key not in outdated}
    return {"first_polynomial": old_polynomial} | kept


def provenance_as_json(provenance: Mapping[str, Any] | None) -> str:
    """Return the record as text, which proves that it can be saved, and keeps it from changing."""
    if not isinstance(provenance, Mapping | None):
        raise InputError(
            f"provenance must map names to values, not be {quote_for_message(provenance)}"
        )
    try:
        return json.dumps(dict(provenance or {}), allow_nan=False)
    except (TypeError, ValueError, RecursionError) as error:
        raise InputError(f"provenance must be JSON data: {error}") from None
