"""One matrix in Matrix Market form: a banner, comments, a line of sizes, and a line for each entry.

In the layout "coordinate", an entry is a row and a column, counted from 1, and then a value. In the
layout "array" it is only a value, and the entries run down one column after another. A symmetric
matrix lists one triangle.

SciPy's reader is not used. It would not name the line of a bad entry, and it cannot hold the
exponents of a large field, which `mtxe.py` reads through this module.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from snfcss._util import limits
from snfcss._util.types import Array, Sparse
from snfcss._util.wording import count_with_noun, quote_for_message
from snfcss.algebra.sparse import row_of_entries
from snfcss.codes.binary import matrix_from_supports
from snfcss.formats.files.source import Source
from snfcss.formats.text import lines, records, writing
from snfcss.formats.text.numbers import parse_whole_number

ZERO_AS_EXPONENT = -1
"""What stands for the element zero where the values are exponents."""

_BANNER = re.compile(
    r"""
    %%?matrixmarket \s+ matrix
    \s+ (?P<layout> coordinate | array )
    \s+ (?P<value_type> integer | unsigned-integer | real | double | pattern | complex )
    \s+ (?P<symmetry> general | symmetric )
    """,
    re.IGNORECASE | re.VERBOSE,
)


class ValueRule(NamedTuple):
    """What the values in a file may be. Unless they are exponents, they are in a prime field."""

    description: str
    """Completes the error "the entry 7 is not …"."""
    bounds: tuple[int, int] | None = None
    """The least and the greatest value, if there are any."""
    are_exponents: bool = False
    """Whether v stands for α^v, and −1 for zero."""
    characteristic: int = 2
    """The prime whose multiples are zero, unless the values are exponents."""


class Matrix(NamedTuple):
    """A support, and the value in the file for each of its entries."""

    support: Sparse
    values: Array


class _Banner(NamedTuple):
    """What the first line says."""

    has_coordinates: bool
    is_symmetric: bool
    values_per_entry: int


class _Sizes(NamedTuple):
    """What the line of sizes says, and the number of that line."""

    line: int
    height: int
    width: int
    entry_count: int


def recognises(source: Source) -> bool:
    """Whether a banner comes before anything but comments."""
    for _, text in source.lines():
        if not text.startswith(("%", "#")):
            break
        if _begins_like_banner(text):
            return True
    return False


def read(source: Source, rule: ValueRule) -> list[Matrix]:
    """Return the matrix or, if it is complex, its real part and its imaginary part."""
    banner = _read_banner(source)
    sizes = _read_sizes(source, banner)
    coordinate_count = 2 if banner.has_coordinates else 0
    numbers_per_entry = coordinate_count + banner.values_per_entry
    line_numbers, entries = _read_entries(source, sizes, numbers_per_entry)
    if banner.values_per_entry:
        parts = list(entries[:, coordinate_count:].T)
    else:
        element_one = 0 if rule.are_exponents else 1
        parts = [np.full(sizes.entry_count, element_one)]

    matrices = []
    for values in parts:
        nonzero = _find_nonzero(source, line_numbers, values, rule)
        if banner.has_coordinates:
            rows = _indices(source, line_numbers, entries[:, 0], sizes.height, "row")[nonzero]
            columns = _indices(source, line_numbers, entries[:, 1], sizes.width, "column")[nonzero]
        elif banner.is_symmetric:
            rows, columns = _places_in_lower_triangle(nonzero, sizes.height)
        else:
            columns, rows = np.divmod(nonzero, max(1, sizes.height))
        positions, origins = _sort_entries(rows, columns, nonzero, sizes.width, banner.is_symmetric)
        _refuse_repeated_entries(source, line_numbers, positions, origins)
        rows, columns = np.divmod(positions, max(1, sizes.width))
        row_lengths = np.bincount(rows, minlength=sizes.height)
        support, _ = matrix_from_supports(row_lengths, columns, sizes.width, source.name)
        matrices.append(Matrix(support, values[origins]))
    return matrices


def write_binary(matrix: Sparse) -> bytes:
    """Return the file. The reader of QDistRnd needs a comment on its second line."""
    return write(matrix, matrix.data, ["A binary check matrix"])


def write(support: Sparse, values: Array, comments: Sequence[str]) -> bytes:
    """Return the file of a matrix with a value for each entry of the support."""
    banner = "%%MatrixMarket matrix coordinate integer general\n"
    comment_lines = [f"% {comment}\n" for comment in comments]
    sizes = writing.rows_as_text([[*support.shape, support.nnz]])
    rows = row_of_entries(support) + 1
    columns = support.indices + 1
    entries = zip(rows.tolist(), columns.tolist(), values.tolist(), strict=True)
    # There may be millions of entries, and this is the quickest way to format them.
    entry_lines = map("%d %d %d\n".__mod__, entries)
    return "".join([banner, *comment_lines, sizes, *entry_lines]).encode()


def _begins_like_banner(text: str) -> bool:
    return text.lower().startswith(("%%matrixmarket", "%matrixmarket"))


def _read_banner(source: Source) -> _Banner:
    """Return what the first line that begins like a banner says."""
    candidates = ((line, text) for line, text in source.lines() if _begins_like_banner(text))
    line, text = next(candidates, (1, ""))
    match = _BANNER.fullmatch(text)
    if not match:
        raise source.error(
            "expected the banner %%MatrixMarket matrix, then coordinate or array, "
            "then integer, real, complex or pattern, then general or symmetric",
            line,
        )
    has_coordinates = match["layout"].lower() == "coordinate"
    is_symmetric = match["symmetry"].lower() == "symmetric"
    value_type = match["value_type"].lower()
    if value_type == "complex":
        values_per_entry = 2
    elif value_type == "pattern" and has_coordinates:
        values_per_entry = 0
    else:
        values_per_entry = 1
    return _Banner(has_coordinates, is_symmetric, values_per_entry)


def _read_sizes(source: Source, banner: _Banner) -> _Sizes:
    """Return the sizes on the first line that is no comment. An array implies its entry count."""
    line, text = next(lines.content_lines(source), (None, ""))
    cells = lines.split_cells(text)
    sizes = [size for size in map(parse_whole_number, cells) if size is not None and size >= 0]
    expected_count = 3 if banner.has_coordinates else 2
    if line is None or not len(sizes) == len(cells) == expected_count:
        expected = "rows, columns and entries" if banner.has_coordinates else "rows and columns"
        found = quote_for_message(text) if text else "the end of the file"
        raise source.error(f"expected the numbers of {expected}, but found {found}", line)
    height, width = sizes[:2]
    limits.ROWS.check(height, source.name)
    limits.COLUMNS.check(width, source.name)
    if banner.is_symmetric and height != width:
        raise source.error(f"a {height} × {width} matrix cannot be symmetric", line)
    if banner.has_coordinates:
        entry_count = sizes[2]
        limits.NONZEROS.check(entry_count, source.name)
    elif banner.is_symmetric:
        entry_count = height * (height + 1) // 2
    else:
        entry_count = height * width
    return _Sizes(line, height, width, entry_count)


def _read_entries(source: Source, sizes: _Sizes, numbers_per_entry: int) -> tuple[Array, Array]:
    """Return the line of each entry, and an array with a row of numbers for each."""
    line_numbers, lengths, numbers = records.read_body(source, sizes.line)
    count = sizes.entry_count
    wrong = np.flatnonzero(lengths[:count] != numbers_per_entry)
    if wrong.size:
        found = count_with_noun(lengths[wrong[0]], "number")
        cause = f"{found}, but each entry of this file has {numbers_per_entry}"
        raise source.error(cause, line_numbers[wrong[0]])
    declared = count_with_noun(count, "entry")
    if line_numbers.size > count:
        raise source.error(f"more than the {declared} declared", line_numbers[count])
    if line_numbers.size < count:
        raise source.error(f"ends after {line_numbers.size:,} of {declared}; it may be cut off")
    return line_numbers, numbers.reshape(count, numbers_per_entry)


def _find_nonzero(source: Source, line_numbers: Array, values: Array, rule: ValueRule) -> Array:
    """Check the values, and return the indices of those that do not stand for zero."""
    if rule.bounds:
        least, most = rule.bounds
        wrong = np.flatnonzero((values < least) | (values > most))
        if wrong.size:
            cause = f"the entry {quote_for_message(values[wrong[0]])} is not {rule.description}"
            raise source.error(cause, line_numbers[wrong[0]])
    if rule.are_exponents:
        return np.flatnonzero(values != ZERO_AS_EXPONENT)
    return np.flatnonzero(values % rule.characteristic != 0)


def _indices(source: Source, line_numbers: Array, numbers: Array, size: int, axis: str) -> Array:
    """Check the file's row or column numbers, and return them counted from 0."""
    wrong = np.flatnonzero((numbers < 1) | (numbers > size))
    if wrong.size:
        number = quote_for_message(numbers[wrong[0]])
        cause = f"there is no {axis} {number}; they count from 1 to {size}"
        raise source.error(cause, line_numbers[wrong[0]])
    return numbers.astype(np.int64) - 1


def _places_in_lower_triangle(indices: Array, size: int) -> tuple[Array, Array]:
    """Return the rows and columns of some entries of a lower triangle that is listed by columns."""
    # That order is the transpose of NumPy's for the upper triangle.
    columns, rows = np.triu_indices(size)
    return rows[indices], columns[indices]


def _sort_entries(
    rows: Array, columns: Array, origins: Array, width: int, is_symmetric: bool
) -> tuple[Array, Array]:
    """Return the positions row·width + column in ascending order, and the origin of each.

    An origin is the index of an entry in the file. In a symmetric matrix, an entry off the diagonal
    is the origin of two positions.
    """
    positions = rows * width + columns
    if is_symmetric:
        is_off_diagonal = rows != columns
        positions = np.concatenate([positions, (columns * width + rows)[is_off_diagonal]])
        origins = np.concatenate([origins, origins[is_off_diagonal]])
    order = np.argsort(positions, kind="stable")
    return positions[order], origins[order]


def _refuse_repeated_entries(
    source: Source, line_numbers: Array, positions: Array, origins: Array
) -> None:
    """Refuse two entries at one position. The positions are sorted."""
    repeats = np.flatnonzero(np.diff(positions) == 0)
    if repeats.size:
        both_origins = origins[repeats[0] : repeats[0] + 2]
        first_line, second_line = sorted(line_numbers[both_origins])
        raise source.error(f"repeats the entry of line {first_line}", second_line)
