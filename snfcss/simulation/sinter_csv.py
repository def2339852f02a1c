"""One row of sinter's CSV, written from an `ErrorRate` and parsed back into one.

A row holds the counts of some shots, and the rows of one experiment add up. docs/formats.md
specifies the cells, under "Error rates". `sinter_reader.py` finds the rows in a file.
"""

import csv
import io
import json
import re
from types import UnionType
from typing import Any

from snfcss._util.arguments import checked_integer
from snfcss._util.wording import quote_for_message
from snfcss.errors import InputError
from snfcss.formats.files.source import Source
from snfcss.simulation import shot_ranges
from snfcss.simulation.counts import Counts, with_counts
from snfcss.simulation.digests import DECODER_NAMES, canonical_json
from snfcss.simulation.rates import ErrorRate
from snfcss.simulation.shot_ranges import RowShots

HEADER = "shots,errors,discards,seconds,decoder,strong_id,json_metadata,custom_counts"
COLUMNS = HEADER.split(",")

MAX_COUNT = 2**62
"""The largest count in a row. No run reaches it, and it fits a signed integer of 64 bits."""

# A header lies within so many bytes, even with padded or extra columns, or in UTF-16.
_HEADER_BYTES = 500


def is_sinter_csv(source: Source) -> bool:
    """Whether a file begins as sinter's CSV does: its first line of text has `strong_id`."""
    # Without its zero bytes, a header in UTF-16 reads as ASCII.
    beginning = source.data[:_HEADER_BYTES].replace(b"\0", b"")
    return re.match(rb"\s*.*strong_id", beginning, re.IGNORECASE) is not None


def format_row(rate: ErrorRate, strong_id: str, range_counts: dict[str, int]) -> str:
    """Return one row, with its line end. `range_counts` say which shots it holds."""
    metadata = {
        "name": rate.name,
        "digest": rate.digest,
        "n": rate.n,
        "m": rate.m,
        "k": rate.k,
        "qubits": rate.qubits,
        "max_iterations": rate.max_iterations,
        "p": rate.p,
    }
    custom_counts = {"detected": rate.detected, "undetected": rate.undetected} | range_counts
    cells = {
        "shots": rate.shots,
        "errors": rate.errors,
        "discards": 0,
        "seconds": f"{rate.seconds:.3f}",
        "decoder": DECODER_NAMES[rate.post_processing],
        "strong_id": strong_id,
        "json_metadata": canonical_json(metadata),
        "custom_counts": canonical_json(custom_counts),
    }
    text = io.StringIO()
    csv.DictWriter(text, COLUMNS, lineterminator="\n").writerow(cells)
    return text.getvalue()


def parse_row(cells: dict[str, str], place: str) -> tuple[ErrorRate, RowShots]:
    """Return the rate in a row of one of our decoders, and which shots it holds.

    Args:
        cells: The text under each column's name.
        place: The file and the line, for later messages about repeated shots.

    Raises:
        InputError: If a cell is invalid, or the counts contradict each other.
    """
    custom_counts = _json_cell(cells, "custom_counts", dict)
    shots = _count_cell(cells, "shots")
    errors = _count_cell(cells, "errors")
    detected = checked_integer(custom_counts.get("detected", 0), "detected", least=0)
    undetected = checked_integer(custom_counts.get("undetected", 0), "undetected", least=0)
    ranges = shot_ranges.from_custom_counts(custom_counts)

    unrecorded = shots - sum(shot_range.size for shot_range in ranges)
    unclassified = errors - detected - undetected
    # Shots whose custom counts sinter has stripped show neither their seed nor how they failed.
    # A row with custom counts but no range has not been stripped, and must classify every failure.
    max_unclassified = unrecorded if ranges or not custom_counts else 0
    counts_agree = errors <= shots and unrecorded >= 0 and 0 <= unclassified <= max_unclassified
    if not counts_agree or _json_cell(cells, "discards", int) != 0:
        raise InputError("the shots, errors, discards and custom_counts do not agree")

    seconds = _json_cell(cells, "seconds", int | float)
    if not 0 <= seconds < MAX_COUNT:
        raise InputError(
            f"seconds must be at least 0 and below 2^62, not {quote_for_message(seconds)}"
        )
    counts = Counts(
        shots=shots,
        detected=detected,
        undetected=undetected,
        unclassified=unclassified,
        seconds=float(seconds),
    )
    return with_counts(_parse_experiment(cells), counts), RowShots(place, ranges, unrecorded)


def _parse_experiment(cells: dict[str, str]) -> ErrorRate:
    """Return a rate with no shots, for the code, the decoder and the p of a row."""
    metadata = _json_cell(cells, "json_metadata", dict)

    def integer(key: str, *, least: int, most: int = MAX_COUNT) -> int:
        return checked_integer(metadata.get(key), f"the metadata's {key}", least=least, most=most)

    n = integer("n", least=1)
    m = integer("m", least=1)
    max_iterations = integer("max_iterations", least=1)
    p = metadata.get("p")
    if not (isinstance(p, int | float) and 0 <= p < 1):
        raise InputError(f"the metadata's p must be a probability, not {quote_for_message(p)}")
    return ErrorRate(
        name=str(metadata.get("name", "")),
        digest=str(metadata.get("digest", "")),
        n=n,
        m=m,
        k=integer("k", least=0, most=n),
        max_iterations=max_iterations,
        post_processing=cells["decoder"] == DECODER_NAMES[True],
        p=float(p),
    )


def _count_cell(cells: dict[str, str], column: str) -> int:
    return checked_integer(_json_cell(cells, column, int), column, least=0, most=MAX_COUNT)


def _json_cell(cells: dict[str, str], column: str, expected_type: type | UnionType) -> Any:
    """Return the value of a cell that holds JSON. An empty cell is an empty object."""
    try:
        value = json.loads(cells[column] or "{}")
    except (ValueError, RecursionError):
        value = None
    if not isinstance(value, expected_type):
        descriptions: dict[object, str] = {dict: "a JSON object", int: "an integer"}
        expected = descriptions.get(expected_type, "a number")
        raise InputError(f"{column} must be {expected}, not {quote_for_message(cells[column])}")
    return value
