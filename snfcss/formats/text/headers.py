"""The header of a table, which names its columns, and the index column, which names its rows.

Spreadsheets, pandas and R add both. Numbers make them hard to tell from data: the index 0, 1 of a
table with two rows is also a column of bits. Where the file does not settle it, it is refused.
"""

from collections.abc import Sequence
from string import digits
from typing import NamedTuple

from snfcss._util.wording import count_with_noun
from snfcss.formats.files.source import Source
from snfcss.formats.text import lines
from snfcss.formats.text.lines import Row
from snfcss.formats.text.notation import Notation

# What a header calls an index column, in lower case. The last is pandas' name for a nameless one.
_INDEX_NAMES = ("", "id", "index", "row", "check", "unnamed: 0")
# Fewer cells than this can count up by chance, as the bits 0, 1 do.
_SHORTEST_SURE_COUNT = 3


class Header(NamedTuple):
    """The line above the rows. It may name their columns, or be only the end of the title."""

    cells: Sequence[str]
    """Empty if there is no such line."""
    separator: str | None
    """That of the last line of words above the rows. None stands for white space."""


def numbered_header_cells(text: str) -> Sequence[str]:
    """Split a line that may number the columns. A string such as 0123 has a cell for each digit."""
    return text if text.isdigit() else lines.split_cells(text)


def is_numbered_header(text: str, notation: Notation) -> bool:
    """Whether a line numbers the columns, and cannot be a row."""
    cells = numbered_header_cells(text)
    if not cells:
        return False
    if cells[0] == "":
        return _counts_up(cells[1:])
    if notation.width is None:
        # In a list of qubits, 0 1 2 3 is an ordinary check.
        return False
    column_numbers = cells[1:] if notation.is_name(cells[0]) else cells
    return len(column_numbers) >= _SHORTEST_SURE_COUNT and _counts_up(column_numbers)


def has_index_column(source: Source, rows: list[Row], header: Header, notation: Notation) -> bool:
    """Whether the first cell of each row names or numbers the row, and is no entry.

    Raises:
        InputError: If that cannot be told, or if the header has more columns than the rows.
    """
    first_cells = [row.cells[0] for row in rows]
    are_names = all(map(notation.is_name, first_cells))
    if not notation.is_table:
        return are_names and all(len(row.cells) > 1 for row in rows)

    if notation.width:
        _refuse_wider_header(source, rows[0], header)
    width = len(rows[0].cells)
    is_header_as_wide = len(header.cells) == width
    if are_names and (is_header_as_wide or len(set(first_cells)) > 1):
        return True
    if notation.width is None:
        return _has_index_before_qubit_lists(source, rows, header)
    if is_header_as_wide and header.cells[0] == "":
        return True
    if not _counts_up(first_cells):
        return False
    if len(rows) >= _SHORTEST_SURE_COUNT:
        return True

    # An index of one or two rows looks like bits, so the header has to tell.
    shows_index = _header_shows_index(header, width)
    if shows_index is None:
        raise source.error(
            "cannot tell whether the first column is an index; "
            "give --format text-index or --format text-no-index",
            rows[0].line,
        )
    return shows_index


def _refuse_wider_header(source: Source, first_row: Row, header: Header) -> None:
    """Refuse a row that is shorter than a header such as q0, q1, q2: it has lost entries."""
    width = len(first_row.cells)
    header_width = len(header.cells)
    is_wider = header_width > width and header_width >= _SHORTEST_SURE_COUNT
    if is_wider and _is_series(header.cells[1:]):
        cause = f"{count_with_noun(width, 'entry')}, but the header has {header_width}"
        raise source.error(cause, first_row.line)


def _header_shows_index(header: Header, width: int) -> bool | None:
    """Whether a header sets the first of `width` columns apart. None if it leaves that open."""
    names = header.cells
    if len(names) == width:
        if width >= _SHORTEST_SURE_COUNT and _is_series(names[1:]):
            # "check, q0, q1" has an index, and "q0, q1, q2" has none.
            return not _is_series(names)
        if names[0].lower() not in _INDEX_NAMES:
            return False
        # Words with only spaces between them may be a title, such as "Check matrix of H_X".
        return True if header.separator else None
    if len(names) == width - 1 and len(names) > 1:
        # pandas and R can leave the index without a name, but a title may have as many words.
        return True if header.separator == "\t" or _is_series(names) else None
    return False


def _has_index_before_qubit_lists(source: Source, rows: list[Row], header: Header) -> bool:
    """Do as `has_index_column` where any number is an entry, so that only a header can tell."""
    if len(header.cells) < 2 or _is_series(header.cells):
        return False
    has_index_name = header.cells[0].lower() in _INDEX_NAMES
    if has_index_name and header.separator:
        return True
    is_header_as_wide = len(header.cells) == max(len(row.cells) for row in rows)
    looks_like_index = len(rows) > 1 and _counts_up([row.cells[0] for row in rows])
    if looks_like_index and (has_index_name or is_header_as_wide):
        raise source.error(
            "cannot tell whether the first column is an index; if it is, write it as 0:, 1:, …, "
            "and if not, put # before the line above",
            rows[0].line,
        )
    return False


def _is_series(cells: Sequence[str]) -> bool:
    """Whether the cells run like q0, q1, q2."""
    prefix = cells[0].rstrip(digits)
    return _counts_up([cell.removeprefix(prefix) for cell in cells])


def _counts_up(cells: Sequence[str]) -> bool:
    """Whether the cells count up from 0 or from 1."""
    return any(
        all(cell == str(number) for number, cell in enumerate(cells, start)) for start in (0, 1)
    )
