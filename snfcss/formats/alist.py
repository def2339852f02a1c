"""MacKay's alist: a sparse matrix listed twice, by columns and by rows, over GF(2) or GF(q).

The file has these parts, in this order:

1. The sizes N and M, and q if it is non-binary.
2. The largest weight of the first lists, and that of the second lists.
3. The N weights of the first lists, and the M weights of the second lists.
4. The first lists, and the second lists. Indices count from 1, and 0 is padding. In a non-binary
   file, each index is followed by its value.

For MacKay the first lists are the columns, and for the `ldpc` package they are the rows. Nothing in
one file shows which, so this module speaks of first and second lists.

A quaternary alist has all the checks of a code. Its lists are followed by their values: 1 for X,
2 for Z and 3 for Y.
"""

from itertools import islice
from typing import NamedTuple

import numpy as np

from snfcss._util import limits
from snfcss._util.types import Array, Sparse
from snfcss._util.wording import count_with_noun, quote_for_message
from snfcss.algebra.arrays import indptr_from_lengths
from snfcss.algebra.sparse import keep_entries
from snfcss.codes.binary import matrix_from_supports, transpose_with_positions, values_by_row
from snfcss.codes.css import CSSCode
from snfcss.codes.exponent_matrices import ExponentMatrix, exponent_matrices
from snfcss.codes.extension import Extension
from snfcss.errors import InputError, LimitError
from snfcss.field.sizes import BINARY, FieldSize, size_of_order
from snfcss.formats.contents import stabilisers
from snfcss.formats.files.source import Source, error_context
from snfcss.formats.text import records, writing
from snfcss.formats.text.records import Body

# The values of a quaternary alist. That of Y has the bits of both X and Z.
_PAULI_X = 1
_PAULI_Z = 2
_PAULI_Y = 3


class Unoriented(NamedTuple):
    """The two readings of a binary alist. Only the other matrix of the code can tell which."""

    columns_first: Sparse
    rows_first: Sparse


class _Header(NamedTuple):
    """What the first two lines say, and where they end."""

    first_count: int
    second_count: int
    size: FieldSize
    last_line: int


class _Entries(NamedTuple):
    """The entries of the first lists or of the second lists. Each array has an item for each."""

    list_numbers: Array
    """Which list holds the entry, counted from 1 as the indices are."""
    indices: Array
    values: Array
    lines: Array


def recognises(source: Source) -> bool:
    """Whether the file opens with sizes and two weights, which are neither bits nor supports."""
    head = records.peek_head(source)
    if len(head) < 2 or len(head[0]) not in (2, 3) or len(head[1]) != 2:
        return False
    # Sizes of 0 and 1 could be a row of bits, but not if a shorter line follows.
    has_lone_weight = len(head) > 2 and len(head[2]) == 1
    if max(head[0]) < 2 and not has_lone_weight:
        return False
    # A list of qubits repeats no number. The first four lines of an alist do, unless they wrap.
    if any(len(set(line)) < len(line) for line in head):
        return True
    return _has_consistent_weights(source, first_count=head[0][0], second_count=head[0][1])


def read(source: Source, *, rows_first: bool | None = None) -> Unoriented | Sparse | CSSCode:
    """Return a binary matrix, in both orientations unless one is given, or a quaternary code."""
    first_lists, values, _ = _read_first_lists(source, offset=None)
    second_lists, order = transpose_with_positions(first_lists)
    is_quaternary = values.any()
    if is_quaternary and rows_first:
        return _code_from_pauli_values(source, first_lists, values)
    if is_quaternary:
        return _code_from_pauli_values(source, second_lists, values[order])
    if rows_first is None:
        return Unoriented(columns_first=second_lists, rows_first=first_lists)
    return first_lists if rows_first else second_lists


def read_extension(source: Source, *, offset: int) -> ExponentMatrix:
    """Return a non-binary matrix, whose values are the exponents plus `offset`."""
    columns, exponents, size = _read_first_lists(source, offset)
    support, order = transpose_with_positions(columns)
    return ExponentMatrix(support, exponents[order], size, is_polynomial_assumed=True)


def code_in_either_orientation(
    x_side: Unoriented | Sparse | Array, z_side: Unoriented | Sparse | Array
) -> CSSCode:
    """Return the one code that the two matrices can form, with both files read the same way."""
    codes = set()
    errors = []
    for rows_first in (False, True):
        hx = _orient(x_side, rows_first=rows_first)
        hz = _orient(z_side, rows_first=rows_first)
        try:
            codes.add(CSSCode(hx, hz))
        except LimitError:
            raise
        except InputError as error:
            errors.append(error)
    if not codes:
        raise InputError(f"read columns first, {errors[0]}; read rows first, {errors[1]}")
    if len(codes) > 1:
        raise InputError(
            "an alist does not show its orientation, and both readings give a code; give "
            "--format alist-columns for MacKay's order, or --format alist-rows for that of ldpc"
        )
    return codes.pop()


def write(matrix: Sparse, *, rows_first: bool = False) -> bytes:
    """Return a binary matrix: padded in MacKay's order, or unpadded in that of `ldpc`."""
    transpose, _ = transpose_with_positions(matrix)
    first_lists = matrix if rows_first else transpose
    second_lists = transpose if rows_first else matrix
    lines = _header_and_weights(first_lists, second_lists)
    lines += _list_lines(first_lists, values=None, is_padded=not rows_first)
    lines += _list_lines(second_lists, values=None, is_padded=not rows_first)
    return writing.rows_as_text(lines).encode()


def write_extension(extension: Extension, *, offset: int) -> list[bytes]:
    """Return H_Γ and H_Δ in MacKay's order, with the exponents plus `offset` as values."""
    files = []
    for matrix in exponent_matrices(extension):
        transpose, order = transpose_with_positions(matrix.support)
        values = matrix.exponents + offset
        lines = _header_and_weights(transpose, matrix.support, field_order=matrix.size.order)
        lines += _list_lines(transpose, values[order], is_padded=True)
        lines += _list_lines(matrix.support, values, is_padded=True)
        files.append(writing.rows_as_text(lines).encode())
    return files


def _orient(matrix: Unoriented | Sparse | Array, *, rows_first: bool) -> Sparse | Array:
    if not isinstance(matrix, Unoriented):
        return matrix
    return matrix.rows_first if rows_first else matrix.columns_first


def _code_from_pauli_values(source: Source, checks: Sparse, values: Array) -> CSSCode:
    x_part = keep_entries(checks, (values & _PAULI_X) > 0)
    z_part = keep_entries(checks, (values & _PAULI_Z) > 0)
    return stabilisers.binary_code_from_parts(source, x_part, z_part)


def _has_consistent_weights(source: Source, first_count: int, second_count: int) -> bool:
    """Whether so many weights follow the second line, with equal sums and the stated maxima."""
    if min(first_count, second_count) < 0:
        return False
    try:
        _, second_line = islice(records.read_records(source), 2)
        body = records.read_body(source, second_line.line)
        first_weights, body = _take_weights(source, body, first_count, most=second_count)
        second_weights, _ = _take_weights(source, body, second_count, most=first_count)
    except InputError:
        return False
    largest_weights = [int(first_weights.max(initial=0)), int(second_weights.max(initial=0))]
    have_equal_sums = bool(first_weights.sum() == second_weights.sum())
    return have_equal_sums and largest_weights == second_line.numbers


def _read_first_lists(source: Source, offset: int | None) -> tuple[Sparse, Array, FieldSize]:
    """Check the whole file. Return the matrix whose rows are the first lists, its values and field.

    With an offset the file is non-binary, and the values returned are exponents. Without one they
    are those of a quaternary alist, or all 0 for a binary one.
    """
    is_non_binary = offset is not None
    first_count, second_count, size, last_line = _read_header(source, is_non_binary=is_non_binary)
    body = records.read_body(source, last_line)
    first_weights, body = _take_weights(source, body, first_count, most=second_count)
    second_weights, body = _take_weights(source, body, second_count, most=first_count)
    first, second = _read_entries(
        source, body, first_weights, second_weights, is_non_binary=is_non_binary
    )
    if offset is not None:
        value_range = (offset, offset + size.order - 2)
    elif first.values.any():
        value_range = (_PAULI_X, _PAULI_Y)
    else:
        value_range = (0, 0)
    with error_context(source.name):
        for entries, largest_index in ((first, second_count), (second, first_count)):
            _check_range("index", entries.indices, entries.lines, 1, largest_index)
            _check_range("value", entries.values, entries.lines, *value_range)
        _check_agreement(first, second, second_count)
        matrix, order = matrix_from_supports(
            first_weights, first.indices - 1, second_count, "the first lists"
        )
    return matrix, first.values[order] - (offset or 0), size


def _read_header(source: Source, *, is_non_binary: bool) -> _Header:
    """Read the sizes. The two largest weights must follow them, but are not used."""
    lines = records.read_records(source)
    first_line = next(lines, None)
    if is_non_binary:
        sizes = records.expect_numbers(source, first_line, 3, "the sizes N M q")
    elif first_line is not None and len(first_line.numbers) == 3:
        raise source.error(
            "this is a non-binary alist, and the file does not say what its values are: "
            "give --format alist-exponent if v means α^v, "
            "or --format alist-exponent+1 if v means α^(v−1)",
            first_line.line,
        )
    else:
        sizes = records.expect_numbers(source, first_line, 2, "the sizes N M")
    assert first_line is not None
    first_count, second_count = sizes[:2]
    with error_context(f"{source.name}, line {first_line.line}"):
        size = size_of_order(sizes[2]) if is_non_binary else BINARY
        if min(sizes) < 0:
            raise InputError("a size is negative")
        limits.COLUMNS.check(max(first_count, second_count), "the matrix")
    second_line = next(lines, None)
    records.expect_numbers(source, second_line, 2, "the two largest weights")
    assert second_line is not None
    return _Header(first_count, second_count, size, last_line=second_line.line)


def _take_weights(source: Source, body: Body, count: int, *, most: int) -> tuple[Array, Body]:
    """Return the first `count` numbers, and the rest. They may wrap, but must end with a line."""
    totals = indptr_from_lengths(body.lengths)  # How many numbers the first i lines have.
    line_count = int(np.searchsorted(totals, count))
    if line_count == totals.size:
        raise source.error(f"ends within a list of {count_with_noun(count, 'weight')}")
    if totals[line_count] > count:
        found = count_with_noun(totals[line_count], "weight")
        cause = f"{found} so far, but the first line declares {count}"
        raise source.error(cause, body.lines[line_count - 1])
    weights = body.numbers[:count]
    lines = np.repeat(body.lines[:line_count], body.lengths[:line_count])
    with error_context(source.name):
        _check_range("weight", weights, lines, 0, most)
    rest = Body(body.lines[line_count:], body.lengths[line_count:], body.numbers[count:])
    return weights.astype(np.int64), rest


def _read_entries(
    source: Source, body: Body, first_weights: Array, second_weights: Array, *, is_non_binary: bool
) -> tuple[_Entries, _Entries]:
    """Share the entries out among the lists by their weights, wherever the lines may end."""
    indices, values, lines = _without_padding(source, body, is_non_binary=is_non_binary)
    nonzero_count = int(first_weights.sum())
    second_sum = int(second_weights.sum())
    if nonzero_count != second_sum:
        raise source.error(
            f"the two lists of weights add up to {nonzero_count:,} and {second_sum:,}"
        )
    entry_count = 2 * nonzero_count
    is_quaternary = not is_non_binary and indices.size == 2 * entry_count
    if is_quaternary:
        indices, values = np.split(indices, 2)
        values = np.roll(values, nonzero_count)  # The values of the second lists come first.
    if indices.size != entry_count:
        found = count_with_noun(indices.size, "entry")
        hint = "; it may be cut off" if indices.size < entry_count else ""
        raise source.error(f"lists {found}, but its weights add up to {entry_count:,}{hint}")

    def entries(weights: Array, part: slice) -> _Entries:
        list_numbers = np.repeat(np.arange(weights.size) + 1, weights)
        return _Entries(list_numbers, indices[part], values[part], lines[part])

    first = entries(first_weights, slice(0, nonzero_count))
    second = entries(second_weights, slice(nonzero_count, entry_count))
    return first, second


def _without_padding(
    source: Source, body: Body, *, is_non_binary: bool
) -> tuple[Array, Array, Array]:
    """Return the indices that are not 0, the value after each (or 0), and the line of each."""
    lines = np.repeat(body.lines, body.lengths)
    if not is_non_binary:
        is_entry = body.numbers != 0
        indices = body.numbers[is_entry]
        return indices, np.zeros(indices.size, dtype=np.int64), lines[is_entry]
    odd_lines = np.flatnonzero(body.lengths % 2)
    if odd_lines.size:
        raise source.error("an index has no value", body.lines[odd_lines[0]])
    indices = body.numbers[::2]
    values = body.numbers[1::2]
    is_entry = indices != 0
    return indices[is_entry], values[is_entry], lines[::2][is_entry]


def _check_range(noun: str, numbers: Array, lines: Array, least: int, most: int) -> None:
    wrong = np.flatnonzero((numbers < least) | (numbers > most))
    if wrong.size:
        raise InputError(
            f"line {lines[wrong[0]]} has the {noun} {quote_for_message(numbers[wrong[0]])}, "
            f"which is not between {least} and {quote_for_message(most)}"
        )


def _check_agreement(first: _Entries, second: _Entries, second_count: int) -> None:
    """Refuse the file unless the first lists and the second lists describe one matrix."""
    # An entry has the same position in both, so after sorting the two must be equal.
    first_positions = first.list_numbers * second_count + first.indices
    second_positions = second.indices * second_count + second.list_numbers
    first_order = np.argsort(first_positions, kind="stable")
    second_order = np.argsort(second_positions, kind="stable")
    differs = first_positions[first_order] != second_positions[second_order]
    differs |= first.values[first_order] != second.values[second_order]
    if not differs.any():
        return
    # Where they first differ, the smaller position is the one that the other lists lack.
    i = first_order[differs][0]
    j = second_order[differs][0]
    if first_positions[i] <= second_positions[j]:
        raise _unmatched_entry_error(first, i)
    raise _unmatched_entry_error(second, j)


def _unmatched_entry_error(entries: _Entries, i: int) -> InputError:
    return InputError(
        f"the lists by columns and by rows disagree: list {entries.list_numbers[i]}, on line "
        f"{entries.lines[i]}, has an entry {entries.indices[i]} without its match"
    )


def _header_and_weights(
    first_lists: Sparse, second_lists: Sparse, field_order: int | None = None
) -> list[list[int]]:
    """Return the first four lines. The lists are the rows of the two matrices."""
    sizes = list(first_lists.shape)
    if field_order is not None:
        sizes.append(field_order)
    first_weights = np.diff(first_lists.indptr).tolist()
    second_weights = np.diff(second_lists.indptr).tolist()
    largest_weights = [max(first_weights, default=0), max(second_weights, default=0)]
    return [sizes, largest_weights, first_weights, second_weights]


def _list_lines(lists: Sparse, values: Array | None, *, is_padded: bool) -> list[list[int]]:
    """Return a line for each row of `lists`: its indices, each with its value if there are any."""
    lines = values_by_row(lists, lists.indices + 1)
    if values is not None:
        lines = [
            [number for pair in zip(indices, row_values, strict=True) for number in pair]
            for indices, row_values in zip(lines, values_by_row(lists, values), strict=True)
        ]
    if is_padded:
        longest = max(map(len, lines), default=0)
        for line in lines:
            line.extend([0] * (longest - len(line)))
    return lines
