"""Find our rows in a file of sinter's CSV.

The file may have been through sinter or a spreadsheet, so its columns may have another order or
separator, and it may hold rows of other decoders. It may be several files joined into one, with a
header for each. And its last line may be cut off, if a run was killed while it wrote. Such a line
is skipped, but only if it could be the beginning of what we write. Any other damage is refused.
"""

import csv
import re
from typing import NamedTuple

from snfcss._util.wording import count_with_noun
from snfcss.errors import InputError
from snfcss.formats.files.source import Source, error_context
from snfcss.simulation.digests import DECODER_NAMES, experiment_id
from snfcss.simulation.rates import ErrorRate
from snfcss.simulation.shot_ranges import RowShots
from snfcss.simulation.sinter_csv import COLUMNS, HEADER, parse_row

_SEPARATORS = ",;\t"
_REQUIRED_COLUMNS = set(COLUMNS) - {"custom_counts"}
# For each column, what is left of a cell of ours that is cut off anywhere.
_CELL_BEGINNINGS = {
    "shots": r"\d+",
    "errors": r"\d*",
    "discards": r"\d*",
    "seconds": r"[\d.]*",
    "decoder": r"\S*",
    "strong_id": r"\S*",
    "json_metadata": r"(\{.*)?",
    "custom_counts": r"(\{.*)?",
}


class Layout(NamedTuple):
    """What a header says of the rows below it."""

    separator: str
    columns: list[str]


SINTER_LAYOUT = Layout(",", COLUMNS)
"""The layout that sinter writes, and so do we."""


class Row(NamedTuple):
    """A row of one of our decoders."""

    file: str
    """Its file. Below a second header, that is the part which was once another file."""
    strong_id: str
    rate: ErrorRate
    shots: RowShots

    @property
    def experiment(self) -> str:
        """The id that it shares with the rows that it is added to."""
        return experiment_id(self.rate) if self.rate.digest else self.strong_id


class SinterTable:
    """The contents of one file. What was skipped is added to the notes of its source.

    Attributes:
        rows: The rows of our decoders.
        layout: That of the last header, or None if the file has no header.
        is_cut_off: Whether a broken last line was skipped.
    """

    def __init__(self, source: Source) -> None:
        self.rows: list[Row] = []
        self.layout: Layout | None = None
        self.is_cut_off = False
        self._file = source.name
        self._other_decoder_rows = 0

        lines = source.decoded.split("\n")
        for number, line in enumerate(lines, start=1):
            place = f"{source.name}, line {number}"
            lacks_line_end = number == len(lines)
            try:
                with error_context(place):
                    if lacks_line_end and self._is_cut_at_last_cell(line):
                        raise InputError("the line is cut off")
                    self._read_line(line.strip(" "), place)
            except InputError:
                if not (lacks_line_end and self._is_beginning_of_line(line)):
                    raise
                self.is_cut_off = True
                source.notes.append(f"skipped line {number}, which was cut off")
        if self._other_decoder_rows:
            skipped_rows = count_with_noun(self._other_decoder_rows, "row")
            source.notes.append(f"skipped {skipped_rows} of other decoders")

    def _read_line(self, line: str, place: str) -> None:
        """Take in a header, a blank line or a row."""
        if layout := _parse_header(line):
            if self.rows:
                self._file = f"the rows below {place}"
            self.layout = layout
            return
        if not line.strip(_SEPARATORS + " "):
            return
        if self.layout is None:
            raise InputError(f"expected sinter's header, {HEADER}")
        cells = _split_row(line, self.layout)
        if cells["decoder"] in DECODER_NAMES.values():
            rate, shots = parse_row(cells, place)
            self.rows.append(Row(self._file, cells["strong_id"], rate, shots))
        else:
            self._other_decoder_rows += 1

    def _is_cut_at_last_cell(self, line: str) -> bool:
        """Whether a line stops at `custom_counts`. As that is optional, it would pass for whole."""
        if self.layout is None:
            has_required_columns = line.startswith(HEADER.removesuffix(",custom_counts"))
            return has_required_columns and HEADER.startswith(line) and line != HEADER
        is_ours = any(f"{decoder}," in line for decoder in DECODER_NAMES.values())
        return self.layout == SINTER_LAYOUT and is_ours and line.endswith('}",')

    def _is_beginning_of_line(self, line: str) -> bool:
        """Whether a line is the beginning of the header or of a row, and so is safe to remove."""
        if self.layout != SINTER_LAYOUT or len(line) > csv.field_size_limit():
            return HEADER.startswith(line)
        cells = [cell.strip() for cell in next(csv.reader([line]))]
        if len(cells) > len(COLUMNS):
            return False
        is_whole_row = len(cells) == len(COLUMNS) and line.rstrip().endswith('}"')
        return not is_whole_row and all(
            re.fullmatch(_CELL_BEGINNINGS[column], cell)
            for column, cell in zip(COLUMNS, cells, strict=False)
        )


def _parse_header(line: str) -> Layout | None:
    """Return the layout that a line declares, or None if it is no header."""
    if "strong_id" not in line.lower():
        return None
    for separator in _SEPARATORS:
        columns = [name.strip(' "').lower() for name in line.split(separator)]
        if _REQUIRED_COLUMNS.issubset(columns):
            return Layout(separator, columns)
    return None


def _split_row(line: str, layout: Layout) -> dict[str, str]:
    """Return the text under each column's name. Missing `custom_counts` are empty."""
    try:
        cells = next(csv.reader([line], delimiter=layout.separator, strict=True))
    except csv.Error as error:
        raise InputError(f"this is no row of a CSV file ({error})") from None
    if len(cells) != len(layout.columns):
        raise InputError(
            f"{count_with_noun(len(cells), 'cell')}, but the header has {len(layout.columns)}"
        )
    by_column = {column: cell.strip() for column, cell in zip(layout.columns, cells, strict=True)}
    by_column.setdefault("custom_counts", "")
    return by_column
