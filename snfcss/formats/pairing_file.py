"""A saved pairing: a JSON list of pairs, an object with "pairs", or a saved extension.

This is what `--pairing` takes. It holds no code, so it has no row in the table of formats.
"""

import os

import numpy as np

from snfcss._util.wording import escape_unprintable, quote_for_message
from snfcss.codes.css import CSSCode, tanner_graph
from snfcss.errors import InputError
from snfcss.formats.contents import numpy_archive, saved_extension
from snfcss.formats.files import json_object
from snfcss.formats.files.json_object import JsonObject
from snfcss.formats.files.source import Source, as_path, error_context
from snfcss.formats.load import load_files, require_extension
from snfcss.solutions import pairing


def load_pairing(name: str, code: CSSCode) -> pairing.PairingChoice:
    """Return the name of a pairing as it is, or the pairs that a file records for this code."""
    if name in pairing.NAMES:
        return name
    if not os.path.lexists(as_path(name)):
        known_names = ", ".join(pairing.NAMES)
        raise InputError(
            f"{escape_unprintable(name)}: no such file, and no such pairing ({known_names})"
        )
    source = Source(name)
    document = _object_with_pairs(name, source, code)
    with error_context(source.name):
        stated_n = document.get("n")
        if stated_n not in (None, code.n):
            raise InputError(
                f"this describes a code with n = {quote_for_message(stated_n)}, not {code.n}"
            )
        if document.get("pairs") is None:
            raise InputError('no "pairs" are recorded here; `snfcss analyze --json` prints them')
        lengths, entries = document.rows("pairs")
        # The split at the end of the last pair leaves an empty piece.
        pieces = np.split(entries, np.cumsum(lengths))[:-1]
        pairs = [piece.tolist() for piece in pieces]
        pairing.pairing_from_description(
            tanner_graph(code), pairs
        )  # So that an error names the file.
    return pairs


def _object_with_pairs(name: str, source: Source, code: CSSCode) -> JsonObject:
    """Return the file's JSON object or, if it is a saved extension of the code, its provenance."""
    if not numpy_archive.recognises(source):
        document = json_object.parse(source, list_key="pairs")
        if document.get("format") != saved_extension.FORMAT:
            return document
    extension = require_extension(load_files(name), name)
    if extension.code != code:
        raise source.error(f"this is an extension of another code: {extension.code!r}")
    return JsonObject(extension.provenance, "provenance.")
