"""The invariant factors of a dense matrix, without transforms."""

from collections import Counter
from math import gcd

import numpy as np

from snfcss._types import Array
from snfcss.algebra.dense_smith import is_small
from snfcss.algebra.groups import invariant_factors
from snfcss.algebra.matrices import from_flint, to_flint
from snfcss.algebra.modular import diagonalise_mod, pivot_orders


def smith_diagonal(matrix: Array) -> list[int]:
    """Return the nonzero diagonal of the Smith form.

    For rank r, the product of the invariant factors divides every r × r minor. So a large matrix
    can be reduced modulo twice the gcd of a few minors, where no invariant factor is zero.

    >>> smith_diagonal(np.array([[2, 4], [6, 8], [4, 4]]))
    [2, 4]
    """
    if is_small(matrix):
        return [entry for entry in from_flint(to_flint(matrix).snf()).diagonal() if entry]
    rank, minor = _largest_minor(matrix)
    modulus = 2 * gcd(minor, _largest_minor(matrix[::-1, ::-1])[1])
    orders = pivot_orders(diagonalise_mod(matrix, modulus), modulus)
    # Columns beyond the rank are free. Every other cyclic factor of the kernel is one of A's.
    torsion = [d for d in invariant_factors(Counter(orders.values())) if d < modulus]
    return [1] * (rank - len(torsion)) + torsion


def _largest_minor(matrix: Array) -> tuple[int, int]:
    """Return the rank r, and a nonzero r × r minor."""
    columns = matrix[:, _independent_columns(matrix)]
    square = columns[_independent_columns(columns.T)]
    return len(square), int(to_flint(square).det())


def _independent_columns(matrix: Array) -> Array:
    echelon, _, rank = to_flint(matrix).rref()
    pivots, column = [], 0
    for row in range(rank):
        while echelon[row, column] == 0:
            column += 1
        pivots.append(column)
    return np.array(pivots, dtype=np.int64)
