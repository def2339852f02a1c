"""The invariant factors of a dense matrix, without transforms."""

from collections import Counter
from math import gcd, prod
from typing import Any

import numpy as np
from flint import fmpz, nmod_mat

from snfcss._util.types import Array
from snfcss.algebra.dense_smith import is_small
from snfcss.algebra.groups import invariant_factors
from snfcss.algebra.integers import from_flint, to_flint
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
    rank = to_flint(matrix).rank()
    minor = _nonzero_minor(matrix, rank)
    if matrix.shape != (rank, rank):
        return _factors_mod(matrix, rank, gcd(minor, _nonzero_minor(matrix[::-1, ::-1], rank)))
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


def _nonzero_minor(matrix: Array, rank: int) -> int:
    """Return a nonzero minor of the size of the rank."""
    columns = matrix[:, _independent_columns(matrix, rank)]
    return int(to_flint(columns[_independent_columns(columns.T, rank)]).det())


def _independent_columns(matrix: Array, rank: int) -> Array:
    """Return `rank` independent columns. Those independent modulo a prime are so over Z."""
    exact = to_flint(matrix)
    primes = (p for p in range(2**61 - 1, 0, -2) if fmpz(p).is_prime())
    echelons = (nmod_mat(exact, p).rref() for p in primes)
    echelon = next(echelon for echelon, found in echelons if found == rank)
    pivots, column = [], 0
    for row in range(rank):
        while not int(echelon[row, column]):
            column += 1
        pivots.append(column)
    return np.array(pivots, dtype=np.int64)
