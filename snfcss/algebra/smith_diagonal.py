"""The invariant factors of a dense matrix, without transforms.

FLINT finds those of a small matrix directly. For a large one of rank r, the product of the
invariant factors divides every r × r minor. So they can be read off from a reduction modulo the
gcd of a few minors, where entries cannot grow.
"""

from collections import Counter
from collections.abc import Iterator
from math import gcd, prod
from typing import Any

import numpy as np
from flint import fmpz, nmod_mat

from snfcss._util.types import Array
from snfcss.algebra.dense_smith import is_small
from snfcss.algebra.groups import invariant_factors
from snfcss.algebra.integers import from_flint, to_flint
from snfcss.algebra.modular_smith import diagonalise_mod, pivot_orders

# It fits in one of FLINT's words, and is so large that it hardly ever lowers a rank.
_FIRST_PRIME = 2**61 - 1


def smith_diagonal(matrix: Array) -> list[int]:
    """Return the nonzero diagonal of the Smith form.

    >>> smith_diagonal(np.array([[2, 4], [6, 8], [4, 4]]))
    [2, 4]
    """
    if is_small(matrix):
        smith_form = from_flint(to_flint(matrix).snf())
        return [entry for entry in smith_form.diagonal() if entry]

    rank = to_flint(matrix).rank()
    minor = _nonzero_minor(matrix, rank)
    if matrix.shape == (rank, rank):
        return _nonsingular_diagonal(matrix, abs(minor))
    # A minor from the opposite corner tends to share little with the first but the factors.
    second_minor = _nonzero_minor(matrix[::-1, ::-1], rank)
    return _diagonal_mod(matrix, rank, gcd(minor, second_minor))


def _nonsingular_diagonal(matrix: Array, absolute_determinant: int) -> list[int]:
    """Return the invariant factors of a square matrix of full rank.

    Its only minor is the determinant, which is mostly the last factor, and too long a modulus.
    But the denominator of any solution of A·x = b divides that factor. So all the other factors
    divide what is left of the determinant without it.
    """
    rank = len(matrix)
    # Any b is correct. An irregular one tends to give most of the last factor.
    right_side = np.arange(1, rank + 1)[:, None] ** 2
    solution: Any = to_flint(matrix).solve(to_flint(right_side))
    _, denominator = solution.numer_denom()
    other_factors = _diagonal_mod(matrix, rank, absolute_determinant // int(denominator))[:-1]
    last_factor = absolute_determinant // prod(other_factors)
    return [*other_factors, last_factor]


def _diagonal_mod(matrix: Array, rank: int, modulus: int) -> list[int]:
    """Return gcd(d, modulus) for each invariant factor d.

    These are the first cyclic orders of the kernel modulo `modulus`, if there is one for each
    column and the orders 1 are counted too.
    """
    width = matrix.shape[1]
    orders = pivot_orders(diagonalise_mod(matrix, modulus), modulus)
    free_variable_count = width - len(orders)
    order_counts = Counter(orders.values())
    order_counts[modulus] += free_variable_count
    orders_above_one = invariant_factors(order_counts)
    ones = [1] * (width - len(orders_above_one))
    return [*ones, *orders_above_one][:rank]


def _nonzero_minor(matrix: Array, rank: int) -> int:
    """Return a nonzero minor of the size of the rank."""
    columns = matrix[:, _independent_columns(matrix, rank)]
    square = columns[_independent_columns(columns.T, rank)]
    return int(to_flint(square).det())


def _independent_columns(matrix: Array, rank: int) -> Array:
    """Return `rank` independent columns. Those independent modulo a prime are so over Z."""
    flint_matrix = to_flint(matrix)
    for prime in _large_primes():
        echelon, rank_mod_prime = nmod_mat(flint_matrix, prime).rref()
        if rank_mod_prime == rank:
            break

    pivot_columns = []
    column = 0
    for row in range(rank):
        while not int(echelon[row, column]):
            column += 1
        pivot_columns.append(column)
    return np.array(pivot_columns, dtype=np.int64)


def _large_primes() -> Iterator[int]:
    """Yield the primes from `_FIRST_PRIME` downwards."""
    return (number for number in range(_FIRST_PRIME, 0, -2) if fmpz(number).is_prime())
