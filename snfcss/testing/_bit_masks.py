"""Linear algebra over GF(2) on bit masks: integers whose bit j is the entry in column j.

The strategies use this in place of the package's own algebra, which they are there to test.
"""

from collections.abc import Iterable, Sequence

import numpy as np

from snfcss._util.types import Array


def mask_of(columns: Iterable[int]) -> int:
    """Return the row with ones in these columns, which must be distinct."""
    return sum(1 << column for column in columns)


def bit(row: int, column: int) -> int:
    """Return one entry of a row."""
    return (row >> column) & 1


def overlap_size(first: int, second: int) -> int:
    """Return the number of columns in which both rows have a one."""
    return (first & second).bit_count()


def as_matrix(rows: Sequence[int], columns: Sequence[int]) -> Array:
    """Return these columns of the rows, in the order given, as an array of zeros and ones."""
    entries = [[bit(row, column) for column in columns] for row in rows]
    return np.array(entries, dtype=np.int64).reshape(len(rows), len(columns))


def echelon_basis(rows: Iterable[int]) -> list[int]:
    """Return a basis of the rows' span in which no row has the leading bit of an earlier one."""
    basis: list[int] = []
    for row in rows:
        if new_row := remainder(row, basis):
            basis.append(new_row)
    return basis


def remainder(row: int, basis: list[int]) -> int:
    """Reduce a row by an `echelon_basis`. This is a linear map, whose kernel is the span."""
    for basis_row in basis:
        # The sum is the smaller number exactly if it clears the basis row's leading bit.
        if row ^ basis_row < row:
            row ^= basis_row
    return row


def rank(rows: Iterable[int]) -> int:
    """Return the dimension of the rows' span."""
    return len(echelon_basis(rows))
