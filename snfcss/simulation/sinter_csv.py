"""sinter's CSV: rows of counts, which add up. docs/formats.md has our rows."""

import csv
import hashlib
import io
import json
import re
from typing import Any, NamedTuple

from snfcss._util.arguments import checked_integer
from snfcss._util.wording import count_with_noun, quote_for_message
from snfcss.codes.binary import by_row
from snfcss.codes.exponent_matrices import exponent_matrices
from snfcss.codes.extension import Extension
from snfcss.errors import InputError
from snfcss.formats.files.source import Source, error_context
from snfcss.simulation import shot_ranges
from snfcss.simulation.rates import ErrorRate

HEADER = "shots,errors,discards,seconds,decoder,strong_id,json_metadata,custom_counts"

_COLUMNS = HEADER.split(",")
LAYOUT = ",", _COLUMNS
# A decoder that gives other counts needs new names, so that its shots are not added to these.
_DECODERS = {False: "snfcss-bp", True: "snfcss-bp-osd0"}
_KINDS = ("detected", "undetected")
_BEGINNINGS = r"\d+", r"\d*", r"\d*", r"[\d.]*", r"\S*", r"\S*", r"(\{.*)?", r"(\{.*)?"
_MOST = 2**62


class Row(NamedTuple):
    """One of our rows."""

    file: str
    """Its file. Below a second header, that is the part which was once another file."""
    strong_id: str
    rate: ErrorRate
    record: shot_ranges.Record

    @property
    def experiment(self) -> str:
        """What the rows that add up have in common."""
        return experiment_id(self.rate) if self.rate.digest else self.strong_id


def is_table(source: Source) -> bool:
    """Whether a file begins as sinter's CSV does."""
    return re.match(rb"(?i)\s*.*strong_id", source.data[:500].replace(b"\0", b"")) is not None


def digest_of(extension: Extension) -> str:
    """Return the digest of the matrices and the field. Stored runs are found by it."""
    code, field = extension.code, extension.field
    record = {
        name: {"supports": by_row(h, h.indices), "exponents": by_row(h, exponents)}
        for name, (h, exponents, *_) in zip("xz", exponent_matrices(extension), strict=True)
    }
    return _sha256(record | {"m": field.m, "n": code.n, "polynomial": field.polynomial})


def experiment_id(rate: ErrorRate) -> str:
    """Return the digest of all that decides a rate: code, channel and decoder."""
    return _sha256(_experiment(rate))


def new_strong_id(rate: ErrorRate) -> str:
    """Return the id for a new series of rows. It covers the name: sinter allows an id only one."""
    return _sha256(_experiment(rate) | {"name": rate.name})


def row_text(rate: ErrorRate, strong_id: str, shot_counts: dict[str, int]) -> str:
    """Return one row, with its line end. `shot_counts` say which shots it holds."""
    names = "name", "digest", "n", "m", "k", "qubits", "max_iterations", "p"
    metadata = {key: getattr(rate, key) for key in names}
    counts = {kind: getattr(rate, kind) for kind in _KINDS} | shot_counts
    cells = rate.shots, rate.errors, 0, f"{rate.seconds:.3f}", _DECODERS[rate.post_processing]
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow([*cells, strong_id, _compact(metadata), _compact(counts)])
    return text.getvalue()


class Table:
    """Our rows in a file. `is_cut` says that a broken last line was left out."""

    def __init__(self, source: Source) -> None:
        self.rows: list[Row] = []
        self.layout: tuple[str, list[str]] | None = None
        """The separator and the names of the columns, once there is a header."""
        self.is_cut = False
        self._file = source.name
        self._other_rows = 0
        lines = source.decoded.split("\n")
        for number, line in enumerate(lines, start=1):
            try:
                place = f"{source.name}, line {number}"
                with error_context(place):
                    if number == len(lines) and self._lacks_its_last_cell(line):
                        raise InputError("the line is cut off")
                    self._take(line.strip(" "), place)
            except InputError:
                if number < len(lines) or not self._was_cut(line):
                    raise
                self.is_cut = True
                source.notes.append(f"skipped line {number}, which was cut off")
        if self._other_rows:
            source.notes.append(
                f"skipped {count_with_noun(self._other_rows, 'row')} of other decoders"
            )

    def _lacks_its_last_cell(self, line: str) -> bool:
        """Whether a line with no line end stops at `custom_counts`. It would pass for whole."""
        if self.layout is None:
            return line.startswith(HEADER.rpartition(",")[0]) and HEADER[:-1].startswith(line)
        is_ours = any(f"{decoder}," in line for decoder in _DECODERS.values())
        return self.layout == LAYOUT and is_ours and line.endswith('}",')

    def _was_cut(self, line: str) -> bool:
        """Whether a line is the beginning of the header or of a row, and so is safe to remove."""
        if self.layout != LAYOUT or len(line) > csv.field_size_limit():
            return HEADER.startswith(line)
        cells = [cell.strip() for cell in next(csv.reader([line]))]
        is_whole = len(cells) + line.rstrip().endswith('}"') > len(_COLUMNS)
        return not is_whole and all(map(re.fullmatch, _BEGINNINGS, cells))

    def _take(self, line: str, place: str) -> None:
        if "strong_id" in line.lower():
            for separator in ",;\t":
                names = [name.strip(' "').lower() for name in line.split(separator)]
                if set(names) >= set(_COLUMNS) - {"custom_counts"}:
                    if self.rows:
                        self._file = f"the rows below {place}"
                    self.layout = separator, names
                    return
        if not line.strip(",;\t "):
            return
        if self.layout is None:
            raise InputError(f"expected sinter's header, {HEADER}")
        separator, names = self.layout
        try:
            cells = next(csv.reader([line], delimiter=separator, strict=True))
        except csv.Error as error:
            raise InputError(f"this is no row of a CSV file ({error})") from None
        if len(cells) != len(names):
            raise InputError(
                f"{count_with_noun(len(cells), 'cell')}, but the header has {len(names)}"
            )
        row = {"custom_counts": ""} | dict(zip(names, map(str.strip, cells), strict=True))
        if row["decoder"] in _DECODERS.values():
            rate, record = _parsed(row, place)
            self.rows.append(Row(self._file, row["strong_id"], rate, record))
        else:
            self._other_rows += 1


def _parsed(row: dict[str, str], place: str) -> tuple[ErrorRate, shot_ranges.Record]:
    counts = _value(row, "custom_counts", dict)
    shots, errors = (
        checked_integer(_value(row, key, int), key, least=0, most=_MOST) for key in _COLUMNS[:2]
    )
    detected, undetected = (checked_integer(counts.get(key, 0), key, least=0) for key in _KINDS)
    ranges = shot_ranges.from_counts(counts)
    unrecorded = shots - sum(each.size for each in ranges)
    unclassified = errors - detected - undetected
    # Shots whose custom counts sinter has stripped show neither their seed nor how they failed.
    most_unclassified = unrecorded if ranges or not counts else 0
    agree = errors <= shots and unrecorded >= 0 and 0 <= unclassified <= most_unclassified
    if not agree or _value(row, "discards", int):
        raise InputError("the shots, errors, discards and custom_counts do not agree")
    seconds = _value(row, "seconds", int | float)
    if not 0 <= seconds < _MOST:
        raise InputError(f"seconds must be at least 0, not {quote_for_message(seconds)}")
    rate = _without_shots(row)._plus(shots, detected, undetected, seconds, unclassified)
    return rate, shot_ranges.Record(place, ranges, unrecorded)


def _without_shots(row: dict[str, str]) -> ErrorRate:
    about = _value(row, "json_metadata", dict)
    n, m, limit = (
        checked_integer(about.get(key), f"the metadata's {key}", least=1, most=_MOST)
        for key in ("n", "m", "max_iterations")
    )
    p = about.get("p")
    if not (isinstance(p, int | float) and 0 <= p < 1):
        raise InputError(f"the metadata's p must be a probability, not {quote_for_message(p)}")
    return ErrorRate(
        name=str(about.get("name", "")),
        digest=str(about.get("digest", "")),
        n=n,
        m=m,
        k=checked_integer(about.get("k"), "the metadata's k", least=0, most=n),
        max_iterations=limit,
        post_processing=row["decoder"] == _DECODERS[True],
        p=float(p),
    )


def _value(row: dict[str, str], column: str, kind: Any) -> Any:
    try:
        value = json.loads(row[column] or "{}")
    except (ValueError, RecursionError):
        value = None
    if not isinstance(value, kind):
        wanted = {dict: "a JSON object", int: "an integer"}.get(kind, "a number")
        raise InputError(f"{column} must be {wanted}, not {quote_for_message(row[column])}")
    return value


def _experiment(rate: ErrorRate) -> dict[str, object]:
    return {
        "code": rate.digest,
        "channel": "depolarizing",
        "p": rate.p,
        "decoder": _DECODERS[rate.post_processing],
        "max_iterations": rate.max_iterations,
    }


def _compact(record: object) -> str:
    return json.dumps(record, sort_keys=True, separators=(",", ":"))


def _sha256(record: object) -> str:
    return hashlib.sha256(_compact(record).encode()).hexdigest()
