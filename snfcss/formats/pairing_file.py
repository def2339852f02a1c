"""A saved pairing: a JSON list of pairs, an object with "pairs", or a saved extension."""

import os

import numpy as np

from snfcss._arguments import printable, shown
from snfcss.codes.css import CSSCode
from snfcss.errors import InputError
from snfcss.formats import json_object, numpy_archive
from snfcss.formats.json_object import JsonObject
from snfcss.formats.load import load_extension
from snfcss.formats.saved_extension import FORMAT
from snfcss.formats.source import Source, as_path, blaming
from snfcss.solutions import pairing


def load_pairing(source: str, code: CSSCode) -> pairing.PairingChoice:
    """Return the name of a pairing as it is, or the pairs that a file records for this code."""
    if source in pairing.NAMES:
        return source
    if not os.path.lexists(as_path(source)):
        names = ", ".join(pairing.NAMES)
        raise InputError(f"{printable(source)}: no such file, and no such pairing ({names})")
    file = Source(source)
    record = None if numpy_archive.recognises(file) else json_object.parse(file, list_key="pairs")
    if record is None or record.get("format") == FORMAT:
        if (extension := load_extension(source)).code != code:
            raise file.error(f"this is an extension of another code: {extension.code!r}")
        record = JsonObject(extension.provenance, "provenance.")
    with blaming(file.name):
        if record.get("n") not in (None, code.n):
            raise InputError(
                f"this describes a code with n = {shown(record.get('n'))}, not {code.n}"
            )
        if record.get("pairs") is None:
            raise InputError('no "pairs" are recorded here; `snfcss analyze --json` prints them')
        lengths, entries = record.rows("pairs")
        pairs = [pair.tolist() for pair in np.split(entries, np.cumsum(lengths))[:-1]]
        pairing.from_description(code._tanner, pairs)  # So that an error names the file.
    return pairs
