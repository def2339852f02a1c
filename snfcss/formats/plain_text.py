"""One binary matrix as text: CSV, bit strings, or as NumPy, MATLAB or GAP print it."""

import re
from collections.abc import Sequence
from typing import cast

import numpy as np

from snfcss._util.types import Array, Sparse
from snfcss._util.wording import count_with_noun, quote_for_message
from snfcss.codes.binary import dense
from snfcss.codes.css import CSSCode
from snfcss.errors import InputError
from snfcss.formats.contents import stabilisers
from snfcss.formats.files.source import Source
from snfcss.formats.text import lines, margins
from snfcss.formats.text.lines import Row
from snfcss.formats.text.notation import Notation
from snfcss.formats.text.numbers import bit

_BAR = "|"
_DOT = "."  # GAP's Display prints it for zero.
_GAP_ELEMENT = re.compile(r"(?<![\w*^])(0\*)?Z\(2\)(?:\^0)?(?![\w*^])")


def read(source: Source, *, has_index: bool | None = None) -> Array | CSSCode:
    """Return the matrix. If a bar or a line of n, k and d marks it as (X | Z), return its code."""
    if not source.text.strip():
        raise source.error("the file is empty")
    rows, parameters, _ = margins.trim(source, _NOTATION, has_index=has_index)
    if not rows:
        raise source.error("found no row of 0s and 1s; docs/formats.md lists what can be read")
    has_bar = _BAR in rows[0].cells
    if has_bar:
        rows = [_without_bar(source, row) for row in rows]
    matrix = _matrix(source, rows)
    if not (has_bar or parameters):
        return matrix
    if parameters:
        parameters.confirm(source, matrix.shape[1] / 2)
    x_part, z_part = np.hsplit(matrix, 2)
    code = stabilisers.binary_code(source, x_part, z_part, [row.line for row in rows])
    if parameters:
        parameters.confirm(source, code.n, code.k)
    return code


def write(matrix: Sparse, *, separator: str) -> bytes:
    """Return a line for each row, and nothing else."""
    if matrix.shape[0] == 0:
        raise InputError("text cannot hold a matrix with no rows; choose another format")
    digits = dense(matrix, matrix.data.astype(np.uint8), "a matrix as text") + ord("0")
    text = np.full((digits.shape[0], 2 * digits.shape[1]), ord(separator), dtype=np.uint8)
    text[:, ::2], text[:, -1] = digits, ord("\n")
    return text.tobytes()


def _without_bar(source: Source, row: Row) -> Row:
    half = len(row.cells) // 2
    if len(row.cells) % 2 == 0 or row.cells[half] != _BAR:
        raise source.error("the bar of (X | Z) must stand in the middle of each row", row.line)
    return Row(row.line, [*row.cells[:half], *row.cells[half + 1 :]])


def _matrix(source: Source, rows: list[Row]) -> Array:
    # Beside a 0, a dot is rather a missing value.
    is_dot_zero = not any("0" in row.cells for row in rows)
    width = len(rows[0].cells)
    bits = []
    for row in rows:
        bits.append(_bits(source, row, is_dot_zero=is_dot_zero))
        if len(row.cells) != width:
            count = count_with_noun(len(row.cells), "entry")
            raise source.error(f"{count}, but the lines above have {width}", row.line)
    return np.array(bits)


def _bits(source: Source, row: Row, *, is_dot_zero: bool) -> Array:
    """Return a row as booleans."""
    line, cells = row
    if isinstance(cells, str) and cells.count("0") + cells.count("1") == len(cells):
        return np.asarray(np.frombuffer(cells.encode(), dtype=np.uint8) == ord("1"))
    bits = {cell: 0 if is_dot_zero and cell == _DOT else bit(cell) for cell in set(cells)}
    if None in bits.values():
        column, cell = next((j, cell) for j, cell in enumerate(cells) if bits[cell] is None)
        if cell in ("...", "…"):
            raise source.error("'...' stands for entries left out; save with np.savetxt", line)
        cause = (
            f"{quote_for_message(cell)} is not 0 or 1"
            if cell
            else "it is empty, but must be 0 or 1"
        )
        raise source.error(f"entry {column + 1}: {cause}", line)
    return np.frombuffer(bytes(map(cast(dict[str, int], bits).__getitem__, cells)), dtype=bool)


def _cells(text: str) -> Sequence[str]:
    """Split a line at its separator. A lone string of digits is a cell for each digit."""
    if text.count(_BAR) == 1:
        left, right = (part.strip(",; \t") for part in text.split(_BAR))
        return [*_cells(left), _BAR, *_cells(right)]
    digits = text[::2]
    gaps = text[1::2]
    if digits.isdigit() and gaps[:1] in " ,;\t" and gaps == gaps[:1] * (len(digits) - 1):
        return digits  # The usual line. As one string, a large matrix stays small.
    cells = lines.cells(text)
    return cells[0] if len(cells) == 1 and cells[0].isdigit() else cells


def _with_digits_for_gap_elements(text: str) -> str:
    if "Z(2)" not in text:
        return text
    return _GAP_ELEMENT.sub(lambda element: "0" if element[1] else "1", text)


_NOTATION = Notation(
    cells=_cells,
    is_entry=lambda cell: cell == _DOT or bit(cell) is not None,
    letters="01",
    lookalikes="lIOo.",
    zeros="0.",
    width=len,
    unwrap=_with_digits_for_gap_elements,
)
