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
_MOST_WORDS = 1_000
_MOST_ROUNDS = 24
_MOST_PAIRS_OF_ROWS = 100_000
"""The work of all rounds together. One round visits each pair of rows."""


def omitted_checks(checks: Sparse) -> Sparse:
    """Return new sums of checks that weigh as much as a check, and make no column the heaviest."""
    height, n = checks.shape
    weights = column_weights(checks)
    room = weights.max() - weights
    light_count = int(np.count_nonzero(room))
    omitted = []
    if light_count > 0 and height * n <= _MOST_BITS:
        # The heaviest columns get the high bits, which are eliminated first.
        column_of_bit = np.argsort(room == 0, kind="stable")
        bits_by_row = values_by_row(checks, np.argsort(column_of_bit)[checks.indices])
        rows = [_word_with_ones(bits, n) for bits in bits_by_row]
        basis = [row for row in _echelon_basis(rows, n) if row.bit_length() <= light_count]
        words = _words_of_weights(basis, set(map(len, bits_by_row)), light_count)
        for word in sorted(words.difference(rows))[:_MOST_WORDS]:
            columns = column_of_bit[_positions_of_ones(word, n)]
            if room[columns].all():
                room[columns] -= 1
                omitted.append(columns.tolist())
    matrix, _ = matrix_from_supports(*flatten_rows(omitted), n, "the omitted checks")
    return matrix


def _echelon_basis(rows: list[int], width: int) -> list[int]:
    """Return sums of the rows with different highest bits, or none if that takes too long."""
    row_by_length: dict[int, int] = {}
    additions_left = _MOST_BITS_ADDED // width
    for row in rows:
        while row.bit_length() in row_by_length:
            row ^= row_by_length[row.bit_length()]
            additions_left -= 1
        if additions_left < 0:
            return []
        if row:
            row_by_length[row.bit_length()] = row
    return list(row_by_length.values())


def _words_of_weights(basis: list[int], weights: set[int], width: int) -> set[int]:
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
    return words


def _word_with_ones(positions: list[int], width: int) -> int:
    data = bytearray(1 + width // 8)
    for position in positions:
        data[position // 8] |= 1 << position % 8
    return int.from_bytes(data, "little")


def _positions_of_ones(word: int, width: int) -> Array:
    data = np.frombuffer(word.to_bytes(1 + width // 8, "little"), dtype=np.uint8)
    return np.flatnonzero(np.unpackbits(data, bitorder="little"))
