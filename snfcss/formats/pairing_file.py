"""A saved pairing: a JSON list of pairs, an object with "pairs", or a saved extension."""

import os

import numpy as np

from snfcss._util.wording import escape_unprintable, quote_for_message
from snfcss.codes.css import CSSCode, tanner_graph
from snfcss.errors import InputError
from snfcss.formats.contents import numpy_archive
from snfcss.formats.contents.saved_extension import FORMAT
from snfcss.formats.files import json_object
from snfcss.formats.files.json_object import JsonObject
from snfcss.formats.files.source import Source, as_path, error_context
from snfcss.formats.load import load_files, require_extension
from snfcss.solutions import pairing


def load_pairing(source: str, code: CSSCode) -> pairing.PairingChoice:
    """Return the name of a pairing as it is, or the pairs that a file records for this code."""
    if source in pairing.NAMES:
        return source
    if not os.path.lexists(as_path(source)):
        names = ", ".join(pairing.NAMES)
        raise InputError(
            f"{escape_unprintable(source)}: no such file, and no such pairing ({names})"
        )
    file = Source(source)
    record = None if numpy_archive.recognises(file) else json_object.parse(file, list_key="pairs")
    if record is None or record.get("format") == FORMAT:
        extension = require_extension(load_files(source, None, None, None), source)
        if extension.code != code:
            raise file.error(f"this is an extension of another code: {extension.code!r}")
        record = JsonObject(extension.provenance, "provenance.")
    with error_context(file.name):
        if record.get("n") not in (None, code.n):
            raise InputError(
                f"this describes a code with n = {quote_for_message(record.get('n'))}, not {code.n}"
            )
        if record.get("pairs") is None:
            raise InputError('no "pairs" are recorded here; `snfcss analyze --json` prints them')
        lengths, entries = record.rows("pairs")
        pairs = [pair.tolist() for pair in np.split(entries, np.cumsum(lengths))[:-1]]
        pairing.from_description(tanner_graph(code), pairs)  # So that an error names the file.
    return pairs
