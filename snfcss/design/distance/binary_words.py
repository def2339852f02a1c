"""Light logical operators of a binary code, from information sets in sets of bits.

This is the method of `information_sets.py`, made quick enough for thousands of checks.

To tell logical operators from stabilisers at once, we draw 64 random vectors that are orthogonal to
all stabilisers. A column's *tag* is the word of its bits in them. The tags of a stabiliser add up
to zero, and those of a logical operator almost never do.
"""

from typing import NamedTuple

import numpy as np

from snfcss._runtime.bits import (
    ALL_BITS,
    NO_BITS,
    WORD_BITS,
    bit_of,
    count_ones,
    lowest_one,
    word_count,
    word_of,
)
from snfcss._runtime.compiling import compilable, compiled, inlined
from snfcss._util.types import Array
from snfcss.design.distance.information_sets import ColumnOrder, ordered_columns
from snfcss.design.distance.problems import Pattern, Sector
from snfcss.field.row_spaces import RowSpace

_MOST_CHECKS = 10_240
"""Elimination takes a bit for each pair of checks. A larger code gives only a neighbourhood."""
_MOST_COLUMNS_IN_PAIRS = 512
_FIXED_EFFORT = 1_000
_PAIRS_OF_CHECKS_PER_NODE = 16
_NO_COLUMN = -1


class TaggedCode(NamedTuple):
    """The checks of a binary code, and a tag for each column."""

    checks: Pattern
    tags: Array


def tagged_code(sector: Sector, rng: np.random.Generator) -> TaggedCode:
    """Return a sector of a code over GF(2), with random tags."""
    _, n = sector.checks.shape
    tags = rng.integers(1 << WORD_BITS, size=n, dtype=np.uint64)
    compiled(_make_orthogonal)(sector.stabiliser_space, tags)
    return TaggedCode(sector.checks, tags)


def effort_of_set(checks: Pattern) -> int:
    """Return about how long one information set takes, in nodes of the exhaustive search."""
    height = min(checks.shape[0], _MOST_CHECKS)
    return _FIXED_EFFORT + height * height // _PAIRS_OF_CHECKS_PER_NODE


def light_word(code: TaggedCode, order: ColumnOrder, rng: np.random.Generator) -> Array:
    """Return the support of the lightest logical operator that one information set shows.

    It is empty if the set shows none.
    """
    check_count, n = code.checks.shape
    if order.is_shuffled and check_count <= _MOST_CHECKS:
        columns = rng.permutation(n)
    else:
        most_steps = 2**62 if check_count <= _MOST_CHECKS else _MOST_CHECKS**3
        columns = ordered_columns(code.checks, order, most_steps, rng)
    return compiled(_lightest_word)(code, columns)


def _make_orthogonal(stabilisers: RowSpace, tags: Array) -> None:
    """Change the tags of the pivot columns so that those of each stabiliser add up to zero."""
    pivots, starts, columns, _ = stabilisers
    for row in range(pivots.size - 1, -1, -1):
        total = NO_BITS
        for entry in range(starts[row], starts[row + 1]):
            total ^= tags[columns[entry]]
        tags[pivots[row]] ^= total


def _lightest_word(code: TaggedCode, columns: Array) -> Array:
    """Return the lightest logical operator that has one or two of the free columns."""
    sums, free_columns, pivot_columns = _eliminate(code, columns)
    first, second = _lightest_sum(sums)
    support = [0][:0]  # An empty list, whose type Numba can infer.
    uses_pivot = np.zeros(pivot_columns.size, dtype=np.bool_)
    for free in (first, second):
        if free != _NO_COLUMN:
            support.append(free_columns[free])
            for pivot in range(pivot_columns.size):
                uses_pivot[pivot] ^= bool(sums[free, word_of(pivot)] & bit_of(pivot))
    for pivot in range(pivot_columns.size):
        if uses_pivot[pivot]:
            support.append(pivot_columns[pivot])
    return np.array(support)


@compilable
def _eliminate(code: TaggedCode, columns: Array) -> tuple[Array, Array, Array]:
    """Write each free column as a sum of pivot columns before it.

    Return those sums, the free columns, and the pivot column of each bit of a sum. The last word of
    a sum is the tag of the whole codeword.

    We keep each check's unit vector as a sum of the pivot columns so far and of unit vectors that
    no column has replaced yet. Any column is then the sum of a few of those rows.
    """
    checks = code.checks
    row_of_check, row_count = _number_checks_as_met(checks, columns)
    tag = word_count(row_count)
    units = np.zeros((row_count, tag + 1), dtype=np.uint64)
    for row in range(row_count):
        units[row, word_of(row)] = bit_of(row)
    unreplaced = np.full(tag, ALL_BITS)
    pivot_columns = np.zeros(row_count, dtype=np.int64)
    free_columns = np.zeros(columns.size, dtype=np.int64)
    sums = np.zeros((columns.size, tag + 1), dtype=np.uint64)
    free_count = 0
    rows_met = 0

    for column in columns:
        total = sums[free_count]
        total[:] = NO_BITS
        total[tag] = code.tags[column]
        first_new_row = rows_met
        for entry in range(checks.column_starts[column], checks.column_starts[column + 1]):
            row = row_of_check[checks.rows[entry]]
            rows_met = max(rows_met, row + 1)
            _add_to(total, units[row])
        # No other row has the unit vector of a check that is met for the first time.
        is_new = rows_met > first_new_row
        pivot = first_new_row if is_new else _first_in_both(total, unreplaced)
        if pivot == _NO_COLUMN:
            free_columns[free_count] = column
            free_count += 1
            continue
        pivot_columns[pivot] = column
        unreplaced[word_of(pivot)] ^= bit_of(pivot)
        total[word_of(pivot)] ^= bit_of(pivot)
        for row in range(first_new_row if is_new else 0, rows_met):
            if units[row, word_of(pivot)] & bit_of(pivot):
                _add_to(units[row], total)
    return sums[:free_count], free_columns[:free_count], pivot_columns


@compilable
def _number_checks_as_met(checks: Pattern, columns: Array) -> tuple[Array, int]:
    numbers = np.full(checks.row_starts.size, -1)
    count = 0
    for column in columns:
        for entry in range(checks.column_starts[column], checks.column_starts[column + 1]):
            if numbers[checks.rows[entry]] < 0:
                numbers[checks.rows[entry]] = count
                count += 1
    return numbers, count


@inlined
def _lightest_sum(sums: Array) -> tuple[int, int]:
    """Return the one or two rows whose codeword is the lightest with a nonzero tag."""
    tag = sums.shape[1] - 1
    best = _NO_COLUMN, _NO_COLUMN
    least_weight = 1 << 62
    for first in range(sums.shape[0]):
        weight = 1
        for word in range(tag):
            weight += count_ones(sums[first, word])
        if sums[first, tag] != NO_BITS and weight < least_weight:
            best = first, _NO_COLUMN
            least_weight = weight
        for second in range(first if first < _MOST_COLUMNS_IN_PAIRS else 0):
            weight = 2
            for word in range(tag):
                weight += count_ones(sums[first, word] ^ sums[second, word])
            if weight < least_weight and sums[first, tag] != sums[second, tag]:
                best = first, second
                least_weight = weight
    return best


@inlined
def _add_to(total: Array, term: Array) -> None:
    for word in range(total.size):
        total[word] ^= term[word]


@inlined
def _first_in_both(first: Array, second: Array) -> int:
    for word in range(second.size):
        if first[word] & second[word]:
            return WORD_BITS * word + lowest_one(first[word] & second[word])
    return _NO_COLUMN
