"""The dependent checks that were left out of a binary matrix, and so hide its symmetry.

Leaving out a check makes each of its columns lighter than the heaviest. So we take the sums of
checks that lie within the lighter columns, which are usually few, and look among them for those
that have the weight of a check.

This is a guess, which may miss some. But whatever it returns is a sum of checks, so adding it
changes neither the code nor its distance.

Here a row is a Python integer with one bit for each column.
"""

import numpy as np

from snfcss._util.types import Array, Sparse
from snfcss.algebra.sparse import column_weights
from snfcss.codes.binary import flatten_rows, matrix_from_supports, values_by_row

_MOST_BITS = 400_000_000
"""The largest matrix that is looked at, in rows times columns."""
_MOST_BITS_ADDED = 20_000_000_000
"""When elimination gives up."""
_MOST_ROUNDS = 24
_MOST_PAIRS_OF_ROWS = 100_000
"""The work of all rounds together. One round visits each pair of rows."""


def omitted_checks(checks: Sparse) -> Sparse:
    """Return new sums of checks that weigh as much as a check, and make no column the heaviest."""
    height, n = checks.shape
    weights = column_weights(checks)
    room = weights.max() - weights
    light_columns = np.flatnonzero(room > 0)
    omitted = []
    if light_columns.size > 0 and height * n <= _MOST_BITS:
        rows = values_by_row(checks, checks.indices)
        known = set(map(tuple, rows))
        basis = _sums_within(checks, light_columns)
        for word in _words_of_weights(basis, set(map(len, rows)), light_columns.size):
            columns = light_columns[_positions_of_ones(word)]
            if tuple(columns.tolist()) not in known and room[columns].all():
                room[columns] -= 1
                omitted.append(columns.tolist())
    matrix, _ = matrix_from_supports(*flatten_rows(omitted), n, "the omitted checks")
    return matrix


def _sums_within(checks: Sparse, columns: Array) -> list[int]:
    """Return a basis of the sums of checks that are zero outside some columns, with their bits."""
    n = checks.shape[1]
    # The other columns get the high bits, which are eliminated first.
    order = np.concatenate([columns, np.setdiff1d(np.arange(n), columns)])
    bit_of_column = np.argsort(order)
    row_by_length: dict[int, int] = {}
    additions_left = _MOST_BITS_ADDED // n
    for bits in values_by_row(checks, bit_of_column[checks.indices]):
        row = sum(1 << bit for bit in bits)
        while row.bit_length() in row_by_length:
            row ^= row_by_length[row.bit_length()]
            additions_left -= 1
        if additions_left < 0:
            return []
        if row:
            row_by_length[row.bit_length()] = row
    return [row for length, row in row_by_length.items() if length <= columns.size]


def _words_of_weights(basis: list[int], weights: set[int], width: int) -> list[int]:
    """Return the rows with these weights that appear when a basis is reduced on random pivots."""
    rng = np.random.default_rng(0)
    words = {row for row in basis if row.bit_count() in weights}
    round_count = min(_MOST_ROUNDS, _MOST_PAIRS_OF_ROWS // (1 + len(basis) ** 2))
    for _ in range(round_count):
        for number, start in enumerate(rng.integers(width, size=len(basis)).tolist()):
            pivot_row = basis[number]
            later_ones = (pivot_row >> start << start) or pivot_row
            pivot = later_ones & -later_ones
            basis = [row ^ pivot_row if row & pivot else row for row in basis]
            basis[number] = pivot_row
            words.update(row for row in basis if row.bit_count() in weights)
    return sorted(words)


def _positions_of_ones(word: int) -> list[int]:
    return [position for position, digit in enumerate(reversed(f"{word:b}")) if digit == "1"]
