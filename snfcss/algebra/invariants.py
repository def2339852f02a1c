"""The invariant factors of a dense matrix, without transforms."""

from collections import Counter
from math import gcd, prod
from typing import Any

import numpy as np

from snfcss._types import Array
from snfcss.algebra.dense_smith import is_small
from snfcss.algebra.groups import invariant_factors
from snfcss.algebra.matrices import from_flint, to_flint
from snfcss.algebra.modular import diagonalise_mod, pivot_orders


def smith_diagonal(matrix: Array) -> list[int]:
    """Return the nonzero diagonal of the Smith form.

    For rank r, the product of the invariant factors divides every r × r minor. So a large matrix
    can be reduced modulo the gcd of a few minors.

    >>> smith_diagonal(np.array([[2, 4], [6, 8], [4, 4]]))
    [2, 4]
    """
    if is_small(matrix):
        return [entry for entry in from_flint(to_flint(matrix).snf()).diagonal() if entry]
    rank, minor = _largest_minor(matrix)
    if matrix.shape != (rank, rank):
        return _factors_mod(matrix, rank, gcd(minor, _largest_minor(matrix[::-1, ::-1])[1]))
    # The only minor is the determinant, which is mostly the last factor. The denominators of a
    # solution divide that factor, so all the others divide what is left of the determinant.
    solution: Any = to_flint(matrix).solve(to_flint(np.arange(1, rank + 1)[:, None] ** 2))
    others = _factors_mod(matrix, rank, abs(minor) // int(solution.numer_denom()[1]))[:-1]
    return [*others, abs(minor) // prod(others)]


def _factors_mod(matrix: Array, rank: int, modulus: int) -> list[int]:
    """Return gcd(d, modulus) for each invariant factor d."""
    orders = pivot_orders(diagonalise_mod(matrix, modulus), modulus)
    counts = Counter(orders.values())
    counts[modulus] += matrix.shape[1] - len(orders)
    factors = invariant_factors(counts)
    return [*[1] * (matrix.shape[1] - len(factors)), *factors][:rank]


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
