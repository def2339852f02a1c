"""MacKay's alist: a sparse matrix listed twice, by columns and by rows, over GF(2) or GF(q).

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
from snfcss.algebra.sparse import kept_entries
from snfcss.codes.binary import by_row, from_supports, transposed
from snfcss.codes.css import CSSCode
from snfcss.codes.exponent_matrices import ExponentMatrix, degree_of_field, exponent_matrices
from snfcss.codes.extension import Extension
from snfcss.errors import InputError, LimitError
from snfcss.formats.contents import stabilisers
from snfcss.formats.files.source import Source, error_context
from snfcss.formats.text import records
from snfcss.formats.text.records import Body

_WHICH_VALUES = (
    "the file does not say what its values are: give --format alist-exponent if v means α^v, "
    "or --format alist-exponent+1 if v means α^(v−1)"
)


class Unoriented(NamedTuple):
    """The two readings of a binary alist. Only the other matrix of the code can tell which."""

    columns_first: Sparse
    rows_first: Sparse


class _Entries(NamedTuple):
    """The entries of one half of the file, with the line of each."""

    owners: Array
    indices: Array
    values: Array
    lines: Array


def recognises(source: Source) -> bool:
    """Whether the file opens with sizes and two weights, which are neither bits nor supports."""
    head = records.head(source)
    if len(head) < 2 or len(head[0]) not in (2, 3) or len(head[1]) != 2:
        return False
    if max(head[0]) < 2 and [len(line) for line in head[2:3]] != [1]:
        return False
    # A list of qubits repeats no number. The first four lines of an alist do, unless they wrap.
    return any(len(set(line)) < len(line) for line in head) or _has_weights(source, head[0][:2])


def read(source: Source, *, rows_first: bool | None = None) -> Unoriented | Sparse | CSSCode:
    """Return a binary matrix, in both orientations unless one is given, or a quaternary code."""
    matrix, values, _ = _parsed(source, offset=None)
    by_columns, order = transposed(matrix)
    if values.any():
        checks, values = (matrix, values) if rows_first else (by_columns, values[order])
        x_part, z_part = (kept_entries(checks, values & bit > 0) for bit in (1, 2))
        return stabilisers.binary_code(source, x_part, z_part)
    if rows_first is None:
        return Unoriented(by_columns, matrix)
    return matrix if rows_first else by_columns


def read_extension(source: Source, *, offset: int) -> ExponentMatrix:
    """Return a non-binary matrix, whose values are the exponents plus `offset`."""
    matrix, exponents, m = _parsed(source, offset)
    support, order = transposed(matrix)
    return ExponentMatrix(support, exponents[order], m, is_assumed=True)


def oriented(x: Unoriented | Sparse | Array, z: Unoriented | Sparse | Array) -> CSSCode:
    """Return the one code that the two matrices can form, with both files read the same way."""
    outcomes: list[CSSCode | InputError] = []
    for way in (0, 1):
        try:
            outcomes.append(CSSCode(*(h[way] if isinstance(h, Unoriented) else h for h in (x, z))))
        except LimitError:
            raise
        except InputError as error:
            outcomes.append(error)
    codes = {outcome for outcome in outcomes if isinstance(outcome, CSSCode)}
    if len(codes) == 1:
        return codes.pop()
    if codes:
        raise InputError(
            "an alist does not show its orientation, and both readings give a code; give "
            "--format alist-columns for MacKay's order, or --format alist-rows for that of ldpc"
        )
    raise InputError(f"read columns first, {outcomes[0]}; read rows first, {outcomes[1]}")


def write(matrix: Sparse, *, rows_first: bool = False) -> bytes:
    """Return a binary matrix: padded in MacKay's order, or unpadded in that of `ldpc`."""
    if rows_first:
        return _text([matrix, transposed(matrix)[0]], padded=False)
    return _text([transposed(matrix)[0], matrix], padded=True)


def write_extension(extension: Extension, *, offset: int) -> list[bytes]:
    """Return H_Γ and H_Δ, with the exponents plus `offset` as values."""
    files = []
    for half in exponent_matrices(extension):
        (columns, order), values = transposed(half.support), half.exponents + offset
        files.append(
            _text([columns, half.support], [values[order], values], 2**half.m, padded=True)
        )
    return files


def _has_weights(source: Source, sizes: list[int]) -> bool:
    """Whether two lists of these lengths follow the second line, with equal sums."""
    if min(sizes) < 0:
        return False
    try:
        _, second = islice(records.records(source), 2)
        weights, _ = _weights(source, records.body(source, second.line), sizes)
    except InputError:
        return False
    largest = [int(weight.max(initial=0)) for weight in weights]
    return bool(weights[0].sum() == weights[1].sum()) and largest == second.numbers


def _parsed(source: Source, offset: int | None) -> tuple[Sparse, Array, int]:
    """Return the matrix whose rows are the first lists, its values, and m.

    The values are exponents, or those of a quaternary alist, or 0 in a binary one.
    """
    lines, least = records.records(source), offset or 0
    first = next(lines, None)
    if offset is None and first is not None and len(first.numbers) == 3:
        raise source.error(f"this is a non-binary alist, and {_WHICH_VALUES}", first.line)
    meaning = "the sizes N M" if offset is None else "the sizes N M q"
    sizes = records.expect(source, first, 2 if offset is None else 3, meaning)
    assert first is not None
    with error_context(f"{source.name}, line {first.line}"):
        m = 1 if offset is None else degree_of_field(sizes[2])
        if min(sizes) < 0:
            raise InputError("a size is negative")
        limits.COLUMNS.check(max(sizes[:2]), "the matrix")
    records.expect(source, second := next(lines, None), 2, "the two largest weights")
    assert second is not None
    weights, rest = _weights(source, records.body(source, second.line), sizes[:2])
    ones, others = _entries(source, rest, weights, with_values=offset is not None)
    is_quaternary = offset is None and ones.values.any()
    values = (1, 3) if is_quaternary else (least, least + 2**m - 2)
    with error_context(source.name):
        for entries, size in ((ones, sizes[1]), (others, sizes[0])):
            _check_range("index", entries.indices, entries.lines, 1, size)
            _check_range("value", entries.values, entries.lines, *values)
        _check_agreement(ones, others, sizes[1])
        matrix, order = from_supports(weights[0], ones.indices - 1, sizes[1], "the first lists")
    return matrix, ones.values[order] - least, m


def _weights(source: Source, body: Body, sizes: list[int]) -> tuple[list[Array], Body]:
    """Take off the two lists of weights, each of which may be wrapped over several lines."""
    weights = []
    for count, most in (sizes, sizes[::-1]):
        ends = indptr_from_lengths(body.lengths)
        if (used := int(np.searchsorted(ends, count))) == ends.size:
            raise source.error(f"ends within a list of {count_with_noun(count, 'weight')}")
        if ends[used] > count:
            cause = f"{count_with_noun(ends[used], 'weight')} so far, but the first line declares {count}"
            raise source.error(cause, body.lines[used - 1])
        found, lines = body.numbers[:count], np.repeat(body.lines[:used], body.lengths[:used])
        with error_context(source.name):
            _check_range("weight", found, lines, 0, most)
        weights.append(found.astype(np.int64))
        body = Body(body.lines[used:], body.lengths[used:], body.numbers[count:])
    return weights, body


def _entries(
    source: Source, body: Body, weights: list[Array], *, with_values: bool
) -> list[_Entries]:
    """Share out the entries by the weights. An index of 0 is padding."""
    numbers, lines = body.numbers, np.repeat(body.lines, body.lengths)
    if with_values and (odd := np.flatnonzero(body.lengths % 2)).size:
        raise source.error("an index has no value", body.lines[odd[0]])
    step = 1 + with_values
    kept = numbers[::step] != 0
    indices, lines = numbers[::step][kept], lines[::step][kept]
    values = numbers[1::2][kept] if with_values else np.zeros(indices.size, dtype=np.int64)
    totals = [int(weight.sum()) for weight in weights]
    if totals[0] != totals[1]:
        raise source.error(f"the two lists of weights add up to {totals[0]:,} and {totals[1]:,}")
    if not with_values and indices.size == 2 * sum(totals):
        # The values of the second lists come first.
        indices, later = np.split(indices, 2)
        values = np.roll(later, totals[0])
    if indices.size != sum(totals):
        aside = "; it may be cut off" if indices.size < sum(totals) else ""
        found = count_with_noun(indices.size, "entry")
        raise source.error(f"lists {found}, but its weights add up to {sum(totals):,}{aside}")
    parts = slice(totals[0]), slice(totals[0], None)
    return [
        _Entries(np.repeat(np.arange(w.size) + 1, w), indices[part], values[part], lines[part])
        for w, part in zip(weights, parts, strict=True)
    ]


def _check_range(name: str, numbers: Array, lines: Array, least: int, most: int) -> None:
    if (wrong := np.flatnonzero((numbers < least) | (numbers > most))).size:
        raise InputError(
            f"line {lines[wrong[0]]} has the {name} {quote_for_message(numbers[wrong[0]])}, "
            f"which is not between {least} and {quote_for_message(most)}"
        )


def _check_agreement(ones: _Entries, others: _Entries, width: int) -> None:
    keys = ones.owners * width + ones.indices, others.indices * width + others.owners
    first, second = (np.argsort(key, kind="stable") for key in keys)
    differ = (keys[0][first] != keys[1][second]) | (ones.values[first] != others.values[second])
    if differ.any():
        i, j = first[differ][0], second[differ][0]
        entries, place = (ones, i) if keys[0][i] <= keys[1][j] else (others, j)
        raise InputError(
            f"the lists by columns and by rows disagree: list {entries.owners[place]}, on line "
            f"{entries.lines[place]}, has an entry {entries.indices[place]} without its match"
        )


def _text(
    matrices: list[Sparse], values: list[Array] | None = None, *order: int, padded: bool
) -> bytes:
    weights = [np.diff(matrix.indptr).tolist() for matrix in matrices]
    largest = [max(weight, default=0) for weight in weights]
    rows = [[*matrices[0].shape, *order], largest, *weights]
    for side, matrix in enumerate(matrices):
        columns = [matrix.indices + 1] + ([] if values is None else [values[side]])
        for lists in zip(*(by_row(matrix, column) for column in columns), strict=True):
            row = [number for entry in zip(*lists, strict=True) for number in entry]
            rows.append(row + [0] * (padded * (len(columns) * largest[side] - len(row))))
    return records.as_text(rows).encode()
