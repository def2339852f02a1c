"""One binary matrix as text: CSV, bit strings, or as NumPy, MATLAB or GAP print it.

A file that no other format recognises is read here. `text/margins.py` finds the rows, with the
help of `_NOTATION`, and this module turns their cells into bits.
"""

import re
from collections.abc import Sequence
from typing import cast

import numpy as np

from snfcss._util.types import Array, Sparse
from snfcss._util.wording import count_with_noun, quote_for_message
from snfcss.codes.binary import dense_matrix
from snfcss.codes.css import CSSCode
from snfcss.errors import InputError
from snfcss.formats.contents import stabilisers
from snfcss.formats.files.source import Source
from snfcss.formats.text import lines, margins
from snfcss.formats.text.lines import Row
from snfcss.formats.text.notation import Notation
from snfcss.formats.text.numbers import parse_bit

_BAR = "|"  # It parts the halves of (X | Z).
_DOT = "."  # GAP's Display prints it for zero.
_GAP_ELEMENT = re.compile(
    r"""
    (?<![\w*^])
    (?P<times_zero> 0\* )? Z\(2\) (?: \^0 )?  # Zero is 0*Z(2), and one is Z(2)^0 or Z(2).
    (?![\w*^])
    """,
    re.VERBOSE,
)


def read(source: Source, *, has_index: bool | None = None) -> Array | CSSCode:
    """Return the matrix. If a bar or a line of n, k and d marks it as (X | Z), return its code.

    `has_index` says whether the first column is an index. None leaves that to the content.
    """
    if not source.text.strip():
        raise source.error("the file is empty")
    rows, parameters, _ = margins.trim(source, _NOTATION, has_index=has_index)
    if not rows:
        raise source.error("found no row of 0s and 1s; docs/formats.md lists what can be read")
    has_bar = _BAR in rows[0].cells
    if has_bar:
        rows = [_without_bar(source, row) for row in rows]
    matrix = _parse_matrix(source, rows)
    if not (has_bar or parameters):
        return matrix
    if parameters:
        # An odd width gives a fraction, and so is refused before the matrix is split.
        parameters.confirm(source, matrix.shape[1] / 2)
    x_part, z_part = np.hsplit(matrix, 2)
    code = stabilisers.binary_code_from_parts(source, x_part, z_part, [row.line for row in rows])
    if parameters:
        parameters.confirm(source, code.n, code.k)
    return code


def write(matrix: Sparse, *, separator: str) -> bytes:
    """Return a line for each row, and nothing else."""
    if matrix.shape[0] == 0:
        raise InputError("text cannot hold a matrix with no rows; choose another format")
    digits = dense_matrix(matrix, matrix.data.astype(np.uint8), "a matrix as text") + ord("0")
    height, width = digits.shape
    # Each digit is followed by one character: the separator, or the end of the line.
    characters = np.full((height, 2 * width), ord(separator), dtype=np.uint8)
    characters[:, ::2] = digits
    characters[:, -1] = ord("\n")
    return characters.tobytes()


def _without_bar(source: Source, row: Row) -> Row:
    middle = len(row.cells) // 2
    if len(row.cells) % 2 == 0 or row.cells[middle] != _BAR:
        raise source.error("the bar of (X | Z) must stand in the middle of each row", row.line)
    return Row(row.line, [*row.cells[:middle], *row.cells[middle + 1 :]])


def _parse_matrix(source: Source, rows: list[Row]) -> Array:
    """Return the rows as an array of booleans."""
    # In a file that has a 0, a dot is more likely to be a missing value.
    is_dot_zero = not any("0" in row.cells for row in rows)
    width = len(rows[0].cells)
    bit_rows = []
    for row in rows:
        bit_rows.append(_parse_row(source, row, is_dot_zero=is_dot_zero))
        if len(row.cells) != width:
            found = count_with_noun(len(row.cells), "entry")
            raise source.error(f"{found}, but the lines above have {width}", row.line)
    return np.array(bit_rows)


def _parse_row(source: Source, row: Row, *, is_dot_zero: bool) -> Array:
    """Return a row as booleans."""
    line, cells = row
    if isinstance(cells, str) and cells.count("0") + cells.count("1") == len(cells):
        return np.asarray(np.frombuffer(cells.encode(), dtype=np.uint8) == ord("1"))
    # A long row has few distinct cells, so each of those is parsed only once.
    bit_of_cell = {cell: parse_bit(cell) for cell in set(cells)}
    if is_dot_zero:
        bit_of_cell[_DOT] = 0
    if None in bit_of_cell.values():
        column = next(j for j, cell in enumerate(cells) if bit_of_cell[cell] is None)
        raise source.error(_why_not_a_bit(cells[column], column), line)
    bits = map(cast(dict[str, int], bit_of_cell).__getitem__, cells)
    return np.frombuffer(bytes(bits), dtype=bool)


def _why_not_a_bit(cell: str, column: int) -> str:
    if cell in ("...", "…"):
        return "'...' stands for entries left out; save with np.savetxt"
    if not cell:
        return f"entry {column + 1}: it is empty, but must be 0 or 1"
    return f"entry {column + 1}: {quote_for_message(cell)} is not 0 or 1"


def _split_into_cells(text: str) -> Sequence[str]:
    """Split a line at its separator. A lone string of digits is a cell for each digit."""
    if text.count(_BAR) == 1:
        left, right = text.split(_BAR)
        x_cells = _split_into_cells(left.strip(",; \t"))
        z_cells = _split_into_cells(right.strip(",; \t"))
        return [*x_cells, _BAR, *z_cells]
    # The usual line has single digits, with one and the same separator between them. Its cells are
    # returned as one string, so that a large matrix stays small.
    digits = text[::2]
    gaps = text[1::2]
    separator = gaps[:1]
    if digits.isdigit() and separator in " ,;\t" and gaps == separator * (len(digits) - 1):
        return digits
    cells = lines.split_cells(text)
    return cells[0] if len(cells) == 1 and cells[0].isdigit() else cells


def _with_digits_for_gap_elements(text: str) -> str:
    if "Z(2)" not in text:
        return text
    return _GAP_ELEMENT.sub(lambda element: "0" if element["times_zero"] else "1", text)


_NOTATION = Notation(
    cells=_split_into_cells,
    is_entry=lambda cell: cell == _DOT or parse_bit(cell) is not None,
    letters="01",
    lookalikes="lIOo.",
    zeros="0.",
    width=len,
    unwrap=_with_digits_for_gap_elements,
)
